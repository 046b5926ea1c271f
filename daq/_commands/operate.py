"""Commands that talk to the daemon."""

from pathlib import Path
from typing import Annotated, Any

import typer

from daq._commands.app import LAB, JsonOption, LabOption, RigArgument, command, print_json, print_table


@command()
def start(
    sheet: Annotated[Path, typer.Argument(metavar="SHEET")],
    rig: Annotated[str, typer.Option(help="The rig to run it on.")],
    lab: LabOption = LAB,
    as_json: JsonOption = False,
) -> None:
    """Start a test on the daemon."""
    from analysis._documents import MAX_BYTES
    from analysis._sheets import DEFAULT_STANDARD, open_source
    from analysis._text import read_text
    from daq._client import Client

    standard = open_source(sheet).standard
    body: dict[str, Any] = {"rig": rig, "sheet": read_text(sheet, limit=MAX_BYTES), "name": str(sheet.resolve())}
    if standard.name != DEFAULT_STANDARD:
        body["standard"] = standard.data
    started = Client(lab).post("runs", body=body)
    if as_json:
        print_json({"run": started["run"], "path": started["path"]})
    else:
        print(f"Started {started['run']}, recording to {started['path']}")


@command()
def status(lab: LabOption = LAB, as_json: JsonOption = False) -> None:
    """Show what every rig is doing."""
    from daq._client import Client

    answer = Client(lab).get("status")
    if as_json:
        return print_json(answer)
    rows = []
    for name, rig in answer["rigs"].items():
        values = (
            f"{role} {rig['quality'][role] if value is None else format(value, '.5g') + ' ' + rig['units'][role]}"
            for role, value in rig["values"].items()
        )
        stage = f"{rig['position']}/{rig['stages']} {rig['stage_name']}" if rig["run"] else ""
        rows.append([name, rig["state"], rig["run"] or "", stage, ", ".join(values)])
    print_table(["rig", "state", "run", "stage", "values"], rows)
    for name, rig in answer["rigs"].items():
        if need := rig["alarm"] or rig["prompt"]:
            print(f"{name}: {need}")
    return None


@command()
def runs(lab: LabOption = LAB, as_json: JsonOption = False) -> None:
    """List the laboratory's runs."""
    from daq._client import Client, NoDaemon

    client = Client(lab)
    try:
        entries = client.get("runs")
    except NoDaemon:
        from daq._runs.catalogue import list_runs

        entries = [entry.payload() for entry in list_runs(client.data)]
    if as_json:
        for entry in entries:
            print_json(entry)
    else:
        titles = ["run", "rig", "test", "state", "path"]
        print_table(titles, [[entry[title] or "" for title in titles] for entry in entries])


def _act(lab: Path, rig: str, action: str, text: str = "") -> None:
    from daq._client import Client

    print(Client(lab).post("rigs", rig, action, body={"text": text})["message"])


@command()
def confirm(rig: RigArgument, lab: LabOption = LAB) -> None:
    """Say that what the rig asked for is done."""
    _act(lab, rig, "confirm")


@command("next")
def next_stage(rig: RigArgument, lab: LabOption = LAB) -> None:
    """End the stage now, and go on to the next."""
    _act(lab, rig, "next")


@command()
def pause(rig: RigArgument, lab: LabOption = LAB) -> None:
    """Stop motors and hold pressures; readings by time go on."""
    _act(lab, rig, "pause")


@command()
def resume(rig: RigArgument, lab: LabOption = LAB) -> None:
    """Carry on after a pause or an alarm."""
    _act(lab, rig, "resume")


@command()
def abort(rig: RigArgument, lab: LabOption = LAB) -> None:
    """End the test. Motors stop; pressures and stress stay."""
    _act(lab, rig, "abort")


@command()
def note(rig: RigArgument, text: Annotated[str, typer.Argument(metavar="TEXT")], lab: LabOption = LAB) -> None:
    """Add a remark to the run's record."""
    _act(lab, rig, "note", text)


@command()
def amend(
    run: Annotated[str, typer.Argument(metavar="RUN", help="A run's name, or its file.")],
    pairs: Annotated[list[str], typer.Argument(metavar="KEY=VALUE...")],
    lab: LabOption = LAB,
) -> None:
    """Add what is known only afterwards, or change stages still to come."""
    from daq._amending import amend_anywhere
    from daq._runs.amendments import amendment_words, parse_changes

    changes = parse_changes(pairs)
    for problem in amend_anywhere(run, changes, lab):
        typer.echo(f"warning: {problem}", err=True)
    print(amendment_words(changes))
