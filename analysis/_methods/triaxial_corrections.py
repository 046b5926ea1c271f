"""The size of a triaxial specimen at the start of shear, and the load that its membrane and filter strips carry."""

import math
from dataclasses import dataclass, field

import numpy as np

from analysis._methods import Result
from analysis._methods.before_shear import Consolidated
from analysis._methods.members import Member
from analysis._methods.shearing import KPA
from analysis._sheets.triaxial import Entry, Sheet
from analysis._tables import Array
from analysis._units import GRAVITY

_STILL = 0.05  # of the isotropic change in height; a gauge that moved less was not on the specimen


@dataclass(frozen=True)
class Cylinder:
    height: float
    area: float
    assumed: Result = field(default_factory=dict)  # the change in consolidation that was not measured

    @property
    def volume(self) -> float:
        return self.height * self.area / 1000

    @property
    def diameter(self) -> float:
        return math.sqrt(4 * self.area / math.pi)


def consolidated_size(member: Member[Sheet, Entry], stage: Consolidated) -> Cylinder:
    """H_c = H₀ − ΔH_sat − ΔH_c; A_c = (V₀ − 3 V₀ ΔH_sat / H₀ − ΔV_c) / H_c.

    Where only one of ΔH_c and ΔV_c is known, the strain is taken to be isotropic.
    """
    entry, first = member.entry, Cylinder(*member.dimensions())
    if member.sheet.method == "UU":
        return first
    volume_per_height = 3 * first.volume / first.height
    in_saturation = (entry.saturation and entry.saturation.height_change) or 0.0
    height_change, volume_change = stage.height_change, stage.volume_change
    if volume_change is None:
        volume_change = volume_per_height * (height_change or 0.0)
    stated = entry.consolidation is not None and entry.consolidation.height_change is not None
    isotropic = volume_change / volume_per_height
    if height_change is None or (not stated and abs(height_change) < _STILL * abs(isotropic)):
        height_change = isotropic
    height = first.height - in_saturation - height_change
    volume = first.volume - volume_per_height * in_saturation - volume_change
    solids = first.volume / (1 + entry.void_ratio) if entry.void_ratio else 0.0
    if height <= 0 or volume <= solids:
        raise member.error(
            "consolidation" if entry.consolidation else "saturation",
            f"the changes leave a height of {height:.4g} mm and a volume of {volume:.4g} cm3"
            f"{', which is less than that of the solids' if volume > 0 < height else ''}; check their units",
        )
    if volume_change < -0.001 * first.volume:
        member.warnings.add(
            "swelled",
            "The specimen took in water as it consolidated. If it did not, the volume readings count down: give them "
            "`scale: -1` in `columns`.",
        )
    assumed: Result = {}
    if (height_change, volume_change) != (stage.height_change, stage.volume_change) and volume_change:
        assumed = {"height_change_mm": height_change, "volume_change_cm3": volume_change, "isotropic": True}
    return Cylinder(height, 1000 * volume / height, assumed)


def membrane_modulus(sheet: Sheet) -> float | None:
    """As stated, or from a strip: E_m = F L / (A_m ΔL), with A_m = 2 × thickness × width."""
    if (membrane := sheet.membrane) is None:
        return None
    if membrane.modulus is None and (strip := membrane.strip):
        return KPA * strip.force * strip.length / (2 * membrane.thickness * strip.width * strip.extension)
    return membrane.modulus or sheet.corrections.membrane_modulus


def membrane_stress(sheet: Sheet, size: Cylinder, strain: Array) -> Array:
    """4 E_m t ε / D."""
    thickness = sheet.membrane.thickness if sheet.membrane else 0.0
    return 4 * (membrane_modulus(sheet) or 0.0) * thickness * strain / size.diameter


def strip_stress(sheet: Sheet, size: Cylinder, strain: Array) -> Array:
    """K P_fp / A_c, taken up in proportion over the first 2 % of strain."""
    if (strips := sheet.filter_strips) is None:
        return np.zeros_like(strain)
    usual = sheet.corrections
    perimeter = (strips.coverage or usual.strip_coverage) * math.pi * size.diameter
    whole = KPA * (strips.load or usual.strip_load) * perimeter / size.area
    return whole * np.clip(strain / usual.strip_strain, 0, 1)


def check_fittings(member: Member[Sheet, Entry]) -> None:
    sheet, diameter, area = member.sheet, member.entry.mean_width, member.entry.area
    if sheet.membrane and diameter and sheet.membrane.thickness > sheet.corrections.membrane_thickest * diameter:
        member.warnings.add(
            "membrane_thick",
            f"The membrane is {sheet.membrane.thickness / diameter:.2%} of the diameter thick; the method allows "
            f"{100 * sheet.corrections.membrane_thickest:g}%.",
        )
    if sheet.top_cap_mass and area and (stress := GRAVITY * sheet.top_cap_mass / area) > sheet.top_cap_stress:
        member.warnings.add(
            "top_cap_heavy", f"The top cap presses with {stress:.2f} kPa; the method allows {sheet.top_cap_stress:.2f}."
        )
