"""What replaying the record of any strength test needs."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from analysis._methods import Result, analyse_source
from analysis._methods.members import Member, members
from analysis._methods.shearing import KPA, Readings, read_shear
from analysis._sheets import Source
from analysis._sheets.strength import StrengthSpecimen
from analysis._tables import Array
from daq._engine.run import LiveRun
from daq._roles import MOTORS
from simulators._rigs import RigModel
from simulators._rigs.recorded_shear import RecordedShear, Trace

MOST_READINGS = 500  # in a stroke
FASTEST = 0.2  # mm/s
PERIOD = 0.5  # s between the polls of the built-in rigs
KEPT = (
    *("test", "sample", "operator", "date", "remarks", "membrane", "filter_strips", "corrections", "area_correction"),
    *("failure_criterion", "failure_strain_limit", "failure_limit", "failure_without_peak", "residual_agreement"),
)


def one_record(
    source: Source[Any], movements: tuple[str, ...], loads: tuple[str, ...]
) -> tuple[Member[Any, Any], Readings, Result]:
    """The specimen, its shear readings and its results."""
    found = members(source)
    if len(found) > 1:
        raise source.error(("specimens",), f"a run is of one specimen, and this has {len(found)}; give each a sheet")
    (result,), member = analyse_source(source)["specimens"], found[0]
    member.dimensions()
    if not (readings := read_shear(member, movements, loads)) or readings.movement.max() <= 0:
        raise member.error("shear", "there are no shear readings to replay; `soildaq analyse` takes the sheet as it is")
    return member, readings, result


def sheet_of(member: Member[Any, Any]) -> dict[str, Any]:
    """What the record says of the sample, the specimen and how to judge them."""
    sheet = {key: value for key, value in member.source.written.data.items() if key in KEPT}
    sheet["specimen"] = {}
    for key in sorted(member.places.keys() & StrengthSpecimen.model_fields.keys() - {"source", "photographs"}):
        source, at = member.places[key]
        value: Any = source.written.data
        for step in at:
            value = value[step]
        sheet["specimen"][key] = value
    return sheet


def trace(along: Array, values: Mapping[str, Array | None]) -> Trace:
    """Only where `along` moves on, since a gauge can show only one value at a place. Gaps are bridged."""
    onward = np.append(True, along[1:] > np.maximum.accumulate(along)[:-1])
    columns = {}
    for role, column in values.items():
        if column is not None and (known := onward & np.isfinite(column)).any():
            columns[role] = np.interp(along[onward], along[known], column[known])
    return Trace(along[onward], columns)


def speed_of(stroke: Trace, stated: float | None, usual: float) -> float:
    """The record's mean, in mm/s."""
    if (time := stroke.values.get("time")) is not None and time[-1] > time[0]:
        stated = float((stroke.along[-1] - stroke.along[0]) / (time[-1] - time[0]))
    return min(stated or usual, FASTEST)


def marks(stroke: Trace, load: str, size: float, speed: float) -> list[str]:
    """The record's readings as shares of `size`, as many as the rig has time for, and its peak among them."""
    along = stroke.along
    least = max(2 * speed * PERIOD, along[-1] / MOST_READINGS, 1e-4 * size)
    peak, kept = along[np.argmax(stroke.values[load])], [0.0]
    for place in along[:-1]:
        if min(place - kept[-1], along[-1] - place) >= least and (place == peak or abs(place - peak) >= least):
            kept.append(float(place))
    return [f"{100 * place / size:.7g} %" for place in (*kept[1:], along[-1])]


def consolidation(result: Result, key: str, role: str) -> tuple[Trace | None, dict[str, Any]]:
    """Its curve, if that was read, and the settings that read it back."""
    curve = (result["consolidation"] or {}).get("curve")
    if not curve or key not in curve or max(curve["time_s"]) <= 0:
        return None, {"consolidate": {"until": "time", "most": "1 s"}}
    found = trace(np.round(np.array([0.0, *curve["time_s"]]), 3), {role: np.array([0.0, *curve[key]], float)})
    read_at = [f"{time:.3f} s" for time in found.along[1:]]
    return found, {"consolidate": {"until": "time", "most": read_at[-1]}, "read_at": read_at, "read_every": "36500 d"}


def compression(
    member: Member[Any, Any], readings: Readings, height: float, area: Array | float, stage_height: float
) -> tuple[Trace, dict[str, Any]]:
    """A cylinder's stroke, and the settings that read it back. `area` is that which a recorded stress acted on."""
    travel = readings.movement * (height if readings.movement_role == "axial_strain" else 1.0)
    load = readings.load * (1.0 if readings.load_role == "axial_load" else area / (1 - travel / height) / KPA)
    others = {role: readings.others.get(role) for role in ("pore_pressure", "time")}
    stroke = trace(travel, {"axial_load": load, "volume": readings.change("volume"), **others})
    stated = member.entry.strain_rate and member.entry.strain_rate * height
    speed = speed_of(stroke, stated, height / 6000)
    read_at = marks(stroke, "axial_load", stage_height, speed)
    settings = {"strain_rate": f"{6000 * speed / stage_height:.7g} %/min", "read_at_strains": read_at}
    return stroke, settings | {"read_every_strain": "99 %", "stop": {"strain": read_at[-1]}}


def player(
    member: Member[Any, Any], motor: str, held: Trace | None, strokes: Sequence[Trace]
) -> Callable[[Callable[[], LiveRun | None]], RigModel]:
    contact = 1.5 * getattr(member.sheet, "contact", 0.0) * member.entry.area / KPA

    def model(live: Callable[[], LiveRun | None]) -> RigModel:
        def place() -> tuple[str, int, float]:
            if (run := live()) is None or not run.sequence.open:
                return "", 0, 0.0
            return run.sequence.stage.purpose, run.sequence.number, run.elapsed - run.sequence.origin

        return RecordedShear((motor, *MOTORS[motor]), held, strokes, contact, place)

    return model
