"""Terzaghi's curve with bedding and creep, fitted by least squares: d = d₀ + P U(T) + S creep(T).

No one law of creep suits every soil, and the choice moves t₅₀ by more than the noise does. So the fit is made for a
family of laws over a grid of t₅₀, and each counts as far as it explains the readings. The interval then covers the
doubt about the law as well. For any one law and t₅₀ the problem is linear: there is no starting guess to go wrong.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from analysis._tables import Array

T50, T90 = 0.197, 0.848  # as the methods round them
T100 = 1.1  # where Casagrande's two lines meet on Terzaghi's curve
LEAST_READINGS = 6
_EXACT_T50 = 0.19673
_MOST_INDEPENDENT = 20  # more readings average out the noise, but not the error in the law of creep
_LOG_T = np.linspace(-9, 9, 7201)
_USUAL_CREEP = 0.5  # S / P; more than this needs evidence, since steep creep can mimic the primary curve itself


def consolidation_degree(time_factor: Array) -> Array:
    """U(T), the average degree of consolidation."""
    m = np.pi * (2 * np.arange(6) + 1) / 2
    series = 1 - (2 / m**2 * np.exp(-np.multiply.outer(time_factor, m**2))).sum(axis=-1)
    return np.where(time_factor < 0.05, np.sqrt(4 * time_factor / np.pi), series)


@cache
def _laws() -> tuple[Array, Array, Array]:
    """U, the laws of creep (each about 1 a log cycle in the end) and their prior weights, tabulated on `_LOG_T`."""
    factor = 10**_LOG_T
    degree = consolidation_degree(factor)

    def logarithmic(onset: float, abruptness: float = 1.0) -> Array:
        return np.log10(1 + (factor / onset) ** abruptness) / abruptness

    laws = [
        *((logarithmic(onset), 1.0) for onset in (0.2, 0.35, 0.6, 0.85, 1.1, 1.5, 2.2)),
        *((logarithmic(onset), 0.2) for onset in (0.003, 0.02, 0.08, 4, 10, 40, 200)),
        *((logarithmic(onset, 16), 1.0) for onset in (0.6, 0.85, 1.1, 1.5, 2, 3)),
        *((logarithmic(onset, 2), 0.5) for onset in (0.5, 1, 2)),
        *((degree * logarithmic(onset), 0.5) for onset in (0.2, 1)),
        *((((1 + factor) ** power - 1) / (power * np.log(10)), 0.3) for power in (-0.15, 0.07, 0.15)),
    ]
    return degree, np.array([law for law, _ in laws]), np.array([weight for _, weight in laws])


def _shapes(time: Array, log_t50: Array, laws: slice = slice(None)) -> tuple[Array, Array]:
    """U by (t₅₀, time), and creep by (law, t₅₀, time)."""
    degree, creep, _ = _laws()
    log_factor = np.log10(_EXACT_T50 * time) - log_t50[:, None]
    place = np.clip((log_factor - _LOG_T[0]) / (_LOG_T[1] - _LOG_T[0]), 0, len(_LOG_T) - 1.001)
    below = place.astype(int)
    share, creep = place - below, creep[laws]
    return (
        degree[below] * (1 - share) + degree[below + 1] * share,
        creep[:, below] * (1 - share) + creep[:, below + 1] * share,
    )


@dataclass(frozen=True)
class Trials:
    """The least-squares solutions by (law, t₅₀)."""

    log_t50: Array
    zero: Array
    primary: Array
    creep: Array
    residuals: Array  # by (law, t₅₀, time)
    basis: tuple[Array, Array]  # orthonormal, and orthogonal to a constant: what the model can take up

    @property
    def squares(self) -> Array:
        return _dot(self.residuals, self.residuals)


def _dot(a: Array, b: Array) -> Array:
    product: Array = np.einsum("...i,...i->...", a, b)
    return product


def try_grid(time: Array, movement: Array, log_t50: Array, *, least: float = 0.0) -> Trials:
    """Neither P nor S may be under `least`."""
    degree, law = _shapes(time, log_t50)
    y, u, c = (each - each.mean(axis=-1, keepdims=True) for each in (movement, degree, law))
    uu, cc, uc = _dot(u, u) + 1e-12, _dot(c, c) + 1e-12, _dot(u, c)
    across = c - (uc / uu)[..., None] * u
    size = _dot(across, across) + 1e-12
    creep = np.maximum(across @ y / size, least)
    primary = (u @ y - creep * uc) / uu
    creep = np.where(primary < least, np.maximum(c @ y / cc, least), creep)
    primary = np.maximum(primary, least)
    return Trials(
        log_t50,
        movement.mean() - primary * degree.mean(axis=-1) - creep * law.mean(axis=-1),
        primary,
        creep,
        y - primary[..., None] * u - creep[..., None] * c,
        (u / np.sqrt(uu)[:, None], across / np.sqrt(size)[..., None]),
    )


@dataclass(frozen=True)
class Fit:
    """The likeliest single curve, and the distribution of t₅₀ over all of them."""

    zero: float
    primary: float
    creep: float  # for each log cycle
    law: int
    curve_t50: float
    squares: float
    rms: float
    log_t50: Array
    cumulative: Array

    def __call__(self, time: Array) -> Array:
        degree, law = _shapes(time, np.log10([self.curve_t50]), slice(self.law, self.law + 1))
        movement: Array = self.zero + self.primary * degree[0] + self.creep * law[0, 0]
        return movement

    def quantile(self, share: float) -> float:
        return float(10 ** np.interp(share, self.cumulative, self.log_t50))

    @property
    def t50(self) -> float:
        return self.quantile(0.5)

    @property
    def interval(self) -> tuple[float, float]:
        return self.quantile(0.025), self.quantile(0.975)


def fit_terzaghi(time: Array, movement: Array, least_noise: float) -> Fit:
    """`movement` grows with `time`, which is positive. No fit is believed closer than `least_noise`."""
    count = len(time)
    grid = np.linspace(np.log10(time[0]) - 1, np.log10(time[-1]) + 1.5, 70)
    for _ in range(5):
        trials = try_grid(time, movement, grid)
        squares = trials.squares + count * least_noise**2 / 2
        best = np.unravel_index(np.argmin(squares), squares.shape)
        freedom = max(_independent(trials.residuals[best], least_noise) - 3, 2)
        steepness = trials.creep / (trials.primary + least_noise) / _USUAL_CREEP
        weights = _laws()[2][:, None] / (1 + steepness**4) * (squares / squares[best]) ** (-freedom / 2)
        density = weights.sum(axis=0)
        likely = np.flatnonzero(density > 1e-5 * density.max())
        if likely[-1] - likely[0] > len(grid) / 2:
            break
        grid = np.linspace(grid[max(likely[0] - 2, 0)], grid[min(likely[-1] + 2, len(grid) - 1)], 50)
    best = np.unravel_index(np.argmax(weights), weights.shape)
    return Fit(
        zero=float(trials.zero[best]),
        primary=float(trials.primary[best]),
        creep=float(trials.creep[best]),
        law=int(best[0]),
        curve_t50=float(10 ** trials.log_t50[best[1]]),
        squares=float(squares[best]),
        rms=float(np.sqrt(trials.squares[best] / max(count - 4, 1))),
        log_t50=trials.log_t50,
        cumulative=(np.cumsum(density) - density / 2) / density.sum(),
    )


def _independent(residuals: Array, least_noise: float) -> float:
    """Residuals that run in waves are misfit, and say less than so many separate errors would."""
    count = len(residuals)
    correlation = max(float(residuals[1:] @ residuals[:-1] / (residuals @ residuals + count * least_noise**2)), 0.0)
    return float(np.clip(count * (1 - correlation) / (1 + correlation), min(count, 12), _MOST_INDEPENDENT))
