"""The direct shear sheet: quick, slow and residual."""

from typing import Annotated, Literal

from pydantic import Field

from analysis._fields import Duration, Force, Length, Model, NotNegative, Positive, Ratio, Size, Speed, Stress
from analysis._sheets.common import Rows
from analysis._sheets.strength import (
    Consolidation,
    Divisions,
    EnvelopeOverride,
    OrPath,
    Pressure,
    Strain,
    StrengthSheet,
    StrengthSpecimen,
)
from analysis._sheets.strength_settings import DirectShearSettings
from analysis._sheets.table import TableSpec

Method = Literal["quick", "slow", "residual"]
Rate = Annotated[Speed, Positive]


class Record(Model):
    """What is done to one specimen. It stands at the top of the sheet, or in an entry of `specimens`."""

    normal_stress: Annotated[Stress, Positive] | None = None
    normal_load: Annotated[Force, Positive] | None = None  # in place of normal_stress
    shear_rate: Rate | None = None
    soaked: bool | None = None
    soaking_time: Duration | None = None
    swelling_pressure: Pressure | None = None
    consolidation: Consolidation | None = None
    divisions: Divisions | None = None
    shear: TableSpec | None = None  # with a `stroke` column, or else strokes are told apart by their direction
    stopped_by: str | None = None
    failure_at: Size | None = None  # a horizontal displacement; overrides the peak
    residual_shear_stress: Pressure | None = None  # overrides the one found from the strokes


class Entry(StrengthSpecimen, Record):
    pass


class Failure(Entry):
    """A specimen of which only the failure point is known."""

    shear_stress: Pressure
    horizontal_displacement: Annotated[Length, NotNegative] | None = None
    vertical_displacement: Length | None = None
    strokes: Annotated[int, Field(ge=1)] | None = None


class Envelopes(Model):
    peak: EnvelopeOverride | None = None
    residual: EnvelopeOverride | None = None


class Sheet(StrengthSheet, Record, DirectShearSettings):
    method: Method | None = None  # needed to run, but not to analyse
    specimen: Entry = Field(default_factory=Entry)  # the only one, or what those of `specimens` have in common
    specimens: tuple[Annotated[Entry, OrPath], ...] = ()
    failures: Rows[Failure] = ()
    area_correction: bool
    failure_without_peak: Strain  # of the width
    failure_limit: Strain  # of the width; a peak is looked for up to here
    residual_agreement: Annotated[Ratio, Positive]  # of two strokes in a row
    quick_rate_range: tuple[Rate, Rate]
    least_specimens: int
    envelope: Envelopes = Field(default_factory=Envelopes)
