"""The three systems of units, and rounding to what was measured."""

import math
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from analysis._units import GRAVITY, YEAR

_INCH, _FOOT, _POUND = 25.4, 0.3048, 0.45359237  # mm, m, kg
_KGF_PER_CM2 = 10 * GRAVITY  # kPa
_LBF = _POUND * GRAVITY / 1000  # kN
_PSI = _LBF / (_INCH / 1000) ** 2
_TSF = 2000 * _LBF / _FOOT**2
_PCF = _POUND / 1000 / _FOOT**3  # Mg/m³
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Unit(NamedTuple):
    name: str
    size: float = 1.0  # in the unit that the result's key ends in
    step: float | None = None  # in this unit, where its users round otherwise than the kind would


@dataclass(frozen=True)
class Rounding:
    """To `figures` significant figures, but no finer than `step`, which is in the unit of the result's key."""

    step: float | None = None
    figures: int = 6


@dataclass(frozen=True)
class Kind:
    rounding: Rounding
    si: Unit
    kgf: Unit | None = None
    us: Unit | None = None

    def unit(self, system: str) -> Unit:
        return {"kgf": self.kgf, "us": self.us}.get(system) or self.si

    def usual_rounding(self, system: str) -> Rounding:
        unit = self.unit(system)
        return Rounding(unit.step * unit.size, self.rounding.figures) if unit.step else self.rounding


_STRESS = Rounding(0.1, 4)
_THREE = Rounding(figures=3)
_TWO = Rounding(figures=2)

# By the ending of a result's key.
KINDS = {
    "": Kind(Rounding(0.001), Unit("")),
    "pct": Kind(Rounding(0.1), Unit("%")),
    "deg": Kind(Rounding(0.1), Unit("°")),
    "mm": Kind(Rounding(0.01), Unit("mm"), us=Unit("in", _INCH, 0.001)),
    "m": Kind(Rounding(0.01), Unit("m"), us=Unit("ft", _FOOT, 0.1)),
    "mm2": Kind(Rounding(figures=4), Unit("mm²"), Unit("cm²", 100), Unit("in²", _INCH**2)),
    "cm3": Kind(Rounding(0.01, 4), Unit("cm³"), us=Unit("in³", (_INCH / 10) ** 3)),
    "g": Kind(Rounding(0.01, 5), Unit("g")),
    "kg": Kind(_THREE, Unit("kg"), us=Unit("lb", _POUND)),
    "s": Kind(_THREE, Unit("min", 60)),
    "root_s": Kind(_THREE, Unit("√min", math.sqrt(60))),
    "kpa": Kind(_STRESS, Unit("kPa"), Unit("kgf/cm²", _KGF_PER_CM2), Unit("psi", _PSI)),
    "mg_per_m3": Kind(Rounding(0.01), Unit("Mg/m³"), Unit("g/cm³"), Unit("lb/ft³", _PCF, 0.1)),
    "kn_per_m3": Kind(Rounding(0.1), Unit("kN/m³"), Unit("tf/m³", 9.81), Unit("lbf/ft³", 9.81 * _PCF, 0.1)),
    "kj_per_m3": Kind(_THREE, Unit("kJ/m³"), Unit("kgf·cm/cm³", _KGF_PER_CM2), Unit("ft·lbf/ft³", _LBF / _FOOT**2)),
    "m2_per_year": Kind(_THREE, Unit("m²/year"), Unit("cm²/s", YEAR / 1e4), Unit("ft²/day", _FOOT**2 * 365.25)),
    "m2_per_mn": Kind(_THREE, Unit("m²/MN"), Unit("cm²/kgf", 1000 / _KGF_PER_CM2), Unit("ft²/ton", 1000 / _TSF)),
    "per_mpa": Kind(_THREE, Unit("m²/MN"), Unit("cm²/kgf", 1000 / _KGF_PER_CM2), Unit("ft²/ton", 1000 / _TSF)),
    "m_per_s": Kind(_TWO, Unit("m/s"), Unit("cm/s", 0.01), Unit("ft/day", _FOOT / 86400)),
    "mm_per_min": Kind(_THREE, Unit("mm/min"), us=Unit("in/min", _INCH)),
    "pct_per_min": Kind(_THREE, Unit("%/min")),
}
HOURS = Kind(_THREE, Unit("h", 3600))
# American practice gives consolidation stresses in tons per square foot, and strengths in psi.
CONSOLIDATION_STRESS = Kind(_STRESS, Unit("kPa"), Unit("kgf/cm²", _KGF_PER_CM2), Unit("tsf", _TSF))


def split_key(key: str) -> tuple[str, str]:
    """ "cv_m2_per_year" as ("cv", "m2_per_year")."""
    ending = max((ending for ending in KINDS if key.endswith(f"_{ending}")), key=len, default="")
    return key.removesuffix(f"_{ending}"), ending


def rounded(value: float, unit: Unit, rounding: Rounding) -> str:
    # Twelve figures drop the float's own error, so that a half is rounded up as it is by hand.
    shown = Decimal(f"{value / unit.size:.12g}")
    if not shown and rounding.step is None:
        return "0"
    last = shown.adjusted() - rounding.figures + 1 if shown else -99
    if rounding.step is not None:
        last = max(last, round(math.log10(rounding.step / unit.size) - 0.2))
    result = shown.quantize(Decimal(1).scaleb(last), ROUND_HALF_UP)
    if len(result.as_tuple().digits) > rounding.figures:  # 9.996 became 10.00
        result = result.quantize(Decimal(1).scaleb(last + 1))
    if result and not -5 < result.adjusted() < 7 and (rounding.step is None or result.adjusted() > 0):
        power = result.adjusted()
        text = f"{result.scaleb(-power):f}×10{str(power).translate(_SUPERSCRIPTS)}"
    else:
        text = f"{result if result else abs(result):f}"
    return text.replace("-", "−")
