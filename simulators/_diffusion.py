"""One-dimensional diffusion by finite volumes."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
CELLS = 40


@cache
def _modes() -> tuple[Array, Array, Array]:
    # Cells crowd towards the drained face, where the early gradient is steep.
    widths = np.diff(np.linspace(0, 1, CELLS + 1) ** 2)
    conductance = 2 / (widths[:-1] + widths[1:])
    diagonal = np.append(2 / widths[0], conductance) + np.append(conductance, 0)
    stiffness = np.diag(diagonal) - np.diag(conductance, 1) - np.diag(conductance, -1)
    root = np.sqrt(widths)
    rates, vectors = np.linalg.eigh(stiffness / np.outer(root, root))
    return rates, vectors / root[:, None], widths


class Layer:
    """An excess that drains through one face of a layer. The grid's equations are integrated exactly in time."""

    def __init__(self) -> None:
        self._rates, self._shapes, widths = _modes()
        self._uniform = self._shapes.T @ widths
        self._amounts = np.zeros(CELLS)

    def add(self, excess: float) -> None:
        self._amounts += excess * self._uniform

    def drain(self, time_factor: float) -> None:
        """Let c_v Δt / H² go by."""
        self._amounts *= np.exp(-self._rates * time_factor)

    @property
    def mean(self) -> float:
        return float(self._uniform @ self._amounts)

    @property
    def at_undrained_face(self) -> float:
        return float(self._shapes[-1] @ self._amounts)
