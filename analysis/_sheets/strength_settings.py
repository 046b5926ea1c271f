"""The settings that only a running strength test needs. Their defaults are in the standard's running.yaml."""

from typing import Annotated, Literal

from pydantic import Field

from analysis._fields import (
    Duration,
    Force,
    MayBeNone,
    Model,
    Positive,
    Ratio,
    Size,
    Speed,
    StrainRate,
    Stress,
    StressRate,
)
from analysis._sheets.common import Rising
from analysis._sheets.strength import Strain

Step = Annotated[Stress, Positive]
Wait = Annotated[Duration, Positive]
Rate = Annotated[Speed, Positive]
Share = Annotated[Ratio, Positive]
Interval = Annotated[Ratio, Field(ge=0.0001, lt=1)]  # of strain, between readings
Multiple = Annotated[float, Positive]


class Saturate(Model):
    step: Step
    difference: Step  # of the cell above the back pressure
    largest_difference: Step  # while the drain is open
    largest_back_pressure: Step
    least_wait: Wait  # at each step, which lasts until the pore pressure has caught up
    most_wait: Wait
    check_every: Annotated[int, Field(ge=1)]  # steps
    b_increase: Step
    b_wait: Wait


class Consolidate(Model):
    until: Literal["time", "settled", "end_of_primary"]
    least: Duration
    most: Wait
    margin: Annotated[float, Field(ge=1)]  # held to this multiple of t₁₀₀, so that the curve has a tail
    settled: Share  # of the specimen's volume or height, between two readings


class TriaxialConsolidate(Consolidate):
    ramp: Annotated[Wait | None, MayBeNone] = None  # load this slowly with the drain open, where fines could wash out


class Stop(Model):
    strain: Strain
    fall: Annotated[Share | None, MayBeNone] = None  # from the peak
    past_peak: Annotated[Strain | None, MayBeNone] = None


class FrameSettings(Model):
    expected_load: Annotated[Force, Positive] | None = None  # at failure; checked against the rig's limit
    unloading_rate: Rate


class CompressionSettings(FrameSettings):
    docking_rate: Rate
    seating_share: Share  # of expected_load, which `contact` must not exceed
    read_at_strains: Annotated[tuple[Strain, ...], Rising]
    read_every_strain: Interval  # after the last of read_at_strains
    contact: Step  # the rise, over the specimen's area, that shows the ram has touched


class TriaxialRates(Model):
    plastic: StrainRate  # UU
    brittle: StrainRate
    failure_strain: Strain  # expected, and reached in
    undrained_t50s: Multiple  # this many t₅₀ in CU,
    drained_t50s: Multiple  # and this many in CD,
    strips_factor: Multiple  # times this with filter strips
    fastest: StrainRate
    assumed_t50: Wait  # offered to the operator where the curve gives none
    excess_pore_pressure: Share  # of σ₃′; above it a CD test halves its rate,
    slowest: Share  # down to this share of the first


class TriaxialSettings(CompressionSettings):
    brittle: bool = False
    saturate: Annotated[Saturate | None, MayBeNone]
    consolidate: TriaxialConsolidate
    confining_time: Duration  # under the cell pressure, before the next stage
    bleeding_time: Duration  # for the back pressure to die away, before the cell is lowered
    measure_height: bool  # by touching the cap before and after saturation, where the motor can reverse
    pressure_rate: StressRate
    rates: TriaxialRates
    stop: Stop
    pressure_tolerance: Step
    pressure_tolerance_share: Share  # where that is more


class UnconfinedStop(Model):
    strain: Strain
    from_strain: Strain  # the other rules count readings from here on
    steady_readings: Annotated[int, Field(ge=2)]


class UnconfinedSettings(CompressionSettings):
    usual_strain_rate: StrainRate  # where the sheet gives no strain_rate
    stop: UnconfinedStop


class ShearRates(Model):
    quick: Rate
    t50s: Multiple  # failure_displacement is reached in this many t₅₀,
    without_t50: Wait  # or else in this long
    failure_displacement: Size
    fastest: Rate
    assumed_t50: Wait  # offered to the operator where consolidation did not finish


class Swelling(Model):
    trigger: Size
    step: Step
    step_fraction: Share
    quiet: Wait


class DirectShearSettings(FrameSettings):
    seating: Annotated[Step | None, MayBeNone]
    seating_time: Duration
    swelling: Annotated[Swelling | None, MayBeNone]
    load_steps: Annotated[tuple[Step, ...], Rising] = ()  # on the way to normal_stress, for soft soil
    soak: Annotated[Wait | None, MayBeNone]
    consolidate: Consolidate
    gap: Size
    rates: ShearRates
    stroke: Strain  # of the width, unless the box's travel is less
    read_at_widths: Annotated[tuple[Strain, ...], Rising] = ()
    read_every_width: Interval  # after the last of those
    most_strokes: Annotated[int, Field(ge=2)]
