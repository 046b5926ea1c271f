"""Whether a curve shows the whole of its primary consolidation.

Against log time, primary consolidation is an S: the slope rises, peaks and falls away to that of creep. It is called
finished only when the readings show that fall and the fit agrees, since a hold may end on this word.
"""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from analysis._methods.consolidation.record import Record
from analysis._methods.consolidation.smooth import Smooth
from analysis._methods.consolidation.terzaghi import T50, T100, Fit, fit_terzaghi

State = Literal["finished", "unfinished", "too_fast", "lost_in_creep", "no_movement", "unclear"]

CHORD = 0.6  # log cycles over which slopes are judged
FALLEN = 0.7  # of the steepest slope
_LONG_ENOUGH = 4 * 3600.0  # s; before this, a slope that rises again may be the real primary after slow bedding

REASONS: dict[State, str] = {
    "unfinished": "Primary consolidation had not ended at the last reading.",
    "too_fast": "Primary consolidation was more than half over by the first reading.",
    "lost_in_creep": "The curve is nearly straight against log time: primary consolidation is lost in creep.",
    "no_movement": "The movement is too small to tell from the scatter of the gauge.",
    "unclear": "The readings are too few or too scattered to show the course of consolidation.",
}


@dataclass(frozen=True)
class Progress:
    state: State
    fit: Fit | None = None
    at_least: float | None = None  # bounds on t₅₀
    at_most: float | None = None
    quickens_after: float | None = None  # the time from which creep gathers pace; the constructions stop there


def judge(record: Record, fit: Fit, smooth: Smooth) -> Progress:
    first, last = float(record.time[0]), float(record.time[-1])
    noise = max(smooth.noise, record.resolution / 2)
    moved = float(smooth.movement[-1] - smooth.movement[0])
    jump = float(smooth.movement[0]) if record.has_zero else 0.0
    too_fast = Progress("too_fast", at_most=first)
    if moved < 6 * noise:
        sudden = abs(jump) > 12 * max(moved, noise)
        if sudden and last >= 20 * first:
            return too_fast
        return Progress("unclear" if abs(jump) > 6 * noise or noise > 4 * record.least_noise > 1e-8 else "no_movement")

    middles, slopes = smooth.slopes(CHORD)
    doubt = 2 * noise / CHORD
    unfinished = Progress("unfinished", fit, at_least=min(fit.quantile(0.005), last))
    peak = int(np.argmax(slopes))
    tail_from = min(middles[peak] + 1, smooth.log_time[-1] - CHORD)
    tail = float(smooth.movement[-1] - smooth.at(10**tail_from)) / (smooth.log_time[-1] - tail_from)
    rising = slopes[-1] > 1.4 * np.interp(middles[-1] - CHORD, middles, slopes) + doubt / 2
    if rising and last < _LONG_ENOUGH:
        return replace(unfinished, at_least=None) if fit.t50 < last / 10 else unfinished

    if max(tail, slopes[-1]) > FALLEN * slopes[peak] - doubt:
        if last >= _LONG_ENOUGH and (early := _before_creep_quickens(record, smooth, doubt)):
            return early
        steep = middles[slopes > FALLEN * slopes[peak] - doubt]
        if rising or steep[-1] - steep[0] < 1.2 or _may_be_root_time(record, fit):
            return replace(unfinished, at_least=None) if fit.t50 < last / 10 else unfinished
        return too_fast if jump > max(3 * slopes[peak], moved) else Progress("lost_in_creep")

    low, high = fit.interval
    if fit.quantile(0.999) * T100 / T50 > last or _may_be_root_time(record, fit):
        return unfinished
    if fit.t50 < first or (low < first / 2 and high > 2 * low):
        return replace(too_fast, at_most=max(first, high))
    return Progress("finished", fit) if high < 4 * low else Progress("unclear")


def _may_be_root_time(record: Record, fit: Fit) -> bool:
    """Whether a straight line against √t, as at the very start of consolidation, would fit about as well."""
    root = np.sqrt(record.time)
    residuals = record.movement - np.polyval(np.polyfit(root, record.movement, 1), root)
    return bool(residuals @ residuals < 4 * fit.squares)


def _before_creep_quickens(record: Record, smooth: Smooth, doubt: float) -> Progress | None:
    """Reloading often gives a whole S, and then creep that steepens again."""
    middles, slopes = smooth.slopes(CHORD)
    steepest = np.maximum.accumulate(slopes)
    trough = int(np.argmax(steepest - slopes))
    end = 10 ** (middles[trough] + CHORD / 2)
    share = (smooth.at(end) - smooth.movement[0]) / (smooth.movement[-1] - smooth.movement[0])
    early = record.only(record.time <= end)
    fallen = slopes[trough] < FALLEN * steepest[trough] - doubt
    if not fallen or share < 0.3 or len(early.time) < 8 or slopes[-1] < 1.4 * slopes[trough]:
        return None
    fit = fit_terzaghi(early.time, early.movement, record.least_noise)
    low, high = fit.interval
    if low < record.time[0] or high * T100 / T50 > end:
        return None
    return Progress("finished", fit, quickens_after=float(end))
