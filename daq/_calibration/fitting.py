"""From reference points to a calibration, and how well it fits. Errors are shares of the span of the references."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean
from typing import Any, NamedTuple

from numpy.polynomial import Polynomial

from daq._lab.calibration import Calibration, Pair, interpolate, one_way

DEGREES = {"linear": 1, "quadratic": 2, "cubic": 3}
KINDS = (*DEGREES, "table")


class Point(NamedTuple):
    reference: float
    raw: float


@dataclass(frozen=True)
class Fit:
    entry: dict[str, Any]  # the calibration, as the lab file holds it
    calibration: Calibration
    residuals: list[float]  # fitted less reference
    span: float
    non_linearity: float | None  # None with two references, which any line fits
    hysteresis: float | None  # None unless the points went both ways

    @property
    def largest_residual(self) -> float:
        return max(map(abs, self.residuals)) / self.span


def averaged(pairs: Iterable[Pair]) -> list[Pair]:
    """One pair for each first member, in rising order, with the mean of its second members."""
    groups = defaultdict(list)
    for key, value in pairs:
        groups[key].append(value)
    return sorted((key, fmean(values)) for key, values in groups.items())


def fit_points(points: Sequence[Point], kind: str) -> Fit:
    """By least squares, the points in the order they were taken. ValueError, with the remedy, if they will not do."""
    means, needed = averaged(points), DEGREES.get(kind, 1) + 1
    if len(means) < needed:
        raise ValueError(f"a {kind} calibration needs {needed} different references, and has {len(means)}; add more")
    if not one_way([raw for _, raw in means]):
        way = means[-1][1] - means[0][1]
        low, high = next((a, b) for (a, before), (b, after) in pairwise(means) if (after - before) * way <= 0)
        remedy = "check the channel, a mistyped point, and the sensor's travel"
        raise ValueError(f"the raw number does not follow the reference between {low:g} and {high:g}; {remedy}")
    raws, references = [point.raw for point in points], [point.reference for point in points]
    span = means[-1][0] - means[0][0]
    entry: dict[str, Any]
    if kind == "table":
        entry = {"table": [[f"{raw:.12g}", f"{reference:.12g}"] for reference, raw in means]}
    else:
        terms = _written(Polynomial.fit(raws, references, DEGREES[kind]), raws, span)
        ends = [f"{min(raws):.12g}", f"{max(raws):.12g}"]
        entry = {"polynomial": terms, "raw_range": ends} if terms[2:] else {"scale": terms[1], "offset": terms[0]}
    try:
        calibration = Calibration.model_validate(entry)
    except ValueError:
        raise ValueError(f"a {kind} through these points turns back; add points, or use --fit table") from None
    fitted = [calibration.apply(raw) for raw in raws]
    if None in fitted:
        raise ValueError("points at one reference lie far apart; look for a mistyped one")
    residuals = [(value or 0.0) - reference for value, reference in zip(fitted, references, strict=True)]
    # Against the best straight line through the means, so that hysteresis is not counted twice.
    line = Polynomial.fit([raw for _, raw in means], [reference for reference, _ in means], 1)
    bow = max(abs(float(line(raw)) - reference) for reference, raw in means) / span
    gap = _hysteresis(points)
    raw_span = abs(means[-1][1] - means[0][1])
    return Fit(entry, calibration, residuals, span, bow if means[2:] else None, None if gap is None else gap / raw_span)


def _written(curve: Polynomial, raws: Sequence[float], span: float) -> list[str]:
    """The coefficients, with as few digits as lose nothing. Large raw numbers need many."""
    exact = [*map(float, curve.convert().coef), 0.0, 0.0, 0.0][: curve.degree() + 1]
    largest = max(map(abs, raws))
    exact = [term if abs(term) * largest**power > 1e-12 * span else 0.0 for power, term in enumerate(exact)]
    for digits in range(8, 18):
        terms = [f"{term:.{digits}g}" for term in exact]
        rounded = Polynomial([float(term) for term in terms])
        if all(abs(float(rounded(raw) - curve(raw))) < 1e-7 * span for raw in raws):
            break
    return terms


def _hysteresis(points: Sequence[Point]) -> float | None:
    """The largest difference in raw between the way up and the way down, at one reference."""
    ways: dict[bool, dict[int, Point]] = {True: {}, False: {}}
    for index, (before, after) in enumerate(pairwise(points)):
        if after.reference != before.reference:
            # A turning point belongs to both ways.
            ways[after.reference > before.reference] |= {index: before, index + 1: after}
    up, down = (averaged(way.values()) for way in ways.values())
    if not (up and down):
        return None
    raised, lowered = dict(up), dict(down)
    # Interpolating on a bowed curve would pass non-linearity off as hysteresis, so like references come first.
    if len(shared := raised.keys() & lowered.keys()) > 1:
        return max(abs(raised[reference] - lowered[reference]) for reference in shared)
    within = [(reference, raw) for reference, raw in down if up[0][0] <= reference <= up[-1][0]]
    return max(abs(raw - interpolate(up, reference)) for reference, raw in within)
