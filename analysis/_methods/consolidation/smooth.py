"""The smooth curve through the readings, on which the constructions are drawn."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analysis._methods.consolidation.record import Record
from analysis._methods.consolidation.terzaghi import Fit
from analysis._tables import Array

_REACH = 0.6  # log cycles over which a departure from the theory carries on


@dataclass(frozen=True)
class Smooth:
    log_time: Array  # a fine, even grid from the first reading to the last
    movement: Array
    noise: float  # of one reading about it

    def at(self, time: ArrayLike) -> Array:
        return np.asarray(np.interp(np.log10(time), self.log_time, self.movement))

    def reaches(self, movement: float) -> float | None:
        """When it first passes `movement`."""
        return None if self.movement[0] > movement else self.first_zero(movement - self.movement)

    def first_zero(self, gap: Array, after: float = 0.0) -> float | None:
        """When `gap`, given on the grid, first stops being positive."""
        crossings = np.flatnonzero((gap[:-1] > 0) & (gap[1:] <= 0) & (10 ** self.log_time[1:] >= after))
        if not len(crossings):
            return None
        at = crossings[0]
        return float(10 ** np.interp(0, -gap[at : at + 2], self.log_time[at : at + 2]))

    def slopes(self, width: float) -> tuple[Array, Array]:
        """The middles (as log time) and the slopes of its chords that are `width` log cycles long."""
        count = int(np.clip(round(width / (self.log_time[1] - self.log_time[0])), 1, len(self.log_time) // 2))
        early, late = self.log_time[:-count], self.log_time[count:]
        return (early + late) / 2, (self.movement[count:] - self.movement[:-count]) / (late - early)


def smooth_curve(record: Record, fit: Fit | None) -> Smooth:
    """The fit, bent to follow the readings wherever they leave it by more than their scatter.

    Straight chords between readings at doubling times would cut the corner at t₉₀, and put c_v a tenth too high.
    The bending is Gaussian-process regression, with the ratio of misfit to scatter that is likeliest.
    """
    known = np.log10(record.time)
    grid = np.linspace(known[0], known[-1], 600)
    if fit is None:
        return Smooth(grid, np.interp(grid, known, record.movement), record.least_noise)
    residuals = record.movement - fit(record.time)
    values, vectors = np.linalg.eigh(_likeness(known, known))
    parts = vectors.T @ residuals
    ratios = np.geomspace(0.5, 1e4, 20)
    variances = 1 + np.outer(ratios, np.maximum(values, 0))
    scatter = np.maximum((parts**2 / variances).mean(axis=1), record.least_noise**2)
    cost = (parts**2 / variances).sum(axis=1) / scatter + np.log(variances * scatter[:, None]).sum(axis=1)
    best = int(np.argmin(cost))
    bend = ratios[best] * _likeness(grid, known) @ (vectors @ (parts / variances[best]))
    return Smooth(grid, fit(10**grid) + bend, float(np.sqrt(scatter[best] * len(known) / max(len(known) - 4, 1))))


def _likeness(first: Array, second: Array) -> Array:
    """Matérn's 5/2 kernel."""
    distance = np.sqrt(5) * np.abs(np.subtract.outer(first, second)) / _REACH
    likeness: Array = (1 + distance + distance**2 / 3) * np.exp(-distance)
    return likeness
