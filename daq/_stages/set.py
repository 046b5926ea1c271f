"""Set or ramp, wait, and zero."""

from dataclasses import dataclass
from typing import ClassVar

from daq._roles import role_words
from daq._stages.base import Prompt, Stage, Tick
from daq._stages.bringing import bring


class Set(Stage):
    kind: ClassVar[str] = "set"
    targets: dict[str, float]
    rate: float | None = None
    tolerance: float = 2.0
    wait: float = 0.0
    zero: tuple[str, ...] = ()

    @dataclass
    class State:
        there: float | None = None

    def step(self, state: State, tick: Tick) -> None:
        if state.there is None:
            if not tick.skipped and not bring(tick, self.targets, rate=self.rate, tolerance=self.tolerance):
                return
            state.there = tick.now
        silent = [role for role in self.zero if tick.value(role) is None]
        if tick.now < state.there + self.wait and not tick.skipped:
            tick.wake_at(state.there + self.wait)
        elif silent and not tick.skipped:
            tick.prompt = Prompt(f"The {role_words(silent[0])} does not answer; check its instrument.", seen=True)
        else:
            tick.zero(*(role for role in self.zero if role not in silent))
            tick.finish()

    def duration(self) -> tuple[float, float]:
        return self.wait, self.wait
