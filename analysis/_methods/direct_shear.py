"""Direct shear results: quick, slow and residual."""

import math

import numpy as np

from analysis._methods import Result, Warnings
from analysis._methods.before_shear import consolidation
from analysis._methods.envelope import FailurePoint, Points, envelopes
from analysis._methods.members import Member, analyse_members, members
from analysis._methods.shearing import (
    KPA,
    Point,
    Readings,
    check_failure,
    counted_failures,
    elapsed_at,
    has_fallen,
    largest_up_to,
    measured_rate,
    point_at,
    read_shear,
    thinned,
    within_reach,
)
from analysis._methods.specimen import consolidated_state, final_state
from analysis._methods.strokes import MOST_STROKES, residual_strength, stroke_edges, strokes
from analysis._sheets import Source
from analysis._sheets.direct_shear import Entry, Failure, Sheet
from analysis._tables import Array

Box = Member[Sheet, Entry]


def analyse(source: Source[Sheet], warnings: Warnings) -> Result:
    found: list[Box] = members(source)
    specimens, overrides = analyse_members(source, found, warnings, _specimen)
    methods = {member.sheet.method for member in found} - {None}
    if "quick" in methods and len(methods) > 1:
        warnings.add("mixed_methods", "The set mixes quick and slow tests, which have different envelopes.")
    failures = counted_failures(found, specimens, warnings)
    peak = [FailurePoint(n, each["normal_stress_kpa"], each["shear_stress_kpa"]) for n, each in failures.items()]
    residual = [
        FailurePoint(number, point["normal_stress_kpa"], point["shear_stress_kpa"])
        for number, (member, specimen) in enumerate(zip(found, specimens, strict=True), 1)
        if (point := specimen["residual"]) and not (member.unfinished and point["settled"] is False)
    ]
    kinds = {
        "peak": Points(peak, undrained=methods == {"quick"}),
        "residual": Points(residual, absent="No specimen was taken to its residual strength."),
    }
    return {
        "method": source.sheet.method or found[0].sheet.method,
        "area_correction": any(member.sheet.area_correction for member in found),
        "specimens": specimens,
        "envelope": envelopes(source, kinds, len(found), overrides, warnings),
        "overrides": overrides,
    }


def _specimen(member: Box) -> Result:
    entry = member.entry
    stage = consolidation(member, "axial_displacement")
    shear: Result = {"failure": None, "residual": None, "strokes": [], "curve": None}
    readings, rate, settlement = None, entry.shear_rate, stage.height_change
    if not isinstance(entry, Failure):
        readings = read_shear(member, ("horizontal_displacement",), ("shear_load", "shear_stress"))
    normal = _normal_stress(member, readings)
    if isinstance(entry, Failure):
        moved, vertical = entry.horizontal_displacement, entry.vertical_displacement
        shear["failure"] = _failure(member, "stated", normal, entry.shear_stress, moved, vertical, None)
    elif readings:
        shear, measured = _shear(member, readings, normal)
        rate = measured or rate
        if (column := readings.change("axial_displacement")) is not None:
            settlement = (settlement or 0.0) + float(column[np.isfinite(column)][-1])
    if entry.residual_shear_stress is not None:
        shear["residual"] = _stated_residual(member, normal, shear["failure"], overrides=readings is not None)
    _check_rate(member, rate)
    height = entry.mean_height
    if height and (lost := max(settlement or 0.0, stage.height_change or 0.0)) >= height * _porosity(entry):
        key = "consolidation" if stage.height_change == lost else "shear"
        raise member.error(key, f"a settlement of {lost:.4g} mm is more than the specimen's voids; check its unit")
    consolidated = height - stage.height_change if height and stage.height_change is not None else None
    return {
        "method": member.sheet.method,
        "normal_stress_kpa": None if math.isnan(normal) else normal,
        "soaked": True if entry.soaked is None and entry.soaking_time else entry.soaked,
        "soaking_time_s": entry.soaking_time,
        "swelling_pressure_kpa": entry.swelling_pressure,
        "consolidation": stage.result,
        "consolidated_height_mm": consolidated,
        "consolidated": consolidated_state(entry, consolidated / height) if consolidated and height else None,
        "final": final_state(entry, 1 - settlement / height if height and settlement is not None else None),
        "shear_rate_mm_per_min": rate and 60 * rate,
        "stopped_by": entry.stopped_by,
        **shear,
    }


def _porosity(entry: Entry) -> float:
    return entry.void_ratio / (1 + entry.void_ratio) if entry.void_ratio else 1.0


def _area(member: Box) -> float:
    if member.entry.area is None:
        raise member.error("width", "missing; give the specimen's width or diameter")
    return member.entry.area


def _normal_stress(member: Box, readings: Readings | None) -> float:
    """σ_n = N / A₀. NaN only before shear."""
    entry = member.entry
    if entry.normal_stress or entry.normal_load:
        return entry.normal_stress or KPA * (entry.normal_load or 0.0) / _area(member)
    if readings and "vertical_stress" in readings.others:
        return float(np.nanmedian(readings.others["vertical_stress"]))
    if readings or isinstance(entry, Failure):
        raise member.error("normal_stress", "missing; give it, or normal_load")
    return math.nan


def _contact(member: Box, offset: Array) -> Array:
    """The share of A₀ over which the two halves still touch."""
    if not member.sheet.area_correction:
        return np.ones_like(offset)
    if member.entry.diameter:
        angle = np.arccos(offset)
        return np.asarray(2 * (angle - np.sin(angle) * offset) / np.pi)
    return 1 - offset


def _shear(member: Box, readings: Readings, normal: float) -> tuple[Result, float | None]:
    """The results of shear, and its rate."""
    sheet, area, width = member.sheet, _area(member), member.entry.mean_width or math.nan
    position, vertical = readings.movement, readings.change("axial_displacement")
    edges = stroke_edges(position, readings.others.get("stroke"))
    if len(edges) > MOST_STROKES + 1:
        raise member.error("shear", f"the box turns back over {MOST_STROKES} times; put the readings in order of time")
    first, offset = slice(0, edges[1]), np.abs(position) / width
    # A residual test's displacement may be written as the sum of its strokes.
    if sheet.area_correction or sheet.method != "residual" or offset[0] > sheet.failure_limit:
        within_reach(member, offset, sheet.failure_limit, "width")
    contact = _contact(member, offset)
    stress = (KPA * readings.load / area if readings.load_role == "shear_load" else readings.load) / contact
    point, kind = _failure_point(member, position[first] / width, stress[first], width)
    failure = None
    if point:
        lifted = None if vertical is None else point.of(vertical)
        at_failure = normal / point.of(contact), point.of(stress), point.of(position)
        failure = _failure(member, kind, *at_failure, lifted, elapsed_at(readings, point))
    found = strokes(edges, position, stress * contact)
    residual = None
    if sheet.method == "residual" or (sheet.method is None and len(found) > 1):
        # The area correction would raise both stresses alike, so the residual point is left nominal.
        strength, settled = residual_strength(found, sheet.residual_agreement, member.warnings)
        residual = {
            "normal_stress_kpa": normal,
            "shear_stress_kpa": strength,
            "strokes": len(found),
            "settled": settled,
        }
    number, travel = np.full_like(position, np.nan), np.zeros_like(position)
    for count, stroke in enumerate(found, 1):
        number[stroke.rows] = count
        before = sum(each.travel for each in found[: count - 1])
        travel[stroke.rows] = before + stroke.travel - np.abs(position[stroke.rows] - position[stroke.rows][-1])
    travel[first], sheared = position[first], np.isfinite(number)
    columns = {
        "stroke": number,
        "horizontal_displacement_mm": position,
        "travel_mm": travel,
        "relative_displacement_pct": 100 * travel / width,
        "shear_stress_kpa": np.abs(stress),
        "vertical_displacement_mm": vertical,
    }
    drawn = {key: None if column is None else column[sheared] for key, column in columns.items()}
    time = readings.others.get("time")
    return {
        "failure": failure,
        "residual": residual,
        "strokes": [{"travel_mm": stroke.travel, "shear_stress_kpa": stroke.strength} for stroke in found],
        "curve": thinned(drawn, np.abs(stress[sheared]), point),
    }, measured_rate(position[first], None if time is None else time[first])


def _failure_point(member: Box, relative: Array, stress: Array, width: float) -> tuple[Point | None, str]:
    """The peak or, with no peak, the stress at a set share of the width."""
    sheet = member.sheet
    if chosen := member.entry.failure_at:
        member.override("failure_at", "The failure point")
        if (picked := point_at(relative, chosen / width)) is None:
            member.warnings.add("no_failure", f"The first stroke does not include {chosen:g} mm, chosen for failure.")
        return picked, "chosen"
    point, kind = largest_up_to(relative, stress, sheet.failure_limit)
    if not has_fallen(stress, point) and (without_peak := point_at(relative, sheet.failure_without_peak)):
        point, kind = without_peak, "limit"
    if point.of(stress) <= 0:
        member.warnings.add("no_failure", "The specimen carried no shear stress.")
        return None, kind
    check_failure(member, relative, stress, point, kind)
    return point, kind


def _failure(
    member: Box,
    kind: str,
    normal: float,
    stress: float,
    moved: float | None,
    vertical: float | None,
    time: float | None,
) -> Result:
    width = member.entry.mean_width
    return {
        "kind": kind,
        "normal_stress_kpa": normal,
        "shear_stress_kpa": stress,
        "secant_friction_angle_deg": math.degrees(math.atan2(stress, normal)),
        "horizontal_displacement_mm": moved,
        "relative_displacement_pct": 100 * moved / width if width and moved is not None else None,
        "vertical_displacement_mm": vertical,
        "time_s": time,
    }


def _stated_residual(member: Box, normal: float, failure: Result | None, *, overrides: bool) -> Result | None:
    strength = member.entry.residual_shear_stress
    if overrides:
        member.override("residual_shear_stress", "The residual strength")
    if failure and strength > failure["shear_stress_kpa"]:
        member.warnings.add("residual_above_peak", "The residual strength is above the peak; are they swapped?")
    count = member.entry.strokes if isinstance(member.entry, Failure) else None
    point = {"normal_stress_kpa": normal, "shear_stress_kpa": strength, "strokes": count, "settled": None}
    return None if math.isnan(normal) else point


def _check_rate(member: Box, rate: float | None) -> None:
    slowest, fastest = member.sheet.quick_rate_range
    if rate and member.sheet.method == "quick" and not 0.95 * slowest <= rate <= 1.05 * fastest:
        member.warnings.add(
            "rate_off",
            f"The rate was {60 * rate:.3g} mm/min; a quick test asks for {60 * slowest:g} to {60 * fastest:g}.",
        )
