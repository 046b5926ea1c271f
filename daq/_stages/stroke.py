"""One stroke of a shear box. In a residual test the stage repeats itself, back and forth."""

import math
from dataclasses import dataclass
from typing import Any, ClassVar

from daq._roles import stress_words
from daq._stages.base import Prompt, Stage, Tick
from daq._stages.loading_curve import EARLY, Curve, await_mark, follow, is_wild, read
from daq._stages.motor import doubt_motor, keep_rate, room, run_motor
from daq._stages.schedule import Schedule

MOTOR, GAUGE, LOAD = "shear_rate", "horizontal_displacement", "shear_load"
TAIL = 0.75  # of a stroke, from which on its strength is averaged
UNFELT = 0.2  # of the first stroke's strength: less is a load cell that cannot be pulled


class Stroke(Stage):
    """Needs the fact `area`, and `rate` if it has none. Keeps the strength of each stroke in the fact `strokes`."""

    kind: ClassVar[str] = "stroke"
    rate: float | None = None
    width: float
    length: float
    schedule: Schedule  # of travel, as a share of the width
    most_strokes: int = 1
    agreement: float = 0.0

    @dataclass
    class State(Curve):
        phase: str = "start"  # then ready, shearing and stopping
        number: int = 1
        rate: float = 0.0
        start: float = 0.0
        length: float = 0.0
        beyond: int = 0  # polls
        tail: float = 0.0  # the sum of the stresses in it,
        tail_polls: int = 0  # and their number

    def step(self, state: State, tick: Tick) -> None:
        if begun := state.phase in ("shearing", "stopping"):
            self._follow(state, tick)
        if tick.skipped:
            if begun:
                read(state, tick)
            tick.finish(stopped_by="operator", rate=state.rate, settlement=tick.facts.get("settlement"))
        elif state.phase == "start":
            self._start(state, tick)
        elif state.phase == "ready":
            self._begin(state, tick)
        elif state.phase == "shearing" and state.beyond < 2:
            keep_rate(tick, MOTOR, self._direction(state) * state.rate)
            await_mark(state, tick, state.rate / self.width, state.length / self.width)
        else:
            if state.phase == "shearing" and state.strain - state.read_strain > 10 * EARLY:
                read(state, tick)
            state.phase = "stopping"
            if run_motor(tick, MOTOR, 0.0):
                self._finish(state, tick)

    def watch(self, state: State, tick: Tick) -> None:
        doubt_motor(tick, MOTOR)
        if state.phase in ("shearing", "stopping"):
            self._follow(state, tick)

    def _direction(self, state: State) -> int:
        return 1 if state.number % 2 else -1

    def _start(self, state: State, tick: Tick) -> None:
        if tick.value(GAUGE) is None or tick.value(LOAD) is None:
            tick.poll_within(0.0)
            return
        state.number, state.phase = len(tick.facts.setdefault("strokes", [])) + 1, "ready"
        if state.number == 1:
            length = min(self.length, room(tick, MOTOR))
            if length < self.length / 4:
                state.phase = "start"
                words = f"The box has only {max(0.0, length):.1f} mm of travel left."
                tick.prompt = Prompt(f"{words} Wind it back, or reset its gauge.", seen=True)
                tick.poll_within(10.0)
                return
            tick.facts.update(stroke=length, settlement=tick.value("axial_displacement"))
            tick.zero(GAUGE, LOAD)
        tick.poll_within(0.0)

    def _begin(self, state: State, tick: Tick) -> None:
        tick.poll_within(0.0)
        if (position := tick.value(GAUGE)) is None or tick.value(LOAD) is None:
            return
        state.rate = min(self.rate or tick.facts["rate"], tick.rig.actuators.get(MOTOR, (0.0, math.inf))[1])
        end = tick.facts["stroke"] if state.number % 2 else 0.0
        state.start = position if state.number > 1 else 0.0
        state.length = abs(end - state.start)
        state.phase, state.mark, tick.origin = "shearing", self.schedule.after(0.0), tick.now
        tick.facts["sheared"] = True
        read(state, tick)

    def _follow(self, state: State, tick: Tick) -> None:
        position, load = tick.value(GAUGE), tick.value(LOAD)
        if position is None or load is None:
            tick.poll_within(0.0)
            return
        travel, stress = (self._direction(state) * each for each in (position - state.start, load))
        if is_wild(tick, travel / self.width):
            return
        follow(state, tick, self.schedule, travel / self.width, 1e6 * stress / tick.facts["area"])
        state.beyond = state.beyond + 1 if travel >= state.length - EARLY * self.width else 0
        if state.beyond:
            tick.poll_within(0.0)
        elif travel >= TAIL * state.length:
            state.tail, state.tail_polls = state.tail + abs(state.stress), state.tail_polls + 1

    def _finish(self, state: State, tick: Tick) -> None:
        strength = state.tail / state.tail_polls if state.tail_polls else abs(state.stress)
        tick.facts["strokes"] = strokes = [*tick.facts["strokes"], strength]
        felt = [each for each in strokes if each >= UNFELT * strokes[0]]
        stopped_by = None
        if self.most_strokes == 1:
            stopped_by = "travel"
        elif len(felt) > 1 and abs(felt[-1] - felt[-2]) <= self.agreement * felt[-2]:
            stopped_by = "residual"
        elif len(strokes) >= self.most_strokes:
            stopped_by = "strokes"
            tick.event("warning", f"The strength has not settled in {len(strokes)} strokes.")
        tick.event("stroke", f"Stroke {state.number} ends with a shear stress of {stress_words(strength)}.")
        outcome = {"rate": state.rate, "strength": strength, "settlement": tick.facts["settlement"]}
        tick.finish(None if stopped_by else self.label, stopped_by=stopped_by, **outcome)

    def progress(self, state: State) -> dict[str, Any]:
        if not state.rate:
            return {}
        return {
            "stroke": state.number,
            "shear_stress_kpa": round(state.stress, 2),
            "peak_stress_kpa": round(max(state.peak, state.stress), 2),
            "rate_mm_per_min": float(f"{60 * state.rate:.4g}"),
        }

    def duration(self) -> tuple[float, float]:
        return (self.length / self.rate, self.most_strokes * self.length / self.rate) if self.rate else (0.0, math.inf)

    def controlling(self) -> tuple[str, ...]:
        return GAUGE, LOAD
