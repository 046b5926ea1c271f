"""A text file as rows of cells."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice

from analysis._errors import InputError
from analysis._numerals import split_number

MAX_ROWS = 5_000_000
MAX_COLUMNS = 1000
HEAD = 300  # rows in a batch; the header is looked for in the first
_MAX_LINE = 2**17
_SEPARATORS = "\t;|؛,،"  # of two that do equally well, the comma is the one inside the numbers
_SPACED = re.compile(r'"([^"]*)"|(\S+(?: [(\[][^)\]]*[)\]])?)')

Row = tuple[int, list[str]]  # with its line number


@dataclass(frozen=True)
class Lines:
    """Rows without quotes, not yet split. Most batches of a long table can be cut into columns in one go."""

    first: int
    lines: list[str]
    separator: str

    def __iter__(self) -> Iterator[Row]:
        return ((number, line.split(self.separator)) for number, line in enumerate(self.lines, self.first))


@dataclass(frozen=True)
class Grid:
    name: str
    head: list[Row]
    rest: Iterator[list[Row] | Lines]  # in batches
    separator: str  # "" in a workbook, whose rows cannot slip


def text_grid(text: str, name: str, skip: int = 0, separator: str | None = None) -> Grid:
    if text.count("\n") > MAX_ROWS + HEAD:
        raise InputError(f"{name}: over the limit of {MAX_ROWS:,} rows; thin it, or split it")
    lines = _lines(text, name)
    if stated := re.match(r'"?sep=(.)"?[^\w\n]*\n', text, re.IGNORECASE):  # Excel's own hint
        separator, skip = stated[1], max(skip, 1)
    top = list(islice(lines, min(skip, 2 * MAX_ROWS), min(skip, 2 * MAX_ROWS) + HEAD))
    batches = _batches(chain(top, lines), name, separator := separator or _separator(top), skip + 1)
    return Grid(name, list(next(batches, ())), batches, separator)


def is_number(cell: str) -> bool:
    """With or without a unit. A time or a date counts too."""
    try:
        found = split_number(cell[:60].strip().lstrip("("), ".")
    except ValueError:
        return False
    if found is None:
        return bool(re.fullmatch(r"\s*\d+\.\d+\.\d+[\d :.,]*", cell))
    return bool(re.fullmatch(r"[)-]?|[^\W\d][^\s,;|]{0,9}|%|[-:/][\w:/.+ -]+", found[1]))


def _lines(text: str, name: str) -> Iterator[str]:
    """In pieces, since a list of all the lines would take several times the memory of the text."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + 2**18)
        lines = text[start : len(text) if end < 0 else end].split("\n")
        if len(longest := max(lines, key=len)) > _MAX_LINE:
            line = text.count("\n", 0, start) + lines.index(longest) + 1
            raise InputError(f"{name}:{line} over {_MAX_LINE:,} characters in one line; is it the right file?")
        yield from lines
        start = len(text) if end < 0 else end + 1


def _batches(lines: Iterator[str], name: str, separator: str, number: int) -> Iterator[list[Row] | Lines]:
    while batch := list(islice(lines, HEAD)):
        if separator != " " and '"' not in "".join(batch):
            yield Lines(number, batch, separator)
            number += len(batch)
            continue
        rows, own = [], iter(batch)
        for line in own:
            cells, count = _cells(line, chain(own, lines), separator)
            if count > 1 and any(_swallows(cell, separator) for cell in cells):
                raise InputError(f"{name}:{number} a quotation mark is not closed; close it, or remove it")
            rows.append((number, cells))
            number += count
        yield rows


def _cells(line: str, following: Iterator[str], separator: str) -> tuple[list[str], int]:
    """And how many lines they took: a quoted cell may run over a few."""
    if separator == " ":
        return [quoted or bare for quoted, bare in _SPACED.findall(line)], 1
    if '"' not in line or line.startswith("# "):
        return line.split(separator), 1
    if line[0] == line[-1] == '"' and line.count('"') == 2 * len(cells := line[1:-1].split(f'"{separator}"')):
        return cells, 1
    more = (each + "\n" for each in islice(following, 20))
    reader = csv.reader(chain([line + "\n"], more, ["\0"]), delimiter=separator, skipinitialspace=True)
    try:
        return next(reader), reader.line_num
    except csv.Error:
        return ["\0"], 2


def _swallows(cell: str, separator: str) -> bool:
    return "\0" in cell or any(sum(map(is_number, line.split(separator))) > 1 for line in cell.split("\n")[1:])


def _separator(lines: list[str]) -> str:
    """The one that cuts the lines into the most numbers."""
    lines = [line[:2000] for line in lines if line.strip()][-40:]

    def score(separator: str) -> tuple[int, int]:
        if separator == " ":
            rows = [line.split() for line in lines]
        else:
            rows = [next(csv.reader([line], delimiter=separator, skipinitialspace=True)) for line in lines]
        cells = [cell for row in rows if len(row) > 1 for cell in row]
        joined = sum(bool(re.search(r"\d[\t;|؛ ]+-?\d", cell)) for cell in cells if not is_number(cell))
        return sum(map(is_number, cells)) - joined, bool(cells)

    scores = {separator: score(separator) for separator in _SEPARATORS if any(separator in line for line in lines)}
    best = max(scores, key=scores.__getitem__, default=",")
    if best == "," and score(" ")[0] > max(0, scores.get(",", (0, 0))[0]):
        return " "
    return best
