import asyncio
import datetime
import io
import re
import shutil
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis import InputError
from analysis._documents import Document
from analysis._methods import analyse_source
from analysis._yaml import dump_yaml
from daq import _data_folder
from daq._calibration.fitting import Point, fit_points
from daq._clock import Clock, VirtualClock
from daq._commands.calibrate import calibrate, recalibrate, zero
from daq._errors import WorkError
from daq._lab import load_lab
from daq._lab.calibration import Calibration
from daq._platform import run_loop
from daq._runs.file import open_run_file
from daq._runs.recomputing import recomputed
from daq._runs.records import EventRecord, SampleRecord
from daq._runs.source import open_any
from daq._simulation.bench import Bench
from daq._simulation.soils import DEFAULT_SOIL, load_soil
from daq._web import serve_web
from tests.daq.rig_bench import DAYS, bench_laboratory, sheet, until, virtual_run, write_lab
from tests.support import ROOT, free_port, soildaq

GAUGE = "axial_displacement"
MANUAL = ROOT / "docs" / "calibration.md"


@pytest.fixture
def typed(monkeypatch):
    return lambda *lines: monkeypatch.setattr("sys.stdin", io.StringIO("".join(f"{line}\n" for line in lines)))


def lab_with_sensor(folder, sensor):
    path = write_lab(folder, f"sensors: {{lvdt: {{unit: mm, {sensor}}}}}")
    path.write_text(path.read_text().replace("unit: mm, scale: 0.0001", "sensor: lvdt"))
    return path


def gauge(path):
    return load_lab(path).rigs["oed-1"].channels[GAUGE]


def standing_at(millimetres):
    return SimpleNamespace(measure=lambda *_: millimetres, drive=lambda *_: None)


@pytest.mark.parametrize(
    ("written", "raw", "value"),
    [
        ({"scale": 2, "offset": -1}, 3, 5),
        ({"polynomial": [1, 2, 0.5]}, 4, 17),
        ({"polynomial": [0, -1, 0, -0.01], "raw_range": [0, 10]}, 10, -20),
        ({"table": [[20, 0], [10, 4], [0, 5]]}, 15, 2),
        ({"table": [[0, 0], [10, 1], [20, 3]]}, 21, 3.2),
    ],
)
def test_each_kind_goes_from_raw_to_value_and_back(written, raw, value):
    calibration = Calibration.model_validate(written)
    assert calibration.apply(raw) == pytest.approx(value)
    assert calibration.invert(value) == pytest.approx(raw)


def test_beyond_a_calibration_or_a_range_there_is_no_value(tmp_path):
    assert Calibration(table=((0, 0), (20, 3))).apply(22.1) is None
    assert Calibration(polynomial=(0, 1, 0.001), raw_range=(0, 10)).apply(-1.1) is None
    # 4 to 20 mA over 25 mm: a broken wire reads 0 mA, or -6.25 mm.
    channel = gauge(lab_with_sensor(tmp_path, "range: [0 cm, 2.5 cm], calibration: {scale: 1.5625, offset: -6.25}"))
    assert [channel.value(raw) for raw in (0, 3.9, 20)] == [None, pytest.approx(-0.15625), 25]


@pytest.mark.parametrize(
    ("sensor", "words"),
    [
        ("calibration: {scale: 0}", "scale of 0"),
        ("calibration: {scale: 1, table: [[0, 0], [1, 1]]}", "give one of"),
        ("calibration: {table: [[0, 0], [1, 2], [2, 1]]}", "turn back"),
        ("calibration: {table: [[0, 0], [0, 1]]}", "repeats a raw"),
        ("calibration: {polynomial: [0, 1, -0.1], raw_range: [0, 10]}", "turns back"),
        ("calibration: {polynomial: [3, 0]}", "a constant"),
        ("calibration: {}", "give one of"),
        ("calibration: {scale: 1}, range: [0 kN, 5 kN]", "cannot be turned into mm"),
        ("calibration: {scale: 1}, range: [5 mm, 0 mm]", "[low, high]"),
        ("calibration: {scale: 1}, due: 01/02/2027", "year-month-day"),
        ("calibration: {scale: 1}, date: 2026-01-01, due: 2025-01-01", "swapped"),
    ],
)
def test_a_wrong_sensor_is_refused_at_its_line(tmp_path, sensor, words):
    with pytest.raises(InputError, match=r"lab.yaml:3 sensors.lvdt") as refusal:
        load_lab(lab_with_sensor(tmp_path, sensor))
    assert words in str(refusal.value)


def test_non_linearity_and_hysteresis_of_a_worked_example():
    # The best line through the means (0, 0), (51, 5), (100, 10) has slope 500 / 5000.667, and misses by 0.06666.
    fit = fit_points([Point(0, 0), Point(5, 50), Point(10, 100), Point(5, 52), Point(0, 0)], "linear")
    assert fit.non_linearity == pytest.approx(0.006666, rel=1e-3)
    assert fit.hysteresis == pytest.approx(0.02)
    assert sum(fit.residuals) == pytest.approx(0, abs=1e-5)
    staggered = fit_points([Point(0, 0), Point(10, 100), Point(4, 43)], "linear")
    assert staggered.hysteresis == pytest.approx(0.03)
    two = fit_points([Point(0, 4), Point(25, 20)], "linear")
    assert (two.entry, two.non_linearity, two.hysteresis) == ({"scale": "1.5625", "offset": "-6.25"}, None, None)


@given(st.sampled_from([0, -5e4, 2**23]), st.sampled_from([1e-3, 10, -4e6]), st.floats(-0.2, 0.2), st.floats(0, 0.1))
def test_a_fitted_cubic_gives_back_the_curve_at_any_size_of_raw(start, span, bow, twist):
    def curve(share):
        return 50 * (share + bow * share**2 + twist * share**3)

    start = start if abs(start) < 1e3 * abs(span) else 0
    fit = fit_points([Point(curve(n / 6), start + span * n / 6) for n in range(7)], "cubic")
    assert fit.calibration.apply(start + 0.37 * span) == pytest.approx(curve(0.37), abs=1e-4)


@pytest.mark.parametrize(
    ("points", "kind", "words"),
    [
        ([(1, 5), (1, 6)], "linear", "needs 2"),
        ([(0, 0), (1, 1)], "quadratic", "needs 3"),
        ([(0, 7), (1, 7)], "linear", "does not follow"),
        ([(0, 0), (1, 10), (20, 20), (3, 30)], "table", "does not follow"),
        ([(0, 0), (10, 1), (10.1, 10)], "quadratic", "turns back"),
    ],
)
def test_points_that_will_not_do_are_refused(points, kind, words):
    with pytest.raises(ValueError, match=words):
        fit_points([Point(*point) for point in points], kind)


def test_the_manuals_examples(tmp_path):
    manual = MANUAL.read_text(encoding="utf-8")
    sensors = Document.parse(re.search(r"```yaml\n(.*?)```", manual, re.DOTALL)[1], "manual").data["sensors"]
    path = write_lab(tmp_path, f"sensors: {sensors}")
    assert load_lab(path).entry.sensors["cell-5kN"].calibration.apply(2.0) == pytest.approx(5.0)
    session = re.search(r"```console\n\$ soildaq (.*?)\n(.*?)```", manual, re.DOTALL)
    answers = [*re.findall(r"to finish: ?(.*)", session[2]), "y", ""]
    shown = soildaq(*session[1].split(), cwd=tmp_path, input="\n".join(answers)).stdout
    assert session[2].partition("\n\n")[2].partition("Save it")[0] in shown


def test_calibrate_reads_the_instrument_and_keeps_the_rest_of_the_lab_file(tmp_path, monkeypatch, capsys):
    path = write_lab(tmp_path, "# Bay 2", free_port())
    before = path.read_text()
    _data_folder.write_zeros(tmp_path / "runs", "oed-1", {GAUGE: 55.0})
    bench = Bench(load_lab(path), Clock(), load_soil(DEFAULT_SOIL), 1)
    # The gauge reads 0.5 mm with nothing under it, and 0.8 mm more for each true millimetre.
    script = iter([("0", 0), ("five", 0), ("5 kN", 0), ("", 0), ("9", 5), ("undo", 5), ("5", 5), ("1 cm", 10), ("", 0)])

    def answer(question):
        line, true = next(script, ("y", 0))
        bench.models["oed-1"] = standing_at(0.5 + 0.8 * true)
        return line

    async def main():
        async with bench.serving():
            await asyncio.to_thread(calibrate, "oed-1", GAUGE, serial="007", samples=2, lab=path)
            bench.models["oed-1"] = standing_at(1.5)
            assert _data_folder.read_zeros(tmp_path / "runs", "oed-1") == {}
            await asyncio.to_thread(zero, "oed-1", GAUGE, path)

    monkeypatch.setattr("builtins.input", answer)
    run_loop(main())
    channel, today = gauge(path), datetime.date.today()
    assert (channel.calibration.scale, channel.calibration.offset) == pytest.approx((0.000125, -0.625))
    assert (channel.sensor.serial, channel.sensor.date, (channel.sensor.due - today).days) == ("007", today, 365)
    assert capsys.readouterr().out.count("Not taken") == 3
    changed = "unit: mm, scale: 0.0001, limits: [-12 mm, 12 mm]}"
    assert path.read_text().startswith(before.replace(changed, f"limits: [-12 mm, 12 mm], sensor: oed-1-{GAUGE}}}"))
    (record,) = (Document.read(file).data for file in (tmp_path / "runs" / "calibrations").iterdir())
    assert [point["raw"] for point in record["points"]] == ["5000", "45000", "85000"]
    assert record["replaces"][f"rigs.oed-1.channels.{GAUGE}.scale"] == "0.0001"
    assert _data_folder.read_zeros(tmp_path / "runs", "oed-1") == {GAUGE: 15000}


def test_nothing_is_saved_unasked_or_from_a_silent_instrument(tmp_path, typed, capsys):
    path = write_lab(tmp_path, port=free_port())
    before = path.read_text()
    for lines, refusal in (
        (["0 @ 0", "1 @ 9", "", "n"], WorkError),
        (["0 @ 0", "1 @ 9"], WorkError),
        (["0", "1"], InputError),
    ):
        typed(*lines)
        with pytest.raises(refusal, match="saved"):
            calibrate("oed-1", GAUGE, lab=path)
    assert "gives no value" in capsys.readouterr().out
    with pytest.raises(WorkError, match="gives no value"):
        zero("oed-1", GAUGE, path)
    for rig, role, due in (("oed1", GAUGE, None), ("oed-1", "axial", None), ("oed-1", GAUGE, "2001-01-01")):
        with pytest.raises(InputError, match=r"did you mean|choose from|has passed"):
            calibrate(rig, role, due=due, lab=path)
    assert path.read_text() == before


def test_a_daemon_takes_up_a_calibration_records_a_zero_and_warns_when_overdue(tmp_path, typed):
    path = lab_with_sensor(tmp_path, "calibration: {scale: 0.0001}, date: 2019-01-01, due: 2019-04-11")

    async def main():
        async with bench_laboratory(path) as (laboratory, bench), serve_web(laboratory):
            laboratory.begin()
            rig, bench.models["oed-1"] = laboratory.rigs["oed-1"], standing_at(1.0)
            await until(lambda: rig.values.get(GAUGE) == 1.0)
            await asyncio.to_thread(zero, "oed-1", GAUGE, path)
            entry = await laboratory.start("oed-1", sheet(tmp_path, DAYS))
            with pytest.raises(InputError, match="is busy"):
                await asyncio.to_thread(calibrate, "oed-1", GAUGE, lab=path)
            with pytest.raises(InputError, match="unfinished"):
                await asyncio.to_thread(recalibrate, entry.run, GAUGE, lab=path)
            await laboratory.act("oed-1", "abort")
            typed("0 @ 0", "1 @ 4000", "3 @ 10000")
            await asyncio.to_thread(calibrate, "oed-1", GAUGE, fit="table", yes=True, lab=path)
            assert rig.spec.channels[GAUGE].value(7000) == 2.0 and not rig.zeros
            await laboratory.chores_done()
            told = []
            with laboratory.listening(told.append):
                await asyncio.to_thread(recalibrate, entry.run, GAUGE, lab=path)
                await laboratory.chores_done()
            assert [each.kind for each in told if each.kind != "state"] == ["event", "result"]
        return entry

    with open_run_file(run_loop(main()).path) as run:
        assert run.events_of("zero")[0].data == {"channel": GAUGE, "raw": 10000}
        assert "was due on 2019-04-11" in run.events_of("warning")[0].message
    assert gauge(path).sensor.due == datetime.date.today() + datetime.timedelta(days=100)


@pytest.fixture
def finished(tmp_path):
    path = write_lab(tmp_path)
    return path, run_loop(virtual_run(path, sheet(tmp_path, DAYS), VirtualClock()))


def settlements(entry):
    with open_run_file(entry.path) as run:
        return [record.values[GAUGE] for record in run.readings() + run.trace() if record.tares]


def strains(entry):
    return [each["axial_strain_pct"] for each in analyse_source(open_any(entry.path))["increments"]]


def test_a_run_is_recomputed_and_its_original_kept(finished):
    path, entry = finished
    recorded, strain, text = settlements(entry), strains(entry), path.read_text()
    with pytest.raises(InputError, match="already has"):
        recalibrate(entry.run, GAUGE, lab=path)
    path.write_text(text.replace("scale: 0.0001", "scale: 0.000011, offset: 7").replace("unit: mm", "unit: cm"))
    recalibrate(entry.run, GAUGE, lab=path)
    assert settlements(entry) == pytest.approx([1.1 * value for value in recorded])
    with open_run_file(entry.path) as run:
        stored = [each["axial_strain_pct"] for each in run.result()["increments"]]
    assert stored == pytest.approx([1.1 * value for value in strain], rel=1e-4)
    record = open_any(entry.path).sheet.run
    assert record.sensors[0].calibration == "raw × 1.1e-05 +7 cm"
    assert "in place of raw × 0.0001 +0 mm" in record.departures[-1].message
    with pytest.raises(InputError, match="outside that calibration"):
        recalibrate(entry.run, GAUGE, lab=lab_with_sensor(path.parent, "calibration: {table: [[1e7, 0], [2e7, 1]]}"))
    recalibrate(entry.run, GAUGE, original=True, lab=path)
    assert settlements(entry) == recorded


def test_what_a_triaxial_run_noted_follows_the_corrected_calibration(tmp_path):
    shutil.copy(ROOT / "tests" / "fixtures" / "format-1" / "triaxial.soildaq", run := tmp_path / "run.soildaq")
    before = open_any(run).sheet
    lab = Document.read(ROOT / "config" / "rigs" / "triaxial.yaml").data
    (rig,) = lab["rigs"].values()
    with open_run_file(run) as stored:
        lab["rigs"] = {stored.header["rig"]: rig}
        for role, factor in (("volume", 1.2), ("pore_pressure", 0.9)):
            was = stored.channels[role]
            own = {"unit": was["unit"], "scale": was["calibration"]["scale"] * factor}
            rig["channels"][role] = {"point": rig["channels"][role]["point"], **own}
    (tmp_path / "lab.yaml").write_text(dump_yaml(lab))
    for role in ("volume", "pore_pressure"):
        recalibrate(str(run), role, lab=tmp_path / "lab.yaml")
    after = open_any(run).sheet
    assert after.consolidation.volume_change == pytest.approx(1.2 * before.consolidation.volume_change, rel=1e-4)
    assert after.consolidation.height_change == before.consolidation.height_change
    rises = [each.saturation.b_checks[-1].pore_increase for each in (before, after)]
    assert rises[1] == pytest.approx(0.9 * rises[0], rel=1e-4)


def test_recomputing_replays_zeros_and_reversals_and_mends_gaps():
    def event(kind, channel, raw):
        return EventRecord(0, 1, 0, 0, kind, "", {"channel": channel, "raw": raw})

    def sample(tares, raw, fault=None):
        return SampleRecord(0, 1, None, 0, 0, 0, tares, {"volume": raw}, {}, {"volume": fault} if fault else {})

    events = [event("zero", "volume", 10), event("zero", "axial_load", 5), event("reversal", "volume", 40)]
    samples = [sample(0, 10), sample(2, 30, "uncalibrated"), sample(3, 25), sample(3, None, "timeout"), sample(3, 99)]
    again = recomputed(samples, "volume", {"unit": "cm3", "calibration": {"table": [[0, 0], [50, 100]]}}, events)
    assert [each.values.get("volume") for each in again] == [20, 40, 90, None, None]
    assert [each.faults.get("volume") for each in again] == [None, None, None, "timeout", "uncalibrated"]


def test_a_frames_deflection_is_calibrated_and_taken_off_new_and_old_runs(finished, typed):
    path, old = finished
    whole = strains(old)
    typed("0 @ 100", "50 @ 2000", "1 bar @ 4100", "50 @ 2200")
    calibrate("oed-1", "frame", yes=True, lab=path)
    table = load_lab(path).rigs["oed-1"].entry.frame_deflection
    assert [(point.stress, point.deflection) for point in table] == [(0, 0), (50, 0.2), (100, 0.4)]
    new = run_loop(virtual_run(path, sheet(path.parent, DAYS), VirtualClock()))
    recalibrate(old.run, "frame", lab=path)
    # Of a 20 mm specimen, 0.2 mm and 0.4 mm are 1 % and 2 %.
    assert strains(new) == strains(old) == pytest.approx([whole[0] - 1, whole[1] - 2])
    recalibrate(old.run, "frame", original=True, lab=path)
    assert strains(old) == whole


def test_a_frames_deflection_comes_from_a_run_on_a_steel_disc(tmp_path):
    class Disc:
        stress = 0.0

        def drive(self, role, value, now):
            self.stress = value

        def measure(self, role, now):
            return 2 + 0.0004 * self.stress

    async def main():
        async with bench_laboratory(path, VirtualClock()) as (laboratory, bench):
            bench.models["oed-1"] = Disc()
            entry = await laboratory.start("oed-1", sheet(tmp_path, "hold: 1 min\nunload_to: 50 kPa\n"))
            laboratory.begin()
            await until(lambda: entry.state == "completed")
        return entry

    path = write_lab(tmp_path)
    calibrate("oed-1", "frame", run=run_loop(main()).run, yes=True, lab=path)
    table = load_lab(path).rigs["oed-1"].entry.frame_deflection
    assert [(point.stress, point.deflection) for point in table] == [(0, 0), (50, 0.02), (100, 0.04)]
