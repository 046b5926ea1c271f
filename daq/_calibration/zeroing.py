"""Zeroing a channel, through the daemon or without one."""

from pathlib import Path

from daq import _data_folder
from daq._calibration.taking import find_channel, mean_raw
from daq._client import Client, NoDaemon
from daq._errors import Conflict, WorkError
from daq._lab import load_lab
from daq._runs.catalogue import list_runs


def zero_channel(path: Path, rig: str, role: str) -> str:
    try:
        return str(Client(path).post("rigs", rig, "zero", body={"text": role})["message"])
    except NoDaemon:
        lab = load_lab(path)
    channel = find_channel(lab, rig, role)
    with _data_folder.claim(lab.data):
        if busy := [entry.run for entry in list_runs(lab.data) if (entry.rig, entry.state) == (rig, "running")]:
            raise Conflict(f"{busy[0]} is unfinished on {rig}; start `soildaq serve`, so that the run records the zero")
        raw, _ = mean_raw(lab, rig, role, 1)
        if channel.value(raw) is None:
            raise WorkError(f"{role} reads raw {raw:.9g}, outside its calibration; check the sensor and its wiring")
        _data_folder.write_zeros(lab.data, rig, _data_folder.read_zeros(lab.data, rig) | {role: raw})
    return f"{role} is zeroed."
