"""Ask the operator for something that no actuator does."""

from dataclasses import dataclass
from typing import ClassVar

from daq._stages.base import Prompt, Stage, Tick


class Ask(Stage):
    kind: ClassVar[str] = "ask"
    text: str

    @dataclass
    class State:
        pass

    def step(self, state: State, tick: Tick) -> None:
        if tick.confirmed:
            tick.finish()
        else:
            tick.prompt = Prompt(self.text)
