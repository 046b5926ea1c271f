"""What a specimen goes through before it is sheared: saturation and consolidation."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from analysis._methods import Result
from analysis._methods.consolidation import OverrideError, analyse_curve, ends_wild
from analysis._methods.members import Member
from analysis._methods.shearing import thinned
from analysis._sheets.curve import overridden_keys
from analysis._sheets.triaxial import Entry, Sheet
from analysis._tables import Array, Table

PUNCTURED_B = 1.1  # clear of the transducers' error


@dataclass(frozen=True)
class Consolidated:
    height_change: float | None = None
    volume_change: float | None = None
    result: Result | None = None


def saturation(member: Member[Sheet, Entry]) -> Result | None:
    stage, least = member.entry.saturation, member.sheet.saturated_b
    if stage is None:
        return None
    checks = [
        {
            "cell_pressure_kpa": check.cell_pressure,
            "back_pressure_kpa": check.back_pressure,
            "cell_increase_kpa": check.cell_increase,
            "pore_increase_kpa": check.pore_increase,
            "b_value": check.b,
        }
        for check in stage.b_checks
    ]
    b = checks[-1]["b_value"] if checks and stage.b_value is None else stage.b_value
    if checks and stage.b_value is not None:
        member.override("saturation.b_value", "B")
    if b is not None and round(b, 3) < least:
        member.warnings.add("low_b", f"B is {b:.3f}, under {least:g}: the specimen may not have been saturated.")
    if b is not None and b > PUNCTURED_B:
        member.warnings.add("membrane_punctured", f"B is {b:.2f}: the membrane may be punctured.")
    return {"b_value": b, "time_s": stage.time, "height_change_mm": stage.height_change, "b_checks": checks}


def consolidation(member: Member[Any, Any], *measures: str) -> Consolidated:
    """t₅₀ is found from the first of `measures` that was read."""
    stage = member.entry.consolidation
    if stage is None:
        return Consolidated()
    table = member.table(stage.readings, "consolidation", "readings") if stage.readings else {}
    series = {role: read for role in ("volume", "axial_displacement") if (read := _series(member, table, role))}
    measure = next((role for role in measures if role in series), None)
    if stage.readings and measure is None and not member.sheet.run:
        raise member.error("consolidation", f'its readings need columns of "time" and "{measures[0]}", with two rows')
    changes = {
        role: float(values[-2 if role == measure and ends_wild(time, values, stage.overrides) else -1])
        for role, (time, values) in series.items()
    }
    height_change = changes.get("axial_displacement") if stage.height_change is None else stage.height_change
    volume_change = changes.get("volume") if stage.volume_change is None else stage.volume_change
    result: Result = {
        "time_s": stage.time,
        "height_change_mm": height_change,
        "volume_change_cm3": volume_change,
        "t50_s": stage.t50,
        "state": None,
        "curve": None,
        "constructions": None,
    }
    if measure:
        time, values = series[measure]
        found = _constructions(member, time, values, measure, height_change)
        key = "volume_change_cm3" if measure == "volume" else "settlement_mm"
        result |= {
            "time_s": stage.time or time[-1],
            "t50_s": stage.t50 or found["t50_s"],
            "state": found["state"],
            "curve": thinned({"time_s": time, key: values}, values),
            "constructions": found,
        }
        if stage.t50:
            member.override("consolidation.t50", "t₅₀")
    elif overridden_keys(stage.overrides) and not member.sheet.run:
        raise member.error("consolidation", "its overrides have no readings to be drawn on; give them, or t50")
    return Consolidated(height_change, volume_change, result)


def _constructions(member: Member[Any, Any], time: Array, values: Array, measure: str, change: float | None) -> Result:
    """A shear box drains at both faces. A triaxial specimen's drainage path is not known, and so neither is its c_v."""
    overrides, height = member.entry.consolidation.overrides, member.entry.mean_height
    path = None
    if member.sheet.test == "direct_shear" and height:
        path = max(0.0, height - (change or 0.0) + values[-1] / 2) / 2 or None

    def warn(code: str, message: str) -> None:
        # Sand drains at once, which is no fault.
        if code != "primary_too_fast":
            member.warnings.add(code, f"In consolidation: {message}")

    unit = "cm3" if measure == "volume" else "mm"
    try:
        found = analyse_curve(time, values, unit=unit, drainage_path=path, override=overrides, warn=warn)
    except OverrideError as error:
        source, at = member.place("consolidation")
        raise source.error((*at, "overrides", *error.key.split(".")), str(error)) from None
    for key in overridden_keys(overrides, "consolidation.overrides"):
        member.override(key, "A construction for t₅₀")
    return found


def _series(member: Member[Any, Any], table: Table, role: str) -> tuple[Array, Array] | None:
    """Times, and the change since the load went on."""
    if "time" not in table or role not in table:
        return None
    known = np.isfinite(table["time"] + table[role])
    if known.sum() < 2:
        return None
    order = np.argsort(table["time"][known], kind="stable")
    time, values = table["time"][known][order], table[role][known][order]
    if time[0] < 1:
        return time, values - values[max(0, int(np.searchsorted(time, 0, side="right")) - 1)]
    if time[0] > 5 * (time[min(3, len(time) - 1)] - time[0]) and not member.sheet.run:
        doubt, time, values = (
            f"starts at {time[0]:g} s, which is taken for its time zero",
            time - time[0],
            values - values[0],
        )
    elif abs(values[0]) > np.ptp(values):
        doubt = f"has no reading at time zero, and its first of {values[0]:.4g} is taken to count from 0"
    else:
        return time, values
    member.warnings.add("consolidation_zero", f"The {role.replace('_', ' ')} in consolidation {doubt}.")
    return time, values
