"""Calibrating a channel's sensor."""

import datetime
from functools import partial
from typing import Any

from analysis import InputError
from daq._calibration.fitting import Fit, Point, fit_points
from daq._calibration.saving import put_to_use, require_idle, save, sensor_changes, users_of
from daq._calibration.taking import ask, find_channel, mean_raw, take_points
from daq._commands.app import print_table, warn
from daq._errors import WorkError
from daq._lab import Lab
from daq._lab.calibration import parse_date
from daq._lab.channels import Channel

USUAL_INTERVAL = datetime.timedelta(days=365)
POOR_FIT = 0.01  # of the span


def _due(channel: Channel, given: str | None, today: datetime.date) -> datetime.date:
    sensor = channel.sensor
    if given is None:
        return today + (sensor.due - sensor.date if sensor and sensor.date and sensor.due else USUAL_INTERVAL)
    try:
        due = parse_date(given)
    except ValueError as error:
        raise InputError(f"--due: {error}") from None
    if due < today:
        raise InputError(f"--due: {due} has passed; give the date of the next calibration")
    return due


def _share(share: float | None, otherwise: str) -> str:
    return otherwise if share is None else f"{100 * share:.3f} % of span"


def _show(channel: Channel, points: list[Point], fit: Fit) -> dict[str, str]:
    unit = f" ({channel.unit})" if channel.unit else ""
    places = max(0, 5 - int(f"{fit.span:e}".partition("e")[2]))
    rows = [
        [f"{reference:.8g}", f"{raw:.9g}", f"{reference + residual:z.{places}f}", f"{residual:+z.{places}f}"]
        for (reference, raw), residual in zip(points, fit.residuals, strict=True)
    ]
    print()
    print_table([f"reference{unit}", "raw", f"fitted{unit}", f"residual{unit}"], rows)
    figures = {
        "largest residual": _share(fit.largest_residual, ""),
        "non-linearity": _share(fit.non_linearity, "unknown; it takes three references"),
        "hysteresis": _share(fit.hysteresis, "unknown; it takes points on the way down too"),
    }
    print(f"\nCalibration: {fit.calibration.describe()} {channel.unit}")
    for title, figure in figures.items():
        print(f"{title.capitalize()}: {figure}")
    print(f"It replaces: {channel.calibration.describe()} {channel.unit}")
    if fit.largest_residual > POOR_FIT:
        warn("the fit is poor; look for a mistyped point or a sticking sensor, or use another --fit")
    return figures


def confirm_saving(lab: Lab, yes: bool) -> None:
    while not yes:
        answer = ask(f"Save it in {lab.path}? [y/n] ")
        if answer is None or answer.lower() in ("n", "no"):
            raise WorkError("Not saved." if answer else "Not saved; answer y, or give --yes.")
        yes = answer.lower() in ("y", "yes")


def calibrate_sensor(
    lab: Lab, rig: str, role: str, *, kind: str, samples: int, serial: str | None, due: str | None, yes: bool
) -> None:
    channel, today = find_channel(lab, rig, role), datetime.date.today()
    users, until = users_of(lab, rig, channel), _due(channel, due, today)
    require_idle(lab, [name for name, _ in users])
    print(f"Calibrating {', '.join(' '.join(user) for user in users)}, read at {channel.address}.")
    measure = partial(mean_raw, lab, rig, role, samples)
    points, fit = take_points(channel.unit, measure, lambda points: (points, fit_points(points, kind)))
    figures = _show(channel, points, fit)
    confirm_saving(lab, yes)
    require_idle(lab, [name for name, _ in users])
    serial = serial or (channel.sensor.serial if channel.sensor else None)
    entry: dict[str, Any] = {"serial": serial} if serial else {}
    entry |= {"date": str(today), "due": str(until), "calibration": fit.entry}
    rows = [{"reference": f"{reference:.12g}", "raw": f"{raw:.12g}"} for reference, raw in points]
    record = {"rig": rig, "channel": role, "unit": channel.unit, **entry, **figures, "points": rows}
    kept = save(lab, channel.sensor_name or f"{rig}-{role}", sensor_changes(lab, rig, channel, entry), record)
    print(f"Saved, and due again on {until}. The points and the old calibration are in {kept}")
    for user in users:
        put_to_use(lab, *user)
