"""A running daemon takes up a new calibration, so that its other rigs need no restart."""

import asyncio
from dataclasses import replace
from typing import cast

from daq import _data_folder
from daq._engine.rig import Rig
from daq._errors import Conflict
from daq._lab import Lab, load_lab
from daq._lab.channels import Channel


async def adopt_calibration(lab: Lab, rig: Rig, role: str) -> str:
    """Of one channel from the lab file as it now stands, or of the frame if `role` is empty."""
    name = rig.spec.name
    new = (await asyncio.to_thread(load_lab, lab.path)).rigs.get(name)
    if rig.run or rig.starting:
        raise Conflict(f"{name} has begun a test under its old calibration; correct that with `soildaq recalibrate`")
    old, channel = rig.spec.channels.get(role), new and new.channels.get(role)
    same = old and channel and (old.address, old.valve) == (channel.address, channel.valve)
    if new is None or (role and not same):
        raise Conflict(f"{name} has changed in {lab.path} since the daemon started; restart `soildaq serve`")
    if channel:
        # In place, because the rig's station and the lab hold this same mapping.
        cast(dict[str, Channel], rig.spec.channels)[role] = channel
        if rig.zeros.pop(role, None) is not None:
            await asyncio.to_thread(_data_folder.write_zeros, lab.data, name, dict(rig.zeros))
    else:
        entry = rig.spec.entry.model_copy(update={"frame_deflection": new.entry.frame_deflection})
        rig.spec = replace(rig.spec, entry=entry)
    return "The new calibration is in use."
