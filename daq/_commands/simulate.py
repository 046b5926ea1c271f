"""Commands that put simulators behind the drivers."""

from pathlib import Path
from typing import Annotated

import typer

from daq._commands.app import LAB, JsonOption, LabOption, command
from daq._commands.run import OutputOption, check_output, conduct


@command()
def simulate(
    lab: LabOption = LAB,
    soil: Annotated[str, typer.Option(metavar="NAME_OR_FILE", help="The simulated soil.")] = "clay",
    seed: Annotated[int, typer.Option(help="Of the noise.")] = 0,
) -> None:
    """Serve a lab file's instruments as simulators on their ports, for any client."""
    import asyncio

    from daq._clock import Clock
    from daq._lab import load_lab
    from daq._platform import on_stop_signal, run_loop
    from daq._simulation.bench import Bench
    from daq._simulation.soils import load_soil

    bench = Bench(load_lab(lab), Clock(), load_soil(soil), seed)

    async def main() -> None:
        stop = asyncio.Event()
        on_stop_signal(stop.set)
        async with bench.serving() as served:
            for name, bus in served.buses.items():
                print(f"Simulating {name} at {bus.url}")
            await stop.wait()

    run_loop(main())


@command()
def replay(
    source: Annotated[Path, typer.Argument(metavar="SOURCE", help="A run file, or a sheet with readings.")],
    output: OutputOption,
    as_json: JsonOption = False,
) -> None:
    """Play recorded readings through a simulated instrument, the drivers and the stages, in virtual time."""
    from daq._platform import run_loop
    from daq._runs.source import open_any
    from daq._simulation.replay import replaying

    check_output(output)
    recorded = open_any(source)

    async def main() -> None:
        async with replaying(recorded) as (laboratory, sheet):
            await conduct(laboratory, next(iter(laboratory.rigs)), sheet, output, as_json)

    run_loop(main())
