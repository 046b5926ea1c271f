"""Following a curve of stress against travel: its readings, its noise, and its peak."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, median
from typing import Any

from daq._stages.base import Reading, Sample, Tick
from daq._stages.schedule import Schedule

CLEAR = 5.0  # standard deviations of one poll, by which a change stands clear of the noise
LEAST_CHANGE = 0.5  # kPa
LEAST_FALL = 0.01  # of the peak; a load cell drifts by less
STRETCH = 0.001  # of strain; the curve is judged by the median of each
POLLS = 3  # in a stretch, at least
NEAR_FAILURE = 0.0025  # of strain between readings, while the curve is level at its top
SUDDEN = 0.05  # a drop between two readings, as a share of the peak
SUDDEN_PORE = 5.0  # kPa
EARLY = 1e-5  # of strain: a reading so near its mark is on it
LEAP = 0.002  # of strain in one poll, beyond the frame's own pace: believed only when the next poll agrees
SLIPPED = 0.01  # likewise, and worth a warning


def noise_of(values: Sequence[float]) -> float:
    """The standard deviation of white noise, from second differences, which a steady trend does not touch."""
    values = list(values)
    bends = sorted(abs(a - 2 * b + c) for a, b, c in zip(values, values[1:], values[2:], strict=False))
    # Leaving out the largest tenth leaves out a spike, or the peak itself.
    return fmean(bends[: len(bends) - len(bends) // 10]) / 1.61 if bends else 0.0


@dataclass
class Curve:
    """The part of a stage's state that `follow` keeps. Strain is travel over the specimen's height or width."""

    strain: float = 0.0
    stress: float = 0.0  # the median of the last few polls
    noise: float = 0.0
    mark: float = 0.0  # the strain of the next scheduled reading
    stretch: float = 0.0  # the strain at which this one began
    level: float = 0.0  # the stress in the last whole stretch,
    level_before: float = 0.0  # and in the one before
    peak: float = 0.0
    peak_strain: float = 0.0
    read_at: float = -1.0  # the elapsed time of the last reading
    read_strain: float = 0.0
    read_stress: float = 0.0
    read_pore: float | None = None
    best: list[Any] | None = None  # the highest stress since then, and its sample

    @property
    def clear(self) -> float:
        return max(LEAST_CHANGE, CLEAR * self.noise)

    def has_fallen(self, share: float = 0.0) -> bool:
        """From the peak, for two stretches together, and by more than noise could explain."""
        fall = self.peak - max(self.level, self.level_before)
        return self.peak > 4 * self.clear and fall > max(self.clear, LEAST_FALL * self.peak, share * self.peak)


def is_wild(tick: Tick, strain: float) -> bool:
    """Call before `follow`. One poll that puts the frame far ahead would use up the readings still to come."""
    if tick.scratch.get("strains of") != tick.origin:
        tick.scratch.update({"strains of": tick.origin, "strains": deque(maxlen=3)})
    strains = tick.scratch["strains"]
    strains.append((tick.now, strain))
    if len(strains) < 3:
        return False
    (t0, first), (t1, second), (t2, _) = strains
    leapt = tick.scratch.pop("leapt", 0.0)
    if leapt > SLIPPED and abs(strain - first) > SLIPPED and not tick.facts.get("slip_warned"):
        tick.facts["slip_warned"] = True
        words = f"The displacement jumped from {first:.1%} to {strain:.1%} of the specimen"
        tick.event("warning", f"{words} in one poll. Check that the gauge has not slipped.")
    beyond = abs(strain - second) - 3 * abs(second - first) * max(1.0, (t2 - t1) / max(t1 - t0, 1e-3))
    if leapt or beyond <= LEAP:
        return False
    tick.scratch["leapt"] = beyond
    tick.poll_within(0.0)
    return True


def follow(curve: Curve, tick: Tick, schedule: Schedule, strain: float, stress: float) -> bool:
    """Take in a poll, and take whatever readings are due. True if one of them was on the schedule."""
    if tick.scratch.get("curve of") != tick.origin:
        tick.scratch.update({"curve of": tick.origin, "polls": deque(maxlen=40), "stretch": deque(maxlen=500)})
    polls, stretch = tick.scratch["polls"], tick.scratch["stretch"]
    polls.append((stress, tick.sample))
    stretch.append(stress)
    latest = list(polls)[-POLLS:]
    if strain < curve.stretch - SLIPPED:  # the gauge has come back, so what lies ahead is read again
        curve.stretch, curve.read_strain, curve.mark = strain, strain, schedule.after(max(0.0, strain))
        curve.peak_strain = min(curve.peak_strain, strain)
    curve.strain = strain
    curve.stress, typical = sorted(latest, key=lambda poll: poll[0])[(len(latest) - 1) // 2]
    if len(latest) == POLLS and curve.stress > (curve.best[0] if curve.best else curve.read_stress):
        curve.best = [curve.stress, list(typical)]
    if strain - curve.stretch >= STRETCH - EARLY and len(stretch) >= POLLS:
        curve.noise = noise_of([poll[0] for poll in polls]) if len(polls) >= 12 else curve.noise
        curve.level_before, curve.level, curve.stretch = curve.level, median(stretch), strain
        stretch.clear()
        if curve.level > curve.peak:
            curve.peak, curve.peak_strain = curve.level, strain - STRETCH / 2
    scheduled = strain >= curve.mark - EARLY
    if scheduled:
        while (following := schedule.after(curve.mark)) <= strain + EARLY:
            tick.readings.append(Reading(None, tick.time, None))  # the frame went by it unseen
            curve.mark, curve.best = following, None
        curve.mark = following
    if scheduled or _worth_reading(curve, [poll[1] for poll in latest]):
        read(curve, tick)
    return scheduled


def _pore(samples: Sequence[Sample]) -> float | None:
    values = [value for sample in samples if (value := sample.values.get("pore_pressure")) is not None]
    return median(values) if values else None


def _worth_reading(curve: Curve, latest: Sequence[Sample]) -> bool:
    gone = curve.strain - curve.read_strain
    if gone < STRETCH / 4 or curve.mark - curve.strain < STRETCH / 4:
        return False
    pore = _pore(latest)
    if pore is not None and curve.read_pore is not None and curve.read_pore - pore > SUDDEN_PORE:
        return gone >= STRETCH
    if curve.read_stress - curve.stress > max(curve.clear, SUDDEN * curve.peak):
        return True
    levelling = curve.level - curve.level_before < 0.005 * curve.peak + curve.noise
    at_top = curve.level > 0.97 * curve.peak and curve.strain - curve.peak_strain < 4 * NEAR_FAILURE
    return gone >= NEAR_FAILURE and levelling and at_top and curve.mark - curve.strain > NEAR_FAILURE / 2


def read(curve: Curve, tick: Tick) -> None:
    """Take a reading; and before it, that of a peak which has gone by since the last."""
    if any(reading.sample is tick.sample for reading in tick.readings):
        return
    if curve.best and curve.best[0] >= curve.peak and curve.best[0] - curve.stress > curve.clear:
        sample = Sample(*curve.best[1])
        if sample.elapsed > curve.read_at:
            tick.readings.append(Reading(None, sample.elapsed - tick.origin, sample))
    tick.read()
    curve.read_at, curve.read_strain, curve.read_stress, curve.best = tick.now, curve.strain, curve.stress, None
    curve.read_pore = _pore([poll[1] for poll in list(tick.scratch.get("polls", ()))[-POLLS:]])


def await_mark(curve: Curve, tick: Tick, strain_rate: float, end: float) -> None:
    """Poll often enough to follow the curve, and when the next reading should be due."""
    tick.poll_within(STRETCH / POLLS / strain_rate * 1.05)
    tick.wake_at(tick.now + max(tick.rig.period, (min(curve.mark, end) - curve.strain) / strain_rate))
