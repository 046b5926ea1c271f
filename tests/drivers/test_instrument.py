"""Weighing, set-up writes, watchdogs and pace."""

import asyncio
import time

import pytest

from drivers import DriverError
from simulators._wire import Fault
from tests.drivers.rigging import IO, SOCKET, TCP, in_a_loop, on_the_wire, one


@pytest.mark.parametrize("balance", ["mettler-sics", "and-balance", "sartorius-sbi", "ohaus"])
@in_a_loop
async def test_a_mass_is_taken_once_the_balance_is_at_rest(balance):
    async with on_the_wire(SOCKET, f"profile: {balance}") as (instrument, device):
        masses = iter([50.0, 53.2, 54.1, 99.0])
        device.read = lambda _: next(masses)
        assert not (await one(instrument, "mass")).moving
        device.faults.append(Fault.MOVING)
        assert await instrument.read_stable("mass") == 54.1


@in_a_loop
async def test_a_balance_that_never_rests_or_is_overloaded_gives_no_mass():
    async with on_the_wire(SOCKET, "profile: and-balance", mass=5) as (instrument, device):
        for fault, words in ((Fault.MOVING, "did not come to rest"), (Fault.NO_VALUE, "take load off")):
            device.misbehave([fault], 1.0)
            with pytest.raises(DriverError, match=words):
                await instrument.read_stable("mass", patience=0.1)


@in_a_loop
async def test_an_instrument_that_cannot_say_is_at_rest_when_it_repeats_itself():
    async with on_the_wire(TCP, IO) as (instrument, device):
        values = iter([1, 2, 2, 2, 3])
        device.read = lambda _: next(values)
        assert await instrument.read_stable("x") == 2


@in_a_loop
async def test_a_pump_is_set_up_only_when_it_is_driven_and_started_last():
    async with on_the_wire(TCP, "profile: teledyne-isco") as (pump, device):
        await pump.read(("pressure", "volume", "set_pressure"))
        assert device.writes == []
        began = time.monotonic()
        await pump.write("set_pressure", 300)
        await pump.write("set_pressure", 310)
        assert time.monotonic() - began > 0.49  # a least time: it drops the link when it is hurried
        assert device.writes == [
            ("remote", 1),
            ("constant_pressure", 1),
            ("set_pressure", 300),
            ("run", 1),
            ("set_pressure", 310),
        ]


@in_a_loop
async def test_a_pump_in_another_unit_is_sent_no_pressure():
    async with on_the_wire(TCP, "profile: teledyne-isco") as (pump, device):
        device.misbehave([Fault.NO_VALUE], 1.0)
        with pytest.raises(DriverError, match="set the controller to kPa"):
            await pump.write("set_pressure", 300)
        assert device.writes == []


@in_a_loop
async def test_a_watchdog_is_set_while_disabled_and_drops_its_output_when_the_pc_goes_silent():
    async with on_the_wire(TCP, "profile: labjack-t7", watchdog=1, watchdog_timeout=60) as (labjack, device):
        await labjack.arm_watchdog(1, {"dac0": 0.5})
        await labjack.arm_watchdog(1, {"dac0": 0.5})
        assert [write for write in device.writes if write[0] != "dac0"] == [
            ("watchdog", 0),
            ("watchdog_timeout", 1),
            ("watchdog_dac0_volts", 0.5),
            ("watchdog_dac0", 1),
            ("watchdog", 1),
        ]
        await labjack.write("dac0", 3.0)
        async with asyncio.timeout(60):
            while device.values["dac0"] != 0.5:
                await asyncio.sleep(0.05)
        await labjack.disarm_watchdog()
        assert device.values["watchdog"] == 0
        with pytest.raises(DriverError, match="no watchdog for fio0"):
            await labjack.arm_watchdog(1, {"fio0": 0})


@pytest.mark.parametrize("value", [-1, 10001])
@in_a_loop
async def test_a_setpoint_out_of_range_is_refused_not_clamped(value):
    async with on_the_wire(SOCKET, "profile: waveshare-ao8-b") as (output, device):
        with pytest.raises(DriverError, match=f"takes 0 to 10000, not {value}"):
            await output.write("ao1", value)
        assert device.writes == []


@in_a_loop
async def test_a_slow_gauge_is_not_hurried():
    async with on_the_wire(SOCKET, "profile: mitutoyo-it-007r, interval: 0.2 s") as (gauge, _):
        began = time.monotonic()
        await asyncio.gather(*(one(gauge, "reading") for _ in range(3)))
        assert time.monotonic() - began > 0.36  # a least time, which no load on the machine can break
