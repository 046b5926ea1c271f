"""What all commands share. Keep it light: heavy modules are imported inside the command that needs them."""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

F = TypeVar("F", bound=Callable[..., None])

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

LAB = Path("lab.yaml")
LabOption = Annotated[Path, typer.Option("--lab", metavar="FILE", help="The lab file.")]
JsonOption = Annotated[bool, typer.Option("--json", help="One JSON object a line, and nothing else.")]
RigArgument = Annotated[str, typer.Argument(metavar="RIG", help="A rig of the lab file.")]


def command(name: str | None = None, *, hidden: bool = False) -> Callable[[F], F]:
    def add(function: F) -> F:
        # Left alone, the list of commands would cut each summary off at the end of its line.
        summary = (function.__doc__ or "").split(". ")[0].rstrip(".") + "."
        return app.command(name, hidden=hidden, short_help=summary)(function)

    return add


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"soildaq {version('soildaq')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Run soil tests unattended, and analyse them. Start with `soildaq demo`, then `soildaq init`."""


def print_json(data: Any) -> None:
    print(json.dumps(data, allow_nan=False), flush=True)


def warn(message: str) -> None:
    print(f"warning: {message}", file=sys.stderr)


def print_table(titles: list[str], rows: list[list[str]]) -> None:
    """Plain columns, so that users' text is never read as markup."""
    widths = [max(len(row[index]) for row in (titles, *rows)) for index in range(len(titles))]
    for row in (titles, *rows):
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())
