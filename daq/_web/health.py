"""How the instruments are doing, and which calibrations are due."""

import datetime
from typing import Any

from daq._engine.rig import IDLE_PERIOD, Rig
from daq._laboratory import Laboratory

GRACE = 5.0  # s beyond three polls, before a rig's values count as stale


def is_stale(rig: Rig) -> bool:
    usual = rig.clock.poll_interval(max(rig.spec.period, IDLE_PERIOD), 600.0)
    return rig.poll is not None and rig.clock.now() - rig.poll.now > 3 * usual + GRACE


def instruments(laboratory: Laboratory) -> dict[str, Any]:
    lab, channels = laboratory.lab, []
    users: dict[str | None, list[str]] = {}
    for name, rig in laboratory.rigs.items():
        poll, stale = rig.poll, is_stale(rig)
        for role, channel in rig.spec.channels.items():
            instrument = lab.instruments[channel.address.instrument]
            users.setdefault(channel.sensor_name, []).append(f"{name} {role}")
            channels.append(
                {
                    "rig": name,
                    "channel": role,
                    "instrument": channel.address.instrument,
                    "point": channel.address.point,
                    "bus": instrument.bus,
                    "profile": instrument.profile_name,
                    "sensor": channel.sensor_name,
                    "raw": poll.raws[role] if poll else None,
                    "value": rig.values.get(role),
                    "unit": channel.inside_unit,
                    "quality": "stale" if stale else poll.faults.get(role, "good") if poll else "unpolled",
                    "detail": poll.details.get(role) if poll else None,
                    "polls": rig.station.polls,
                    "failures": rig.station.failures[role],
                }
            )
    sensors = [
        {
            "sensor": name,
            "serial": sensor.serial,
            "calibrated": sensor.date and str(sensor.date),
            "due": sensor.due and str(sensor.due),
            "days_left": sensor.days_left(laboratory.clock.utc()),
            "channels": users.get(name, []),
        }
        for name, sensor in sorted(lab.entry.sensors.items(), key=lambda item: item[1].due or datetime.date.max)
    ]
    return {"channels": channels, "sensors": sensors}
