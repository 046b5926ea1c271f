"""A specimen in a triaxial cell, in a load frame whose load cell is outside the cell."""

import math
import random
from collections import deque
from typing import NamedTuple

from simulators._cylinder import Cylinder
from simulators._machines import Motor, Regulator
from simulators._soil import Soil, Specimen

NOISE = {
    "axial_displacement": 0.0003,
    "axial_load": 0.0002,
    "cell_pressure": 0.08,
    "back_pressure": 0.08,
    "pore_pressure": 0.08,
    "volume": 0.001,
}
CLEARANCE = 0.5  # mm between the ram and the cap, when the specimen is at its tallest
SEAL_GIVE = 0.005  # mm of travel in which the seal's friction builds up


class Pressures(NamedTuple):
    time: float
    cell: float
    back: float
    drain_open: bool


class Rig:
    """To make trouble, set `cell.supplied`, `specimen.punctured`, `noise`, or the `gain` of a regulator or motor."""

    ram_area = 78.5  # mm², on which the cell pressure lifts
    seal_friction = 0.003  # kN

    def __init__(self, soil: Soil, specimen: Specimen, seed: int) -> None:
        self.specimen = Cylinder(soil, specimen)
        self.cell, self.back, self.motor = Regulator(gain=0.985), Regulator(gain=0.992), Motor()
        self.drain_open = False
        self.noise = 1.0  # a multiple of the usual
        self.history: deque[Pressures] = deque(maxlen=100_000)  # the true values, at each change
        self._random = random.Random(seed)
        self._clearance = CLEARANCE
        self._friction = 0.0
        self._time: float | None = None

    def _advance(self, time: float) -> None:
        left, self._time = 0.0 if self._time is None else time - self._time, time
        specimen = self.specimen
        while left > 0:
            gap = specimen.shortening - (self.motor.position - self._clearance)
            travel = self.motor.time_for(max(gap, specimen.longest_step))
            seconds = min(left, self.cell.longest_step, self.back.longest_step, travel)
            left -= seconds
            self.cell.run(seconds)
            self.back.run(seconds)
            moved = self.motor.run(seconds)
            drag = math.copysign(self.seal_friction, moved)
            self._friction += (drag - self._friction) * -math.expm1(-abs(moved) / SEAL_GIVE)
            back = self.back.pressure if self.drain_open else None
            specimen.step(seconds, self.cell.pressure, back, self.motor.position - self._clearance)
            if self.motor.position == 0:
                self._clearance = max(self._clearance, CLEARANCE - specimen.shortening)
            now = Pressures(time - left, self.cell.pressure, self.back.pressure, self.drain_open)
            if not self.history or self.history[-1][1:] != now[1:]:
                self.history.append(now)

    def measure(self, role: str, time: float) -> float:
        self._advance(time)
        if role not in NOISE:
            return 20.0 if role == "temperature" else 0.0
        true = {
            "axial_displacement": self.motor.position,
            "axial_load": self.specimen.load + self.cell.pressure * self.ram_area / 1e6 + self._friction,
            "cell_pressure": self.cell.pressure,
            "back_pressure": self.back.pressure,
            "pore_pressure": self.specimen.pore_pressure,
            "volume": self.specimen.drained,
        }
        return true[role] + self._random.gauss(0, self.noise * NOISE[role])

    def drive(self, role: str, value: float, time: float) -> None:
        self._advance(time)
        if role == "drainage":
            self.drain_open = bool(value)
        elif role == "axial_rate":
            self.motor.setpoint = value
        elif role in ("cell_pressure", "back_pressure"):
            (self.cell if role == "cell_pressure" else self.back).setpoint = value
