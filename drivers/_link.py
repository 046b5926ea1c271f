"""The byte stream to a bus: opened when needed, and used for one exchange at a time."""

import asyncio
import math
from bisect import bisect_left
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from drivers._errors import DriverError, PortError
from drivers._ports import PortFinder
from drivers._profile import LineSettings
from drivers._question import Question, shown
from drivers._serial import SerialConnection
from drivers._socket import SocketConnection

T = TypeVar("T")
Trace = Callable[[bool, bytes], None]  # whether the bytes were sent, and the bytes

MOST_BYTES = 4096  # that one exchange will look through
OPEN_PATIENCE = 5.0  # s
REOPEN_EVERY = 0.2  # s
REOPEN_PATIENCE = 0.1  # s; a port that has failed opens in the background, so as not to hold up its rig
UNASKED_GAP = 0.03  # s of silence that end unasked bytes; a USB adapter holds bytes back for 16 ms
UNASKED_PATIENCE = 0.15  # s


class Unanswered(DriverError):
    """Time ran out."""


def _answers(question: Question[T], data: bytes) -> bool:
    with suppress(DriverError):
        return question.parse(data) is not None
    return True


class Link:
    def __init__(self, url: str, settings: LineSettings, *, paced: bool = True) -> None:
        """Unless `paced`, nothing waits for hardware: the far end is a simulator."""
        self.url, self.settings, self._paced = url, settings, paced
        self.trace: Trace | None = None
        self.hurry: float | None = None  # what `cut_short` allowed, for a request that had not gone yet
        self.reply_time = 0.0  # s, of the last answer
        self.tcp = url.startswith("tcp://")
        self._over_socket = self.tcp or url.startswith("socket://")
        self._byte_time = 0.0 if self.tcp else settings.byte_time
        self._gap = settings.frame_gap if paced and not self._over_socket else 0.0  # a device server keeps its own
        self._finder = PortFinder(url)
        self._connection: SerialConnection | SocketConnection | None = None
        self._last: SerialConnection | SocketConnection | None = None
        self._opening: asyncio.Task[None] | None = None
        self._failure: PortError | None = None
        self._failed_at = -math.inf
        self._received = b""
        self._unasked = False
        self._heard_at = self._sent_at = -math.inf
        self._question: Question[Any] | None = None
        self._overdue: Question[Any] | None = None  # the last one, if its time ran out
        self._slow = False  # its reply came afterwards
        self._answer: asyncio.Future[Any] | None = None
        self._timer: asyncio.TimerHandle | None = None
        self._loop: asyncio.AbstractEventLoop

    async def exchange(self, question: Question[T]) -> T:
        if self._connection is None:
            await self._connect()
        flowing = False if self.tcp or not question.request else await self._await_silence()
        if (connection := self._connection) is None:
            raise self._loss()
        self._slow, self._overdue = question is self._overdue and _answers(question, self._received), None
        request = question.start(self._received, flowing)
        loop = self._loop
        self._received, self._unasked, self._question = b"", False, question
        answer: asyncio.Future[T] = loop.create_future()
        self._answer = answer
        self._sent_at = loop.time() + len(request) * self._byte_time
        allowed = self.settings.timeout + question.reply_size * self._byte_time
        self._timer = loop.call_at(self._sent_at + allowed, self._expire)
        if self.hurry is not None:
            self.cut_short(self.hurry)
        try:
            if request:
                if self.trace:
                    self.trace(True, request)
                try:
                    connection.write(request)
                except (OSError, TypeError):  # pyserial's TypeError is of a port that its thread has just closed
                    self._lost()
            return await answer
        finally:
            self._timer.cancel()
            self._question = self._answer = None

    async def followed(self, question: Question[T], within: float) -> bool:
        """Whether more comes after the answer just taken, as when an instrument works off requests that it had kept."""
        await asyncio.sleep(max(within, UNASKED_GAP) + 2 * self._byte_time)
        data = self._received
        end = bisect_left(range(len(data)), True, key=lambda size: _answers(question, data[:size]))
        return question.give_up(data[end:]) is not None

    def require_open(self) -> None:
        if self._connection is None:
            raise self._loss()

    def time_left(self) -> float:
        """Of what the last request was allowed."""
        return max(0.0, self._timer.when() - self._loop.time()) if self._timer else 0.0

    def cut_short(self, allowed: float) -> None:
        """Give the present request only `allowed` seconds for its reply to begin."""
        self.hurry = allowed
        if self._question and self._timer and (at := self._sent_at + allowed) < self._timer.when():
            self._loop.call_at(at, self._expire_if_silent, self._answer)

    async def close(self) -> None:
        if self._opening:
            self._opening.cancel()
            await asyncio.wait([self._opening])
        self._lost()
        if self._last:
            self._last.close()
            with suppress(TimeoutError):
                await asyncio.wait_for(self._last.closed(), 2.0)

    def _heard(self, data: bytes) -> None:
        if self.trace:
            self.trace(False, data)
        self._received = received = self._received + data
        self._heard_at = self._loop.time()
        question, answer = self._question, self._answer
        if question is None or answer is None or answer.done():
            self._received = received[-MOST_BYTES:]
            self._unasked = self._unasked or data != b"\n"  # which only ends the reply that was taken at its CR
            return
        try:
            if (found := question.parse(received)) is not None:
                answer.set_result(found)
                self.reply_time = self._heard_at - self._sent_at
            elif len(received) > MOST_BYTES:
                raise DriverError("garbled", f"{self.url} sends {shown(received)} without end; check the profile")
        except DriverError as error:
            answer.set_exception(error)

    def _expire_if_silent(self, answer: object) -> None:
        if answer is self._answer and self._question and self._question.give_up(self._received) is None:
            self._expire()

    def _expire(self) -> None:
        if self._question and self._answer and not self._answer.done():
            remedy = "check the instrument's power, cable, address and line settings"
            if self._slow:
                remedy = f"its replies take more than {self.settings.timeout:g} s, so raise the bus's timeout"
            self._overdue = self._question
            error = self._question.give_up(self._received) or DriverError(
                "timeout", f"no answer on {self.url}; {remedy}"
            )
            self._answer.set_exception(Unanswered(error.quality, str(error)))
            # Opening a port resets some boards, so a time-out alone is no reason to.
            if self._connection and self._connection.replaced:
                self._lost()

    def _loss(self) -> PortError:
        return PortError("disconnected", f"{self.url} was disconnected; check its cable and power")

    def _lost(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection = None
        if self._answer and not self._answer.done():
            loss = self._loss()
            loss.sent = True
            self._answer.set_exception(loss)

    async def _await_silence(self) -> bool:
        """Wait for the gap that must go before a request. True if bytes keep on coming."""
        limit = self._loop.time() + UNASKED_PATIENCE + self._gap
        while True:
            now = self._loop.time()
            wait = self._heard_at + self._gap + (UNASKED_GAP if self._unasked else 0.0) - now
            if wait <= 0 or now > limit:
                return wait > 0
            await asyncio.sleep(wait)

    async def _connect(self) -> None:
        self._loop = asyncio.get_running_loop()
        if self._opening is None or self._opening.done():
            if self._failure and self._paced and self._loop.time() < self._failed_at + REOPEN_EVERY:
                raise PortError(self._failure.quality, str(self._failure))
            self._opening = asyncio.create_task(self._open(), name=f"open {self.url}")
        patience = REOPEN_PATIENCE if self._failure and self._paced else OPEN_PATIENCE + self.settings.startup
        await asyncio.wait([self._opening], timeout=patience)
        if self._connection is None:
            self._failure = self._failure or PortError("disconnected", f"{self.url} does not open; check its cable")
            raise PortError(self._failure.quality, str(self._failure))

    async def _open(self) -> None:
        if self._last:
            await self._last.closed()  # or its lock would make the port look busy
        gone: list[bool] = []

        def lost() -> None:
            gone.append(True)
            self._lost()

        self._received, self._unasked = b"", False
        self._last = connection = (
            SocketConnection(self.url, self._heard, lost)
            if self._over_socket
            else SerialConnection(self._finder, self.settings, self._heard, lost)
        )
        try:
            await connection.open()
            if self._paced and not self.tcp:
                # Long enough to hear a line that is under way, or what a device server has kept.
                await asyncio.sleep(max(self.settings.startup, UNASKED_GAP))
            if gone:
                raise self._loss()
            self._connection, self._failure = connection, None
        except PortError as error:
            connection.close()
            self._failure, self._failed_at = error, self._loop.time()
