"""A rig that gives back a recorded test."""

from collections.abc import Callable, Sequence

import numpy as np


class Recorded:
    """`place` says which curve is being played, and how far into it; before the first, the gauge reads 0."""

    def __init__(
        self,
        role: str,
        curves: Sequence[tuple[list[float], list[float]]],
        place: Callable[[], tuple[int, float] | None],
    ) -> None:
        self._role, self._place = role, place
        self._curves = [(np.array(times), np.array(values)) for times, values in curves]

    def measure(self, role: str, time: float) -> float:
        if role != self._role or (place := self._place()) is None:
            return 0.0
        return float(np.interp(place[1], *self._curves[place[0]]))

    def drive(self, role: str, value: float, time: float) -> None:
        """The record already holds the soil's answer."""
