"""Files that users hold. If one of these fails, mend the code: never the files."""

import shutil

import pytest

from analysis._methods import analyse_source
from daq._lab import load_lab
from daq._runs.file import open_run_file
from daq._runs.source import open_any
from tests.daq.world import runs, world
from tests.support import ROOT


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(ROOT / "tests" / "fixtures" / "format-1", tmp_path / "format-1")


def test_the_lab_files_calibrations_mean_what_they_did(folder):
    sensors = load_lab(folder / "lab.yaml").entry.sensors
    raws = {"lvdt": 100_000, "thermistor": 1500, "cell": 230}
    assert [sensors[name].calibration.apply(raw) for name, raw in raws.items()] == pytest.approx([10.01, 31.5, 10])
    assert sensors["lvdt"].serial == "0471"


def test_a_finished_run_is_analysed_with_its_amendment_and_corrected_calibration(folder):
    with open_run_file(folder / "finished.soildaq") as run:
        run.verify()
        last, zero = run.readings()[-1], run.events_of("zero")[0].data["raw"]
        assert run.state == "completed" and run.last_result()
    raw = last.raws["axial_displacement"]
    assert last.values["axial_displacement"] == pytest.approx(0.000101 * (raw - zero) + 1e-12 * (raw**2 - zero**2))
    increments = analyse_source(open_any(folder / "finished.soildaq"))["increments"]
    assert [each["stress_kpa"] for each in increments] == [50, 100, 200]
    # The simulated clay has a c_v of 2 m²/year, and the amended dry mass gives a void ratio of 1.
    assert increments[-1]["model_fit"]["cv_m2_per_year"] == pytest.approx(2.0, rel=0.1)
    assert increments[-1]["void_ratio"] == pytest.approx(1 - last.values["axial_displacement"] / 10, abs=0.005)


def test_a_triaxial_run_is_analysed(folder):
    source = open_any(folder / "triaxial.soildaq")
    check = source.sheet.saturation.b_checks[-1]
    assert check.pore_increase / check.cell_increase >= 0.95
    (specimen,) = analyse_source(source)["specimens"]
    # Modified Cam clay, normally consolidated: c_u = M p'₀ / 2 × 2^-Λ is 28 kPa at 100 kPa.
    # This clay has known 150 kPa, so it is stronger, but cannot pass the 42 kPa that it would have there.
    assert 28 < specimen["cu_kpa"] < 42.5


@runs
async def test_an_unfinished_run_resumes_and_completes(folder, tmp_path):
    async with world(tmp_path, (folder / "lab.yaml").read_text()) as bench:
        await bench.shut_down()
        bench.paths["oed-1"] = shutil.copy(folder / "unfinished.soildaq", tmp_path / "unfinished.soildaq")
        with open_run_file(bench.paths["oed-1"]) as run:
            before = run.readings()
            bench.clock.error, bench.clock.boots = run.events()[-1].utc + 60 - bench.clock.utc(), 2
        await bench.boot()
        await bench.finish(3600)
        readings, stages = await bench.stored("readings"), await bench.stored("stages")
        assert await bench.events("completed") and len(await bench.events("outage")) == 1
    assert readings[: len(before)] == before
    assert [stage.spec["target"] for stage in stages if stage.purpose == "increment"] == [50, 100, 200]
    assert not any(reading.faults for reading in readings)
