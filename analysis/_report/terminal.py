"""The results as plain text."""

import shutil
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

from analysis._methods import Result
from analysis._report import findings
from analysis._report.content import Block, Fact, Facts, Note, Table
from analysis._report.lettering import for_terminal, plain
from analysis._report.origins import origins
from analysis._report.sample import marks, reference
from analysis._report.voice import Voice, joined
from analysis._sheets import Source


def as_text(source: Source[Any], result: Result, voice: Voice) -> str:
    parts, found = origins(source), findings(source, result, voice)
    title = " ".join(f"{voice.say(f'test.{source.sheet.test}')}: {reference(parts)}".split())
    paragraphs = [[title, *filter(None, [found.method]), *marks(parts, voice)], _lines(Facts(found.headlines))]
    for section in found.sections:
        if section.in_summary and (blocks := [lines for block in section.blocks if (lines := _lines(block))]):
            paragraphs += [[section.title, *blocks[0]], *blocks[1:]]
    warnings = [f"warning: {plain(warning['message'])}" for warning in result["warnings"]]
    paragraphs.append([line for warning in warnings for line in _wrapped(warning, "")])
    return for_terminal("\n\n".join("\n".join(lines) for lines in paragraphs if lines))


def named_values(facts: Sequence[Fact]) -> list[tuple[str, str]]:
    return [(for_terminal(f"{f.name} {f.symbol}".strip()), for_terminal(joined(f.value, f.unit))) for f in facts]


def _wrapped(text: str, indent: str) -> list[str]:
    width = max(60, shutil.get_terminal_size((120, 24)).columns)
    return textwrap.wrap(text, width, initial_indent=indent, subsequent_indent=indent + "  ", break_on_hyphens=False)


def _lines(block: Block) -> list[str]:
    match block:
        case Facts(facts) if facts:
            return list(_columns(named_values(facts), left=2))
        case Table(headings, rows, widths) if rows:
            symbols = [heading.symbol or heading.name for heading in headings]
            # A symbol says enough, unless several columns share it.
            names = [each.name if each.symbol and symbols.count(each.symbol) > 1 else "" for each in headings]
            titles = [names, symbols, [heading.unit for heading in headings]]
            return list(_columns([*filter(any, titles), *rows], left=3 if widths else 0))
        case Note(text):
            return _wrapped(text, "  ")
    return []


def _columns(rows: Sequence[Sequence[str]], left: int) -> Iterator[str]:
    """The first `left` columns hold words, and the rest numbers."""
    cells = [[" ".join(for_terminal(cell).split()) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        padded = [cell.ljust(widths[at]) if at < left else cell.rjust(widths[at]) for at, cell in enumerate(row)]
        yield f"  {'  '.join(padded)}".rstrip()
