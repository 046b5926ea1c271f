"""How a sheet gives a table: as rows, as a path, or as a path with a description of its columns."""

from typing import Annotated, Any, Literal

from pydantic import Field, field_validator, model_validator

from analysis._fields import Model


class Column(Model):
    column: str  # header text, or position from 1
    unit: str | None = None
    scale: float = 1.0

    @model_validator(mode="before")
    @classmethod
    def _short_form(cls, value: Any) -> Any:
        return {"column": value} if isinstance(value, str) else value

    @field_validator("scale")
    @classmethod
    def _not_zero(cls, scale: float) -> float:
        if scale == 0:
            raise ValueError("a scale of 0 would wipe out the readings; give the size of one division")
        return scale


class TableSpec(Model):
    rows: tuple[dict[str, Any], ...] | None = None
    file: str | None = None
    columns: dict[str, Column] | None = None
    # Keeps only the rows of these stages of a run, and gives each the other values named beside its `stage`.
    stages: tuple[dict[str, Any], ...] | None = None
    # What the file itself may leave open.
    worksheet: str | None = None
    skip: Annotated[int, Field(ge=0)] = 0  # lines at the top
    encoding: str | None = None
    decimal: Literal["point", "comma", "slash"] | None = None
    dates: Literal["day_first", "month_first"] | None = None

    @model_validator(mode="before")
    @classmethod
    def _short_forms(cls, value: Any) -> Any:
        if isinstance(value, str):
            return {"file": value}
        return {"rows": value} if isinstance(value, list) else value

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        try:
            b"1234".decode(name or "utf-8", errors="replace")
        except (LookupError, ValueError):
            raise ValueError(f'no encoding "{name}"; write one such as utf-8, windows-1256 or windows-1251') from None
        return name

    @model_validator(mode="after")
    def _one_source(self) -> "TableSpec":
        if (self.rows is None) == (self.file is None):
            raise ValueError("give either a list of rows or a file")
        return self
