"""One instrument on a bus: reading its points, and writing setpoints that are then read back."""

import asyncio
import math
import time
from collections import defaultdict
from collections.abc import Hashable, Mapping
from contextlib import suppress
from typing import Any

from drivers._errors import DriverError, PortError, Refusal
from drivers._health import Health
from drivers._modbus import ExceptionReply, Modbus
from drivers._plans import plan_for
from drivers._profile import Point, Profile
from drivers._question import Plan
from drivers._raw import Raw
from drivers._registers import pack, unpack
from drivers._traffic import Traffic, Urgency

READ_BACK_PAUSE = 0.05  # s before a second look; some devices take a setpoint in on their next cycle
WEIGHING_PERIOD = 0.2  # s


class Instrument:
    def __init__(self, profile: Profile, traffic: Traffic, modbus: Modbus, *, paced: bool) -> None:
        self.profile, self._traffic, self._modbus = profile, traffic, modbus
        # A little under the interval, so that polls on a grid of that period are not pushed ever later.
        self._interval = 0.95 * profile.interval if paced else 0.0
        self._write_interval = profile.write_interval if paced else 0.0
        self._next_poll = self._next_write = -math.inf
        self._plans: dict[tuple[str, ...], Plan] = {}
        self._health: dict[Hashable, Health] = defaultdict(lambda: Health(traffic.now))
        self._write_function: int = profile.write_function or 16
        self._writing = asyncio.Lock()

    async def read(self, points: tuple[str, ...], *, urgent: bool = False) -> dict[str, Raw]:
        """Never raises: a failure is a `Raw` with no value. Urgent reads go before background polls."""
        if self._interval:
            now = time.monotonic()
            wait, self._next_poll = self._next_poll - now, max(self._next_poll, now) + self._interval
            await asyncio.sleep(max(wait, 0))
        return await self._read(points, Urgency.SCHEDULED if urgent else Urgency.BACKGROUND)

    async def read_stable(self, point: str, patience: float = 30.0) -> float:
        """The first value that a balance calls stable; from an instrument that cannot say, the same one three times."""
        deadline = time.monotonic() + patience
        last, times = None, 0
        while True:
            raw = (await self.read((point,), urgent=True))[point]
            value = None if raw.moving else raw.value
            last, times = value, times + 1 if value == last else 1
            if value is not None and (times >= 3 or self._shows_movement(point)):
                return value
            # Some balances are silent, or busy, until they come to rest.
            passing = raw.value is not None or raw.quality in ("timeout", "garbled", "checksum", "late", "unstable")
            if not passing or time.monotonic() >= deadline:
                if raw.value is None:
                    raise DriverError(raw.quality, raw.detail)
                raise DriverError("unstable", f"it did not come to rest in {patience:g} s; keep draughts off it")
            await asyncio.sleep(WEIGHING_PERIOD)

    def _shows_movement(self, name: str) -> bool:
        point = self.profile.points[name]
        return point.stable is not None or "(?P<moving>" in point.reply

    async def write(self, point: str, value: float) -> float:
        """Write an absolute setpoint, ahead of all reads, and give what is read back. DriverError unless it took."""
        described = self.profile.points[point]
        _as_held(point, described, value)
        async with self._writing:
            if self._write_interval:
                await asyncio.sleep(self._next_write - time.monotonic())
                self._next_write = time.monotonic() + self._write_interval
            if described.faults:
                await self._value(point)  # a device in the wrong unit would take the number all the same
            await self._ensure(described.before)
            found = await self._write(point, value)
            await self._ensure(described.after)
            return found

    async def arm_watchdog(self, seconds: float, safe: Mapping[str, float]) -> None:
        """Have the device itself set these outputs once it has heard nothing for `seconds`."""
        dog = self.profile.watchdog
        if dog is None or not safe.keys() <= dog.outputs.keys():
            raise DriverError("refused", f"the device has no watchdog for {', '.join(safe)}; use another output")
        wanted: dict[str, float] = {dog.timeout: math.ceil(seconds)}
        for name, guard in dog.outputs.items():
            wanted |= {guard.value: safe[name], guard.enable: 1} if name in safe else {guard.enable: 0}
        async with self._writing:
            if await self._differing(wanted):
                await self._ensure({dog.enable: 0} | wanted)
            await self._ensure({dog.enable: 1})

    async def disarm_watchdog(self) -> None:
        if self.profile.watchdog:
            async with self._writing:
                await self._ensure({self.profile.watchdog.enable: 0})

    async def _read(self, points: tuple[str, ...], urgency: Urgency) -> dict[str, Raw]:
        if (plan := self._plans.get(points)) is None:
            plan = self._plans[points] = plan_for(self.profile, dict.fromkeys(points), self._modbus)
        answers: list[Any] = []
        silence = None
        for question in plan.questions:
            try:
                answers.append(silence or await self._traffic.ask(question, self._health[question.source], urgency))
            except DriverError as error:
                answers.append(error.with_traceback(None))
                if isinstance(error, PortError) or (error.quality == "timeout" and question.source is None):
                    silence = error  # one time-out is enough for a poll
        return plan.decode(answers)

    async def _value(self, name: str) -> float:
        raw = (await self._read((name,), Urgency.SETPOINT))[name]
        if raw.value is None:
            raise DriverError(raw.quality, raw.detail)
        return raw.value

    async def _differing(self, wanted: Mapping[str, float]) -> list[str]:
        points = self.profile.points
        return [name for name in wanted if await self._value(name) != _as_held(name, points[name], wanted[name])]

    async def _ensure(self, wanted: Mapping[str, float]) -> None:
        """Needless writes wear a device's memory, and make some drop the link."""
        for name in await self._differing(wanted):
            await self._write(name, wanted[name])

    async def _write(self, name: str, value: float) -> float:
        point = self.profile.points[name]
        wanted = _as_held(name, point, value)
        if self._modbus.echoes is None:
            with suppress(DriverError):
                await self._value(name)  # shows whether the adapter echoes, which the reply to a write cannot
        slack = point.tolerance
        try:
            await self._send(point, value)
            slack = max(slack, 1e-3 * abs(wanted))
        except DriverError as error:
            if isinstance(error, Refusal | PortError) or self._health[None].dead:
                raise
            # Only the acknowledgement may be lost. The read-back tells, and the write is not sent twice.
        with suppress(DriverError):
            if abs((found := await self._value(name)) - wanted) <= slack:
                return found
        await asyncio.sleep(READ_BACK_PAUSE)
        if abs((found := await self._value(name)) - wanted) <= slack:
            return found
        remedy = "check that the device is under remote control, or give the point a tolerance"
        raise DriverError("not taken", f"{name} was set to {wanted:g} but reads back {found:g}; {remedy}")

    async def _send(self, point: Point, value: float) -> None:
        unit, start = self.profile.address, point.start if point.write_to is None else point.write_to
        if point.table in ("coil", "discrete"):
            question = self._modbus.write_coil(unit, start, bool(round(value / point.scale)))
        else:
            function = self._write_function if point.width == 1 else 16
            question = self._modbus.write_registers(unit, start, pack(point, value / point.scale), function)
        try:
            await self._traffic.ask(question, self._health[None], Urgency.SETPOINT)
        except ExceptionReply as error:
            untried = self.profile.write_function is None and self._write_function == 16
            if not (error.code == 1 and untried and point.width == 1 and point.table in ("holding", "input")):
                raise
            self._write_function = 6
            try:
                await self._send(point, value)
            except Refusal:
                self._write_function = 16
                raise


def _as_held(name: str, point: Point, value: float) -> float:
    """A setpoint as the device will hold it. One that it cannot hold is refused, never clamped."""
    if not point.writable:
        raise DriverError("refused", f"{name} is an input; drive a holding register or a coil")
    count, (least, most) = value / point.scale, point.counts
    if math.isfinite(count):
        if point.type.startswith("float"):
            held = unpack(point, pack(point, count)) if least <= count <= most else None
        else:
            held = float(round(count)) if least <= round(count) <= most else None
        if held is not None and (not point.range or point.range[0] <= held * point.scale <= point.range[1]):
            return held * point.scale
    low, high = point.range or sorted((least * point.scale, most * point.scale))
    raise DriverError(
        "refused", f"{name} takes {low:g} to {high:g}, not {value:g}; check the actuator's scale and limits"
    )
