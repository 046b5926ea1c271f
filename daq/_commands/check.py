"""Checking a lab file, its instruments and a sheet, before anything moves."""

from pathlib import Path
from typing import Annotated, Any

import typer

from daq._commands.app import LAB, JsonOption, LabOption, command, print_json, print_table, warn


@command()
def check(
    sheet: Annotated[Path | None, typer.Argument(metavar="[SHEET]", show_default=False)] = None,
    rig: Annotated[str | None, typer.Option(help="Only this rig.")] = None,
    lab: LabOption = LAB,
    as_json: JsonOption = False,
) -> None:
    """Validate the lab file, probe every instrument, and show the stages that a sheet would have."""
    from analysis._sheets import open_source
    from daq._checking import check_lab, check_sheet
    from daq._errors import WorkError
    from daq._lab import load_lab
    from daq._platform import run_loop

    alone = sheet is not None and lab == LAB and not lab.exists() and rig is None
    loaded = None if alone else load_lab(lab)
    found: dict[str, Any] = {"errors": [], "warnings": []}
    if sheet:
        check_sheet(open_source(sheet), loaded, rig, found)
    if loaded:
        run_loop(check_lab(loaded, rig, found))
    if as_json:
        print_json(found)
    else:
        _show(found)
    if found["errors"]:
        raise WorkError("\n".join(found["errors"]))


def _span(times: dict[str, Any]) -> str:
    from daq._roles import duration_words

    least, most = times["least_s"], times["most_s"]
    if most is None:
        return f"{duration_words(least)} or more" if least else "as long as it takes"
    return (
        "" if not most else duration_words(most) if least == most else " to ".join(map(duration_words, (least, most)))
    )


def _show(found: dict[str, Any]) -> None:
    if points := found.get("points"):
        rows = [
            [f"{each['instrument']}.{each['point']}", each["use"], each["fault"] or each["value"]] for each in points
        ]
        print_table(["point", "used as", "found"], rows)
    for line in found.get("notes", ()):
        print(line)
    for plan in found.get("plans", ()):
        print(f"\nOn {', '.join(plan['rigs'])}:")
        rows = [[str(number), stage["name"], _span(stage)] for number, stage in enumerate(plan["stages"], 1)]
        print_table(["", "stage", "duration"], [*rows, ["", "In all, without the operator's time", _span(plan)]])
    for warning in found["warnings"]:
        warn(warning)
