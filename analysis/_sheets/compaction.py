"""The compaction sheet."""

from typing import Annotated

from pydantic import Field, model_validator

from analysis._fields import Density, Model, Size
from analysis._sheets.bench import Capacity, Moisture, Vessel, Weighed, check_one_of
from analysis._sheets.common import BaseSheet, Lower, Numbers, Percentage, Rows, SpecificGravity, WaterContent

Count = Annotated[int, Field(ge=1, le=1000)]
Fraction = Annotated[Percentage, Field(le=1)]


class Effort(Model):
    rammer: Weighed | None = None
    drop: Size | None = None
    layers: Count | None = None
    blows: Count | None = None  # on each layer


class Method(Effort):
    mould: Capacity | None = None
    most_retained_4_75mm: Fraction | None = None


class Point(Moisture):
    mould_and_soil: Weighed | None = None
    wet_mass: Weighed | None = None
    bulk_density: Density | None = None
    dry_density: Density | None = None

    @model_validator(mode="after")
    def _possible(self) -> "Point":
        check_one_of(self, "mould_and_soil", "wet_mass")
        return self


class Optimum(Model):
    water_content: WaterContent
    dry_density: Density


class Sheet(BaseSheet):
    method: Annotated[str | None, Lower] = None  # one of `methods`
    effort: Effort = Field(default_factory=Effort)  # where it is not the method's
    specific_gravity: SpecificGravity | None = None
    mould: Vessel = Field(default_factory=Vessel)
    retained_20mm: Fraction | None = None
    retained_4_75mm: Fraction | None = None
    points: Rows[Point] = ()
    leave_out: Numbers = ()
    optimum: Optimum | None = None  # overrides the top of the curve
    # From the standard.
    methods: dict[str, Method]
    air_voids: tuple[Fraction, ...]
    least_points: int
    widest_step: Percentage  # of water, beside the highest point
    most_retained_20mm: Fraction
    tin_agreement: Percentage
    usual_optima: dict[str, tuple[WaterContent, WaterContent]]
