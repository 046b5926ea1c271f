"""Taylor's and Casagrande's constructions, and the slope of secondary compression."""

from dataclasses import dataclass

import numpy as np

from analysis._methods.consolidation.record import Mask, OverrideError, Record
from analysis._methods.consolidation.smooth import Smooth
from analysis._methods.consolidation.terzaghi import T50, T90, Fit, consolidation_degree
from analysis._sheets.curve import LogTimeOverride, Period, RootTimeOverride
from analysis._tables import Array

TAYLOR = 1.15
STRAIGHT = (0.1, 0.6)  # degrees of consolidation: past the bedding, and still within 1 % of the parabola
TAIL_FROM = 11  # times t₅₀: T = 2.2, when all but 0.4 % of the primary is over
_TANGENT = 0.2  # log cycles


@dataclass(frozen=True)
class Line:
    intercept: float
    slope: float

    @classmethod
    def through(cls, x: Array, y: Array, weights: Array | None = None) -> "Line":
        slope, intercept = np.polyfit(x, y, 1, w=None if weights is None else np.sqrt(weights))
        return cls(float(intercept), float(slope))

    def at(self, x: float) -> float:
        return self.intercept + self.slope * x


@dataclass(frozen=True)
class RootTime:
    early: Line  # against √t
    period: tuple[float, float]  # of the readings that gave it
    t90: float
    d90: float

    @property
    def d0(self) -> float:
        return self.early.intercept

    @property
    def d100(self) -> float:
        return self.d0 + (self.d90 - self.d0) * 10 / 9


@dataclass(frozen=True)
class LogTime:
    t1: float
    d0: float
    tangent: Line  # against log t
    tail: Line
    tail_end: float
    t100: float
    d100: float
    t50: float


def root_time(record: Record, smooth: Smooth, fit: Fit | None, override: RootTimeOverride) -> RootTime | None:
    """The fit proposes the straight part; then the construction's own d₀ and d₁₀₀ choose it, until they agree."""
    if override.line.given:
        chosen = _taylor(record, smooth, record.within(override.line, "root_time.line"))
        if chosen is None and override.t90 is None:
            raise OverrideError("root_time.line", "the 1.15 line from these readings never cuts the curve; move it")
        return chosen
    if fit is None:
        return None
    found: RootTime | None = None
    degree, tried = consolidation_degree(T50 * record.time / fit.t50), set()
    for _ in range(12):
        straight = _straight_part(degree)
        if straight.sum() < 2 or straight.tobytes() in tried or not (better := _taylor(record, smooth, straight)):
            break
        if found and better.t90 < min(found.t90, fit.t50 * T90 / T50 / 2):
            break  # on a curve with no straight part, it would shrink into the bedding
        tried.add(straight.tobytes())
        found, degree = better, (smooth.at(record.time) - better.d0) / (better.d100 - better.d0)
    return found


def _straight_part(degree: Array) -> Mask:
    degree = np.maximum.accumulate(degree)
    early: Mask = degree <= STRAIGHT[1]
    if early.sum() < 3:
        early = degree <= STRAIGHT[1] + 0.08
    bedded = early & (degree >= STRAIGHT[0])
    return bedded if bedded.sum() >= 5 else early


def _taylor(record: Record, smooth: Smooth, straight: Mask) -> RootTime | None:
    time = record.time[straight]
    # A logger crowds its first readings together; as to the eye, each counts for the length of line that it covers.
    lengths = np.gradient(np.sqrt(time)) if len(time) > 8 else None
    early = Line.through(np.sqrt(time), record.movement[straight], lengths)
    second = early.intercept + early.slope / TAYLOR * 10 ** (smooth.log_time / 2)
    t90 = smooth.first_zero(smooth.movement - second, after=time[-1])
    if early.slope <= 0 or t90 is None:
        return None
    return RootTime(early, (float(time[0]), float(time[-1])), t90, float(smooth.at(t90)))


def log_time(record: Record, smooth: Smooth, fit: Fit | None, override: LogTimeOverride) -> LogTime | None:
    cycles = np.log10(record.time)
    middles, slopes = smooth.slopes(_TANGENT)
    if override.tangent.given:
        chosen = record.within(override.tangent, "log_time.tangent")
        tangent, steepest = Line.through(cycles[chosen], record.movement[chosen]), float(cycles[chosen].mean())
    else:
        # Near the fit's own inflection, at about 2 t₅₀, so that a late bump is not taken for it.
        near = np.abs(middles - np.log10(2 * fit.t50)) < 0.5 if fit else np.ones(len(middles), bool)
        at = int(np.argmax(np.where(near, slopes, -np.inf)))
        steepest = float(middles[at])
        tangent = Line(float(smooth.at(10**steepest) - slopes[at] * steepest), float(slopes[at]))
    if override.tail.given:
        late = record.within(override.tail, "log_time.tail")
    else:
        late = _tail(record, smooth, TAIL_FROM * (fit.t50 if fit else 10**steepest / 2), tangent.slope)
    if late.sum() < 2:
        return None
    tail = Line.through(cycles[late], record.movement[late])
    if tail.slope >= tangent.slope:
        return None
    meeting = (tail.intercept - tangent.intercept) / (tangent.slope - tail.slope)
    if not steepest < meeting < cycles[-1]:
        return None
    d100 = tangent.at(meeting)
    if override.t1 and not record.time[0] * 0.98 <= override.t1 <= record.time[-1] / 4:
        raise OverrideError("log_time.t1", "both it and four times it must lie among the readings; move it")
    t1 = override.t1 or _early_time(record, smooth, d100)
    if t1 is None:
        return None
    d0 = float(2 * smooth.at(t1) - smooth.at(4 * t1))
    t50 = smooth.reaches((d0 + d100) / 2)
    return LogTime(t1, d0, tangent, tail, float(record.time[late][-1]), 10**meeting, d100, t50) if t50 else None


def _tail(record: Record, smooth: Smooth, start: float, steepest: float) -> Mask:
    """Real curves round off more slowly than Terzaghi's, so the tail also waits for the slope to settle."""
    late: Mask = record.time >= start
    if late.sum() < 2:
        return record.time >= start * 0.7
    middles, slopes = smooth.slopes(2 * _TANGENT)
    final = Line.through(np.log10(record.time[late]), record.movement[late]).slope
    settled = middles[(middles >= np.log10(start)) & (slopes <= final + 0.1 * (steepest - final))]
    later: Mask = record.time >= 10 ** settled[0] * 0.99 if len(settled) else late
    return later if later.sum() >= 3 else late


def _early_time(record: Record, smooth: Smooth, d100: float) -> float | None:
    """The latest reading t for which 4t is within half of the primary movement, and so of the whole."""
    time = record.time[record.time <= record.time[-1] / 4]
    early, late = smooth.at(time), smooth.at(4 * time)
    d0 = 2 * early - late
    degree = np.maximum.accumulate((late - d0) / np.maximum(d100 - d0, 1e-12))
    if (degree <= 0.5).any():
        return float(time[degree <= 0.5][-1])
    return float(time[0]) if len(time) and degree[0] <= 0.66 else None


def secondary(record: Record, start: float | None, override: Period) -> tuple[Line, Array] | None:
    """The line through the last log cycle of the readings from `start` on, and their times."""
    if override.given:
        late = record.within(override, "secondary")
    elif start is None:
        return None
    else:
        late = record.time >= max(start, record.time[-1] / 12.5)
        if late.sum() < 2 or record.time[-1] < 1.9 * record.time[late][0]:
            return None
    return Line.through(np.log10(record.time[late]), record.movement[late]), record.time[late]
