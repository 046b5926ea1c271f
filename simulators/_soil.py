"""A soil's constants."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Soil:
    cv: float  # mm²/s
    compression_index: float
    swelling_index: float
    preconsolidation: float  # kPa
    friction_angle: float  # degrees; effective, at the critical state
    creep_ratio: float  # C_α / C_c
    bedding: float  # immediate movement, as a share of the primary
    swelling_pressure: float  # kPa; 0 for a soil that does not swell when flooded
    void_ratio: float  # where the specimen's masses do not give one
    saturation: float = 1.0  # of a triaxial specimen, as it is mounted
    suction: float = 10.0  # kPa: the effective stress in a specimen that nothing presses on
    air_entry: float = 1500.0  # kPa: the greatest suction that its pores can hold
    poisson_ratio: float = 0.3
    sensitivity: float = 1.0  # how much larger its bonds make the yield surface
    residual_ratio: float = 1.0  # tan φ at the residual, over tan φ at the critical state


@dataclass(frozen=True)
class Specimen:
    height: float  # mm
    width: float  # mm: the diameter, or the side of a square
    area: float  # mm²
    void_ratio: float
    drained_faces: int = 2
