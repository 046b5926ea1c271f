"""Writing a live run: records queue here, and go to disk in grouped commits off the polling path."""

import asyncio
import logging
import math
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

from daq._runs.format import to_json
from daq._runs.records import EventRecord, SampleRecord
from daq._runs.writer import Batch, Writer

__all__ = ["Batch", "Recorder"]
log = logging.getLogger(__name__)
T = TypeVar("T")

PULSE = 1.5  # s between commits when nothing is urgent: the most trace that a power cut can take
STALL = 8.0  # s in one write, after which the disk counts as stalled
FOLD_EVERY, LOOK_EVERY = 3.0, 60.0  # s, at least, between foldings of the log and looks at the free space
LOW_SPACE = 200 * 10**6  # bytes
# What may wait for a disk in trouble. The trace is thinned to fit; of the others, the newest are dropped.
MOST_READINGS, MOST_TRACE, MOST_EVENTS = 10_000, 2000, 2000
# A run cannot be read without these, and its plan or its operator bounds their number.
NEVER_DROPPED = {"stage", "stage_end", "zero", "reversal", "amendment", "completed", "aborted"}
WAITING = "Records wait in memory, so do not stop the daemon."


class Recorder:
    """Numbers the records. `checkpoint` is asked for as each batch is cut, so that the two always agree."""

    def __init__(self, path: Path) -> None:
        """Blocks on the disk."""
        self._writer = Writer(path)
        self._last = dict(self._writer.last)
        self._thread = ThreadPoolExecutor(1, "recorder")
        self._batch = Batch()
        self._urgent = asyncio.Event()
        self._flushes: set[asyncio.Future[None]] = set()
        self._closing = self._low = self._unfolded = False
        self._folded = self._looked = -math.inf
        self._dropped = Counter[str]()
        self._stride, self._offered = 1, 0  # one point of the trace in `_stride` is kept
        self.trouble: str | None = None  # why records are not reaching the disk; the rig raises it as an alarm

    def start(
        self,
        checkpoint: Callable[[], dict[str, Any]],
        stored: Callable[[Batch], None],
        event: Callable[[str, str], None] = lambda kind, message: None,
    ) -> None:
        """`event` records what befalls the disk in the run itself."""
        self._checkpoint, self._stored, self._event = checkpoint, stored, event
        self._task = asyncio.create_task(self._keep_writing(), name="recorder")

    def _next(self, table: str) -> int:
        self._last[table] += 1
        return self._last[table]

    def add_reading(self, record: SampleRecord) -> None:
        if self.trouble and len(self._batch.readings) >= MOST_READINGS:
            self._dropped["readings"] += 1
        else:
            self._batch.readings.append(record._replace(seq=self._next("readings")))
            self._urgent.set()

    def add_trace(self, record: SampleRecord) -> None:
        trace = self._batch.trace
        if self._offered % self._stride == 0:
            trace.append(record)
        self._offered += 1
        if len(trace) > MOST_TRACE:
            self._urgent.set()
            if self.trouble:
                del trace[1::2]
                self._stride *= 2

    def add_event(self, record: EventRecord) -> None:
        if self.trouble and len(self._batch.events) >= MOST_EVENTS and record.kind not in NEVER_DROPPED:
            self._dropped["events"] += 1
        else:
            self._batch.events.append(record._replace(seq=self._next("events")))
            self._urgent.set()

    async def flush(self, patience: float) -> bool:
        """Whether everything so far, and the checkpoint, reached the disk within `patience` seconds."""
        if self._task.done():
            return self._all_written
        self._flushes.add(done := asyncio.get_running_loop().create_future())
        self._urgent.set()
        # A recorder that is closing may have cut its last batch already.
        await asyncio.wait([done, self._task], timeout=patience, return_when=asyncio.FIRST_COMPLETED)
        self._flushes.discard(done)
        return done.done() or self._all_written

    @property
    def _all_written(self) -> bool:
        return self._task.done() and not self._task.cancelled() and self.trouble is None

    async def close(self, patience: float | None) -> None:
        """Write what is left, giving up after `patience` seconds."""
        self._closing = True
        self._urgent.set()
        await asyncio.wait([self._task], timeout=patience)
        if self._task.cancel():
            log.error("%s: its last records could not be written, and are lost", self._writer.path)
            self._thread.submit(self._writer.close)
        self._thread.shutdown(wait=False)

    async def _keep_writing(self) -> None:
        loop, last = asyncio.get_running_loop(), False
        while not last:
            pulse = loop.call_later(PULSE, self._urgent.set)
            await self._urgent.wait()
            pulse.cancel()
            self._urgent.clear()
            closing = self._closing
            await self._write_batch()
            if not closing:
                await self._keep_house(loop.time())
            last = closing and not (self._batch.events or self._batch.readings)
        await loop.run_in_executor(self._thread, self._writer.close)

    async def _write_batch(self) -> None:
        cut = None
        while True:
            try:
                cut = batch, checkpoint, flushes = cut or self._cut()
                await self._on_disk(self._writer.commit, batch, checkpoint)
                break
            except Exception as error:
                self._fail(f"The run file cannot be written ({error}): check the disk's free space. {WAITING}")
                await asyncio.sleep(PULSE)
        self._unfolded |= bool(batch.readings or batch.events)
        self._stored(batch)
        for flush in flushes:
            flush.set_result(None)
        if self.trouble:
            self._recover()
        if self._writer.restored:
            self._writer.restored = False
            self._event("warning", "The run file was moved or deleted while in use, and has been written again.")

    def _cut(self) -> tuple[Batch, str, set[asyncio.Future[None]]]:
        checkpoint, batch, flushes = to_json(self._checkpoint()), self._batch, self._flushes
        batch.trace = [point._replace(seq=self._next("trace")) for point in batch.trace]
        self._batch, self._flushes = Batch(), set()
        return batch, checkpoint, flushes

    async def _on_disk(self, work: Callable[..., T], *arguments: object) -> T:
        loop = asyncio.get_running_loop()
        stall = loop.call_later(STALL, self._fail, f"The disk has stalled: check it and its connection. {WAITING}")
        try:
            return await loop.run_in_executor(self._thread, work, *arguments)
        finally:
            stall.cancel()

    def _fail(self, trouble: str) -> None:
        if self.trouble is None:
            log.error("%s: %s", self._writer.path, trouble)
            self._event("alarm", trouble)
            self.trouble = trouble

    def _recover(self) -> None:
        losses = [f"{count} {what} were dropped" for what, count in sorted(self._dropped.items(), reverse=True)]
        losses += [f"the trace keeps one point in {self._stride}"] if self._stride > 1 else []
        self.trouble, self._stride, self._dropped = None, 1, Counter()
        self._event("recovered", f"The run file is being written again{'' if losses else ', and nothing was lost'}.")
        if losses:
            self._event("warning", f"While the disk was away the buffer filled: {'; '.join(losses)}.")

    async def _keep_house(self, now: float) -> None:
        # Only when nothing is waiting, so that no reading or setpoint is held up.
        if self._unfolded and now - self._folded >= FOLD_EVERY and not self._urgent.is_set():
            self._folded, self._unfolded = now, False
            await self._on_disk(self._writer.fold_log)
        if now - self._looked >= LOOK_EVERY:
            self._looked = now
            if (free := await self._on_disk(self._writer.free_bytes)) is not None:
                if free < LOW_SPACE and not self._low:
                    self._event("warning", f"The disk is running low, with {free / 1e6:.0f} MB left; free some space.")
                self._low = free < LOW_SPACE * (2 if self._low else 1)
