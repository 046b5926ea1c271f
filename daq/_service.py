"""The daemon: a laboratory, with its views."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import NamedTuple

from daq._clock import Clock
from daq._lab import Lab
from daq._laboratory import Laboratory, open_laboratory
from daq._mqtt import serve_mqtt
from daq._web import serve_web
from daq._worker import Worker


class Service(NamedTuple):
    laboratory: Laboratory
    link: str  # to the dashboard
    broker: str | None


@asynccontextmanager
async def open_service(lab: Lab, clock: Clock, *, simulated: bool = False) -> AsyncIterator[Service]:
    """Nothing is polled or moved before `laboratory.begin()`."""
    async with (
        open_laboratory(lab, clock, Worker(apart=True), simulated=simulated) as laboratory,
        serve_mqtt(laboratory) as broker,
        serve_web(laboratory) as link,
    ):
        try:
            yield Service(laboratory, link, broker)
        finally:
            # Motors stop, and records reach the disk, before any view is waited for.
            await laboratory.close()
