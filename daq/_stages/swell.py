"""After flooding, hold a swelling specimen at its height by adding load."""

import math
from dataclasses import dataclass
from typing import ClassVar

from daq._roles import stress_words
from daq._stages.base import Stage, Tick
from daq._stages.bringing import bring

GAUGE = "axial_displacement"
PERSIST = 3  # polls past the trigger, so that noise or a knock adds no load
MOST_STEPS = 3  # for one movement: a gauge that has been nudged must not bring on the largest load at once


class Swell(Stage):
    """Floods, then leaves the fact `swelling_pressure` if load had to be added."""

    kind: ClassVar[str] = "swell"
    trigger: float
    increase: float
    increase_fraction: float
    ceiling: float
    quiet: float  # swelling has stopped after this long with no step
    least: float = 0.0

    @dataclass
    class State:
        start: float | None = None  # the gauge before flooding
        flooded: bool = False
        reference: float = 0.0  # the gauge, less the swell that the steps so far have answered
        highest: float = 0.0  # the greatest swell
        quiet_since: float = 0.0
        beyond: int = 0
        wanted: float | None = None
        pressure: float | None = None

    def step(self, state: State, tick: Tick) -> None:
        gauge = tick.value(GAUGE)
        tick.poll_within(0.0 if state.beyond else max(0.5, (tick.now - max(state.quiet_since, tick.origin)) / 25))
        if tick.skipped:
            return self._close(state, tick)
        if gauge is None:
            return None
        if state.start is None:
            state.start = state.reference = gauge
        if not state.flooded:
            if not bring(tick, {"flood": 1}):
                return None
            state.flooded, state.quiet_since = True, tick.now
            tick.event("flooded", "The specimen is flooded.", stress=tick.targets.get("vertical_stress", 0.0))
            tick.read()
        state.highest = max(state.highest, state.start - gauge)
        if state.wanted is not None:
            if bring(tick, {"vertical_stress": state.wanted}):
                tick.event("swelling", f"The specimen swells: the stress is now {stress_words(state.wanted)}.")
                tick.read()
                state.pressure, state.wanted, state.quiet_since = state.wanted, None, tick.now
            return None
        return self._watch_gauge(state, tick, gauge)

    def _watch_gauge(self, state: State, tick: Tick, gauge: float) -> None:
        stress = tick.targets.get("vertical_stress", 0.0)
        state.beyond = state.beyond + 1 if state.reference - gauge >= self.trigger else 0
        end = max(state.quiet_since + self.quiet, tick.origin + self.least)
        if state.beyond >= PERSIST and stress < self.ceiling:
            state.wanted = min(self.ceiling, stress + max(self.increase, self.increase_fraction * stress))
            state.reference = min(state.reference - self.trigger, gauge + (MOST_STEPS - 0.5) * self.trigger)
            state.beyond = 0
            tick.wake_at(tick.now)
        elif state.beyond >= PERSIST:
            tick.event("warning", f"The specimen still swells under the largest stress, {stress_words(stress)}.")
            self._close(state, tick)
        elif tick.now >= end:
            self._close(state, tick)
        else:
            tick.wake_at(end)

    def _close(self, state: State, tick: Tick) -> None:
        tick.read()
        if state.pressure is not None:
            tick.facts["swelling_pressure"] = state.pressure
        tick.finish(swelling_pressure=state.pressure, swelling_movement=state.highest)

    def duration(self) -> tuple[float, float]:
        least = max(self.quiet, self.least)
        return least, least if math.isinf(self.trigger) else math.inf

    def controlling(self) -> tuple[str, ...]:
        return (GAUGE,)
