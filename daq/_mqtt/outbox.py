"""Readings, events and results on their way to the broker: in order, with no holes, in bounded memory."""

import asyncio
import logging
from collections import deque
from collections.abc import Awaitable, Callable, Sequence

from analysis import InputError
from daq._laboratory import Laboratory, Notice
from daq._mqtt.backlog import Marks, read_marks, read_page, write_marks

log = logging.getLogger(__name__)
Send = Callable[[Notice], Awaitable[None]]

MOST_FRESH = 1000  # records held in memory; any more are read back from their files
WINDOW = 20  # messages awaiting acknowledgement: the most that a lost connection can repeat
REJOIN = 2.0  # s that a backlog waits for subscribers, who lost the broker too


class Outbox:
    def __init__(self, laboratory: Laboratory) -> None:
        self._laboratory, self._data = laboratory, laboratory.lab.data
        self._units = {
            name: {"units": {role: channel.inside_unit for role, channel in rig.channels.items()}}
            for name, rig in laboratory.lab.rigs.items()
        }
        self._marks: dict[str, Marks] = {}
        self._fresh: deque[Notice] = deque()
        self._behind = set(laboratory.runs)  # runs whose files may hold more than `_fresh` does
        self._waiting = asyncio.Event()
        self.empty = asyncio.Event()

    def add(self, notice: Notice) -> None:
        self._fresh.append(notice)
        if len(self._fresh) > MOST_FRESH:
            self._behind.update(each.payload["run"] for each in self._fresh)
            self._fresh.clear()
        self._waiting.set()
        self.empty.clear()

    async def deliver(self, send: Send, *, after_outage: bool) -> None:
        """For as long as the connection lasts."""
        self.empty.clear()
        if after_outage and (self._behind or self._fresh):
            await asyncio.sleep(REJOIN)
        # A broker that has restarted may have lost the retained results.
        runs = self._laboratory.runs
        latest = {entry.rig: run for run, entry in runs.items() if entry.state in ("completed", "aborted")}
        again = set(latest.values())
        self._behind |= again
        while True:
            if self._behind:
                run = next(run for run in runs if run in self._behind)
                await self._catch_up(run, send, result_again=run in again)
                again.discard(run)
            elif self._fresh:
                await self._send(await self._next_fresh(), send)
            else:
                self.empty.set()
                self._waiting.clear()
                await self._waiting.wait()

    async def _marks_of(self, run: str) -> Marks:
        if run not in self._marks:
            self._marks[run] = await asyncio.to_thread(read_marks, self._data, run)
        return self._marks[run]

    async def _next_fresh(self) -> list[Notice]:
        """Those that follow on from what was sent. At a hole, or for a result, the file takes over."""
        await self._marks_of(self._fresh[0].payload["run"])
        window: list[Notice] = []
        ahead: dict[tuple[str, str], int] = {}
        while self._fresh and len(window) < WINDOW and not self._behind:
            kind, rig, payload = notice = self._fresh[0]
            if (run := payload["run"]) not in self._marks:
                break
            self._fresh.popleft()
            last = ahead.get((run, kind), self._marks[run][kind])
            if kind == "result" or payload["seq"] > last + 1:
                self._behind.add(run)
            elif payload["seq"] > last:
                ahead[run, kind] = last + 1
                window.append(Notice(kind, rig, {**payload, **self._units[rig]}) if kind == "reading" else notice)
        return window

    async def _catch_up(self, run: str, send: Send, *, result_again: bool) -> None:
        entry, marks = self._laboratory.runs[run], await self._marks_of(run)
        self._behind.discard(run)
        try:
            while not entry.error and (
                page := await asyncio.to_thread(read_page, entry.path, dict(marks), result_again=result_again)
            ):
                for start in range(0, len(page), WINDOW):
                    await self._send(page[start : start + WINDOW], send)
                result_again &= page[0].kind != "result"
        except InputError as error:
            log.warning("MQTT: run %s cannot be caught up: %s", run, error)
        except BaseException:
            self._behind.add(run)
            raise

    async def _send(self, window: Sequence[Notice], send: Send) -> None:
        runs = {notice.payload["run"] for notice in window}
        # Tasks start in the order they were made, so the messages leave in order.
        sending = [asyncio.ensure_future(send(notice)) for notice in window]
        try:
            for notice, acknowledged in zip(window, sending, strict=True):
                await acknowledged
                self._marks[notice.payload["run"]][notice.kind] = notice.payload["seq"]
        except BaseException:
            self._behind |= runs
            for task in sending:
                task.cancel()
            await asyncio.gather(*sending, return_exceptions=True)
            raise
        if runs:
            await asyncio.to_thread(write_marks, self._data, {run: dict(self._marks[run]) for run in runs})
