"""Commands that turn a run or a sheet into results, a report or plots."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from analysis import InputError
from daq._commands.app import LAB, JsonOption, LabOption, command, print_json, warn
from daq._errors import WorkError

if TYPE_CHECKING:
    from daq._reporting import HouseStyle


class Units(StrEnum):
    si = "si"
    kgf = "kgf"
    us = "us"


class Picture(StrEnum):
    svg = "svg"
    png = "png"


SourceArgument = Annotated[Path, typer.Argument(metavar="SOURCE", help="A run file, or a sheet with data.")]
UnitsOption = Annotated[Units | None, typer.Option(case_sensitive=False, help="The lab file's, or else si.")]
LanguageOption = Annotated[str | None, typer.Option(metavar="en|fa|FILE", help="The lab file's, or else en.")]


@command("analyze", hidden=True)
@command()
def analyse(
    sources: Annotated[list[str], typer.Argument(metavar="SOURCE...", help="Run files, or sheets with data.")],
    as_json: JsonOption = False,
    units: Annotated[Units, typer.Option(case_sensitive=False, help="Of the text; JSON is always SI.")] = Units.si,
    lab: Annotated[Path, typer.Option(hidden=True)] = LAB,
) -> None:
    """Give the results of runs or sheets."""
    status = 0
    for source in sources:
        try:
            _show(source, as_json, units)
        except BrokenPipeError:
            raise
        except Exception as error:  # whatever befalls one source, the others still get their turn
            message = str(error) if isinstance(error, InputError | WorkError) else _unforeseen(source, error)
            status = max(status, 2 if isinstance(error, InputError) else 1)
            typer.echo(message, err=True)
            if as_json:
                print_json({"source": source, "error": message})
    raise typer.Exit(status)


def _show(source: str, as_json: bool, units: Units) -> None:
    if as_json:
        import daq

        print_json(daq.analyse(source) | {"source": source})
    else:
        from daq._lab.report import ReportSettings
        from daq._reporting import HouseStyle, summary

        print(summary(Path(source), HouseStyle.of(ReportSettings(units=units.value), Path())), end="\n\n")


def _unforeseen(source: str, error: Exception) -> str:
    if isinstance(error, OSError):
        return f"{error.filename or source}: {error.strerror or error}; check the path and its permissions"
    return f"{source}: the analysis failed ({type(error).__name__}: {error}); check its data, and report this fault"


@command()
def report(
    source: SourceArgument,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE.pdf", help="The PDF to write.")],
    units: UnitsOption = None,
    language: LanguageOption = None,
    laboratory: Annotated[str | None, typer.Option(metavar="NAME", help="In place of the lab file's.")] = None,
    logo: Annotated[Path | None, typer.Option(metavar="FILE", help="In place of the lab file's.")] = None,
    lab: LabOption = LAB,
) -> None:
    """Write the test report as a PDF."""
    from daq._reporting import write_report

    # Besides catching a slip, this keeps a report from ever replacing a run, a sheet or a table.
    if output.suffix.lower() != ".pdf" or output.is_dir():
        raise InputError(f"{output}: a report is a PDF file; give a name such as -o report.pdf")
    style = _style(lab, units, language, laboratory=laboratory, logo=str(logo.absolute()) if logo else None)
    for warning in write_report(source, output, style):
        warn(warning)
    print(f"Wrote {output}")


@command()
def plot(
    source: SourceArgument,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The folder to write into.")],
    kind: Annotated[Picture, typer.Option("--format", case_sensitive=False, help="Of the files.")] = Picture.svg,
    units: UnitsOption = None,
    language: LanguageOption = None,
    lab: LabOption = LAB,
) -> None:
    """Write the report's plots as SVG or PNG files."""
    from daq._reporting import write_plots

    written = write_plots(source, output, kind.value, _style(lab, units, language))
    for path in written:
        print(f"Wrote {path}")
    if not written:
        warn(f"{source} has nothing to plot")


def _style(lab: Path, units: Units | None, language: str | None, **letterhead: str | None) -> "HouseStyle":
    """The options over the lab file's settings. Without --lab there need be no lab file."""
    from daq._lab.report import ReportSettings, read_report_settings
    from daq._reporting import HouseStyle

    settings = read_report_settings(lab) if lab != LAB or lab.exists() else ReportSettings()
    if language and Path(language).is_file():
        language = str(Path(language).absolute())
    given = {"units": units and units.value, "language": language, **letterhead}
    return HouseStyle.of(settings.model_copy(update={k: v for k, v in given.items() if v}), lab.parent)
