"""A run or a sheet as a summary, a PDF or plots."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from analysis._files import whole_file
from analysis._methods import analyse_source
from analysis._report import describe, findings
from analysis._report.content import Letterhead
from analysis._report.language import DEFAULT, load_language
from analysis._report.origins import origins
from analysis._report.sample import marks
from analysis._report.terminal import as_text, named_values
from analysis._report.voice import Voice
from daq._lab.report import ReportSettings
from daq._runs.export import check_folder, picture_folders
from daq._runs.source import open_any


@dataclass(frozen=True)
class HouseStyle:
    """How a laboratory's reports look."""

    voice: Voice = field(default_factory=lambda: Voice(load_language(DEFAULT)))
    letterhead: Letterhead = field(default_factory=Letterhead)

    @classmethod
    def of(cls, settings: ReportSettings, folder: Path) -> "HouseStyle":
        """Paths in `settings` are relative to `folder`."""
        logo = folder / settings.logo if settings.logo else None
        voice = Voice(load_language(settings.language, folder), settings.units)
        return cls(voice, Letterhead(settings.laboratory, settings.address, logo))


def summary(path: Path, style: HouseStyle | None = None) -> str:
    """The results as text for a terminal."""
    source, voice = open_any(path), (style or HouseStyle()).voice
    return as_text(source, analyse_source(source), voice)


def headlines(path: Path, style: HouseStyle | None = None) -> list[tuple[str, str]]:
    """The results on the report's first page: each one's name, and its value with its unit."""
    source, voice = open_any(path), (style or HouseStyle()).voice
    return named_values(findings(source, analyse_source(source), voice).headlines)


def write_report(path: Path, output: Path, style: HouseStyle | None = None) -> list[str]:
    """Gives a warning for each picture that was left out."""
    from analysis._report.pdf import write_pdf

    check_folder(output.parent)
    source, style = open_any(path), style or HouseStyle()
    report = describe(source, analyse_source(source), style.voice, picture_folders)
    return write_pdf(report, style.voice, style.letterhead, output)


def write_plots(path: Path, folder: Path, kind: str = "svg", style: HouseStyle | None = None) -> list[Path]:
    """The report's plots, in its order."""
    from analysis._report.drawing import draw

    check_folder(folder)
    source, voice = open_any(path), (style or HouseStyle()).voice
    found, written = findings(source, analyse_source(source), voice), []
    cautions = marks(origins(source), voice)
    for plot in found.plots:
        main, marked = plot is found.main_plot, replace(plot, title=" · ".join([plot.title, *cautions]))
        picture = draw(marked, kind, main=main, titled=True, right_to_left=voice.language.right_to_left)
        written.append(folder / f"{plot.name}.{kind}")
        with whole_file(written[-1]) as scratch:
            scratch.write_bytes(picture)
    return written
