"""The triaxial sheet: UU, CU and CD."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, model_validator

from analysis._documents import keyword
from analysis._fields import (
    Duration,
    Force,
    Length,
    LineLoad,
    Mass,
    MayBeNone,
    Model,
    NotNegative,
    Positive,
    Ratio,
    Size,
    StrainRate,
    Stress,
)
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
from analysis._sheets.strength_settings import TriaxialSettings
from analysis._sheets.table import TableSpec
from analysis._units import Dimension, parse_quantity

CRITERIA = ("max_deviator", "max_stress_ratio")
Method = Literal["UU", "CU", "CD"]
Modulus = Annotated[Stress, Positive]
Share = Annotated[Ratio, Field(gt=0, le=1)]


class BCheck(Model):
    """B itself, or the two increases that give it. The pressures are those before the check."""

    cell_pressure: Stress | None = None
    back_pressure: Stress | None = None
    cell_increase: Annotated[Stress, Positive] | None = None
    pore_increase: Stress | None = None
    b_value: Annotated[Ratio, Field(lt=10)] | None = None  # "97" is a percentage without its sign

    @model_validator(mode="after")
    def _gives_b(self) -> "BCheck":
        if self.b_value is None and (self.cell_increase is None or self.pore_increase is None):
            raise ValueError("give b_value, or cell_increase and pore_increase")
        return self

    @property
    def b(self) -> float:
        """Skempton's B = Δu / Δσ₃."""
        return (self.pore_increase or 0.0) / (self.cell_increase or 1.0) if self.b_value is None else self.b_value


class Saturation(Model):
    height_change: Length | None = None
    time: Duration | None = None
    b_value: Annotated[Ratio, Field(ge=0, le=2)] | None = None  # that of the last check, unless stated
    b_checks: tuple[BCheck, ...] = ()


class MembraneStrip(Model):
    """A loop cut from the membrane, stretched by a force."""

    force: Annotated[Force, Positive]
    length: Size
    extension: Size
    width: Size


class Membrane(Model):
    thickness: Size
    modulus: Modulus | None = None
    strip: MembraneStrip | None = None


class FilterStrips(Model):
    coverage: Share | None = None  # of the perimeter
    load: Annotated[LineLoad, Positive] | None = None  # K, for each length of covered perimeter

    @model_validator(mode="before")
    @classmethod
    def _short_form(cls, value: Any) -> Any:
        return {} if isinstance(value, str) and value.lower() in ("yes", "true") else value


class Corrections(Model):
    membrane_modulus: Modulus
    membrane_above: Annotated[Ratio, NotNegative]  # applied when it exceeds this share of the deviator stress
    membrane_thickest: Ratio  # of the diameter
    strip_coverage: Share
    strip_load: Annotated[LineLoad, Positive]
    strip_strain: Strain  # at which the strips carry their whole load


class Record(Model):
    """What is done to one specimen. It stands at the top of the sheet, or in an entry of `specimens`."""

    cell_pressure: Pressure | None = None  # in shear
    back_pressure: Pressure | None = None
    effective_stress: Annotated[Stress, Positive] | None = None  # consolidated to
    strain_rate: StrainRate | None = None
    saturation: Saturation | None = None
    consolidation: Consolidation | None = None
    divisions: Divisions | None = None
    shear: TableSpec | None = None
    stopped_by: str | None = None
    failure_at: Strain | None = None  # overrides the failure criterion


class Entry(StrengthSpecimen, Record):
    pass


class Failure(Entry):
    """A specimen of which only the failure point is known."""

    deviator_stress: Annotated[Stress, Positive]
    pore_pressure: Stress | None = None
    initial_pore_pressure: Stress | None = None  # at the start of shear, where it is not the back pressure
    axial_strain: Annotated[Ratio, Field(ge=0, lt=1)] | None = None
    volumetric_strain: Annotated[Ratio, Field(gt=-1, lt=1)] | None = None


class Envelopes(Model):
    total: EnvelopeOverride | None = None
    effective: EnvelopeOverride | None = None


def _criterion(value: Any) -> Any:
    if (word := keyword(str(value), CRITERIA)) in CRITERIA:
        return word
    if not str(value)[:1].isalpha() and 0 < (strain := parse_quantity(value, Dimension.RATIO)) < 1:
        return strain
    raise ValueError(f'found "{value}"; write {", ".join(CRITERIA)}, or a strain such as "10 %"')


def _no_strips(value: Any) -> Any:
    return None if isinstance(value, str) and value.lower() in ("none", "no", "false") else value


class Sheet(StrengthSheet, Record, TriaxialSettings):
    method: Method | None = None  # a set may take it from its members
    specimen: Entry = Field(default_factory=Entry)  # the only one, or what those of `specimens` have in common
    specimens: tuple[Annotated[Entry, OrPath], ...] = ()
    failures: Rows[Failure] = ()
    membrane: Annotated[Membrane | None, MayBeNone] = None
    filter_strips: Annotated[FilterStrips | None, BeforeValidator(_no_strips)] = None
    corrections: Corrections
    failure_criterion: Annotated[str | float, BeforeValidator(_criterion)]
    failure_strain_limit: Strain
    saturated_b: Share
    rate_tolerance: Share
    drained_excess: Share  # of σ₃′: the most pore pressure that a drained test may show at failure
    load_resolution: Share  # of the failure load
    top_cap_mass: Mass | None = None
    top_cap_stress: Pressure  # the most that the cap may put on the specimen
    least_specimens: int
    envelope: Envelopes = Field(default_factory=Envelopes)
