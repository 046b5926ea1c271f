"""Commands that put simulators behind the drivers."""

from pathlib import Path
from typing import Annotated

import typer

from analysis._errors import InputError, suggest
from daq._commands.app import LAB, JsonOption, LabOption, command
from daq._commands.run import OutputOption, check_output, conduct


@command()
def simulate(
    lab: LabOption = LAB,
    soil: Annotated[str, typer.Option(metavar="NAME_OR_FILE", help="The simulated soil.")] = "clay",
    seed: Annotated[int, typer.Option(help="Of the noise.")] = 0,
    fault: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Spoil one reply in ten in this way; may be repeated.")
    ] = None,
) -> None:
    """Serve a lab file's instruments as simulators on their ports, for any client."""
    import asyncio

    from daq._clock import Clock
    from daq._lab import load_lab
    from daq._platform import keep_prompt, on_stop_signal, run_loop
    from daq._simulation.bench import Bench
    from daq._simulation.soils import load_soil
    from drivers import DriverError
    from simulators._wire import Fault

    bench = Bench(load_lab(lab), Clock(), load_soil(soil), seed)
    for name in set(fault or ()) - set(Fault):
        raise InputError(f'no fault "{name}"; {suggest(name, list(Fault))}')
    for index, instrument in enumerate(bench.instruments.values()) if fault else ():
        instrument.misbehave([Fault(name) for name in fault or ()], 0.1, seed + index)

    async def main() -> None:
        stop = asyncio.Event()
        on_stop_signal(stop.set)
        async with bench.serving() as served:
            for name, bus in served.buses.items():
                print(f"Simulating {name} at {bus.url}")
            keep_prompt()
            await stop.wait()

    try:
        run_loop(main())
    except DriverError as error:
        raise InputError(f"{lab}: {error}") from None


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
