"""Shear a cylinder in axial compression, at a steady rate, until a stop rule is met."""

import math
from collections import deque
from dataclasses import dataclass, field
from statistics import median
from typing import Any, ClassVar

from daq._roles import setpoint_words, stress_words
from daq._stages.base import Stage, Tick
from daq._stages.loading_curve import EARLY, LEAST_FALL, Curve, await_mark, follow, is_wild, read
from daq._stages.motor import doubt_motor, keep_rate, room, run_motor
from daq._stages.pressures import BACK, CELL, PORE, measured, set_drain
from daq._stages.schedule import Schedule

MOTOR, GAUGE, LOAD = "axial_rate", "axial_displacement", "axial_load"
STEADY = 0.005  # of the load
ANSWER_STRAIN, ANSWER_TIME = 0.0025, 60.0  # that the pore pressure is given to answer a change of rate
REASONS = {
    "strain": "the strain has reached its limit",
    "fall": "the load has fallen from its peak",
    "past_peak": "the strain is far enough past the peak",
    "steady": "the load has stopped rising",
}


class Compress(Stage):
    """Needs the facts `height` and `volume`, and `rate` if it has no `strain_rate`."""

    kind: ClassVar[str] = "compress"
    strain_rate: float | None = None
    drain: int | None = None  # None where the specimen has none
    schedule: Schedule  # of strains
    strain: float
    fall: float | None = None  # of the deviator stress, as a share of its peak
    past_peak: float | None = None
    count_from: float | None = None  # the strain from which readings of load count towards a fall, or to being steady
    steady_readings: int = 4
    excess: float | None = None  # of σ₃′: the excess pore pressure at which the rate is halved,
    slowest: float = 1.0  # down to this share of the first

    @dataclass
    class State(Curve):
        phase: str = "start"  # then ready, shearing and stopping
        rate: float = 0.0  # mm/s
        first_rate: float = 0.0
        loads: list[float] = field(default_factory=list)  # at the readings that count, over the first area
        first_excess: float | None = None
        excess: float = 0.0
        looked: float = 0.0  # when the excess was last found too high,
        excess_then: float = 0.0  # and what it was
        warned: bool = False
        stopped_by: str | None = None

    def step(self, state: State, tick: Tick) -> None:
        begun = state.phase in ("shearing", "stopping")
        if begun:
            self._follow(state, tick)
        if tick.skipped:
            state.stopped_by = state.stopped_by or "operator"
            self._finish(state, tick, begun=begun)
        elif state.phase == "start":
            self._start(state, tick)
        elif state.phase == "ready":
            self._begin(state, tick)
        elif state.stopped_by is None:
            self._mind_drainage(state, tick)
            keep_rate(tick, MOTOR, state.rate)
            await_mark(state, tick, state.rate / tick.facts["height"], self.strain)
        else:
            if state.phase == "shearing":
                state.phase = "stopping"
                if state.strain - state.read_strain > 10 * EARLY:
                    read(state, tick)
                tick.event("stop_rule", f"Shear ends at {state.strain:.1%} strain: {REASONS[state.stopped_by]}.")
            if run_motor(tick, MOTOR, 0.0):
                self._finish(state, tick, begun=False)

    def watch(self, state: State, tick: Tick) -> None:
        doubt_motor(tick, MOTOR)
        if state.phase in ("shearing", "stopping"):
            self._follow(state, tick)

    def _start(self, state: State, tick: Tick) -> None:
        if not run_motor(tick, MOTOR, 0.0) or (self.drain is not None and not set_drain(tick, self.drain)):
            return
        tick.poll_within(0.0)
        roles = [role for role in (GAUGE, LOAD) if role not in tick.facts.get("seated", ())]
        roles += ["volume"] if self.drain else []
        if all(tick.value(role) is not None for role in roles):
            tick.zero(*roles)
            state.phase = "ready"

    def _begin(self, state: State, tick: Tick) -> None:
        tick.poll_within(0.0)
        if tick.value(GAUGE) is None or tick.value(LOAD) is None:
            return
        rate = (self.strain_rate or tick.facts["rate"]) * tick.facts["height"]
        state.rate = state.first_rate = min(rate, tick.rig.actuators.get(MOTOR, (0.0, math.inf))[1])
        state.phase, tick.origin = "shearing", tick.now
        tick.facts["sheared"] = True
        if (reach := room(tick, MOTOR) / tick.facts["height"]) < self.strain:
            tick.event("warning", f"The displacement gauge will reach its limit at {max(0.0, reach):.1%} strain.")
        state.mark = self.schedule.after(max(0.0, (tick.value(GAUGE) or 0.0) / tick.facts["height"]))
        read(state, tick)

    def _follow(self, state: State, tick: Tick) -> None:
        travel, load = tick.value(GAUGE), tick.value(LOAD)
        if travel is None or load is None:
            tick.poll_within(0.0)
            return
        height, volume = tick.facts["height"], tick.facts["volume"]
        if is_wild(tick, strain := travel / height):
            return
        if self.drain and (drained := tick.value("volume")) is not None:
            tick.scratch["drained"] = drained
        left = volume - (tick.scratch.get("drained", 0.0) if self.drain else 0.0)
        area = 1000 * left / height / max(0.05, 1 - strain)
        scheduled = follow(state, tick, self.schedule, strain, 1e6 * load / area)
        if scheduled and self.count_from is not None and strain >= self.count_from - EARLY:
            state.loads = [*state.loads, state.stress / max(0.05, 1 - strain)]
        beyond = tick.scratch.setdefault("beyond", deque(maxlen=2))  # so that one wild poll ends nothing
        beyond.append(strain >= self.strain - EARLY)
        if beyond[-1]:
            tick.poll_within(0.0)
        state.stopped_by = state.stopped_by or ("strain" if list(beyond) == [True, True] else self._rule_met(state))

    def _rule_met(self, state: State) -> str | None:
        if self.fall is not None and state.has_fallen(self.fall):
            return "fall"
        if self.past_peak is not None and state.strain - state.peak_strain >= self.past_peak and state.has_fallen():
            return "past_peak"
        if not state.loads or max(state.loads) < 4 * state.clear:
            return None
        if max(state.loads) - state.loads[-1] > max(state.clear, LEAST_FALL * max(state.loads)):
            return "fall"
        last, band = state.loads[-self.steady_readings :], STEADY * state.loads[-1]
        # Where the noise is wider than the band, readings that agree do so by chance.
        steady = len(last) == self.steady_readings and max(last) - min(last) <= band and state.noise <= band
        return "steady" if steady else None

    def _mind_drainage(self, state: State, tick: Tick) -> None:
        pore, back = tick.value(PORE), measured(tick, BACK)
        if self.excess is None or pore is None or back is None:
            return
        recent = tick.scratch.setdefault("excess", deque(maxlen=5))
        recent.append(pore - back)
        if state.first_excess is None:
            state.first_excess = pore - back  # what the two transducers differ by
        state.excess = abs(median(recent) - state.first_excess)
        allowed = max(1.0, self.excess * (tick.targets.get(CELL, 0.0) - tick.targets.get(BACK, 0.0)))
        wait = max(ANSWER_TIME, ANSWER_STRAIN * tick.facts["height"] / state.rate) if state.looked else 0.0
        if len(recent) < 5 or state.excess <= allowed or tick.now < state.looked + wait:
            return
        falling = state.excess < 0.9 * state.excess_then
        state.looked, state.excess_then = tick.now, state.excess
        if falling:
            return
        words = f"The excess pore pressure is {stress_words(state.excess)}"
        if state.rate / 2 >= self.slowest * state.first_rate * (1 - 1e-9):
            state.rate /= 2
            tick.event("rate", f"{words}: the rate is halved, to {setpoint_words(MOTOR, state.rate)}.", rate=state.rate)
        elif not state.warned:
            state.warned = True
            tick.event("warning", f"{words} at the slowest rate: the specimen is not fully drained.")

    def _finish(self, state: State, tick: Tick, *, begun: bool) -> None:
        if begun:
            read(state, tick)
        rates: dict[str, Any] = {"first_rate": state.first_rate, "last_rate": state.rate}
        tick.finish(stopped_by=state.stopped_by, strain=state.strain, height=tick.facts["height"], **rates)

    def progress(self, state: State) -> dict[str, Any]:
        if not state.rate:
            return {}
        return {
            "axial_strain_pct": round(100 * state.strain, 3),
            "deviator_stress_kpa": round(state.stress, 2),
            "peak_stress_kpa": round(max(state.peak, state.stress), 2),
            "rate_mm_per_min": float(f"{60 * state.rate:.4g}"),
        }

    def duration(self) -> tuple[float, float]:
        if not self.strain_rate:
            return 0.0, math.inf
        least = min(self.strain, self.count_from or self.past_peak or self.strain)
        return least / self.strain_rate, self.strain / self.strain_rate / self.slowest

    def controlling(self) -> tuple[str, ...]:
        return GAUGE, LOAD, *(("volume",) if self.drain else ()), *((PORE,) if self.excess else ())
