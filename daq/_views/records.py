"""A run's records. Light to import, since a page waits for it."""

from bisect import bisect_left
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from daq._clock import utc_text
from daq._runs.file import RunFile, open_run_file
from daq._runs.records import SampleRecord

SPANS = 300  # of a plotted series; each keeps its lowest and highest point
MOST_ROWS = 500
_BOOKKEEPING = ("stage_end",)


def readings(path: str, after: int) -> list[dict[str, Any]]:
    with open_run_file(Path(path)) as run:
        return [reading.payload(run.id) for reading in run.readings(after)]


def events(path: str, after: int) -> list[dict[str, Any]]:
    with open_run_file(Path(path)) as run:
        return [event.payload(run.id) for event in run.events(after)]


def course(path: str, stage: int) -> dict[str, Any]:
    """The run's stages and events, with the curves and readings of one stage; 0 is the latest worth a look."""
    with open_run_file(Path(path)) as run:
        told = [event for event in run.events() if event.kind not in _BOOKKEEPING]
        return {
            "run": run.id,
            "rig": run.header["rig"],
            "state": run.state,
            "simulated": run.header["simulated"],
            "started": utc_text(run.header["started"]),
            "sheet": run.sheet().data,
            "units": {role: channel["inside_unit"] for role, channel in run.channels.items()},
            "stages": [{"number": each.number, "name": each.spec["name"]} for each in run.stages],
            "stage": _stage(run, stage),
            "events": [event.payload(run.id) for event in told[-MOST_ROWS:]],
            "event_count": len(told),
        }


def _stage(run: RunFile, number: int) -> dict[str, Any] | None:
    stages = [stage for stage in run.stages if stage.number == number] or run.stages
    if not stages:
        return None
    # While a load is waited for, the last curve is of more use than an empty one. So too once the test is over.
    passed_over = run.state != "running" or stages[-1].spec["kind"] == "hold"
    earlier = reversed(stages) if passed_over else ()
    stage = next((each for each in earlier if run.readings(stage=each.number)), stages[-1])
    taken, trace = run.readings(stage=stage.number), run.trace(stage=stage.number)
    for outage in (event for event in run.events() if event.kind == "outage" and event.stage == stage.number):
        # No line is drawn through a time when nothing was recorded.
        if after := bisect_left(trace, outage.elapsed, key=lambda point: point.elapsed):
            trace.insert(after, trace[after - 1]._replace(values={}))
    is_curve = stage.spec["kind"] == "hold" and bool(taken)
    if is_curve:
        trace = [point for point in trace if point.time >= 0]
    return {
        "number": stage.number,
        "name": stage.spec["name"],
        "purpose": stage.purpose,
        "gauge": stage.spec["gauge"] if is_curve else None,
        "trace": {role: thinned(trace, role) for role in run.channels},
        "readings": [reading.payload(run.id) for reading in taken[-MOST_ROWS:]],
        "reading_count": len(taken),
    }


def thinned(points: Sequence[SampleRecord], role: str) -> dict[str, list[float | None]]:
    """Few enough points for a phone, with every peak and gap still there."""
    values = [point.values.get(role) for point in points]
    kept, size = {0, len(points) - 1} if points else set(), len(points) // SPANS + 1
    for start in range(0, len(points), size):
        span = range(start, min(start + size, len(points)))
        good = [(value, index) for index in span if (value := values[index]) is not None]
        kept.update((min(good)[1], max(good)[1]) if good else ())
        kept.update([index for index in span if values[index] is None][:1])
    order = sorted(kept)
    return {
        "time_s": [round(points[index].time, 3) for index in order],
        "values": [None if (value := values[index]) is None else round(value, 7) for index in order],
    }
