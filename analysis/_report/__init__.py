"""A result as a report. Nothing here draws or typesets until `drawing` or `pdf` is imported."""

from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

from analysis._methods import Result
from analysis._report.content import Findings, Photograph, Report
from analysis._report.lettering import plain
from analysis._report.origins import Origin, origins
from analysis._report.sample import laboratory, marks, operators, reference, sample_facts
from analysis._report.traceability import remarks, traceability
from analysis._report.voice import Voice
from analysis._sheets import Source

PictureFolders = Callable[[Source[Any]], Sequence[Path]]


def findings(source: Source[Any], result: Result, voice: Voice) -> Findings:
    found: Findings = import_module(f"{__name__}.methods.{source.sheet.test}").findings(source.sheet, result, voice)
    return found


def describe(source: Source[Any], result: Result, voice: Voice, picture_folders: PictureFolders) -> Report:
    parts = origins(source)
    return Report(
        title=voice.say(f"test.{source.sheet.test}"),
        reference=reference(parts),
        marks=marks(parts, voice),
        sample=sample_facts(parts, voice),
        findings=findings(source, result, voice),
        photographs=_photographs(parts, voice, picture_folders),
        traceability=traceability(parts, voice),
        remarks=remarks(parts, result, voice),
        operator=operators(parts),
        laboratory=laboratory(parts),
    )


def _photographs(parts: Sequence[Origin], voice: Voice, folders: PictureFolders) -> list[Photograph]:
    found: dict[Path, Photograph] = {}
    for part in parts:
        for name, named_in, number in part.photographs:
            places = [folder / name for folder in folders(named_in)]
            path = next(filter(_is_file, places), places[0])
            whose = f"{voice.say('word.specimen', number=number)}: " if number else ""
            found.setdefault(path, Photograph(path, whose + voice.language.inline(plain(path.name))))
    return list(found.values())


def _is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:  # too long a name, or a folder that may not be read
        return False
