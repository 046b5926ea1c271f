"""The daemon's command."""

from typing import TYPE_CHECKING

from daq._commands.app import LAB, LabOption, command

if TYPE_CHECKING:
    from daq._lab import Lab


@command()
def serve(lab: LabOption = LAB) -> None:
    """Run the daemon. It resumes unfinished runs, and stops cleanly on SIGTERM or Ctrl-C."""
    from daq._lab import load_lab
    from daq._logs import daemon_log
    from daq._platform import run_loop

    loaded = load_lab(lab)
    with daemon_log(loaded.data):
        run_loop(_serve(loaded))


async def _serve(lab: "Lab") -> None:
    import asyncio
    import logging
    import time
    from contextlib import suppress
    from importlib.metadata import version

    from daq import _systemd
    from daq._clock import Clock
    from daq._platform import keep_prompt, on_stop_signal
    from daq._service import open_service

    log, stop = logging.getLogger(__name__), asyncio.Event()
    on_stop_signal(stop.set)
    watchdog = asyncio.create_task(_systemd.feed_watchdog(), name="watchdog")
    async with open_service(lab, Clock()) as service:
        keep_prompt()
        service.laboratory.begin()
        log.info("soildaq %s has started on %s", version("soildaq"), lab.path.resolve())
        for name, rig in lab.rigs.items():
            for role, channel in rig.channels.items():
                if channel.sensor and (overdue := channel.sensor.overdue(time.time())):
                    log.warning("%s %s: %s", name, role, overdue)
        # The links carry tokens, and what a service prints goes into the system's log.
        private = not _systemd.supervised()
        links = f"Serving {lab.name} at {service.link if private else service.link.partition('?')[0]}\n"
        if private and service.view_link:
            links += f"To watch without acting: {service.view_link}\n"
        with suppress(OSError):  # the output may be a file on a full disk
            print(links, end="")  # in one write, or a line of the log could land on the end of the token
        _systemd.notify("READY=1")
        await stop.wait()
        _systemd.notify("STOPPING=1")
    watchdog.cancel()
    log.info("soildaq has stopped")
