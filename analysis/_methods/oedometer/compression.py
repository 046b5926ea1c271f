"""The compression curve: its branches, and the straight lines that give C_c, C_s and C_r."""

from dataclasses import dataclass

import numpy as np

from analysis._methods import Result
from analysis._methods.consolidation.constructions import Line
from analysis._methods.consolidation.estimates import rounded
from analysis._methods.consolidation.record import Mask, OverrideError
from analysis._sheets.oedometer import StressRange
from analysis._tables import Array

_SAME_STRESS = 0.01
_CLOSEST = 0.08  # log cycles between points; closer ones would turn scatter into curvature
_SHORTEST_VIRGIN = 0.24  # log cycles
_AS_STEEP = 0.875  # of the steepest chord: still on the virgin line


@dataclass(frozen=True)
class Branch:
    stress: Array  # positive
    volume: Array  # 1 + e, or 1 − ε where e is unknown

    @property
    def cycles(self) -> Array:
        return np.log10(self.stress)

    @property
    def slopes(self) -> Array:
        """Of its chords; positive in compression."""
        return -np.diff(self.volume) / np.diff(self.cycles)

    @property
    def line(self) -> Line:
        return Line.through(self.cycles, self.volume)

    def only(self, keep: Mask | slice | list[int]) -> "Branch":
        return Branch(self.stress[keep], self.volume[keep])

    def within(self, span: StressRange) -> Mask:
        start, end = span.start or 0.0, span.end or np.inf
        return (self.stress >= start * (1 - 2 * _SAME_STRESS)) & (self.stress <= end * (1 + 2 * _SAME_STRESS))

    def chosen(self, span: StressRange, key: str) -> "Branch":
        if (inside := self.within(span)).sum() < 2:
            raise OverrideError(key, f"takes in {inside.sum()} of the points, and a line needs 2; widen it")
        return self.only(inside)


@dataclass(frozen=True)
class Branches:
    first_loading: Branch  # every stress that is the greatest so far
    unloading: list[Branch]  # each from the point where it turns
    reloading: list[Branch]


def split_branches(points: list[tuple[float, float]]) -> Branches:
    """Of a stress that is held twice in a row, the later point counts. Zero stress has no place on a log axis."""
    kept: list[tuple[float, float]] = []
    for stress, volume in points:
        if kept and abs(stress - kept[-1][0]) <= 1e-3 * stress:
            kept.pop()
        kept += [(stress, volume)] if stress > 0 else []
    whole = Branch(*np.array(kept, float).reshape(-1, 2).T)
    greatest = np.maximum.accumulate(whole.stress)
    rises = np.diff(whole.stress) > 0
    again = np.append(False, np.maximum.accumulate(~rises)) if kept else rises
    new = whole.stress > np.append(0.0, greatest)[:-1] * (1 + _SAME_STRESS * again)
    unloading, reloading = [], []
    for run in np.split(np.arange(len(rises)), np.flatnonzero(np.diff(rises)) + 1) if len(rises) else ():
        rows = [*run.tolist(), int(run[-1]) + 1]
        if not rises[run[0]]:
            unloading.append(whole.only(rows))
        elif run[0] and len(below := [row for row in rows if not new[row]]) > 1:
            reloading.append(whole.only(below))
    return Branches(whole.only(new), unloading, reloading)


def spaced(branch: Branch) -> Branch:
    keep: list[int] = []
    cycles = branch.cycles
    for index in reversed(range(len(cycles))):
        if not keep or cycles[keep[-1]] - cycles[index] >= _CLOSEST:
            keep.append(index)
    return branch.only(keep[::-1])


def virgin_part(loading: Branch, override: StressRange) -> Branch | None:
    """The steepest chord, with its neighbours as far as they are nearly as steep."""
    if override.given:
        return loading.chosen(override, "virgin_line")
    loading = spaced(loading)
    if len(loading.stress) < 2:
        return None
    slopes, cycles = loading.slopes, loading.cycles
    first = last = int(np.argmax(slopes))
    steepest = slopes[first]
    while True:
        before = slopes[first - 1] if first else -np.inf
        after = slopes[last + 1] if last + 1 < len(slopes) else -np.inf
        short = cycles[last + 1] - cycles[first] < _SHORTEST_VIRGIN
        if max(before, after) < (0 if short else _AS_STEEP * steepest) or steepest <= 0:
            return loading.only(slice(first, last + 2)) if steepest > 0 else None
        first, last = (first - 1, last) if before > after else (first, last + 1)
        steepest = -loading.only(slice(first, last + 2)).line.slope if short else steepest


def longest(branches: list[Branch], override: StressRange | None = None, key: str = "") -> Branch | None:
    """The one over the widest range of stress; of equals, the last."""
    if override and override.given:
        branches = [part for each in branches if len((part := each.only(each.within(override))).stress) > 1]
        if not branches:
            raise OverrideError(key, "takes in no two points of one unloading; widen it")
    return max(reversed(branches), key=lambda branch: round(float(np.ptp(branch.cycles)), 2), default=None)


@dataclass(frozen=True)
class Axis:
    """Shows a volume as a void ratio or, where that is unknown, as a strain."""

    name: str

    def values(self, volume: Array) -> Array:
        return volume - 1 if self.name == "void_ratio" else 100 * (1 - volume) if self.name.endswith("pct") else volume

    def series(self, name: str, stress: Array, volume: Array) -> Result:
        return {"name": name, "stress_kpa": rounded(stress), self.name: rounded(self.values(volume))}

    def line(self, name: str, line: Line, start: float, end: float) -> Result:
        """Between two logarithms of stress."""
        return self.series(name, 10 ** np.array([start, end]), np.array([line.at(start), line.at(end)]))

    def point(self, name: str, stress: float, volume: float) -> Result:
        return {"name": name, "stress_kpa": stress, self.name: float(self.values(np.array(volume)))}
