"""Commands that turn a run or a sheet into results."""

from pathlib import Path
from typing import Annotated

import typer

from daq._commands.app import LAB, JsonOption, LabOption, command, print_json


@command("analyze", hidden=True)
@command()
def analyse(
    sources: Annotated[list[Path], typer.Argument(metavar="SOURCE...", help="Run files, or sheets with data.")],
    as_json: JsonOption = False,
    lab: LabOption = LAB,
) -> None:
    """Give the results of runs or sheets."""
    from analysis import InputError
    from analysis._methods import analyse_source
    from daq._runs.source import open_any

    failed = False
    for path in sources:
        try:
            result = {"source": str(path)} | analyse_source(open_any(path))
        except InputError as error:
            result, failed = {"source": str(path), "error": str(error)}, True
            typer.echo(error, err=True)
        if as_json:
            print_json(result)
        elif "error" not in result:
            from analysis._yaml import dump_yaml

            print(dump_yaml(result))
    if failed:
        raise typer.Exit(2)
