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


@dataclass(frozen=True)
class Specimen:
    height: float  # mm
    width: float  # mm: the diameter, or the side of a square
    area: float  # mm²
    void_ratio: float
    drained_faces: int = 2
