"""A report as a PDF. The template is fixed; everything else reaches typst as JSON data and pictures."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import matplotlib
import typst
from matplotlib.ft2font import FT2Font

from analysis._files import whole_file
from analysis._report.content import (
    Block,
    Fact,
    Facts,
    Heading,
    Letterhead,
    Note,
    Photograph,
    Plot,
    Remark,
    Report,
    Section,
    Table,
)
from analysis._report.drawing import draw
from analysis._report.lettering import directed, plain, right_to_left, spans
from analysis._report.pictures import UnusablePicture, read_picture
from analysis._report.voice import Voice, joined

TEMPLATE = Path(__file__).with_name("template.typ")
FONTS = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
SHORT = 64  # characters of an entry that shares its row on the first page
BRIEF = 330  # and of one with a row to itself; the whole of a longer one follows later
_WORDS = ("page", "results", "sample", "tested", "checked", "approved", "name", "signature", "date", "see_remarks")


def write_pdf(report: Report, voice: Voice, letterhead: Letterhead, path: Path) -> list[str]:
    """Gives a warning for each picture that could not be used. The report lists them too."""
    setter = _Setter(voice)
    data = json.dumps(setter.document(report, letterhead), ensure_ascii=False)
    # Scanning the computer's fonts is slow, and needed only for a script that ours lacks.
    ours = FT2Font(str(FONTS / "DejaVuSans.ttf")).get_charmap()
    foreign = any(ord(letter) not in ours for letter in set(data))
    files = {"main.typ": TEMPLATE.read_bytes(), "report.json": data.encode(), **setter.pictures}
    # Only these of matplotlib's fonts: it also has one of empty boxes, which would be taken for any foreign script.
    files |= {name: (FONTS / name).read_bytes() for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf")}
    with TemporaryDirectory() as folder:  # typst sees nothing outside it
        for name, content in files.items():
            Path(folder, name).write_bytes(content)
        fonts = typst.Fonts(include_system_fonts=foreign, font_paths=[folder])
        document = typst.compile(str(Path(folder, "main.typ")), root=folder, font_paths=fonts)
    with whole_file(path) as scratch:
        scratch.write_bytes(document)
    return setter.warnings


def _text(text: str) -> dict[str, Any]:
    return {"spans": spans(directed(text)), "rtl": right_to_left(text)}


def _brief(text: str, most: int) -> str:
    line = " ".join(text.split())
    return line if len(line) <= most else f"{line[: most - 1].rstrip()}…"


def _fact(fact: Fact) -> dict[str, Any]:
    parts = {"name": fact.name, "symbol": fact.symbol, "value": joined(fact.value, fact.unit)}
    return {key: _text(text) for key, text in parts.items()}


def _column_widths(headings: Sequence[Heading], rows: Sequence[Sequence[str]]) -> list[float]:
    """In proportion to what cannot be broken: a number, a unit, or a word of the heading."""
    words = [[*heading.name.split(), heading.unit] for heading in headings]
    return [3 + max(5, *map(len, (*words[at], *(row[at] for row in rows)))) for at in range(len(headings))]


def _name_share(facts: Sequence[Fact], prose: bool) -> float:
    """The width of the names, for each unit of the values'."""
    return 0.58 if prose else 1.15 if any(len(fact.value) > 16 for fact in facts) else 2.1


def _filling_rows(blocks: Iterable[Block]) -> Iterator[Block]:
    """A small plot with no partner takes the whole width."""
    for _, group in groupby(blocks, lambda block: isinstance(block, Plot) and not block.wide):
        *others, last = group
        yield from others
        yield replace(last, wide=True) if isinstance(last, Plot) and len(others) % 2 == 0 else last


class _Setter:
    """Turns a report into the template's data, and gathers the pictures that it names."""

    def __init__(self, voice: Voice) -> None:
        self._voice = voice
        self._remarks: list[Remark] = []
        self.pictures: dict[str, bytes] = {}
        self.warnings: list[str] = []

    def document(self, report: Report, letterhead: Letterhead) -> dict[str, Any]:
        voice, findings = self._voice, report.findings
        logo = letterhead.logo and self._picture(letterhead.logo, "logo")
        long = [fact for fact in report.sample if len(fact.value) > SHORT]
        room = max(SHORT, min(BRIEF, 2 * BRIEF // max(len(long), 1)))
        cut = [fact for fact in long if len(fact.value) > room]
        body = self._sections(
            [
                Section(voice.say("section.sample_in_full"), [Note(f"{fact.name}: {fact.value}") for fact in cut]),
                *findings.sections,
                Section(voice.say("section.photographs"), report.photographs),
                *report.traceability,
            ]
        )
        remarks = [*report.remarks, *self._remarks]
        laboratory = plain(letterhead.laboratory or report.laboratory)
        return {
            "language": voice.language.code,
            "rtl": voice.language.right_to_left,
            "paper": "us-letter" if voice.system == "us" else "a4",
            "words": {name: voice.language.strings[f"page.{name}"] for name in _WORDS},
            "name": f"{report.title}: {_brief(report.reference, 90)}",
            "laboratory": _text(_brief(laboratory, 120)),
            "short_laboratory": _text(_brief(laboratory, 50)),
            "address": _text("\n".join(_brief(line, 140) for line in plain(letterhead.address or "").split("\n")[:4])),
            "logo": logo,
            "title": _text(report.title),
            "method": _text(findings.method),
            "reference": _text(_brief(report.reference, 70)),
            "marks": [_text(mark) for mark in report.marks],
            "sample": [
                _fact(replace(each, value=_brief(each.value, SHORT))) for each in report.sample if each not in long
            ],
            "long_sample": [_fact(replace(each, value=_brief(each.value, room))) for each in long],
            "headlines": [_fact(fact) for fact in findings.headlines],
            "main_plot": findings.main_plot and self._plot(findings.main_plot, main=True),
            "sections": body,
            "remark_count": len(remarks),
            "remarks": self._sections([Section(voice.say("section.departures"), [self._remark_table(remarks)])])[0],
            "operator": _text(_brief(report.operator, 60)),
        }

    def _remark_table(self, remarks: Sequence[Remark]) -> Block:
        if not remarks:
            return Note(self._voice.say("note.no_departures"))
        when = 2.5 if self._voice.language.solar_hijri else 2.1
        widths = {"whose": 1.1, "when": when, "heading": 2.1, "message": 6.8}
        shown = [key for key in widths if any(getattr(remark, key) for remark in remarks)]
        headings = [Heading(self._voice.say(f"page.{key}")) for key in shown]
        return Table(headings, [[getattr(each, key) for key in shown] for each in remarks], [widths[k] for k in shown])

    def _sections(self, sections: Iterable[Section]) -> list[dict[str, Any]]:
        made = [{"title": _text(section.title), "blocks": self._blocks(section.blocks)} for section in sections]
        return [section for section in made if section["blocks"]]

    def _blocks(self, blocks: Iterable[Block]) -> list[dict[str, Any]]:
        """Small pictures stand two to a row."""
        made: list[dict[str, Any]] = []
        for small, group in groupby(
            filter(None, map(self._block, _filling_rows(blocks))), lambda block: block.get("small")
        ):
            run = list(group)
            made += [{"kind": "pair", "items": run[at : at + 2]} for at in range(0, len(run), 2)] if small else run
        return made

    def _block(self, block: Block) -> dict[str, Any] | None:
        match block:
            case Facts(facts, prose) if facts:
                return {"kind": "facts", "facts": [_fact(fact) for fact in facts], "share": _name_share(facts, prose)}
            case Table(headings, rows, widths) if rows:
                return {
                    "kind": "table",
                    "headings": [[_text(part) for part in vars(heading).values()] for heading in headings],
                    "rows": [[_text(cell) for cell in row] for row in rows],
                    "prose": bool(widths),
                    "widths": list(widths) or _column_widths(headings, rows),
                }
            case Note(text):
                return {"kind": "note", "text": _text(text)}
            case Plot():
                return self._plot(block)
            case Photograph(path, title) if name := self._picture(path, "photograph"):
                return {"kind": "photograph", "file": name, "title": _text(_brief(title, 90)), "small": True}
        return None

    def _plot(self, plot: Plot, *, main: bool = False) -> dict[str, Any]:
        name = f"{len(self.pictures)}.svg"
        self.pictures[name] = draw(plot, "svg", main=main, right_to_left=self._voice.language.right_to_left)
        return {"kind": "plot", "file": name, "title": _text(plot.title), "small": not plot.wide}

    def _picture(self, path: Path, role: str) -> str | None:
        name = f"{len(self.pictures)}{'.svg' if path.suffix.lower() == '.svg' else ''}"
        try:
            self.pictures[name] = read_picture(path)
        except UnusablePicture as reason:
            remedy = "check its path" if str(reason) == "missing" else "save it as JPEG, PNG or SVG"
            self.warnings.append(f"{path}: the {role} is {reason}, and is left out of the report; {remedy}")
            words = self._voice.say(f"note.picture_{reason}", file=plain(path.name))
            self._remarks.append(Remark(self._voice.say(f"departure.{role}"), words))
            return None
        return name
