"""A laboratory on simulators and the virtual clock, which a test can watch, operate, break and restart."""

import asyncio
import functools
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import replace

from analysis._config import CONFIG
from analysis._documents import Document
from analysis._sheets import make_source
from daq._clock import VirtualClock
from daq._engine.actions import act
from daq._engine.status import rig_status
from daq._lab import make_lab
from daq._laboratory import open_laboratory
from daq._runs.file import open_run_file
from daq._simulation.bench import Bench, rig_model
from daq._simulation.soils import load_soil, sheet_specimen
from daq._worker import Worker


def runs(test):
    """Lets a test be a coroutine."""

    @functools.wraps(test)
    def wrapper(*arguments, **options):
        asyncio.run(test(*arguments, **options))

    return wrapper


def rig_text(name):
    return (CONFIG / "rigs" / f"{name}.yaml").read_text()


class PcClock(VirtualClock):
    """Virtual time as a PC sees it: its wall clock can be wrong, and it can be rebooted."""

    error = 0.0
    zone = 0
    boots = 1
    suspended_until = 0.0

    def utc(self):
        return super().utc() + self.error

    def utc_offset(self):
        return self.zone

    def boot(self):
        return None if self.boots is None else f"boot {self.boots}"

    def _next_due(self):
        return max(super()._next_due(), self.suspended_until)


class World:
    def __init__(self, folder, lab, soil):
        self.folder, self.soil, self.clock = folder, soil, PcClock()
        self.lab = make_lab(Document.parse(lab, "lab.yaml"), folder / "lab.yaml")
        self.bench = Bench(self.lab, self.clock, soil, 1)
        self.name = next(iter(self.lab.rigs))
        self.paths, self.daemon = {}, AsyncExitStack()

    async def boot(self):
        opened = open_laboratory(self.served, self.clock, Worker(apart=False), simulated=True)
        self.laboratory = await self.daemon.enter_async_context(opened)
        self.laboratory.writes_outputs, self.laboratory.mount = False, self._mount
        self.laboratory.begin()

    def _mount(self, rig, source):
        self.bench.models[rig] = rig_model(source.sheet.test, self.soil, sheet_specimen(source, self.soil), 1)

    async def shut_down(self):
        await self.daemon.aclose()

    def lose_power(self):
        """Every output falls to nothing, as when the controller restarts."""
        for address in list(self.bench.outputs):
            self.bench.write(address.instrument, address.point, 0.0)

    async def start(self, sheet, rig=None):
        rig = rig or self.name
        source = make_source(Document.parse(sheet, "sheet.yaml"), self.folder / "sheet.yaml")
        self.paths[rig] = (await self.laboratory.start(rig, source)).path

    async def wait(self, seconds):
        until = self.clock.now() + seconds
        while self.clock.now() < until:
            await self.sleeper.sleep_until(until)
        # Rigs that woke at this same instant finish their poll.
        while any(each.due is None for each in self.clock._sleepers if each is not self.sleeper):
            await asyncio.sleep(0.001)

    async def until(self, condition, step=1.0, most=3000):
        for _ in range(most):
            if condition():
                return
            await self.wait(step)
        raise AssertionError(f"waited in vain: {self.status}")

    async def finish(self, step=600.0):
        await self.until(lambda: not self.run or self.run.state != "running" or self.run.alarm, step)
        assert not (self.run and self.run.alarm), self.run.alarm
        if self.run:
            await self.run.closed.wait()

    async def act(self, action, text="", rig=None):
        return await self.laboratory.act(rig or self.name, action, text)

    def press(self, action):
        """As `act`, without waiting for the outcome."""
        act(self.laboratory.rigs[self.name], action)
        self.laboratory.rigs[self.name].wake()

    def by_hand(self, role, value):
        self.model.drive(role, value, self.clock.now())

    @property
    def model(self):
        return self.bench.models[self.name]

    @property
    def run(self):
        return self.laboratory.rigs[self.name].run

    @property
    def status(self):
        return rig_status(self.laboratory.rigs[self.name])

    async def stored(self, what, rig=None):
        """The run file's `events`, `readings`, `trace` or `stages`."""
        if run := self.laboratory.rigs[rig or self.name].run:
            await run.recorder.flush(30)
        with open_run_file(self.paths[rig or self.name]) as file:
            found = getattr(file, what)
            return found() if callable(found) else found

    async def events(self, kind, rig=None):
        return [event for event in await self.stored("events", rig) if event.kind == kind]


@asynccontextmanager
async def world(folder, lab="oedometer", **soil):
    """`lab` is a built-in rig's name, or a lab file's text. Time stands still unless the test waits."""
    made = World(folder, lab if "\n" in lab else rig_text(lab), replace(load_soil(), **soil))
    async with made.bench.serving() as made.served:
        with made.clock.sleeper() as made.sleeper:
            await made.boot()
            try:
                yield made
            finally:
                await made.shut_down()
