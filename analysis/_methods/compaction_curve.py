"""The curve of dry density against water content, and its top.

Akima's spline bends only near the points that make it bend, as a curve drawn by hand does. One polynomial through all
the points would let the dry and wet tails move the peak.
"""

from dataclasses import dataclass

import numpy as np

from analysis._tables import Array

_REPEAT = 0.005  # of water, about what two tins differ by; between closer points, scatter alone would set the slope
_DIP = 0.02  # Mg/m³; a hollow this deep parts two peaks


@dataclass(frozen=True)
class Curve:
    water: Array
    density: Array
    top: tuple[float, float]
    count: int  # of distinct water contents
    bracketed: bool
    step: float  # the wider of those beside the highest point
    rise: float  # of the top above the highest point
    humps: int


def compaction_curve(water: Array, density: Array) -> Curve:
    from scipy.interpolate import Akima1DInterpolator

    x, y = _without_repeats(water, density)
    # Of equally high points, an inner one shows that the peak is bracketed.
    highest = min(np.flatnonzero(y == y.max()), key=lambda index: abs(index - (len(x) - 1) / 2))
    top, step = (float(x[highest]), float(y[highest])), 0.0
    if len(x) < 3:
        return Curve(x, y, top, len(x), False, step, 0.0, 1)
    spline = Akima1DInterpolator(x, y)
    if bracketed := bool(0 < highest < len(x) - 1 and y.min() < y.max()):
        beside = x[highest - 1 : highest + 2]
        fine = np.append(x[highest], np.linspace(beside[0], beside[-1], 2001))
        best = fine[np.argmax(spline(fine))]
        top, step = (float(best), float(spline(best))), float(np.diff(beside).max())
    drawn = np.unique([*np.linspace(x[0], x[-1], 80), *x, top[0]])
    rims = np.minimum(np.maximum.accumulate(y), np.maximum.accumulate(y[::-1])[::-1])
    # A hollow on the dry side is usual in clean sand; it matters only if the other hump is nearly as high.
    rival = (rims - y > _DIP) & (rims > y.max() - 2 * _DIP)
    return Curve(drawn, spline(drawn), top, len(x), bracketed, step, top[1] - y.max(), 2 if rival.any() else 1)


def _without_repeats(water: Array, density: Array) -> tuple[Array, Array]:
    """In order of water content, with the mean in place of points that repeat each other."""
    order = np.argsort(water)
    water, density = water[order], density[order]
    groups, first = np.zeros(len(water), dtype=int), water[0]
    for index in range(1, len(water)):
        if round(water[index] - first, 6) >= _REPEAT:
            groups[index:], first = groups[index] + 1, water[index]
    counts = np.bincount(groups)
    return np.bincount(groups, water) / counts, np.bincount(groups, density) / counts
