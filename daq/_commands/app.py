"""What all commands share. Keep it light: heavy modules are imported inside the command that needs them."""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

F = TypeVar("F", bound=Callable[..., None])

app = typer.Typer(
    help="Run soil tests unattended, and analyse them.",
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
    return app.command(name, hidden=hidden)


def print_json(data: Any) -> None:
    print(json.dumps(data, allow_nan=False), flush=True)


def warn(message: str) -> None:
    print(f"warning: {message}", file=sys.stderr)


def print_table(titles: list[str], rows: list[list[str]]) -> None:
    """Plain columns, so that users' text is never read as markup."""
    widths = [max(len(row[index]) for row in (titles, *rows)) for index in range(len(titles))]
    for row in (titles, *rows):
        print("  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())
