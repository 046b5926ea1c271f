"""The pressures on a triaxial specimen, and its stresses at failure."""

import math
from dataclasses import dataclass

import numpy as np

from analysis._methods import Result
from analysis._methods.members import Member
from analysis._methods.shearing import Readings
from analysis._sheets.triaxial import Entry, Failure, Sheet
from analysis._tables import Array

_OFF = 0.2  # of the effective stress: more pore pressure than consolidation leaves behind
_LEAST_A = -0.75  # heavily overconsolidated clay reaches −0.5


@dataclass(frozen=True)
class Pressures:
    cell: float | None  # None only before shear
    back: float
    first_pore: float  # at the start of shear
    cell_is_read: bool = False


def pressures(member: Member[Sheet, Entry], readings: Readings | None) -> Pressures:
    """Any two of the cell pressure, back pressure and effective stress give the third; readings supply the rest."""
    entry, columns = member.entry, readings.others if readings else {}
    cell, back, effective = entry.cell_pressure, entry.back_pressure, entry.effective_stress
    first = {role: float(column[np.isfinite(column)][0]) for role, column in columns.items()}
    first_pore = first.get("pore_pressure") if readings and readings.from_start else None
    if isinstance(entry, Failure):
        first_pore = entry.initial_pore_pressure
    # A logger's unused channel reads 0.
    read = float(np.nanmedian(columns["cell_pressure"])) if "cell_pressure" in columns else 0.0
    if cell is None and read:
        cell = read
    if back is None and cell is not None and effective is not None:
        back = cell - effective
        if back < -max(member.sheet.pressure_tolerance, 0.02 * effective):
            raise member.error("effective_stress", f"is above the cell pressure ({cell:g} kPa); check both")
    if back is None:
        back = 0.0 if member.sheet.method == "UU" else first.get("back_pressure", first_pore or 0.0)
    if cell is None and effective is not None:
        cell = back + effective
    if cell is None and (readings or isinstance(entry, Failure)):
        raise member.error("cell_pressure", "missing; give it, or effective_stress and back_pressure")
    if cell is not None and back > cell:
        raise member.error(
            "back_pressure", f"{back:g} kPa is above the cell pressure ({cell:g} kPa), which must include it"
        )
    if cell is not None and effective is not None and abs(cell - back - effective) > max(5.0, 0.05 * effective):
        member.warnings.add(
            "pressures_disagree",
            f"Cell less back pressure is {cell - back:.4g} kPa, and is used in place of the effective stress of "
            f"{effective:.4g} kPa.",
        )
    consolidated = member.sheet.method != "UU" and cell is not None
    if consolidated and first_pore is not None and abs(first_pore - back) > max(10.0, _OFF * ((cell or 0.0) - back)):
        member.warnings.add(
            "pore_pressure_off",
            f"The pore pressure is {first_pore:.4g} kPa as shear starts, and the back pressure {back:.4g}. Check that "
            "consolidation had ended; if the readings are changes, head them excess_pore_pressure.",
        )
    return Pressures(cell, back, back if first_pore is None else first_pore, cell_is_read=bool(read))


def check_held(member: Member[Sheet, Entry], held: Pressures, cell: Array) -> None:
    """The cell pressure up to failure."""
    sheet, target = member.sheet, held.cell or 0.0
    allowed = max(sheet.pressure_tolerance, sheet.pressure_tolerance_share * (target - held.back))
    if (off := float(np.abs(cell - target).max())) > allowed:
        member.warnings.add(
            "pressure_not_held",
            f"The cell pressure strayed {off:.1f} kPa from {target:.4g}; the method allows {allowed:.1f}.",
        )


def check_effective(member: Member[Sheet, Entry], strain: Array, cell: Array, pore: Array | None) -> None:
    """Throughout shear, unless the failure point has shown it already."""
    if pore is None or any(warning["code"] == "negative_effective_stress" for warning in member.warnings):
        return
    lowest = int(np.nanargmin(cell - pore))
    if (effective := cell[lowest] - pore[lowest]) < -member.sheet.pressure_tolerance:
        member.warnings.add(
            "negative_effective_stress",
            f"σ₃′ is {effective:.3g} kPa at {strain[lowest]:.1%} strain: check the pore pressure readings.",
        )


def failure_stresses(
    member: Member[Sheet, Entry], held: Pressures, deviator: float, cell: float, pore: float | None
) -> Result:
    """q = (σ₁ − σ₃) / 2 and p = (σ₁ + σ₃) / 2. Total stresses have the back pressure taken off."""
    method, warnings = member.sheet.method, member.warnings
    q, minor = deviator / 2, cell - held.back
    if pore is None or math.isnan(pore):
        pore = math.nan
        if method == "CU":
            warnings.add("no_pore_pressure", "The pore pressure at failure is not known, nor the effective stresses.")
    effective, excess = cell - pore, pore - held.first_pore
    if effective < 0:
        warnings.add(
            "negative_effective_stress",
            f"σ₃′ is {effective:.3g} kPa at failure: check the pore pressure's zero, and that the cell pressure "
            "includes the back pressure.",
        )
    if method == "CD" and abs(excess) > max(member.sheet.drained_excess * minor, member.sheet.pressure_tolerance):
        warnings.add("not_drained", f"The excess pore pressure was {excess:.3g} kPa at failure: shear was too fast.")
    a = math.nan if method == "CD" else excess / deviator
    if method == "CU" and a < _LEAST_A:
        warnings.add(
            "pore_pressure_off",
            f"A_f is {a:.2f}, lower than soils give: does the pore pressure include the back pressure?",
        )
    stresses = {
        "deviator_kpa": deviator,
        "q_kpa": q,
        "sigma3_kpa": minor,
        "sigma1_kpa": minor + deviator,
        "p_kpa": minor + q,
        "pore_pressure_kpa": pore,
        "excess_pore_pressure_kpa": excess,
        "sigma3_effective_kpa": effective,
        "sigma1_effective_kpa": effective + deviator,
        "p_effective_kpa": effective + q,
        "stress_ratio": 1 + deviator / effective if effective > 0 else math.nan,
        "secant_friction_angle_deg": math.degrees(math.asin(q / (effective + q))) if effective > 0 else math.nan,
        "pore_pressure_parameter_a": a,
    }
    known = {key: None if math.isnan(value) else value for key, value in stresses.items()}
    return known | {"a_suggests": _history(a) if method == "CU" and not math.isnan(a) else None}


def _history(a: float) -> str:
    """What a clay with this A_f usually is."""
    if a >= 0.5:
        return "sensitive" if a > 1 else "normally_consolidated"
    return "lightly_overconsolidated" if a >= 0 else "heavily_overconsolidated"
