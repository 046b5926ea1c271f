"""An AGS4 file as records that know their line and their units."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass

from analysis._errors import InputError
from analysis._exchange.ags4.dictionary import GROUPS
from analysis._numerals import plain_digits, split_number
from analysis._tables.header import GAPS
from analysis._units import Dimension, conversion

MAX_RECORDS = 200_000  # in the groups that are read


@dataclass(frozen=True)
class Record:
    group: str
    place: str
    cells: dict[str, str]
    units: dict[str, str]
    notes: list[str]

    def name(self, heading: str) -> str:
        return self.group + heading if heading.startswith("_") else heading

    def text(self, heading: str) -> str:
        return self.cells.get(self.name(heading), "")

    def note(self, message: str) -> None:
        if (note := f"{self.place} {message}") not in self.notes[-20:]:
            self.notes.append(note)

    def number(self, heading: str) -> float | None:
        """In the file's unit. "#2.65" is an assumed 2.65."""
        text = self.text(heading)
        if text.lower() in GAPS:
            return None
        try:
            found = split_number(text.lstrip("#"))
        except ValueError:
            found = None
        if found and abs(found[0]) < 1e15 and found[1] in ("", self.unit(heading)):
            return found[0]
        self.note(f'{self.name(heading)}: "{text[:40]}" is not a plain number, and is left out')
        return None

    def unit(self, heading: str) -> str:
        name = self.name(heading)
        return self.units.get(name) or (GROUPS[self.group][name].unit if name in GROUPS[self.group] else "")

    def value(self, heading: str, dimension: Dimension) -> float | None:
        """In the inside unit."""
        if (number := self.number(heading)) is None:
            return None
        try:
            factor, shift = conversion(self.unit(heading), dimension)
        except ValueError as error:
            raise InputError(f"{self.place} {self.name(heading)}: {error} in the group's UNIT row") from None
        return number * factor + shift

    def quantity(self, heading: str, dimension: Dimension) -> str | None:
        """As a sheet writes it."""
        if self.value(heading, dimension) is None:
            return None
        return f"{self.number(heading):.10g} {self.unit(heading)}".strip()

    def key(self, headings: tuple[str, ...]) -> tuple[str, ...]:
        """A depth is the same however many decimals it is given."""
        texts = (plain_digits(self.text(heading)) for heading in headings)
        return tuple(
            f"{float(text):g}" if re.fullmatch(r"\d{1,4}\.\d+", text) and heading.endswith(("TOP", "DPTH")) else text
            for heading, text in zip(headings, texts, strict=True)
        )


def read_groups(text: str, name: str, notes: list[str]) -> dict[str, list[Record]]:
    """The groups of laboratory tests. Faults in the others do not matter here."""
    groups: dict[str, list[Record]] = {}
    group, headings, units, count = "", list[str](), dict[str, str](), 0
    for line, (first, *cells) in _rows(text, name):
        place, descriptor = f"{name}:{line}", first.upper()
        if descriptor == "GROUP":
            group, headings, units = cells[0].upper() if cells else "", [], {}
            groups.setdefault(group, [])
        elif group not in GROUPS or group in ("ABBR", "DICT", "TYPE", "UNIT", "TRAN", "LOCA", "SAMP"):
            continue
        elif descriptor == "HEADING":
            headings = [cell.upper() for cell in cells]
            while headings and not headings[-1]:
                headings.pop()
            if twice := [heading for n, heading in enumerate(headings[:1000]) if heading and heading in headings[:n]]:
                raise InputError(f"{place} {group} has {twice[0]} twice; remove one")
        elif descriptor not in ("UNIT", "TYPE", "DATA"):
            if not first.startswith("#"):
                raise InputError(
                    f'{place} found "{first[:40]}" where DATA should be; is a field broken over two lines?'
                )
        elif len(cells) < len(headings) or any(cells[len(headings) :]):
            raise InputError(f"{place} {len(cells)} fields, but {group} has {len(headings)} headings; mend the row")
        elif descriptor == "UNIT":
            units.update(zip(headings, cells, strict=False))
        elif descriptor == "DATA":
            groups[group].append(Record(group, place, dict(zip(headings, cells, strict=False)), units, notes))
            if (count := count + 1) > MAX_RECORDS:
                raise InputError(f"{place} over the limit of {MAX_RECORDS:,} rows of tests; split the file")
    return groups


def _rows(text: str, name: str) -> Iterator[tuple[int, list[str]]]:
    """A file that has been through a spreadsheet may have lost its quotes, and gained another separator."""
    start = re.search(r'(?im)^ *"?GROUP"? *([,;\t])', text)
    assert start
    before = text.count("\n", 0, start.start())
    reader = csv.reader(io.StringIO(text[start.start() :]), delimiter=start[1], skipinitialspace=True)
    line = before + 1
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            if any('\n"DATA"' in cell or "\nDATA" in cell or "\nGROUP" in cell for cell in cells):
                raise InputError(f"{name}:{line} a quotation mark is not closed; double those inside a field")
            if any(cells):
                yield line, cells
            line = before + reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{name}:{line} {error}; check the quotation marks") from None
