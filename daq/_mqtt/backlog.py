"""How far each run has been published, and what its file holds beyond that."""

import heapq
import json
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any

from daq._clock import utc_text
from daq._laboratory import Notice
from daq._runs.file import RunFile, open_run_file

FOLDER = "published"
KINDS = ("reading", "event", "result")
PAGE = 200  # records read at a time

Marks = dict[str, int]  # by kind, the last `seq` that the broker has acknowledged


def read_marks(data: Path, run: str) -> Marks:
    try:
        stored = json.loads((data / FOLDER / f"{run}.json").read_bytes())
        return {kind: int(stored[kind]) for kind in KINDS}
    except (OSError, ValueError, LookupError, TypeError):
        return dict.fromkeys(KINDS, 0)


def write_marks(data: Path, marks: dict[str, Marks]) -> None:
    """Not forced to disk, and no error if it fails: a mark that is lost only repeats messages."""
    with suppress(OSError):
        (data / FOLDER).mkdir(exist_ok=True)
        for run, own in marks.items():
            (scratch := data / FOLDER / ".next").write_text(json.dumps(own))
            scratch.replace(data / FOLDER / f"{run}.json")


def _result(run: RunFile, after: int) -> list[Notice]:
    stored = run.last_result()
    if stored is None or stored.seq <= after:
        return []
    payload = stored.data | {"run": run.id, "seq": stored.seq, "utc": utc_text(stored.utc)}
    return [Notice("result", run.header["rig"], payload)]


def read_page(path: Path, marks: Marks, *, result_again: bool = False) -> list[Notice]:
    """The next records in the order they were made; when there are none, the result."""
    with open_run_file(path) as run:
        rig = run.header["rig"]
        units: dict[str, Any] = {"units": {role: each["inside_unit"] for role, each in run.channels.items()}}
        readings = [
            Notice("reading", rig, r.payload(run.id) | units) for r in run.readings(marks["reading"], most=PAGE)
        ]
        events = [Notice("event", rig, event.payload(run.id)) for event in run.events(marks["event"], most=PAGE)]
        merged = heapq.merge(readings, events, key=lambda notice: notice.payload["elapsed_s"])
        return list(islice(merged, PAGE)) or _result(run, 0 if result_again else marks["result"])
