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
from analysis._tables import Array

State = Literal["finished", "unfinished", "too_fast", "lost_in_creep", "no_movement", "unclear"]

CHORD = 0.6  # log cycles over which slopes are judged
FALLEN = 0.7  # of the steepest slope
_SLIGHT = 0.01  # mm, cm³ or %: a steady gauge does not show its step, so this much may be nothing
_BEDDING_TIME = 30.0  # s; a t₅₀ under this may be that of the load going on
_LONG_ENOUGH = 4 * 3600.0  # s; before this, a slope that rises again may be the real primary after slow bedding

REASONS: dict[State, str] = {
    "unfinished": "Primary consolidation had not ended at the last reading.",
    "too_fast": "Primary consolidation was more than half over by the first reading.",
    "lost_in_creep": "The curve is nearly straight against log time: primary consolidation is lost in creep.",
    "no_movement": "The movement is too small to tell from the scatter of the gauge.",
    "unclear": "The readings are too few or too scattered to show the course of consolidation.",
}
_STUCK = "The movement stops more abruptly than a soil's does: the gauge may have stuck, or run out of travel."


@dataclass(frozen=True)
class Progress:
    state: State
    fit: Fit | None = None
    at_least: float | None = None  # bounds on t₅₀
    at_most: float | None = None
    quickens_after: float | None = None  # the time from which creep gathers pace; the constructions stop there
    stuck: bool = False

    @property
    def reason(self) -> str | None:
        return _STUCK if self.stuck else REASONS.get(self.state)


def judge(record: Record, fit: Fit, smooth: Smooth) -> Progress:
    first, last = float(record.time[0]), float(record.time[-1])
    noise = max(smooth.noise, record.resolution / 2)
    moved = float(smooth.movement[-1] - smooth.movement[0])
    jump = float(smooth.movement[0]) if record.has_zero else 0.0
    too_fast = Progress("too_fast", at_most=first)
    sudden = abs(jump) > max(12 * moved, 12 * noise, _SLIGHT) and last >= 20 * first
    if sudden and moved < (30 if last >= _LONG_ENOUGH else 6) * noise:
        return too_fast
    # After a sand's one jump, a regulator's trim can draw a little curve of its own.
    if sudden and abs(jump) > 20 * moved and last >= 100 * first and (moved < 30 * noise or fit.t50 < _BEDDING_TIME):
        return too_fast
    if moved < 6 * noise:
        return Progress("no_movement" if max(abs(jump), record.extent) < _SLIGHT else "unclear")

    middles, slopes = smooth.slopes(CHORD)
    doubt = 2 * noise / CHORD
    unfinished = Progress("unfinished", fit, at_least=min(fit.quantile(0.005), last))
    peak = int(np.argmax(slopes))
    tail_from = min(middles[peak] + 1, smooth.log_time[-1] - CHORD)
    tail = float(smooth.movement[-1] - smooth.at(10**tail_from)) / (smooth.log_time[-1] - tail_from)
    rising = slopes[-1] > 1.4 * np.interp(middles[-1] - CHORD, middles, slopes) + doubt / 2
    if rising and last < _LONG_ENOUGH:
        return replace(unfinished, at_least=None) if fit.t50 < last / 10 else unfinished

    if fit.t50 < _BEDDING_TIME and last < _LONG_ENOUGH / 4 and _may_be_beginning(record, smooth, fit):
        return Progress("unfinished")

    if max(tail, slopes[-1]) > FALLEN * slopes[peak] - doubt:
        if last >= _LONG_ENOUGH and (early := _before_creep_quickens(record, smooth, doubt)):
            return early
        steep = middles[slopes > FALLEN * slopes[peak] - doubt]
        # Two log cycles back, a primary that is still under way was far flatter than this.
        long_steep = last >= _LONG_ENOUGH and np.interp(middles[-1] - 2, middles, slopes, left=0) > 0.4 * slopes[peak]
        if ((rising or steep[-1] - steep[0] < 1.2) and not long_steep) or _may_be_root_time(record, fit):
            return replace(unfinished, at_least=None) if fit.t50 < last / 10 else unfinished
        return too_fast if jump > max(3 * slopes[peak], moved) else Progress("lost_in_creep")

    low, high = fit.interval
    if fit.quantile(0.995) * T100 / T50 > last or _may_be_root_time(record, fit):
        return unfinished
    if fit.t50 < first or (low < first / 2 and high > 2 * low):
        return replace(too_fast, at_most=max(first, high))
    late = record.movement[record.time >= min(2 * fit.t50 * T100 / T50, record.time[-2])]
    if fit.rms > max(0.01 * fit.primary, 3 * record.least_noise, 1.5 * float(np.ptp(late))):
        return Progress("unclear", stuck=True)
    scattered = high > 4 * low and fit.rms < 2 * noise  # a curve of another shape is wide of the theory, but clear
    return Progress("unclear") if scattered else Progress("finished", fit)


def judge_few(record: Record) -> Progress:
    """With too few readings to fit, only a curve that is still steepening says anything."""
    slopes = np.diff(record.movement) / np.diff(np.log10(record.time))
    return Progress("unfinished" if len(slopes) > 1 and slopes[-1] > 1.3 * abs(slopes[0]) > 0 else "unclear")


def _may_be_root_time(record: Record, fit: Fit) -> bool:
    """Whether a straight line against √t, as at the very start of consolidation, would fit about as well."""
    return _misfit(np.sqrt(record.time), record.movement) < 4 * fit.squares


def _may_be_beginning(record: Record, smooth: Smooth, fit: Fit) -> bool:
    """Whether what follows a quick movement could be a slow primary setting out along √t, rather than creep."""
    last = record.time[-1]
    growth = float(smooth.movement[-1] - smooth.at(last / 10))
    if growth < max(0.03 * abs(smooth.movement[-1]), 2 * smooth.noise):
        return False
    late = record.only(record.time >= min(20 * fit.t50, last / 3))
    if len(late.time) < 3:
        return True
    as_root, as_log = (_misfit(scale(late.time), late.movement) for scale in (np.sqrt, np.log))
    return as_root < as_log + 9 * smooth.noise**2


def _misfit(x: Array, y: Array) -> float:
    return float(np.sum((y - np.polyval(np.polyfit(x, y, 1), x)) ** 2))


def _before_creep_quickens(record: Record, smooth: Smooth, doubt: float) -> Progress | None:
    """Reloading often gives a whole S, and then creep that steepens again."""
    middles, slopes = smooth.slopes(CHORD)
    steepest = np.maximum.accumulate(slopes)
    trough = int(np.argmax(steepest - slopes))
    end = 10 ** (middles[trough] + CHORD / 2)
    share = (smooth.at(end) - smooth.movement[0]) / (smooth.movement[-1] - smooth.movement[0])
    early = record.only(record.time <= end)
    fallen = slopes[trough] < 0.8 * steepest[trough] - doubt
    if not fallen or share < 0.3 or len(early.time) < 8 or slopes[-1] < 1.4 * slopes[trough]:
        return None
    fit = fit_terzaghi(early.time, early.movement, record.least_noise)
    low, high = fit.interval
    if low < record.time[0] or high * T100 / T50 > end:
        return None
    return Progress("finished", fit, quickens_after=float(end))
