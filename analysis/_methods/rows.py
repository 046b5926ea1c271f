"""Points that are written in the sheet, or one to a row of a table, and are checked alike."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np

from analysis._documents import Document
from analysis._errors import InputError
from analysis._fields import Model
from analysis._sheets import Source
from analysis._sheets.table import TableSpec
from analysis._tables import read_table
from analysis._units import Dimension, quantity_text
from analysis._yaml import Location

MOST_ROWS = 200
M = TypeVar("M", bound=Model)


@dataclass(frozen=True)
class Row(Generic[M]):
    """A block of values, and where it was written."""

    entry: M
    holder: Source[Any] | Document
    at: Location = ()

    def error(self, message: str, *keys: str | int) -> InputError:
        return self.holder.error((*self.at, *keys), message)

    def need(self, key: str, remedy: str = "add it") -> float:
        if (value := getattr(self.entry, key)) is None:
            raise self.error(f"missing; {remedy}", key)
        return float(value)


def block(source: Source[Any], key: str) -> Row[Any]:
    return Row(getattr(source.sheet, key), source, (key,))


def read_rows(source: Source[Any], key: str, model: type[M], roles: Mapping[str, Dimension]) -> list[Row[M]]:
    given = getattr(source.sheet, key)
    if not isinstance(given, TableSpec):
        if len(given) > MOST_ROWS:
            raise source.error((key,), f"found {len(given)} points; give at most {MOST_ROWS}")
        return [Row(entry, source, (key, index)) for index, entry in enumerate(given)]
    roles = {role: dimension for role, dimension in roles.items() if role in model.model_fields}
    table = read_table(source, given, (key,), roles=roles)
    count = max(map(len, table.values()), default=0)
    if not 0 < count <= MOST_ROWS:
        raise source.error((key,), f'found {count} points; give 1 to {MOST_ROWS}, in columns headed "name (unit)"')
    rows = []
    for index in range(count):
        values = {role: _text(table[role][index], roles[role]) for role in table if np.isfinite(table[role][index])}
        if values:
            document = Document(f"{given.file}, point {index + 1}:", values)
            rows.append(Row(document.validate(model), document))
    return rows


def _text(value: float, dimension: Dimension) -> str:
    # A bare ratio above 1 would be taken for a percentage without its sign.
    return f"{100 * value:.10g} %" if dimension is Dimension.RATIO else quantity_text(value, dimension)
