"""The unconfined compression sheet."""

from typing import Annotated

from pydantic import Field

from analysis._fields import Duration, Model, Ratio, StrainRate
from analysis._sheets.common import Rows
from analysis._sheets.strength import (
    Divisions,
    OrPath,
    Pressure,
    Strain,
    StrengthSheet,
    StrengthSpecimen,
)
from analysis._sheets.strength_settings import UnconfinedSettings
from analysis._sheets.table import TableSpec


class Record(Model):
    """What is done to one specimen. It stands at the top of the sheet, or in an entry of `specimens`."""

    strain_rate: StrainRate | None = None
    divisions: Divisions | None = None
    shear: TableSpec | None = None
    stopped_by: str | None = None
    failure_at: Strain | None = None  # overrides the peak


class Entry(StrengthSpecimen, Record):
    pass


class Failure(Entry):
    """A specimen of which only the strength is known."""

    axial_stress: Annotated[Pressure, Field(gt=0)]
    axial_strain: Strain | None = None


class Sheet(StrengthSheet, Record, UnconfinedSettings):
    specimen: Entry = Field(default_factory=Entry)  # the only one, or what those of `specimens` have in common
    specimens: tuple[Annotated[Entry, OrPath], ...] = ()
    failures: Rows[Failure] = ()
    failure_strain_limit: Strain
    strain_rate_range: tuple[StrainRate, StrainRate]
    longest_time_to_failure: Duration
    least_readings: int
    load_resolution: Ratio  # of the failure load
