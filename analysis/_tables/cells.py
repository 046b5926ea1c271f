"""The cells of the wanted columns, with the rows that hold no readings left out."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, repeat

import numpy as np
from numpy.typing import NDArray

from analysis._errors import InputError
from analysis._numerals import plain_digits
from analysis._tables.grid import Grid, Lines, Row
from analysis._tables.header import Layout, Place, is_comment

Array = NDArray[np.float64]
_NOT_A_NUMBER = re.compile(r"\n[^-\d]|\n-[^\d.]")
_SUMMARY = re.compile(r"(?:grand )?(?:totals?|sum|mean|average|جمع|میانگین):?", re.IGNORECASE)


@dataclass(frozen=True)
class Cells:
    """One column. Each batch of cells is one string, a cell to a line: millions of strings would not fit."""

    file: str
    place: Place
    batches: list[str]
    lines: NDArray[np.int64]

    def __iter__(self) -> Iterator[str]:
        return chain.from_iterable(batch.split("\n") for batch in self.batches)

    def error(self, row: int, message: str) -> InputError:
        return InputError(f"{self.file}:{self.lines[row]} {self.place.title}: {message}")


def gather(grid: Grid, layout: Layout) -> dict[str, Cells]:
    batches: dict[str, list[str]] = {role: [] for role in layout.columns}
    lines = [np.empty(0, np.int64)]
    notes: list[Row] = []
    for batch in chain([grid.head[layout.first :]], grid.rest):
        if isinstance(batch, Lines) and not notes and (cells := _regular(batch, layout.width)):
            lines.append(np.arange(batch.first, batch.first + len(batch.lines)))
            texts = ["\n".join(cells[place.index :: layout.width]) for place in layout.columns.values()]
        elif rows := list(_readings(batch, grid, layout, notes)):
            lines.append(np.array([line for line, _ in rows]))
            places = layout.columns.values()
            texts = ["\n".join([row[place.index].replace("\n", " ") for _, row in rows]) for place in places]
        else:
            continue
        for role, text in zip(layout.columns, texts, strict=True):
            batches[role].append(plain_digits(text))
    numbered = np.concatenate(lines)
    return {role: Cells(grid.name, place, batches[role], numbered) for role, place in layout.columns.items()}


def _regular(batch: Lines, width: int) -> list[str] | None:
    """All its cells in one list, if every row is as wide as the table and begins with a number."""
    if set(map(str.count, batch.lines, repeat(batch.separator))) != {width - 1}:
        return None
    cells = batch.separator.join(batch.lines).split(batch.separator)
    return None if _NOT_A_NUMBER.search("\n" + "\n".join(cells[::width]) + " ") else cells


def _readings(batch: Iterable[Row], grid: Grid, layout: Layout, notes: list[Row]) -> Iterator[Row]:
    """`notes` holds the lines of words seen since the last reading. They may end a table, but not interrupt it."""
    last = max(place.index for place in layout.columns.values())
    headers = [[cell for cell in header if cell] for header in layout.headers]
    for line, cells in batch:
        filled = [text for cell in cells if (text := cell.strip())]
        if not filled or not filled[0][0].isdigit():
            if not "".join(filled).strip("-=_*+: ") or is_comment(cells) or _SUMMARY.fullmatch(filled[0]):
                continue
            if [plain_digits(cell).strip() for cell in filled] in headers:
                continue
            if filled[0][0].isalpha() and layout.width > 1 and (len(filled) == 1 or notes) and _is_note(cells, layout):
                notes.append((line, filled))
                continue
        if notes:
            at, (words, *_) = notes[0]
            raise InputError(f'{grid.name}:{at} found "{words[:60]}" among the readings; remove it, or put "# " first')
        if grid.separator and (len(cells) <= last or (len(cells) < layout.width and grid.separator == " ")):
            raise InputError(
                f"{grid.name}:{line} {len(cells)} cells where the table has {layout.width}; complete the row, with an "
                "empty cell for a missed reading"
            )
        if grid.separator and any(re.match(r"\s*[-+]?\d", cell) for cell in cells[layout.width :]):
            remedy = (
                "if the numbers have decimal commas, save it with semicolons" if grid.separator == "," else "mend it"
            )
            raise InputError(f"{grid.name}:{line} {len(cells)} cells where the table has {layout.width}; {remedy}")
        yield line, cells if len(cells) > last else cells + [""] * (last + 1 - len(cells))


def _is_note(cells: list[str], layout: Layout) -> bool:
    """It has words, or nothing, wherever a reading would be."""
    wanted = (cells[place.index].strip() for place in layout.columns.values() if place.index < len(cells))
    return not any(re.match(r"[-+.]?\d", cell) for cell in wanted)
