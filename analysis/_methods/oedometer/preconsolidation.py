"""The preconsolidation pressure by Casagrande, by Pacheco Silva, and by Becker's work method."""

from dataclasses import dataclass

import numpy as np

from analysis._methods import Result
from analysis._methods.consolidation.constructions import Line
from analysis._methods.consolidation.record import OverrideError
from analysis._methods.oedometer.compression import Axis, Branch, spaced
from analysis._sheets.oedometer import PreconsolidationOverride, YieldMethod
from analysis._tables import Array

METHODS: tuple[YieldMethod, ...] = ("casagrande", "pacheco_silva", "work")
SMOOTHING = (
    "A monotone cubic through the first-loading points; curvature is averaged over about one load step, "
    "on axes that draw the virgin line at 45°."
)
_STRAIGHT = 0.75  # a curve whose flattest early chord is this share of C_c has no bend to find


@dataclass(frozen=True)
class Construction:
    stress: float
    lines: list[Result]
    points: list[Result]


@dataclass(frozen=True)
class Cubic:
    """A piecewise cubic with Fritsch and Butland's slopes: it passes through the points and cannot overshoot them."""

    cycles: Array
    volume: Array

    @classmethod
    def through(cls, branch: Branch) -> "Cubic":
        x, y = branch.cycles, branch.volume
        widths, chords = np.diff(x), -branch.slopes
        left, right = 2 * widths[1:] + widths[:-1], widths[1:] + 2 * widths[:-1]
        product = chords[:-1] * chords[1:]
        inner = (left + right) * product / np.where(product > 0, left * chords[1:] + right * chords[:-1], np.inf)
        slopes = np.concatenate([chords[:1], inner, chords[-1:]])
        grid = np.linspace(x[0], x[-1], 400)
        at = np.clip(np.searchsorted(x, grid) - 1, 0, len(widths) - 1)
        s = (grid - x[at]) / widths[at]
        bow = (1 - s) * (slopes[at] - chords[at]) - s * (slopes[at + 1] - chords[at])
        return cls(grid, y[at] + widths[at] * s * (chords[at] + (1 - s) * bow))

    def at(self, cycles: float) -> float:
        return float(np.interp(cycles, self.cycles, self.volume))

    def slope(self, cycles: float) -> float:
        return float(np.interp(cycles, self.cycles, np.gradient(self.volume, self.cycles)))


def preconsolidation(
    loading: Branch, virgin: Branch | None, initial: float | None, axis: Axis, override: PreconsolidationOverride
) -> Result:
    """`initial` is the volume before the first load, where it is known."""
    found: dict[str, Construction | None] = dict.fromkeys(METHODS)
    reason = _why_not(spaced(loading), virgin)
    drawn = [key for key in ("greatest_curvature", "start_void_ratio") if getattr(override, key)]
    drawn += [key for key in ("before_yield", "after_yield") if getattr(override, key).given]
    if virgin and len(spaced(loading).stress) > 2 and (drawn or not reason):
        cubic = Cubic.through(spaced(loading))
        bend = _greatest_curvature(spaced(loading), virgin)
        if override.greatest_curvature:
            bend = float(np.log10(override.greatest_curvature))
            if not cubic.cycles[0] - 0.01 <= bend <= cubic.cycles[-1]:
                raise OverrideError("preconsolidation.greatest_curvature", "lies outside the loading curve; move it")
        if override.start_void_ratio and axis.name != "void_ratio":
            raise OverrideError("preconsolidation.start_void_ratio", "the void ratios are not known yet; remove it")
        top = 1 + override.start_void_ratio if override.start_void_ratio else max(initial or 0.0, loading.volume[0])
        found = {
            "casagrande": _casagrande(cubic, virgin.line, bend, axis),
            "pacheco_silva": _pacheco_silva(cubic, virgin.line, top, axis),
            "work": _work(loading, virgin, 10**bend, override),
        }
        inside = (loading.stress[0], loading.stress[-1])
        found = {name: each if each and inside[0] <= each.stress <= inside[1] else None for name, each in found.items()}
    owners = {"greatest_curvature": "casagrande", "start_void_ratio": "pacheco_silva"}
    own = [owners.get(key, "work") for key in drawn]
    for key, name in (*zip(drawn, own, strict=True), ("use", override.use or "")):
        if name and not found[name]:
            raise OverrideError(f"preconsolidation.{key}", f"the {name} construction gives no p_c here; change it")
    stresses = {name: each.stress for name, each in found.items() if each}
    preferred: list[str] = [*own, *stresses]
    method = "given" if override.stress else override.use or (preferred[0] if preferred else None)
    low, high = min(stresses.values(), default=0.0), max(stresses.values(), default=0.0)
    return {
        "stress_kpa": override.stress or stresses.get(method or ""),
        "method": method,
        **{f"{name}_kpa": stresses.get(name) for name in METHODS},
        "range_kpa": [low, high] if len(stresses) > 1 else None,
        "spread_pct": 100 * (high - low) / np.mean(list(stresses.values())) if len(stresses) > 1 else None,
        "smoothing": SMOOTHING,
        "reason": None if method else reason or "The constructions meet outside the range of the loads.",
        "overridden": override != PreconsolidationOverride(),
        "constructions": {name: each and {"lines": each.lines, "points": each.points} for name, each in found.items()},
    }


def _why_not(loading: Branch, virgin: Branch | None) -> str | None:
    if len(loading.stress) < 3:
        return "It takes three or more loads to show a bend."
    if virgin is None:
        return "The specimen did not compress as the load rose."
    before = loading.slopes[loading.stress[1:] <= virgin.stress[0]]
    if not len(before) or before.min() > _STRAIGHT * -virgin.line.slope:
        return "The curve has no bend: p_c is below the first load or above the last."
    return None


def _greatest_curvature(loading: Branch, virgin: Branch) -> float:
    """Its logarithm of stress. Between the loads nothing is known, so the bending at each is spread over its step."""
    cycles, grid = loading.cycles, np.linspace(loading.cycles[1], loading.cycles[-2], 400)
    angles = np.arctan(loading.slopes / -virgin.line.slope)
    lengths = np.diff(cycles) / np.cos(angles)
    curvature = 2 * np.diff(angles) / (lengths[:-1] + lengths[1:])
    widths = (cycles[2:] - cycles[:-2]) / 2
    nearness = np.exp(-0.5 * ((grid[:, None] - cycles[1:-1]) / (0.6 * widths)) ** 2)
    spread = nearness @ curvature
    return float(grid[np.argmax(np.where(grid <= max(virgin.cycles[-2], grid[0]), spread, -np.inf))])


def _casagrande(cubic: Cubic, virgin: Line, bend: float, axis: Axis) -> Construction | None:
    level, slope = cubic.at(bend), cubic.slope(bend)
    halved = virgin.slope * float(np.tan(np.arctan(slope / virgin.slope) / 2))
    tangent, bisector = Line(level - slope * bend, slope), Line(level - halved * bend, halved)
    if halved <= virgin.slope:
        return None
    meeting = (virgin.intercept - bisector.intercept) / (halved - virgin.slope)
    end = max(meeting, bend) + 0.4
    return Construction(
        10**meeting,
        [
            axis.line("horizontal", Line(level, 0.0), bend, end),
            axis.line("tangent", tangent, bend - 0.3, end),
            axis.line("bisector", bisector, min(bend, meeting), end),
            axis.line("virgin", virgin, meeting - 0.15, cubic.cycles[-1]),
        ],
        [axis.point("greatest_curvature", 10**bend, level), axis.point("pc", 10**meeting, virgin.at(meeting))],
    )


def _pacheco_silva(cubic: Cubic, virgin: Line, top: float, axis: Axis) -> Construction | None:
    """Across from e₀ to the virgin line, down to the curve, and across to the virgin line again."""
    if virgin.slope >= 0:
        return None
    corner = (top - virgin.intercept) / virgin.slope
    if not cubic.cycles[0] <= corner <= cubic.cycles[-1]:
        return None
    level = cubic.at(corner)
    meeting = (level - virgin.intercept) / virgin.slope
    path = 10 ** np.array([cubic.cycles[0], corner, corner, meeting]), np.array([top, top, level, level])
    lines = [axis.series("steps", *path), axis.line("virgin", virgin, corner, cubic.cycles[-1])]
    return Construction(10**meeting, lines, [axis.point("pc", 10**meeting, level)])


def _work(loading: Branch, virgin: Branch, bend: float, override: PreconsolidationOverride) -> Construction | None:
    """Work done on a unit of volume, W = Σ p̄ Δε, is straight against p before yield and again after it."""
    stress = loading.stress
    strains = -np.diff(np.log(loading.volume))
    work = Branch(stress, np.append(0.0, np.cumsum((stress[1:] + stress[:-1]) / 2 * strains)))
    if override.before_yield.given:
        before = work.chosen(override.before_yield, "preconsolidation.before_yield")
    else:
        before = work.only(slice(max(2, int(np.sum(stress <= min(bend, virgin.stress[0]) * 0.8)))))
    if override.after_yield.given:
        after = work.chosen(override.after_yield, "preconsolidation.after_yield")
    else:
        # The largest loads have all the leverage on a linear axis, so only the start of the virgin line is used.
        after = work.only((stress >= virgin.stress[0]) & (stress <= max(4.2 * virgin.stress[0], virgin.stress[1])))
    early, late = (Line.through(part.stress, part.volume) for part in (before, after))
    if late.slope <= max(early.slope, 0):
        return None
    meeting, axis = (early.intercept - late.intercept) / (late.slope - early.slope), Axis("work_kj_per_m3")

    def drawn(name: str, line: Line, *ends: float) -> Result:
        return axis.series(name, np.array(ends), np.array([line.at(end) for end in ends]))

    lines = [
        axis.series("work", stress, work.volume),
        drawn("before_yield", early, 0.0, 1.5 * meeting),
        drawn("after_yield", late, 0.85 * meeting, float(after.stress[-1])),
    ]
    return Construction(meeting, lines, [axis.point("pc", meeting, late.at(meeting))])
