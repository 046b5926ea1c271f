"""A source as an XLSX workbook: summary, readings and events."""

import csv
import datetime
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from importlib.metadata import version
from itertools import chain, islice
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from analysis._exchange.analysed import Analysed, table_name, titled_columns
from analysis._exchange.results import part_table, single_values
from analysis._numerals import split_number
from analysis._sheets import Source
from analysis._text import read_text

MAX_ROWS = 2**20 - 1  # of a worksheet, under its header
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_BENCH = ("mould", "points", "sand", "cutter", "soil", "dish", "pat", "mercury", "wax", "failures")
_WORDS = {"id", "failure_mode", "water_content_from", "photographs"}  # which may begin with a number
Rows = Iterable[Sequence[Any]]


def write_workbook(analysed: Analysed, path: Path) -> None:
    book = Workbook(write_only=True)
    book.properties.creator = f"soildaq {version('soildaq')}"
    _add(book, "Summary", ["quantity", "value", "unit"], _summary(analysed), widths=(48, 44, 10))
    if parts := part_table(analysed.result):
        _add(book, parts[0].capitalize(), parts[1][0], parts[1][1:])
    _add(book, "Readings", *_stacked(_readings(analysed), "table"))
    titles, rows = _stacked(_events(analysed), "run")
    _add(book, "Events", titles, rows, widths=[100 if title == "message" else 24 for title in titles])
    book.save(path)


def _add(book: Workbook, name: str, titles: Sequence[Any], rows: Rows, widths: Sequence[int] = ()) -> None:
    """Rows beyond what a worksheet holds go on in the next."""
    rows, page = iter(rows), 1
    while (first := list(islice(rows, 1))) or page == 1:
        sheet = book.create_sheet(name if page == 1 else f"{name} {page}")
        sheet.freeze_panes = "A2"
        for index, width in enumerate(widths or [24 if t == "utc" else max(12, len(t) + 3) for t in titles], 1):
            sheet.column_dimensions[get_column_letter(index)].width = width
        header = [_cell(sheet, title) for title in titles]
        for cell in header:
            cell.font = Font(bold=True)
        sheet.append(header)
        for row in chain(first, islice(rows, MAX_ROWS - 1)):
            sheet.append([_cell(sheet, value) for value in row])
        page += 1


def _cell(sheet: Any, value: Any) -> Any:
    if isinstance(value, datetime.datetime):
        cell = WriteOnlyCell(sheet, value)
        cell.number_format, cell.alignment = "yyyy-mm-dd hh:mm:ss", Alignment(horizontal="left")
        return cell
    if not isinstance(value, str):
        return None if value != value else value
    cell = WriteOnlyCell(sheet, _NOT_XML.sub("\ufffd", value)[:32767])
    cell.data_type = "s"  # openpyxl takes "=…" for a formula and "#N/A" for an error
    if value.lstrip().startswith(("=", "+", "-", "@")):
        cell.quotePrefix = True  # and so would the spreadsheet, once the cell is edited
    return cell


def _summary(analysed: Analysed) -> Iterator[Sequence[Any]]:
    sheet = analysed.source.sheet
    yield "source", analysed.source.path.name
    for key, value in analysed.sample:
        unit, factor = {"depth": ("m", 1e-3)}.get(key, ("%", 100) if key.endswith("_limit") else (None, 1))
        if value is not None:
            yield f"sample.{key}", round(value * factor, 9) if isinstance(value, float) else value, unit
    facts = {key: getattr(sheet, key) for key in ("standard", "operator", "date", "remarks")}
    for number, run in enumerate(analysed.runs, 1):
        name = "run" if run is sheet.run else f"run.{number}"
        facts |= {f"{name}.{key}": value for key, value in run if not isinstance(value, tuple)}
    yield from ((key, value) for key, value in facts.items() if value is not None)
    yield from ((name, value, unit or None) for name, value, unit in single_values(analysed.result))
    yield from ((f"warning.{warning['code']}", warning["message"]) for warning in analysed.result["warnings"])


def _stacked(tables: dict[str, tuple[list[str], Rows]], label: str) -> tuple[list[str], Rows]:
    """One under another, each row marked with its table's name."""
    if len(tables) == 1:
        return next(iter(tables.values()))
    titles = list(dict.fromkeys(title for own, _ in tables.values() for title in own))

    def rows() -> Iterator[list[Any]]:
        for name, (own, values) in tables.items():
            places = [own.index(title) if title in own else None for title in titles]
            yield from ([name, *(None if at is None else row[at] for at in places)] for row in values)

    return [label, *titles], rows()


def _sources(analysed: Analysed) -> list[Source[Any]]:
    return list({s.path: s for s in (analysed.source, *(read.source for read in analysed.tables))}.values())


def _run_table(source: Source[Any], name: str) -> tuple[list[str], Rows] | None:
    """From a run, or from beside the sheet that a run was exported as."""
    if name in source.files:
        text = source.files[name]
    elif source.sheet.run and (source.folder / name).is_file():
        text = read_text(source.folder / name, limit=2**28)
    else:
        return None
    rows = filter(None, csv.reader(io.StringIO(text)))
    titles = next(rows, [])
    if "utc" not in titles:
        return None
    padded = (zip(titles, row + [""] * len(titles), strict=False) for row in rows)
    return titles, ([_typed(title, cell) for title, cell in row] for row in padded)


def _typed(title: str, cell: str) -> Any:
    if title in ("quality", "kind", "message"):
        return re.sub(r"^'(?=\s*[-=+@])", "", cell)  # the CSV's guard against formulas
    try:
        return datetime.datetime.fromisoformat(cell).replace(tzinfo=None) if title == "utc" else float(cell)
    except ValueError:
        return cell or None


def _readings(analysed: Analysed) -> dict[str, tuple[list[str], Rows]]:
    tables = {}
    for source in _sources(analysed):
        if whole := _run_table(source, "readings.csv"):
            tables[_label(source, analysed) or "readings"] = whole
        for read in analysed.tables:
            if read.source.path == source.path and not (whole and read.spec.file == "readings.csv"):
                columns = titled_columns(read)
                rows = (list(map(float, row)) for row in zip(*columns.values(), strict=True))
                tables[f"{_label(source, analysed)} {table_name(read)}".strip()] = list(columns), rows
    # The bench tests' readings are the masses in their sheets.
    written = {key: value for key, value in analysed.source.written.data.items() if key in _BENCH}
    return tables or {"": (["quantity", "value", "unit"], _written(written, ""))}


def _label(source: Source[Any], analysed: Analysed) -> str:
    if source.path == analysed.source.path:
        return ""
    inside = source.path.is_relative_to(analysed.source.folder)
    return (source.path.relative_to(analysed.source.folder) if inside else source.path).as_posix()


def _written(data: Any, name: str) -> Iterator[Sequence[Any]]:
    if isinstance(data, dict | list):
        for key, item in data.items() if isinstance(data, dict) else enumerate(data, 1):
            yield from _written(item, f"{name}.{key}".lstrip("."))
    elif data is not None:
        found = None if _WORDS & set(name.split(".")) else split_number(str(data), ".")
        yield (name, found[0], found[1] or None) if found else (name, data)


def _events(analysed: Analysed) -> dict[str, tuple[list[str], Rows]]:
    tables = {}
    for source in _sources(analysed):
        if events := _run_table(source, "events.csv"):
            tables[_label(source, analysed)] = events
    return tables or {"": (["utc", "kind", "message"], [])}
