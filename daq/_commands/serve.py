"""The daemon's command."""

from daq._commands.app import LAB, LabOption, command


@command()
def serve(lab: LabOption = LAB) -> None:
    """Run the daemon. It resumes unfinished runs, and stops cleanly on SIGTERM or Ctrl-C."""
    import asyncio
    import logging

    from daq._clock import Clock
    from daq._lab import load_lab
    from daq._platform import on_stop_signal, run_loop
    from daq._service import open_service

    loaded = load_lab(lab)
    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(message)s")

    async def main() -> None:
        stop = asyncio.Event()
        on_stop_signal(stop.set)
        async with open_service(loaded, Clock()) as service:
            service.laboratory.begin()
            print(f"Serving {loaded.name} at {service.link}")
            await stop.wait()

    run_loop(main())
