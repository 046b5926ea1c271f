"""Results for a page. They are the report's own findings, so the two can never disagree."""

import math
from dataclasses import fields, is_dataclass, replace
from enum import Enum
from importlib.metadata import version
from pathlib import Path
from typing import Any

from analysis import InputError, _report
from analysis._methods import Result, analyse_source
from analysis._report.content import Findings, Pen, Photograph, Plot
from analysis._sheets import RUN_SUFFIX
from daq._lab.report import ReportSettings
from daq._reporting import HouseStyle
from daq._runs.file import open_run_file
from daq._runs.source import open_any

# A rig's page draws consolidation from the trace, and these mean little until the specimen has failed.
_NOT_LIVE = ("consolidation", "mohr", "envelope", "moduli", "stress_ratio")


def house_style(style: dict[str, Any], **changes: str) -> HouseStyle:
    return HouseStyle.of(ReportSettings.model_validate(style["settings"] | changes), Path(style["folder"]))


def result(path: str) -> Result:
    return _stored(Path(path)) or analyse_source(open_any(Path(path)))


def _stored(path: Path) -> Result | None:
    """It spares the analysis, unless another version made it, whose report would differ."""
    if path.suffix != RUN_SUFFIX:
        return None
    with open_run_file(path) as run:
        found = run.result() if run.header["software"] == f"soildaq {version('soildaq')}" else None
    return found if found and "error" not in found else None


def estimate(path: str, stage: int) -> dict[str, Any]:
    """How far a stage's consolidation has come, from its readings."""
    from analysis._methods.consolidation import primary_progress

    with open_run_file(Path(path)) as run:
        gauge = next((each.spec.get("gauge") for each in run.stages if each.number == stage), None)
        points = [
            (each.time, value)
            for each in run.readings(stage=stage)
            if (value := each.values.get(gauge or "")) is not None
        ]
    found = primary_progress([time for time, _ in points], [value for _, value in points])
    return {key: _plain(found.get(key)) for key in ("state", "t50_s", "provisional_t50_s")}


def findings(path: str, style: dict[str, Any]) -> dict[str, Any]:
    """`problem` says why there are none, which early in a run is no error."""
    try:
        source = open_any(Path(path))
        found = _stored(Path(path)) or analyse_source(source)
        shown = _report.findings(source, found, house_style(style, language="en").voice)
    except InputError as error:
        return {"problem": str(error)}
    return {**_plain(shown), "live": _plain(_live_plots(shown, found)), "warnings": found["warnings"]}


def _live_plots(shown: Findings, found: Result) -> list[Plot]:
    if found["test"] == "oedometer":
        return [shown.main_plot] if shown.main_plot else []
    plots = [plot for plot in shown.plots if not plot.name.startswith(_NOT_LIVE)]
    # The point picked so far is not yet the failure.
    unpicked = [replace(plot, lines=[line for line in plot.lines if line.pen is not Pen.PICK]) for plot in plots]
    if found["test"] == "unconfined":  # whose curve is named by its strength
        unpicked = [replace(plot, lines=[replace(line, label="") for line in plot.lines]) for plot in unpicked]
    return sorted(unpicked, key=lambda plot: plot.name == "saturation")


def _plain(value: Any) -> Any:
    """JSON data; each part of a report names its `kind`."""
    if is_dataclass(value):
        parts = {field.name: _plain(getattr(value, field.name)) for field in fields(value)}
        return {"kind": type(value).__name__.lower(), **parts}
    if isinstance(value, Enum):
        return value.name.lower()
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value if not isinstance(item, Photograph)]
    if isinstance(value, float):
        return float(f"{value:.7g}") if math.isfinite(value) else None
    return value
