"""Error in c_v over 500 seeded increments, read on the standard schedule.

The truth comes from the simulators' finite-volume solver, and shares no code with the analysis.
"""

from collections.abc import Callable, Iterator
from functools import cache

import numpy as np

from analysis._methods.consolidation import analyse_curve
from analysis._tables import Array
from simulators._diffusion import Layer

SCHEDULE = np.array([0, 0.1, 0.25, 0.5, 1, 2, 4, 8, 15, 30, 60, 120, 240, 480, 960, 1440]) * 60
PATH = 10.0  # mm
YEAR = 365.25 * 86400
TARGETS = {"root_time": (3, 8), "log_time": (3, 8), "model_fit": (1.5, 4)}

# Log cycles of creep, from the time factor, the degree of consolidation, and a time factor near the end of primary.
CREEP_LAWS: dict[str, Callable[[Array, Array, float], Array]] = {
    "from the end of primary": lambda factor, _, onset: np.log10(np.maximum(factor / onset, 1)),
    "alongside primary": lambda factor, _, onset: np.log10(1 + factor / onset),
    "with effective stress": lambda factor, degree, onset: degree**2 * np.log10(1 + 2 * factor / onset),
    "power law": lambda factor, _, onset: ((1 + factor / onset) ** 0.05 - 1) / (0.05 * np.log(10)),
}


@cache
def _solution() -> tuple[Array, Array]:
    factors, layer, degrees = np.append(0, np.geomspace(1e-6, 20, 3000)), Layer(), [0.0]
    layer.add(1.0)
    for step in np.diff(factors):
        layer.drain(step)
        degrees.append(1 - layer.mean)
    return factors, np.array(degrees)


def settlement(
    time: Array, t50: float, primary: float, bedding: float = 0, creep: float = 0, law: int = 0, onset: float = 1.1
) -> Array:
    """In mm, with no noise. Bedding, and creep for each log cycle, are shares of the primary."""
    factors, degrees = _solution()
    factor = np.interp(0.5, degrees, factors) * time / t50
    degree = np.interp(factor, factors, degrees)
    return primary * (bedding * (time > 0) + degree + creep * list(CREEP_LAWS.values())[law](factor, degree, onset))


def as_read(true: Array, random: np.random.Generator) -> Array:
    return np.round((true + random.normal(0, 0.001, len(true))) / 0.002) * 0.002


def increments(count: int, seed: int) -> Iterator[tuple[float, Array]]:
    """The true c_v in m²/year, and the readings."""
    random, (factors, degrees) = np.random.default_rng(seed), _solution()
    for index in range(count):
        t50 = 60 * 40 ** random.uniform()
        primary, bedding, creep, onset = random.uniform([0.2, 0, 0, 0.8], [1.2, 0.2, 0.1, 2.0])
        true = settlement(SCHEDULE, t50, primary, bedding, creep, index % len(CREEP_LAWS), onset)
        yield float(np.interp(0.5, degrees, factors)) * PATH**2 / t50 * YEAR / 1e6, as_read(true, random)


def errors(count: int = 500, seed: int = 1) -> tuple[dict[str, Array], float]:
    """Each method's errors in %, a missing estimate counting as 100; and the share of intervals that hold the truth."""
    found: dict[str, list[float]] = {method: [] for method in TARGETS}
    held = 0
    for cv, readings in increments(count, seed):
        result = analyse_curve(SCHEDULE, readings, drainage_path=PATH)
        for method, each in found.items():
            each.append(100 * abs(result[method]["cv_m2_per_year"] / cv - 1) if result[method] else 100.0)
        low, high = result["model_fit"]["cv_interval_m2_per_year"] if result["model_fit"] else (0, 0)
        held += low <= cv <= high
    return {method: np.array(each) for method, each in found.items()}, held / count


def measure() -> list[tuple[str, str, str]]:
    found, held = errors()
    rows = [
        (
            f"Error in c_v by {method.replace('_', ' ')}: median, 90th percentile",
            f"≤ {median} %, {ninetieth} %",
            "{:.1f} %, {:.1f} %".format(*np.percentile(found[method], [50, 90])),
        )
        for method, (median, ninetieth) in TARGETS.items()
    ]
    missing = sum(int((each == 100).sum()) for each in found.values())
    return [
        *rows,
        ("95 % intervals of c_v that hold the truth", "≥ 90 %", f"{100 * held:.1f} %"),
        ("Estimates of c_v not made, of 1500", "", str(missing)),
    ]


if __name__ == "__main__":
    for row in measure():
        print(*row, sep=" | ")
