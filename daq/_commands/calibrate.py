"""Calibrating and zeroing."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from analysis import InputError
from daq._commands.app import LAB, LabOption, RigArgument, command, warn

FRAME = "frame"
ChannelOrFrame = Annotated[
    str, typer.Argument(metavar="CHANNEL", help=f'A channel, or "{FRAME}" for an oedometer\'s own deflection.')
]


@command()
def calibrate(
    rig: RigArgument,
    channel: ChannelOrFrame,
    fit: Annotated[
        Literal["linear", "quadratic", "cubic", "table"] | None, typer.Option(help="Linear if not given.")
    ] = None,
    serial: Annotated[str | None, typer.Option(help="The sensor's serial number.")] = None,
    due: Annotated[str | None, typer.Option(metavar="YYYY-MM-DD", help="When it must be calibrated again.")] = None,
    samples: Annotated[int, typer.Option(min=1, max=1000, help="Polls averaged at each point.")] = 5,
    run: Annotated[
        str | None,
        typer.Option("--run", metavar="RUN", help="For a frame: take the points from a run on a steel disc."),
    ] = None,
    yes: Annotated[bool, typer.Option("--yes", help="Save without asking.")] = False,
    lab: LabOption = LAB,
) -> None:
    """Take reference points, fit a calibration, and save it in the lab file."""
    from daq._amending import find_run
    from daq._calibration.frame import calibrate_frame
    from daq._calibration.sensor import calibrate_sensor
    from daq._lab import load_lab

    loaded = load_lab(lab)
    if channel != FRAME:
        if run:
            raise InputError(f"--run is for `calibrate {rig} {FRAME}`; `soildaq recalibrate` corrects a run")
        calibrate_sensor(loaded, rig, channel, kind=fit or "linear", samples=samples, serial=serial, due=due, yes=yes)
    elif fit or serial or due:
        raise InputError("--fit, --serial and --due are for a sensor; leave them out for a frame")
    else:
        disc: Path | None = find_run(run, lab).path if run else None
        calibrate_frame(loaded, rig, run=disc, samples=samples, yes=yes)


@command()
def zero(rig: RigArgument, channel: Annotated[str, typer.Argument(metavar="CHANNEL")], lab: LabOption = LAB) -> None:
    """Take a channel's present value as its zero."""
    from daq._calibration.zeroing import zero_channel

    print(zero_channel(lab, rig, channel))


@command()
def recalibrate(
    run: Annotated[str, typer.Argument(metavar="RUN", help="A run's name, or its file.")],
    channel: ChannelOrFrame,
    original: Annotated[bool, typer.Option("--original", help="Go back to what the run was recorded with.")] = False,
    lab: LabOption = LAB,
) -> None:
    """Recompute a run from its raw values, under the calibration now in the lab file. The original is kept."""
    from daq._calibration.correcting import correct_channel, correct_frame

    if channel == FRAME:
        words, problems = correct_frame(run, lab, original=original)
    else:
        words, problems = correct_channel(run, channel, lab, original=original)
    print(words)
    for problem in problems:
        warn(problem)
