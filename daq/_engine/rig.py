"""A rig's task: poll, check, step the run, record, and write the setpoints."""

import asyncio
import logging
import math
from collections.abc import Awaitable, Callable, Mapping
from typing import Any

from daq._clock import Clock, Sleeper
from daq._engine.control import Control
from daq._engine.delivery import Delivery
from daq._engine.run import LiveRun
from daq._engine.safety import Trip
from daq._engine.station import Poll, Station
from daq._engine.tares import Tares
from daq._lab import RigSpec
from daq._roles import MOTORS, duration_words, role_words, setpoint_words
from daq._runs.records import Values
from daq._stages.base import Event

log = logging.getLogger(__name__)
Estimator = Callable[[list[float], list[float]], Awaitable[Mapping[str, Any]]]

IDLE_PERIOD = 1.0  # s
DISK_PATIENCE = 1.0  # s that a new setpoint waits for its checkpoint
OVERSLEPT, OVERRAN = 3.0, 60.0  # s late in waking, or in one cycle, that mean the PC was suspended
STOP_PATIENCE = 10.0  # s that a daemon which is stopping keeps trying to stop a motor


class Rig:
    def __init__(
        self,
        spec: RigSpec,
        station: Station,
        clock: Clock,
        sleeper: Sleeper,
        estimator: Estimator,
        changed: Callable[["Rig"], None],
    ) -> None:
        self.spec, self.station, self.clock = spec, station, clock
        self._sleeper, self._estimator, self._changed = sleeper, estimator, changed
        self.run: LiveRun | None = None
        self.starting = False
        self.blocked: str | None = None  # why a run that it had cannot be carried on
        self.zeros: dict[str, float] = {}  # raw values, from `zero` with no run; each new run starts with them
        self.poll: Poll | None = None
        self.values: Values = {}
        self.utc: float | None = None  # of `poll`
        self._delivery = Delivery(spec, station, Control(spec.actuators), clock.now)
        self._estimating: asyncio.Task[None] | None = None
        self._cycles: list[asyncio.Future[None]] = []
        self._stopping = False
        self._poll_time = 0.0

    def take(self, run: LiveRun) -> None:
        self.run = run
        self._delivery = Delivery(self.spec, self.station, run.control, lambda: run.elapsed)
        self._sleeper.wake()

    def release(self) -> None:
        """Its run has ended, and is on disk. The outputs stay as the run left them."""
        self.run = None

    @property
    def stop_pending(self) -> bool:
        return any(write.drive.failing_since is not None for write in self._delivery.control.stops())

    @property
    def motor_may_be_running(self) -> bool:
        return self._delivery.control.motor_may_be_running

    async def next_cycle(self, patience: float) -> None:
        """Poll now, and return once the outcome has been acted on."""
        self._cycles.append(done := asyncio.get_running_loop().create_future())
        self._sleeper.wake()
        await asyncio.wait([done], timeout=patience)

    def wake(self) -> None:
        self._sleeper.wake()

    def stop(self) -> None:
        self._stopping = True
        self._sleeper.wake()

    async def serve(self, grid: float) -> None:
        """Background polls fall a whole number of periods from `grid`."""
        urgent = False
        while not self._stopping:
            began, cycles, self._cycles = self.clock.now(), self._cycles, []
            await self._guarded_cycle(urgent)
            self._changed(self)
            for cycle in cycles:
                cycle.set_result(None)
            now = self.clock.now()
            due, urgent = self._next_poll(grid, began, now)
            await self._sleeper.sleep_until(due)
            lost = self.clock.now() - max(due, now)
            if self.run and self.run.state == "running" and (lost > OVERSLEPT or now - began > OVERRAN):
                lost = max(lost, now - began)
                words = f"Nothing was recorded for {duration_words(lost)}: the PC was suspended or stalled."
                self.run.note_outage(Event("outage", words, {"seconds": lost, "uncertain": False}))
                self._delivery.distrust()
        await self._shut_down()

    def _next_poll(self, grid: float, began: float, now: float) -> tuple[float, bool]:
        run, period = self.run if self.run and self.run.state == "running" else None, self.spec.period
        if run is None and not self._delivery.control.motor_may_be_running:
            period = max(period, IDLE_PERIOD)
        interval = self.clock.poll_interval(period, run.pace if run else 600.0)
        # Deadlines lie on a fixed grid, so that they do not drift; one that has passed is dropped.
        due = grid + (math.floor((max(now, began + interval - period) - grid) / period + 1e-6) + 1) * period
        scheduled = run.timeline.on_clock(run.due) if run else math.inf
        # A background poll gives way if it would still hold the bus, or tire a slow gauge, when a reading is due.
        if scheduled < due + max(min(period, 2 * self._poll_time), self.spec.interval, 1e-6):
            return scheduled + 1e-7, True
        return due, False

    async def _guarded_cycle(self, urgent: bool) -> None:
        try:
            await self._cycle(urgent)
        except Exception as error:
            run = self.run
            if not (run and run.alarm):
                log.exception("rig %s failed", self.spec.name)
            if run:
                run.trip(Trip(f"The software failed on this rig: {error!r}. The log has the details."))
                run.due, run.pace = math.inf, 600.0
            try:
                await self._delivery.stop()
            except Exception:
                log.exception("rig %s could not be stopped", self.spec.name)

    async def _cycle(self, urgent: bool) -> None:
        run, delivery = self.run, self._delivery
        motorised = delivery.control.motorised
        if motorised:
            await delivery.stop()
        began = self.clock.now()
        self.poll = poll = await self.station.poll(urgent=urgent)
        self._poll_time, self.utc = self.clock.now() - began, self.clock.utc()
        if run is None or run.state != "running":
            self.values = Tares.of_zeros(self.spec, self.zeros).apply(poll.values)
            await delivery.read_back(poll.now)
            await delivery.stop()
            return
        sample = run.observe(poll)
        self.values = sample.values
        if motorised:
            await delivery.stop()
        if delivery.doubts(poll.now):
            for drive, before, now in await delivery.read_back(poll.now):
                self._note_reset(run, drive.actuator.role, before, now)
        if run.state == "running":
            run.step(poll, sample)
        if motorised:
            await delivery.stop()
        if run.unsaved_targets:
            # On disk first: after a crash the actuator must never be ahead of the run file.
            run.unsaved_targets = False
            if not run.recorder.trouble:
                await run.recorder.flush(DISK_PATIENCE)
        if writes := delivery.control.writes(sample.values, run.elapsed):
            await delivery.write(writes)
        if poll.valves:
            await delivery.reverse_gauges(poll)
        if run.curve and not (self._estimating and not self._estimating.done()):
            self._estimating = asyncio.create_task(self._estimate(run), name="estimate")
            if self.clock.virtual:
                await self._estimating  # so that a simulated run is repeatable

    def _note_reset(self, run: LiveRun, role: str, before: float, now: float) -> None:
        if role in MOTORS:
            if run.held:
                return
            run.interrupt()
        words = f"The {role_words(role)} output was found at {setpoint_words(role, now)}"
        run.event(
            "load_lost", f"{words}, not {setpoint_words(role, before)}: its device may have lost power.", {"role": role}
        )

    async def _estimate(self, run: LiveRun) -> None:
        assert run.curve
        curve, run.curve, number = run.curve, None, run.sequence.number
        try:
            estimate = await self._estimator(*curve)
        except Exception:
            log.exception("rig %s: the consolidation curve could not be analysed", self.spec.name)
            estimate = {"state": "unclear", "t50_s": None, "t100_s": None}
        if run.sequence.number == number:
            run.estimate = estimate
            self._sleeper.wake()

    async def _shut_down(self) -> None:
        if self._estimating:
            self._estimating.cancel()
        control = self._delivery.control
        control.halted = True
        deadline = asyncio.get_running_loop().time() + STOP_PATIENCE
        await self._delivery.stop()
        while control.motor_may_be_running and asyncio.get_running_loop().time() < deadline:
            await asyncio.sleep(0.1)
            await self._delivery.stop()
        if control.motor_may_be_running:
            log.error("rig %s: the motor's stop could not be delivered; stop it by hand", self.spec.name)
        if self.run and self.run.state == "running":
            words = "The daemon is stopping. Motors are stopped; pressures and stress are held."
            if control.motor_may_be_running:
                words = "The daemon is stopping, and the motor's stop could not be delivered: stop it by hand."
            self.run.event("stopped", self.run.with_hand_stop(words))
