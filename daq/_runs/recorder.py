"""Writing a live run: records queue here, and go to disk in grouped commits off the polling path."""

import asyncio
import sqlite3
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from daq._runs.format import connect, to_json
from daq._runs.records import EventRecord, SampleRecord

PULSE = 1.5  # s between commits when nothing is urgent: the most trace that a power cut can take


@dataclass
class Batch:
    readings: list[SampleRecord] = field(default_factory=list)
    trace: list[SampleRecord] = field(default_factory=list)
    events: list[EventRecord] = field(default_factory=list)


class Recorder:
    """Numbers the records. `checkpoint` is asked for as each batch is cut, so that the two always agree."""

    def __init__(self, path: Path) -> None:
        """Blocks on the disk."""
        self._database = connect(path)
        self._last = {
            table: self._database.execute(f"SELECT coalesce(max(seq), 0) FROM {table}").fetchone()[0]
            for table in ("readings", "trace", "events")
        }
        self._thread = ThreadPoolExecutor(1)
        self._batch = Batch()
        self._urgent = asyncio.Event()
        self._flushes: list[asyncio.Future[None]] = []
        self._closing = False
        self.trouble: str | None = None  # why records are not reaching the disk; the rig raises it as an alarm

    def start(self, checkpoint: Callable[[], dict[str, Any]], stored: Callable[[Batch], None]) -> None:
        self._task = asyncio.create_task(self._keep_writing(checkpoint, stored), name="recorder")

    def _next(self, table: str) -> int:
        self._last[table] += 1
        return int(self._last[table])

    def add_reading(self, record: SampleRecord) -> None:
        self._batch.readings.append(record._replace(seq=self._next("readings")))
        self._urgent.set()

    def add_trace(self, record: SampleRecord) -> None:
        self._batch.trace.append(record._replace(seq=self._next("trace")))

    def add_event(self, record: EventRecord) -> None:
        self._batch.events.append(record._replace(seq=self._next("events")))
        self._urgent.set()

    async def flush(self, patience: float) -> bool:
        """Whether everything so far, and the checkpoint, reached the disk within `patience` seconds."""
        if self._task.done():
            return self.trouble is None
        self._flushes.append(done := asyncio.get_running_loop().create_future())
        self._urgent.set()
        await asyncio.wait([done], timeout=patience)
        return done.done()

    async def close(self, patience: float | None) -> None:
        """Write what is left, giving up after `patience` seconds."""
        self._closing = True
        self._urgent.set()
        with suppress(TimeoutError):
            await asyncio.wait_for(asyncio.shield(self._task), patience)
            await asyncio.get_running_loop().run_in_executor(self._thread, self._database.close)
        self._thread.shutdown(wait=False)

    async def _keep_writing(self, checkpoint: Callable[[], dict[str, Any]], stored: Callable[[Batch], None]) -> None:
        loop, last = asyncio.get_running_loop(), False
        while not last:
            pulse = loop.call_later(PULSE, self._urgent.set)
            await self._urgent.wait()
            pulse.cancel()
            self._urgent.clear()
            batch, flushes, last, state = self._batch, self._flushes, self._closing, to_json(checkpoint())
            self._batch, self._flushes = Batch(), []
            while trouble := await loop.run_in_executor(self._thread, self._commit, batch, state):
                self.trouble = trouble
                await asyncio.sleep(PULSE)
            self.trouble = None
            stored(batch)
            for flush in flushes:
                flush.set_result(None)

    def _commit(self, batch: Batch, checkpoint: str) -> str | None:
        try:
            with self._database as database:
                for table, records in (("readings", batch.readings), ("trace", batch.trace)):
                    rows = [(*record[:7], *map(to_json, record[7:])) for record in records]
                    database.executemany(f"INSERT INTO {table} VALUES (?,?,?,?,?,?,?,?,?,?)", rows)
                events = [(*event[:6], to_json(event.data)) for event in batch.events]
                database.executemany("INSERT INTO events VALUES (?,?,?,?,?,?,?)", events)
                database.execute("INSERT OR REPLACE INTO checkpoint VALUES (1, ?)", (checkpoint,))
        except sqlite3.Error as error:
            return f"The run file cannot be written ({error})."
        return None
