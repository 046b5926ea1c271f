"""Restarts, power cuts, wrong clocks and silent instruments, on an oedometer."""

import pytest

from daq._stages.hold import Hold
from tests.daq.world import rig_text, runs, world

SHEET = """
test: oedometer
specimen: {diameter: 75 mm, height: 20 mm}
seating: none
flood: never
stresses: [100 kPa, 200 kPa]
hold: 2 h
"""
PLANNED = [0, 6, 15, 30, 60, 120, 240, 480, 900, 1800, 3600, 7200]
GAUGE = "axial_displacement"


async def outage(lab, seconds):
    await lab.shut_down()
    await lab.wait(seconds)
    await lab.boot()


def with_channel(role, settings):
    text = rig_text("oedometer").replace("      valve:", "      extra: {table: input, register: 2}\n      valve:")
    return text.replace("    actuators:", f"      {role}: {{point: io.extra, {settings}}}\n    actuators:")


def in_order(records):
    return [each.utc for each in records] == sorted(each.utc for each in records)


@runs
async def test_readings_that_fell_due_in_an_outage_are_missed_and_the_time_counts(tmp_path):
    async with world(tmp_path) as lab:
        await lab.start(SHEET)
        await lab.wait(100)
        await outage(lab, 1000)
        await lab.finish()
        first = [each for each in await lab.stored("readings") if each.stage == 2]
        assert [each.planned for each in first] == PLANNED
        assert [each.planned for each in first if each.faults == {"": "missed"}] == [120, 240, 480, 900]
        assert all((each.values[GAUGE] is None) == bool(each.faults) for each in first)
        (event,) = await lab.events("outage")
        assert event.data == {"seconds": pytest.approx(1000, abs=1), "uncertain": False}
        assert list(lab.model.history) == [(pytest.approx(0, abs=1), 100), (pytest.approx(7200, abs=1), 200)]


@runs
async def test_an_outage_longer_than_the_test_skips_no_load(tmp_path):
    async with world(tmp_path) as lab:
        await lab.start(SHEET)
        await lab.wait(100)
        await outage(lab, 10 * 86400)
        await lab.finish()
        assert [stress for _, stress in lab.model.history] == [100, 200]
        assert [each.planned for each in await lab.stored("readings") if each.stage == 3 and not each.faults] == PLANNED


@pytest.mark.parametrize("pc_too", [True, False])
@runs
async def test_a_load_that_power_reset_is_ramped_back_and_flagged(tmp_path, pc_too):
    async with world(tmp_path) as lab:
        await lab.start(SHEET)
        await lab.wait(1000)
        lab.lose_power()
        if pc_too:
            await outage(lab, 60)
        await lab.wait(120)
        stresses = [stress for _, stress in lab.model.history]
        assert stresses[:2] == [100, 0] and stresses[-1] == 100
        assert stresses[1:] == sorted(stresses[1:]) and len(stresses) > 10
        assert [event.stage for event in await lab.events("load_lost")] == [2]
        await lab.finish()
        assert lab.model.stress == 200


@pytest.mark.parametrize("step", [3600, -3600])
@runs
async def test_a_step_of_the_wall_clock_alters_no_elapsed_time(tmp_path, step):
    async with world(tmp_path) as lab:
        await lab.start(SHEET)
        await lab.wait(100)
        lab.clock.error = step
        await lab.wait(100)
        lab.clock.zone = 3600
        await lab.finish()
        readings = await lab.stored("readings")
        assert [each.time for each in readings] == pytest.approx(PLANNED * 2, abs=0.01)
        assert lab.model.history[-1][0] == pytest.approx(7200, abs=1)
        assert [each.data for each in await lab.events("clock")] == [
            {"seconds": pytest.approx(step)},
            {"utc_offset": 3600},
        ]


@runs
async def test_a_pc_that_boots_with_its_clock_behind_keeps_records_in_order(tmp_path):
    async with world(tmp_path) as lab:
        await lab.start(SHEET)
        await lab.wait(100)
        await lab.shut_down()
        lab.clock.error, lab.clock.boots = -365 * 86400.0, None
        await lab.wait(500)
        await lab.boot()
        await lab.finish()
        (event,) = await lab.events("outage")
        assert event.data["uncertain"] and "uncertain" in event.message
        assert in_order(await lab.stored("readings")) and in_order(await lab.stored("events"))


@runs
async def test_a_suspended_pc_is_an_outage(tmp_path):
    async with world(tmp_path) as lab:
        await lab.start(SHEET)
        await lab.wait(100)
        lab.clock.suspended_until = 1100
        await lab.finish()
        (event,) = await lab.events("outage")
        assert event.data["seconds"] == pytest.approx(1000, abs=10)
        assert [each.planned for each in await lab.stored("readings") if each.faults] == [120, 240, 480, 900]


@runs
async def test_a_travel_limit_holds_the_stress_and_adds_no_more(tmp_path):
    async with world(tmp_path, rig_text("oedometer").replace("25 mm]", "1 mm]")) as lab:
        await lab.start(SHEET.replace("200 kPa", "800 kPa, 1600 kPa"))
        await lab.until(lambda: lab.status["state"] == "alarm", step=100)
        assert "beyond its limit of 1 mm" in lab.status["alarm"]
        await lab.wait(86400)
        assert [stress for _, stress in lab.model.history] == [100, 800]
        assert lab.status["state"] == "alarm"
        assert any("near the end of its travel" in each.message for each in await lab.events("warning"))


@runs
async def test_a_load_limit_puts_the_stress_back_to_its_last_safe_setpoint(tmp_path):
    async with world(tmp_path, with_channel("axial_load", "unit: kN, scale: 0.001, limits: [-1 kN, 5 kN]")) as lab:
        await lab.start(SHEET.replace("200 kPa", "800 kPa"))  # 3.53 kN, on a frame that gives twice as much
        true = lab.model.measure
        lab.model.measure = lambda role, time: true(role, time) * (2 if role == "axial_load" else 1)
        await lab.wait(86400)
        assert [stress for _, stress in lab.model.history] == [100, 800, 100]
        assert "beyond its limit of 5 kN" in lab.status["alarm"]


@runs
async def test_a_warm_room_is_warned_of_once(tmp_path):
    async with world(tmp_path, with_channel("temperature", "unit: degC, scale: 0.1")) as lab:
        await lab.start(SHEET)
        await lab.wait(100)
        true = lab.model.measure
        lab.model.measure = lambda role, time: true(role, time) + 5 * (role == "temperature")
        await lab.finish()
        assert [each.message for each in await lab.events("warning")] == [
            "The room is at 25.0 °C, outside 16 to 24 °C."
        ]


@runs
async def test_an_exception_in_one_rig_leaves_the_other_running(tmp_path, monkeypatch):
    text = rig_text("oedometer").replace(
        "      valve:", "      second: {table: input, register: 2, type: int32}\n      valve:"
    )
    text += "  other:\n    channels:\n      axial_displacement: {point: io.second, unit: mm, scale: 0.0001}\n"
    step = Hold.step

    def faulty(self, state, tick):
        if self.target == 100 and tick.time > 50:
            raise ZeroDivisionError
        step(self, state, tick)

    monkeypatch.setattr(Hold, "step", faulty)
    async with world(tmp_path, text) as lab:
        await lab.start(SHEET)
        await lab.start(SHEET.replace("100 kPa, ", ""), "other")
        await lab.wait(5)
        await lab.act("confirm", rig="other")
        await lab.wait(8000)
        assert lab.status["state"] == "alarm" and "ZeroDivisionError" in lab.status["alarm"]
        assert lab.model.stress == 100
        assert [each.planned for each in await lab.stored("readings", "other") if not each.faults] == PLANNED


@runs
async def test_a_run_is_not_resumed_on_a_rig_whose_calibration_has_changed(tmp_path):
    async with world(tmp_path) as lab:
        await lab.start(SHEET)
        await lab.wait(100)
        await lab.shut_down()
    async with world(tmp_path, rig_text("oedometer").replace("0.0001", "0.001")) as lab:
        await lab.wait(10)
        assert lab.status["state"] == "alarm" and "has changed oedometer's axial_displacement" in lab.status["alarm"]
        assert not lab.model.history


@pytest.mark.parametrize("seconds", [10, 600])
@runs
async def test_a_dead_weight_that_goes_on_in_an_outage_keeps_its_first_reading_and_is_flagged(tmp_path, seconds):
    async with world(tmp_path, "oedometer-manual") as lab:
        await lab.start(SHEET)
        await lab.wait(30)
        await lab.shut_down()
        await lab.wait(seconds / 4)
        lab.by_hand("vertical_stress", 100)
        await lab.wait(seconds * 3 / 4)
        await lab.boot()
        await lab.wait(200)
        if seconds > 60:  # long enough for creep to have done it
            assert "moved while nothing was recorded" in lab.status["prompt"]
            await lab.act("confirm")
        first = (await lab.stored("readings"))[0]
        assert first.planned == 0 and first.values[GAUGE] == pytest.approx(0, abs=0.002)
        (warning,) = await lab.events("warning")
        assert warning.data["doubt_s"] == pytest.approx(seconds / 2, abs=3)
        assert lab.run.sequence.origin == pytest.approx(lab.model.history[0][0], abs=warning.data["doubt_s"])


@runs
async def test_creep_in_an_outage_is_not_taken_for_the_next_dead_weight(tmp_path):
    async with world(tmp_path, "oedometer-manual", creep_ratio=0.05) as lab:
        await lab.start(SHEET.replace("100 kPa, 200 kPa", "400 kPa, 800 kPa"))
        await lab.wait(10)
        lab.by_hand("vertical_stress", 400)
        await lab.wait(7300)
        await outage(lab, 86400)
        await lab.wait(300)
        assert lab.status["state"] == "waiting"
        lab.by_hand("vertical_stress", 800)
        await lab.wait(10)
        assert lab.run.sequence.origin == pytest.approx(lab.model.history[-1][0], abs=1)
        assert not await lab.events("warning")
