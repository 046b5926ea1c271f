"""The one set of units used inside, and conversion to and from it."""

import math
import re
from enum import Enum
from functools import cache
from typing import Any

from analysis._numerals import plain_digits, split_number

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


_POUND = 453.59237  # g
_KGF = GRAVITY / 1000  # kN
_LBF = _POUND / 1000 * _KGF
_PSF = _LBF / 0.3048**2

# The laboratory's units in lower case, so that most commands never pay for loading pint. It supplies the others.
# A mass that stands for a force is its weight: gauges are marked kg/cm², and proving rings kg.
_EVERYDAY: dict[Dimension, dict[str, float]] = {
    Dimension.LENGTH: {
        "mm millimetre millimeter میلیمتر": 1,
        "um micron": 1e-3,
        "cm centimetre centimeter سانتیمتر": 10,
        "m metre meter متر": 1000,
        'in inch inches " ″': 25.4,
        "ft foot feet": 304.8,
        "mil thou": 0.0254,
    },
    Dimension.AREA: {"mm2": 1, "cm2": 100, "m2": 1e6, "in2 inch2": 25.4**2, "ft2": 304.8**2},
    Dimension.VOLUME: {
        "cm3 cc ml": 1,
        "mm3 ul": 1e-3,
        "l litre liter dm3": 1000,
        "m3": 1e6,
        "in3": 2.54**3,
        "ft3": 30.48**3,
    },
    Dimension.MASS: {"g gr gm gram گرم": 1, "kg کیلوگرم": 1000, "t tonne": 1e6, "lb": _POUND, "oz": _POUND / 16},
    Dimension.DENSITY: {"mg/m3": 1, "pcf": _POUND / 30.48**3},  # no soil is as light as milligrams would make it
    Dimension.FORCE: {
        "kn": 1,
        "n newton": 1e-3,
        "dan": 0.01,
        "kgf kg kp کیلوگرم": _KGF,
        "gf": _KGF / 1000,
        "tf tonne": GRAVITY,
        "lbf lb": _LBF,
        "kip": 1000 * _LBF,
    },
    Dimension.STRESS: {
        "kpa کیلوپاسکال": 1,
        "pa": 1e-3,
        "mpa": 1000,
        "bar": 100,
        "mbar": 0.1,
        "ksc": 98.0665,
        "t/m2": GRAVITY,
        "psi": 144 * _PSF,
        "psf": _PSF,
        "ksf": 1000 * _PSF,
        "tsf": 2000 * _PSF,
    },
    Dimension.TIME: {
        "s sec second ثانیه": 1,
        "ms": 1e-3,
        "min minute دقیقه": 60,
        "h hr hour ساعت": 3600,
        "d day روز": 86400,
        "week": 7 * 86400,
        "year yr": YEAR,
    },
    Dimension.FREQUENCY: {"hz": 1},
    Dimension.ANGLE: {"deg ° º degree درجه": 1, "rad": 180 / math.pi},
    Dimension.TEMPERATURE: {"degc °c ºc c celsius": 1},
    Dimension.RATIO: {"- 1 mm/mm in/in fraction div division": 1, "% percent pct درصد": 0.01},
}
_FACTORS = {
    dimension: {name: factor for names, factor in units.items() for name in names.split()}
    for dimension, units in _EVERYDAY.items()
}
# A quotient of two of those, and what the quotient of their inside units is in its own.
_QUOTIENTS = {
    Dimension.DENSITY: (Dimension.MASS, Dimension.VOLUME, 1.0),
    Dimension.LINE_LOAD: (Dimension.FORCE, Dimension.LENGTH, 1.0),
    Dimension.STRESS: (Dimension.FORCE, Dimension.AREA, 1e6),
    Dimension.STRESS_RATE: (Dimension.STRESS, Dimension.TIME, 1.0),
    Dimension.SPEED: (Dimension.LENGTH, Dimension.TIME, 1.0),
    Dimension.STRAIN_RATE: (Dimension.RATIO, Dimension.TIME, 1.0),
    Dimension.DIFFUSIVITY: (Dimension.AREA, Dimension.TIME, 1.0),
}
_SPELLING = str.maketrans("²³µμيك", "23uuیک", "^ \u200c")
_PLAIN_UNIT = re.compile(r"(?:1/)?[^\W\d]*%?(?:\^?[23])?(?:[/*][^\W\d]+(?:\^?[23])?){0,3}")


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _powers(unit: str) -> str:
    """With "kg/sq.cm" and "kg cm-2" as "kg/cm2". What a division is worth may end in "/div"."""
    unit = re.sub(r"\b(sq|cu)\.? ?(mm|cm|m|in|ft)\b\.?", lambda m: m[2] + ("2" if m[1] == "sq" else "3"), unit)
    unit = re.sub(r"[ .·*](mm|cm|m|in|ft)\^?[-⁻]([23²³])$", r"/\1\2", unit)
    return re.sub(r"(?<=\w) ?/ ?div(ision)?\.?$", "", unit)


def everyday_factor(unit: str, dimension: Dimension) -> float | None:
    """The factor to the inside unit for one of the laboratory's units, in any letter case."""
    name = _powers(plain_digits(unit).strip().lower()).translate(_SPELLING).rstrip(".")
    factors = _FACTORS.get(dimension, {})
    singular = name.removesuffix("s") if len(name) > 2 else name
    if (factor := factors.get(name, factors.get(singular))) is not None:
        return factor
    if dimension in _QUOTIENTS:
        above, below, scale = _QUOTIENTS[dimension]
        first, _, second = name.rpartition("/")
        top, bottom = (everyday_factor(first, above), everyday_factor(second, below)) if first else (None, None)
        if top and bottom:
            return float(f"{scale * top / bottom:.15g}")
    return None


@cache
def conversion(unit: str, dimension: Dimension) -> tuple[float, float]:
    """(factor, shift) such that value × factor + shift is in the inside unit. ValueError if there is none."""
    name = plain_digits(unit).strip().replace("²", "2").replace("³", "3").replace("°", "deg")
    if name == dimension.value:
        return 1.0, 0.0
    refusal = f'"{unit}" is not a unit of {dimension.label}; use one such as {dimension.value or "%"}'
    if len(name) > 40:
        raise ValueError(refusal)
    if factor := everyday_factor(unit, dimension):
        return float(factor), 0.0
    if re.match(r"tons?\b", name, re.IGNORECASE):
        raise ValueError(f'"{unit}" may be in metric, short or long tons; use t, tf, t/m2 or tsf')
    if dimension is Dimension.DENSITY and re.fullmatch(r"kn ?/ ?m\^?3", name.lower()):
        raise ValueError(f'"{unit}" is not a unit of density but of unit weight; divide by 9.81, and write Mg/m3')
    # To pint, angles, counts and constants are all ratios.
    if not name or not _PLAIN_UNIT.fullmatch(name) or dimension in (Dimension.RATIO, Dimension.ANGLE):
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
    found = split_number(str(text)) if isinstance(text, str | int | float) else None
    if not found or not math.isfinite(found[0]):
        raise ValueError(f'found "{text}"; write a number and its unit')
    if re.match(r"[/:.,]\d", found[1]):
        raise ValueError(f'found "{text}"; write the number with a decimal point, like 2.5')
    return found


def parse_quantity(text: object, dimension: Dimension) -> float:
    """A value as users write it, in the inside unit."""
    number, unit = split_quantity(text)
    if not unit and dimension is not Dimension.RATIO:
        raise ValueError(f'"{text}" has no unit; write it like "{text} {dimension.value}"')
    return to_inside(number, unit, dimension)


def quantity_text(value: float, dimension: Dimension) -> str:
    """The inverse of `parse_quantity`."""
    return f"{value:.10g} {dimension.value}".strip()
