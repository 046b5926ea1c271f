"""Weighing."""

from typing import Annotated

import typer

from analysis import InputError
from daq._commands.app import LAB, JsonOption, LabOption, command, print_json, warn


@command()
def weigh(
    target: Annotated[str | None, typer.Argument(metavar="[SHEET_OR_RUN]", help="Without one, only show it.")] = None,
    key: Annotated[str | None, typer.Argument(metavar="[KEY]", help="Like specimen.dry_mass or points.0.tin.")] = None,
    balance: Annotated[str | None, typer.Option(help="Needed if the lab file has more than one.")] = None,
    replace: Annotated[bool, typer.Option("--replace", help="Overwrite a mass that is already there.")] = False,
    wait: Annotated[int, typer.Option(min=0, metavar="SECONDS", help="For the balance to come to rest.")] = 30,
    lab: LabOption = LAB,
    as_json: JsonOption = False,
) -> None:
    """Take a stable mass from a balance into a sheet or a run."""
    from daq._lab import load_lab
    from daq._platform import run_loop
    from daq._weighing import Destination, find_balance, stable_mass

    if target and not key:
        raise InputError(f"say which mass it is, like `soildaq weigh {target} specimen.wet_mass`")
    loaded = load_lab(lab)
    name = find_balance(loaded, balance)
    destination = Destination(target, key, lab, replace=replace) if target and key else None
    grams = round(run_loop(stable_mass(loaded, name, wait)), 6)
    words = f"{grams:z.6f}".rstrip("0").removesuffix(".") + " g"
    if destination:
        if grams <= 0:
            raise InputError(f"{name} reads {words}, which is not saved; tare it empty, then put the load on")
        for problem in destination.write(words):
            warn(problem)
        words = f"{key} = {words}" + (f", in place of {destination.old}" if destination.old else "")
    if as_json:
        print_json({"balance": name, "mass_g": grams})
    else:
        print(words)
