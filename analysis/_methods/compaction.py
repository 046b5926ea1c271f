"""Compaction (Proctor) results."""

import numpy as np

from analysis._errors import suggest
from analysis._methods import Result, Warnings, note_override, percent
from analysis._methods.compaction_curve import Curve, compaction_curve
from analysis._methods.density import check_air, check_possible, dense_state, density_at, water_content
from analysis._methods.rows import Row, block, read_rows
from analysis._sheets import Source
from analysis._sheets.compaction import Method, Point, Sheet
from analysis._tables import Array
from analysis._units import GRAVITY, Dimension

_MASSES = ("mould_and_soil", "wet_mass", "tin", "tin_and_wet_soil", "tin_and_dry_soil")
_ROLES = {
    **dict.fromkeys(_MASSES, Dimension.MASS),
    **dict.fromkeys(("bulk_density", "dry_density"), Dimension.DENSITY),
    "water_content": Dimension.RATIO,
}
_AGREEMENT = 0.02  # of two ways to one dry density, each rounded
_MOST_RISE = 0.03  # Mg/m³


def analyse(source: Source[Sheet], warnings: Warnings) -> Result:
    sheet, gs = source.sheet, source.sheet.specific_gravity
    method = _method(source, warnings)
    rows = read_rows(source, "points", Point, _ROLES)
    if not rows:
        raise source.error(("points",), "missing; give each point's density and water content")
    if beyond := [number for number in sheet.leave_out if number > len(rows)]:
        raise source.error(("leave_out",), f"no point {beyond[0]}; count from 1 to {len(rows)}")
    water, density = np.array([_point(source, row, n, method, warnings) for n, row in enumerate(rows, 1)]).T
    used = np.array([number not in sheet.leave_out for number in range(1, len(rows) + 1)])
    if not used.any():
        raise source.error(("leave_out",), "leaves no points; keep some")
    points = [dense_state(w, d, gs) | {"used": kept} for w, d, kept in zip(water, density, used, strict=True)]
    for number, point in enumerate(points, 1):
        check_air(point, f"Point {number}", warnings)
    curve, overrides = compaction_curve(water[used], density[used]), list[str]()
    if sheet.leave_out:
        note_override(overrides, warnings, "leave_out", "The choice of points")
    _check_curve(sheet, curve, warnings)
    optimum, peak = curve.top, "fitted" if curve.bracketed else "highest_point"
    if sheet.optimum:
        optimum, peak = (sheet.optimum.water_content, sheet.optimum.dry_density), "chosen"
        check_possible(block(source, "optimum"), *optimum, gs)
        note_override(overrides, warnings, "optimum", "The top of the curve")
    top = dense_state(*optimum, gs)
    check_air(top, "The optimum", warnings)
    return {
        "method": sheet.method,
        "specific_gravity": gs,
        **_effort(method),
        "points": points,
        "max_dry_density_mg_per_m3": top["dry_density_mg_per_m3"],
        "max_dry_unit_weight_kn_per_m3": top["dry_unit_weight_kn_per_m3"],
        "optimum_water_content_pct": top["water_content_pct"],
        "air_content_at_optimum_pct": top["air_content_pct"],
        "saturation_at_optimum_pct": top["saturation_pct"],
        "void_ratio_at_optimum": top["void_ratio"],
        "optimum_usual_for": [soil for soil, (low, high) in sheet.usual_optima.items() if low <= optimum[0] <= high],
        "peak": peak,
        "curve": _line(curve.water, curve.density),
        "air_void_lines": _air_void_lines(sheet, water),
        "overrides": overrides,
    }


def _method(source: Source[Sheet], warnings: Warnings) -> Method:
    """The named method, with the sheet's own mould and effort."""
    sheet = source.sheet
    if sheet.method is not None and sheet.method not in sheet.methods:
        raise source.error(("method",), f'no method "{sheet.method}"; {suggest(sheet.method, sheet.methods)}')
    method, volume = sheet.methods.get(sheet.method or "", Method()), sheet.mould.capacity
    if volume and method.mould and abs(volume / method.mould - 1) > sheet.dimension_tolerance:
        warnings.add("mould_differs", f"The mould holds {volume:.4g} cm³; that of the method, {method.mould:.4g}.")
    for share, most, sieve, remedy in (
        (sheet.retained_20mm, sheet.most_retained_20mm, 20, "the test does not suit this soil"),
        (sheet.retained_4_75mm, method.most_retained_4_75mm, 4.75, "use the large mould"),
    ):
        if share and most is not None and share > most:
            warnings.add("too_coarse", f"{share:.0%} stays on the {sieve} mm sieve, more than {most:.0%}: {remedy}.")
    own = {key: value for key, value in sheet.effort if value is not None}
    return method.model_copy(update=own | {"mould": volume or method.mould})


def _effort(method: Method) -> Result:
    """E = m g h × layers × blows / V."""
    energy = None
    if method.rammer and method.drop and method.layers and method.blows and method.mould:
        energy = method.rammer * GRAVITY * method.drop * method.layers * method.blows / method.mould / 1000
    return {
        "mould_volume_cm3": method.mould,
        "rammer_mass_kg": method.rammer and method.rammer / 1000,
        "drop_mm": method.drop,
        "layers": method.layers,
        "blows": method.blows,
        "energy_kj_per_m3": energy,
    }


def _point(
    source: Source[Sheet], row: Row[Point], number: int, method: Method, warnings: Warnings
) -> tuple[float, float]:
    """w, and ρ_d = ρ / (1 + w) with ρ = (mould with soil − mould) / V."""
    point, mass = row.entry, row.entry.wet_mass
    water = water_content(row, source.sheet.tin_agreement, warnings, f"Point {number}: ")
    if point.mould_and_soil is not None:
        empty = block(source, "mould").need("mass", "give the mass of the empty mould")
        if (mass := point.mould_and_soil - empty) <= 0:
            raise row.error(f"is not above the empty mould's {empty:g} g; check both", "mould_and_soil")
    if mass and method.mould is None:
        raise source.error(("mould", "volume"), "missing; give it, or the `method`")
    bulk = mass / method.mould if mass and method.mould else point.bulk_density
    ways = [value / (1 + water) for value in (bulk, point.bulk_density) if value]
    ways += [point.dry_density] if point.dry_density else []
    if not ways:
        raise row.error("no density; give mould_and_soil, wet_mass, bulk_density or dry_density")
    if max(ways) > (1 + _AGREEMENT) * min(ways):
        raise row.error(f"these give dry densities of {min(ways):.3f} and {max(ways):.3f} Mg/m3; keep the right one")
    check_possible(row, water, ways[0], source.sheet.specific_gravity)
    return water, ways[0]


def _check_curve(sheet: Sheet, curve: Curve, warnings: Warnings) -> None:
    if curve.count < sheet.least_points:
        warnings.add("few_points", f"Points at {curve.count} water contents are too few; add more.")
    if not curve.bracketed:
        side = "drier" if curve.top[0] <= curve.water[0] else "wetter"
        warnings.add(
            "peak_not_bracketed",
            f"The points do not bracket the peak, so the maximum may be above the highest of them: add a {side} one.",
        )
    elif round(curve.step, 6) > sheet.widest_step:
        warnings.add(
            "points_far_apart", f"The points at the top are {curve.step:.1%} of water apart; add one between them."
        )
    elif curve.rise > _MOST_RISE:
        warnings.add("peak_between_points", f"The top is {curve.rise:.3f} Mg/m³ above every point; add one near it.")
    if curve.humps > 1:
        warnings.add("several_peaks", "The curve has more than one peak, and the highest is taken: check the points.")


def _air_void_lines(sheet: Sheet, water: Array) -> list[Result]:
    if not (gs := sheet.specific_gravity):
        return []
    span = np.linspace(max(0.0, water.min() - 0.02), water.max() + 0.02, 25)
    return [{"air_content_pct": percent(air)} | _line(span, density_at(span, gs, air)) for air in sheet.air_voids]


def _line(water: Array, density: Array) -> Result:
    return {"water_content_pct": np.round(100 * water, 4), "dry_density_mg_per_m3": np.round(density, 5)}
