"""Seeing a load go on from the movement of a gauge."""

from collections import deque
from collections.abc import Sequence
from itertools import pairwise
from statistics import linear_regression, median
from typing import NamedTuple

from daq._stages.base import Sample, Tick

WINDOW = 120.0  # s in which a slow soil must move clear of the noise
SPACING = 0.19  # s between the samples that are kept
SUSTAIN = 3.0  # s that the movement must last: a knock springs back
SAMPLES = 1500


class Onset(NamedTuple):
    elapsed: float
    before: Sample  # the last one in which nothing had moved


def remember(tick: Tick, role: str) -> deque[Sample]:
    """The recent good samples, with this one added."""
    recent: deque[Sample] = tick.scratch.setdefault("recent", deque(maxlen=SAMPLES))
    if recent and recent[-1].tares != tick.sample.tares:
        recent.clear()
    if tick.value(role) is not None and (not recent or tick.now - recent[-1].elapsed >= SPACING):
        recent.append(tick.sample)
    return recent


def find_onset(
    recent: Sequence[Sample], role: str, *, since: float, direction: float, least: float, sustain: float = SUSTAIN
) -> Onset | None:
    """When, after `since`, the gauge left its course by at least `least` in `direction` and stayed away."""
    points = [(sample.elapsed, direction * (sample.values[role] or 0.0), sample) for sample in recent]
    if not points:
        return None
    now = points[-1][0]
    split = max(1, sum(time <= max(since, now - WINDOW) for time, _, _ in points))
    earlier, later = points[:split], points[split - 1 :]
    calm = [point for point in earlier if point[0] >= earlier[-1][0] - WINDOW]
    times, levels = [point[0] for point in calm], [point[1] for point in calm]
    # Creep under the last load must not pass for the new one.
    drift = max(0.0, linear_regression(times, levels).slope) if times[-1] - times[0] >= 10 else 0.0
    level = median(y - drift * (time - times[-1]) for time, y, _ in calm[-15:])
    steps = [abs(b[1] - a[1]) for a, b in pairwise(points[-200:])]
    noise = 1.05 * median(steps) if len(steps) >= 20 else 0.0  # σ of white noise, from successive differences
    threshold = max(least, 6 * noise)
    moved = [y - level - drift * (time - times[-1]) for time, y, _ in later]
    first = len(moved)
    while first > 1 and moved[first - 1] >= threshold:
        first -= 1
    if len(moved) - first < (3 if sustain else 1) or now - later[first][0] < sustain:
        return None
    # Back to where the movement rose out of the noise, and of anything that the gauge did before it.
    floor = max(0.0, median(moved[:first])) if moved[first] - moved[first - 1] > threshold / 2 else 0.0
    while first > 1 and moved[first - 1] > floor + max(2 * noise, least / 8):
        first -= 1
    return Onset((later[first - 1][0] + later[first][0]) / 2, later[first - 1][2])
