"""A rig's actuators: pressures and stresses, valves, and motors."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Annotated

from pydantic import Field

from analysis._documents import Document
from analysis._errors import suggest
from analysis._fields import Duration, Model, StressRate
from analysis._units import Dimension, conversion
from daq._lab.buses import InstrumentSpec
from daq._lab.calibration import Calibration
from daq._lab.channels import Address, Limits, find_point, read_limits
from daq._roles import ACTUATOR_ROLES, MOTORS, VALVES
from drivers._profile import Point


class RelayEntry(Model):
    point: str
    on: float = 1  # the raw value for open, running or forwards
    off: float = 0


class ActuatorEntry(Model):
    point: str
    unit: str
    scale: float = 1.0
    offset: float = 0.0
    limits: tuple[str, str] | None = None
    follow: Annotated[Duration, Field(gt=0)] = 60.0


class PressureEntry(ActuatorEntry):
    ramp: StressRate | None = None


class MotorEntry(ActuatorEntry):
    run: RelayEntry | None = None
    direction: RelayEntry | None = None


@dataclass(frozen=True)
class Relay:
    address: Address
    on: float
    off: float

    def raw(self, state: bool) -> float:
        return self.on if state else self.off

    def state(self, raw: float) -> bool:
        return abs(raw - self.on) < abs(raw - self.off)


@dataclass(frozen=True)
class Actuator:
    """Maps a setpoint, in the inside unit, to the raw values of its points and back."""

    role: str
    address: Address
    scale: float  # inside units for one raw count
    offset: float
    limits: Limits = (-math.inf, math.inf)
    ramp: float = math.inf  # the fastest change, per second
    follow: float = 60.0  # how long it may take to answer
    run: Relay | None = None
    direction: Relay | None = None
    count: float = 0.0  # the raw value of one count, where its point holds whole numbers
    raws: Limits = (-math.inf, math.inf)  # that its point can hold

    @property
    def addresses(self) -> list[Address]:
        return [self.address, *(relay.address for relay in (self.run, self.direction) if relay)]

    def writes(self, value: float) -> list[tuple[Address, float]]:
        """In a safe order: a motor is switched off first, and on last."""
        raw = ((abs(value) if self.direction else value) - self.offset) / self.scale
        level = (self.address, min(max(raw, self.raws[0]), self.raws[1]))
        switch = [(self.run.address, self.run.raw(value != 0))] if self.run else []
        if value == 0:
            return [*switch, level]
        turn = [(self.direction.address, self.direction.raw(value > 0))] if self.direction else []
        return [*turn, level, *switch]

    def neighbours(self, value: float) -> Limits:
        """The settings that its point can hold on each side of a motor's speed: the slower, then the faster."""
        step, sign = abs(self.scale * self.count), math.copysign(1.0, value)
        if not step:
            return value, value
        origin = self.offset if self.direction else sign * self.offset
        slower = origin + step * math.floor((abs(value) - origin) / step)
        return sign * slower if slower > step / 2 else 0.0, sign * (slower + step)

    def value(self, raws: Mapping[Address, float]) -> float:
        value = raws[self.address] * self.scale + self.offset
        if self.role in VALVES:
            return float(value > 0.5)
        if (
            self.role in MOTORS
            and self.offset
            and abs(value) <= abs(self.scale * self.count) / 2 + 1e-6 * abs(self.offset)
        ):
            return 0.0  # the nearest count to a standstill
        if self.run and not self.run.state(raws[self.run.address]):
            return 0.0
        return -value if self.direction and not self.direction.state(raws[self.direction.address]) else value


def read_actuator(role: str, document: Document, instruments: Mapping[str, InstrumentSpec]) -> Actuator:
    if role not in ACTUATOR_ROLES:
        raise document.error((), f"no such actuator; {suggest(role, ACTUATOR_ROLES)}")

    def relay(entry: RelayEntry, *at: str) -> Relay:
        if entry.on == entry.off:
            raise document.error(at, "on and off are the same; give each its raw value")
        return Relay(find_point(document, at, entry.point, instruments), entry.on, entry.off)

    if role in VALVES:
        valve = relay(document.validate(RelayEntry))
        return Actuator(role, valve.address, 1 / (valve.on - valve.off), -valve.off / (valve.on - valve.off))
    entry = document.validate(MotorEntry) if role in MOTORS else document.validate(PressureEntry)
    calibration = document.without(*document.data.keys() - {"scale", "offset"}).validate(Calibration)
    dimension = Dimension.SPEED if role in MOTORS else Dimension.STRESS
    try:
        factor, _ = conversion(entry.unit, dimension)
    except ValueError as error:
        raise document.error(("unit",), str(error)) from None
    address = find_point(document, (), entry.point, instruments)
    scale, offset = calibration.scale * factor, calibration.offset * factor
    low, high = read_limits(document, entry.limits, dimension, entry.unit) if entry.limits else (-math.inf, math.inf)
    raws, count = _span(instruments[address.instrument].profile.points[address.point])
    least, most = sorted(raw * scale + offset for raw in raws)
    common = Actuator(role, address, scale, offset, follow=entry.follow, count=count, raws=raws)
    if isinstance(entry, PressureEntry):
        if low >= most or high <= least:
            span = f"{least / factor:g} to {most / factor:g} {entry.unit}"
            raise document.error(("limits",), f'"{address}" can only give {span}; check the scale and the offset')
        return replace(common, limits=(max(low, least), min(high, most)), ramp=entry.ramp or math.inf)
    run = relay(entry.run, "run") if entry.run else None
    direction = relay(entry.direction, "direction") if entry.direction else None
    high = min(high, most)
    if high <= 0:
        raise document.error(
            (), "it cannot run forwards, into the specimen; check its limits and the sign of its scale"
        )
    low = (-high if low >= 0 else max(low, -most)) if direction else min(max(low, least), 0.0)
    return replace(common, limits=(low, high), run=run, direction=direction)


def _span(point: Point) -> tuple[Limits, float]:
    """The raw values that a point can be set to, and that of one count."""
    low, high = point.range or (-math.inf, math.inf)
    if "start" not in point.model_fields_set or point.type.startswith("float"):
        return (low, high), 0.0
    least, most = sorted(count * point.scale for count in point.counts)
    return (max(low, least), min(high, most)), abs(point.scale)
