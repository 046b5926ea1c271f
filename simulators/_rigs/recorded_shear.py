"""A frame that gives back a recorded strength test: by time while it consolidates, and by travel while it shears."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from simulators._diffusion import Array

CLEARANCE = 0.08  # mm between the ram and the cap


class Trace(NamedTuple):
    """Channels' values, against time or against the travel in a stroke."""

    along: Array
    values: Mapping[str, Array]

    def at(self, place: float) -> dict[str, float]:
        return {role: float(np.interp(place, self.along, column)) for role, column in self.values.items()}


class RecordedShear:
    """`place` gives the purpose of the run's stage, its number, and the time into it."""

    def __init__(
        self,
        roles: tuple[str, str, str],
        consolidation: Trace | None,
        strokes: Sequence[Trace],
        contact: float,
        place: Callable[[], tuple[str, int, float]],
    ) -> None:
        (self._motor, self._gauge, self._load), self._place = roles, place
        self._consolidation, self._strokes, self._contact = consolidation, strokes, contact
        self._shown: dict[str, float] = {}
        self._before: dict[str, float] = {}  # where gauges stood when shear began
        self._speed = self._time = self._position = self._start = 0.0
        self._stages: list[int] = []  # of the strokes so far

    def _advance(self, time: float) -> None:
        (purpose, number, elapsed), shown = self._place(), self._shown
        if purpose == "shear" and number not in self._stages:
            self._before = self._before if self._stages else dict(shown)
            self._stages.append(number)
            self._start = self._position
        self._position, self._time = self._position + self._speed * (time - self._time), time
        if purpose == "consolidation" and self._consolidation:
            shown |= self._consolidation.at(elapsed)
        elif purpose == "docking":
            self._position = min(self._position, CLEARANCE)
            shown[self._load] = self._contact if self._position == CLEARANCE else 0.0
        elif purpose == "shear":
            values = self._strokes[len(self._stages) - 1].at(abs(self._position - self._start))
            moving = values.keys() & {"volume", "axial_displacement"}
            shown |= values | {role: self._before.get(role, 0.0) + values[role] for role in moving}
        elif purpose == "unloading":
            shown[self._load] = 0.0
        shown[self._gauge] = self._position

    def measure(self, role: str, time: float) -> float:
        self._advance(time)
        return self._shown.get(role, self._shown.get("back_pressure", 0.0) if role == "pore_pressure" else 0.0)

    def drive(self, role: str, value: float, time: float) -> None:
        self._advance(time)
        if role == self._motor:
            self._speed = value
        else:
            self._shown[role] = value
