"""Runs and results for Python programs. Every command imports this, so each function imports what it needs."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence
    from os import PathLike

    from numpy.typing import NDArray

    from daq._runs.records import SampleRecord


@dataclass(frozen=True, eq=False, kw_only=True)
class Run:
    """A run as it stood when `open_run` read it. It holds no file open."""

    path: Path
    id: str
    test: str
    state: str  # running, completed or aborted
    sheet: dict[str, Any] = field(repr=False)  # as written, with every amendment
    stages: dict[int, str] = field(repr=False)  # names, by number
    units: dict[str, str] = field(repr=False)  # by channel
    readings: dict[str, NDArray[Any]] = field(repr=False)
    trace: dict[str, NDArray[Any]] = field(repr=False)
    events: list[dict[str, Any]] = field(repr=False)


def open_run(path: str | PathLike[str]) -> Run:
    """Read a run file, even one that is still being recorded."""
    from daq._runs.file import open_run_file

    with open_run_file(Path(path)) as run:
        units = {role: channel["inside_unit"] for role, channel in run.header["channels"].items()}
        sheet = run.sheet().data
        events = [event.payload(run.id) for event in run.events()]
        return Run(
            path=Path(path),
            id=run.id,
            test=sheet["test"],
            state=run.state,
            sheet=sheet,
            stages={stage.number: stage.spec["name"] for stage in run.stages},
            units=units,
            readings=_columns(run.readings(), units),
            trace=_columns(run.trace(), units),
            events=[{key: event[key] for key in ("utc", "stage", "elapsed_s", "kind", "message")} for event in events],
        )


def analyse(source: str | PathLike[str] | Run) -> dict[str, Any]:
    """The result of a run or of a sheet with data, as `soildaq analyse --json` gives it."""
    from analysis._methods import analyse_source
    from daq._runs.source import open_any

    path = source.path if isinstance(source, Run) else Path(source)
    return {"source": str(path)} | analyse_source(open_any(path))


def _columns(records: Sequence[SampleRecord], channels: Iterable[str]) -> dict[str, NDArray[Any]]:
    import numpy as np

    from daq._runs.records import quality_text

    return {
        "stage": np.array([record.stage for record in records], int),
        "planned_s": np.array([record.planned for record in records], float),
        "time_s": np.array([record.time for record in records], float),
        "elapsed_s": np.array([record.elapsed for record in records], float),
        "utc": np.array([round(record.utc * 1000) for record in records], "datetime64[ms]"),
        "quality": np.array([quality_text(record.faults) for record in records], str),
        **{role: np.array([record.values.get(role) for record in records], float) for role in channels},
    }
