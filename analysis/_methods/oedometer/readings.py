"""A table of timed readings as increments, with the dial's habits taken out."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from analysis._methods import Warnings
from analysis._methods.consolidation import ends_wild
from analysis._methods.consolidation.record import direction
from analysis._sheets import Source
from analysis._sheets.curve import CurveOverride
from analysis._sheets.oedometer import Sheet
from analysis._tables import Array, Table, read_table

AT = ("readings",)
MAX_INCREMENTS = 500
_SAME_STRESS = 0.05  # a logged stress wanders this much within one increment


@dataclass(frozen=True)
class IncrementReadings:
    number: int
    stress: float
    time: Array  # from the load, rising, with no gaps
    settlement: Array  # from the start of the test
    cut_short: bool = False  # its last readings are missing
    wild_end: bool = False  # its last reading is not to be believed

    @property
    def end(self) -> float:
        return float(self.settlement[-1 - self.wild_end])

    @property
    def zero(self) -> float | None:
        """The reading before the load went on."""
        return float(self.settlement[0]) if len(self.time) and self.time[0] == 0 else None


def increment_readings(source: Source[Sheet]) -> list[IncrementReadings]:
    """The increments that have readings, with settlement in mm. The frame's deflection is still in it."""
    if source.sheet.readings is None or source.sheet.specimen.mean_height is None:
        raise source.error((), "there are no timed readings to use; give `readings` and the specimen's height")
    return [increment for increment in read_increments(source, Warnings())[0] if len(increment.time)]


def read_increments(source: Source[Sheet], warnings: Warnings) -> tuple[list[IncrementReadings], str]:
    """And the unit of settlement: "mm", or "pct" where only strains are known."""
    sheet = source.sheet
    assert sheet.readings
    table = read_table(source, sheet.readings, AT, required=("time",))
    if sheet.run and not len(table["time"]):
        return [], "mm"
    height, is_dial = sheet.specimen.mean_height, "axial_displacement" in table
    if not is_dial and "axial_strain" not in table:
        remedy = 'head one "axial_displacement (mm)" or "axial_strain (%)", or give `columns`'
        raise source.error(AT, f"no column of settlement; {remedy}")
    values = table["axial_displacement"] if is_dial else table["axial_strain"] * (height or 100)
    if not sheet.run and not np.isfinite(table["time"] + values).any():
        raise source.error(AT, "no row has both a time and a reading; check the table")
    increments = _split(source, table, values, warnings)
    read = [increment for increment in increments if len(increment.time)]
    if read:
        read = _from_load(read) if not sheet.run else read
        read = [_from_zero(increment) for increment in read]
        read = [_end_judged(sheet, each, after) for each, after in zip(read, [*read[1:], None], strict=True)]
        datum = _datum(sheet, read[0], is_dial, warnings)
        read = _joined(sheet, read, datum if read[0].zero is None else read[0].zero, warnings)
        if not sheet.run:
            _check_zeros(read, warnings)
        sign = _sign(sheet, read, warnings)
        read = [replace(each, settlement=sign * (each.settlement - datum) + 0.0) for each in read]
    by_number = {increment.number: increment for increment in read}
    return [by_number.get(each.number, each) for each in increments], "mm" if is_dial or height else "pct"


def _filled_down(column: Array) -> Array:
    """People write an increment's number and stress on its first row only."""
    return column[np.maximum.accumulate(np.where(np.isfinite(column), np.arange(len(column)), 0))]


def _split(source: Source[Sheet], table: Table, values: Array, warnings: Warnings) -> list[IncrementReadings]:
    role = next((role for role in ("stress", "vertical_stress") if role in table), None)
    if role is None:
        raise source.error(AT, 'no "stress" column; head it "stress (kPa)" or give `columns`')
    time, stress = table["time"], table[role]
    labels = _filled_down(table["increment"]) if "increment" in table else _labels(time, _filled_down(stress))
    if np.isnan(labels[0]):
        raise source.error(AT, "the first row has no increment number; fill it in")
    if len(labels) > 1 and labels[0] == 0 < labels[1] and not time[0] > 0:
        # A lone row for the state before the first load is that load's zero.
        labels, time = np.append(labels[1], labels[1:]), np.append(0.0, time[1:])
    order = np.argsort(labels, kind="stable")
    groups = np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)
    if len(groups) > MAX_INCREMENTS:
        raise source.error(AT, f'found {len(groups)} increments, over {MAX_INCREMENTS}; check the "increment" column')
    numbered = bool(labels.min() >= 1 and np.all(labels == np.round(labels)))
    increments = []
    for position, rows in enumerate(groups, 1):
        number = int(labels[rows[0]]) if numbered else position
        timed = rows[np.isfinite(time[rows])]
        good = timed[np.isfinite(values[timed])]
        if (backwards := np.flatnonzero(np.diff(time[good]) < 0)).size:
            before, after = time[good][backwards[0] : backwards[0] + 2]
            message = f"Increment {number}: {after:g} s follows {before:g} s; the readings were put in order of time."
            warnings.add("times_out_of_order", message)
        if (missed := len(rows) - len(good)) and not source.sheet.run:
            warnings.add("missed_readings", f"Increment {number}: {missed} of {len(rows)} readings are blank.")
        # Loggers repeat a time now and then; the first is kept.
        times, first = np.unique(time[good], return_index=True)
        cut_short = bool(len(good) and times[-1] < 0.9 * time[timed].max())
        load = _stress(source, number, stress[rows])
        increments.append(IncrementReadings(number, load, times, values[good][first], cut_short))
    return increments


def _labels(time: Array, stress: Array) -> Array:
    """With no numbers given, an increment starts where the time starts again or the stress changes."""
    time = _filled_down(time)
    starts: NDArray[np.bool_] = time[1:] < time[:-1] / 20
    changes = np.abs(np.diff(stress)) > _SAME_STRESS * np.maximum(stress[1:], stress[:-1])
    if not starts.any() or len(np.unique(stress)) <= MAX_INCREMENTS / 10:
        starts |= changes & ~np.append(time[0] == 0, starts[:-1])
    return np.cumsum(np.append(1.0, starts))


def _stress(source: Source[Sheet], number: int, column: Array) -> float:
    given = column[np.isfinite(column)]
    if not len(given):
        raise source.error(AT, f"increment {number} has no stress; fill it in")
    stress = float(np.median(given))
    if stress < 0:
        raise source.error(AT, f"increment {number} has a stress of {stress:g} kPa; compression is positive")
    others = given[1:][np.abs(given[1:] - stress) > max(4 * _SAME_STRESS * stress, 1.0)]
    if len(others) > len(given) / 4:
        found = f"{given[1:].min():g} to {given[1:].max():g} kPa"
        raise source.error(AT, f"increment {number} has stresses from {found}; give each load its own number")
    return stress


def _from_load(increments: list[IncrementReadings]) -> list[IncrementReadings]:
    """Where one clock runs through the whole test, time each increment from its own load."""
    pairs = list(pairwise(increments))
    if not pairs or not all(after.time[0] >= before.time[-1] > before.time[0] for before, after in pairs):
        return increments
    first = increments[0]
    early = len(first.time) > 1 and first.time[0] <= 1.01 * (first.time[1] - first.time[0])
    timed = [first if early else replace(first, time=first.time - first.time[0])]
    for before, after in pairs:
        origin = after.time[0]
        if len(after.time) > 1 and origin - before.time[-1] <= 1.01 * (after.time[1] - origin):
            # If the first row has moved already, the last row of the increment before was the reading at the load.
            moved, moves = np.abs(np.diff([before.settlement[-1], *after.settlement[:2]]))
            origin = before.time[-1] if moves / 2 < moved < np.ptp(before.settlement) + moves * 20 else origin
        timed.append(replace(after, time=after.time - origin))
    return timed


def _from_zero(increment: IncrementReadings) -> IncrementReadings:
    """Of the readings up to the load, only the last matters."""
    start = max(int(np.searchsorted(increment.time, 0, side="right")) - 1, 0)
    return replace(increment, time=np.maximum(increment.time[start:], 0), settlement=increment.settlement[start:])


def _end_judged(sheet: Sheet, increment: IncrementReadings, after: IncrementReadings | None) -> IncrementReadings:
    """A last reading off the curve stands only if the next load's zero bears it out."""
    override = sheet.overrides.increments.get(increment.number) or CurveOverride()
    if not ends_wild(increment.time, increment.settlement, override):
        return increment
    before, last = increment.settlement[-2:]
    borne_out = after is not None and after.zero is not None and abs(after.zero - last) < abs(before - last) / 4
    return replace(increment, wild_end=not borne_out)


def _joined(
    sheet: Sheet, increments: list[IncrementReadings], home: float, warnings: Warnings
) -> list[IncrementReadings]:
    """One scale for all the increments, whether the dial was reset or the logger wrote a false zero."""
    reset = False if sheet.run and sheet.gauge.reset is None else sheet.gauge.reset
    joined, resets, false_zeros = _join(increments, home, reset)
    if reset is None and len(resets) > max(2, len(increments) / 2):
        # A dial that was reset nearly every time was reset also where it happened to land close by.
        joined, resets, false_zeros = _join(increments, home, reset=True)
    if resets and reset is None:
        message = f"The dial was taken to be reset before {numbered(resets)}; if not, set gauge.reset to no."
        warnings.add("gauge_reset", message)
    if false_zeros:
        message = f"In {numbered(false_zeros)} the reading at time zero is false; the last one before it is used."
        warnings.add("false_zero", message)
    return joined


def _join(
    increments: list[IncrementReadings], home: float, reset: bool | None
) -> tuple[list[IncrementReadings], list[int], list[int]]:
    """And the numbers of those that follow a reset, and of those with a false zero. `home` is the dial's start."""
    rezeroed = _goes_home(increments, home) if reset is None else reset
    joined, offset = [increments[0]], 0.0
    resets, false_zeros = [], []
    for before, after in pairwise(increments):
        end, zero, loaded = before.end, after.zero, after.settlement[after.time > 0]
        first = float(loaded[0]) if len(loaded) else float(after.settlement[0])
        moves = float(np.ptp(loaded)) if len(loaded) else 0.0
        start = home if zero is None else zero
        at_home = start in (home, 0.0)
        # A reading that the load did not cause: far from the last, for the size of the movements on either side.
        apart = not before.cut_short and abs(start - end) > max(
            moves, np.ptp(before.settlement[1:] if len(before.time) > 1 else 0), 0.05
        )
        against = (start - end) * direction(loaded) < 0 and abs(start - end) > max(moves / 2, 0.05)
        if zero is None:
            afresh = against and abs(first - start) < abs(first - end) / 4
        else:
            afresh = (apart or against) and abs(first - start) < abs(first - end)
        if reset or (reset is None and ((at_home and rezeroed) or afresh)):
            offset += end - start
            resets += [after.number] if start != end else []
        elif zero is not None and abs(first - zero) > 2 * abs(first - end) and (at_home or apart):
            after = replace(after, settlement=np.append(end, loaded))
            false_zeros += [after.number] if zero != end else []
        time, settlement = after.time, after.settlement + offset
        if zero is None and not before.cut_short:
            time, settlement = np.append(0.0, time), np.append(joined[-1].end, settlement)
        joined.append(replace(after, time=time, settlement=settlement))
    return joined, resets, false_zeros


def _goes_home(increments: list[IncrementReadings], home: float) -> bool:
    """Whether the increments that start at the dial's first reading carry on from there, or from the last load."""
    from_home = from_end = 0.0
    for before, after in pairwise(increments):
        if after.zero in (None, home, 0.0) and len(loaded := after.settlement[after.time > 0]) > 1:
            from_home += abs(loaded[0] - (home if after.zero is None else after.zero))
            from_end += abs(loaded[0] - before.end)
    return from_home < from_end


def _check_zeros(increments: list[IncrementReadings], warnings: Warnings) -> None:
    """Clock times count from an increment's first row, which is too late if the soil had moved by then."""
    late = [
        after.number
        for before, after in pairwise(increments)
        if after.zero is not None and not before.cut_short
        if (after.zero - before.end) * direction(after.settlement) > max(0.01, 0.02 * abs(after.end - before.end))
    ]
    if len(late) > (len(increments) - 1) / 2:
        warnings.add(
            "zero_moved",
            f"In {numbered(late)} the soil had moved by time zero. If that reading was taken after the load went on, "
            "c_v is wrong: add a row for the moment of loading.",
        )


def _sign(sheet: Sheet, increments: list[IncrementReadings], warnings: Warnings) -> float:
    if sheet.gauge.counts:
        return 1.0 if sheet.gauge.counts == "up" else -1.0
    stresses = np.array([sheet.initial_stress or 0.0, *(each.stress for each in increments)])
    ways = np.array([direction(each.settlement) for each in increments])
    # Small loads may let a soil swell, so the large ones have the say.
    votes = ways * np.sign(np.diff(stresses)) * np.maximum(stresses[1:], stresses[:-1])
    from_zero = sheet.run or abs(increments[0].settlement[0]) < np.ptp(increments[0].settlement)
    if votes.sum() >= 0 or (from_zero and len(increments) == 1) or (sheet.run and (votes.max() > 0 or len(votes) < 3)):
        return 1.0
    warnings.add("gauge_counts_down", "The dial was taken to count down; if the soil swelled, set gauge.counts to up.")
    return -1.0


def _datum(sheet: Sheet, first: IncrementReadings, is_dial: bool, warnings: Warnings) -> float:
    """The reading at the specimen's initial height. A run's gauge is zeroed there, and so is a strain."""
    if not is_dial or sheet.gauge.zero is not None or sheet.run:
        return (sheet.gauge.zero or 0.0) if is_dial else 0.0
    loaded = first.settlement[first.time > 0]
    if first.zero is not None and (first.zero != 0 or not len(loaded) or _near_zero(loaded, sheet)):
        return first.zero
    if _near_zero(loaded, sheet):
        return 0.0
    warnings.add("no_zero_reading", "There is no true reading before the first load; set gauge.zero to give it.")
    return float(loaded[0])


def _near_zero(readings: Array, sheet: Sheet) -> bool:
    """Whether the first load could have brought the dial from zero to these readings."""
    backwards = readings[0] * direction(readings) < 0 and abs(readings[0]) > np.ptp(readings) + 0.05
    return not backwards and bool(abs(readings[0]) < 3 * np.ptp(readings) + (sheet.specimen.mean_height or 20) / 20)


def numbered(numbers: list[int]) -> str:
    return f"increment{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers))}"
