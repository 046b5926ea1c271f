"""What a run file is born with, so that it stands alone."""

from importlib.metadata import version
from typing import Any

from analysis._sheets import Source
from daq._lab import Lab, RigSpec
from daq._lab.channels import Channel
from daq._procedures import Plan


def make_header(
    run: str, started: float, lab: Lab, rig: RigSpec, source: Source[Any], plan: Plan, *, simulated: bool
) -> dict[str, Any]:
    deflection = deflection_rows(rig)
    return {
        "run": run,
        "laboratory": lab.name,
        "rig": rig.name,
        "started": started,
        "simulated": simulated,
        "software": f"soildaq {version('soildaq')}",
        "sheet": source.written.data,
        "sheet_path": str(source.path),
        "standard_name": source.standard.name,
        "standard": source.standard.data,
        "from_rig": {"frame_deflection": deflection} if deflection and source.sheet.test == "oedometer" else {},
        "channels": {role: channel_entry(lab, channel) for role, channel in rig.channels.items()},
        "actuators": {role: str(actuator.address) for role, actuator in rig.actuators.items()},
        "plan": [stage.dump() for stage in plan.stages],
        "facts": plan.facts,
    }


def deflection_rows(rig: RigSpec) -> list[dict[str, str]]:
    return [
        {"stress": f"{point.stress:.10g} kPa", "deflection": f"{point.deflection:.10g} mm"}
        for point in rig.entry.frame_deflection
    ]


def channel_entry(lab: Lab, channel: Channel) -> dict[str, Any]:
    sensor, profile = channel.sensor, lab.instruments[channel.address.instrument].profile_name
    record = {
        "channel": channel.role,
        "instrument": f"{channel.address} ({profile})" if profile else str(channel.address),
        "sensor": channel.sensor_name,
        "serial": sensor and sensor.serial,
        "calibration": f"{channel.calibration.describe()} {channel.unit}",
        "calibrated": sensor and sensor.date and str(sensor.date),
        "due": sensor and sensor.due and str(sensor.due),
    }
    return {
        "unit": channel.unit,
        "inside_unit": channel.inside_unit,
        "calibration": channel.calibration.model_dump(mode="json", exclude_unset=True),
        "reach": channel.reach,
        "sensor_record": {key: value for key, value in record.items() if value},
    }
