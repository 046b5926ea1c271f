"""Correcting the calibration of a run that has ended. The correction is an event; the original stays."""

from pathlib import Path
from typing import Any

from analysis import InputError
from analysis._errors import suggest
from daq._amending import amend_anywhere, daemon_of, find_run, remake
from daq._calibration.frame import GAUGE
from daq._calibration.taking import find_channel
from daq._errors import Conflict, NotFound
from daq._lab import load_lab
from daq._runs.catalogue import RunEntry
from daq._runs.file import RunFile, append_event, open_run_file
from daq._runs.header import channel_entry, deflection_rows
from daq._runs.recomputing import gain, recomputed


def _lost(run: RunFile, role: str, entry: dict[str, Any]) -> tuple[int, int]:
    """How many readings the calibration does not reach, of how many."""
    readings = recomputed(run.readings(), role, entry, run.events_of("zero", "reversal"))
    taken = [reading for reading in readings if reading.raws.get(role) is not None]
    return sum(reading.values[role] is None for reading in taken), len(taken)


def _remake(entry: RunEntry, lab: Path) -> list[str]:
    if client := daemon_of(entry, lab):
        client.post("rigs", entry.rig or "", "recalibrated", body={"text": entry.run})
        return []
    return remake(entry, lab)


def _ended(name: str, lab: Path) -> RunEntry:
    entry = find_run(name, lab)
    if entry.state == "running":
        raise Conflict(f"{entry.run} is unfinished; its raw values are kept, so correct it when it has ended")
    return entry


def correct_channel(name: str, role: str, lab: Path, *, original: bool) -> tuple[str, list[str]]:
    """Under the calibration that the lab file now has, or the run's `original`. Gives what was done, and warnings."""
    entry = _ended(name, lab)
    with open_run_file(entry.path) as run:
        if role not in run.channels:
            raise NotFound(f'{entry.run} has no channel "{role}"; {suggest(role, run.channels)}')
        was, new = run.channels[role], run.header["channels"][role]
        if not original:
            loaded = load_lab(lab)
            new = channel_entry(loaded, find_channel(loaded, entry.rig or "", role))
            # The run was read from that point, wherever the sensor is wired now.
            new["sensor_record"]["instrument"] = was["sensor_record"]["instrument"]
            serials = [each["sensor_record"].get("serial") for each in (was, new)]
            if all(serials) and serials[0] != serials[1]:
                raise InputError(
                    f"{entry.run} used sensor {serials[0]}, and {lab} now has {serials[1]} on {role}; "
                    "give --lab a copy that names the sensor it used"
                )
        if all(was[key] == new[key] for key in ("unit", "calibration", "sensor_record")):
            remedy = "" if original else f"; correct it in {lab} first, by hand or with `soildaq calibrate`"
            raise InputError(f"{entry.run} already has that calibration of {role}{remedy}")
        lost, taken = _lost(run, role, new)
        data = {"channel": role, "entry": new, "gain": gain(run.readings(), role, run.header["channels"][role], new)}
    if lost and lost == taken and not original:
        raise InputError(f"{entry.run}'s raw values of {role}, or its zero, lie outside that calibration; check it")
    before, after = (each["sensor_record"]["calibration"] for each in (was, new))
    words = f"Recomputed {role} from its raw values as {after}, in place of {before}."
    append_event(entry.path, "recalibration", words, data)
    gaps = [f"{lost} of {taken} readings lie outside that calibration, and are gaps"] if lost else []
    return words, gaps + _remake(entry, lab)


def correct_frame(name: str, lab: Path, *, original: bool) -> tuple[str, list[str]]:
    entry = _ended(name, lab)
    if entry.test != "oedometer":
        raise InputError(f"{entry.run} is not an oedometer test, so no frame's deflection applies to it")
    if original:
        with open_run_file(entry.path) as run:
            rows = run.header["sheet"].get("frame_deflection")
    else:
        find_channel(loaded := load_lab(lab), entry.rig or "", GAUGE)
        if not (rows := deflection_rows(loaded.rigs[entry.rig or ""])):
            raise InputError(f"{lab} has no frame_deflection for {entry.rig}; `soildaq calibrate {entry.rig} frame`")
    words = f"{entry.run} now has the frame's deflection {'that it began with' if original else f'from {lab}'}."
    return words, amend_anywhere(name, {"frame_deflection": rows}, lab)
