"""Put a triaxial specimen under its cell pressure."""

from dataclasses import dataclass
from typing import ClassVar

from daq._roles import duration_words
from daq._stages.base import Stage, Tick
from daq._stages.pressures import BACK, CELL, bring_pressures, set_drain, standing


class Confine(Stage):
    """To `cell`, or to `effective` above the back pressure. Zeroes the volume gauge before any water leaves."""

    kind: ClassVar[str] = "confine"
    cell: float | None = None
    effective: float = 0.0
    back: float | None = None  # None: as saturation left it
    has_drain: bool = True
    drained_over: float | None = None  # raise the cell over this long, with the drain open
    lead: float  # of the cell over the back pressure, before that
    wait: float  # for the pore pressure to answer
    rate: float
    tolerance: float

    @dataclass
    class State:
        zeroed: bool = False
        there: float | None = None

    def step(self, state: State, tick: Tick) -> None:
        back = tick.targets.get(BACK) if self.back is None else self.back
        cell = (back or 0.0) + self.effective if self.cell is None else self.cell
        if not tick.skipped:
            if state.there is None:
                if not self._bring(state, tick, cell, back):
                    return
                state.there = tick.now
            if self.drained_over is None and tick.now < state.there + self.wait:
                tick.wake_at(state.there + self.wait)
                tick.poll_within(5.0)
                return
        if self._zero(state, tick) or tick.skipped:
            tick.read()
            cell = max(0.0, standing(tick, CELL))
            tick.finish(cell_pressure=cell, back_pressure=min(cell, tick.targets.get(BACK, 0.0)))

    def _bring(self, state: State, tick: Tick, cell: float, back: float | None) -> bool:
        if self.drained_over is None or not state.zeroed:
            if self.has_drain and not set_drain(tick, 0):
                return False
            first = cell if self.drained_over is None else min(cell, (back or 0.0) + self.lead)
            if not bring_pressures(tick, first, back, rate=self.rate, tolerance=self.tolerance):
                return False
            if self.drained_over is None:
                return True
        if not self._zero(state, tick) or not set_drain(tick, 1):
            return False
        rate = max(self.effective - self.lead, 1.0) / self.drained_over
        there = bring_pressures(tick, cell, back, rate=min(rate, self.rate), tolerance=self.tolerance)
        if tick.prompt and CELL in tick.prompt.wants:
            words = f"Raise it slowly, over {duration_words(self.drained_over)} or more. {tick.prompt.text}"
            tick.prompt = tick.prompt._replace(text=words)
        return there

    def _zero(self, state: State, tick: Tick) -> bool:
        if not state.zeroed and tick.value("volume") is not None:
            tick.zero("volume")
            state.zeroed = True
        state.zeroed |= "volume" not in tick.rig.channels or not self.effective
        return state.zeroed

    def duration(self) -> tuple[float, float]:
        return (self.drained_over or self.wait,) * 2

    def controlling(self) -> tuple[str, ...]:
        return ("volume",) if self.effective else ()
