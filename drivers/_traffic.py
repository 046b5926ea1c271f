"""Who may use a bus, and when: one transaction at a time, by urgency, clear of late replies and of dead units."""

import asyncio
import heapq
import math
import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from enum import IntEnum
from itertools import count
from typing import Any, TypeVar

from drivers._errors import DriverError, PortError, Refusal
from drivers._link import Link, Unanswered
from drivers._question import ANONYMOUS, Question

T = TypeVar("T")

DEAD_AFTER = 3  # time-outs in a row
LONGEST_REST = 5.0  # s between tries of a dead unit
SHORTEST_REST = 0.5  # s; all that a scheduled reading or a setpoint waits for
PROBE_GRACE = 0.05  # s that a dead unit has to begin its reply while a scheduled reading waits
SHORT_QUIET = 0.05  # s, where no reply is owed


class Urgency(IntEnum):
    SETPOINT = 0
    SCHEDULED = 1
    BACKGROUND = 2


@dataclass
class Health:
    failures: int = 0
    quality: str = ""
    message: str = ""
    tried: tuple[float, float] = (0.0, 0.0)  # on the bus's clock, and in real time

    @property
    def dead(self) -> bool:
        return self.failures >= DEAD_AFTER


class Traffic:
    def __init__(self, link: Link, virtual_now: Callable[[], float] | None) -> None:
        self._link, self._now = link, virtual_now or time.monotonic
        quiet = 2 * link.settings.timeout if link.settings.quiet is None else link.settings.quiet
        self._quiet = min(quiet, SHORT_QUIET) if virtual_now else quiet
        self._paced = virtual_now is None
        self.shared = False  # by several instruments
        self._busy = False
        self._waiting: list[tuple[float, int, asyncio.Future[None]]] = []
        self._arrivals = count()
        self._probe: Question[Any] | None = None  # of a dead unit, and now on the wire
        self._quiet_until: dict[Hashable, float] = {}  # for each shape of reply
        self._hushed_until = -math.inf
        self._owed: set[Hashable] = set()  # the shapes of replies that never came

    async def ask(self, question: Question[T], health: Health, urgency: Urgency) -> T:
        while True:
            if health.failures or self._quiet_until:
                await self._await_quiet(question, health, urgency)
            if self._busy:
                await self._await_turn(question, health, urgency)
            self._busy = True
            # The transaction before this one may have failed while it waited.
            if not self._quiet_until or self._delay(question, urgency) <= 0:
                break
            self._pass_turn()
        try:
            if health.dead:
                self._check_rested(question, health, urgency)
                self._probe = question if urgency else None
            try:
                answer = await self._link.exchange(question)
                if self._owed and question.shape in self._owed:
                    await self._distrust(question)
            except BaseException as error:
                self._failed(question, health, error)
                raise
            health.failures = 0
            return answer
        finally:
            self._probe = None
            self._pass_turn()

    async def _distrust(self, question: Question[T]) -> None:
        """The first answer after a time-out may be the one that was owed. If so, the true one is close behind it."""
        followed = await self._link.followed(question)
        self._owed.discard(question.shape)
        if followed:
            raise DriverError("late", "a reply came long after its time-out; raise the bus's timeout")

    def _delay(self, question: Question[T], urgency: Urgency) -> float:
        now = time.monotonic()
        self._quiet_until = {shape: until for shape, until in self._quiet_until.items() if until > now}
        # A late reply of another shape can spoil this one but not pass for it, so only background polls wait.
        hush = self._hushed_until if urgency is Urgency.BACKGROUND else now
        return max(self._quiet_until.get(question.shape, now), hush) - now

    async def _await_quiet(self, question: Question[T], health: Health, urgency: Urgency) -> None:
        if health.dead:
            self._check_rested(question, health, urgency)
        if (delay := self._delay(question, urgency)) > 0:
            self._link.require_open()
            if health.dead and delay > SHORT_QUIET and urgency:
                raise DriverError(health.quality, health.message)
            await asyncio.sleep(delay)

    def _check_rested(self, question: Question[T], health: Health, urgency: Urgency) -> None:
        rest = SHORTEST_REST
        # Each try of an anonymous unit silences its neighbours for the quiet period too.
        if urgency is Urgency.BACKGROUND or (self.shared and question.shape == ANONYMOUS):
            rest = min(SHORTEST_REST * 2 ** min(health.failures - DEAD_AFTER, 8), LONGEST_REST)
        if max(self._now() - health.tried[0], time.monotonic() - health.tried[1]) < rest:
            raise DriverError(health.quality, health.message)

    async def _await_turn(self, question: Question[T], health: Health, urgency: Urgency) -> None:
        pressing = urgency < Urgency.BACKGROUND and not health.dead
        if pressing and self._probe and (question.shape is None or question.shape != self._probe.shape):
            self._link.cut_short(PROBE_GRACE)
        # A unit that has just failed goes behind those that answer, but must get its turn on a full bus.
        rank = (
            urgency + (0.5 if health.failures and urgency < Urgency.BACKGROUND else 0) + (health.dead and not urgency)
        )
        turn = asyncio.get_running_loop().create_future()
        heapq.heappush(self._waiting, (rank, next(self._arrivals), turn))
        try:
            await turn
        except asyncio.CancelledError:
            if not turn.cancelled():
                self._pass_turn()
            raise

    def _pass_turn(self) -> None:
        while self._waiting:
            if not (turn := heapq.heappop(self._waiting)[2]).done():
                turn.set_result(None)
                return
        self._busy = False

    def _failed(self, question: Question[T], health: Health, error: BaseException) -> None:
        now = time.monotonic()
        if isinstance(error, DriverError):
            # Nonsense costs a time-out too, which matters only where others are kept waiting.
            if error.quality == "timeout" or (isinstance(error, Unanswered) and self.shared):
                health.failures += 1
                health.quality, health.message, health.tried = error.quality, str(error), (self._now(), now)
            elif not isinstance(error, PortError):
                health.failures = 0
        if question.shape is None or isinstance(error, Refusal) or (isinstance(error, PortError) and not error.sent):
            return
        if isinstance(error, Unanswered) and error.quality == "timeout" and self._paced:
            self._owed.add(question.shape)
        if isinstance(error, Unanswered) and health.failures <= 1:
            self._hushed_until = now + self._quiet / 2
        if isinstance(error, DriverError) and error.quality == "checksum":
            self._quiet_until[question.shape] = now + min(self._quiet, SHORT_QUIET)
        else:  # from when its time would have been up, had it not been cut short
            self._quiet_until[question.shape] = now + self._quiet + (self._link.time_left() if self._paced else 0.0)
