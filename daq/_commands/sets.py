"""The command that offers finished runs on one sample as a set."""

from pathlib import Path
from typing import Annotated

import typer

from daq._commands.app import LAB, JsonOption, LabOption, command, print_json, print_table, warn


@command()
def sets(
    folder: Annotated[
        Path | None, typer.Argument(metavar="[FOLDER]", help="A folder of runs, in place of the laboratory's.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="Write each set as a sheet, to edit.")
    ] = None,
    lab: LabOption = LAB,
    as_json: JsonOption = False,
) -> None:
    """List the sets that completed runs on one sample make. `analyse` and `report` take a set's path."""
    from analysis._errors import InputError
    from analysis._files import write_whole
    from analysis._yaml import dump_yaml
    from daq._client import data_folder
    from daq._runs.catalogue import list_runs
    from daq._runs.sets import SET_TESTS, find_sets, names_a_sample

    if folder and not folder.is_dir():
        raise InputError(f"{folder}: not a folder; name the one that holds the runs")
    folder = folder or (Path() if lab == LAB and not lab.exists() else data_folder(lab))
    entries, found = list_runs(folder), []
    for entry in entries:
        if entry.error:
            warn(f"in no set: {entry.error}")
    for each in find_sets(folder, entries):
        found.append(each.payload())
        if output:
            sheet = output / f"{each.name}.yaml"
            if sheet.exists():
                warn(f"{sheet} is kept as it is; delete it to have it written again")
            else:
                write_whole(sheet, dump_yaml(each.sheet(output)))
            found[-1]["path"] = str(sheet)
    if as_json:
        for payload in found:
            print_json(payload)
        return
    if found:
        rows = [[f"{each['test']} {each['method'] or ''}", str(len(each["runs"])), each["path"]] for each in found]
        print_table(["test", "runs", "path"], rows)
        print("\nGive a path to `soildaq analyse` or `soildaq report`.")
    else:
        print(f"No sets in {folder.resolve()}: a set is two or more completed runs of one method on one sample.")
    strength = [entry for entry in entries if entry.test in SET_TESTS and entry.state == "completed"]
    if nameless := [entry.path.name for entry in strength if not names_a_sample(entry)]:
        shown = ", ".join(nameless[:5]) + (", …" if nameless[5:] else "")
        print(f"No sample is named in {shown}; name it with `soildaq amend RUN sample.id=NAME`.")
