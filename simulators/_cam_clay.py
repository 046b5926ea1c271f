"""A soil element in triaxial compression: Modified Cam Clay, with Hashiguchi's subloading surface.

On the yield surface it is Modified Cam Clay exactly. Inside, it yields a little, so that a dense or overconsolidated
soil comes to its peak smoothly. Strains are referred to the first dimensions, so e − e₀ = −(1 + e₀) ε_v.
"""

import math

from simulators._soil import Soil

SUBLOADING = 40.0  # how fast plastic strain carries the stress out to the yield surface
BOND_LOSS = 20.0  # per unit of plastic shear strain
LEAST_STRESS = 0.2  # kPa; the e–ln p′ law has no meaning at zero


class Element:
    def __init__(self, soil: Soil, void_ratio: float) -> None:
        self.lam = soil.compression_index / math.log(10) / (1 + void_ratio)  # λ / (1 + e₀)
        self.kappa = soil.swelling_index / math.log(10) / (1 + void_ratio)
        sine = math.sin(math.radians(soil.friction_angle))
        self.critical_ratio = 6 * sine / (3 - sine)  # M
        self._shear_to_bulk = 1.5 * (1 - 2 * soil.poisson_ratio) / (1 + soil.poisson_ratio)
        self._bonds = soil.sensitivity - 1
        self.p, self.q = soil.suction, 0.0  # mean effective stress and deviator stress
        self.yield_stress = max(soil.preconsolidation, self.p)
        self.volumetric = 0.0

    @property
    def radial(self) -> float:
        """σ₃′"""
        return self.p - self.q / 3

    @property
    def compressibility(self) -> float:
        """m_v: the swelling line's far inside the yield surface, and the virgin line's on it."""
        return (self.kappa + (self.lam - self.kappa) * min(1.0, self.p / self.yield_stress)) / self.p

    @property
    def longest_step(self) -> float:
        """Of axial strain in `shear`, which is explicit."""
        return 0.02 * self.kappa

    def volumetric_at(self, p: float) -> float:
        """ε_v after all-round loading or unloading to `p`."""
        plastic = (self.lam - self.kappa) * math.log(p / self.yield_stress) if p > self.yield_stress else 0.0
        return self.volumetric + self.kappa * math.log(p / self.p) + plastic

    def pressure_at(self, volumetric: float) -> float:
        """The inverse of `volumetric_at`."""
        beyond = volumetric - self.volumetric_at(self.yield_stress)
        return max(LEAST_STRESS, self.yield_stress * math.exp(beyond / (self.lam if beyond > 0 else self.kappa)))

    def compress(self, p: float) -> None:
        self.volumetric, self.p, self.yield_stress = self.volumetric_at(p), p, max(p, self.yield_stress)

    def contract(self, plastic: float) -> None:
        """Plastic volumetric strain at constant stress, with the hardening that goes with it."""
        self.volumetric += plastic
        self.yield_stress *= math.exp(plastic / (self.lam - self.kappa))

    def shear(self, axial: float, give: float, rest: float) -> None:
        """A step of axial strain, under the side condition Δε_v + give × Δσ₃′ = rest.

        `give` is 0 for a saturated, undrained element, and very large for a drained one.
        """
        bulk = self.p / self.kappa
        stiffness = 3 * self._shear_to_bulk * bulk  # 3G
        ratio, critical = self.q / self.p, self.critical_ratio**2
        # The normal to the ellipse through the stress, as the gradient of the logarithm of its size.
        n_p, n_q = (part / (self.p * (critical + ratio**2)) for part in (critical - ratio**2, 2 * ratio))
        inside = self.p * (1 + ratio**2 / critical) / self.yield_stress
        loss = BOND_LOSS * n_q * self._bonds / (1 + self._bonds)
        hardening = n_p / (self.lam - self.kappa) - loss - SUBLOADING * math.log(inside) / inside * math.hypot(n_p, n_q)
        elastic = bulk * n_p**2 + stiffness * n_q**2
        resistance = elastic + max(hardening, -0.1 * elastic)  # any softer, and a rigid frame could not follow it
        for compliance in (1 / resistance, 0.0):  # loading or, failing that, unloading
            # With Δε_s = Δε_a − Δε_v / 3, the plastic multiplier and Δσ₃′ are both linear in Δε_v.
            flow, flow_slope = compliance * stiffness * n_q * axial, compliance * (bulk * n_p - stiffness * n_q / 3)
            relief = stiffness * n_q / 3 - bulk * n_p
            radial, radial_slope = relief * flow - stiffness * axial / 3, bulk + stiffness / 9 + relief * flow_slope
            volumetric = (rest - give * radial) / (1 + give * radial_slope)
            if (multiplier := flow + flow_slope * volumetric) >= 0:
                break
        self.p = max(LEAST_STRESS, self.p * math.exp((volumetric - multiplier * n_p) / self.kappa))
        self.q = min(max(0.0, self.q + stiffness * (axial - volumetric / 3 - multiplier * n_q)), 3 * self.p)
        self.volumetric += volumetric
        self.yield_stress *= math.exp(multiplier * (n_p / (self.lam - self.kappa) - loss))
        self._bonds *= math.exp(-BOND_LOSS * multiplier * n_q)
