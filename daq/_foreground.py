"""Following tests in the terminal until they end."""

import asyncio
import sys
import threading
from collections.abc import Collection
from contextlib import suppress
from typing import Any

from rich.console import Console
from rich.live import Live
from rich.progress_bar import ProgressBar
from rich.table import Table
from rich.text import Text

from analysis import InputError
from daq._engine.rig import Rig
from daq._engine.status import rig_status
from daq._laboratory import Laboratory, Notice
from daq._roles import duration_words

SPOKEN = {"stage", "prompt", "alarm", "warning", "fault", "recovered", "outage", "load_lost", "completed", "aborted"}


def _row(rig: Rig) -> list[Any]:
    status = rig_status(rig)
    if not rig.run:
        return [Text(rig.spec.name), "", status["state"], "", ""]
    elapsed = status["elapsed_s"]
    bar = ProgressBar(elapsed + rig.run.sequence.remaining(elapsed)[0] or 1, elapsed, width=16)
    values = [f"{value:.4g} {status['units'][role]}" for role, value in status["values"].items() if value is not None]
    doing = status["alarm"] or status["prompt"] or f"{status['position']}/{status['stages']} {status['stage_name']}"
    return [Text(rig.spec.name), bar, duration_words(elapsed), Text(doing), Text(", ".join(values[:3]))]


async def follow(laboratory: Laboratory, names: Collection[str], stop: asyncio.Event, *, quiet: bool = False) -> None:
    """Until the rigs' runs have ended, or `stop`. In virtual time nobody can answer an alarm, so it aborts the run."""
    console, rigs = Console(stderr=True), [laboratory.rigs[name] for name in names]
    changed, spoken = asyncio.Event(), SPOKEN - {"prompt", "stage" if console.is_terminal else ""} if quiet else SPOKEN

    def hear(notice: Notice) -> None:
        if notice.kind == "state":
            changed.set()
        elif notice.kind == "event" and notice.payload["kind"] in spoken:
            when = duration_words(notice.payload["elapsed_s"])
            console.print(Text(f"{when:>9}  {notice.rig}: {notice.payload['message']}"), soft_wrap=True)

    def table() -> Table:
        grid = Table.grid(padding=(0, 2))
        for rig in rigs:
            grid.add_row(*_row(rig))
        return grid

    with laboratory.listening(hear), Live(console=console, auto_refresh=False, transient=True) as live:
        while any(rig.run for rig in rigs) and not stop.is_set():
            if console.is_terminal:
                live.update(table(), refresh=True)
            for rig in rigs:
                if laboratory.clock.virtual and rig.run and rig.run.alarm and rig.run.state == "running":
                    await laboratory.act(rig.spec.name, "abort")
            with suppress(TimeoutError):
                await asyncio.wait_for(changed.wait(), 0.2)
            changed.clear()


def confirm_on_enter(laboratory: Laboratory, rig: str) -> None:
    loop = asyncio.get_running_loop()

    async def confirm() -> None:
        try:
            await laboratory.act(rig, "confirm")
        except InputError as error:
            print(error, file=sys.stderr)

    def listen() -> None:
        # Unbuffered, since a thread that holds the buffer's lock would break the interpreter's exit.
        with suppress(OSError, ValueError, RuntimeError), open(0, "rb", buffering=0, closefd=False) as keys:
            for _ in keys:
                asyncio.run_coroutine_threadsafe(confirm(), loop)

    threading.Thread(target=listen, daemon=True).start()
