"""Soil files, and the specimen that a sheet puts on a simulated rig."""

from pathlib import Path
from typing import Annotated, Any

from pydantic import Field, model_validator

from analysis import InputError
from analysis._config import CONFIG
from analysis._documents import Document
from analysis._errors import suggest
from analysis._fields import Angle, Diffusivity, Model, NotNegative, Positive, Ratio, Stress
from analysis._sheets import Source
from simulators._soil import Soil, Specimen

DEFAULT_SOIL = "clay"


class SoilEntry(Model):
    cv: Diffusivity
    compression_index: Annotated[float, Positive]
    swelling_index: Annotated[float, Positive]
    preconsolidation: Annotated[Stress, Positive]
    friction_angle: Annotated[Angle, Field(gt=0, lt=60)]
    creep_ratio: Annotated[Ratio, NotNegative]
    bedding: Annotated[Ratio, NotNegative]
    swelling_pressure: Annotated[Stress, NotNegative]
    void_ratio: Annotated[float, Positive]
    saturation: Annotated[Ratio, Field(ge=0.5, le=1)]
    suction: Annotated[Stress, Field(ge=1)]
    air_entry: Annotated[Stress, Positive]
    poisson_ratio: Annotated[float, Field(ge=0, le=0.45)]
    sensitivity: Annotated[float, Field(ge=1, le=8)]
    residual_ratio: Annotated[Ratio, Field(gt=0, le=1)]

    @model_validator(mode="after")
    def _stiffer_on_unloading(self) -> "SoilEntry":
        if self.swelling_index >= self.compression_index:
            raise ValueError("swelling_index must be below compression_index")
        return self


def load_soil(name: str = DEFAULT_SOIL) -> Soil:
    """A built-in soil, or a user's file."""
    built_in = {path.stem: path for path in (CONFIG / "soils").glob("*.yaml")}
    if not (path := built_in.get(name, Path(name))).is_file():
        raise InputError(f'no soil or file "{name}"; {suggest(name, built_in)}')
    return Soil(**dict(Document.read(path).over(Document.read(built_in[DEFAULT_SOIL])).validate(SoilEntry)))


def usual_specimen(test: str, soil: Soil) -> Specimen:
    """For a rig that is simulated with no sheet."""
    if test == "direct_shear":
        return Specimen(20.0, 60.0, 3600.0, soil.void_ratio)
    height, diameter = {"oedometer": (20.0, 75.0), "triaxial": (100.0, 50.0), "unconfined": (76.0, 38.0)}[test]
    return Specimen(height, diameter, 0.7853981634 * diameter**2, soil.void_ratio)


def sheet_specimen(source: Source[Any], soil: Soil) -> Specimen:
    specimen = source.sheet.specimen
    faces = 1 if getattr(source.sheet, "drainage", "double") == "single" else 2
    return Specimen(
        specimen.mean_height, specimen.mean_width, specimen.area, specimen.void_ratio or soil.void_ratio, faces
    )
