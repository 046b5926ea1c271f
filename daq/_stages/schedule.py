"""Readings on a time schedule."""

import math
from collections.abc import Iterable

from pydantic import BaseModel, ConfigDict

from daq._stages.base import Reading, Sample, Tick


class Schedule(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    times: tuple[float, ...]
    every: float  # from then on, at each multiple of this

    def after(self, time: float) -> float:
        later = next((planned for planned in self.times if planned > time), None)
        return later if later is not None else (math.floor(time / self.every + 1e-9) + 1) * self.every


def grace(planned: float, following: float, period: float) -> float:
    """How late a reading may be. Any later and it would misstate the schedule, so it is marked missed."""
    return min(max(2.0, 2 * period, 0.02 * planned), 300.0, 0.9 * (following - planned))


def take_due(tick: Tick, role: str, planned: float, following: float, earlier: Iterable[Sample] = ()) -> Reading | None:
    """The reading planned for a time that has come, or None while it is worth trying again.

    `earlier` samples serve for times that had passed before time zero was known.
    """
    allowed = grace(planned, following, tick.rig.period)
    due = tick.origin + planned
    good = [sample for sample in (*earlier, tick.sample) if sample.values.get(role) is not None]
    nearest = min(good, key=lambda sample: abs(sample.elapsed - due), default=None)
    if nearest and abs(nearest.elapsed - due) <= allowed:
        if nearest is tick.sample and nearest.faults and tick.now - due + 2 * tick.rig.period < min(allowed, 2.0):
            return None  # another channel may answer at the next poll
        return Reading(planned, nearest.elapsed - tick.origin, nearest)
    if tick.now - due + tick.rig.period < allowed:
        return None
    if tick.value(role) is None and tick.now - due <= allowed + 5.0:
        return Reading(planned, tick.time, tick.sample)  # a flagged gap, with whatever the other channels gave
    return Reading(planned, planned, None)
