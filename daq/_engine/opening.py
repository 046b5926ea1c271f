"""From a run file to a live run. A new run and a resumed one come the same way."""

from pathlib import Path
from typing import Any, NamedTuple

from analysis import InputError
from analysis._sheets import make_source
from daq._engine.rig import Rig
from daq._engine.run import LiveRun
from daq._lab import RigSpec
from daq._lab.calibration import Calibration
from daq._runs.file import open_run_file
from daq._runs.recorder import Recorder
from daq._stages import load_stage
from daq._stages.base import Stage


class StoredRun(NamedTuple):
    header: dict[str, Any]
    plan: list[Stage]
    checkpoint: dict[str, Any]
    room: tuple[float, float]
    recorder: Recorder


def read_stored(path: Path, rig: RigSpec) -> StoredRun:
    """Blocks on the disk. InputError if the run cannot safely go on."""
    with open_run_file(path) as run:
        run.verify()
        header, checkpoint = run.header, run.checkpoint
        plan = [load_stage(stage) for stage in run.plan()]
        room = make_source(run.sheet(), path, standard=run.standard()).sheet.room_temperature
    changed = {*header["channels"].keys() ^ rig.channels.keys(), *header["actuators"].keys() - rig.actuators.keys()}
    for role in header["channels"].keys() - changed:
        was, now = header["channels"][role], rig.channels[role]
        same = Calibration.model_validate(was["calibration"]).model_dump() == now.calibration.model_dump()
        if not same or was["unit"] != now.unit:
            changed.add(role)
    if changed:
        raise InputError(
            f"{path} cannot be resumed, because the lab file has changed {rig.name}'s {', '.join(sorted(changed))} "
            "since it began; put that back and restart (a calibration can be corrected when the run has ended)"
        )
    return StoredRun(header, plan, checkpoint, room, Recorder(path))


def make_live(stored: StoredRun, rig: Rig) -> LiveRun:
    run = LiveRun(stored.header, stored.plan, stored.checkpoint, rig.spec, stored.room, stored.recorder, rig.clock)
    if not stored.checkpoint:
        for role, raw in rig.zeros.items():
            if (calibrated := rig.spec.channels[role].value(raw)) is not None:
                run.zero(role, raw, calibrated)
        for doubt in rig.spec.doubts:
            run.event("warning", doubt)
        for channel in rig.spec.channels.values():
            if channel.sensor and (overdue := channel.sensor.overdue(rig.clock.utc())):
                run.event("warning", f"{channel.role}: {overdue}")
    return run
