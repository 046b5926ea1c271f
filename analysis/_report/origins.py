"""The sheets and runs that a result comes from: one, or a set and those that it names."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from pydantic import BaseModel

from analysis._sheets import Source
from analysis._sheets.table import TableSpec

_SETS = ("triaxial", "unconfined", "direct_shear")


@dataclass
class Origin:
    source: Source[Any]
    specimens: list[int] = field(default_factory=list)  # of a set, from 1
    conditions: list[str | None] = field(default_factory=list)
    # Each with the sheet that names it, and its specimen in a set.
    photographs: list[tuple[str, Source[Any], int | None]] = field(default_factory=list)

    @property
    def tables(self) -> list[str]:
        """The files that hold its readings."""
        return list(dict.fromkeys(_table_files(self.source.sheet)))


def origins(source: Source[Any]) -> list[Origin]:
    """The source itself comes first."""
    top = Origin(source)
    if source.sheet.test not in _SETS:
        holder = getattr(source.sheet, "specimen", source.sheet)
        top.conditions.append(getattr(holder, "condition", None))
        top.photographs += [(name, source, None) for name in getattr(holder, "photographs", ())]
        return [top]

    from analysis._methods.members import members

    found, specimens = {source.path.resolve(): top}, members(source)
    for count, member in enumerate(specimens, 1):
        origin = found.setdefault(member.source.path.resolve(), Origin(member.source))
        number = count if len(specimens) > 1 else None
        origin.conditions.append(member.entry.condition)
        origin.photographs += [(name, member.place("photographs")[0], number) for name in member.entry.photographs]
        if number and origin is not top:
            origin.specimens.append(number)
    return list(found.values())


def _table_files(value: object) -> Iterator[str]:
    if isinstance(value, TableSpec):
        yield from [value.file] if value.file else []
    elif isinstance(value, BaseModel | tuple):
        for part in vars(value).values() if isinstance(value, BaseModel) else value:
            yield from _table_files(part)
