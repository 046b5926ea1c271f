"""One load's readings, made ready for the constructions: in order, one to a time, and growing."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis._sheets.curve import Period
from analysis._tables import Array

Mask = NDArray[np.bool_]
SAME_TIME = 0.02  # a reading is named by its time to within this share
_KEPT_AS_READ = 60
_STEP = 0.05  # log cycles, between thinned readings


class OverrideError(ValueError):
    """An override that the readings cannot follow."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


@dataclass(frozen=True)
class Knock:
    time: float
    size: float
    lasting: bool  # the gauge stayed displaced, rather than giving one wild reading


@dataclass(frozen=True)
class Record:
    time: Array  # after the load went on, rising
    movement: Array  # since the reading before loading, or else the first; swelling is turned round to be positive
    sign: float  # −1 if it was turned round
    has_zero: bool
    resolution: float  # the gauge's step, or 0 if it shows none
    left_out: tuple[tuple[float, float], ...] = ()
    knocks: tuple[Knock, ...] = field(default=())

    @property
    def least_noise(self) -> float:
        return max(self.resolution / np.sqrt(12), 3e-4 * self.extent, 1e-9)

    @property
    def extent(self) -> float:
        """How far it moved, whatever a few wild readings say."""
        picked = np.sort(_spread_out(self.movement))
        return float(picked[-2] - picked[1] if len(picked) > 20 else np.ptp(picked))

    def only(self, keep: Mask) -> "Record":
        return replace(self, time=self.time[keep], movement=self.movement[keep])

    def leaving_out(self, wild: Mask) -> "Record":
        points = tuple(zip(self.time[wild].tolist(), self.movement[wild].tolist(), strict=True))
        return replace(self.only(~wild), left_out=self.left_out + points)

    def within(self, period: Period, key: str, least: int = 2) -> Mask:
        start, end = period.start or 0.0, period.end or np.inf
        inside = (self.time >= start * (1 - SAME_TIME)) & (self.time <= end * (1 + SAME_TIME))
        if inside.sum() < least:
            raise OverrideError(key, f"takes in {inside.sum()} of the readings, and needs {least}; widen it")
        return inside

    def thinned(self) -> "Record":
        """Medians over equal steps of log time, so that a logger's last hours do not outvote its first minutes."""
        if len(self.time) <= _KEPT_AS_READ:
            return self
        cycles = np.log10(self.time / self.time[0])
        step = np.clip(_STEP, cycles[-1] / 150, cycles[-1] / _KEPT_AS_READ)
        starts = np.flatnonzero(np.diff(np.floor(cycles / step + 1e-6))) + 1
        time, movement = (
            np.array([np.median(part) for part in np.split(each, starts)]) for each in (self.time, self.movement)
        )
        return replace(self, time=time, movement=movement)


def make_record(times: ArrayLike, values: ArrayLike, load_at: float = 0.0) -> Record:
    time, value = np.asarray(times, float) - load_at, np.asarray(values, float)
    known = np.isfinite(time) & np.isfinite(value)
    time, first = np.unique(time[known], return_index=True)
    value = value[known][first]
    before = int(np.searchsorted(time, 0, side="right"))
    movement = value[before:] - (value[max(before - 1, 0)] if len(value) else 0.0)
    sign = direction(movement) or (-1.0 if len(movement) and movement[-1] < 0 else 1.0)
    return Record(time[before:], sign * movement, sign, before > 0, _resolution(movement))


def direction(values: Array) -> float:
    """+1, −1 or 0: which way most readings go, however far one knock goes the other way."""
    steps = np.diff(_spread_out(values))
    steps = steps[steps != 0]
    limit = np.sort(np.abs(steps))[-min(3, len(steps))] if len(steps) else 0.0
    return float(np.sign(np.clip(steps, -limit, limit).sum()))


def _spread_out(values: Array) -> Array:
    """Up to 40 of them, closer together at the start."""
    if len(values) <= 40:
        return values
    picked: Array = values[np.unique(np.geomspace(1, len(values), 40).round().astype(int)) - 1]
    return picked


def _resolution(values: Array) -> float:
    gaps = np.diff(np.unique(values))
    gaps = gaps[gaps > 1e-6 * gaps.max(initial=0.0)][:200]
    if len(gaps) < 3:
        return float(gaps.min()) if len(gaps) and len(values) > 4 else 0.0
    for parts in range(1, 13):
        steps = gaps / gaps.min() * parts
        if np.all(np.abs(steps - steps.round()) < 0.02):
            return float(gaps.min() / parts)
    return 0.0
