"""Triaxial results: UU, CU and CD."""

import math
from dataclasses import dataclass, replace

import numpy as np

from analysis._methods import Result, Warnings, percent
from analysis._methods.before_shear import consolidation, saturation
from analysis._methods.envelope import FailurePoint, Points, envelopes
from analysis._methods.members import Member, analyse_members, members
from analysis._methods.shearing import (
    KPA,
    Point,
    Readings,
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
from analysis._methods.specimen import consolidated_state, final_state
from analysis._methods.triaxial_corrections import (
    Cylinder,
    check_fittings,
    consolidated_size,
    membrane_modulus,
    membrane_stress,
    strip_stress,
)
from analysis._methods.triaxial_pressures import Pressures, check_effective, check_held, failure_stresses, pressures
from analysis._sheets import Source
from analysis._sheets.triaxial import Entry, Failure, Sheet
from analysis._tables import Array

Triaxial = Member[Sheet, Entry]


@dataclass(frozen=True)
class Curves:
    strain: Array
    volumetric: Array | None  # strain, in a drained test
    deviator: Array
    cell: Array
    pore: Array | None

    @property
    def stress_ratio(self) -> Array | None:
        if self.pore is None:
            return None
        minor = self.cell - self.pore
        return 1 + self.deviator / np.where(minor > 0, minor, np.nan)


def analyse(source: Source[Sheet], warnings: Warnings) -> Result:
    found: list[Triaxial] = members(source)
    for member in found:
        if member.sheet.method is None:
            raise member.source.error(("method",), "missing; write UU, CU or CD")
    methods = sorted({member.sheet.method or "" for member in found} | {source.sheet.method or ""} - {""})
    if "UU" in methods and len(methods) > 1:
        raise source.error(("specimens",), f"mixes {' and '.join(methods)} tests; give each method a set of its own")
    specimens, overrides = analyse_members(source, found, warnings, _specimen)
    failures = counted_failures(found, specimens, warnings)
    total = [FailurePoint(n, each["p_kpa"], each["q_kpa"]) for n, each in failures.items()]
    effective = [
        FailurePoint(n, each["p_effective_kpa"], each["q_kpa"])
        for n, each in failures.items()
        if each["p_effective_kpa"] is not None
    ]
    kinds = {
        "total": Points(total, circles=True, undrained=methods == ["UU"]),
        "effective": Points(effective, circles=True),
    }
    if total:
        kinds["effective"] = replace(kinds["effective"], absent="The pore pressure at failure is not known.")
    if len(methods) > 1:
        kinds["total"] = Points([], absent="Drained and undrained tests share no envelope in total stress.")
        warnings.add("mixed_methods", "The set mixes CU and CD tests: only the effective envelope is fitted.")
    strengths = [each["q_kpa"] for each in failures.values()]
    return {
        "method": source.sheet.method or methods[-1],
        "specimens": specimens,
        "mean_cu_kpa": np.mean(strengths) if strengths and methods == ["UU"] else None,
        "envelope": envelopes(source, kinds, len(found), overrides, warnings),
        "overrides": overrides,
    }


def _specimen(member: Triaxial) -> Result:
    entry, sheet = member.entry, member.sheet
    check_fittings(member)
    saturated = saturation(member)
    stage = consolidation(member, "volume", "axial_displacement")
    readings = None
    if not isinstance(entry, Failure):
        readings = read_shear(member, ("axial_displacement", "axial_strain"), ("axial_load", "deviator_stress"))
    reduced = readings is None or (readings.movement_role, readings.load_role) == ("axial_strain", "deviator_stress")
    size = None if reduced and entry.volume is None else consolidated_size(member, stage)
    held = pressures(member, readings)
    shear: Result = {"failure": None, "corrections": None, "curve": None}
    rate, drained = None, 0.0
    if isinstance(entry, Failure):
        shear["failure"], drained = _stated_failure(member, entry, held), entry.volumetric_strain or 0.0
    elif readings:
        curves = _curves(member, readings, size, held)
        shear = _shear(member, readings, curves, size, held)
        rate = _rate(member, readings, curves)
        drained = 0.0 if curves.volumetric is None else float(curves.volumetric[-1])
    failure, b = shear["failure"], saturated and saturated["b_value"]
    if failure:
        a = failure["pore_pressure_parameter_a"]
        failure["pore_pressure_parameter_a_over_b"] = a / b if a is not None and b else None
    ratio = size.volume / entry.volume if size and entry.volume else None
    changed = sheet.method != "UU" and (stage.volume_change, stage.height_change) != (None, None)
    known = ratio if changed or sheet.method == "UU" else None
    return {
        "method": sheet.method,
        "cell_pressure_kpa": held.cell,
        "back_pressure_kpa": held.back,
        "effective_stress_kpa": None if held.cell is None or sheet.method == "UU" else held.cell - held.back,
        "saturation": saturated,
        "consolidation": stage.result and stage.result | {"isotropic": False} | (size.assumed if size else {}),
        "consolidated_height_mm": size and size.height,
        "consolidated_area_mm2": size and size.area,
        "consolidated_volume_cm3": size and size.volume,
        "consolidated": consolidated_state(entry, ratio, saturated=True) if changed else None,
        "final": final_state(entry, known and known * (1 - drained)),
        "strain_rate_pct_per_min": percent((rate or entry.strain_rate or math.nan) * 60),
        "stopped_by": entry.stopped_by,
        "cu_kpa": failure["q_kpa"] if failure and sheet.method != "CD" else None,
        **shear,
    }


def _stated_failure(member: Triaxial, entry: Failure, held: Pressures) -> Result:
    pore = held.back if entry.pore_pressure is None and member.sheet.method == "CD" else entry.pore_pressure
    return {
        "criterion": "stated",
        "kind": "stated",
        "axial_strain_pct": percent(entry.axial_strain),
        "volumetric_strain_pct": percent(entry.volumetric_strain),
        "time_s": None,
        **failure_stresses(member, held, entry.deviator_stress, held.cell or 0.0, pore),
    }


def _curves(member: Triaxial, readings: Readings, size: Cylinder | None, held: Pressures) -> Curves:
    """ε = ΔH / H_c; A = A_c (1 − ΔV / V_c) / (1 − ε); σ₁ − σ₃ = P / A."""
    sheet, columns = member.sheet, readings.others
    is_length = size is not None and readings.movement_role == "axial_displacement"
    strain = readings.movement / size.height if size and is_length else readings.movement
    within_reach(member, strain, sheet.failure_strain_limit, "height")
    volumetric = None
    if sheet.method == "CD" and size and (volume := readings.change("volume")) is not None:
        volumetric = _bridged(volume) / size.volume
    elif sheet.method == "CD" and (stated := readings.change("volumetric_strain")) is not None:
        volumetric = _bridged(stated)
    if volumetric is not None and size:
        entry = member.entry
        solids = entry.volume / (1 + entry.void_ratio) if entry.volume and entry.void_ratio else size.volume / 2
        if volumetric.max() >= 1 - solids / size.volume or volumetric.min() <= -0.5:
            raise member.error("shear", "the volume changes by more than the specimen's voids; check its unit and zero")
        _check_dilation(member, strain, volumetric)
    deviator = readings.load
    if size and readings.load_role == "axial_load":
        if sheet.method == "CD" and volumetric is None:
            member.warnings.add("no_volume", "There are no volume readings, so the area is that at constant volume.")
        deviator = KPA * readings.load * (1 - strain) / (size.area * (1 if volumetric is None else 1 - volumetric))
    cell = _bridged(columns["cell_pressure"]) if held.cell_is_read else np.full_like(strain, held.cell or 0.0)
    pore = columns.get("pore_pressure")
    if pore is None and "excess_pore_pressure" in columns:
        pore = held.back + columns["excess_pore_pressure"]
    if sheet.method == "CD":
        pore = np.full_like(strain, held.back) if pore is None else np.nan_to_num(pore, nan=held.back)
    return Curves(strain, volumetric, deviator, cell, pore)


def _check_dilation(member: Triaxial, strain: Array, volumetric: Array) -> None:
    """Even a dense soil is compressed a little before it dilates."""
    early = point_at(strain, 0.005)
    if early and not member.sheet.run and volumetric.max() <= 0 and early.of(volumetric) < -0.0005:
        member.warnings.add(
            "dilates_at_once",
            "The specimen took in water from the very start of shear. If it did not, the volume readings count down: "
            "give them `scale: -1` in `columns`.",
        )


def _bridged(column: Array) -> Array:
    """For what changes slowly, and only corrects a stress: a gap takes the value between its neighbours."""
    index, known = np.arange(len(column)), np.isfinite(column)
    return np.asarray(np.interp(index, index[known], column[known]))


def _shear(member: Triaxial, readings: Readings, curves: Curves, size: Cylinder | None, held: Pressures) -> Result:
    sheet, strain = member.sheet, curves.strain
    if size is None and (sheet.membrane or sheet.filter_strips):
        member.dimensions()
    membrane = membrane_stress(sheet, size, strain) if size else np.zeros_like(strain)
    strips = strip_stress(sheet, size, strain) if size else np.zeros_like(strain)
    criterion = _criterion(member, curves)
    curves = replace(curves, deviator=curves.deviator - strips)
    point, kind = _failure_point(sheet, curves, criterion)
    applied = bool(point and point.of(membrane) > sheet.corrections.membrane_above * point.of(curves.deviator) > 0)
    if applied:
        curves = replace(curves, deviator=curves.deviator - membrane)
        point, kind = _failure_point(sheet, curves, criterion)
    failure = None
    if point is None:
        member.warnings.add(
            "no_failure", f"The readings do not include the strain chosen for failure ({criterion:.1%})."
        )
    elif point.of(curves.deviator) <= 0:
        member.warnings.add("no_failure", "The specimen carried no deviator stress.")
    else:
        check_failure(member, strain, curves.deviator, point, kind)
        check_resolution(readings, point, sheet.load_resolution, member.warnings)
        pore = None if curves.pore is None else point.of(curves.pore)
        failure = {
            "criterion": criterion if isinstance(criterion, str) else "strain",
            "kind": kind,
            "axial_strain_pct": 100 * point.of(strain),
            "volumetric_strain_pct": None if curves.volumetric is None else 100 * point.of(curves.volumetric),
            "time_s": elapsed_at(readings, point),
            **failure_stresses(member, held, point.of(curves.deviator), point.of(curves.cell), pore),
        }
        check_held(member, held, curves.cell[: point.index + 1])
    check_effective(member, strain, curves.cell, curves.pore)
    corrections = {
        "membrane_kpa": point.of(membrane) if point and sheet.membrane else None,
        "membrane_applied": applied,
        "membrane_modulus_kpa": membrane_modulus(sheet),
        "filter_strips_kpa": point.of(strips) if point and sheet.filter_strips else None,
    }
    return {"failure": failure, "corrections": corrections, "curve": _drawn(curves, held, point)}


def _criterion(member: Triaxial, curves: Curves) -> str | float:
    if member.entry.failure_at:
        member.override("failure_at", "The failure point")
        return member.entry.failure_at
    criterion, ratio = member.sheet.failure_criterion, curves.stress_ratio
    if criterion == "max_stress_ratio" and (ratio is None or not np.isfinite(ratio).any()):
        member.warnings.add("criterion_changed", "σ₁′/σ₃′ is not known, so failure is at the largest deviator stress.")
        return "max_deviator"
    return criterion


def _failure_point(sheet: Sheet, curves: Curves, criterion: str | float) -> tuple[Point | None, str]:
    if not isinstance(criterion, str):
        return point_at(curves.strain, criterion), "chosen"
    ratio = curves.stress_ratio if criterion == "max_stress_ratio" else None
    return largest_up_to(curves.strain, curves.deviator if ratio is None else ratio, sheet.failure_strain_limit)


def _rate(member: Triaxial, readings: Readings, curves: Curves) -> float | None:
    rate, wanted = measured_rate(curves.strain, readings.others.get("time")), member.entry.strain_rate
    if rate and wanted:
        off = rate / wanted - 1
        # A drained test is slowed on purpose.
        if (off if member.sheet.method == "CD" else abs(off)) > member.sheet.rate_tolerance:
            member.warnings.add("rate_off", f"The strain rate was {6000 * rate:.3g} %/min, not {6000 * wanted:.3g}.")
    return rate


def _drawn(curves: Curves, held: Pressures, point: Point | None) -> Result:
    q, pore = curves.deviator / 2, curves.pore
    columns = {
        "axial_strain_pct": 100 * curves.strain,
        "deviator_kpa": curves.deviator,
        "pore_pressure_kpa": pore,
        "excess_pore_pressure_kpa": None if pore is None else pore - held.first_pore,
        "volumetric_strain_pct": None if curves.volumetric is None else 100 * curves.volumetric,
        "stress_ratio": curves.stress_ratio,
        "q_kpa": q,
        "p_kpa": curves.cell - held.back + q,
        "p_effective_kpa": None if pore is None else curves.cell - pore + q,
    }
    return thinned(columns, curves.deviator, point)
