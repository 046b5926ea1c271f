"""Soil in a shear box: it consolidates, tends to the critical state as it slips, and is polished to its residual."""

import math

from simulators._cam_clay import Element
from simulators._diffusion import Layer
from simulators._soil import Soil, Specimen

MOBILISING = 0.5  # mm of slip in which friction builds up
LOOSENING = 1.8  # mm of slip in which the critical state is neared
POLISHING = 30.0  # mm of slip in which clay particles line up
STEEPEST = 0.3  # tan ψ
LONGEST_STEP = 0.02  # mm
BEDDING_STRESS = 5.0  # kPa


class ShearZone:
    def __init__(self, soil: Soil, specimen: Specimen) -> None:
        self._soil, self._specimen = soil, specimen
        self._element = Element(soil, specimen.void_ratio)
        self._element.compress(BEDDING_STRESS)
        self._first = self._element.volumetric
        self._pending = Layer()  # strain that waits for water to leave
        self._mobilised = 0.0  # from −1 to 1
        self._stiffening = 1.0  # of c_v: shear moves the stress along a swelling line, at the same permeability
        self._slip = 0.0  # mm, whichever way

    @property
    def settlement(self) -> float:
        return (self._element.volumetric - self._first) * self._specimen.height

    @property
    def _dilatancy(self) -> float:
        """tan ψ. The critical state lies at half the yield stress, as in Modified Cam Clay."""
        element = self._element
        to_come = (element.lam - element.kappa) * math.log(element.yield_stress / 2 / element.p) * self._specimen.height
        return STEEPEST * math.tanh(to_come / LOOSENING / STEEPEST) * abs(self._mobilised)

    @property
    def shear_stress(self) -> float:
        """Taylor's sum of friction and dilation: τ / σ′ = tan φ + tan ψ."""
        rough, residual = math.exp(-((self._slip / POLISHING) ** 3)), self._soil.residual_ratio
        friction = math.tan(math.radians(self._soil.friction_angle)) * (residual + (1 - residual) * rough)
        return self._element.p * self._mobilised * max(friction + self._dilatancy, friction / 4)

    def step(self, seconds: float, normal_stress: float, slip: float) -> None:
        element, count = self._element, 1 + int(abs(slip) / LONGEST_STEP)
        time_factor = self._soil.cv * seconds / (self._specimen.height / self._specimen.drained_faces) ** 2
        if not self._slip:
            self._stiffening = element.compressibility * element.p / element.kappa
        if slip:
            time_factor *= self._stiffening
        for _ in range(count):
            strain, travel = element.volumetric, abs(slip) / count
            self._slip += travel
            self._mobilised += (math.copysign(1, slip) - self._mobilised) * -math.expm1(-travel / MOBILISING)
            element.contract(-self._dilatancy * travel / self._specimen.height)
            final = element.volumetric_at(max(normal_stress, BEDDING_STRESS))
            self._pending.add(final - strain - self._pending.mean)
            self._pending.drain(time_factor / count)
            element.compress(element.pressure_at(final - self._pending.mean))
