"""The one set of units used inside, and conversion to and from it."""

import math
import re
from enum import Enum
from functools import cache
from typing import Any

GRAVITY = 9.80665  # m/s²
YEAR = 365.25 * 86400  # s


class Dimension(Enum):
    """A kind of quantity. Its value is the unit used inside."""

    LENGTH = "mm"
    AREA = "mm2"
    VOLUME = "cm3"
    MASS = "g"
    DENSITY = "g/cm3"
    FORCE = "kN"
    LINE_LOAD = "kN/mm"
    STRESS = "kPa"
    STRESS_RATE = "kPa/s"
    TIME = "s"
    FREQUENCY = "Hz"
    SPEED = "mm/s"
    STRAIN_RATE = "1/s"
    DIFFUSIVITY = "mm2/s"
    ANGLE = "deg"
    TEMPERATURE = "degC"
    RATIO = ""

    @property
    def label(self) -> str:
        return self.name.lower().replace("_", " ")


# Everyday units, so that most commands never pay for loading pint. It supplies all the others.
_EVERYDAY: dict[Dimension, dict[str, float]] = {
    Dimension.LENGTH: {"um": 1e-3, "cm": 10, "m": 1000, "in": 25.4},
    Dimension.MASS: {"kg": 1000},
    Dimension.DENSITY: {"Mg/m3": 1, "t/m3": 1, "kg/m3": 1e-3},
    Dimension.FORCE: {"N": 1e-3, "kgf": GRAVITY / 1000},
    Dimension.LINE_LOAD: {"kgf/cm": GRAVITY / 10000},
    Dimension.STRESS: {"MPa": 1000, "bar": 100, "kgf/cm2": 98.0665},
    Dimension.STRESS_RATE: {"kPa/min": 1 / 60},
    Dimension.TIME: {"ms": 1e-3, "min": 60, "h": 3600, "d": 86400},
    Dimension.SPEED: {"mm/min": 1 / 60},
    Dimension.STRAIN_RATE: {"%/min": 0.01 / 60, "%/h": 0.01 / 3600},
    Dimension.DIFFUSIVITY: {"m2/year": 1e6 / YEAR},
    Dimension.RATIO: {"%": 0.01},
}
_QUANTITY = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*", re.DOTALL)
_PLAIN_UNIT = re.compile(r"(?:1/)?[^\W\d]*%?(?:\^?[23])?(?:[/*][^\W\d]+(?:\^?[23])?){0,3}")


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


@cache
def conversion(unit: str, dimension: Dimension) -> tuple[float, float]:
    """(factor, shift) such that value × factor + shift is in the inside unit. ValueError if there is none."""
    name = unit.strip().replace("²", "2").replace("³", "3").replace("°C", "degC")
    if name == dimension.value:
        return 1.0, 0.0
    if name in _EVERYDAY.get(dimension, {}):
        return _EVERYDAY[dimension][name], 0.0
    refusal = f'"{unit}" is not a unit of {dimension.label}; use one such as {dimension.value or "%"}'
    if not name or not _PLAIN_UNIT.fullmatch(name):
        raise ValueError(refusal)
    source, target = (re.sub(r"(?<=[^\W\d])([23])", r"**\1", text) for text in (name, dimension.value))
    try:
        zero, one = (float(_registry().Quantity(x, source).to(target).magnitude) for x in (0.0, 1.0))
    except Exception:  # pint's parser raises errors of many kinds
        raise ValueError(refusal) from None
    return one - zero, zero


def to_inside(value: float, unit: str, dimension: Dimension) -> float:
    factor, shift = conversion(unit, dimension)
    return value * factor + shift


def from_inside(value: float, unit: str, dimension: Dimension) -> float:
    factor, shift = conversion(unit, dimension)
    return (value - shift) / factor


def split_quantity(text: object) -> tuple[float, str]:
    """ "54.1 g" as (54.1, "g")."""
    match = _QUANTITY.fullmatch(str(text)) if isinstance(text, str | int | float) else None
    if not match or not math.isfinite(float(match[1])):
        raise ValueError(f'found "{text}"; write a number and its unit')
    return float(match[1]), match[2]


def parse_quantity(text: object, dimension: Dimension) -> float:
    """A value as users write it, in the inside unit."""
    number, unit = split_quantity(text)
    if not unit and dimension is not Dimension.RATIO:
        raise ValueError(f'"{text}" has no unit; write it like "{text} {dimension.value}"')
    return to_inside(number, unit, dimension)


def quantity_text(value: float, dimension: Dimension) -> str:
    """The inverse of `parse_quantity`."""
    return f"{value:.10g} {dimension.value}".strip()
