"""The oedometer sheet."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, model_validator

from analysis._fields import Duration, Length, MayBeNone, Model, NotNegative, Positive, Ratio, Size, Stress
from analysis._sheets.common import BaseSheet, Specimen, Times
from analysis._sheets.table import TableSpec

Load = Annotated[Stress, NotNegative]


class Hold(Model):
    """When a load has been held long enough. Limits that are left out come from the sheet's `holds`."""

    until: Literal["time", "settled", "end_of_primary"]
    least: Duration | None = None
    most: Annotated[Duration, Positive] | None = None

    @model_validator(mode="before")
    @classmethod
    def _short_forms(cls, value: Any) -> Any:
        if not isinstance(value, str):
            return value
        return {"until": value} if value[:1].isalpha() else {"until": "time", "least": value, "most": value}

    @model_validator(mode="after")
    def _in_order(self) -> "Hold":
        if self.until == "time" and self.most is None:
            raise ValueError('write a hold by time as its duration, like "24 h"')
        if self.least is not None and self.most is not None and self.least > self.most:
            raise ValueError("least is longer than most; swap them")
        return self


class Settled(Model):
    least: Duration
    most: Duration
    movement: Size  # settled: no more than this between the last two checks


class EndOfPrimary(Model):
    least: Duration
    most: Duration
    margin: Annotated[float, Field(ge=1)]  # held to this multiple of t₁₀₀, so that the curve has a tail


class Holds(Model):
    settled: Settled
    end_of_primary: EndOfPrimary


class Increment(Model):
    stress: Load
    hold: Hold | None = None
    read_at: Times | None = None

    @model_validator(mode="before")
    @classmethod
    def _short_form(cls, value: Any) -> Any:
        return value if isinstance(value, dict) else {"stress": value}


class Swelling(Model):
    trigger: Size
    step: Annotated[Stress, Positive]
    step_fraction: Ratio
    quiet: Duration


class Deflection(Model):
    stress: Load
    deflection: Length


def _flood(value: Any) -> Any:
    words = {"at_once": "0 kPa", "never": None}
    if isinstance(value, str) and value[:1].isalpha() and value not in words:
        raise ValueError(f'found "{value}"; write at_once, never, or the stress to flood at')
    return words.get(value, value) if isinstance(value, str) else value


class Sheet(BaseSheet):
    specimen: Specimen = Field(default_factory=Specimen)
    # To run
    seating: Annotated[Annotated[Stress, Positive] | None, MayBeNone]
    seating_time: Duration
    flood: Annotated[Load | None, BeforeValidator(_flood)]  # 0 is at once, None is never
    swelling: Annotated[Swelling | None, MayBeNone]
    stresses: Annotated[tuple[Increment, ...], Field(min_length=1)]
    unload_to: Annotated[Annotated[Stress, Positive] | None, MayBeNone] = None
    unload_ratio: Annotated[float, Field(gt=1)]
    hold: Hold
    holds: Holds
    # To analyse
    drainage: Literal["double", "single"] = "double"
    readings: TableSpec | None = None
    curve: TableSpec | None = None
    initial_stress: Load | None = None  # on the specimen before the first increment of `readings`
    swelling_pressure: Load | None = None
    swelling_movement: Length | None = None
    frame_deflection: tuple[Deflection, ...] = ()
