"""Saturation by steps of back pressure, with checks of Skempton's B."""

import math
from dataclasses import dataclass, field
from statistics import median
from typing import Any, ClassVar

from daq._roles import stress_words
from daq._stages.base import Prompt, Stage, Tick
from daq._stages.pressures import BACK, CELL, DRAIN, OFFSET, PORE, bring_pressures, measured, set_drain

PUNCTURED = 1.05  # a B that no soil gives, nor two transducers that disagree a little
LEAST_LEAD = 10.0  # kPa; with less room than this to raise the cell in, steps are made with the drain shut
SAMPLES = 5  # polls behind each pressure in a check


class Saturate(Stage):
    """Ends with the drain shut, and the cell `difference` above the back pressure."""

    kind: ClassVar[str] = "saturate"
    increase: float
    difference: float
    largest_difference: float
    least_back_pressure: float = 0.0  # B is not checked below it
    largest_back_pressure: float
    check_every: int = 1  # steps
    least_wait: float
    most_wait: float
    b_increase: float
    b_wait: float
    saturated_b: float
    rate: float
    tolerance: float

    @dataclass
    class State:
        phase: str = "start"
        steps: int = 0
        back: float = 0.0
        since: float = 0.0
        open_pore: float | None = None  # before the drain was shut
        before: list[float] = field(default_factory=list)  # the cell and pore pressures, before a check
        checks: list[dict[str, float]] = field(default_factory=list)
        accepted: bool = False  # by the operator, whatever the last check gives

    def step(self, state: State, tick: Tick) -> None:
        if tick.skipped:
            self._finish(state, tick)
            return
        phase = getattr(self, f"_{state.phase}")(state, tick)
        if phase:
            state.phase, state.since = phase, tick.now
            for key in ("pressures", "pore"):
                tick.scratch.pop(key, None)
            tick.poll_within(0.0)

    # Each phase gives the name of the next, once it is done.

    def _start(self, state: State, tick: Tick) -> str | None:
        if not set_drain(tick, 0):
            return None
        tick.read()
        # A specimen that is already under back pressure keeps it: its air would come out of solution.
        found = math.floor((tick.value(BACK) or 0.0) / self.increase)
        state.steps = max(0, found - 1)
        return self._next_step(state)

    def _next_step(self, state: State) -> str:
        state.steps += 1
        state.back = min(state.steps * self.increase, self.largest_back_pressure)
        return "raise"

    def _bring(self, state: State, tick: Tick, above: float = 0.0) -> bool:
        widest = self.largest_difference - 3 * self.tolerance
        moving = tick.targets.get(BACK) != state.back
        if moving and widest < self.difference + LEAST_LEAD and not set_drain(tick, 0):
            return False
        widest = widest if tick.targets.get(DRAIN) else math.inf
        cell = state.back + self.difference + above
        return bring_pressures(tick, cell, state.back, rate=self.rate, tolerance=self.tolerance, widest=widest)

    def _raise(self, state: State, tick: Tick) -> str | None:
        return "soak" if self._bring(state, tick) and set_drain(tick, 1) else None

    def _soak(self, state: State, tick: Tick) -> str | None:
        waited, pore, back = tick.now - state.since, tick.value(PORE), measured(tick, BACK)
        tick.poll_within(max(self.least_wait, waited) / 4)
        if waited < self.least_wait or pore is None or back is None:
            return None
        # Two transducers seldom agree exactly, so a pore pressure that has stood still near the other will do.
        since, level = tick.scratch.setdefault("pore", (tick.now, pore))
        if abs(pore - level) > self.tolerance / 2:
            since, level = tick.scratch["pore"] = tick.now, pore
        still = tick.now - since >= max(self.least_wait, waited / 2) and abs(pore - back) <= max(OFFSET, 0.02 * back)
        if abs(pore - back) > self.tolerance and not still and waited < self.most_wait:
            return None
        tick.read()
        due = state.back >= self.least_back_pressure and state.steps % self.check_every == 0
        state.open_pore = pore
        return "shut" if due or state.back >= self.largest_back_pressure else self._next_step(state)

    def _shut(self, state: State, tick: Tick) -> str | None:
        if not set_drain(tick, 0) or not (pressures := self._pressures(tick)):
            return None
        tick.read()
        state.before = pressures
        return "squeeze"

    def _squeeze(self, state: State, tick: Tick) -> str | None:
        return "check" if self._bring(state, tick, self.b_increase) else None

    def _check(self, state: State, tick: Tick) -> str | None:
        if tick.now < state.since + self.b_wait:
            tick.wake_at(state.since + self.b_wait)
            tick.poll_within(self.b_wait / 4)
            return None
        if not (pressures := self._pressures(tick)):
            return None
        tick.read()
        cell, pore = (after - before for after, before in zip(pressures, state.before, strict=True))
        if cell < self.b_increase / 4:
            tick.event("warning", f"The cell pressure rose by only {stress_words(cell)}, so B is not known.")
            return "restore"
        b = pore / cell
        check = {"cell_pressure": state.before[0], "back_pressure": state.back}
        state.checks.append(check | {"cell_increase": cell, "pore_increase": pore, "b_value": b})
        tick.event("b_check", f"B is {b:.3f} at a back pressure of {stress_words(state.back)}.", **state.checks[-1])
        # Behind a valve shut by hand, a leak has done its work before the check begins.
        unconfined = pressures[1] > pressures[0] - self.tolerance
        if b > PUNCTURED or (unconfined and pressures[1] - (state.open_pore or 0.0) > PUNCTURED * cell):
            state.checks[-1]["punctured"] = True
            tick.alarm = (
                "The pore pressure rose by more than the cell pressure: the membrane seems punctured. "
                "Abort and remount the specimen, or resume to check again."
            )
        return "restore"

    def _restore(self, state: State, tick: Tick) -> str | None:
        last = state.checks[-1] if state.checks else {}
        saturated = last.get("b_value", 0.0) >= self.saturated_b and not last.get("punctured")
        done = saturated or state.accepted
        if not (done or last.get("punctured") or state.back >= self.largest_back_pressure):
            return self._next_step(state)
        if not self._bring(state, tick):
            return None
        if done:
            self._finish(state, tick)
            return None
        return "raise" if last.get("punctured") else "reopen"

    def _reopen(self, state: State, tick: Tick) -> str | None:
        return "ask" if set_drain(tick, 1) else None

    def _ask(self, state: State, tick: Tick) -> str | None:
        if tick.confirmed:
            state.accepted, state.open_pore = True, tick.value(PORE) or state.back
            return "shut"
        found = f"{state.checks[-1]['b_value']:.2f}" if state.checks else "not known"
        tick.prompt = Prompt(
            f"B is {found} at the greatest back pressure, {stress_words(state.back)}; {self.saturated_b:g} is wanted. "
            "It may rise with time. Confirm to check it once more and go on, or abort."
        )
        return None

    def _pressures(self, tick: Tick) -> list[float] | None:
        """The cell and pore pressures, once enough polls have shown them."""
        seen = tick.scratch.setdefault("pressures", [])
        if None not in (pair := (measured(tick, CELL), tick.value(PORE))):
            seen.append(pair)
        tick.poll_within(0.0)
        return [median(column) for column in zip(*seen, strict=True)] if len(seen) >= SAMPLES else None

    def _finish(self, state: State, tick: Tick) -> None:
        tick.read()
        if not state.checks:
            tick.event("warning", "Saturation ended with no check of B.")
        tick.finish(checks=state.checks)

    def progress(self, state: State) -> dict[str, Any]:
        return {"b_value": round(state.checks[-1]["b_value"], 3)} if state.checks else {}

    def duration(self) -> tuple[float, float]:
        fewest, most = (
            max(1, math.ceil(back / self.increase)) for back in (self.least_back_pressure, self.largest_back_pressure)
        )
        return fewest * self.least_wait + self.b_wait, most * (self.most_wait + self.b_wait)

    def controlling(self) -> tuple[str, ...]:
        return CELL, BACK, PORE
