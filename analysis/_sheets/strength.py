"""What the sheets of the triaxial, unconfined and direct shear tests share."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, model_validator

from analysis._fields import (
    Angle,
    Duration,
    Force,
    Length,
    Model,
    NotNegative,
    Positive,
    Ratio,
    Size,
    Stress,
    Volume,
)
from analysis._sheets.common import BaseSheet, Numbers, Specimen
from analysis._sheets.curve import CurveOverride
from analysis._sheets.table import TableSpec

Pressure = Annotated[Stress, NotNegative]
Strain = Annotated[Ratio, Field(gt=0, lt=1)]


class StrengthSpecimen(Specimen):
    """With what is seen of it after it has failed."""

    source: str | None = None  # in `specimens`: the run or sheet that holds it
    failure_mode: str | None = None
    failure_angle: Annotated[Angle, Field(ge=0, le=90)] | None = None  # from the horizontal
    oversize_particle: Size | None = None


def _path_as_source(value: Any) -> Any:
    return {"source": value} if isinstance(value, str) else value


OrPath = BeforeValidator(_path_as_source)


class Proportions(Model):
    """The method's rules for a specimen. Breaking one gives a warning."""

    least_width: Size  # or diameter
    least_height: Size | None = None
    height_to_width: tuple[float, float]
    width_to_particle: float
    height_to_particle: float | None = None
    large_width: Size | None = None  # from this width up,
    large_width_to_particle: float | None = None  # this takes the place of width_to_particle


class StrengthSheet(BaseSheet):
    zero: Literal["auto", "first_reading", "none"]  # of the shear readings
    proportions: Proportions


class Divisions(Model):
    """What one division is worth, for readings in columns of these names."""

    dial: Size | None = None  # the movement that shears the specimen
    ring: Annotated[Force, Positive] | None = None
    vertical_dial: Size | None = None  # in consolidation, and on a shear box


class Consolidation(Model):
    """The changes are taken from `readings` where they are not stated."""

    readings: TableSpec | None = None
    height_change: Length | None = None
    volume_change: Volume | None = None
    time: Duration | None = None
    t50: Annotated[Duration, Positive] | None = None  # overrides the one found from the readings
    overrides: CurveOverride = CurveOverride()

    @model_validator(mode="before")
    @classmethod
    def _short_form(cls, value: Any) -> Any:
        is_table = isinstance(value, str | list) or (isinstance(value, dict) and "file" in value)
        return {"readings": value} if is_table else value


class EnvelopeOverride(Model):
    """What is not fixed here is still fitted."""

    cohesion: Pressure | None = None
    friction_angle: Annotated[Angle, Field(ge=0, lt=90)] | None = None
    leave_out: Numbers = ()
