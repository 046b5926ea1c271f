"""The one clock: real, or virtual. Tasks wait on it through a `Sleeper`."""

from __future__ import annotations

import asyncio
import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime

from daq._platform import boot_id, steady_seconds


def utc_text(seconds: float) -> str:
    return datetime.fromtimestamp(seconds, UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")


class Sleeper:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self._waiting: asyncio.Future[None] | None = None
        self._woken = False
        self.due: float | None = None  # None while awake

    async def sleep_until(self, due: float) -> None:
        """Return at `due`, or earlier if woken since the last sleep."""
        if not self._woken and due > self._clock.now():
            self.due, self._waiting = due, asyncio.get_running_loop().create_future()
            timer = self._clock.fell_asleep(self, due)
            try:
                await self._waiting
            finally:
                self.due = self._waiting = None
                if timer:
                    timer.cancel()
        else:
            await asyncio.sleep(0)
        self._woken = False

    def wake(self) -> None:
        self._woken, self.due = True, None
        if self._waiting and not self._waiting.done():
            self._waiting.set_result(None)


class Clock:
    """Real time. `now` never steps; `utc` is the PC's wall clock, which may."""

    virtual = False

    def now(self) -> float:
        return steady_seconds()

    def utc(self) -> float:
        return time.time()

    def boot(self) -> str | None:
        """Names the span over which `now` can be compared between processes."""
        return boot_id()

    def utc_offset(self) -> int:
        """Of local time, in s."""
        return time.localtime().tm_gmtoff

    def poll_interval(self, period: float, wanted: float) -> float:
        """The time to the next background poll, where a stage could do with one every `wanted` seconds."""
        return period

    @contextmanager
    def sleeper(self) -> Iterator[Sleeper]:
        yield Sleeper(self)

    def fell_asleep(self, sleeper: Sleeper, due: float) -> asyncio.TimerHandle | None:
        return asyncio.get_running_loop().call_later(due - self.now(), sleeper.wake) if due < math.inf else None


class VirtualClock(Clock):
    """Jumps to the next deadline while every sleeper waits on it; at most `speed` times real time, if given."""

    virtual = True

    def __init__(self, speed: float = math.inf, start_utc: float | None = None) -> None:
        self.speed = speed
        self._now = 0.0
        self._start_utc = float(round(time.time())) if start_utc is None else start_utc
        self._sleepers: list[Sleeper] = []
        self._paced_to = 0.0  # the real time at which `_now` was reached
        self._jump: asyncio.Handle | None = None

    def now(self) -> float:
        return self._now

    def utc(self) -> float:
        return self._start_utc + self._now

    def boot(self) -> str | None:
        return None

    def utc_offset(self) -> int:
        return 0

    def poll_interval(self, period: float, wanted: float) -> float:
        # A paced clock is being watched, so it polls at least twice in a real second.
        return max(period, min(wanted, self.speed / 2))

    @contextmanager
    def sleeper(self) -> Iterator[Sleeper]:
        sleeper = Sleeper(self)
        self._sleepers.append(sleeper)
        try:
            yield sleeper
        finally:
            self._sleepers.remove(sleeper)
            self._plan_jump()

    def fell_asleep(self, sleeper: Sleeper, due: float) -> None:
        self._plan_jump()

    def _next_due(self) -> float:
        dues = [sleeper.due for sleeper in self._sleepers if sleeper.due is not None]
        return min(dues) if dues and len(dues) == len(self._sleepers) else math.inf

    def _plan_jump(self) -> None:
        if self._jump:
            self._jump.cancel()
        if (due := self._next_due()) < math.inf:
            loop = asyncio.get_running_loop()
            real = max(self._paced_to + (due - self._now) / self.speed, loop.time())
            self._jump = loop.call_at(real, self._make_jump, due, real)

    def _make_jump(self, due: float, real: float) -> None:
        if self._next_due() == due:
            self._now, self._paced_to = due, real
            for sleeper in self._sleepers:
                if sleeper.due is not None and sleeper.due <= due:
                    sleeper.wake()
