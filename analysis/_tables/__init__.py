"""A sheet's tables as columns of numbers in the inside units."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from analysis._errors import InputError, suggest
from analysis._roles import COLUMN_ROLES
from analysis._sheets import Source
from analysis._sheets.table import TableSpec
from analysis._tables.cells import Array, Cells, gather
from analysis._tables.clock import elapsed, is_clock, since_start
from analysis._tables.grid import Grid, text_grid
from analysis._tables.header import GAPS, find_layout, role_name
from analysis._tables.numbers import DECIMALS, is_percentage, read_numbers
from analysis._tables.workbook import is_workbook, workbook_grid
from analysis._text import check_file, decode, read_bytes
from analysis._units import Dimension, parse_quantity, split_quantity
from analysis._yaml import Location

__all__ = ["Array", "Table", "TableRead", "grid_table", "noting_tables", "read_table", "table_path"]

Table = dict[str, Array]  # by role; NaN is a gap
MAX_BYTES = 256 * 2**20
_COUNTERS = ("stage", "increment", "stroke")
_EPOCH = 3e8  # s; ten years is no test's duration, so such times count from 1970 or 1900


@dataclass(frozen=True)
class TableRead:
    source: Source[Any]
    spec: TableSpec
    at: Location
    table: Table  # whole, before `stages` chooses from it
    roles: Mapping[str, Dimension]


_noted: ContextVar[list[TableRead] | None] = ContextVar("noted", default=None)


@contextmanager
def noting_tables() -> Iterator[list[TableRead]]:
    """Every table that is read in the block. Only an analysis knows which tables it uses, and with which roles."""
    noted: list[TableRead] = []
    token = _noted.set(noted)
    try:
        yield noted
    finally:
        _noted.reset(token)


def read_table(
    source: Source[Any],
    spec: TableSpec,
    at: Location,
    *,
    required: tuple[str, ...] = (),
    roles: Mapping[str, Dimension] = COLUMN_ROLES,
) -> Table:
    """The table that stands at `at` in the sheet. Columns of no known role are left out."""
    if spec.rows is not None:
        table, headers = _from_rows(source, spec.rows, at, roles), ""
    else:
        table, headers = _from_file(source, spec, at, roles)
    if (noted := _noted.get()) is not None:
        noted.append(TableRead(source, spec, at, {role: column.copy() for role, column in table.items()}, roles))
    if spec.stages is not None:
        table = _of_stages(source, table, spec.stages, (*at, "stages"), roles)
    for role in required:
        if role not in table and spec.stages != ():
            title = f"{role} ({roles[role].value})".removesuffix(" ()")
            remedy = f'head it "{title}" or give `columns`' if spec.file else "add it to each row"
            raise source.error(at, f'no "{role}" column{headers}; {remedy}')
        table.setdefault(role, np.empty(0))
    return table


def table_path(folder: Path, name: str) -> Path:
    """A sheet written on Windows may have backslashes."""
    path = folder / name
    return folder / name.replace("\\", "/") if "\\" in name and not path.exists() else path


def _of_stages(
    source: Source[Any], table: Table, stages: tuple[dict[str, Any], ...], at: Location, roles: Mapping[str, Dimension]
) -> Table:
    labels = _from_rows(source, stages, at, roles)
    numbers = labels.get("stage", np.empty(0))
    if "stage" not in table:
        raise source.error(at, 'the table has no "stage" column; remove `stages`')
    if len(np.unique(numbers[np.isfinite(numbers)])) != len(stages):
        raise source.error(at, "each entry needs a `stage` of its own")
    keep = np.isin(table["stage"], numbers)
    table = {role: column[keep] for role, column in table.items()}
    order = np.argsort(numbers)
    index = order[np.searchsorted(numbers[order], table["stage"])]
    return table | {role: column[index] for role, column in labels.items()}


def _from_rows(
    source: Source[Any], rows: tuple[dict[str, Any], ...], at: Location, roles: Mapping[str, Dimension]
) -> Table:
    table: Table = {}
    for index, row in enumerate(rows):
        for key, text in row.items():
            if (role := role_name(key)) not in roles or (role != key and role in row):
                raise source.error((*at, index, key), f"unknown key; {suggest(key, roles)}")
            if role not in table:
                table[role] = np.full(len(rows), np.nan)
            if text is None or str(text).lower() in GAPS:
                continue
            try:
                table[role][index] = value = parse_quantity(text, roles[role])
            except ValueError as error:
                raise source.error((*at, index, key), str(error)) from None
            if is_percentage(role, roles[role]) and abs(value) > 1 and not split_quantity(text)[1]:
                raise source.error((*at, index, key), f'"{text}" has no unit; write it like "{text} %"')
    if fault := _fill_down(table) or _impossible(table, roles):
        role, index, message = fault
        raise source.error((*at, index, role), message)
    return table


def _from_file(source: Source[Any], spec: TableSpec, at: Location, roles: Mapping[str, Dimension]) -> tuple[Table, str]:
    """The table, and words that list the file's headers."""
    for role in spec.columns or ():
        if role not in roles and role != "date":
            raise source.error((*at, "columns", role), f"unknown key; {suggest(role, roles)}")
    name = str(spec.file)
    if name in source.files:
        grid = text_grid(source.files[name], name, spec.skip)
    else:
        path = table_path(source.folder, name)
        try:
            check_file(path, limit=MAX_BYTES)
        except InputError as error:
            raise source.error(at, str(error)) from None
        if is_workbook(path):
            grid = workbook_grid(path, spec, roles)
        else:
            text = decode(read_bytes(path, limit=MAX_BYTES), str(path), encoding=spec.encoding, words_matter=False)
            grid = text_grid(text, str(path), spec.skip)
            del text  # so that it goes once its rows are read
    if source.sheet.run and spec.stages is not None:
        # Its stages give the stress. A channel that is logged as "pressure" or "load" is something else.
        roles = {role: dimension for role, dimension in roles.items() if role != "stress"}
    table, headers = grid_table(grid, spec, roles)
    if not any(map(len, table.values())) and spec.stages is None and name not in source.files:
        raise InputError(f"{grid.name}: no readings under the header; is it the right file?")
    return table, f" in {name}, whose headers are {headers}" if headers else f" in {name}"


def grid_table(grid: Grid, spec: TableSpec, roles: Mapping[str, Dimension]) -> tuple[Table, str]:
    """The table in a file's rows, and a list of its headers."""
    layout = find_layout(grid, spec, roles)
    return _numbers(gather(grid, layout), spec, roles, grid.separator), layout.listed


def _numbers(columns: dict[str, Cells], spec: TableSpec, roles: Mapping[str, Dimension], separator: str) -> Table:
    date = columns.pop("date", None)
    clock = columns.pop("time") if "time" in columns and is_clock(columns["time"]) else None
    table = read_numbers(columns, roles, DECIMALS.get(spec.decimal or ""), separator)
    if fault := _fill_down(table) or _impossible(table, roles):
        role, index, message = fault
        raise columns[role].error(index, message)
    if clock:
        table["time"] = elapsed(clock, date, _starts(table, len(clock.lines)), spec.dates)
    elif "time" in table and np.any(table["time"] > _EPOCH) and not np.any(table["time"] < _EPOCH):
        table["time"] = since_start(table["time"], _starts(table, len(table["time"])))
    return table


def _starts(table: Table, count: int) -> Array:
    """For each row, a number that changes wherever a new load or stage begins."""
    for role in ("increment", "stage", "stress"):
        # A stress that was logged changes at every row, and marks nothing.
        if role in table and (role != "stress" or np.count_nonzero(np.diff(table[role])) < min(100, count / 3)):
            return np.nan_to_num(table[role])
    return np.zeros(count)


def _last_given(given: Any) -> Any:
    return np.maximum.accumulate(np.where(given, np.arange(len(given)), 0))


def _fill_down(table: Table) -> tuple[str, int, str] | None:
    """People write an increment's number and stress on its first row only, or merge their cells."""
    stress = table.get("stress") if "time" in table or "increment" in table else None
    for role in _COUNTERS:
        if role in table and (blank := np.isnan(table[role])).any():
            above = _last_given(~blank)
            if role == "increment" and stress is not None:
                differs = blank & (np.abs(stress - stress[above]) > 0.1 * np.abs(stress[above]))
                if differs.any():
                    return role, int(differs.argmax()), "empty, though the stress has changed; give its number"
            table[role] = table[role][above]
    if stress is not None and (blank := np.isnan(stress)).any():
        above = _last_given(~blank)
        increment = table.get("increment", np.zeros(len(stress)))
        table["stress"] = np.where(increment[above] == increment, stress[above], stress)
    return None


def _impossible(table: Table, roles: Mapping[str, Dimension]) -> tuple[str, int, str] | None:
    for role, column in table.items():
        positive = role == "void_ratio" or roles[role] is Dimension.DENSITY
        if positive or role == "stress" or role.endswith("water_content") or roles[role] is Dimension.MASS:
            wrong = column <= 0 if positive else column < 0
            if wrong.any():
                value = f"{column[wrong.argmax()]:g} {roles[role].value}".strip()
                least = "above zero" if positive else "zero or more"
                return role, int(wrong.argmax()), f"{value} is impossible: it must be {least}; check the value"
        if (wrong := np.abs(column) > 1e15).any():
            return role, int(wrong.argmax()), "too large to be a reading; leave the cell empty if it was missed"
    return None
