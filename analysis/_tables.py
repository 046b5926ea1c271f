"""A sheet's tables as columns of numbers in the inside units."""

import csv
import io
import re
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from analysis._errors import InputError, suggest
from analysis._roles import COLUMN_ROLES
from analysis._sheets import Source
from analysis._sheets.table import TableSpec
from analysis._text import read_text
from analysis._units import Dimension, conversion, parse_quantity
from analysis._yaml import Location

Array = NDArray[np.float64]
Table = dict[str, Array]  # by role; NaN is a gap
MAX_BYTES = 256 * 2**20


def read_table(
    source: Source[Any],
    spec: TableSpec,
    at: Location,
    *,
    required: tuple[str, ...] = (),
    roles: Mapping[str, Dimension] = COLUMN_ROLES,
) -> Table:
    """The table that stands at `at` in the sheet. Columns of no known role are left out."""
    table = _from_rows(source, spec.rows, at, roles) if spec.rows is not None else _from_file(source, spec, at, roles)
    if spec.stages is not None:
        labels = _from_rows(source, spec.stages, (*at, "stages"), roles)
        keep = np.isin(table["stage"], labels.get("stage", []))
        table = {role: column[keep] for role, column in table.items()}
        if labels:
            index = np.searchsorted(labels["stage"], table["stage"])
            table |= {role: column[index] for role, column in labels.items()}
    for role in required:
        if role not in table:
            raise source.error(at, f'no "{role}" column; head it "{role} ({roles[role].value})" or give `columns`')
    return table


def _from_rows(
    source: Source[Any], rows: tuple[dict[str, Any], ...], at: Location, roles: Mapping[str, Dimension]
) -> Table:
    table: Table = {}
    for index, row in enumerate(rows):
        for role, text in row.items():
            if role not in roles:
                raise source.error((*at, index, role), f"unknown key; {suggest(role, roles)}")
            try:
                value = np.nan if text is None else parse_quantity(text, roles[role])
            except ValueError as error:
                raise source.error((*at, index, role), str(error)) from None
            table.setdefault(role, np.full(len(rows), np.nan))[index] = value
    return table


def _from_file(source: Source[Any], spec: TableSpec, at: Location, roles: Mapping[str, Dimension]) -> Table:
    name = str(spec.file)
    text = source.files.get(name) or read_text(source.folder / name, limit=MAX_BYTES)
    rows = [row for row in csv.reader(io.StringIO(text)) if row and not row[0].startswith("#")]
    header = rows.pop(0) if rows and re.match(r"\s*[^\W\d]", rows[0][0]) else []
    found: dict[str, tuple[int, str, float]] = {}
    if spec.columns:
        for role, column in spec.columns.items():
            index = int(column.column) - 1 if column.column.isdigit() else header.index(column.column)
            found[role] = index, column.unit or "", column.scale
    else:
        for index, title in enumerate(header):
            if (match := re.fullmatch(r"(\w+)(?: \((.*)\))?", title)) and match[1] in roles:
                found[match[1]] = index, match[2] or "", 1.0
    try:
        table = {}
        for role, (index, unit, scale) in found.items():
            factor, shift = conversion(unit, roles[role])
            table[role] = np.array([float(row[index] or "nan") for row in rows]) * scale * factor + shift
    except (ValueError, IndexError) as error:
        raise InputError(f"{name}: {error}") from None
    return table
