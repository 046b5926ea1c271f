"""A specimen in an oedometer ring."""

import math
import random

from simulators._diffusion import Layer
from simulators._soil import Soil, Specimen

NOISE = 0.0003  # mm
BEDDING_STRESS = 5.0  # kPa; the e–log p law has no meaning near zero


class Rig:
    def __init__(self, soil: Soil, specimen: Specimen, seed: int) -> None:
        self._soil, self._specimen = soil, specimen
        self._random = random.Random(seed)
        self._solids = specimen.height / (1 + specimen.void_ratio)
        self._pending = Layer()  # settlement that waits for water to leave
        self._final = 0.0  # settlement once it has left
        self._yield = soil.preconsolidation
        self._stress = BEDDING_STRESS
        self._time: float | None = None

    def _advance(self, time: float) -> None:
        path = (self._specimen.height - self._final + self._pending.mean) / self._specimen.drained_faces
        self._pending.drain(self._soil.cv * (time - (time if self._time is None else self._time)) / path**2)
        self._time = time

    def measure(self, role: str, time: float) -> float:
        self._advance(time)
        if role == "axial_displacement":
            return self._final - self._pending.mean + self._random.gauss(0, NOISE)
        return {"vertical_stress": self._stress, "temperature": 20.0}.get(role, 0.0)

    def drive(self, role: str, value: float, time: float) -> None:
        self._advance(time)
        if role == "vertical_stress":
            soil, stress = self._soil, max(value, BEDDING_STRESS)
            plastic = (soil.compression_index - soil.swelling_index) * math.log10(max(stress / self._yield, 1))
            settlement = self._solids * (soil.swelling_index * math.log10(stress / self._stress) + plastic)
            self._stress, self._yield = stress, max(stress, self._yield)
            self._final += settlement
            self._pending.add(settlement)
