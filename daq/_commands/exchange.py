"""Commands that write and read other programs' formats."""

from pathlib import Path
from typing import Annotated

import typer

from daq._commands.app import command


@command()
def export(
    source: Annotated[Path, typer.Argument(metavar="SOURCE")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="PATH")],
    kind: Annotated[str, typer.Option("--format", metavar="csv")] = "csv",
) -> None:
    """Write a run in another format."""
    from daq._runs.export import export_csv

    export_csv(source, output)
    print(f"Wrote {output}")
