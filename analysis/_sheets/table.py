"""How a sheet gives a table: as rows, as a path, or as a path with a description of its columns."""

from typing import Any

from pydantic import model_validator

from analysis._fields import Model


class Column(Model):
    column: str  # header text, or position from 1
    unit: str | None = None
    scale: float = 1.0


class TableSpec(Model):
    rows: tuple[dict[str, Any], ...] | None = None
    file: str | None = None
    columns: dict[str, Column] | None = None
    # Keeps only the rows of these stages of a run, and gives each the other values named beside its `stage`.
    stages: tuple[dict[str, Any], ...] | None = None

    @model_validator(mode="before")
    @classmethod
    def _short_forms(cls, value: Any) -> Any:
        if isinstance(value, str):
            return {"file": value}
        return {"rows": value} if isinstance(value, list) else value

    @model_validator(mode="after")
    def _one_source(self) -> "TableSpec":
        if (self.rows is None) == (self.file is None):
            raise ValueError("give either a list of rows or a file")
        return self
