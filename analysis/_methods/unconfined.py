"""Unconfined compression results."""

from statistics import fmean

import numpy as np

from analysis._methods import Result, Warnings, percent
from analysis._methods.members import Member, analyse_members, members
from analysis._methods.shearing import (
    KPA,
    Point,
    check_failure,
    check_resolution,
    counted_failures,
    elapsed_at,
    largest_up_to,
    measured_rate,
    point_at,
    read_shear,
    thinned,
    within_reach,
)
from analysis._methods.specimen import final_state
from analysis._sheets import Source
from analysis._sheets.unconfined import Entry, Failure, Sheet
from analysis._tables import Array

Unconfined = Member[Sheet, Entry]
_LOADS = ("axial_load", "axial_stress", "stress", "deviator_stress")
_EARLY = 0.25  # of q_u: the initial tangent is fitted up to here


def analyse(source: Source[Sheet], warnings: Warnings) -> Result:
    found: list[Unconfined] = members(source)
    specimens, overrides = analyse_members(source, found, warnings, _specimen)
    strengths: dict[bool, list[float]] = {False: [], True: []}
    for number, failure in counted_failures(found, specimens, warnings).items():
        strengths[found[number - 1].entry.condition == "remoulded"].append(failure["axial_stress_kpa"])
    undisturbed, remoulded = (fmean(values) if values else None for values in strengths.values())
    return {
        "specimens": specimens,
        "mean_qu_kpa": undisturbed,
        "mean_remoulded_qu_kpa": remoulded,
        "sensitivity": undisturbed / remoulded if undisturbed and remoulded else None,
        "overrides": overrides,
    }


def _specimen(member: Unconfined) -> Result:
    entry = member.entry
    result: Result = {"failure": None, "moduli": None, "curve": None}
    rate = entry.strain_rate
    if isinstance(entry, Failure):
        result["failure"] = _failure("stated", entry.axial_stress, entry.axial_strain, None)
    elif readings := read_shear(member, ("axial_displacement", "axial_strain"), _LOADS):
        # ε = ΔL / L₀; A = A₀ / (1 − ε); σ = P / A
        strain, stress = readings.movement, readings.load
        if readings.movement_role == "axial_displacement":
            strain = strain / member.dimensions()[0]
        within_reach(member, strain, member.sheet.failure_strain_limit, "height")
        if readings.load_role == "axial_load":
            stress = KPA * stress * (1 - strain) / member.dimensions()[1]
        rate = measured_rate(strain, readings.others.get("time")) or rate
        point, kind = _failure_point(member, strain, stress)
        result["curve"] = thinned({"axial_strain_pct": 100 * strain, "axial_stress_kpa": stress}, stress, point)
        if point:
            time = elapsed_at(readings, point) or (point.of(strain) / rate if rate else None)
            result["failure"] = _failure(kind, point.of(stress), point.of(strain), time)
            result["moduli"] = _moduli(strain, stress, point)
            check_resolution(readings, point, member.sheet.load_resolution, member.warnings)
            _check_conduct(member, rate, time, len(strain))
    strength = result["failure"] and result["failure"]["axial_stress_kpa"]
    return {
        "qu_kpa": strength,
        "cu_kpa": strength and strength / 2,
        "strain_rate_pct_per_min": percent(rate and rate * 60),
        "stopped_by": entry.stopped_by,
        "final": final_state(entry, 1.0),
        **result,
    }


def _failure(kind: str, stress: float, strain: float | None, time: float | None) -> Result:
    return {"kind": kind, "axial_stress_kpa": stress, "axial_strain_pct": percent(strain), "time_s": time}


def _failure_point(member: Unconfined, strain: Array, stress: Array) -> tuple[Point | None, str]:
    point: Point | None
    if chosen := member.entry.failure_at:
        member.override("failure_at", "The failure point")
        point, kind = point_at(strain, chosen), "chosen"
    else:
        point, kind = largest_up_to(strain, stress, member.sheet.failure_strain_limit)
    if point is None:
        member.warnings.add("no_failure", f"The readings do not include the strain chosen for failure ({chosen:.1%}).")
    elif point.of(stress) <= 0:
        member.warnings.add("no_failure", "The specimen carried no stress.")
        return None, kind
    else:
        check_failure(member, strain, stress, point, kind)
    return point, kind


def _moduli(strain: Array, stress: Array, failure: Point) -> Result | None:
    """The initial tangent, and the secants at q_u / 2 and q_u."""
    strength, failure_strain = failure.of(stress), failure.of(strain)
    if failure_strain <= 0:
        return None
    strain = np.append(strain[: failure.index + 1], failure_strain)
    stress = np.append(stress[: failure.index + 1], strength)
    if strain[0] > 0 and stress[0] > _EARLY * strength / 5:
        strain, stress = np.append(0.0, strain), np.append(0.0, stress)
    half = point_at(stress, strength / 2)
    half_strain = half.of(strain) if half else 0.0
    count = max(2, int(np.argmax(stress > _EARLY * strength)))
    slope, intercept = np.polyfit(strain[:count], stress[:count], 1) if np.ptp(strain[:count]) else (np.nan, np.nan)
    return {
        "initial_tangent_kpa": slope if slope > 0 else None,
        "initial_tangent_intercept_kpa": intercept if slope > 0 else None,
        "secant_50_kpa": strength / 2 / half_strain if half_strain > 0 else None,
        "strain_50_pct": 100 * half_strain if half_strain > 0 else None,
        "secant_peak_kpa": strength / failure_strain,
    }


def _check_conduct(member: Unconfined, rate: float | None, time: float | None, count: int) -> None:
    sheet, warnings = member.sheet, member.warnings
    slowest, fastest = sheet.strain_rate_range
    if rate and not 0.95 * slowest <= rate <= 1.05 * fastest:
        warnings.add(
            "rate_off",
            f"The rate was {6000 * rate:.3g} %/min; the method asks for {6000 * slowest:g} to {6000 * fastest:g}.",
        )
    if time and time > 1.1 * sheet.longest_time_to_failure:
        warnings.add(
            "slow_failure",
            f"Failure took {time / 60:.0f} min; the method allows about {sheet.longest_time_to_failure / 60:g}.",
        )
    if count < sheet.least_readings:
        warnings.add("few_readings", f"There are {count} readings; the method asks for {sheet.least_readings} or more.")
