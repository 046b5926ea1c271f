"""One test in the foreground."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from analysis import InputError
from daq._commands.app import LAB, JsonOption, LabOption, command, print_json
from daq._errors import WorkError

if TYPE_CHECKING:
    from analysis._sheets import Source
    from daq._laboratory import Laboratory

OutputOption = Annotated[Path, typer.Option("--output", "-o", metavar="RUN", help="The run file to make.")]


@command()
def run(
    sheet: Annotated[Path, typer.Argument(metavar="SHEET")],
    output: OutputOption,
    rig: Annotated[str | None, typer.Option(help="Needed if the lab file has more than one.")] = None,
    simulate: Annotated[bool, typer.Option("--simulate", help="On a simulated rig, in virtual time.")] = False,
    manual: Annotated[
        bool, typer.Option("--manual", help="Simulate a rig with no actuators, and its operator.")
    ] = False,
    soil: Annotated[str | None, typer.Option(metavar="NAME_OR_FILE", help="The simulated soil.")] = None,
    seed: Annotated[int | None, typer.Option(help="Makes a simulated run repeatable.")] = None,
    lab: LabOption = LAB,
    as_json: JsonOption = False,
) -> None:
    """Run one test in the foreground, on a real rig or a simulated one."""
    from analysis._sheets import open_source
    from daq._platform import run_loop

    check_output(output)
    source = open_source(sheet)
    if simulate:
        run_loop(_simulated(source, output, manual, soil, seed or 0, as_json))
    elif manual or soil or seed is not None:
        raise InputError("--manual, --soil and --seed are for a simulated rig; add --simulate")
    else:
        run_loop(_real(source, output, lab, rig, as_json))


def check_output(output: Path) -> None:
    if output.exists():
        raise InputError(f"{output}: exists already, and a run is never overwritten; choose another name")
    if output.suffix != ".soildaq":
        raise InputError(f"{output}: a run file's name ends in .soildaq; use {output.name}.soildaq")


async def _simulated(
    source: "Source[Any]", output: Path, manual: bool, name: str | None, seed: int, as_json: bool
) -> None:
    from daq._procedures import compile_plan
    from daq._simulation.bench import rig_model
    from daq._simulation.soils import DEFAULT_SOIL, load_soil, sheet_specimen
    from daq._simulation.virtual import built_in_lab, virtual_laboratory

    lab, soil = built_in_lab(source, manual=manual), load_soil(name or DEFAULT_SOIL)
    (rig,) = lab.rigs
    compile_plan(source, lab.rigs[rig])
    async with virtual_laboratory(lab, soil, seed) as (laboratory, bench):
        bench.models[rig] = rig_model(source.sheet.test, soil, sheet_specimen(source, soil), seed)
        await conduct(laboratory, rig, source, output, as_json)


async def _real(source: "Source[Any]", output: Path, path: Path, rig: str | None, as_json: bool) -> None:
    from analysis._errors import suggest
    from daq._clock import Clock
    from daq._foreground import confirm_on_enter
    from daq._lab import load_lab
    from daq._service import open_service

    lab = load_lab(path)
    if rig is None and len(lab.rigs) != 1:
        raise InputError(f"{path} does not have just one rig; give --rig and {suggest('', lab.rigs)}")
    rig = rig or next(iter(lab.rigs))
    async with open_service(lab, Clock()) as (laboratory, link, _):
        if busy := [each.run.id for each in laboratory.rigs.values() if each.run]:
            raise InputError(f"{', '.join(busy)} is unfinished; use `soildaq serve` to resume it, and `soildaq start`")
        laboratory.rig(rig)
        typer.echo(f"Press Enter to confirm a prompt. The dashboard is at {link}", err=True)
        confirm_on_enter(laboratory, rig)
        await conduct(laboratory, rig, source, output, as_json)


async def conduct(laboratory: "Laboratory", rig: str, source: "Source[Any]", output: Path, as_json: bool) -> None:
    import asyncio

    from daq._foreground import follow
    from daq._platform import on_stop_signal

    stop = asyncio.Event()
    on_stop_signal(stop.set)
    entry = await laboratory.start(rig, source, output)
    laboratory.begin()
    await follow(laboratory, [rig], stop)
    if entry.state == "running":
        hint = "" if laboratory.simulated else "; `soildaq serve` resumes it"
        raise WorkError(f"stopped with {output} unfinished{hint}")
    for each in laboratory.rigs.values():
        each.stop()
    await laboratory.chores_done()
    if as_json:
        print_json(entry.payload())
    if entry.state != "completed":
        raise WorkError(f"the test was aborted; what was recorded is in {output}")
    if not as_json:
        print(f"Completed. `soildaq analyse {output}` gives the results, and `soildaq report` the report.")
