"""What the sheets of all tests share."""

import math
import re
from itertools import pairwise
from statistics import fmean
from typing import Annotated, Any, Literal, TypeVar

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, PlainValidator, Tag, model_validator

from analysis._fields import (
    Density,
    Duration,
    Length,
    Mass,
    Measurements,
    Model,
    NotNegative,
    OneOrMore,
    Positive,
    Ratio,
    Size,
    Temperature,
)
from analysis._sheets.table import TableSpec
from analysis._units import Dimension, parse_quantity, split_quantity

SpecificGravity = Annotated[float, Field(gt=0.5, lt=6)]  # peat is reported below 1
POSSIBLE_DENSITIES = (0.02, 6.0)  # Mg/m³: dry peat to iron ore


def _percentage(value: Any) -> Any:
    # "12" would be read as 1200 %.
    number, unit = split_quantity(value)
    if not unit and number > 1:
        raise ValueError(f'"{value}" has no unit; write it like "{value} %"')
    return value


Percentage = Annotated[Ratio, NotNegative, BeforeValidator(_percentage)]
WaterContent = Percentage


def _plastic_limit(value: Any) -> float | str | None:
    if value is None or re.fullmatch(r"n\W?p\W?|non\W?plastic", str(value).strip(), re.IGNORECASE):
        return value and "NP"
    if (limit := parse_quantity(_percentage(value), Dimension.RATIO)) < 0:
        raise ValueError('cannot be negative; write it like "22 %", or NP for a soil that is not plastic')
    return limit


def _rising(values: tuple[float, ...]) -> tuple[float, ...]:
    if any(later <= earlier for earlier, later in pairwise(values)):
        raise ValueError("each entry must be greater than the one before; put them in order")
    return values


def _condition(value: Any) -> Any:
    return value.lower().replace("remolded", "remoulded") if isinstance(value, str) else value


def _lower(value: Any) -> Any:
    return value.lower() if isinstance(value, str) else value


Lower = BeforeValidator(_lower)
Rising = AfterValidator(_rising)
Times = Annotated[tuple[Duration, ...], Rising]
Numbers = Annotated[tuple[Annotated[int, Field(ge=1)], ...], OneOrMore]  # of specimens or points, counted from 1

R = TypeVar("R")
Rows = Annotated[
    Annotated[tuple[R, ...], Tag("in place")] | Annotated[TableSpec, Tag("in a file")],
    Discriminator(lambda value: "in place" if isinstance(value, list | tuple) else "in a file"),
]


class Sample(Model):
    project: str | None = None
    project_id: str | None = None
    client: str | None = None
    location: str | None = None
    borehole: str | None = None
    id: str | None = None
    type: str | None = None  # as AGS4 abbreviates it: U, B, D…
    depth: Length | None = None
    description: str | None = None
    classification: str | None = None
    liquid_limit: WaterContent | None = None
    plastic_limit: Annotated[float | Literal["NP"] | None, PlainValidator(_plastic_limit)] = None
    grading: str | None = None
    sampled: str | None = None

    @property
    def measured_plastic_limit(self) -> float | None:
        return None if self.plastic_limit == "NP" else self.plastic_limit


class Specimen(Model):
    """A specimen of any shape. Masses may be added after the test."""

    id: str | None = None
    diameter: Measurements | None = None
    width: Measurements | None = None
    length: Measurements | None = None
    height: Measurements | None = None
    wet_mass: Annotated[Mass, Positive] | None = None
    dry_mass: Annotated[Mass, Positive] | None = None
    final_wet_mass: Annotated[Mass, Positive] | None = None
    water_content: WaterContent | None = None  # of the trimmings, where the specimen itself is not dried
    water_content_from: str | None = None
    final_water_content: WaterContent | None = None  # where the masses are not known
    bulk_density: Density | None = None  # likewise
    dry_density: Density | None = None  # likewise
    specific_gravity: SpecificGravity | None = None
    initial_void_ratio: Annotated[float, Positive] | None = None
    condition: Annotated[Literal["undisturbed", "remoulded"] | None, BeforeValidator(_condition)] = None
    largest_particle: Size | None = None
    target_dry_density: Density | None = None
    target_relative_compaction: Percentage | None = None
    max_dry_density: Density | None = None  # that the relative compaction refers to
    curing_time: Duration | None = None
    photographs: Annotated[tuple[str, ...], OneOrMore] = ()

    @model_validator(mode="after")
    def check_possible(self) -> "Specimen":
        for name in ("wet_mass", "final_wet_mass"):
            wet = getattr(self, name)
            if wet is not None and self.dry_mass is not None and self.dry_mass > wet:
                raise ValueError(f"dry_mass ({self.dry_mass:g} g) is above {name} ({wet:g} g); are they swapped?")
        if self.bulk_density and self.dry_density and self.dry_density > self.bulk_density:
            raise ValueError("dry_density is above bulk_density; are they swapped?")
        if self.diameter and (self.width or self.length):
            raise ValueError("give a diameter or a width, not both")
        bulk = self.wet_mass / self.volume if self.wet_mass and self.volume else self.bulk_density
        for density in filter(None, (self.initial_dry_density, bulk)):
            if not POSSIBLE_DENSITIES[0] <= density <= POSSIBLE_DENSITIES[1]:
                raise ValueError(f"no soil has a density of {density:.4g} Mg/m3; check the units of mass and size")
        if (void_ratio := self.void_ratio) is not None and void_ratio <= 0:
            raise ValueError(f"these give a void ratio of {void_ratio:.2f}; check the dimensions, mass and Gs")
        return self

    @property
    def mean_height(self) -> float | None:
        return fmean(self.height) if self.height else None

    @property
    def mean_width(self) -> float | None:
        """The diameter of a round specimen, or the width of a square one."""
        across = self.diameter or self.width
        return fmean(across) if across else None

    @property
    def area(self) -> float | None:
        if self.diameter:
            return math.pi * fmean(self.diameter) ** 2 / 4
        return fmean(self.width) * fmean(self.length or self.width) if self.width else None

    @property
    def volume(self) -> float | None:
        return self.area * self.mean_height / 1000 if self.area and self.mean_height else None

    @property
    def solids_mass(self) -> float | None:
        if self.dry_mass is not None:
            return self.dry_mass
        if self.wet_mass is not None and self.water_content is not None:
            return self.wet_mass / (1 + self.water_content)
        if self.final_wet_mass is not None and self.final_water_content is not None:
            return self.final_wet_mass / (1 + self.final_water_content)
        return None

    @property
    def initial_dry_density(self) -> float | None:
        if self.solids_mass and self.volume:
            return self.solids_mass / self.volume
        if self.dry_density is None and self.bulk_density and self.water_content is not None:
            return self.bulk_density / (1 + self.water_content)
        return self.dry_density

    @property
    def void_ratio(self) -> float | None:
        """e₀ = Gs ρ_w / ρ_d − 1, unless the sheet states it."""
        if self.initial_void_ratio is None and self.initial_dry_density and self.specific_gravity:
            return self.specific_gravity / self.initial_dry_density - 1
        return self.initial_void_ratio


class SensorRecord(Model):
    channel: str
    instrument: str | None = None
    sensor: str | None = None
    serial: str | None = None
    calibration: str | None = None
    calibrated: str | None = None
    due: str | None = None


class Departure(Model):
    """Something out of the ordinary that happened in a run."""

    utc: str | None = None
    stage: int | None = None
    kind: str
    message: str


class RunRecord(Model):
    """Where the data came from, in a sheet made from a run."""

    id: str
    laboratory: str | None = None
    rig: str | None = None
    state: Literal["running", "completed", "aborted"]
    simulated: bool = False
    started: str | None = None
    finished: str | None = None
    software: str | None = None
    sensors: tuple[SensorRecord, ...] = ()
    departures: tuple[Departure, ...] = ()


class BaseSheet(Model):
    test: str
    standard: str = "pub-335a"
    sample: Sample = Field(default_factory=Sample)
    operator: str | None = None
    date: str | None = None
    remarks: str | None = None
    run: RunRecord | None = None
    # From the standard's `common` section.
    dimension_tolerance: Ratio
    curing_times: dict[str, Duration]  # of remoulded specimens, by classification
    density_tolerance: Ratio  # of a remoulded specimen from its target
    room_temperature: tuple[Temperature, Temperature]
    read_at: Times
    read_every: Annotated[Duration, Positive]
