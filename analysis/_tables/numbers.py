"""Columns of text as numbers in the inside units, deciding from the whole table what its points and commas mean."""

import math
import re
from collections.abc import Mapping

import numpy as np

from analysis._errors import InputError
from analysis._numerals import ARABIC_POINT, split_number
from analysis._tables.cells import Array, Cells
from analysis._tables.header import GAPS
from analysis._units import Dimension, conversion

DECIMALS = {"point": ".", "comma": ",", "slash": "/"}
NAME_THE_MARK = "add `decimal: comma` or `decimal: point` beside `file`"
_OTHER = {".": ",", ",": "."}
_END = r"(?![\d.,eE])"
# "1,250" may be either. "0,250", "1,25", "1250,125" and "1.250,125" prove a decimal comma, and so does "1.250.000".
_EITHER = {mark: re.compile(rf"(?<![\d.,' ])\ *[1-9]\d{{0,2}}\{mark}\d{{3}}{_END}") for mark in _OTHER}
_PROOF = {
    mark: re.compile(
        rf"\{mark}(?:\d{{1,2}}|\d{{4,}}){_END}|(?:(?<![\d.,])0?|\d{{4}}|\d[{other} ']\d{{3}})\{mark}\d{{3}}{_END}"
        rf"|\d\{other}\d{{3}}\{other}\d{{3}}"
    )
    for mark, other in _OTHER.items()
}
_BEYOND = {Dimension.LENGTH: 1000.0, Dimension.DENSITY: 100.0}  # any test of soil
_SIMPLE = re.compile(r"[-+\d.eE \n]*", re.ASCII)
_RAISED = str.maketrans("⁻¹²³⁴⁵", "-12345")
_DIVISION = re.compile(r"[x×*]?\s*(?:(0?[.,]\d+)|(?:10\^?|1[eE])(-\d))\s*(\D.*)")  # a dial's "0.01 mm", "10^-4 in"


def is_percentage(role: str, dimension: Dimension) -> bool:
    return dimension is Dimension.RATIO and role.endswith(("strain", "water_content"))


def read_numbers(
    columns: Mapping[str, Cells], roles: Mapping[str, Dimension], decimal: str | None, separator: str
) -> dict[str, Array]:
    proven = {role: _proven(cells) for role, cells in columns.items()}
    anywhere = set().union(*proven.values())
    # Persian writes 2.5 as 2/5. No fraction has a numerator of 0.
    slash = decimal == "/" or any(re.search(r"(?m)^-?0/\d", b) for c in columns.values() for b in c.batches if "/" in b)
    table = {}
    for role, cells in columns.items():
        if slash:
            cells.batches[:] = [re.sub(r"(?<=\d)/(?=\d)", ARABIC_POINT, batch) for batch in cells.batches]
        mark = decimal if decimal in _OTHER else _by_size(cells, role, roles[role])
        mark = mark or _decimal(cells, proven[role] or anywhere, separator)
        table[role] = _column(cells, mark, role, roles[role])
    return table


def _proven(cells: Cells) -> set[str]:
    return {mark for mark in _OTHER if any(mark in batch and _PROOF[mark].search(batch) for batch in cells.batches)}


def _by_size(cells: Cells, role: str, dimension: Dimension) -> str | None:
    """The column's one mark, if it cannot set thousands apart: no dial reads 1,250 mm."""
    marks = [mark for mark in _OTHER if any(mark in batch for batch in cells.batches)]
    beyond = 10.0 if role == "void_ratio" or role.endswith("strain") else _BEYOND.get(dimension)
    if len(marks) != 1 or beyond is None or (unit := _unit(cells, role, dimension)) is None:
        return None
    return marks[0] if 1000 * abs(unit[0]) >= beyond else None


def _decimal(cells: Cells, proven: set[str], separator: str) -> str:
    """The decimal mark of those cells that could be read in two ways."""
    marks = {mark for mark in _OTHER if any(mark in batch for batch in cells.batches)}
    if not proven and separator in (",", "") and "," not in marks:
        return "."
    if len(proven) == 1 and marks <= proven:
        return next(iter(proven))
    doubtful = {mark for mark in marks if any(_EITHER[mark].search(batch) for batch in cells.batches)}
    if not doubtful:
        return "," if marks == {","} else "."
    if len(proven) == 1 and (doubtful == proven or _has_thousands(cells, next(iter(proven)))):
        return next(iter(proven))
    mark = min(doubtful - proven or doubtful)
    row, cell = next((row, cell.strip()) for row, cell in enumerate(cells) if _EITHER[mark].search(cell))
    raise cells.error(
        row,
        f'"{cell}" may be {cell.replace(mark, ".")} or {cell.replace(mark, "")}; {NAME_THE_MARK}',
    )


def _has_thousands(cells: Cells, decimal: str) -> bool:
    """A column that sets its thousands apart does so always, and has other large values. Else it may be a slip."""
    if any(re.search(r"(?<![\d.,])\d{4}", batch) for batch in cells.batches):
        return False
    several = sum(batch.count(_OTHER[decimal]) for batch in cells.batches) > 1
    large = re.compile(rf"(?<![\d.,])\d{{{2 if several else 3},3}}(?![\d{_OTHER[decimal]}])")
    return any(map(large.search, cells.batches))


def _unit(cells: Cells, role: str, dimension: Dimension) -> tuple[float, float] | None:
    """(factor, shift) for cells that have no unit of their own."""
    place = cells.place
    if place.unit is None:
        return (place.scale, 0.0) if dimension is Dimension.RATIO and not is_percentage(role, dimension) else None
    try:
        factor, shift = _conversion(place.unit, dimension)
    except ValueError as error:
        if role in ("stage", "increment", "stroke"):  # "No.", "#"
            return place.scale, 0.0
        raise InputError(f"{cells.file}:{_header_line(cells)} {place.title}: {error}") from None
    if place.headed_unit and abs(place.scale) == 1:
        try:
            headed = _conversion(place.headed_unit, dimension)[0]
        except ValueError:
            headed = factor
        if not math.isclose(headed, factor) and place.headed_unit != "-":
            raise InputError(
                f'{cells.file}:{_header_line(cells)} {place.title}: the file says "{place.headed_unit}" and the '
                f'sheet says "{place.unit}"; correct one of them'
            )
    return factor * place.scale, shift


def _header_line(cells: Cells) -> int:
    return max(1, int(cells.lines[0]) - 1) if len(cells.lines) else 1


def _conversion(unit: str, dimension: Dimension) -> tuple[float, float]:
    if division := _DIVISION.fullmatch(unit.translate(_RAISED)):
        factor, shift = conversion(division[3], dimension)
        return factor * float((division[1] or f"1e{division[2]}").replace(",", ".")), shift
    return conversion(unit, dimension)


def _column(cells: Cells, decimal: str, role: str, dimension: Dimension) -> Array:
    unit = _unit(cells, role, dimension)
    values, row = np.empty(len(cells.lines)), 0
    for batch in cells.batches:
        count = batch.count("\n") + 1
        if unit and (numbers := _quickly(batch, decimal)) is not None:
            with np.errstate(over="ignore"):
                values[row : row + count] = numbers * unit[0] + unit[1]
        else:
            for index, cell in enumerate(batch.split("\n"), row):
                try:
                    values[index] = _value(cell.strip(), decimal, unit, cells.place.scale, role, dimension)
                except ValueError as error:
                    raise cells.error(index, str(error)) from None
        row += count
    return values


def _quickly(batch: str, decimal: str) -> Array | None:
    """A batch of nothing but plain numbers and empty cells."""
    if _OTHER[decimal] in batch:
        return None
    batch = batch.replace(decimal, ".").replace(ARABIC_POINT, ".")
    if not _SIMPLE.fullmatch(batch):
        return None
    try:
        cells = batch.split("\n")
        return np.fromiter(map(float, [cell or "nan" for cell in cells] if "" in cells else cells), float, len(cells))
    except ValueError:
        return None


def _value(
    cell: str, decimal: str, unit: tuple[float, float] | None, scale: float, role: str, dimension: Dimension
) -> float:
    if cell.lower() in GAPS:
        return math.nan
    # Accountants' forms of a negative number.
    text = f"-{cell[1:-1]}" if cell[0] + cell[-1] == "()" else f"-{cell[:-1]}" if cell[-1] == "-" else cell
    found = split_number(text, decimal) if len(text) < 100 else None
    if found and re.match(r"/\d", found[1]):
        raise ValueError(f'"{cell}" may be a fraction; write it as a decimal, or add `decimal: slash` beside `file`')
    if not found or re.match(r"[-\d.,:]", found[1]):
        raise ValueError(f'found "{cell[:60]}"; write a number, or leave the cell empty for a missed reading')
    number, own = found
    if own:
        try:
            factor, shift = conversion(own, dimension)
        except ValueError as error:
            raise ValueError(f'found "{cell}": {error}') from None
        if abs(scale) != 1:
            raise ValueError(f'"{cell}" has a unit, but `scale` counts in divisions; remove one of them')
        return number * factor * scale + shift
    if unit is None:
        example = dimension.value or "%"
        if role == "time" and 30_000 < number < 70_000:
            example = "d"  # a spreadsheet's date, which counts days
        other = ', or "(-)" for fractions' if dimension is Dimension.RATIO else ""
        raise ValueError(f'no unit; head the column like "{role} ({example})"{other}, or give its `unit` in `columns`')
    return number * unit[0] + unit[1]
