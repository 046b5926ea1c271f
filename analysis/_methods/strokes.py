"""The strokes of a shear box that is driven back and forth, and the residual strength that they give."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from analysis._methods import Warnings
from analysis._tables import Array

MOST_STROKES = 100
_TURN = 0.1  # of the whole travel; a smaller move back is backlash or noise
_TAIL = 0.25  # of a stroke; its strength is the mean stress over this last part
_WHOLE = 0.6  # of the longest stroke


@dataclass(frozen=True)
class Stroke:
    rows: slice
    travel: float
    strength: float


def stroke_edges(position: Array, numbers: Array | None) -> list[int]:
    """The row at which each stroke starts, and the end of the last."""
    if numbers is not None:
        numbered = np.flatnonzero(np.isfinite(numbers))
        return [0, *numbered[1:][np.diff(numbers[numbered]) != 0].tolist(), len(position)]
    edges, direction = [0], 1
    turn = _TURN * np.ptp(position)
    while len(edges) <= MOST_STROKES + 1:
        ahead = direction * position[max(edges[-1] - 1, 0) :]
        turned = np.maximum.accumulate(ahead) - ahead > turn
        if not turned.any():
            break
        edges.append(max(edges[-1] - 1, 0) + int(np.argmax(ahead[: np.argmax(turned)])) + 1)
        direction = -direction
    return [*edges, len(position)]


def strokes(edges: list[int], position: Array, stress: Array) -> list[Stroke]:
    """Those that sheared the soil: winding the box back, unread or unloaded, is not one."""
    found: list[Stroke] = []
    for start, end in pairwise(edges):
        if found and end - start < 2:
            continue
        # A stroke begins where the one before it ended.
        moved = np.abs(position[start:end] - position[max(start - 1, 0)])
        if moved[0] > moved[-1]:  # unless the gauge was set back to zero
            moved = np.abs(position[start:end] - position[start])
        strength = float(np.abs(stress[start:end][moved >= (1 - _TAIL) * moved.max()]).mean())
        if not found or strength > 0.05 * found[0].strength:
            found.append(Stroke(slice(start, end), float(moved.max()), strength))
    return found


def residual_strength(found: list[Stroke], agreement: float, warnings: Warnings) -> tuple[float, bool]:
    """The strength of the last whole stroke, and whether it had stopped falling."""
    longest = max(stroke.travel for stroke in found)
    whole = [stroke.strength for stroke in found if stroke.travel >= _WHOLE * longest]
    settled = len(whole) > 1 and whole[-1] >= (1 - agreement) * whole[-2]
    if not settled:
        state = (
            f"still fell by {1 - whole[-1] / whole[-2]:.1%} in the last stroke" if whole[1:] else "is from one stroke"
        )
        warnings.add("residual_not_reached", f"The strength {state}: the residual may be lower.")
    return whole[-1], settled
