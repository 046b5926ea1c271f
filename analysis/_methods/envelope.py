"""Mohr-Coulomb envelopes by least squares."""

import math
from dataclasses import dataclass

import numpy as np

from analysis._methods import Result, Warnings, note_override
from analysis._sheets import Source
from analysis._sheets.direct_shear import Sheet as DirectShearSheet
from analysis._sheets.strength import EnvelopeOverride
from analysis._sheets.triaxial import Sheet as TriaxialSheet
from analysis._tables import Array

_LEAST_SPREAD = 0.05  # of the largest stress; closer than this, the scatter alone would set the slope
_POOR_FIT = 0.1  # a point this share of the largest strength off the line


@dataclass(frozen=True)
class FailurePoint:
    specimen: int  # counted from 1
    x: float  # σ_n, or the centre p of a Mohr circle
    y: float  # τ, or the radius q


@dataclass(frozen=True)
class Points:
    """What one envelope is fitted to."""

    points: list[FailurePoint]
    circles: bool = False
    undrained: bool = False  # φ = 0 is to be expected
    absent: str = "No specimen has a failure point."


class _NoFit(Exception):
    pass


def envelopes(
    source: Source[TriaxialSheet] | Source[DirectShearSheet],
    kinds: dict[str, Points],
    count: int,
    overrides: list[str],
    warnings: Warnings,
) -> Result:
    """Each kind's envelope or None, and under `reasons` why there is none."""
    found: Result = {}
    reasons = {}
    used = max(len(given.points) for given in kinds.values())
    if 0 < used < (least := source.sheet.least_specimens):
        lack = "One specimen gives no envelope" if used == 1 else f"There are only {used} specimens"
        warnings.add("few_specimens", f"{lack}; a set is {least} or more at different stresses.")
    for kind, given in kinds.items():
        override = getattr(source.sheet.envelope, kind) or EnvelopeOverride()
        if beyond := [number for number in override.leave_out if number > count]:
            raise source.error(("envelope", kind, "leave_out"), f"no specimen {beyond[0]}; count from 1 to {count}")
        for key, what in (("leave_out", "choice of points"), ("cohesion", "cohesion"), ("friction_angle", "angle")):
            if getattr(override, key) not in (None, ()):
                note_override(overrides, warnings, f"envelope.{kind}.{key}", f"The {kind} envelope's {what}")
        try:
            found[kind] = _envelope(given, override, kind, warnings)
        except _NoFit as reason:
            found[kind], reasons[kind] = None, str(reason)
            if len(given.points) > 1:
                warnings.add("no_envelope", f"There is no {kind} envelope. {reason}")
    return found | {"reasons": reasons}


def _envelope(given: Points, override: EnvelopeOverride, kind: str, warnings: Warnings) -> Result:
    """τ = c + σ tan φ through points; or q = a + p tan α for circles, with sin φ = tan α and c = a / cos φ."""
    points = [point for point in given.points if point.specimen not in override.leave_out]
    if not points:
        raise _NoFit("Every specimen is left out." if given.points else given.absent)
    x, y = np.array([point.x for point in points]), np.array([point.y for point in points])
    cohesion, constraint = override.cohesion, None
    angle = None if override.friction_angle is None else math.radians(override.friction_angle)
    if cohesion is None and angle is None:
        cohesion, angle, constraint = _free_fit(x, y, given)
    elif angle is None:
        angle = _angle_for(cohesion or 0.0, x, y, given.circles)
    elif cohesion is None:
        cohesion = max(0.0, _cohesion_for(angle, x, y, given.circles))
    assert cohesion is not None
    if constraint == "through_origin":
        warnings.add(
            "negative_cohesion", f"The {kind} envelope had a negative cohesion; it is refitted through the origin."
        )
    elif constraint == "horizontal":
        warnings.add("negative_friction", f"The {kind} envelope sloped downwards; it is refitted with φ = 0.")
    slope = math.sin(angle) if given.circles else math.tan(angle)
    intercept = cohesion * math.cos(angle) if given.circles else cohesion
    misfit = y - intercept - slope * x
    if np.abs(misfit).max() > _POOR_FIT * y.max():
        worst = int(np.argmax(np.abs(misfit)))
        warnings.add(
            "envelope_scatter",
            f"Specimen {points[worst].specimen} lies {abs(misfit[worst]):.3g} kPa off the {kind} envelope.",
        )
    spread = float(np.sum((y - y.mean()) ** 2))
    return {
        "cohesion_kpa": cohesion,
        "friction_angle_deg": math.degrees(angle),
        "through_origin": constraint == "through_origin",
        "horizontal": constraint == "horizontal",
        "overridden": override != EnvelopeOverride(),
        "r_squared": 1 - float(misfit @ misfit) / spread if len(points) > 2 and spread else None,
        "line": {"intercept_kpa": intercept, "slope": slope},
        "points": [{"specimen": point.specimen, "x_kpa": point.x, "y_kpa": point.y} for point in points],
    }


def _free_fit(x: Array, y: Array, given: Points) -> tuple[float, float, str | None]:
    if len(x) < 2:
        raise _NoFit("One failure point cannot give both cohesion and friction; add specimens, or fix the cohesion.")
    confining = x - y if given.circles else x
    if np.ptp(x) <= _LEAST_SPREAD * np.abs(x).max() or np.ptp(confining) <= _LEAST_SPREAD * np.abs(confining).max():
        raise _NoFit("The specimens failed at nearly the same stress; test one at another.")
    slope = float(np.sum((x - x.mean()) * (y - y.mean())) / np.sum((x - x.mean()) ** 2))
    intercept, rounding = float(y.mean() - slope * x.mean()), 1e-9 * float(y.max())
    if slope < 0 and -slope * x.max() > rounding:
        if not given.undrained:
            raise _NoFit("The strength falls as the stress rises; check the specimens, or leave one out.")
        return float(y.mean()), 0.0, "horizontal"
    if intercept < -rounding:
        return 0.0, _angle_for(0.0, x, y, given.circles), "through_origin"
    angle = _angle(max(slope, 0.0), given.circles)
    return max(intercept, 0.0) / (math.cos(angle) if given.circles else 1), angle, None


def _angle(slope: float, circles: bool) -> float:
    if circles and slope >= 1:
        raise _NoFit("No line can touch these Mohr circles; check the cell and pore pressures.")
    return math.asin(slope) if circles else math.atan(slope)


def _angle_for(cohesion: float, x: Array, y: Array, circles: bool) -> float:
    if not x.any():
        raise _NoFit("The specimens failed under no normal stress.")
    if circles and cohesion:
        # q = c cos φ + p sin φ is not linear in φ.
        angles = np.radians(np.arange(0, 90, 0.005))[:, None]
        misfits = np.sum((y - cohesion * np.cos(angles) - x * np.sin(angles)) ** 2, axis=1)
        return float(angles[np.argmin(misfits), 0])
    return _angle(max(0.0, float(x @ (y - cohesion) / (x @ x))), circles)


def _cohesion_for(angle: float, x: Array, y: Array, circles: bool) -> float:
    if circles:
        return float(np.mean(y - x * math.sin(angle)) / math.cos(angle))
    return float(np.mean(y - x * math.tan(angle)))
