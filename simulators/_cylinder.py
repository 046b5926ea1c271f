"""A cylinder of soil in a membrane: its skeleton, its pore water and air, and its drainage."""

import math

from simulators._cam_clay import LEAST_STRESS, Element
from simulators._diffusion import Layer
from simulators._soil import Soil, Specimen

ATMOSPHERE = 101.325  # kPa
HENRY = 0.02  # volume of air that a volume of water dissolves
WATER = 4.6e-7  # compressibility, per kPa
EMPTYING = 1e-3  # strain per kPa, once the suction passes the air entry value
LEAK_TIME = 15.0  # s for the cell's water to make itself felt through a puncture
LEAK = 1e-4  # cm³/s through it for each kPa


class Cylinder:
    def __init__(self, soil: Soil, specimen: Specimen) -> None:
        self._soil, self._specimen = soil, specimen
        self.element = Element(soil, specimen.void_ratio)
        self._porosity = specimen.void_ratio / (1 + specimen.void_ratio)
        self._volume = specimen.area * specimen.height / 1000
        self._pending = Layer()  # water that has yet to leave, as a strain
        self._water = self._water_out(self.element.p, 0.0)  # that has left, as a strain
        self._conductance = 0.0  # strain per second and kPa of mean excess pore pressure
        self.punctured = False
        self.shortening = 0.0  # mm
        self.drained = 0.0  # cm³ through the drain
        self.pore_pressure = -self.element.p  # as far from the drains as can be

    @property
    def load(self) -> float:
        """In kN, over what the cell pressure gives."""
        strain = min(0.9, self.shortening / self._specimen.height)
        return self.element.q * self._specimen.area * (1 - self.element.volumetric) / (1 - strain) / 1e6

    @property
    def longest_step(self) -> float:
        """Of the ram, in mm."""
        return self.element.longest_step * self._specimen.height

    def _squeezed(self, pressure: float) -> float:
        """What the pore fluid has lost in volume, as a strain: Boyle's and Henry's laws for its air."""
        saturation = self._soil.saturation
        air, dissolved = 1 - saturation, HENRY * saturation
        free = max(0.0, (air + dissolved) * ATMOSPHERE / (ATMOSPHERE + max(0.0, pressure)) - dissolved)
        return self._porosity * (air - free + WATER * pressure) + EMPTYING * min(0.0, pressure + self._soil.air_entry)

    def _water_out(self, p: float, cell: float) -> float:
        return self.element.volumetric_at(p) - self._squeezed(cell - p)

    def _stress_for(self, water: float, cell: float) -> float:
        """The all-round effective stress at which this much water has left."""
        low, high = LEAST_STRESS, cell + self._soil.air_entry + 1000.0
        while high > low * (1 + 1e-6):
            middle = math.sqrt(low * high)
            low, high = (middle, high) if self._water_out(middle, cell) < water else (low, middle)
        return low

    def _time_factor(self, seconds: float) -> float:
        return self._soil.cv * seconds / (self._specimen.height / self._specimen.drained_faces) ** 2

    def step(self, seconds: float, cell: float, back: float | None, ram: float) -> None:
        """`back` is None while the drain is shut. `ram` is the shortening that the ram would enforce."""
        before = self._water
        if self.punctured:
            self._leak(seconds, cell, back, ram)
        elif ram > self.shortening or self.element.q > 0:
            self._shear(seconds, cell, back, ram)
        else:
            self._consolidate(seconds, cell, back)
        if back is not None and not self.punctured:
            self.drained += (self._water - before) * self._volume

    def _compress(self, p: float) -> None:
        self.shortening += (self.element.volumetric_at(p) - self.element.volumetric) * self._specimen.height / 3
        self.element.compress(p)

    def _consolidate(self, seconds: float, cell: float, back: float | None) -> None:
        lag = 0.0
        if back is not None:
            final = self._water_out(max(LEAST_STRESS, cell - back), cell)
            self._pending.add(final - self._water - self._pending.mean)
            self._pending.drain(self._time_factor(seconds))
            self._water, lag = final - self._pending.mean, self._pending.at_undrained_face - self._pending.mean
        elif self._pending.mean:
            self._pending = Layer()  # behind a shut drain, the pressure evens out
        self._compress(self._stress_for(self._water, cell))
        self.pore_pressure = cell - (self._stress_for(self._water - lag, cell) if lag else self.element.p)
        self._conductance = 3 * self._time_factor(1.0) * self.element.compressibility

    def _shear(self, seconds: float, cell: float, back: float | None, ram: float) -> None:
        """Darcy's law on a parabolic isochrone, as Gibson and Henkel have it, implicit in time."""
        element = self.element
        pressure = cell - element.radial
        fluid = (self._squeezed(pressure + 0.05) - self._squeezed(pressure - 0.05)) / 0.1
        flow = 0.0 if back is None else self._conductance * seconds
        rest = self._water + self._squeezed(pressure) - element.volumetric + flow * (pressure - (back or 0.0))
        element.shear((ram - self.shortening) / self._specimen.height, fluid + flow, rest)
        self.shortening, self.pore_pressure = ram, cell - element.radial
        if back is not None:
            self._water = element.volumetric - self._squeezed(self.pore_pressure)
            self.pore_pressure = back + 1.5 * (self.pore_pressure - back)

    def _leak(self, seconds: float, cell: float, back: float | None, ram: float) -> None:
        """The pores are open to the cell, so the specimen bears no load to speak of."""
        goal = LEAST_STRESS if back is None else max(LEAST_STRESS, cell - back)
        self.element.q = 0.0
        self._compress(goal + (self.element.p - goal) * math.exp(-seconds / LEAK_TIME))
        self._water, self.pore_pressure = self._water_out(self.element.p, cell), cell - self.element.p
        self.shortening = max(self.shortening, ram)
        self.drained += 0.0 if back is None else LEAK * (cell - back) * seconds
