"""A specimen in a shear box."""

import random

from simulators._machines import Motor
from simulators._shear_zone import ShearZone
from simulators._soil import Soil, Specimen

NOISE = {"axial_displacement": 0.0003, "horizontal_displacement": 0.0003, "shear_load": 0.0002, "vertical_stress": 0.05}


class Rig:
    def __init__(self, soil: Soil, specimen: Specimen, seed: int) -> None:
        self.zone, self.motor = ShearZone(soil, specimen), Motor()
        self.noise = 1.0  # a multiple of the usual
        self._area = specimen.area
        self._random = random.Random(seed)
        self._stress = 0.0
        self._time: float | None = None

    def _advance(self, time: float) -> None:
        seconds, self._time = 0.0 if self._time is None else time - self._time, time
        if seconds > 0:
            self.zone.step(seconds, self._stress, self.motor.run(seconds))

    def measure(self, role: str, time: float) -> float:
        self._advance(time)
        if role not in NOISE:
            return 20.0 if role == "temperature" else 0.0
        true = {
            "axial_displacement": self.zone.settlement,
            "horizontal_displacement": self.motor.position,
            "shear_load": self.zone.shear_stress * self._area / 1e6,
            "vertical_stress": self._stress,
        }
        return true[role] + self._random.gauss(0, self.noise * NOISE[role])

    def drive(self, role: str, value: float, time: float) -> None:
        self._advance(time)
        if role == "vertical_stress":
            self._stress = value
        elif role == "shear_rate":
            self.motor.setpoint = value
