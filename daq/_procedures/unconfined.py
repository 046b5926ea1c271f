"""Unconfined compression: touch, compress, unload."""

from typing import Any

from analysis._sheets import Source
from analysis._sheets.unconfined import Sheet
from daq._procedures import Plan, require_channels, require_within, strength
from daq._runs.records import StageRecord
from daq._stages.base import Equipment
from daq._stages.compress import GAUGE, LOAD, MOTOR, Compress
from daq._stages.unload import Unload


def plan(source: Source[Sheet], rig: Equipment) -> Plan:
    sheet, facts = source.sheet, strength.specimen_facts(source)
    require_channels(source, rig, GAUGE, LOAD)
    rate = strength.stated(source, "strain_rate") or sheet.usual_strain_rate
    require_within(source, strength.place(source, "strain_rate"), rig, MOTOR, rate * facts["height"])
    strength.require_travel(source, ("specimen", "height"), rig, MOTOR, sheet.stop.strain * facts["height"])
    strength.require_load(source, ("expected_load",), rig, MOTOR, 0.0)
    compress = Compress(
        name="Compress",
        purpose="shear",
        strain_rate=rate,
        schedule=strength.strain_schedule(sheet),
        strain=sheet.stop.strain,
        count_from=sheet.stop.from_strain,
        steady_readings=sheet.stop.steady_readings,
    )
    free = 2 * sheet.contact * facts["area"] / 1e6
    unload = Unload(name="Take off the load", purpose="unloading", motor=MOTOR, speed=sheet.unloading_rate, free=free)
    return Plan(
        [strength.docking(source, rig, "Bring the platen to the specimen", in_cell=False), compress, unload], facts
    )


def recorded_data(source: Source[Sheet], stages: list[StageRecord]) -> dict[str, Any]:
    return strength.unless_written(source, strength.compression_data(stages))
