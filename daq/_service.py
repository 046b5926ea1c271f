"""The daemon: a laboratory, with its views."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import NamedTuple

from daq._alerts.occasions import serve_alerts
from daq._clock import Clock
from daq._lab import Lab
from daq._laboratory import Laboratory, open_laboratory
from daq._mqtt import serve_mqtt
from daq._web import serve_web, view_link
from daq._worker import Worker

BUSY = 200  # polls a second, beyond which a report's share of the processor would make readings late


class Service(NamedTuple):
    laboratory: Laboratory
    link: str  # to the dashboard; it holds the operator's token
    broker: str | None

    @property
    def view_link(self) -> str | None:
        """For those who may only look, where the dashboard is served beyond this PC."""
        return view_link(self.laboratory.lab, self.link)


@asynccontextmanager
async def open_service(lab: Lab, clock: Clock, *, simulated: bool = False) -> AsyncIterator[Service]:
    """Nothing is polled or moved before `laboratory.begin()`."""
    worker = Worker(apart=True, idle=sum(1 / rig.period for rig in lab.rigs.values()) > BUSY)
    async with (
        open_laboratory(lab, clock, worker, simulated=simulated) as laboratory,
        serve_alerts(laboratory),
        serve_mqtt(laboratory) as broker,
        serve_web(laboratory) as link,
    ):
        try:
            yield Service(laboratory, link, broker)
        finally:
            # Motors stop, and records reach the disk, before any view is waited for.
            await laboratory.close()
