"""Who may use a bus, and when: one transaction at a time, by urgency, clear of late replies and of dead units."""

import asyncio
import heapq
import math
import time
from collections.abc import Callable, Hashable
from enum import IntEnum
from itertools import count
from typing import Any, NamedTuple, TypeVar

from drivers._errors import DriverError, PortError, Refusal
from drivers._health import SHORTEST_REST, Health
from drivers._link import Link, Unanswered
from drivers._question import ANONYMOUS, Question

T = TypeVar("T")

SHORT_QUIET = 0.05  # s, where no reply is owed
PROBE_WAIT = 0.05  # s that a poll waits for a dead unit; the try then goes on without it
CALM = 5.0  # s without a scheduled reading, after which a try may keep the other units waiting
BUSY_REST = 30.0  # s between such tries while there is no calm
MOST_OWED = 3
CATCH_UP = (0.005,) * 3  # s; several sleeps, since one stall of the PC can swallow any one of them
LEAST_WATCH = 0.05  # s spent listening for the true reply behind one that may be late


class Urgency(IntEnum):
    SETPOINT = 0
    SCHEDULED = 1
    BACKGROUND = 2


class _Probe(NamedTuple):
    """A try of a dead unit, now on the wire."""

    shape: Hashable
    grace: float
    yields_to: Urgency  # and to anything more urgent


class Traffic:
    def __init__(self, link: Link, virtual_now: Callable[[], float] | None) -> None:
        self._link, self.now = link, virtual_now or time.monotonic
        self._paced = virtual_now is None
        quiet = 2 * link.settings.timeout if link.settings.quiet is None else link.settings.quiet
        self._quiet = quiet if self._paced else min(quiet, SHORT_QUIET)
        self.shared = False  # by several instruments, or by inputs that can fall silent one by one
        self._scheduled_at = -math.inf  # when a unit last gave a scheduled reading
        self._busy = False
        self._waiting: list[tuple[float, int, asyncio.Future[None], Hashable, Urgency | None]] = []
        self._arrivals = count()
        self._probe: _Probe | None = None
        self._probes: set[asyncio.Task[Any]] = set()
        self._quiet_until: dict[Hashable, float] = {}  # for each shape of reply
        self._hushed_until = -math.inf
        self._owed: dict[Hashable, int] = {}  # how many replies of each shape never came

    async def ask(self, question: Question[T], health: Health, urgency: Urgency) -> T:
        if health.dead:
            return await self._ask_the_dead(question, health, urgency)
        return await self._transact(question, health, urgency)

    async def close(self) -> None:
        for probe in self._probes:
            probe.cancel()
        if self._probes:
            await asyncio.wait(self._probes)

    async def _ask_the_dead(self, question: Question[T], health: Health, urgency: Urgency) -> T:
        """Mostly fails at once, so that the unit holds up neither the bus nor the other channels of its rig."""
        if not health.rested(self._rest(question, health, urgency)):
            raise health.error
        if urgency is Urgency.SETPOINT or not self._paced:
            return await self._transact(question, health, urgency)
        if health.probing or self._delay(question, urgency) > 0:
            raise health.error

        def ended(probe: asyncio.Task[T]) -> None:
            self._probes.discard(probe)
            health.probing = False
            if not probe.cancelled():
                probe.exception()  # its failure is already in `health`

        health.probing = True
        self._probes.add(probe := asyncio.create_task(self._try_again(question, health), name="try a dead unit"))
        probe.add_done_callback(ended)
        await asyncio.wait([probe], timeout=PROBE_WAIT)
        if not probe.done() or probe.cancelled():
            raise health.error
        return probe.result()

    @property
    def _calm(self) -> bool:
        return self.now() > self._scheduled_at + CALM

    def _rest(self, question: Question[T], health: Health, urgency: Urgency) -> float:
        # Each try of an anonymous unit silences its neighbours for the quiet period too.
        if self.shared and question.shape == ANONYMOUS and not question.roll_call:
            return health.rest if self._calm else BUSY_REST
        alone = self._paced and not self.shared  # so a try costs nobody anything
        return SHORTEST_REST if alone or urgency < Urgency.BACKGROUND else health.rest

    async def _try_again(self, question: Question[T], health: Health) -> T:
        yields_to = Urgency.SCHEDULED if health.take_full_try() else Urgency.BACKGROUND
        if question.roll_call and self.shared and not (self._calm and health.take_blind_try()):
            await self._transact(question.roll_call, health, Urgency.BACKGROUND, yields_to)
        return await self._transact(question, health, Urgency.BACKGROUND, yields_to)

    async def _transact(
        self, question: Question[T], health: Health, urgency: Urgency, yields_to: Urgency | None = None
    ) -> T:
        while True:
            if self._quiet_until and (delay := self._delay(question, urgency)) > 0:
                self._link.require_open()
                await asyncio.sleep(delay)
            if self._busy:
                await self._await_turn(question, health, urgency)
            self._busy = True
            # The transaction before this one may have failed while it waited.
            if not self._quiet_until or self._delay(question, urgency) <= 0:
                break
            self._pass_turn()
        try:
            # If the PC stalled through the quiet period, a reply that came in it may not have been handed over yet.
            for pause in CATCH_UP if self._owed and question.shape in self._owed else ():
                await asyncio.sleep(pause)
            if yields_to is not None and health.dead:
                self._probe = _Probe(question.shape, health.grace, yields_to)
                for *_, shape, waiting in self._waiting:
                    self._hurry_probe(shape, waiting)
            answer = await self._link.exchange(question)
            if self._owed and question.shape in self._owed:
                await self._distrust(question, health)
            health.took(self._link.reply_time)
        except BaseException as error:
            self._failed(question, health, error)
            raise
        finally:
            self._probe = self._link.hurry = None
            self._pass_turn()
        if health.failures:
            health.answered()
        if urgency is Urgency.SCHEDULED:
            self._scheduled_at = self.now()
        return answer

    async def _distrust(self, question: Question[T], health: Health) -> None:
        """The first answer after a time-out may be the one that was owed. If so, the true one is behind it.

        Missing that would leave each answer one request behind, for as long as the bus is kept busy.
        """
        usual = math.inf if health.reply_time is None else health.reply_time
        followed = await self._link.followed(question, min(max(2 * usual, LEAST_WATCH), self._link.settings.timeout))
        owed = self._owed.pop(question.shape) - 1
        if followed:
            if owed:
                self._owed[question.shape] = owed
            raise DriverError("late", "a reply came long after its time-out; raise the bus's timeout")

    def _delay(self, question: Question[T], urgency: Urgency) -> float:
        now = time.monotonic()
        self._quiet_until = {shape: until for shape, until in self._quiet_until.items() if until > now}
        # A late reply of another shape can spoil this one but not pass for it, so only background polls wait.
        hush = self._hushed_until if urgency is Urgency.BACKGROUND else now
        return max(self._quiet_until.get(question.shape, now), hush) - now

    async def _await_turn(self, question: Question[T], health: Health, urgency: Urgency) -> None:
        claim = None if health.dead else urgency
        self._hurry_probe(question.shape, claim)
        # A unit that has failed goes behind those that answer, but must still get its turn on a full bus.
        rank: float = urgency
        if health.failures and urgency < Urgency.BACKGROUND:
            rank = Urgency.SCHEDULED + 0.5 if health.dead else urgency + 0.5
        turn = asyncio.get_running_loop().create_future()
        heapq.heappush(self._waiting, (rank, next(self._arrivals), turn, question.shape, claim))
        try:
            await turn
        except asyncio.CancelledError:
            if not turn.cancelled():
                self._pass_turn()
            raise

    def _hurry_probe(self, shape: Hashable, claim: Urgency | None) -> None:
        """A request of the probe's own shape gains nothing by it: the quiet period would still have to pass."""
        probe = self._probe
        if probe and claim is not None and claim <= probe.yields_to and (shape is None or shape != probe.shape):
            self._link.cut_short(probe.grace)

    def _pass_turn(self) -> None:
        while self._waiting:
            if not (turn := heapq.heappop(self._waiting)[2]).done():
                turn.set_result(None)
                return
        self._busy = False

    def _failed(self, question: Question[T], health: Health, error: BaseException) -> None:
        quality = error.quality if isinstance(error, DriverError) else ""
        unanswered = isinstance(error, Unanswered)
        if isinstance(error, DriverError):
            # Nonsense costs a time-out too, which matters only where others are kept waiting.
            if quality == "timeout" or (unanswered and self.shared):
                health.failed(error, dead_after=2 if self.shared else 3)
            elif not isinstance(error, PortError) or health.dead:
                health.answered()  # or its port has gone, and may bring it back
        if question.shape is None or isinstance(error, Refusal) or (isinstance(error, PortError) and not error.sent):
            return
        now = time.monotonic()
        if unanswered and self._paced:
            self._owed[question.shape] = min(self._owed.get(question.shape, 0) + 1, MOST_OWED)
        if unanswered and health.failures <= 1:
            self._hushed_until = now + self._quiet / 2
        if quality == "checksum":
            self._quiet_until[question.shape] = now + min(self._quiet, SHORT_QUIET)
        else:  # from when its time would have been up, had it not been cut short
            self._quiet_until[question.shape] = now + self._quiet + (self._link.time_left() if self._paced else 0.0)
