"""Public records, and the way from a record through a run to its result."""

import csv
import json
from collections import defaultdict

import pytest

from analysis import analyse
from tests.support import soildaq, soildaq_json

RECORDS = ("377186-2.59", "380390-3.81", "380390-7.42", "380390-9.74")


def sheet_for(shared, folder, record):
    table = json.dumps(str(shared / "data" / "dutch-oedometer" / f"{record}.csv"))
    (folder / "sheet.yaml").write_text(
        f"test: oedometer\nspecimen: {{diameter: 50 mm, height: 20 mm}}\nreadings: {table}"
    )
    return folder / "sheet.yaml"


@pytest.mark.parametrize("name", ["hand-read", "logged", "reload-loop", "wallaceburg"])
def test_reference_cases(shared, name):
    result = analyse(shared / "cases" / f"oedometer-{name}.yaml")
    expected = json.loads((shared / "cases" / "expected.json").read_text())[f"oedometer-{name}"]["values"]
    for path, (value, tolerance) in expected.items():
        found = result
        for key in path.split("."):
            found = found[int(key) if key.isdigit() else key]
        assert found == pytest.approx(value, abs=tolerance), path


@pytest.mark.parametrize("record", RECORDS)
def test_each_real_increment_agrees_with_itself_or_is_flagged(shared, tmp_path, record):
    for increment in analyse(sheet_for(shared, tmp_path, record))["increments"]:
        assert increment["state"] in ("finished", "lost_in_creep")
        assert not {"gauge_jump", "wild_reading"} & set(increment["flags"])
        if not increment["flags"]:
            times = [increment[method]["t50_s"] for method in ("root_time", "log_time", "model_fit")]
            assert max(times) < 1.5 * min(times)


def test_a_replayed_record_agrees_and_takes_amendments(shared, tmp_path):
    sheet, run = sheet_for(shared, tmp_path, RECORDS[0]), tmp_path / "real.soildaq"
    soildaq("replay", sheet, "-o", run)
    soildaq("amend", run, "overrides.increments.2.root_time.t90=5 min", "specimen.initial_void_ratio=2", cwd=tmp_path)
    direct, (replayed,) = analyse(sheet), soildaq_json("analyse", run)
    assert replayed["overridden"] == ["overrides.increments.2.root_time.t90"]
    assert replayed["increments"][1]["root_time"]["t90_s"] == 300
    assert replayed["compression_index"] == pytest.approx(3 * direct["compression_ratio"], rel=1e-3)
    for ours, theirs in zip(replayed["increments"], direct["increments"], strict=True):
        assert ours["axial_strain_pct"] == pytest.approx(theirs["axial_strain_pct"], abs=0.005)
        assert ours["state"] == theirs["state"]
        if theirs["log_time"]:
            assert ours["log_time"]["t50_s"] == pytest.approx(theirs["log_time"]["t50_s"], rel=0.02)


def test_every_uk_curve_analyses(shared, tmp_path):
    cases = defaultdict(list)
    with (shared / "data" / "uk-laboratories" / "oedometer_points.csv").open() as table:
        for row in csv.DictReader(table):
            if row["CONS_INCF"] and row["CONS_INCE"] and row["CONS_INCN"].isdigit():
                cases[row["case"]].append((int(row["CONS_INCN"]), float(row["CONS_INCF"]), float(row["CONS_INCE"])))
    assert len(cases) > 60
    for rows in cases.values():
        points = ", ".join(f"{{stress: {stress} kPa, void_ratio: {ratio}}}" for _, stress, ratio in sorted(rows))
        (tmp_path / "sheet.yaml").write_text(f"test: oedometer\ncurve: [{points}]")
        found = analyse(tmp_path / "sheet.yaml")["preconsolidation"]
        stresses = [stress for _, stress, _ in rows]
        assert found["reason"] or min(stresses) <= found["stress_kpa"] <= max(stresses)
