"""Calibrating an oedometer frame's own deflection, with a steel disc in place of the specimen."""

import datetime
from pathlib import Path

from analysis import InputError
from daq._calibration.fitting import Point, averaged
from daq._calibration.saving import put_to_use, require_idle, save
from daq._calibration.sensor import confirm_saving
from daq._calibration.taking import find_channel, mean_raw, take_points
from daq._commands.app import print_table, warn
from daq._errors import WorkError
from daq._lab import Lab
from daq._lab.calibration import Pair
from daq._runs.file import open_run_file

GAUGE = "axial_displacement"
NOISE = 0.003  # mm
LARGE = 1.0  # mm; a frame that gives this much has soil in it, or is loose


def deflections(points: list[Pair]) -> list[Pair]:
    """From (stress, gauge reading): the mean of loading and unloading, counted from the lowest stress."""
    means = averaged(points)
    if len(means) < 2 or means[0][0] < 0:
        raise ValueError("it takes two different stresses or more, none below zero")
    if means[-1][1] - means[0][1] < -NOISE:
        raise ValueError("the gauge reads less under load; settlement counts up, so give its scale the other sign")
    return [(stress, reading - means[0][1]) for stress, reading in means]


def _from_run(path: Path, rig: str) -> list[Pair]:
    with open_run_file(path) as run:
        if (run.header["rig"], run.header["sheet"]["test"]) != (rig, "oedometer"):
            raise InputError(f"{path}: not an oedometer run on {rig}; run a sheet on its steel disc, and give that")
        # The gauge was zeroed under the seating stress.
        points = [(stage.spec["targets"].get("vertical_stress", 0.0), 0.0) for stage in run.stages[:1]]
        for stage in run.stages:
            values = [reading.values[GAUGE] for reading in run.readings(stage=stage.number) if reading.time > 0]
            if stage.purpose == "increment" and (good := [value for value in values if value is not None]):
                points.append((stage.spec["target"], good[-1]))
    try:
        return deflections(points)
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None


def calibrate_frame(lab: Lab, rig: str, *, run: Path | None, samples: int, yes: bool) -> None:
    channel = find_channel(lab, rig, GAUGE)
    require_idle(lab, [rig])

    def use(points: list[Point]) -> list[Pair]:
        return deflections([(stress, channel.value(raw) or 0.0) for stress, raw in points])

    def measure() -> tuple[float, float]:
        raw, scatter = mean_raw(lab, rig, GAUGE, samples)
        if channel.value(raw) is None:
            raise WorkError("the gauge is outside its calibration")
        return raw, scatter

    if run is None:
        print(f"Put a steel disc in {rig}'s cell, with the stones and papers. Begin at the seating stress.")
    table = _from_run(run, rig) if run else take_points("kPa", measure, use)
    print_table(["stress (kPa)", "deflection (mm)"], [[f"{stress:.6g}", f"{by:z.4f}"] for stress, by in table])
    if table[-1][1] > LARGE:
        warn("that is a great deal for a frame; check that the cell held a steel disc, and that nothing is loose")
    confirm_saving(lab, yes)
    rows = [{"stress": f"{stress:.6g} kPa", "deflection": f"{by:z.4f} mm"} for stress, by in table]
    record = {"rig": rig, "date": str(datetime.date.today()), "frame_deflection": rows}
    kept = save(lab, f"{rig}-frame", {("rigs", rig, "frame_deflection"): rows}, record)
    print(f"Saved. Oedometer runs on {rig} allow for it from now on. The record is {kept}")
    put_to_use(lab, rig)
