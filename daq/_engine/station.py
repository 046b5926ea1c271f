"""A rig's instruments: polling its channels and writing its actuators."""

import asyncio
from collections.abc import AsyncIterator, Callable, Iterable, Mapping
from contextlib import asynccontextmanager, suppress
from typing import NamedTuple

from daq._clock import Clock
from daq._lab import Lab, RigSpec
from daq._lab.actuators import Actuator
from daq._lab.channels import Address
from daq._roles import MOTORS
from drivers import DriverError
from drivers._bus import Bus, Instrument, Raw
from drivers._trace import wire_trace

WATCHDOG = 8.0  # s; longer than the gap between read-backs, which is all that a device with only outputs hears


@asynccontextmanager
async def open_instruments(
    lab: Lab, clock: Clock, trace: Callable[[str], None] | None = None
) -> AsyncIterator[dict[str, Instrument]]:
    """Ports open at first use, so one that is absent is no error here. `trace` is told the bytes, a line at a time."""
    buses = {
        name: Bus(spec.url, spec.settings, clock.now if clock.virtual else None, trace and wire_trace(name, trace))
        for name, spec in lab.buses.items()
    }
    try:
        yield {name: buses[spec.bus].instrument(spec.profile) for name, spec in lab.instruments.items()}
    finally:
        await asyncio.gather(*(bus.close() for bus in buses.values()))


async def disarm_watchdogs(stopped: Iterable[RigSpec], instruments: Mapping[str, Instrument]) -> None:
    """Left armed, one would go on setting its output after that had been put to another use."""
    for name in {name for rig in stopped for name in rig.watchdogs}:
        with suppress(DriverError):
            await instruments[name].disarm_watchdog()


class Poll(NamedTuple):
    now: float  # on the clock
    raws: dict[str, float | None]
    values: dict[str, float | None]  # calibrated, but not zeroed
    faults: dict[str, str]
    details: dict[str, str]  # of each fault, with the remedy
    valves: dict[str, bool]  # of reversing gauges


class Station:
    def __init__(self, rig: RigSpec, instruments: Mapping[str, Instrument], clock: Clock) -> None:
        self._rig, self._instruments, self._clock = rig, instruments, clock
        points: dict[str, dict[str, None]] = {}
        for channel in rig.channels.values():
            for address in filter(None, (channel.address, channel.valve)):
                points.setdefault(address.instrument, {})[address.point] = None
        self._points = {instrument: tuple(names) for instrument, names in points.items()}
        self.polls = 0
        self.failures = dict.fromkeys(rig.channels, 0)

    async def _read(self, name: str, urgent: bool) -> tuple[dict[str, Raw], float]:
        return await self._instruments[name].read(self._points[name], urgent=urgent), self._clock.now()

    async def poll(self, *, urgent: bool = False) -> Poll:
        if len(self._points) == 1:
            [(name, names)] = self._points.items()
            answers = {name: (await self._instruments[name].read(names, urgent=urgent), self._clock.now())}
        else:
            answers = dict(
                zip(self._points, await asyncio.gather(*(self._read(n, urgent) for n in self._points)), strict=True)
            )
        raws: dict[str, float | None] = {}
        values: dict[str, float | None] = {}
        faults, details, valves, now = {}, {}, {}, None
        for role, channel in self._rig.channels.items():
            points, answered = answers[channel.address.instrument]
            raw = points[channel.address.point]
            if channel.valve:
                valve = answers[channel.valve.instrument][0][channel.valve.point]
                if valve.value is None:
                    raw = valve
                else:
                    valves[role] = bool(valve.value)
            raws[role] = number = raw.value
            values[role] = value = None if number is None else channel.value(number)
            if value is None:
                faults[role] = raw.quality if number is None else "uncalibrated"
                details[role] = raw.detail or "its raw value is outside the calibration"
                self.failures[role] += 1
            elif now is None:
                now = answered  # another instrument's time-out must not misdate this value
        self.polls += 1
        return Poll(self._clock.now() if now is None else now, raws, values, faults, details, valves)

    async def write(self, address: Address, raw: float) -> float:
        return await self._instruments[address.instrument].write(address.point, raw)

    async def drive(self, actuator: Actuator, value: float) -> float:
        """Write a setpoint, and give the one read back."""
        raws, failure = {}, None
        if value != 0 and actuator.role in MOTORS:
            for name in self._rig.watchdogs.keys() & {address.instrument for address in actuator.addresses}:
                await self._instruments[name].arm_watchdog(WATCHDOG + 2 * self._rig.period, self._rig.watchdogs[name])
        for address, raw in actuator.writes(value):
            try:
                raws[address] = await self.write(address, raw)
            except DriverError as error:
                if value != 0:
                    raise
                failure = error  # either half of a stop is worth delivering
        if failure:
            raise failure
        return actuator.value(dict.fromkeys(actuator.addresses, 0.0) | raws)

    async def read_back(self, actuator: Actuator) -> float:
        raws = {}
        for address in actuator.addresses:
            raw = (await self._instruments[address.instrument].read((address.point,)))[address.point]
            if raw.value is None:
                raise DriverError(raw.quality, raw.detail)
            raws[address] = raw.value
        return actuator.value(raws)
