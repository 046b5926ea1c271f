"""The oedometer sheet."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from analysis._documents import keyword
from analysis._fields import Duration, Length, MayBeNone, Model, NotNegative, OneOrMore, Positive, Ratio, Size, Stress
from analysis._sheets.common import BaseSheet, Specimen, Times
from analysis._sheets.curve import CurveOverride, Method, Span
from analysis._sheets.strength import Proportions
from analysis._sheets.table import TableSpec

Load = Annotated[Stress, NotNegative]
Pressure = Annotated[Stress, Positive]
YieldMethod = Literal["casagrande", "pacheco_silva", "work"]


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


def _one_to_a_stress(rows: tuple[Deflection, ...]) -> tuple[Deflection, ...]:
    if len({row.stress for row in rows}) < len(rows):
        raise ValueError("a stress is given twice; keep one deflection for each")
    return tuple(sorted(rows, key=lambda row: row.stress))


class Gauge(Model):
    """How the dial was read. What is left out is worked out from the readings."""

    counts: Literal["up", "down"] | None = None  # as the specimen settles
    reset: bool | None = None  # between increments
    zero: Length | None = None  # its reading at the specimen's initial height
    jumps: Literal["keep", "subtract"] = "keep"  # in the heights and void ratios


class StressRange(Span[Pressure]):
    pass


class PreconsolidationOverride(Model):
    stress: Pressure | None = None  # p_c itself
    greatest_curvature: Pressure | None = None
    before_yield: StressRange = StressRange()  # the two lines of the work method
    after_yield: StressRange = StressRange()
    start_void_ratio: Annotated[float, Positive] | None = None  # Pacheco Silva's horizontal
    use: YieldMethod | None = None


class Overrides(Model):
    increments: dict[Annotated[int, Field(ge=1)], CurveOverride] = Field(default_factory=dict)
    leave_out: Annotated[tuple[int, ...], OneOrMore] = ()  # increments, from the compression curve
    virgin_line: StressRange = StressRange()
    swelling_line: StressRange = StressRange()
    preconsolidation: PreconsolidationOverride = PreconsolidationOverride()


def _flood(value: Any) -> Any:
    words = {"at_once": "0 kPa", "never": None}
    if not (isinstance(value, str) and value[:1].isalpha()):
        return value
    if (word := keyword(value, words)) not in words:
        raise ValueError(f'found "{value}"; write at_once, never, or the stress to flood at')
    return words[word]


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
    frame_deflection: Annotated[tuple[Deflection, ...], AfterValidator(_one_to_a_stress)] = ()
    frame_deflection_above: Annotated[Ratio, NotNegative]  # of an increment's deformation
    gauge: Gauge = Gauge()
    in_situ_stress: Pressure | None = None
    mv_void_ratio: Literal["start", "initial"]  # of the increment, or of the test
    cv_method: Method
    least_load_ratio: Annotated[float, Positive]  # the largest load over p_c
    proportions: Proportions
    overrides: Overrides = Overrides()

    @model_validator(mode="after")
    def _one_table(self) -> "Sheet":
        if self.readings and self.curve:
            raise ValueError("give `readings` or `curve`, not both; the curve is made from the readings")
        return self
