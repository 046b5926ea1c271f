"""A specimen in an oedometer ring: e–log p with a stress history, diffusion, bedding, creep and swelling."""

import math
import random
from collections import deque

from simulators._diffusion import Layer
from simulators._soil import Soil, Specimen

NOISE = {"axial_displacement": 0.0003, "vertical_stress": 0.05, "axial_load": 0.0002, "temperature": 0.02}
BEDDING_STRESS = 5.0  # kPa; the e–log p law has no meaning near zero
ONE_LOAD = 60.0  # s within which changes of stress, such as a ramp's, start one creep curve
DOUBLING = math.log10(2)


class Rig:
    def __init__(self, soil: Soil, specimen: Specimen, seed: int) -> None:
        self._soil, self._specimen = soil, specimen
        self._random = random.Random(seed)
        self._solids = specimen.height / (1 + specimen.void_ratio)
        self._pending = Layer()  # settlement that waits for water to leave
        self._final = 0.0  # settlement once it has left, without the present load's creep
        self._yield = soil.preconsolidation
        self._creep_slope, self._loaded = 0.0, -math.inf  # mm for each log cycle, and since when
        self._time: float | None = None
        self.stress = 0.0
        self.flooded = False
        self.history: deque[tuple[float, float]] = deque(maxlen=10_000)  # the time and stress of each change

    def _advance(self, time: float) -> None:
        path = (self._specimen.height - self._final + self._pending.mean) / self._specimen.drained_faces
        self._pending.drain(self._soil.cv * (time - (time if self._time is None else self._time)) / path**2)
        self._time = time

    def _creep(self, time: float) -> float:
        """Logarithmic in time, from about the end of primary consolidation (T = 1)."""
        if not self._creep_slope:
            return 0.0
        path = (self._specimen.height - self._final) / self._specimen.drained_faces
        return self._creep_slope * math.log10(1 + self._soil.cv * (time - self._loaded) / path**2)

    def measure(self, role: str, time: float) -> float:
        self._advance(time)
        true = {
            "axial_displacement": self._final - self._pending.mean + self._creep(time),
            "vertical_stress": self.stress,
            "axial_load": self.stress * self._specimen.area / 1e6,
            "temperature": 20.0,
        }
        return true[role] + self._random.gauss(0, NOISE[role]) if role in true else 0.0

    def drive(self, role: str, value: float, time: float) -> None:
        self._advance(time)
        if role == "vertical_stress" and value != self.stress:
            self._load(value, time)
            self.history.append((time, value))
        elif role == "flood" and value and not self.flooded:
            self.flooded = True
            # Unloaded from its swelling pressure, as it were: that stress would bring it back to this height.
            ratio = max(1.0, self._soil.swelling_pressure / max(self.stress, BEDDING_STRESS))
            swell = self._solids * self._soil.swelling_index * math.log10(ratio)
            self._final -= swell
            self._pending.add(-swell)

    def _load(self, value: float, time: float) -> None:
        soil, before, stress = self._soil, max(self.stress, BEDDING_STRESS), max(value, BEDDING_STRESS)
        plastic = self._solids * (soil.compression_index - soil.swelling_index)
        if time - self._loaded > ONE_LOAD:
            # Creep has aged the soil, which now yields at a higher stress.
            crept = self._creep(time)
            self._final += crept
            self._yield *= 10 ** (max(crept, 0.0) / plastic)
            self._creep_slope, self._loaded = 0.0, time
        elastic = self._solids * soil.swelling_index * math.log10(stress / before)
        settlement = elastic + plastic * math.log10(max(stress / self._yield, 1))
        settlement = min(settlement, 0.95 * (self._specimen.height - self._solids - self._final))  # only voids close
        self.stress, self._yield = value, max(stress, self._yield)
        self._final += settlement
        self._pending.add(settlement / (1 + soil.bedding))
        # Mesri's rule: C_α is a fixed share of the compression index that is in play.
        most = soil.creep_ratio * self._solids * (soil.compression_index if settlement > 0 else soil.swelling_index)
        self._creep_slope = max(-most, min(most, self._creep_slope + soil.creep_ratio * settlement / DOUBLING))
