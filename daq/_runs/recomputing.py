"""A channel's values worked out again from its raw numbers. What the run file holds is never rewritten."""

from collections.abc import Iterable, Mapping
from typing import Any

from daq._engine.tares import Tares
from daq._lab.calibration import Calibration
from daq._lab.channels import Address, Channel
from daq._runs.records import EventRecord, SampleRecord

UNCALIBRATED = "uncalibrated"


def recomputed(
    records: Iterable[SampleRecord], role: str, entry: Mapping[str, Any], tare_events: Iterable[EventRecord]
) -> list[SampleRecord]:
    """`entry` is a channel as a header holds it. `tare_events` are the run's zeros and reversals, of all channels."""
    calibration = Calibration.model_validate(entry["calibration"])
    channel = Channel(role, Address("", ""), entry["unit"], calibration, reach=entry.get("reach"))
    tares, known = Tares(), True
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
