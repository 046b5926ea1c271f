"""Apply a load or open a drain, and read on the time schedule until the hold ends."""

import math
from dataclasses import dataclass, field
from typing import Any, ClassVar, Literal

from daq._roles import duration_words, role_words, stress_words
from daq._stages.base import Prompt, Reading, Sample, Stage, Tick
from daq._stages.bringing import instruction
from daq._stages.onset import Onset, look_out, remember
from daq._stages.schedule import Schedule, take_due

EXTRA_READINGS = 1.25  # ratio of times, where the end of primary has to be found from the curve
EPSILON = 1e-6  # s


class Hold(Stage):
    """Time zero is the moment when `role` goes to `target`, or the start of the stage if there is no `role`.

    With `estimate`, or a hold to the end of primary, the curve's last analysis is left as the fact `primary`.
    """

    kind: ClassVar[str] = "hold"
    role: str | None = None
    target: float = 0.0
    gauge: str = "axial_displacement"
    least_movement: float = 0.005  # of the gauge, to show that the operator has acted
    schedule: Schedule
    until: Literal["time", "settled", "end_of_primary"] = "time"
    least: float
    most: float
    settled_movement: float = 0.0
    margin: float = 1.0  # a hold to the end of primary lasts this multiple of t₁₀₀
    estimate: bool = False
    skip_below: str | None = None  # a fact: the stage is left out if its target is not above it

    @dataclass
    class State:
        phase: str = "start"  # then applying or waiting, holding, and estimating
        asked: float = 0.0
        before: list[Any] | None = None  # the sample for the reading at time zero
        lookout: dict[str, Any] = field(default_factory=dict)  # while waiting for the operator
        planned: float = 0.0  # of the next scheduled reading
        times: list[float] = field(default_factory=list)
        values: list[float] = field(default_factory=list)
        checks: list[float | None] = field(default_factory=list)  # the gauge at each scheduled reading
        primary: dict[str, Any] | None = None
        ended: str = ""

    def step(self, state: State, tick: Tick) -> None:
        if self.role and self.role not in tick.rig.actuators:
            remember(tick, self.gauge)
        if tick.estimate is not None:
            state.primary = dict(tick.estimate)
        if state.phase == "start" and not tick.skipped:
            self._start(state, tick)
        elif state.phase == "applying":
            self._await_actuator(state, tick)
        elif state.phase == "waiting" and not tick.skipped:
            self._await_operator(state, tick)
        if state.phase == "holding":
            self._hold(state, tick)
        elif state.phase == "estimating":
            self._await_estimate(state, tick)
        elif tick.skipped:
            tick.finish(applied=False)

    def watch(self, state: State, tick: Tick) -> None:
        if tick.estimate is not None:
            state.primary = dict(tick.estimate)
        if state.phase == "applying":
            self._await_actuator(state, tick)
        elif state.phase == "waiting":  # a pause does not stop someone from putting the load on
            remember(tick, self.gauge)
            self._await_operator(state, tick)
            tick.prompt = None
        if state.phase == "holding":
            self._read(state, tick)

    def _start(self, state: State, tick: Tick) -> None:
        floor = tick.facts.get(self.skip_below) if self.skip_below else None
        if floor is not None and self.target <= floor:
            tick.event("skipped", f"{stress_words(self.target)} is not above the swelling pressure, and is left out.")
            tick.finish(applied=False)
        elif tick.value(self.gauge) is None and not tick.confirmed:
            # The curve would be lost for good, whereas the last load can wait.
            tick.prompt = Prompt(
                f"The {role_words(self.gauge)} does not answer; check its instrument. Confirm to go on without it.",
                seen=True,
            )
            tick.poll_within(10.0)
        elif self.role is None or tick.targets.get(self.role) == self.target:
            self._begin(state, tick, Onset(tick.now, tick.sample))
        else:
            state.asked, state.before, tick.confirmed = tick.now, list(tick.sample), False
            if self.role in tick.rig.actuators:
                state.phase = "applying"
                tick.set(self.role, self.target)
                tick.wake_at(tick.now)
            else:
                state.phase = "waiting"
                self._await_operator(state, tick)

    def _await_actuator(self, state: State, tick: Tick) -> None:
        assert self.role and state.before
        if tick.has_arrived(self.role):
            self._begin(state, tick, Onset(max(state.asked, tick.arrived[self.role]), Sample(*state.before)))
        tick.poll_within(0.0)

    def _await_operator(self, state: State, tick: Tick) -> None:
        assert self.role
        direction = 1.0 if self.target >= tick.targets.get(self.role, 0.0) else -1.0
        deed = "drain was opened" if self.role == "drainage" else "load was changed"
        words = f"{instruction(tick, self.role, self.target)} The gauge will show it; if not, confirm."
        if onset := look_out(state.lookout, tick, self.gauge, direction, self.least_movement):
            ago = f"The {deed} {duration_words(tick.now - onset.elapsed)} ago"
            if onset.doubt > max(2.0, tick.rig.period):
                doubt = f"time zero is uncertain by {duration_words(onset.doubt)}"
                tick.event("warning", f"{ago} or so, while nothing was recorded: {doubt}.", doubt_s=onset.doubt)
            elif onset.elapsed < tick.now:
                tick.event("load", f"{ago}, by the gauge.")
            tick.set(self.role, self.target)
            self._begin(state, tick, onset)
            return
        if state.lookout.get("gap"):
            words = f"The gauge moved while nothing was recorded: if the {deed} then, confirm. If not: {words}"
        tick.prompt = Prompt(words, {self.role: self.target}, seen=True)
        tick.poll_within(0.0)

    def _begin(self, state: State, tick: Tick, onset: Onset) -> None:
        tick.origin = onset.elapsed
        state.phase, state.before, state.planned = "holding", None, self._after(0.0)
        self._record(state, tick, Reading(0.0, 0.0, onset.before))

    def _after(self, time: float) -> float:
        """The next planned time. The hold's own limits are readings too."""
        return min(self.schedule.after(time), *(end if end > time else math.inf for end in (self.least, self.most)))

    def _record(self, state: State, tick: Tick, reading: Reading) -> None:
        tick.readings.append(reading)
        value = reading.sample.values.get(self.gauge) if reading.sample else None
        if reading.planned is not None:
            state.checks = [*state.checks[-1:], value]
        if value is not None and (self.estimate or self.until == "end_of_primary"):
            state.times.append(reading.time)
            state.values.append(value)

    def _read(self, state: State, tick: Tick) -> None:
        while tick.time >= state.planned - EPSILON:
            following = self._after(state.planned)
            reading = take_due(tick, self.gauge, state.planned, following, tick.scratch.get("recent", ()))
            if reading is None:
                tick.poll_within(0.0)
                return
            self._record(state, tick, reading)
            state.planned = following
        tick.wake_at(tick.origin + state.planned)
        tick.poll_within(max(1.0, tick.time / 25))

    def _hold(self, state: State, tick: Tick) -> None:
        self._read(state, tick)
        good = tick.value(self.gauge) is not None
        if self.until == "end_of_primary" and good and not tick.readings:
            extra = max(state.times[-1] if state.times else 0.0, 2.0) * EXTRA_READINGS
            if extra <= tick.time < state.planned / 1.05:
                self._record(state, tick, Reading(None, tick.time, tick.sample))
        if reason := self._ended(state, tick):
            if good and not any(reading.sample is tick.sample for reading in tick.readings):
                self._record(state, tick, Reading(None, tick.time, tick.sample))
            if reason == "most" and self.until != "time":
                tick.event("warning", f"The hold ended at its greatest duration, {duration_words(self.most)}.")
            state.ended = reason
            if self.estimate and reason != "end_of_primary" and not tick.skipped:
                state.phase, state.primary = "estimating", None
                self._await_estimate(state, tick)
            else:
                self._finish(state, tick)
        elif self.until == "end_of_primary" and tick.readings and tick.time >= self.least / 2:
            tick.ask_estimate(state.times, state.values)

    def _ended(self, state: State, tick: Tick) -> str | None:
        if tick.skipped:
            return "operator"
        if state.planned > self.most:
            return "most"
        if state.planned <= self.least:
            return None
        if self.until == "settled" and tick.readings and len(state.checks) == 2:
            before, last = state.checks
            if before is not None and last is not None and abs(last - before) <= self.settled_movement:
                return "settled"
        if self.until == "end_of_primary" and (primary := state.primary):
            finished = primary["state"] == "finished" and state.times[-1] >= self.margin * primary["t100_s"]
            if finished or primary["state"] == "too_fast":
                return "end_of_primary"
        return None

    def _await_estimate(self, state: State, tick: Tick) -> None:
        if state.primary is not None or tick.skipped:
            self._finish(state, tick)
        elif tick.scratch.get("estimating") != tick.origin:
            tick.scratch["estimating"] = tick.origin
            tick.ask_estimate(state.times, state.values)
        tick.poll_within(0.0)

    def _finish(self, state: State, tick: Tick) -> None:
        tick.facts["primary"] = state.primary
        tick.finish(applied=True, ended=state.ended, primary=state.primary)

    def duration(self) -> tuple[float, float]:
        return self.least, self.most
