"""The shrinkage limit sheet."""

from typing import Literal

from pydantic import Field, model_validator

from analysis._fields import Density, Mass, Model
from analysis._sheets.bench import Capacity, Weighed, check_heavier, check_one_of
from analysis._sheets.common import BaseSheet, Percentage, SpecificGravity


class Dish(Model):
    mass: Mass | None = None
    with_wet_soil: Weighed | None = None
    with_dry_soil: Weighed | None = None
    volume: Capacity | None = None
    with_water: Weighed | None = None  # brim full, for its volume

    @model_validator(mode="after")
    def _possible(self) -> "Dish":
        check_heavier(self, "with_wet_soil", "with_dry_soil")
        check_heavier(self, "with_dry_soil", "mass")
        check_heavier(self, "with_water", "mass")
        check_one_of(self, "volume", "with_water")
        return self


class Pat(Model):
    volume: Capacity | None = None
    piece_mass: Weighed | None = None  # of a cracked pat's largest piece, which is then what is measured


class Mercury(Model):
    density: Density
    filling_dish: Weighed | None = None
    displaced_by_pat: Weighed | None = None


class Wax(Model):
    density: Density
    coated_pat: Weighed | None = None
    coated_pat_in_water: Mass | None = None
    displaced_water: Capacity | None = None

    @model_validator(mode="after")
    def _possible(self) -> "Wax":
        check_heavier(self, "coated_pat", "coated_pat_in_water")
        check_one_of(self, "coated_pat_in_water", "displaced_water")
        return self


class Sheet(BaseSheet):
    method: Literal["mercury", "wax", "direct"] | None = None  # of finding the dry pat's volume
    dish: Dish = Field(default_factory=Dish)
    pat: Pat = Field(default_factory=Pat)
    mercury: Mercury
    wax: Wax
    specific_gravity: SpecificGravity | None = None
    usual_specific_gravity: tuple[SpecificGravity, SpecificGravity]
    specific_gravity_tolerance: Percentage
