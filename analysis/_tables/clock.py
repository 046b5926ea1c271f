"""Times of day, dates and h:mm:ss as seconds from the start of each increment."""

import datetime
import math
import re
from functools import lru_cache
from itertools import repeat

import numpy as np
from numpy.typing import NDArray

from analysis._tables.cells import Array, Cells
from analysis._tables.header import GAPS

DAY = 86400.0
_FIRST_READING = 600.0  # s; times that begin below this in every increment are elapsed ones
_STAMP = re.compile(
    r"(?:(.*?)[T ,]+)??(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:[.,٫]\d+)?))?\s*(?:([ap])\.?m\.?)?"
    r"\s*(?:Z|UTC|GMT)?(?:([-+])(\d\d):?(\d\d)?)?",
    re.IGNORECASE,
)
_ISO = re.compile(r"(?:(?:19|20)\d\d-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,6})?)?Z?\n)+")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_ORDINAL_1970 = datetime.date(1970, 1, 1).toordinal()


def is_clock(cells: Cells) -> bool:
    """By most of the first cells, so that a stray one is the one reported."""
    given = [cell for batch in cells.batches[:2] for cell in batch.split("\n") if cell.strip().lower() not in GAPS]
    return 2 * sum(":" in cell for cell in given) > len(given)


def since_start(seconds: Array, groups: Array) -> Array:
    """From the first time of each run of rows that have the same group."""
    known = np.flatnonzero(np.isfinite(seconds))
    begins = np.diff(groups[known], prepend=np.nan) != 0
    result = seconds.copy()
    result[known] -= seconds[known][begins][np.cumsum(begins) - 1]
    return np.round(result, 6)


def elapsed(times: Cells, dates: Cells | None, groups: Array, order: str | None) -> Array:
    if dates is None and all(_ISO.fullmatch(batch + "\n") for batch in times.batches):
        try:
            stamps = [np.array(batch.replace("Z", "").split("\n"), "datetime64[us]") for batch in times.batches]
        except ValueError:
            pass  # the slow way names the line
        else:
            exact = np.concatenate(stamps)
            return _from_dated(times, (exact - exact[0]) / np.timedelta64(1, "s"), groups)
    seconds, days, forms = _parse(times, dates)
    if not any(days):
        return _from_undated(times, seconds, groups, forms)
    readings = {}
    for way in [order] if order else ["day_first", "month_first"]:
        numbers = np.array([_day(day, way) for day in days])
        wrong = np.isnan(numbers) & np.isfinite(seconds)
        if not wrong.any():
            readings[way] = (numbers - np.nanmin(numbers)) * DAY + seconds
    if not readings:
        never = (row for row in np.flatnonzero(wrong) if math.isnan(_day(days[row], "day_first")))
        row = int(next(never, wrong.argmax()))
        found = f'"{days[row]}" is no date' if days[row] else "no date"
        raise (dates or times).error(row, f"{found}; write it like 2024-03-25")
    first, *others = (since_start(stamps, groups) for stamps in readings.values())
    if others and (differs := np.abs(first - others[0]) > 0).any():
        row = int(differs.argmax())
        raise (dates or times).error(
            row, f'"{days[row]}" can be read in two ways; add `dates: day_first` or `dates: month_first` beside `file`'
        )
    return _from_dated(times, next(iter(readings.values())), groups)


def _parse(times: Cells, dates: Cells | None) -> tuple[Array, list[str], set[str]]:
    """Each row's seconds and date, and which of "seconds" and "am_pm" the column shows."""
    seconds, days, forms = np.full(len(times.lines), np.nan), [], set()
    known: dict[str, str] = {}
    day = ""
    for row, (cell, date) in enumerate(zip(times, dates or repeat(""), strict=False)):
        cell = cell.strip()
        match = _STAMP.fullmatch(cell) if len(cell) < 60 else None
        if match:
            own, hours, minutes, rest, half, sign, zone_hours, zone_minutes = match.groups()
            hour = int(hours) % 12 + 12 * (half.lower() == "p") if half else int(hours)
            value = hour * 3600.0 + int(minutes) * 60
            if rest:
                value += float(rest.replace(",", ".").replace("٫", "."))
                forms.add("seconds")
            if half:
                forms.add("am_pm")
            if sign:
                value -= int(f"{sign}1") * (int(zone_hours) * 3600 + int(zone_minutes or 0) * 60)
            seconds[row] = value
        elif re.fullmatch(r"\d+([-/.])\d+\1\d+", cell):  # spreadsheets leave out a time of 00:00
            own, seconds[row] = cell, 0.0
        elif cell.lower() in GAPS:
            own = ""
        else:
            raise times.error(row, f'found "{cell[:60]}" among clock times; write it like 14:30:00')
        # A date is often written only where it changes.
        day = own or re.sub(r"[T ]00:00:00$", "", date.strip()) or day
        days.append(known.setdefault(day, day))
    return seconds, days, forms


@lru_cache(maxsize=4096)
def _day(text: str, order: str) -> float:
    """Days since 1970, or NaN."""
    parts = re.findall(r"\d{1,8}|[a-z]+", text.lower())
    named = [_MONTHS.index(part[:3]) + 1 for part in parts if part[:3] in _MONTHS]
    numbers = [int(part) for part in parts if part.isdigit()]
    if len(named) == 1 and len(numbers) == 2:
        month, (day, year) = named[0], numbers if numbers[0] <= 31 else numbers[::-1]
    elif named or len(numbers) != 3:
        return math.nan
    elif numbers[0] > 31:
        year, month, day = numbers
    else:
        day, month, year = numbers if order == "day_first" else (numbers[1], numbers[0], numbers[2])
    if 1300 <= year < 1500:
        return _solar_hijri(year, month, day)
    try:
        return datetime.date(year + 2000 * (year < 100), month, day).toordinal() - _ORDINAL_1970
    except (ValueError, OverflowError):
        return math.nan


def _solar_hijri(year: int, month: int, day: int) -> float:
    """By the 33-year cycle. 1 Farvardin 1403 was 20 March 2024."""

    def new_year(year: int) -> int:
        return 365 * year + (8 * year + 21) // 33

    within = 31 * min(month - 1, 6) + 30 * max(month - 7, 0) + day - 1
    if not (1 <= month <= 12 and 1 <= day <= 30 + (month <= 6) and within < new_year(year + 1) - new_year(year)):
        return math.nan
    return datetime.date(2024, 3, 20).toordinal() - _ORDINAL_1970 + new_year(year) - new_year(1403) + within


def _steps(seconds: Array, groups: Array) -> tuple[NDArray[np.intp], Array, NDArray[np.bool_]]:
    """The rows that have a time, the step to each (0 at the start of an increment), and which are such starts."""
    rows = np.flatnonzero(np.isfinite(seconds))
    begins = np.diff(groups[rows], prepend=np.nan) != 0
    return rows, np.where(begins, 0.0, np.diff(seconds[rows], prepend=0.0)), begins


def _from_dated(times: Cells, seconds: Array, groups: Array) -> Array:
    rows, steps, _ = _steps(seconds, groups)
    if (steps < 0).any():
        raise times.error(
            int(rows[(steps < 0).argmax()]),
            "earlier than the reading before; check its date and the order of the rows, or give the offset from UTC "
            "(+01:00) if the clocks changed",
        )
    return since_start(seconds, groups)


def _from_undated(times: Cells, seconds: Array, groups: Array, forms: set[str]) -> Array:
    unit = (times.place.unit or "").lower()
    rows, steps, begins = _steps(seconds, groups)
    firsts = seconds[rows][begins]
    minutes_first = re.fullmatch(r"m+(in)?:s+(ec)?", unit) or (unit == "min" and firsts[0] < 3600)
    if "seconds" not in forms and minutes_first:
        seconds = seconds / 60
        return seconds if (firsts / 60 < _FIRST_READING).all() else since_start(seconds, groups)
    if not forms and firsts[0] < 3600 and not unit.startswith("h"):
        raise times.error(int(rows[0]), 'these may be hours or minutes; give the unit as "h:mm" or "mm:ss"')
    stopwatch = "am_pm" not in forms and (firsts < _FIRST_READING).all()
    if np.nanmax(seconds) >= DAY + 3600:
        return seconds if stopwatch else _from_dated(times, seconds, groups)
    # Past midnight the clock starts again. That hides whole days, which only the pace of the readings can betray.
    forward = steps % DAY + DAY * (steps == DAY)
    before = np.where(begins, 0.0, np.roll(forward, 1))
    twelve_hour = "am_pm" not in forms and np.nanmin(seconds) >= 3600 and np.nanmax(seconds) < 13 * 3600
    doubtful = (before >= 4 * 3600) & (forward < before / 10) & ~begins
    doubtful |= (steps < 0) & (twelve_hour | ((forward > 20 * 3600) & (before < 1800)))
    if doubtful.any():
        raise times.error(
            int(rows[doubtful.argmax()]),
            'the time of day does not tell how long after the reading before this was; add a "date" column, use the '
            "24-hour clock, or give elapsed times",
        )
    seconds[rows] += since_start(np.cumsum(forward - steps), groups[rows])
    return seconds if stopwatch else since_start(seconds, groups)
