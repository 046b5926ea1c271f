"""The demonstration."""

from pathlib import Path
from typing import Annotated

import typer

from daq._commands.app import command, print_table, warn


@command()
def demo(
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="For the runs and reports.")] = Path(
        "demo-output"
    ),
    keep: Annotated[bool, typer.Option("--keep", help="Then leave it running, to be explored and operated.")] = False,
) -> None:
    """Run a simulated laboratory, sped up: an oedometer test and a set of three CU triaxial tests."""
    import asyncio

    from daq._errors import WorkError
    from daq._platform import on_stop_signal, run_loop
    from daq._simulation.demo import LAB_FILE, open_demo

    async def main() -> None:
        stop = asyncio.Event()
        on_stop_signal(stop.set)
        async with open_demo(output) as shown:
            print(f"Dashboard: {shown.service.link}\nMQTT:      {shown.service.broker}, under soildaq/demo/")
            entries = await shown.run_quickly(stop)
            if unfinished := [entry.run for entry in entries.values() if entry.state != "completed"]:
                raise WorkError(f"the demo stopped before {', '.join(unfinished)} had completed")
            print("The tests are complete. Making the reports…")
            await asyncio.to_thread(_show_results, output, [entry.path for entry in entries.values()])
            await shown.service.laboratory.chores_done()
            if keep:
                print(f"\nThe laboratory now runs at a minute each second, until Ctrl-C. Open {shown.service.link}")
                print(f"or use the commands, as in `soildaq status --lab {output / LAB_FILE}`.")
                await shown.run_slowly(stop)

    run_loop(main())


def _show_results(folder: Path, runs: list[Path]) -> None:
    from analysis._files import write_whole
    from analysis._yaml import dump_yaml
    from daq._lab.report import ReportSettings
    from daq._reporting import HouseStyle, headlines, write_plots, write_report

    oedometer, *specimens = runs
    cu_set = folder / "cu-set.yaml"
    write_whole(cu_set, dump_yaml({"test": "triaxial", "method": "CU", "specimens": [run.name for run in specimens]}))
    written, style = [], HouseStyle.of(ReportSettings(laboratory="Demonstration laboratory"), folder)
    for name, title, source in (("oedometer", "Oedometer", oedometer), ("cu-set", "CU triaxial set", cu_set)):
        print()
        print_table([title, ""], [[f"  {label}", value] for label, value in headlines(source)])
        for problem in write_report(source, folder / f"{name}.pdf", style):
            warn(problem)
        write_plots(source, folder / f"{name}-plots", "png")
        written.append(f"{folder / f'{name}.pdf'} and the plots in {folder / f'{name}-plots'}")
    print("\nWrote " + "\nWrote ".join(written))
