"""A triaxial rig in trouble, judged from the simulator's side of the wire."""

from contextlib import asynccontextmanager

import pytest

from simulators._wire import Fault
from tests.daq.world import rig_text, runs, world

SHEET = """
test: triaxial
method: CD
specimen: {diameter: 50 mm, height: 100 mm}
effective_stress: 200 kPa
back_pressure: 200 kPa
saturate: none
measure_height: no
confining_time: 10 s
consolidate: {until: time, most: 10 min}
strain_rate: 0.5 %/min
stop: {strain: 2 %}
"""
PERIOD = 0.5  # s
# The load cell and the motor are units of their own, so that each can fail alone.
LAB = (
    rig_text("triaxial")
    .replace("5 Hz", "2 Hz")
    .replace("io.load", "amplifier.load")
    .replace("io.speed", "frame.speed")
    .replace(
        "rigs:",
        """  amplifier: {bus: controller, protocol: modbus, address: 2, points: {load: {register: 0, type: int32}}}
  frame: {bus: controller, protocol: modbus, address: 3, points: {speed: {register: 0, type: int32}}}
rigs:""",
    )
)


@asynccontextmanager
async def reaching(folder, purpose, lab=LAB):
    async with world(folder, lab, cv=20.0, saturation=1.0) as made:
        await made.start(SHEET)
        await made.until(lambda: made.status["purpose"] == purpose, step=10)
        await made.wait(20)
        made.clock.poll_interval = lambda period, wanted: period  # as in real time
        made.laboratory.rigs[made.name].wake()
        await made.wait(PERIOD)
        yield made
        assert all(each.back <= each.cell + 1e-6 for each in made.model.history)


def fail(lab, instrument, share=1.0):
    lab.bench.instruments[instrument].misbehave([Fault.EXCEPTION], share, 0)


def is_safe(model):
    """Stopped, with the pressures of the test still on."""
    held = (model.cell.pressure, model.back.pressure) == pytest.approx((400, 200), abs=2.5)
    return model.motor.setpoint == 0 and held and model.drain_open


@runs
async def test_the_stop_is_sent_in_the_poll_that_sees_a_limit(tmp_path):
    async with reaching(tmp_path, "shear") as lab:
        true, drive, seen, stopped = lab.model.measure, lab.model.drive, [], []

        def overloaded(role, time):
            if role == "axial_load":
                seen.append(time)
            return true(role, time) + 300 * (role == "axial_load")

        lab.model.measure = overloaded
        lab.model.drive = lambda role, value, time: (stopped.append((role, value, time)), drive(role, value, time))
        await lab.wait(30)
        assert stopped[0] == ("axial_rate", 0, seen[0])
        assert is_safe(lab.model) and "beyond its limit of 250 kN" in lab.status["alarm"]
        lab.model.measure = true
        await lab.wait(30)
        assert is_safe(lab.model)  # until a person has looked
        await lab.act("resume")
        await lab.wait(2)
        assert lab.model.motor.setpoint > 0


@runs
async def test_a_load_cell_that_gives_no_value_stops_the_motor(tmp_path):
    async with reaching(tmp_path, "shear") as lab:
        fail(lab, "amplifier")
        await lab.wait(4 * PERIOD)
        assert is_safe(lab.model) and "axial load gives no value" in lab.status["alarm"]
        gaps = [each for each in await lab.stored("trace") if each.faults]
        assert gaps and all(each.values["axial_load"] is None for each in gaps)


@runs
async def test_a_stop_that_cannot_be_delivered_is_retried_until_it_is(tmp_path):
    async with reaching(tmp_path, "shear") as lab:
        fail(lab, "frame")
        await lab.act("abort")
        await lab.wait(30)
        assert lab.model.motor.setpoint > 0 and "stop it by hand" in lab.status["alarm"]
        fail(lab, "frame", 0.0)
        await lab.wait(2 * PERIOD)
        assert is_safe(lab.model) and lab.status["state"] == "idle"


@runs
async def test_a_motor_that_does_not_follow_is_stopped(tmp_path):
    async with reaching(tmp_path, "shear") as lab:
        lab.model.motor.run = lambda seconds: 0.0
        await lab.until(lambda: lab.status["alarm"], step=5, most=30)
        assert is_safe(lab.model) and "does not follow" in lab.status["alarm"]


@runs
async def test_when_the_cell_pressure_is_lost_the_drain_shuts_and_the_back_pressure_stays_below_it(tmp_path):
    async with reaching(tmp_path, "consolidation") as lab:
        lab.model.cell.supplied = False
        await lab.wait(30)
        assert not lab.model.drain_open and "cell pressure has fallen" in lab.status["alarm"]
        assert lab.model.back.pressure < lab.model.cell.pressure < 100
        await lab.wait(120)
        lab.model.cell.supplied = True
        await lab.wait(10)
        await lab.act("resume")
        await lab.wait(120)
        assert is_safe(lab.model)


@pytest.mark.parametrize("action", ["pause", "abort", "SIGTERM"])
@runs
async def test_stopping_halts_the_motor_and_holds_the_pressures(tmp_path, action):
    async with reaching(tmp_path, "shear") as lab:
        assert lab.model.motor.setpoint > 0
        await (lab.shut_down() if action == "SIGTERM" else lab.act(action))
        assert is_safe(lab.model)
        await lab.wait(30)
        assert is_safe(lab.model)


@pytest.mark.parametrize("by_itself", [False, True])
@runs
async def test_after_a_power_cut_the_pressures_come_back_in_order_before_the_motor(tmp_path, by_itself):
    text = LAB.replace("    poll:", f"    resume_shear: {by_itself}\n    poll:")
    async with reaching(tmp_path, "shear", text) as lab:
        await lab.shut_down()
        lab.lose_power()
        await lab.wait(60)
        lab.model.measure("volume", lab.clock.now())
        lab.model.history.clear()
        await lab.boot()
        await lab.wait(30)
        assert 0 < lab.model.cell.pressure < 200 and lab.model.motor.setpoint == 0 and not lab.model.drain_open
        await lab.wait(90)
        assert all(each.cell > 380 and each.back > 190 for each in lab.model.history if each.drain_open)
        assert {event.data["role"] for event in await lab.events("load_lost")} >= {"cell_pressure", "back_pressure"}
        if not by_itself:
            assert is_safe(lab.model) and "confirm to carry on" in lab.status["prompt"]
            await lab.act("confirm")
            await lab.wait(2)
        assert lab.model.motor.setpoint > 0


LABJACK = """
buses: {lan: {url: "tcp://127.0.0.1:0", timeout: 10 s}}
instruments: {t7: {bus: lan, profile: labjack-t7}}
rigs:
  frame:
    channels:
      axial_displacement: {point: t7.ain0, unit: mm, scale: 10}
      axial_load: {point: t7.ain1, unit: kN}
    actuators:
      axial_rate: {point: t7.dac0, unit: mm/min, scale: 2, offset: -5}
"""


@runs
async def test_a_devices_watchdog_is_armed_to_stop_the_motor_before_it_starts_and_disarmed_by_a_clean_stop(tmp_path):
    async with world(tmp_path, LABJACK) as lab:
        written, device = [], lab.bench.instruments["t7"]
        write, device.write = device.write, lambda point, raw: (written.append((point, raw)), write(point, raw))
        await lab.start("test: unconfined\nspecimen: {diameter: 38 mm, height: 76 mm}")
        await lab.until(lambda: lab.model.motor.setpoint > 0)
        before = dict(written[: next(n for n, (point, raw) in enumerate(written) if point == "dac0" and raw > 2.5)])
        assert (before["watchdog"], before["watchdog_dac0"], before["watchdog_dac0_volts"]) == (1, 1, 2.5)
        await lab.shut_down()
        assert written[-2:] == [("dac0", 2.5), ("watchdog", 0)]


@runs
async def test_an_alarm_clears_by_itself_though_a_channel_that_controls_nothing_is_dead(tmp_path):
    async with reaching(tmp_path, "consolidation") as lab:
        fail(lab, "amplifier")
        fail(lab, "io")
        await lab.until(lambda: lab.status["alarm"])
        fail(lab, "io", 0.0)
        await lab.wait(10)
        assert (lab.status["state"], lab.status["values"]["axial_load"]) == ("running", None)
