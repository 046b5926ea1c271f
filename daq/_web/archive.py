"""What the run files hold, read in other processes and shared between the pages that ask for it."""

import asyncio
import json
import logging
import math
import time
from collections import Counter
from collections.abc import Coroutine
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from analysis import InputError
from daq._errors import NotFound, WorkError
from daq._laboratory import Laboratory, Notice
from daq._runs.catalogue import RunEntry
from daq._worker import Worker

log = logging.getLogger(__name__)

KEPT = 24  # answers
MOST_WAITING = 100  # jobs
TRACE_AGE = 1.5  # s: the trace grows with no notice
ANALYSIS_REST = 2.0  # s between two analyses of a running test, however fast its readings come
ANALYSIS_AGE = 30.0  # s: another program may change a file that has ended


@dataclass
class _Answer:
    revision: object
    task: asyncio.Task[bytes]
    made: float = math.inf


class Archive:
    def __init__(self, laboratory: Laboratory) -> None:
        self._laboratory = laboratory
        # Three, so that a curve never waits for an analysis, nor an analysis for a report.
        self._reading, self._analysing, self._writing = (Worker(apart=True) for _ in range(3))
        self._jobs: set[asyncio.Task[bytes]] = set()
        self._revisions: Counter[str] = Counter()
        self._answers: dict[str, _Answer] = {}
        self._closed = False
        self.notices = 0
        self.warnings: dict[str, str] = {}  # by rig: the latest of its present stage
        self.edition = time.time_ns() // 10**6  # changes whenever a run starts, ends or is amended

    def hear(self, notice: Notice) -> None:
        self.notices += notice.kind == "state"
        if notice.kind != "state":
            self._revisions[notice.payload["run"]] += 1
        happened = notice.payload.get("kind")
        self.edition += notice.kind == "result" or happened in ("started", "amendment")
        if happened in ("warning", "load_lost"):
            self.warnings[notice.rig] = notice.payload["message"]
        elif happened in ("stage", "completed", "aborted"):
            self.warnings.pop(notice.rig, None)

    def prepare(self) -> None:
        """Start the processes while a page loads its scripts, since that takes longer than any answer."""

        async def load(worker: Worker, module: str) -> bytes:
            with suppress(WorkError):  # the first real job reports it
                await worker.call("daq._views:load", module)
            return b""

        if not (self._closed or self._jobs):
            self._keep(load(self._analysing, "results"))
            self._keep(load(self._reading, "records"))

    def stay_ready(self) -> None:
        """While a page is open, its next click should not wait for the processes to start again."""
        self._reading.linger()
        self._analysing.linger()

    async def close(self) -> None:
        for job in self._jobs:
            job.cancel()
        await asyncio.gather(*self._jobs, return_exceptions=True)
        self._closed = True
        for worker in (self._reading, self._analysing, self._writing):
            worker.close()

    def sound(self, run: str) -> RunEntry:
        entry = self._laboratory.entry(run)
        if entry.error:
            raise InputError(entry.error)
        return entry

    async def sets(self) -> bytes:
        runs = list(self._laboratory.runs.values())
        completed = [entry for entry in runs if entry.state == "completed" and entry.test != "oedometer"]
        folder = str(self._laboratory.lab.data)
        return await self._shared(self._reading, "sets:listed", completed, [folder], 0.0, ANALYSIS_AGE)

    async def members(self, name: str) -> tuple[str, list[RunEntry]]:
        """A set's path, and its runs."""
        for each in json.loads(await self.sets()):
            if each["set"] == name:
                return each["path"], [
                    self._laboratory.runs[run] for run in each["runs"] if run in self._laboratory.runs
                ]
        raise NotFound(f'no set "{name}"; `soildaq sets` lists them')

    @property
    def style(self) -> dict[str, Any]:
        lab = self._laboratory.lab
        return {"settings": lab.entry.report.model_dump(mode="json"), "folder": str(lab.path.resolve().parent)}

    async def read(self, job: str, entry: RunEntry, *arguments: Any) -> bytes:
        return await self._shared(self._reading, job, [entry], [str(entry.path), *arguments], 0.0, TRACE_AGE)

    async def analyse(self, job: str, entries: list[RunEntry], *arguments: Any) -> bytes:
        running = all(entry.state == "running" for entry in entries)
        rest, age = (ANALYSIS_REST, math.inf) if running else (0.0, ANALYSIS_AGE)
        return await self._shared(self._analysing, job, entries, list(arguments), rest, age)

    async def write(self, job: str, name: str, *arguments: Any) -> bytes:
        """The file that the job makes at the path given as its first argument."""
        with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            await _outcome(self._begin(self._writing, job, [str(output := Path(folder) / name), *arguments]))
            return await asyncio.to_thread(output.read_bytes)

    async def _shared(
        self, worker: Worker, job: str, entries: list[RunEntry], arguments: list[Any], rest: float, age: float
    ) -> bytes:
        key, revision = repr((job, arguments)), [(each.state, self._revisions[each.run]) for each in entries]
        known = self._answers.pop(key, None)
        if known:
            since = time.monotonic() - known.made
            if not (since < age if known.revision == revision else rest and since < rest):
                known = None
        if known is None:
            known = fresh = _Answer(revision, self._begin(worker, job, arguments))

            def note(task: asyncio.Task[bytes]) -> None:
                failed = task.cancelled() or not isinstance(task.exception(), InputError | None)
                fresh.made = -math.inf if failed else time.monotonic()

            fresh.task.add_done_callback(note)
        self._answers[key] = known
        while len(self._answers) > KEPT:
            del self._answers[next(iter(self._answers))]
        return await _outcome(known.task)

    def _begin(self, worker: Worker, job: str, arguments: list[Any]) -> asyncio.Task[bytes]:
        async def work() -> bytes:
            try:
                return str(await worker.call("daq._views:encoded", job, *arguments)).encode()
            except WorkError as error:
                log.error("%s", error)
                raise WorkError("that could not be made, though no reading is affected; the log says why") from None

        if self._closed or len(self._jobs) >= MOST_WAITING:
            raise WorkError("the daemon is too busy for that, or is stopping; try again in a minute")
        return self._keep(work())

    def _keep(self, work: Coroutine[Any, Any, bytes]) -> asyncio.Task[bytes]:
        self._jobs.add(task := asyncio.create_task(work, name="view"))
        task.add_done_callback(self._jobs.discard)
        return task


async def _outcome(job: asyncio.Task[bytes]) -> bytes:
    """A page that goes away does not cancel what others wait for."""
    await asyncio.wait([job])
    if job.cancelled():
        raise WorkError("the daemon is stopping")
    return job.result()
