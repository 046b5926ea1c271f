"""Readings taken while a specimen is sheared: their zero, their failure point and their curves."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis._methods import Result, Warnings
from analysis._methods.members import Member
from analysis._methods.wild_readings import without_wild
from analysis._tables import Array, Table

KPA = 1e6  # in a kN/mm²
MOST_POINTS = 400  # of a curve in a result
CLEAR_FALL = 0.01  # of the largest stress; less than this after it is not a peak
_UNLOADED = 0.005  # of the largest load
_SEATED = 0.03  # likewise; more than this before any movement is no seating load
_SLACK = 0.05  # of the whole movement
_STRONGEST = 20_000.0  # kPa; beyond any soil, and within reach of newtons written as kilonewtons
_MOVED = 0.01  # mm; a run that ended before this has only noise
_NEARLY = 0.99  # a test that stops this close to a limit has reached it


@dataclass(frozen=True)
class Point:
    """A place on a curve: a reading, or a share of the way from it to the next."""

    index: int
    share: float = 0.0

    def of(self, values: Array) -> float:
        here = values[self.index]
        return float(here + self.share * (values[self.index + 1] - here) if self.share else here)


@dataclass(frozen=True)
class Readings:
    """Movement and load count from the start of shear, and forwards. Either may be given already reduced."""

    movement: Array
    movement_role: str
    load: Array
    load_role: str
    others: Table
    from_start: bool  # the first reading was taken before any movement

    def change(self, role: str) -> Array | None:
        """Since the start of shear."""
        column = self.others.get(role)
        return column - column[np.isfinite(column)][0] if column is not None and self.from_start else column


def read_shear(member: Member[Any, Any], movements: tuple[str, ...], loads: tuple[str, ...]) -> Readings | None:
    """None where shear has not begun. Rows with a gap in movement or load are left out."""
    table = member.table(member.entry.shear, "shear") if member.entry.shear else {}
    table = {role: column for role, column in table.items() if np.isfinite(column).any()}
    roles = [next((role for role in choices if role in table), None) for choices in (movements, loads)]
    movement_role, load_role = roles
    whole = np.isfinite(table[movement_role] + table[load_role]) if movement_role and load_role else np.empty(0, bool)
    if member.sheet.run and movement_role and whole.any() and np.ptp(table[movement_role][whole]) < _MOVED:
        whole[:] = False
    if movement_role is None or load_role is None or whole.sum() < 2:
        if member.entry.shear is None or member.sheet.run:
            member.warnings.add("not_sheared", "There are no shear readings, so there is no strength.")
            return None
        if None not in roles:
            raise member.error("shear", "fewer than two complete readings; add the rest")
        wanted = loads if movement_role else movements
        raise member.error("shear", f'no "{wanted[0]}" column; head it "{wanted[0]} (unit)" or give `columns`')
    table = {role: column[whole] for role, column in table.items() if np.isfinite(column[whole]).any()}
    table = without_wild(table, movement_role, load_role, member.warnings)
    table = {role: column for role, column in table.items() if np.isfinite(column).any()}
    movement, load = table.pop(movement_role), table.pop(load_role)
    movement, load, from_start = _zeroed(movement, load, member)
    return Readings(movement, movement_role, load, load_role, table, from_start)


def _zeroed(movement: Array, load: Array, member: Member[Any, Any]) -> tuple[Array, Array, bool]:
    zero, warnings = member.sheet.zero, member.warnings
    if zero == "first_reading":
        load = load - load[0]
    largest, moved = np.abs(load).max(), np.abs(movement - movement[0])
    if member.sheet.run:
        # A rig's channels count forwards, from the contact that its stages found.
        return movement - movement[0] if zero == "first_reading" else movement, load, True
    if not largest or not moved.any():
        raise member.error("shear", f"the {'displacement' if largest else 'load'} never changes; check the columns")
    # The first stroke shows which way is forwards.
    early = int(np.argmax(moved >= moved.max() / 4))
    backwards = movement[early] < movement[0]
    unloaded = abs(load[0]) <= _UNLOADED * largest
    if zero != "none" and unloaded:
        movement = movement - movement[0]
    if backwards:
        if movement[0] > 0.01 * moved.max():
            raise member.error("shear", "the displacement counts down from an unknown zero; add the reading at no load")
        movement = -movement
        warnings.add("counts_down", "The displacement readings count down, and were turned round.")
    if load[: early + 1].sum() < 0:
        load = -load
        warnings.add("counts_down", "The load readings are negative, and were turned round.")
    at_rest = abs(movement[0]) <= 0.001 * moved.max()
    if zero == "auto" and at_rest and abs(load[0]) > _SEATED * largest:
        warnings.add(
            "load_not_zeroed",
            f"The load is {abs(load[0]) / largest:.0%} of its largest before any movement. If that is the gauge's zero "
            "or the ram's uplift, write `zero: first_reading`.",
        )
    elif zero == "auto" and movement[0] > max(0.03 * moved.max(), 2.5 * moved[moved > 0][0]):
        warnings.add(
            "late_start",
            "The first reading is under load and far from zero movement. If it is the gauges' zero, write "
            "`zero: first_reading`.",
        )
    elif zero == "auto" and at_rest and (slack := _slack(moved, load)) > _SLACK * moved.max():
        warnings.add(
            "slack",
            f"There is no load over the first {slack / moved.max():.0%} of the movement. If the ram was not yet in "
            "contact, remove the rows before it was.",
        )
    return movement, load, bool(at_rest or unloaded)


def _slack(moved: Array, load: Array) -> float:
    """The movement at the last reading before the load begins to rise."""
    loaded = np.abs(load - load[0]) > _UNLOADED * np.abs(load).max()
    return float(moved[max(int(np.argmax(loaded)) - 1, 0)])


def point_at(x: Array, value: float) -> Point | None:
    """Where `x` first reaches `value`."""
    index = int(np.argmax(x >= value))
    if x[index] < value:
        return Point(int(np.argmax(x))) if x.max() >= _NEARLY * value else None
    if index == 0 or x[index] == value:
        return Point(index) if x[index] == value else None
    return Point(index - 1, float((value - x[index - 1]) / (x[index] - x[index - 1])))


def has_fallen(y: Array, point: Point) -> bool:
    """Whether the curve ends clearly below `point`. The last tenth of what follows is judged, to outvote noise."""
    after = y[point.index + 1 :]
    after = after[np.isfinite(after)]
    return bool(len(after) and np.median(after[-max(1, len(after) // 10) :]) < (1 - CLEAR_FALL) * point.of(y))


def largest_up_to(x: Array, y: Array, limit: float) -> tuple[Point, str]:
    """The largest `y` with `x` up to `limit`, and whether it is a "peak", at the "limit" or the "last_reading"."""
    end = point_at(x, limit) if x.max() > limit else None
    within = np.nan_to_num(y[: end.index + 1] if end else y, nan=-np.inf)
    best = Point(int(np.argmax(within)))
    if end and end.of(y) >= best.of(y):
        return end, "limit"
    if has_fallen(y, best):
        return best, "peak"
    if x.max() >= _NEARLY * limit:
        return best, "limit" if x[best.index] >= _NEARLY * limit else "peak"
    # A stress that has stood still for a fifth of the test has reached its strength.
    levelled = x[np.argmax(within >= (1 - CLEAR_FALL) * best.of(y))] <= 0.8 * x.max()
    return best, "peak" if levelled else "last_reading"


def within_reach(member: Member[Any, Any], x: Array, limit: float, unit: str) -> None:
    """Refuse readings that begin beyond the end of the test, or that go through the specimen."""
    if x.max() >= 1 or x[0] > limit:
        found = f"reaches {x.max():.0%}" if x.max() >= 1 else f"starts at {x[0]:.0%}"
        raise member.error("shear", f"the movement {found} of the {unit}; check its unit, scale and zero")


def check_failure(member: Member[Any, Any], x: Array, stress: Array, point: Point, kind: str) -> None:
    if kind == "last_reading":
        member.warnings.add(
            "no_peak", "The stress was still rising at the last reading: the strength is a lower bound."
        )
    if kind != "chosen" and any(_stands_alone(x, stress, point.index + n) for n in range(1 + bool(point.share))):
        member.warnings.add(
            "lone_peak", "The strength rests on one reading far above its neighbours; if false, set `failure_at`."
        )
    if (strength := point.of(stress)) > _STRONGEST:
        member.warnings.add(
            "strength_unlikely", f"{strength / 1000:.3g} MPa is stronger than any soil: check the unit of the load."
        )


def _stands_alone(x: Array, stress: Array, index: int) -> bool:
    """Between readings that are far apart, a brittle peak may well be a quarter above both; hardly fivefold."""
    before, after = index - 1, min(index + 1, len(x) - 1)
    beside = max(stress[before], stress[after] if after > index else 0.0)
    close = after > index and x[after] - x[before] < 0.4 * x[index]
    return index > 1 and bool(stress[index] > (1.25 if close else 5) * beside)


def check_resolution(readings: Readings, point: Point, share: float, warnings: Warnings) -> None:
    """The resolution is the step of which all the loads are multiples."""
    if readings.load_role.endswith("stress"):
        return
    levels = np.unique(np.round(np.abs(readings.load) / np.abs(readings.load).max(initial=1e-12), 9))
    if len(levels) < 6 or (failure := point.of(readings.load) / np.abs(readings.load).max()) <= 0:
        return
    smallest = np.diff(levels).min()
    for step in smallest / np.arange(1, 20):
        if step <= share * failure:
            return
        if np.abs(levels / step - np.round(levels / step)).max() < 1e-4:
            warnings.add(
                "load_resolution",
                f"The load is read in steps of {step / failure:.1%} of the failure load; the method asks for "
                f"{100 * share:g}%.",
            )
            return


def measured_rate(x: Array, time: Array | None) -> float | None:
    if time is None or (known := np.isfinite(time)).sum() < 2:
        return None
    x, time = x[known], time[known]
    end = int(np.argmax(x))
    rising = time[end] > time[0] and not (np.diff(time[: end + 1]) < 0).any()
    return float((x[end] - x[0]) / (time[end] - time[0])) if rising else None


def elapsed_at(readings: Readings, point: Point) -> float | None:
    time = readings.change("time")
    return None if time is None else point.of(time)


def thinned(columns: Mapping[str, Array | None], by: Array, *keep: Point | None, most: int = MOST_POINTS) -> Result:
    """At most about `most` readings of each column, with the highs and lows of `by` among them."""
    chosen: NDArray[np.intp] = np.arange(len(by))
    if len(by) > most:
        edges = np.linspace(0, len(by), most // 2, dtype=int)
        spans = zip(edges[:-1], np.split(np.nan_to_num(by), edges[1:-1]), strict=True)
        extremes = [start + pick(span) for start, span in spans for pick in (np.argmin, np.argmax)]
        chosen = np.unique([0, len(by) - 1, *extremes, *(point.index for point in keep if point)])
    return {key: None if column is None else np.round(column[chosen], 6) for key, column in columns.items()}


def counted_failures(found: list[Member[Any, Any]], specimens: list[Result], warnings: Warnings) -> dict[int, Result]:
    """The failure points that count towards a set's result, by specimen from 1."""
    counted = {}
    for number, (member, specimen) in enumerate(zip(found, specimens, strict=True), 1):
        failure = specimen["failure"]
        if failure and not (member.unfinished and failure["kind"] == "last_reading"):
            counted[number] = failure
        elif len(found) > 1:
            warnings.add("left_out", f"Specimen {number} did not reach failure, and is left out of the set's results.")
    return counted
