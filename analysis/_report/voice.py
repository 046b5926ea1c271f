"""A language and a system of units: all that is needed to put a result into words."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from analysis._report.content import Axis, Fact, Facts, Heading, Line, Pen, Table
from analysis._report.language import Language
from analysis._report.lettering import plain, subscripted
from analysis._report.numbers import KINDS, Kind, Unit, rounded, split_key
from analysis._report.quantities import KIND_OF, NAME_OF, ROUNDING, SYMBOLS

Data = Mapping[str, Any]
NOTHING = "–"


@dataclass(frozen=True)
class Voice:
    """A `key` is a result's: the name of a quantity, then its unit."""

    language: Language
    system: str = "si"
    kinds: Mapping[str, Kind] = field(default_factory=lambda: KINDS)

    def say(self, key: str, /, **values: object) -> str:
        return self.language.say(key, **values)

    def _kind(self, key: str) -> Kind:
        return KIND_OF.get(key) or self.kinds[split_key(key)[1]]

    def unit(self, key: str) -> Unit:
        return self._kind(key).unit(self.system)

    def heading(self, key: str) -> Heading:
        name = NAME_OF.get(key) or split_key(key)[0]
        return Heading(self.say(f"quantity.{name}"), subscripted(SYMBOLS.get(name, "")), self.unit(key).name)

    def value(self, key: str, value: Any) -> str:
        """A number is a measurement, and a list a range. Text is taken to be ready for the page."""
        if value is None or (isinstance(value, float) and not math.isfinite(value)):
            return NOTHING
        if isinstance(value, bool):
            return self.say("word.yes" if value else "word.no")
        if isinstance(value, str):
            return value
        if isinstance(value, list):
            return "–".join(self.value(key, end) for end in value)
        return rounded(value, self.unit(key), ROUNDING.get(key) or self._kind(key).usual_rounding(self.system))

    def at_least(self, key: str, value: float) -> str:
        return f"≥ {self.value(key, value)}"

    def amount(self, key: str, value: Any) -> str:
        return joined(self.value(key, value), self.unit(key).name)

    def equation(self, key: str, value: Any) -> str:
        """ "t₉₀ = 12.3 min", or with the name of a quantity that has no symbol."""
        heading = self.heading(key)
        if heading.symbol:
            return f"{heading.symbol} = {self.amount(key, value)}".replace("= ≥", "≥")
        return f"{heading.name}: {self.language.inline(self.amount(key, value))}"

    def fact(self, key: str, value: Any) -> Fact:
        heading = self.heading(key)
        return Fact(heading.name, self.value(key, value), heading.symbol, "" if value is None else heading.unit)

    def known(self, data: Data, *keys: str) -> list[Fact]:
        return [self.fact(key, data[key]) for key in keys if data.get(key) is not None]

    def facts(self, data: Data, *keys: str) -> Facts:
        return Facts(self.known(data, *keys))

    def table(self, rows: Sequence[Data], *keys: str) -> Table:
        """A row for each entry. Columns with nothing in them are left out; the first only names the row."""
        filled = [key for key in keys[1:] if any(row.get(key) is not None for row in rows)]
        shown = [keys[0], *filled]
        cells = [[self.value(key, row.get(key)) for key in shown] for row in rows] if filled else []
        return Table([self.heading(key) for key in shown], cells)

    def side_by_side(self, columns: Mapping[str, Data], *keys: str) -> Table:
        """A column for each entry, under its title, and a row for each quantity that any of them has."""
        rows = []
        for key in keys:
            if any(data.get(key) is not None for data in columns.values()):
                heading = self.heading(key)
                values = [self.value(key, data.get(key)) for data in columns.values()]
                rows.append([heading.name, heading.symbol, heading.unit, *values])
        widths = [4.6, 1.2, 1.2, *[max(1.7, 6.3 / len(columns))] * len(columns)]
        return Table([Heading(""), Heading(""), Heading(""), *map(Heading, columns)], rows, widths)

    def label(self, key: str) -> str:
        heading = self.heading(key)
        ending = " ".join(filter(None, (heading.symbol, heading.unit and f"({heading.unit})")))
        return f"{heading.name} {self.language.inline(ending)}".strip()

    def axis(self, key: str, **options: Any) -> Axis:
        return Axis(self.label(key), **options)

    def scaled(self, key: str, values: Iterable[float | None]) -> list[float]:
        size = self.unit(key).size
        return [math.nan if value is None else value / size for value in values]

    def term(self, group: str, name: str | None) -> str | None:
        return None if name is None else self.language.term(group, name)

    def text(self, words: object) -> str | None:
        """A user's words, if there are any."""
        return None if words is None else plain(words) or None


@dataclass(frozen=True)
class Plane:
    """The two quantities of a plot, which puts lines given in the result's units into the report's."""

    voice: Voice
    x: str
    y: str

    def line(
        self, pen: Pen, x: Iterable[float | None], y: Iterable[float | None], label: str = "", series: int = 0
    ) -> Line:
        return Line(pen, self.voice.scaled(self.x, x), self.voice.scaled(self.y, y), label, series)

    def points(self, pen: Pen, pairs: Sequence[tuple[Any, Any]], label: str = "", series: int = 0) -> Line:
        return self.line(pen, [x for x, _ in pairs], [y for _, y in pairs], label, series)


def joined(value: str, unit: str) -> str:
    return value if value == NOTHING or not unit else f"{value}{'' if unit == '°' else ' '}{unit}"
