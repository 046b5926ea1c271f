"""The course of consolidation under one load."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from analysis._tables import Array


def terzaghi(time_factor: Array) -> Array:
    """The average degree of consolidation U(T)."""
    m = np.pi * (2 * np.arange(6) + 1) / 2
    series = 1 - (2 / m**2 * np.exp(-np.multiply.outer(time_factor, m**2))).sum(axis=-1)
    return np.where(time_factor < 0.05, np.sqrt(4 * time_factor / np.pi), series)


def primary_progress(times: Sequence[float], values: Sequence[float]) -> dict[str, Any]:
    """What a running stage needs to know of its curve, in any unit of deformation.

    `state` is "finished" (with `t50_s` and `t100_s`), "unfinished", "too_fast" or "unclear".
    """
    t, d = np.asarray(times, float), np.asarray(values, float)
    t, d = t[t > 0], d[t > 0]
    if len(t) < 6:
        return {"state": "unfinished", "t50_s": None, "t100_s": None}
    candidates = np.geomspace(t[0] / 4, t[-1] * 4, 300)

    def misfit(t50: float) -> float:
        design = np.column_stack([np.ones_like(t), terzaghi(0.197 * t / t50), np.log10(np.maximum(t / t50 / 5, 1))])
        return float(np.sum((design @ np.linalg.lstsq(design, d)[0] - d) ** 2))

    t50 = float(min(candidates, key=misfit))
    state = "too_fast" if t50 < t[0] else "unfinished" if 5.6 * t50 > t[-1] else "finished"
    known = state == "finished"
    return {"state": state, "t50_s": t50 if known else None, "t100_s": 5.6 * t50 if known else None}
