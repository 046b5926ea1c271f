"""Copying a run safely."""

from pathlib import Path
from typing import Annotated

import typer

from analysis import InputError
from daq._commands.app import LAB, LabOption, command


@command()
def copy(
    run: Annotated[str, typer.Argument(metavar="RUN", help="A run's name, or its file.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="PATH", help="The file to make, or a folder.")],
    lab: LabOption = LAB,
) -> None:
    """Copy a run into one whole file, even while it is being written."""
    from daq._amending import find_run
    from daq._commands.run import check_output
    from daq._data_folder import LOCK
    from daq._runs.file import open_run_file

    entry = find_run(run, lab)
    if output.is_dir():
        output /= entry.path.name
    elif not output.suffix:
        raise InputError(f"{output}: no such folder; make it first, or name a file that ends in .soildaq")
    check_output(output)
    if (output.parent / LOCK).exists():
        raise InputError(f"{output.parent}: a data folder, whose daemon would take the copy for a run; use another")
    with open_run_file(entry.path) as source:
        source.copy_to(output)
        print(f"Copied {entry.run}{', as far as it has run,' if source.state == 'running' else ''} to {output}")
