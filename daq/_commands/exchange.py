"""Commands that write and read other programs' formats."""

from pathlib import Path
from typing import Annotated

import typer

from analysis._errors import InputError, suggest
from daq._commands.app import LAB, JsonOption, LabOption, command, print_json, warn

_FORMATS = ("csv", "xlsx", "ags4")


@command()
def export(
    sources: Annotated[list[Path], typer.Argument(metavar="SOURCE...", help="A run or a sheet; several for ags4.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="PATH", help="A file, or for csv a folder.")],
    kind: Annotated[
        str | None, typer.Option("--format", metavar="csv|xlsx|ags4", help="By default, as PATH ends; else csv.")
    ] = None,
    as_json: JsonOption = False,
    lab: LabOption = LAB,
) -> None:
    """Write runs or sheets as CSV, XLSX or AGS4."""
    kind = kind.lower() if kind else {".xlsx": "xlsx", ".ags": "ags4"}.get(output.suffix.lower(), "csv")
    if kind not in _FORMATS:
        raise InputError(f'--format: no format "{kind}"; {suggest(kind, _FORMATS)}')
    if sources[1:] and kind != "ags4":
        raise InputError(f"{kind} takes one source; export them one by one, or name them in the sheet of a set")
    from daq._runs.export import export_ags4, export_csv, export_xlsx

    if kind == "ags4":
        notes = export_ags4(sources, output)
    else:
        notes = (export_csv if kind == "csv" else export_xlsx)(sources[0], output)
    _tell([output], notes, as_json)


@command("import")
def import_(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="An AGS4 or GDSLAB .gds file.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The folder for the sheets.")],
    as_json: JsonOption = False,
    lab: LabOption = LAB,
) -> None:
    """Turn an AGS4 or GDSLAB file into sheets, one for each test or set."""
    from analysis._exchange.importing import import_file

    _tell(*import_file(file, output), as_json)


def _tell(paths: list[Path], notes: list[str], as_json: bool) -> None:
    for note in notes:
        warn(note)
    for path in paths:
        if as_json:
            print_json({"path": str(path)})
        else:
            print(f"Wrote {path}")
