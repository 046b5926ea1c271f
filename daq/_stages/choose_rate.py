"""Derive the rate of shear from the consolidation that has just ended."""

from dataclasses import dataclass
from typing import ClassVar

from daq._roles import duration_words, setpoint_words
from daq._stages.base import Prompt, Stage, Tick


class ChooseRate(Stage):
    """Leaves the fact `rate`: that at which `distance` is covered in `t50s` times t₅₀.

    Distances are strains for a frame, and mm for a shear box.
    """

    kind: ClassVar[str] = "choose_rate"
    amendable: ClassVar[bool] = True
    motor: str
    key: str  # by which the sheet would give the rate
    given: bool = False  # it does, so there is nothing to choose
    distance: float
    t50s: float
    fastest: float
    t50: float | None = None  # in place of the curve's
    without_t50: float | None = None  # the time to failure of a soil that shows none; None is as fast as allowed
    assumed_t50: float  # offered to the operator

    @dataclass
    class State:
        pass

    def step(self, state: State, tick: Tick) -> None:
        primary = tick.facts.get("primary") or {}
        t50, found = self.t50 or primary.get("t50_s"), primary.get("state")
        if self.given:
            tick.finish()
        elif t50:
            self._choose(tick, self.t50s * t50, f"t₅₀ is {duration_words(t50)}", t50)
        elif found == "too_fast" or (found == "unclear" and self.without_t50):
            reason = "was too fast to show" if found == "too_fast" else "showed no"
            self._choose(tick, self.without_t50, f"Consolidation {reason} t₅₀")
        elif tick.confirmed or tick.skipped:
            self._choose(tick, self.t50s * self.assumed_t50, f"t₅₀ is taken as {duration_words(self.assumed_t50)}")
        else:
            rate = self._words(self._rate(self.t50s * self.assumed_t50))
            tick.prompt = Prompt(
                f"The consolidation curve gives no t₅₀. Confirm to shear at {rate}, which suits a t₅₀ of "
                f"{duration_words(self.assumed_t50)}; or give a rate with `soildaq amend RUN {self.key}=…`."
            )

    def _rate(self, time_to_failure: float | None) -> float:
        return min(self.fastest, self.distance / time_to_failure) if time_to_failure else self.fastest

    def _words(self, rate: float) -> str:
        return f"{6000 * rate:.3g} %/min" if self.motor == "axial_rate" else setpoint_words(self.motor, rate)

    def _choose(self, tick: Tick, time_to_failure: float | None, reason: str, t50: float | None = None) -> None:
        tick.facts["rate"] = rate = self._rate(time_to_failure)
        tick.event("rate", f"{reason}, which gives a rate of {self._words(rate)}.", rate=rate)
        tick.finish(rate=rate, t50=t50)
