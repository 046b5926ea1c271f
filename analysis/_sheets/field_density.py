"""The field density sheet: sand replacement and core cutter."""

from typing import Annotated, Literal

from pydantic import Field, model_validator

from analysis._fields import Density, Mass, Model, OneOrMore, Positive
from analysis._sheets.bench import Moisture, Vessel, Weighed, check_heavier, check_one_of
from analysis._sheets.common import BaseSheet, Percentage, SpecificGravity, WaterContent


class Pour(Model):
    """The apparatus with its sand, before and after pouring."""

    before: Weighed | None = None
    after: Mass | None = None

    @model_validator(mode="after")
    def _poured(self) -> "Pour":
        check_heavier(self, "before", "after")
        return self


class Calibration(Vessel, Pour):
    """A mould of known volume, filled through the cone or else weighed full."""

    with_sand: Weighed | None = None

    @model_validator(mode="after")
    def _filled(self) -> "Calibration":
        check_one_of(self, "after", "with_sand")
        check_heavier(self, "with_sand", "mass")
        return self


class Sand(Pour):
    density: Density | None = None
    calibration: Annotated[tuple[Calibration, ...], OneOrMore] = ()
    in_cone: Mass | None = None
    cone: Annotated[tuple[Pour, ...], OneOrMore] = ()  # poured on a flat plate

    @model_validator(mode="after")
    def _stated_or_calibrated(self) -> "Sand":
        check_one_of(self, "density", "calibration")
        check_one_of(self, "in_cone", "cone")
        return self


class Cutter(Vessel):
    with_soil: Weighed | None = None

    @model_validator(mode="after")
    def _filled(self) -> "Cutter":
        check_heavier(self, "with_soil", "mass")
        return self


class Soil(Moisture):
    """All that came out of the hole or the cutter."""

    wet_mass: Weighed | None = None
    dry_mass: Weighed | None = None

    @model_validator(mode="after")
    def _dried(self) -> "Soil":
        check_heavier(self, "wet_mass", "dry_mass", or_equal=True)
        check_one_of(self, "dry_mass", "water_content", "tin_and_dry_soil", "tins")
        return self


class Target(Model):
    dry_density: Density
    water_content: WaterContent | None = None  # that of the soil, unless stated


class Sheet(BaseSheet):
    method: Literal["sand_replacement", "core_cutter"] | None = None
    sand: Sand | None = None
    cutter: Cutter | None = None
    soil: Soil = Field(default_factory=Soil)
    specific_gravity: SpecificGravity | None = None
    max_dry_density: Density | None = None
    compaction: str | None = None  # the sheet that gives max_dry_density
    target: Target | None = None
    # From the standard.
    required_compaction: Annotated[Percentage, Positive]
    highest_compaction: Percentage  # above this, the maximum is likely that of another soil
    pour_agreement: Percentage
    tin_agreement: Percentage
