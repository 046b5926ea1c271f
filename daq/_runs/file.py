"""Reading a run file, and adding to one that has ended."""

import json
import sqlite3
import time
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from copy import deepcopy
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from analysis._documents import Document, merged
from analysis._sheets import _standard
from daq._runs.amendments import amended
from daq._runs.format import checksum, connect, is_unreachable, refusal, sealed, sealed_event, to_json, write_copy
from daq._runs.records import EventRecord, ResultRecord, SampleRecord, StageRecord

DAMAGED = "damaged"  # the quality of a sample that fails its checksum


def _intact(*row: Any) -> bool:
    """Texts, then their checksum."""
    try:
        return bool(checksum(*row[:-1]) == row[-1])
    except TypeError:
        return False


def _unsealed(what: str, *row: Any) -> Any:
    """The JSON of the last text."""
    if len(row) < 2 or not _intact(*row):
        raise sqlite3.DatabaseError(f"{what} fails its checksum")
    return json.loads(row[-2])


@cache
def _built_in_standard(test: str) -> dict[str, Any]:
    return _standard(Document("", {}), test, Path()).data


@contextmanager
def open_run_file(path: Path) -> Iterator["RunFile"]:
    """One moment's view of a run, which may be running."""
    with closing(connect(path, to_read=True)) as database:
        try:
            database.execute("BEGIN")
            yield RunFile(path, database)
        except sqlite3.DatabaseError as error:
            raise refusal(path, error) from None


class RunFile:
    def __init__(self, path: Path, database: Any) -> None:
        self.path, self._database = path, database
        self.header: dict[str, Any] = _unsealed(
            "its header", *database.execute("SELECT * FROM header").fetchone() or ()
        )
        self.id: str = self.header["run"]

    @cached_property
    def checkpoint(self) -> dict[str, Any]:
        row = self._database.execute("SELECT data, crc FROM checkpoint").fetchone()
        if not row and self.events(most=1):
            raise sqlite3.DatabaseError("its place in the test is missing")
        return dict(_unsealed("its place in the test", *row)) if row else {}

    @property
    def state(self) -> str:
        """running, completed or aborted."""
        return str(self.checkpoint.get("state", "running"))

    def verify(self) -> None:
        """Look through the whole file for damage, before a rig is moved on its word."""
        if (verdict := self._database.execute("PRAGMA quick_check").fetchone()[0]) != "ok":
            raise sqlite3.DatabaseError(" ".join(verdict.split())[:200])
        self.events()
        for table in ("events", "readings", "trace"):
            if self._database.execute(f"SELECT count(*) != max(seq) FROM {table}").fetchone()[0]:
                raise sqlite3.DatabaseError(f"rows are missing from its {table}")
        for seq, *row in self._database.execute("SELECT seq, raws, vals, faults, crc FROM readings"):
            _unsealed(f"reading {seq}", *row)

    def copy_to(self, path: Path) -> None:
        try:
            write_copy(self._database, path)
        except sqlite3.Error as error:
            raise refusal(path if is_unreachable(error) else self.path, error) from None

    def events(self, after: int = 0, *, most: int = -1) -> list[EventRecord]:
        return self._events("seq > ? ORDER BY seq LIMIT ?", after, most)

    def _events(self, condition: str, *values: object) -> list[EventRecord]:
        rows = self._database.execute(f"SELECT * FROM events WHERE {condition}", values)
        return [EventRecord._make((*row[:6], _unsealed(f"event {row[0]}", *row[4:]))) for row in rows]

    def events_of(self, *kinds: str) -> list[EventRecord]:
        return self._events(f"kind IN ({','.join('?' * len(kinds))}) ORDER BY seq", *kinds)

    @cached_property
    def channels(self) -> dict[str, Any]:
        """As in the header, with every corrected calibration."""
        corrections = self.events_of("recalibration")
        return dict(self.header["channels"]) | {event.data["channel"]: event.data["entry"] for event in corrections}

    def _sample(self, row: tuple[Any, ...]) -> SampleRecord:
        if not _intact(*row[7:]):
            gaps = dict.fromkeys(self.channels)
            return SampleRecord._make((*row[:7], gaps, gaps, {"": DAMAGED}))
        # One parse for the three columns, since parsing is most of the cost of reading a run.
        return SampleRecord._make((*row[:7], *json.loads(f"[{row[7]},{row[8]},{row[9]}]")))

    def _samples(self, table: str, after: int, stage: int | None, most: int = -1) -> list[SampleRecord]:
        query = f"SELECT * FROM {table} WHERE seq > ? AND stage = coalesce(?, stage) ORDER BY seq LIMIT ?"
        rows = self._database.execute(query, (after, stage, most))
        records = [self._sample(row) for row in rows]
        for role, entry in self.channels.items():
            if entry != self.header["channels"][role]:
                from daq._runs.recomputing import recomputed

                records = recomputed(records, role, entry, self.events_of("zero", "reversal"))
        return records

    def readings(self, after: int = 0, stage: int | None = None, *, most: int = -1) -> list[SampleRecord]:
        return self._samples("readings", after, stage, most)

    def trace(self, after: int = 0, stage: int | None = None) -> list[SampleRecord]:
        # A stage's time zero may be found only after its first samples were stored.
        origins = {each.number: each.origin for each in self.stages}
        return [
            point._replace(time=point.elapsed - origins[point.stage]) if point.stage in origins else point
            for point in self._samples("trace", after, stage)
        ]

    @cached_property
    def stages(self) -> list[StageRecord]:
        stages: dict[int, StageRecord] = {}
        for event in self.events_of("stage", "stage_end"):
            number = event.stage or 0
            if event.kind == "stage":
                origin = self.checkpoint["sequence"]["origin"]
                stages[number] = StageRecord(number, event.data["spec"], event.elapsed, origin, None, {})
            elif event.kind == "stage_end":
                end = {"origin": event.data["origin"], "outcome": event.data["outcome"]}
                stages[number] = stages[number]._replace(ended=event.elapsed, **end)
        if gains := {event.data["channel"]: event.data["gain"] for event in self.events_of("recalibration")}:
            from daq._runs.recomputing import rescaled

            return [stage._replace(outcome=rescaled(stage.outcome, gains)) for stage in stages.values()]
        return list(stages.values())

    @cached_property
    def _amendments(self) -> list[EventRecord]:
        return self.events_of("amendment")

    def sheet(self) -> Document:
        """As it was written, with every amendment."""
        data = self.header["sheet"]
        for event in self._amendments:
            data = amended(data, event.data["changes"])
        return Document(str(self.path), data)

    def standard(self) -> Document:
        """As it was stored, with today's default for any setting that has been added since."""
        today = _built_in_standard(self.header["sheet"]["test"])
        return Document(self.header["standard_name"], merged(deepcopy(today), self.header["standard"]))

    def plan(self) -> list[dict[str, Any]]:
        plans = [self.header["plan"], *(event.data["plan"] for event in self._amendments if "plan" in event.data)]
        return list(plans[-1])

    def last_result(self) -> ResultRecord | None:
        """None too if the run has been amended since."""
        row = self._database.execute("SELECT * FROM results ORDER BY seq DESC LIMIT 1").fetchone()
        stale = "SELECT 1 FROM events WHERE seq > ? AND kind IN ('amendment', 'recalibration')"
        if not row or not _intact(*row[3:]) or self._database.execute(stale, (row[2],)).fetchone():
            return None
        return ResultRecord(row[0], row[1], json.loads(row[3]))

    def result(self) -> dict[str, Any] | None:
        return stored.data if (stored := self.last_result()) else None


def _append(path: Path, statement: str, *values: object) -> None:
    try:
        with closing(connect(path)) as database, database:
            database.execute(statement, values)
    except sqlite3.Error as error:
        raise refusal(path, error) from None


def append_event(path: Path, kind: str, message: str, data: Mapping[str, Any]) -> None:
    """For a run that has ended; a live one has its `Recorder`."""
    after_the_last = "SELECT max(seq) + 1, NULL, max(elapsed), max(max(utc), ?), ?, ?, ?, ? FROM events"
    _append(path, f"INSERT INTO events {after_the_last}", time.time(), *sealed_event(kind, message, data))


def append_result(path: Path, events: int, result: Mapping[str, Any]) -> None:
    """`events` is the last event that the result took in."""
    _append(path, "INSERT INTO results VALUES (NULL, ?, ?, ?, ?)", time.time(), events, *sealed(to_json(result)))
