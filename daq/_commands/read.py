"""Live values."""

from typing import Annotated

import typer

from analysis import InputError
from daq._commands.app import LAB, JsonOption, LabOption, command, print_json, warn


@command()
def read(
    rig: Annotated[str | None, typer.Option(help="Only this rig.")] = None,
    count: Annotated[int | None, typer.Option(min=1, metavar="N", help="Stop after N polls of each rig.")] = None,
    trace: Annotated[bool, typer.Option("--trace", help="Show the bytes on the wire, on standard error.")] = False,
    lab: LabOption = LAB,
    as_json: JsonOption = False,
) -> None:
    """Show live values, with no test running, until Ctrl-C."""
    from contextlib import aclosing, suppress

    from daq._lab import load_lab
    from daq._platform import run_loop
    from daq._sampling import polls

    loaded, told = load_lab(lab), set[tuple[str, str, str]]()

    if not loaded.rigs:
        raise InputError(f"{lab} has no rigs; add one under `rigs`, or see the instruments with `soildaq check`")

    async def main() -> None:
        wire = (lambda line: typer.echo(line, err=True)) if trace else None
        async with aclosing(polls(loaded, [rig] if rig else list(loaded.rigs), count, wire)) as each:
            async for poll in each:
                cells = []
                for role, channel in loaded.rigs[poll.rig].channels.items():
                    inside, raw, quality = poll.values[role], poll.raws[role], poll.faults.get(role, "good")
                    value = None if inside is None else float(f"{channel.own_value(inside):.12g}")
                    if value is None and (poll.rig, role, quality) not in told:
                        told.add((poll.rig, role, quality))
                        warn(f"{poll.rig} {role}: {poll.details[role]}")
                    cells.append(
                        f"{role} {quality if value is None else f'{value:.6g} {channel.unit} (raw {raw:.9g})'}"
                    )
                    if as_json:
                        where = {"rig": poll.rig, "channel": role}
                        print_json(where | {"value": value, "unit": channel.unit, "raw": raw, "quality": quality})
                if not as_json:
                    print(f"{poll.rig}: {', '.join(cells)}")

    with suppress(KeyboardInterrupt):
        run_loop(main())
