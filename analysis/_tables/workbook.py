"""A worksheet of an XLSX file as rows of cells."""

import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from io import BytesIO
from itertools import islice
from pathlib import Path
from typing import Any

from analysis._errors import InputError, suggest
from analysis._sheets.table import TableSpec
from analysis._tables.grid import HEAD, MAX_COLUMNS, Grid, Row
from analysis._tables.header import find_layout
from analysis._units import Dimension

MAX_EXPANDED = 512 * 2**20
MAX_HELD = 32 * 2**20  # of a part that is read whole: all but the worksheets
MAX_RATIO = 200  # real worksheets shrink about tenfold
_LAST_ROW = 2**20


def is_workbook(path: Path) -> bool:
    with path.open("rb") as file:
        start = file.read(4)
    if start == b"\xd0\xcf\x11\xe0":
        raise InputError(f"{path}: an old .xls workbook, or one with a password; save it as .xlsx or CSV")
    return start == b"PK\x03\x04"


def workbook_grid(path: Path, spec: TableSpec, roles: Mapping[str, Dimension]) -> Grid:
    """The worksheet that the sheet names, or else the only one that holds such a table."""
    with _reading(path):
        _check_size(path)
        sheets = _worksheets(path, formulas=False)
    sheet, grid = _choose(path, sheets, spec, roles)
    layout = find_layout(grid, spec, roles)
    blanks = [
        (line, place.index + 1)
        for line, cells in grid.head[layout.first :]
        for place in layout.columns.values()
        if cells[place.index : place.index + 1] == [""]
    ]
    if blanks:
        with _reading(path):
            _check_formulas(path, sheet, blanks)
    return grid


def _worksheets(path: Path, *, formulas: bool) -> dict[str, Any]:
    from openpyxl import load_workbook

    book = load_workbook(BytesIO(path.read_bytes()), read_only=True, data_only=not formulas, keep_links=False)
    return {sheet.title: sheet for sheet in book.worksheets}


def _check_formulas(path: Path, sheet: Any, blanks: list[tuple[int, int]]) -> None:
    """A program that writes formulas does not work them out, and they would pass for missed readings."""
    written = _worksheets(path, formulas=True)[sheet.title]
    written.reset_dimensions()
    formulas, values = (list(each.iter_rows(max_row=blanks[-1][0])) for each in (written, sheet))
    for line, column in blanks:
        cell = formulas[line - 1][column - 1]
        if cell.data_type == "f" and values[line - 1][column - 1].data_type == "n":
            raise InputError(
                f"{path}[{sheet.title}]:{line} the formula in {cell.coordinate} has no saved value; open the workbook "
                "in a spreadsheet and save it"
            )


def _choose(path: Path, sheets: dict[str, Any], spec: TableSpec, roles: Mapping[str, Dimension]) -> tuple[Any, Grid]:
    if spec.worksheet is not None:
        named = [title for title in sheets if title.casefold().strip() == spec.worksheet.casefold().strip()]
        if not named:
            raise InputError(f'{path}: no worksheet "{spec.worksheet}"; {suggest(spec.worksheet, sheets)}')
        return sheets[named[0]], _grid(path, sheets[named[0]], spec.skip)
    found, faults = {}, []
    for title, sheet in sheets.items():
        grid = _grid(path, sheet, spec.skip)
        try:
            if sheet.sheet_state == "visible" and any(any(cells) for _, cells in grid.head):
                found[title] = len(find_layout(grid, spec, roles).columns), grid
        except InputError as error:
            faults.append(error)
    # A cover sheet may happen to have a cell that reads "Time".
    tables = [title for title, (count, _) in found.items() if count > 1] or list(found)
    if len(tables) > 1:
        raise InputError(
            f"{path}: the worksheets {', '.join(tables)} all hold such a table; add `worksheet: {tables[0]}`, "
            "or another, beside `file`"
        )
    if len(faults) > 1 and not tables:
        raise InputError("\n".join(map(str, faults[:5])))
    if not tables:
        raise faults[0] if faults else InputError(f"{path}: the workbook is empty; is it the right file?")
    return sheets[tables[0]], found[tables[0]][1]


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no readings
            yield
    except InputError:
        raise
    except Exception as error:  # zip, XML and openpyxl raise errors of many kinds
        raise InputError(f"{path}: damaged, or not an XLSX workbook ({error}); save it again as .xlsx or CSV") from None


def _check_size(path: Path) -> None:
    """zipfile gives no more of a part than its stated size."""
    with zipfile.ZipFile(path) as archive:
        parts = [part for part in archive.infolist() if "/media/" not in part.filename]
    total = sum(part.file_size for part in parts)
    held = max((part.file_size for part in parts if "/worksheets/" not in part.filename), default=0)
    if total > MAX_EXPANDED or held > MAX_HELD or total > max(2**22, MAX_RATIO * path.stat().st_size):
        raise InputError(
            f"{path}: expands to {total // 2**20} MB, beyond the limits ({MAX_EXPANDED // 2**20} MB, "
            f"{MAX_HELD // 2**20} MB of text, {MAX_RATIO} times its size); save the table as CSV"
        )


def _grid(path: Path, sheet: Any, skip: int) -> Grid:
    batches = _batches(path, sheet, skip)
    return Grid(f"{path}[{sheet.title}]", next(batches, []), batches, "")


def _batches(path: Path, sheet: Any, skip: int) -> Iterator[list[Row]]:
    sheet.reset_dimensions()  # some programs state them wrongly, and rows would be lost
    rows = islice(enumerate(sheet.iter_rows(), 1), min(skip, _LAST_ROW), _LAST_ROW)
    while True:
        with _reading(path):
            batch = [(number, [_text(cell) for cell in row[:MAX_COLUMNS]]) for number, row in islice(rows, HEAD)]
        if not batch:
            return
        yield batch


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool | str) or value is None:
        return "" if value is None else str(value)
    if isinstance(value, int | float):
        # A cell that shows 6.5 % holds 0.065, whatever its header says.
        if "%" in (style := cell.number_format or "") and "%" in re.sub(r'"[^"]*"|\\.', "", style):
            return f"{100 * value:.14e} %"
        text = repr(value)
        return f"{text}e0" if "." in text and "e" not in text else text  # so that 1.250 cannot be 1250
    if isinstance(value, datetime.datetime) and value.year <= 1904:  # a duration in a cell formatted as a time
        first = datetime.datetime(1904, 1, 1) if value.year == 1904 else datetime.datetime(1899, 12, 31)
        value -= first
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
        return f"{int(minutes // 60)}:{int(minutes % 60):02}:{seconds:06.3f}"
    return str(value.isoformat())
