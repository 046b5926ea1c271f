"""A source with its result and every table that went into it: what all exports are made from."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from analysis._methods import Result, analyse_source
from analysis._methods.members import Member, members
from analysis._sheets import Source
from analysis._sheets.common import RunRecord, Sample
from analysis._tables import Array, TableRead, noting_tables, table_path
from analysis._tables.numbers import is_percentage


@dataclass(frozen=True)
class Analysed:
    source: Source[Any]
    result: Result
    tables: list[TableRead]

    @classmethod
    def of(cls, source: Source[Any]) -> "Analysed":
        with noting_tables() as noted:
            result = analyse_source(source)
        tables: dict[object, TableRead] = {}
        for read in noted:
            if first := tables.get(key := (read.source.path, read.at)):  # shared by specimens that want other columns
                read = TableRead(
                    read.source, read.spec, read.at, first.table | read.table, {**first.roles, **read.roles}
                )
            tables[key] = read
        return cls(source, result, list(tables.values()))

    @cached_property
    def members(self) -> list[Member[Any, Any]]:
        """The specimens of a strength test."""
        return members(self.source) if hasattr(self.source.sheet, "specimens") else []

    @property
    def sample(self) -> Sample:
        """A set that only names its runs takes their sample."""
        samples = [*(member.sheet.sample for member in reversed(self.members)), self.source.sheet.sample]
        return Sample.model_construct(**{key: value for each in samples for key, value in each if value is not None})

    @property
    def runs(self) -> list[RunRecord]:
        sheets = [self.source.sheet, *(member.sheet for member in self.members)]
        return list({sheet.run.id: sheet.run for sheet in sheets if sheet.run}.values())

    @property
    def inputs(self) -> set[Path]:
        named = (table_path(read.source.folder, str(read.spec.file)) for read in self.tables if _on_disk(read))
        sheets = (read.source.path for read in self.tables)
        return {path.resolve() for path in (self.source.path, *sheets, *named)}


def _on_disk(read: TableRead) -> bool:
    return read.spec.file is not None and read.spec.file not in read.source.files


def titled_columns(read: TableRead) -> dict[str, Array]:
    """Headed `role (unit)`, with strains and water contents in per cent."""
    columns = {}
    for role, column in read.table.items():
        dimension = read.roles[role]
        if is_percentage(role, dimension):
            # A value that was read in per cent comes back as it was written, and so is read again to the last bit.
            tidy = (column * 100).round(10)
            columns[f"{role} (%)"] = np.where(tidy * 0.01 == column, tidy, column / 0.01)
        else:
            columns[f"{role} ({dimension.value})" if dimension.value else role] = column
    return columns


def table_name(read: TableRead) -> str:
    """Such as `specimen-2-shear`."""
    words = [str(part + 1) if isinstance(part, int) else part for part in read.at]
    words = words[:-1] if words[1:] and words[-1] == "readings" else words
    return "-".join(words).replace("specimens-", "specimen-").replace("failures-", "failure-")
