"""Seeing a load go on from the movement of a gauge."""

from collections import deque
from collections.abc import Sequence
from itertools import pairwise
from statistics import linear_regression, median
from typing import Any, NamedTuple

from daq._stages.base import Sample, Tick

WINDOW = 120.0  # s in which a slow soil must move clear of the noise
SPACING = 0.19  # s between the samples that are kept
SUSTAIN = 3.0  # s that the movement must last: a knock springs back
SAMPLES = 1500
BRIEF_GAP = 60.0  # s in which no creep could pass for a load
COURSE = 20.0  # s that show the gauge's course after a gap


class Onset(NamedTuple):
    elapsed: float
    before: Sample  # the last one in which nothing had moved
    doubt: float = 0.0  # s either way, where it fell in a gap in the record


def remember(tick: Tick, role: str) -> deque[Sample]:
    """The recent good samples, with this one added."""
    recent: deque[Sample] = tick.scratch.setdefault("recent", deque(maxlen=SAMPLES))
    if recent and recent[-1].tares != tick.sample.tares:
        recent.clear()
    if tick.value(role) is not None and (not recent or tick.now - recent[-1].elapsed >= SPACING):
        recent.append(tick.sample)
    return recent


def look_out(state: dict[str, Any], tick: Tick, role: str, direction: float, least: float) -> Onset | None:
    """Call at each step, after `remember`, until the gauge or a confirmation shows that the operator has acted.

    `state` is saved with the stage, so that a load which goes on in an outage is not dated after it.
    """
    recent, value = tick.scratch["recent"], tick.value(role)
    if not state:
        state.update(since=tick.now, seen=tick.now, still=list(tick.sample), gap=None)
    still = Sample(*state["still"])
    was = still.values.get(role)
    moved = value is not None and was is not None and direction * (value - was) > 4 * least
    if value is not None:
        if moved and not state["gap"] and tick.now - state["seen"] > 0.5 + 2.5 * tick.rig.period:
            state["gap"], state["since"] = [max(still.elapsed, state["seen"] - SUSTAIN), tick.now], tick.now + COURSE
        elif not moved:
            state["gap"] = None  # it was a knock
        state["seen"] = tick.now
    if not tick.confirmed and tick.now - tick.scratch.get("looked", -1.0) < 0.95:
        return None
    tick.scratch["looked"] = tick.now
    # A confirmation says that the load is on, so a smaller and briefer movement will do to date it.
    ease = {"least": least / 2, "sustain": 0.0} if tick.confirmed and not state["gap"] else {"least": least}
    if onset := find_onset(recent, role, since=state["since"], direction=direction, **ease):
        return onset
    if state["gap"]:
        start, end = state["gap"]
        if tick.confirmed or (end - start <= BRIEF_GAP and tick.now - end >= SUSTAIN):
            return Onset((start + end) / 2, still, (end - start) / 2)
    elif tick.confirmed:
        return Onset(tick.now, tick.sample if value is not None else still)
    elif value is not None:
        # Old enough that a load which has yet to be recognised is not in it.
        older = next((each for each in reversed(recent) if each.elapsed <= tick.now - 2 * SUSTAIN), still)
        state["still"] = list(older if older.elapsed > still.elapsed else still)
    return None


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
