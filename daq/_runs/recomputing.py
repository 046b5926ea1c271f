"""A channel's values worked out again from its raw numbers. What the run file holds is never rewritten."""

from collections.abc import Iterable, Mapping
from typing import Any

from daq._engine.tares import Tares
from daq._lab.calibration import Calibration
from daq._lab.channels import Address, Channel
from daq._runs.records import EventRecord, SampleRecord

UNCALIBRATED = "uncalibrated"
# What a stage notes as it ends that is a change in one channel, and so grows with that channel's calibration.
CHANGES = {
    "shortening": "axial_displacement",
    "settlement": "axial_displacement",
    "swelling_movement": "axial_displacement",
    "drained": "volume",
    "cell_increase": "cell_pressure",
    "pore_increase": "pore_pressure",
}


def _channel(role: str, entry: Mapping[str, Any]) -> Channel:
    calibration = Calibration.model_validate(entry["calibration"])
    return Channel(role, Address("", ""), entry["unit"], calibration, reach=entry.get("reach"))


def gain(records: Iterable[SampleRecord], role: str, recorded: Mapping[str, Any], entry: Mapping[str, Any]) -> float:
    """A change under `entry` for each one as recorded, over the travel of the run. Exact for straight lines."""
    old, new = _channel(role, recorded), _channel(role, entry)
    raws = {raw for record in records if (raw := record.raws.get(role)) is not None}
    pairs = [(x, y) for raw in raws if (x := old.value(raw)) is not None and (y := new.value(raw)) is not None]
    (x0, y0), (x1, y1) = min(pairs, default=(0.0, 0.0)), max(pairs, default=(0.0, 0.0))
    return (y1 - y0) / (x1 - x0) if x1 != x0 else 1.0


def rescaled(noted: Any, gains: Mapping[str, float], key: str = "") -> Any:
    """A stage's outcome, under each channel's `gain`."""
    if isinstance(noted, dict):
        return {name: rescaled(each, gains, name) for name, each in noted.items()}
    if isinstance(noted, list):
        return [rescaled(each, gains, key) for each in noted]
    return noted * gains[CHANGES[key]] if noted is not None and CHANGES.get(key) in gains else noted


def recomputed(
    records: Iterable[SampleRecord], role: str, entry: Mapping[str, Any], tare_events: Iterable[EventRecord]
) -> list[SampleRecord]:
    """`entry` is a channel as a header holds it. `tare_events` are the run's zeros and reversals, of all channels."""
    channel, tares, known = _channel(role, entry), Tares(), True
    after: list[Tares | None] = [Tares()]  # each number of events; None while the zero itself is beyond the calibration
    for event in tare_events:
        if event.data["channel"] == role:
            calibrated = channel.value(event.data["raw"])
            (tares.zero if event.kind == "zero" else tares.reverse)(role, calibrated or 0.0)
            known = calibrated is not None and (known or event.kind == "zero")
        after.append(Tares(dict(tares.shifts), dict(tares.reversed)) if known else None)

    def again(record: SampleRecord) -> SampleRecord:
        if (raw := record.raws.get(role)) is None:
            return record
        own = after[record.tares]
        value = own.apply({role: channel.value(raw)})[role] if own else None
        faults = {key: fault for key, fault in record.faults.items() if key != role}
        gap = {role: UNCALIBRATED} if value is None else {}
        return record._replace(values={**record.values, role: value}, faults=faults | gap)

    return [again(record) for record in records]
