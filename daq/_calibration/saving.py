"""Putting a new calibration into the lab file, and into the daemon that is using it."""

import datetime
import re
from collections.abc import Mapping
from itertools import count
from pathlib import Path
from typing import Any

from analysis._documents import Document
from analysis._files import write_whole
from analysis._yaml import dump_yaml
from daq import _data_folder
from daq._client import Client, NoDaemon
from daq._editing import Keys, edit_file, value_at
from daq._errors import Conflict
from daq._lab import Lab, make_lab
from daq._lab.channels import Channel
from daq._runs.catalogue import list_runs

RECORDS = "calibrations"


def users_of(lab: Lab, rig: str, channel: Channel) -> list[tuple[str, str]]:
    """Each rig and channel that a new calibration of this one would change."""
    if channel.sensor_name is None:
        return [(rig, channel.role)]
    every = ((name, each) for name, spec in lab.rigs.items() for each in spec.channels.values())
    return [(name, each.role) for name, each in every if each.sensor_name == channel.sensor_name]


def require_idle(lab: Lab, rigs: list[str]) -> None:
    for entry in list_runs(lab.data):
        if entry.state == "running" and entry.rig in rigs:
            raise Conflict(
                f"{entry.rig} is busy with {entry.run}; calibrate when that has ended, "
                "and correct it then with `soildaq recalibrate`"
            )


def sensor_changes(lab: Lab, rig: str, channel: Channel, entry: Mapping[str, Any]) -> dict[Keys, Any]:
    """A channel that had its own scale and offset gets a sensor."""
    if channel.sensor_name:
        return {("sensors", channel.sensor_name, key): value for key, value in entry.items()}
    stem = f"{rig}-{channel.role}"
    name = next(each for n in count(1) if (each := stem if n == 1 else f"{stem}-{n}") not in lab.entry.sensors)
    own = ("rigs", rig, "channels", channel.role)
    return {
        ("sensors", name): {"unit": channel.unit, **entry},
        (*own, "sensor"): name,
        **{(*own, key): None for key in ("scale", "offset", "unit")},
    }


def save(lab: Lab, name: str, changes: Mapping[Keys, Any], record: Mapping[str, Any]) -> Path:
    """The points and what they replace are kept first, so that they outlive a lab file that cannot be changed."""
    data = Document.read(lab.path).data
    replaced = {".".join(keys): old for keys in changes if (old := value_at(data, keys)) is not None}
    stem = re.sub(r"[^\w.-]", "-", f"{name}-{datetime.date.today()}")
    paths = (lab.data / RECORDS / f"{stem}{f'-{n}' if n > 1 else ''}.yaml" for n in count(1))
    path = next(each for each in paths if not each.exists())
    write_whole(path, dump_yaml({**record, "replaces": replaced}))
    edit_file(lab.path, changes, lambda document: make_lab(document, lab.path))
    return path


def put_to_use(lab: Lab, rig: str, role: str = "") -> None:
    """A zero taken under the old calibration would undo the new one's offset, so it goes."""
    try:
        Client(lab.path).post("rigs", rig, "calibrated", body={"text": role})
    except NoDaemon:
        if (zeros := _data_folder.read_zeros(lab.data, rig)).pop(role, None) is not None:
            _data_folder.write_zeros(lab.data, rig, zeros)
