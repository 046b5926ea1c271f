"""Rows as CSV text that a spreadsheet shows and does not run."""

import csv
import io
from collections.abc import Iterable, Mapping

from analysis._tables import Array


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def columns_text(columns: Mapping[str, Array]) -> str:
    """With every digit, so that the numbers are read back as they were."""
    count = max(map(len, columns.values()), default=0)
    pieces = [",".join(columns) + "\n"]
    for start in range(0, count, 10_000):
        cells = [map(_cell, column[start : start + 10_000].tolist()) for column in columns.values()]
        pieces.append("".join(",".join(row) + "\n" for row in zip(*cells, strict=True)))
    return "".join(pieces)


def _cell(value: object) -> str:
    if isinstance(value, float):
        return "" if value != value else repr(value + 0.0).removesuffix(".0")
    if isinstance(value, str):
        return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) else value
    return "" if value is None else str(value)
