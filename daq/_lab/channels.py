"""A rig's channels: a point, a calibration and limits."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from analysis._documents import Document
from analysis._errors import suggest
from analysis._fields import Model
from analysis._roles import CHANNEL_ROLES, RECORDED
from analysis._units import Dimension, conversion, parse_quantity, split_quantity
from daq._lab.buses import InstrumentSpec
from daq._lab.calibration import Calibration, Sensor

Limits = tuple[float, float]


@dataclass(frozen=True)
class Address:
    instrument: str
    point: str

    def __str__(self) -> str:
        return f"{self.instrument}.{self.point}"


class Reversal(Model):
    """The valve of a reversing volume gauge."""

    point: str  # an input that shows its position, or a relay that sets it
    automatic: bool = False  # switch the relay when the gauge nears a limit


class ChannelEntry(Model):
    point: str
    unit: str | None = None
    scale: float = 1.0
    offset: float = 0.0
    sensor: str | None = None
    limits: tuple[str, str] | None = None
    reversal: Reversal | None = None


@dataclass(frozen=True)
class Channel:
    role: str
    address: Address
    unit: str  # its own, as in the lab file
    calibration: Calibration
    limits: Limits | None = None  # inside units, before zeroing
    sensor_name: str | None = None
    sensor: Sensor | None = None
    valve: Address | None = None
    valve_is_automatic: bool = False
    reach: Limits | None = None  # own unit; beyond it the sensor is broken or overloaded, and gives no value

    @property
    def inside_unit(self) -> str:
        return CHANNEL_ROLES[self.role].value if self.role in CHANNEL_ROLES else self.unit

    @cached_property
    def _conversion(self) -> tuple[float, float]:
        return channel_conversion(self.role, self.unit)

    @cached_property
    def value(self) -> Callable[[float], float | None]:
        """From a raw number to the inside unit, before zeroing. Made once, since it runs at every poll."""
        calibration, (factor, shift) = self.calibration, self._conversion
        scale, offset, (low, high) = calibration.scale, calibration.offset, self.reach or (-math.inf, math.inf)

        def linear(raw: float) -> float | None:
            return own * factor + shift if low <= (own := raw * scale + offset) <= high else None

        def curved(raw: float) -> float | None:
            own = calibration.apply(raw)
            return own * factor + shift if own is not None and low <= own <= high else None

        return curved if calibration.polynomial or calibration.table else linear

    def own_value(self, value: float) -> float:
        return (value - self._conversion[1]) / self._conversion[0]

    def raw(self, value: float) -> float:
        return self.calibration.invert(self.own_value(value))


def channel_conversion(role: str, unit: str) -> tuple[float, float]:
    if role not in CHANNEL_ROLES:
        return 1.0, 0.0
    if role == "volume" and unit in ("g", "kg"):  # a balance, weighing the water that has left
        return conversion(unit, Dimension.MASS)
    return conversion(unit, CHANNEL_ROLES[role])


def find_point(entry: Document, at: tuple[str, ...], text: str, instruments: Mapping[str, InstrumentSpec]) -> Address:
    known = {
        f"{name}.{point}": Address(name, point) for name, each in instruments.items() for point in each.profile.points
    }
    if text not in known:
        raise entry.error((*at, "point"), f'no point "{text}"; {suggest(text, known)}')
    return known[text]


def read_limits(entry: Document, texts: tuple[str, str], dimension: Dimension | None, unit: str) -> Limits:
    """Limits in the inside unit. With no dimension, they must be written in `unit`."""
    try:
        if dimension is None and any(split_quantity(text)[1] != unit for text in texts):
            raise ValueError(f'write them in the channel\'s own unit, "{unit}"')
        low, high = (parse_quantity(text, dimension) if dimension else split_quantity(text)[0] for text in texts)
    except ValueError as error:
        raise entry.error(("limits",), str(error)) from None
    if low >= high:
        raise entry.error(("limits",), "the first is not below the second; write [low, high]")
    return low, high


def read_channel(
    role: str, document: Document, instruments: Mapping[str, InstrumentSpec], sensors: Mapping[str, Sensor]
) -> Channel:
    if role.lower() in RECORDED:
        raise document.error((), f'every run has a column "{role.lower()}" of its own; give the channel another name')
    entry = document.validate(ChannelEntry)
    sensor = None
    if entry.sensor is None:
        calibration = document.without(*document.data.keys() - {"scale", "offset"}).validate(Calibration)
        unit = entry.unit or ""
    elif entry.sensor not in sensors:
        raise document.error(("sensor",), f'no sensor "{entry.sensor}"; {suggest(entry.sensor, sensors)}')
    elif clash := entry.model_fields_set & {"scale", "offset"}:
        raise document.error((min(clash),), "the sensor's calibration gives this; remove it")
    else:
        sensor = sensors[entry.sensor]
        calibration, unit = sensor.calibration, sensor.unit
        if entry.unit not in (None, unit):
            raise document.error(("unit",), f'the sensor is calibrated in "{unit}"; remove this unit')
    dimension = CHANNEL_ROLES.get(role)
    if dimension and not unit:
        raise document.error(("unit",), f'missing; add one, such as "unit: {dimension.value}"')
    try:
        channel_conversion(role, unit)
    except ValueError as error:
        raise document.error(("unit",), str(error)) from None
    if role == "volume" and entry.limits and split_quantity(entry.limits[0])[1] in ("g", "kg"):
        dimension = Dimension.MASS
    limits = read_limits(document, entry.limits, dimension, unit) if entry.limits else None
    valve = find_point(document, ("reversal",), entry.reversal.point, instruments) if entry.reversal else None
    automatic = bool(entry.reversal and entry.reversal.automatic)
    if automatic and not limits:
        raise document.error(("reversal",), "an automatic valve switches near the channel's limits; add `limits`")
    address = find_point(document, (), entry.point, instruments)
    reach = sensor.reach if sensor else None
    return Channel(role, address, unit, calibration, limits, entry.sensor, sensor, valve, automatic, reach)
