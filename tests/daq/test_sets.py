"""Runs on one sample, as a set."""

import shutil
import subprocess
import sys

import pytest
from pytest import approx

from analysis import InputError
from analysis._methods import analyse_source
from daq._amending import amend_ended
from daq._runs.catalogue import list_runs
from daq._runs.sets import find_sets
from daq._runs.source import open_any
from tests.support import ENVIRONMENT, soildaq, soildaq_json

SOIL = "cv: 20 m2/year\npreconsolidation: 20 kPa\nfriction_angle: 29 deg\nsaturation: 100 %\n"
SHEET = """\
test: triaxial
method: CU
sample: {project: Dam, borehole: BH1, id: U4, depth: 6.0 m}
specimen: {diameter: 50 mm, height: 100 mm, wet_mass: 363.3 g, dry_mass: 265.1 g, specific_gravity: 2.70}
measure_height: no
"""


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("runs")
    (folder / "soil.yaml").write_text(SOIL)
    for stress in (100, 200, 400):
        (folder / "sheet.yaml").write_text(f"{SHEET}effective_stress: {stress} kPa\n")
        soildaq("run", "sheet.yaml", "-o", f"{stress}.soildaq", "--simulate", "--soil", "soil.yaml", cwd=folder)
    return folder


def test_three_cu_runs_give_back_the_friction_angle(runs, tmp_path):
    [offered] = soildaq_json("sets", cwd=runs)
    assert (offered["set"], len(offered["runs"])) == ("dam-bh1-u4-cu", 3)
    [result] = soildaq_json("analyse", offered["path"], cwd=runs)
    envelope = result["envelope"]["effective"]
    assert envelope["friction_angle_deg"] == approx(29, abs=1.5) and envelope["cohesion_kpa"] < 5
    assert [each["effective_stress_kpa"] for each in result["specimens"]] == approx([100, 200, 400], abs=2)

    [written] = soildaq_json("sets", runs, "-o", tmp_path)
    sheet = tmp_path / "dam-bh1-u4-cu.yaml"
    assert written["path"] == str(sheet) and analyse_source(open_any(sheet))["envelope"] == result["envelope"]
    sheet.write_text("edited")
    assert "kept" in soildaq("sets", runs, "-o", tmp_path).stderr and sheet.read_text() == "edited"


def copies(runs, folder, *amendments):
    for number, changes in enumerate(amendments):
        path = shutil.copy(runs / "100.soildaq", folder / f"{number}.soildaq")
        if changes:
            amend_ended(path, changes)
    return {each.name: sorted(int(run.path.stem) for run in each.runs) for each in find_sets(folder)}


@pytest.mark.parametrize(
    ("change", "together"),
    [
        ({"sample.borehole": "bh-1", "sample.depth": "6.3 m"}, True),
        ({"sample.id": "U5"}, False),
        ({"sample.borehole": "BH2"}, False),
        ({"sample.project": "Bridge"}, False),
        ({"sample.depth": "9 m"}, False),
        ({"method": "CD"}, False),
        ({"specimen.condition": "remoulded"}, False),
    ],
)
def test_what_makes_one_sample(runs, tmp_path, change, together):
    assert list(copies(runs, tmp_path, {}, {}, change).values()) == [[0, 1, 2] if together else [0, 1]]


def test_a_name_is_a_plain_file_name_and_its_own(runs, tmp_path):
    long = "../" + "x" * 40
    first, second = ({"sample.project": long + ending} for ending in "ab")
    found = copies(runs, tmp_path, first, first, second, second)
    assert sorted(found.values()) == [[0, 1], [2, 3]]
    for name in found:
        assert name.startswith("xxx") and len(open_any(tmp_path / f"{name}.set").sheet.specimens) == 2


def test_only_completed_runs_count(runs):
    entries = list_runs(runs)
    entries[0].state = "aborted"
    assert [run.path.stem for run in find_sets(runs, entries)[0].runs] == ["200", "400"]


def test_an_override_by_amendment_reaches_the_set(runs, tmp_path):
    [name] = copies(runs, tmp_path, {}, {"failure_at": "2 %", "consolidation.overrides.use": "log_time"})
    result = analyse_source(open_any(tmp_path / f"{name}.set"))
    [amended] = [each for each in result["specimens"] if each["source"] == "1.soildaq"]
    assert amended["failure"]["axial_strain_pct"] == approx(2)
    assert amended["consolidation"]["constructions"]["method"] == "log_time" and len(result["overrides"]) == 2


def test_a_set_that_does_not_exist(runs):
    with pytest.raises(InputError, match='did you mean "dam-bh1-u4-cu"'):
        open_any(runs / "dam-bh1-u5-cu.set")


def test_grouping_leaves_scipy_unloaded(runs):
    code = "import sys, pathlib, daq._runs.sets as s; print(len(s.find_sets(pathlib.Path())), 'scipy' in sys.modules)"
    assert (
        subprocess.check_output([sys.executable, "-c", code], cwd=runs, env=ENVIRONMENT, text=True).strip() == "1 False"
    )
