"""A laboratory at work: its rigs, and the life of each run from start or resume to result."""

import asyncio
import logging
import math
import sqlite3
from collections.abc import AsyncIterator, Callable, Coroutine, Iterator, Mapping
from contextlib import AsyncExitStack, asynccontextmanager, contextmanager, suppress
from datetime import UTC, datetime
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from analysis import InputError
from analysis._errors import suggest
from analysis._sheets import RUN_SUFFIX, Source
from daq import _amending, _data_folder
from daq._calibration.adopting import adopt_calibration
from daq._clock import Clock, utc_text
from daq._engine.actions import act
from daq._engine.opening import StoredRun, make_live, read_stored
from daq._engine.rig import Rig
from daq._engine.run import LiveRun
from daq._engine.station import Station, disarm_watchdogs, open_instruments
from daq._engine.status import rig_alarm, rig_state, rig_status
from daq._errors import Conflict, NotFound, WorkError
from daq._lab import Lab
from daq._procedures import compile_plan
from daq._runs import format as run_format
from daq._runs.catalogue import RunEntry, list_runs, note_elsewhere, read_entry, set_aside
from daq._runs.file import open_run_file
from daq._runs.header import make_header
from daq._runs.recorder import Batch
from daq._worker import Worker
from drivers._bus import Instrument

log = logging.getLogger(__name__)
PATIENCE = 5.0  # s that an action waits for its rig, and for the disk
TOGETHER = 8  # rigs polled at one instant: waking costs more than a poll, but a long burst would delay a reading


class Notice(NamedTuple):
    """Readings, events and results are on disk before their notice; a change of state is told at once."""

    kind: str  # state, reading, event or result
    rig: str
    payload: Mapping[str, Any]


@asynccontextmanager
async def open_laboratory(
    lab: Lab, clock: Clock, worker: Worker, *, simulated: bool = False
) -> AsyncIterator["Laboratory"]:
    """Claims the data folder and takes up unfinished runs. Nothing is polled or moved before `begin`."""
    async with AsyncExitStack() as stack:
        stack.enter_context(_data_folder.claim(lab.data))
        stack.callback(worker.close)
        instruments = await stack.enter_async_context(open_instruments(lab, clock))
        laboratory = Laboratory(lab, clock, worker, instruments, simulated)
        estimate = partial(worker.call, "analysis._methods.consolidation:primary_progress", urgent=True)
        for name, spec in lab.rigs.items():
            station, sleeper = Station(spec, instruments, clock), stack.enter_context(clock.sleeper())
            laboratory.rigs[name] = rig = Rig(spec, station, clock, sleeper, estimate, laboratory.look_at)
            rig.zeros = {k: v for k, v in _data_folder.read_zeros(lab.data, name).items() if k in spec.channels}
        stack.push_async_callback(laboratory.close)
        await laboratory.take_up_runs()
        yield laboratory


class Laboratory:
    def __init__(
        self, lab: Lab, clock: Clock, worker: Worker, instruments: Mapping[str, Instrument], simulated: bool
    ) -> None:
        self.lab, self.clock, self.worker, self.instruments = lab, clock, worker, instruments
        self.simulated = simulated
        self.writes_outputs = True  # the report and exports, beside each run that ends
        # For simulated rigs: these put on a new run's specimen, and do what the operator confirms.
        self.mount: Callable[[str, Source[Any]], None] | None = None
        self.hands: Callable[[str, Mapping[str, float]], None] | None = None
        self.rigs: dict[str, Rig] = {}
        self.runs: dict[str, RunEntry] = {}  # oldest first
        self._live: dict[str, LiveRun] = {}
        self._blocking: dict[str, list[RunEntry]] = {}  # by rig: runs that cannot be carried on
        self._listeners: list[Callable[[Notice], None]] = []
        self._told: dict[str, object] = {}
        self._rig_tasks: list[asyncio.Task[None]] = []
        self._chores: set[asyncio.Task[None]] = set()
        self._amending = asyncio.Lock()

    def begin(self) -> None:
        now, groups = self.clock.now(), math.ceil(len(self.rigs) / TOGETHER)
        for index, rig in enumerate(self.rigs.values()):
            grid = now if self.clock.virtual else now + index % groups / groups * rig.spec.period
            self._rig_tasks.append(asyncio.create_task(rig.serve(grid), name=f"rig {rig.spec.name}"))

    async def close(self) -> None:
        for rig in self.rigs.values():
            rig.stop()
        await asyncio.gather(*self._rig_tasks)
        if self._rig_tasks and not any(rig.motor_may_be_running for rig in self.rigs.values()):
            await disarm_watchdogs(self.lab.rigs.values(), self.instruments)
        for chore in self._chores:
            chore.cancel()
        await asyncio.gather(*self._chores, return_exceptions=True)
        live, self._live = self._live.values(), {}
        await asyncio.gather(*(run.recorder.close(PATIENCE) for run in live))

    async def chores_done(self) -> None:
        """Wait until every run that has ended has its result and outputs."""
        while self._chores:
            await asyncio.wait(self._chores)

    def _chore(self, work: Coroutine[Any, Any, None]) -> None:
        self._chores.add(task := asyncio.create_task(work, name="chore"))
        task.add_done_callback(self._chores.discard)

    # Telling

    @contextmanager
    def listening(self, listener: Callable[[Notice], None]) -> Iterator[None]:
        """The listener is called on the polling path, and must return at once."""
        self._listeners.append(listener)
        try:
            yield
        finally:
            self._listeners.remove(listener)

    def _tell(self, notice: Notice) -> None:
        for listener in list(self._listeners):
            try:
                listener(notice)
            except Exception:
                log.exception("a listener failed")

    def look_at(self, rig: Rig) -> None:
        """Tell of any change in the rig's state, and see to a run that has ended."""
        run = rig.run
        summary = (rig_state(rig), rig_alarm(rig), run and (run.id, run.sequence.number, run.prompts))
        if self._told.get(rig.spec.name) != summary:
            self._told[rig.spec.name] = summary
            self._tell(Notice("state", rig.spec.name, rig_status(rig)))
        if run and run.state != "running" and not run.closing:
            run.closing = True
            self._chore(self._close_run(rig, run))

    def _stored(self, run: LiveRun, batch: Batch) -> None:
        for reading in batch.readings:
            self._tell(Notice("reading", run.rig.name, reading.payload(run.id)))
        for event in batch.events:
            level = (
                logging.WARNING if event.kind in ("alarm", "warning", "fault", "outage", "load_lost") else logging.INFO
            )
            log.log(level, "%s: %s", run.rig.name, event.message)
            self._tell(Notice("event", run.rig.name, event.payload(run.id)))

    def status(self) -> dict[str, Any]:
        rigs = {name: rig_status(rig) for name, rig in self.rigs.items()}
        return {"laboratory": self.lab.name, "utc": utc_text(self.clock.utc()), "rigs": rigs}

    # Finding

    def rig(self, name: str) -> Rig:
        if name not in self.rigs:
            raise NotFound(f'no rig "{name}" in {self.lab.path}; {suggest(name, self.rigs)}')
        return self.rigs[name]

    def entry(self, run: str) -> RunEntry:
        if run not in self.runs:
            raise NotFound(f'no run "{run}"; `soildaq runs` lists them')
        return self.runs[run]

    # The life of a run

    async def take_up_runs(self) -> None:
        for entry in await asyncio.to_thread(list_runs, self.lab.data, list(self.rigs)):
            if entry.run in self.runs:
                log.warning("%s is a copy of run %s, and is left alone", entry.path, entry.run)
                continue
            self.runs[entry.run] = entry
            rig = self.rigs.get(entry.rig or "")
            if entry.error:
                self._block(rig, entry, entry.error)
            elif entry.state != "running":
                self._chore(self._finish(entry, unless_done=True))
            elif rig is None or rig.run:
                log.error("%s is unfinished, but its rig %s is busy or not in the lab file", entry.path, entry.rig)
            else:
                try:
                    self._set_going(rig, await asyncio.to_thread(read_stored, entry.path, rig.spec))
                except InputError as error:
                    self._block(rig, entry, str(error))

    def _block(self, rig: Rig | None, entry: RunEntry, reason: str) -> None:
        log.error("%s", reason)
        if rig:
            rig.blocked = f"{reason}. `soildaq abort {entry.rig}` frees the rig."
            self._blocking.setdefault(rig.spec.name, []).append(entry)

    def _set_going(self, rig: Rig, stored: StoredRun) -> None:
        run = self._live[stored.header["run"]] = make_live(stored, rig)
        run.recorder.start(run.checkpoint, partial(self._stored, run), run.event)
        rig.take(run)

    async def start(self, name: str, source: Source[Any], path: Path | None = None) -> RunEntry:
        rig = self.rig(name)
        plan = compile_plan(source, rig.spec)
        if rig.run or rig.starting:
            raise Conflict(
                f"{name} is busy{f' with {rig.run.id}' if rig.run else ''}; wait, abort it or use another rig"
            )
        if alarm := rig_alarm(rig):
            raise Conflict(f"{name} is in alarm: {alarm}")
        rig.starting = True
        try:
            started = self.clock.utc()
            stem = f"{name.replace(' ', '-')}-{datetime.fromtimestamp(started, UTC):%Y%m%d-%H%M%S}"
            run = next(each for n in count(1) if (each := stem if n == 1 else f"{stem}-{n}") not in self.runs)
            path = (path or self.lab.data / f"{run}{RUN_SUFFIX}").resolve()
            header = make_header(run, started, self.lab, rig.spec, source, plan, simulated=self.simulated)
            stored = await asyncio.to_thread(self._create, path, header, rig)
            self.runs[run] = entry = await asyncio.to_thread(read_entry, path)
            if self.mount:
                self.mount(name, source)
            self._set_going(rig, stored)
        finally:
            rig.starting = False
        await stored.recorder.flush(PATIENCE)
        return entry

    def _create(self, path: Path, header: Mapping[str, Any], rig: Rig) -> StoredRun:
        try:
            run_format.create(path, header)
            if path.parent != self.lab.data.resolve():
                note_elsewhere(self.lab.data, path)
        except (OSError, sqlite3.Error) as error:
            raise WorkError(f"{path}: cannot be written ({error}); check the folder and the free space") from None
        return read_stored(path, rig.spec)

    async def act(self, name: str, action: str, text: str = "", seen: Mapping[str, Any] | None = None) -> str:
        if action == "recalibrated":  # `text` is a run whose file has a new calibration
            await self.amended(self.entry(text))
            return "Its result is being made again."
        rig = self.rig(name)
        if action == "calibrated":
            return await adopt_calibration(self.lab, rig, text)
        run, words = rig.run, act(rig, action, text, seen)
        if self.hands and run and run.confirmed and run.prompt:
            self.hands(name, run.prompt.wants)
        for entry in self._blocking.pop(name, []) if action == "abort" else ():
            # Or the next restart might resume it on another specimen.
            await asyncio.to_thread(set_aside, self.lab.data, entry.run)
            entry.state = "damaged" if entry.error else "aborted"
        if action == "zero" and run is None:
            await asyncio.to_thread(_data_folder.write_zeros, self.lab.data, name, dict(rig.zeros))
        await rig.next_cycle(PATIENCE)
        return f"{words} It is not on disk yet." if run and not await self._on_disk(run) else words

    async def _on_disk(self, run: LiveRun) -> bool:
        if run.state == "running":
            return await run.recorder.flush(PATIENCE)
        with suppress(TimeoutError):  # its recorder is closing, and may never answer a flush
            await asyncio.wait_for(run.closed.wait(), PATIENCE)
        return run.closed.is_set()

    async def amend(self, name: str, changes: Mapping[str, Any]) -> None:
        entry = self.entry(name)
        async with self._amending:
            run = self._live.get(name)
            if run and not await self._on_disk(run):
                raise WorkError(f"{entry.path} cannot be written just now; amend it when its alarm has cleared")
            before, after = await asyncio.to_thread(_amending.before_and_after, entry.path, changes)
            if run and run.state == "running":
                _amending.amend_live(run, before, after, changes)
                self.rig(run.rig.name).wake()
                await self._on_disk(run)
            else:
                if run:
                    await run.closed.wait()
                await asyncio.to_thread(_amending.amend_ended, entry.path, changes)
                await self.amended(entry)
            entry.sample = after.written.data.get("sample") or {}

    async def amended(self, entry: RunEntry) -> None:
        """Tell of the event just added to a run that has ended, and make its result again."""

        def last_event() -> dict[str, Any]:
            with open_run_file(entry.path) as run:
                return run.events()[-1].payload(run.id)

        self._tell(Notice("event", entry.rig or "", await asyncio.to_thread(last_event)))
        self._chore(self._finish(entry))

    async def _close_run(self, rig: Rig, run: LiveRun) -> None:
        await run.recorder.close(None)
        entry = self.runs[run.id]
        entry.state = run.state
        del self._live[run.id]
        rig.release()
        self.look_at(rig)
        run.closed.set()
        await self._finish(entry)

    async def _finish(self, entry: RunEntry, *, unless_done: bool = False) -> None:
        owed = entry.path.with_name(f".{entry.path.stem}.owed")  # so that a restart makes outputs that were cut short

        def done() -> bool:
            with open_run_file(entry.path) as run:
                return run.result() is not None and not owed.exists()

        try:
            if not (unless_done and await asyncio.to_thread(done)):
                if self.writes_outputs:
                    with suppress(OSError):
                        await asyncio.to_thread(owed.touch)
                result = await self.worker.call("daq._finishing:store_result", str(entry.path))
                payload = {"run": entry.run, "utc": utc_text(self.clock.utc())} | result
                self._tell(Notice("result", entry.rig or "", payload))
                if self.writes_outputs:
                    for problem in await self.worker.call(
                        "daq._finishing:write_outputs", str(entry.path), *self._report
                    ):
                        log.warning("%s: %s", entry.run, problem)
                    await asyncio.to_thread(owed.unlink, missing_ok=True)
        except Exception:
            log.exception("%s could not be analysed; its readings are safe in %s", entry.run, entry.path)

    @property
    def _report(self) -> tuple[dict[str, Any], str]:
        return self.lab.entry.report.model_dump(mode="json"), str(self.lab.path.resolve().parent)
