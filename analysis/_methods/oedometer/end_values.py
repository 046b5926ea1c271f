"""Increments from a `curve`: a table of the values at their ends."""

import numpy as np

from analysis._methods import Result, Warnings
from analysis._methods.consolidation.estimates import RATIOS
from analysis._methods.oedometer.steps import Level, Scale, Step, frame_deflection, no_curve
from analysis._roles import COLUMN_ROLES
from analysis._sheets import Source
from analysis._sheets.oedometer import Sheet
from analysis._tables import Array, Table, read_table
from analysis._units import YEAR, Dimension

AT = ("curve",)
MAX_POINTS = 10_000
# The table may carry what its laboratory found from readings that we do not have.
ROLES = COLUMN_ROLES | {
    "root_time_cv": Dimension.DIFFUSIVITY,
    "log_time_cv": Dimension.DIFFUSIVITY,
    "secondary_compression_index": Dimension.RATIO,
}
_MEASURES = {"void_ratio": "void_ratio", "axial_strain": "strain", "axial_displacement": "settlement"}


def steps_from_curve(source: Source[Sheet], warnings: Warnings) -> tuple[list[Step], Scale]:
    sheet = source.sheet
    table, role = _read(source, warnings)
    stresses, measure = table["stress"].tolist(), _MEASURES[role]
    has_start = len(stresses) > 1 and stresses[0] in (0, sheet.initial_stress)
    values = (table[role] if role == "void_ratio" else _downwards(source, table, role, has_start)).tolist()
    scale = Scale(sheet.specimen.mean_height, sheet.specimen.void_ratio or _initial_void_ratio(table, has_start))
    stress, start = sheet.initial_stress or 0.0, Level()
    if has_start:
        stress, start = stresses[0], scale.level(**{measure: values[0]})
    elif role != "void_ratio" or scale.void_ratio:
        start = scale.level(settlement=0.0, strain=0.0)
    steps: list[Step] = []
    taken_off, blank = 0.0, no_curve()
    for row in range(has_start, len(stresses)):
        deflection = 0.0
        if measure == "settlement":
            change = values[row] - taken_off - (start.settlement or 0.0)
            deflection = frame_deflection(sheet, stress, stresses[row], change)
        taken_off += deflection
        end = scale.level(**{measure: values[row] - taken_off})
        stated = {name: float(column[row]) for name, column in table.items() if np.isfinite(column[row])}
        curve, creep = blank | _stated_cv(sheet, stated), stated.get("secondary_compression_index")
        steps.append(Step(len(steps) + 1, stress, stresses[row], start, end, curve, None, deflection, True, creep))
        stress, start = stresses[row], end
    return steps, scale


def _read(source: Source[Sheet], warnings: Warnings) -> tuple[Table, str]:
    """The rows that are whole, and the role that gives the compression."""
    assert source.sheet.curve
    table = read_table(source, source.sheet.curve, AT, required=("stress",), roles=ROLES)
    role = next((role for role in _MEASURES if role in table and np.isfinite(table[role]).any()), None)
    if role is None:
        raise source.error(AT, 'give a column "void_ratio", "axial_strain (%)" or "axial_displacement (mm)"')
    if role != "axial_displacement" and source.sheet.frame_deflection:
        raise source.error(("frame_deflection",), f"is taken from gauge readings, and the curve has {role}; remove it")
    known = np.isfinite(table["stress"] + table[role])
    if not 0 < known.sum() <= MAX_POINTS:
        raise source.error(AT, f"found {known.sum()} points; give one for the end of each increment")
    if (negative := np.flatnonzero(table["stress"] < 0)).size:
        raise source.error(AT, f"point {negative[0] + 1} has a negative stress; compression is positive")
    if role == "void_ratio" and (solid := np.flatnonzero(table[role] <= 0)).size:
        found = f"point {solid[0] + 1} has a void ratio of {table[role][solid[0]]:g}"
        raise source.error(AT, f"{found}; it must be above zero, so check that row")
    if not known.all():
        warnings.add("missed_readings", f"Left out of the curve for want of a value: {(~known).sum()} of its rows.")
    return {name: column[known] for name, column in table.items()}, role


def _initial_void_ratio(table: Table, has_start: bool) -> float | None:
    void_ratio, strain = (float(table.get(role, np.array([np.nan]))[0]) for role in ("void_ratio", "axial_strain"))
    if not np.isfinite(void_ratio):
        return None
    return (void_ratio + strain) / (1 - strain) if strain < 1 else void_ratio if has_start else None


def _downwards(source: Source[Sheet], table: Table, role: str, has_start: bool) -> Array:
    """Compression as positive, from the gauge's zero."""
    gauge, values = source.sheet.gauge, table[role]
    is_dial = role == "axial_displacement"
    zeroed = is_dial and (has_start or gauge.zero is not None)
    if zeroed:
        values = values - (values[0] if gauge.zero is None else gauge.zero)
    falls = values[np.argmax(table["stress"])] < values[0]
    if falls and not zeroed and np.any(values > 0) and gauge.counts != "up":
        raise source.error(AT, "it falls as the stress rises; give gauge.zero, or set gauge.counts to up if it swelled")
    return -values if (gauge.counts == "down" if gauge.counts else falls) else values


def _stated_cv(sheet: Sheet, stated: dict[str, float]) -> Result:
    blank: Result = dict.fromkeys(("t50_s", "t100_s", "d0_mm", "d100_mm", *RATIOS)) | {"lines": [], "points": []}
    found: Result = {}
    for method, own in (("root_time", ("t90_s", "d90_mm")), ("log_time", ("d50_mm",))):
        if (cv := stated.get(f"{method}_cv", 0.0)) > 0:
            found[method] = {**blank, **dict.fromkeys(own), "cv_m2_per_year": cv * YEAR / 1e6, "overridden": False}
    if not found:
        return {}
    reported = sheet.cv_method if sheet.cv_method in found else next(iter(found))
    reason = "There are no timed readings: c_v is as the table states it."
    return found | {"method": reported, "cv_m2_per_year": found[reported]["cv_m2_per_year"], "reason": reason}
