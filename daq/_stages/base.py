"""What a stage sees at each poll, and what it may ask for. A stage does no I/O."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple

from pydantic import BaseModel, ConfigDict


class Sample(NamedTuple):
    """One poll of a rig."""

    elapsed: float  # s since the run began, outages included
    utc: float
    values: Mapping[str, float | None]  # zeroed, in the inside units; None is a gap
    raws: Mapping[str, float | None]
    faults: Mapping[str, str]  # the reason for each gap
    tares: int = 0  # how many zeroings and reversals the run had seen


class Event(NamedTuple):
    kind: str
    message: str
    data: Mapping[str, Any] = {}


class Reading(NamedTuple):
    planned: float | None
    time: float  # from the stage's time zero
    sample: Sample | None  # None for a missed reading


class Prompt(NamedTuple):
    text: str
    wants: Mapping[str, float] = {}  # what the operator is to set, by actuator role
    seen: bool = False  # the channels will show it, so `confirm` is only the fallback


class Demand(NamedTuple):
    target: float
    rate: float | None = None  # per second; None is as fast as the actuator's `ramp` allows


@dataclass(frozen=True)
class Equipment:
    """What a procedure may know of a rig. Limits are in the inside units, and infinite where none is given."""

    channels: Mapping[str, tuple[float, float]]
    actuators: Mapping[str, tuple[float, float]]
    period: float
    lever_ratio: float | None = None
    hanger_tare: float = 0.0  # g


@dataclass(slots=True)
class Tick:
    """One step of a stage: the first fields go in, the last come out."""

    sample: Sample
    rig: Equipment
    origin: float  # the stage's time zero, as elapsed time; a stage may move it
    facts: dict[str, Any]  # JSON data, saved with the run and shared by its stages
    scratch: dict[str, Any]  # not saved: empty after a restart
    targets: dict[str, float]  # what each role was last set to, by its actuator or by hand
    arrived: Mapping[str, float]  # for actuators that stand at their target: the elapsed time when they got there
    confirmed: bool = False  # the operator has answered the prompt that is showing
    skipped: bool = False  # `next`: close the stage now. The engine ends it after this step in any case
    estimate: Mapping[str, Any] | None = None  # the answer to `ask_estimate`, once
    calibrated: Mapping[str, float | None] = field(default_factory=dict)  # before zeroing, as the limits are

    readings: list[Reading] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)
    demands: dict[str, Demand] = field(default_factory=dict)
    zeros: list[str] = field(default_factory=list)
    prompt: Prompt | None = None  # shown for as long as the stage keeps setting it
    alarm: str | None = None  # puts the rig in its safe state until `resume`
    due: float = math.inf  # the elapsed time of the next scheduled reading or deadline
    pace: float = 600.0  # in virtual time, the longest gap between polls that the stage can bear
    curve: tuple[list[float], list[float]] | None = None
    outcome: dict[str, Any] | None = None
    goto: str | None = None

    @property
    def now(self) -> float:
        return self.sample.elapsed

    @property
    def time(self) -> float:
        return self.sample.elapsed - self.origin

    def value(self, role: str) -> float | None:
        return self.sample.values.get(role)

    def set(self, role: str, target: float, rate: float | None = None) -> None:
        """Drive an actuator or, where the rig has none, note what the operator has set."""
        if role in self.rig.actuators and (rate is not None or self.targets.get(role) != target):
            self.demands[role] = Demand(target, rate)
        self.targets[role] = target

    def has_arrived(self, role: str) -> bool:
        return role in self.arrived and role not in self.demands

    def read(self, planned: float | None = None) -> None:
        self.readings.append(Reading(planned, self.time, self.sample))

    def event(self, kind: str, message: str, **data: Any) -> None:
        self.events.append(Event(kind, message, data))

    def zero(self, *roles: str) -> None:
        """Zero channels on this sample, which must be good on them. It takes effect from the next one."""
        self.zeros += roles

    def wake_at(self, elapsed: float) -> None:
        self.due = min(self.due, elapsed)

    def poll_within(self, seconds: float) -> None:
        self.pace = min(self.pace, seconds)

    def ask_estimate(self, times: list[float], values: list[float]) -> None:
        """Have a consolidation curve analysed off the polling path. The answer comes as a later tick's `estimate`."""
        self.curve = (list(times), list(values))

    def finish(self, goto: str | None = None, **outcome: Any) -> None:
        """End the stage, recording `outcome`; go on to the next one, or to the one labelled `goto`."""
        self.outcome, self.goto = outcome, goto


KINDS: dict[str, type[Stage]] = {}


class Stage(BaseModel):
    """A step of a procedure, as data. What changes lives in its `State`, which holds JSON data only.

    Plans and states are stored in run files, so a new field of either needs a default.
    """

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)
    kind: ClassVar[str]
    State: ClassVar[type[Any]]
    amendable: ClassVar[bool] = False  # it moves and records nothing, so it may be replaced after it has begun

    name: str  # for people
    purpose: str  # for programs: seating, increment, saturation, consolidation, shear…
    label: str | None = None  # for `goto`

    def __init_subclass__(cls, **kwargs: Any) -> None:
        super().__init_subclass__(**kwargs)
        if "kind" in cls.__dict__:
            KINDS[cls.kind] = cls

    def step(self, state: Any, tick: Tick) -> None:
        raise NotImplementedError

    def watch(self, state: Any, tick: Tick) -> None:
        """In place of `step` while the rig is paused or in alarm: record, but change nothing."""

    def duration(self) -> tuple[float, float]:
        """The least and the greatest, leaving out the operator's time. Infinite where it cannot be told."""
        return 0.0, 0.0

    def controlling(self) -> tuple[str, ...]:
        """Channels that the stage steers by. Those of a running motor and of a held pressure count by themselves."""
        return ()

    def progress(self, state: Any) -> dict[str, Any]:
        """What a live view shows beside the channels."""
        return {}

    def dump(self) -> dict[str, Any]:
        return {"kind": self.kind, **self.model_dump()}
