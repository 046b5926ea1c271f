"""Procedures: a sheet and a rig compile to stages. Each test that runs on a rig has a module here."""

import math
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, Protocol, cast

from analysis._sheets import Source
from analysis._yaml import Location
from daq._lab import RigSpec
from daq._roles import role_words, setpoint_words
from daq._runs.records import StageRecord
from daq._stages.base import Equipment, Stage

RIG_TESTS = ("oedometer", "triaxial", "unconfined", "direct_shear")


@dataclass(frozen=True)
class Plan:
    stages: list[Stage]
    facts: dict[str, Any] = field(default_factory=dict)  # what the stages know from the start

    def duration(self) -> tuple[float, float]:
        durations = [stage.duration() for stage in self.stages]
        return sum(least for least, _ in durations), sum(most for _, most in durations)


class Procedure(Protocol):
    def plan(self, source: Source[Any], rig: Equipment) -> Plan:
        """The stages, or InputError if the sheet cannot be run on this rig."""

    def recorded_data(self, source: Source[Any], stages: list[StageRecord]) -> dict[str, Any]:
        """What to merge into the sheet so that it analyses the run's `readings.csv`."""


def procedure(source: Source[Any]) -> Procedure:
    if source.sheet.test not in RIG_TESTS:
        raise source.error(("test",), "this test is done at the bench, not on a rig; use `soildaq analyse`")
    return cast(Procedure, import_module(f"{__name__}.{source.sheet.test}"))


def equipment(rig: RigSpec) -> Equipment:
    channels = {role: channel.limits or (-math.inf, math.inf) for role, channel in rig.channels.items()}
    actuators = {role: actuator.limits for role, actuator in rig.actuators.items()}
    return Equipment(channels, actuators, rig.period, rig.entry.lever_ratio, rig.entry.hanger_tare)


def compile_plan(source: Source[Any], rig: RigSpec) -> Plan:
    return procedure(source).plan(source, equipment(rig))


def require_channels(source: Source[Any], rig: Equipment, *roles: str) -> None:
    if missing := [role for role in roles if role not in rig.channels]:
        raise source.error(("test",), f"the rig has no {', '.join(missing)} channel; add it or choose another rig")


def require_within(source: Source[Any], at: Location, rig: Equipment, role: str, value: float) -> None:
    """Refuse a setpoint beyond the limits of its actuator, or of the channel that measures it."""
    for kind, limits in (("actuator", rig.actuators), ("channel", rig.channels)):
        low, high = limits.get(role, (-math.inf, math.inf))
        if not low <= value <= high:
            raise source.error(
                at,
                f"{setpoint_words(role, value)} is beyond the limits of the rig's {role_words(role)} {kind} "
                f"({setpoint_words(role, low)} to {setpoint_words(role, high)}); change it or choose another rig",
            )


def require_stress(source: Source[Any], at: Location, rig: Equipment, stress: float) -> None:
    """Refuse a vertical stress that the rig cannot give, or whose load is too much for its load cell."""
    require_within(source, at, rig, "vertical_stress", stress)
    load, limit = stress * source.sheet.specimen.area / 1e6, rig.channels.get("axial_load", (0.0, math.inf))[1]
    if load > limit:
        raise source.error(
            at,
            f"this is a load of {load:.3g} kN, beyond the limit of the rig's axial load channel ({limit:.3g} kN); "
            "change it or choose another rig",
        )
