"""A run in progress: each poll goes in, and records and targets come out. No I/O."""

import asyncio
import math
from collections.abc import Mapping
from typing import Any

from daq._clock import Clock
from daq._engine.advisories import Advisories
from daq._engine.control import Control
from daq._engine.safety import Safety, Trip
from daq._engine.sequence import Sequence
from daq._engine.station import Poll
from daq._engine.tares import Tares
from daq._engine.thinning import Thinner
from daq._engine.timeline import Timeline
from daq._lab import RigSpec
from daq._procedures import equipment
from daq._roles import MOTORS, role_words
from daq._runs.recorder import Recorder
from daq._runs.records import EventRecord, SampleRecord
from daq._stages.base import Event, Prompt, Reading, Sample, Stage, Tick

RESTART = Prompt("The motor was stopped by an outage. Check the specimen, then confirm to carry on.")


class LiveRun:
    def __init__(
        self,
        header: Mapping[str, Any],
        plan: list[Stage],
        saved: Mapping[str, Any],
        rig: RigSpec,
        room: tuple[float, float],
        recorder: Recorder,
        clock: Clock,
    ) -> None:
        self.id: str = header["run"]
        self.test: str = header["sheet"]["test"]
        self.rig, self.recorder, self._clock = rig, recorder, clock
        self.sequence = Sequence(plan, header["facts"], saved.get("sequence"))
        self.timeline = Timeline(clock, saved.get("timeline"))
        self.tares = Tares(**saved.get("tares", {}))
        self.control = Control(rig.actuators)
        self.safety = Safety(rig, self.control)
        self.state = "running"  # then completed or aborted
        self.closing, self.closed = False, asyncio.Event()  # its file, once it has ended
        self.paused: bool = saved.get("paused", False)
        self.interrupted: bool = saved.get("interrupted", False)  # a motor waits for the operator after an outage
        self.alarm = Trip(*saved["alarm"]) if saved.get("alarm") else None
        self.prompt: Prompt | None = None
        self.prompts: int = saved.get("prompts", 0)
        self.confirmed = self.skipped = False
        self.estimate: Mapping[str, Any] | None = None
        self.curve: tuple[list[float], list[float]] | None = None  # waiting to be analysed
        self.unsaved_targets = False
        self.due, self.pace = 0.0, 0.0
        self._equipment = equipment(rig)
        self._advisories = Advisories(rig, room)
        self._thinner = Thinner(rig.channels)
        self._scratch: dict[str, Any] = {}
        self._turning: dict[str, tuple[float, float]] = dict(saved.get("turning", {}))
        if saved:
            self._resume(saved)
        else:
            self.event("started", f"Run {self.id} started on {rig.name}.")

    def _resume(self, saved: Mapping[str, Any]) -> None:
        self.control.restore(saved["control"])
        self._trace([Sample(*sample) for sample in saved["trace"]])
        assert self.timeline.outage
        self.note_outage(self.timeline.outage)

    @property
    def elapsed(self) -> float:
        return self.timeline.elapsed(self._clock.now())

    @property
    def held(self) -> bool:
        return self.paused or self.interrupted or self.alarm is not None

    @property
    def measuring(self) -> set[str]:
        """Channels whose zero the test depends on: those it has zeroed itself, and pressures that are on."""
        held = {role for role, at in self.sequence.targets.items() if at}
        pore = {"pore_pressure"} if held & {"cell_pressure", "back_pressure"} else set()
        return {*self.sequence.facts.get("zeroed", ()), *held, *pore}

    def event(self, kind: str, message: str, data: Mapping[str, Any] | None = None) -> None:
        now, stage = self._clock.now(), self.sequence.number or None
        record = EventRecord(0, stage, self.timeline.elapsed(now), self.timeline.utc(now), kind, message, data or {})
        self.recorder.add_event(record)

    def note_outage(self, event: Event) -> None:
        self.event(*event)
        self._scratch.clear()
        self.interrupt()

    def interrupt(self) -> None:
        driven = any(self.sequence.targets.get(role) for role in MOTORS if role in self.rig.actuators)
        self.interrupted |= driven and not self.rig.entry.resume_shear
        self.apply_hold()

    def trip(self, trip: Trip) -> None:
        if self.alarm is None or (trip.latched and not self.alarm.latched):
            self.alarm = trip._replace(message=self.with_hand_stop(trip.message))
            self.event("alarm", self.alarm.message)
            self.apply_hold()

    def with_hand_stop(self, words: str) -> str:
        """A motor with no actuator runs on until someone is told."""
        return f"{words} Stop the motor." if any(self.sequence.facts.get("asked", {}).values()) else words

    def apply_hold(self) -> None:
        if self.held:
            self.control.halted = True
        elif self.control.halted:
            self.control.release()

    def zero(self, role: str, raw: float, calibrated: float) -> None:
        self.tares.zero(role, calibrated)
        self.event("zero", f"The {role_words(role)} is zeroed.", {"channel": role, "raw": raw})

    def observe(self, poll: Poll) -> Sample:
        """Calibrate, zero and check a poll. Anything that must stop is known when this returns."""
        for event in self.timeline.check():
            self.event(*event)
        if poll.valves:
            self._follow_reversals(poll)
        values, elapsed = self.tares.apply(poll.values), self.timeline.elapsed(poll.now)
        steering = self.sequence.stage.controlling() if poll.faults else ()
        trips = self.safety.check(poll, values, self.sequence.targets, steering, elapsed)
        for trip in trips:
            self.trip(trip)
        if self.alarm and not self.alarm.latched and not trips and not self.safety.blind:
            self.alarm = None
            self.event("recovered", "The alarm has cleared, and the test carries on.")
            self.apply_hold()
        if self._advisories.concern(poll):
            for event in self._advisories.check(poll):
                self.event(*event)
        return Sample(elapsed, self.timeline.utc(poll.now), values, poll.raws, poll.faults, self.tares.count)

    def _follow_reversals(self, poll: Poll) -> None:
        for role, position in poll.valves.items():
            if (raw := poll.raws[role]) is None or (calibrated := poll.values[role]) is None:
                continue
            # An automatic valve was switched just after the last poll; one worked by hand, at an unknown time since.
            turn_raw, turn = self._turning.get(role, (raw, calibrated))
            if position != self.tares.reversed.get(role, False):
                self.tares.reverse(role, turn)
                self.event("reversal", f"The {role} gauge has reversed.", {"channel": role, "raw": turn_raw})
            if self.rig.channels[role].valve_is_automatic:
                self._turning[role] = raw, calibrated

    def step(self, poll: Poll, sample: Sample) -> None:
        sequence = self.sequence
        waiting = self.held or self.control.recovering
        if not sequence.open and (self.skipped or not waiting):
            sequence.begin(sample.elapsed)
            self.estimate = None
            self.event("stage", f"Stage {sequence.number}: {sequence.stage.name}", {"spec": sequence.stage.dump()})
        arrived = self.control.arrived
        tick = Tick(sample, self._equipment, sequence.origin, sequence.facts, self._scratch, sequence.targets, arrived)
        tick.skipped, tick.confirmed, tick.estimate = self.skipped, self.confirmed, self.estimate
        tick.calibrated = poll.values
        self.skipped, self.confirmed, self.estimate = False, False, None
        if sequence.open:
            (sequence.stage.watch if waiting and not tick.skipped else sequence.stage.step)(sequence.state, tick)
        sequence.origin = tick.origin
        if kept := self._thinner.add(sample, sample.elapsed - tick.origin):
            self._trace(kept)
        self._take(tick, poll)
        self._show(RESTART if self.interrupted else tick.prompt)
        self.due = tick.due
        if self._clock.virtual:
            self.pace = 0.0 if self.control.moving or self.safety.unsettled else tick.pace
        if tick.outcome is not None or tick.skipped:
            self._end_stage(tick.outcome or {}, tick.goto, skipped=tick.skipped)

    def _take(self, tick: Tick, poll: Poll) -> None:
        for reading in tick.readings:
            self.recorder.add_reading(self._record(reading, tick.sample))
        for event in tick.events:
            self.event(*event)
        for role in tick.zeros:
            raw, calibrated = poll.raws[role], poll.values[role]
            assert raw is not None and calibrated is not None, f"a stage zeroed {role} on a gap"
            self.zero(role, raw, calibrated)
            tick.facts["zeroed"] = sorted({*tick.facts.get("zeroed", ()), role})
        for role, demand in tick.demands.items():
            low, high = self.rig.actuators[role].limits
            assert low <= demand.target <= high or demand.target == 0, (
                f"{role} set to {demand.target}, beyond its limits"
            )
            self.control.drives[role].demand(demand.target, demand.rate, tick.now)
            self.unsaved_targets = True
        self.curve = tick.curve or self.curve
        if tick.alarm:
            self.trip(Trip(tick.alarm))

    def _record(self, reading: Reading, now: Sample) -> SampleRecord:
        sample = reading.sample
        if sample is None:
            elapsed, gaps = self.sequence.origin + reading.time, dict.fromkeys(self.rig.channels)
            sample = Sample(elapsed, now.utc - (now.elapsed - elapsed), gaps, gaps, {"": "missed"}, now.tares)
        place = (self.sequence.number, reading.planned, reading.time, sample.elapsed, sample.utc, sample.tares)
        return SampleRecord(0, *place, sample.raws, sample.values, sample.faults)

    def _trace(self, samples: list[Sample]) -> None:
        for sample in samples:
            self.recorder.add_trace(self._record(Reading(None, sample.elapsed - self.sequence.origin, sample), sample))

    def _show(self, prompt: Prompt | None) -> None:
        if prompt and prompt != self.prompt:
            self.prompts += 1
            self.event("prompt", prompt.text)
        self.prompt = prompt

    def _close_stage(self, outcome: Mapping[str, Any]) -> None:
        self._trace(self._thinner.flush())
        data = {"origin": self.sequence.origin, "outcome": outcome}
        self.event("stage_end", f"Stage {self.sequence.number} has ended.", data)
        self.prompt = self.curve = None

    def _end_stage(self, outcome: Mapping[str, Any], goto: str | None, *, skipped: bool) -> None:
        self._close_stage(outcome)
        self.sequence.end(goto)
        self.due = -math.inf
        if skipped:
            self._stop_motors()
        if self.sequence.finished:
            self.end("completed", "The test is complete.")

    def _stop_motors(self) -> None:
        self.control.stop_motors(self.elapsed)
        self.sequence.targets.update({role: 0.0 for role in MOTORS if role in self.rig.actuators})
        self.interrupted = False
        self.apply_hold()

    def end(self, state: str, message: str) -> None:
        if self.sequence.open:
            self._close_stage({})
            self.sequence.end(None)
        self._stop_motors()
        self.state, self.control.halted = state, True
        self.event(state, message)

    def checkpoint(self) -> dict[str, Any]:
        return {
            "state": self.state,
            "paused": self.paused,
            "interrupted": self.interrupted,
            "alarm": self.alarm,
            "prompts": self.prompts,
            "sequence": self.sequence.dump(),
            "timeline": self.timeline.dump(),
            "tares": vars(self.tares),
            "turning": self._turning,
            "control": self.control.dump(),
            "trace": self._thinner.pending(),
        }
