"""A run as a sheet with tables: what `export --format csv` writes, and what the analysis reads."""

import csv
import io
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from analysis._documents import Document, merged
from analysis._sheets import Source, make_source, open_source
from daq._clock import utc_text
from daq._procedures import procedure
from daq._runs.file import RunFile, open_run_file
from daq._runs.records import SampleRecord, quality_text
from daq._runs.sets import SET_SUFFIX, open_set

# The events that a report lists, beside missed readings.
DEPARTURES = {
    *("alarm", "warning", "fault", "outage", "clock", "load_lost", "skipped"),
    *("next", "pause", "resume", "abort", "note", "amendment", "recalibration"),
}


def open_any(path: Path) -> Source[Any]:
    """A run file, a set of runs or a sheet."""
    if path.suffix == SET_SUFFIX:
        return open_set(path, open_run_source)
    return open_source(path, open_run_source)


def open_run_source(path: Path) -> Source[Any]:
    with open_run_file(path) as run:
        return run_source(run)


def run_source(run: RunFile, *, with_trace: bool = False) -> Source[Any]:
    """Its `files` are readings.csv and events.csv, and trace.csv if asked for."""
    written, standard, readings = run.sheet(), run.standard(), run.readings()
    as_run = make_source(written, run.path, standard=standard)
    data = merged(run.header["from_rig"], written.data)
    data = merged(data, procedure(as_run).recorded_data(as_run, run.stages)) | {"run": _record(run, readings)}
    events = [(utc_text(event.utc), event.kind, _as_text(event.message)) for event in run.events()]
    files = {
        "readings.csv": _samples_csv(run, readings, planned=True),
        "events.csv": _csv([("utc", "kind", "message"), *events]),
    }
    if with_trace:
        files["trace.csv"] = _samples_csv(run, run.trace(), planned=False)
    return make_source(
        Document(str(run.path), data), run.path, standard=standard, files=files, open_run=open_run_source
    )


def _record(run: RunFile, readings: list[SampleRecord]) -> dict[str, Any]:
    events = run.events()
    departures = [
        {"utc": utc_text(event.utc), "stage": event.stage, "kind": event.kind, "message": event.message}
        for event in events
        if event.kind in DEPARTURES
    ]
    for stage in run.stages:
        if gaps := [reading for reading in readings if reading.stage == stage.number and reading.faults]:
            times = ", ".join(f"{gap.time if gap.planned is None else gap.planned:.6g} s" for gap in gaps[:12])
            message = f"{stage.spec['name']}: readings missed or incomplete at {times}{'…' if gaps[12:] else ''}"
            departures.append(
                {"utc": utc_text(gaps[0].utc), "stage": stage.number, "kind": "missed", "message": message}
            )
    ends = [event.utc for event in events if event.kind in ("completed", "aborted")]
    return {
        "id": run.id,
        "state": run.state,
        "started": utc_text(run.header["started"]),
        "finished": utc_text(ends[-1]) if ends else None,
        **{key: run.header[key] for key in ("laboratory", "rig", "simulated", "software")},
        "sensors": [channel["sensor_record"] for channel in run.channels.values()],
        "departures": sorted(departures, key=lambda departure: str(departure["utc"])),
    }


def _as_text(message: str) -> str:
    # A spreadsheet would run it as a formula.
    return f"'{message}" if message.lstrip().startswith(("=", "+", "-", "@")) else message


def _csv(rows: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def _number(value: float | None, places: int = 7) -> str:
    return "" if value is None else f"{round(value, places) + 0.0:.12g}"


def _samples_csv(run: RunFile, records: list[SampleRecord], *, planned: bool) -> str:
    units = {role: channel["inside_unit"] for role, channel in run.channels.items()}
    titles = [f"{role} ({unit})" if unit else role for role, unit in units.items()]
    rows = [["stage", "planned (s)", "time (s)", "utc", "quality", *titles]]
    for record in records:
        times = [_number(record.planned, 3), _number(record.time, 3), utc_text(record.utc)]
        values = [_number(record.values.get(role)) for role in units]
        rows.append([str(record.stage), *times, quality_text(record.faults), *values])
    return _csv(rows if planned else ([row[0], *row[2:]] for row in rows))
