"""After shear: stop, shut the drain, take off the load, and then the pressures."""

import math
from dataclasses import dataclass
from typing import ClassVar

from daq._roles import MOTORS
from daq._stages.base import Prompt, Stage, Tick
from daq._stages.motor import END_MARGIN, can_reverse, doubt_motor, poll_every, room, run_motor
from daq._stages.pressures import bring_pressure, set_drain

LEAST_TRAVEL = 2.0  # mm, which allows for the frame's own spring
BEYOND = 0.1  # mm past where shear began; no specimen springs back further


class Unload(Stage):
    kind: ClassVar[str] = "unload"
    motor: str
    speed: float
    free: float  # kN that count as no load
    has_drain: bool = False
    pressures: tuple[str, ...] = ()  # in the order in which they come off
    bleed: float = 0.0  # s for one to die away before the next is lowered
    rate: float = 5.0
    tolerance: float = 2.0

    @dataclass
    class State:
        phase: str = "start"
        direction: float = 0.0  # of the load
        start: float = 0.0
        lowered: int = 0
        since: float | None = None

    def step(self, state: State, tick: Tick) -> None:
        if tick.skipped:
            tick.event("warning", "Load or pressure may still be on. Stop the motor, and take them off by hand.")
            tick.finish()
        elif phase := getattr(self, f"_{state.phase}")(state, tick):
            state.phase = phase
            tick.poll_within(0.0)

    def watch(self, state: State, tick: Tick) -> None:
        doubt_motor(tick, self.motor)

    # Each phase gives the name of the next, once it is done.

    def _start(self, state: State, tick: Tick) -> str | None:
        if not run_motor(tick, self.motor, 0.0) or (self.has_drain and not set_drain(tick, 0)):
            return None
        position, load = (tick.value(role) for role in MOTORS[self.motor])
        if position is None or load is None:
            return "ask"
        if abs(load) <= self.free or not tick.facts.get("sheared"):
            return "lower"
        state.direction, state.start = math.copysign(1.0, load), position
        return "ask" if self.motor in tick.rig.actuators and not can_reverse(tick.rig, self.motor) else "reverse"

    def _reverse(self, state: State, tick: Tick) -> str | None:
        position, load = (tick.value(role) for role in MOTORS[self.motor])
        if position is None or load is None:
            return None if tick.targets.get(self.motor) else "ask"  # a running motor's gauges raise an alarm
        if state.direction * load <= self.free:
            return "stop"
        too_far = abs(position - state.start) > max(LEAST_TRAVEL, abs(state.start) + BEYOND)
        if too_far or room(tick, self.motor, -int(state.direction)) < -END_MARGIN / 2:
            return "ask"
        run_motor(tick, self.motor, -state.direction * self.speed, "Stay to stop it when the load is off.")
        poll_every(tick, 0.02, self.speed)
        return None

    def _stop(self, state: State, tick: Tick) -> str | None:
        return "lower" if run_motor(tick, self.motor, 0.0) else None

    def _ask(self, state: State, tick: Tick) -> str | None:
        if not run_motor(tick, self.motor, 0.0):
            return None
        load = tick.value(MOTORS[self.motor][1])
        if tick.confirmed or (load is not None and abs(load) <= self.free):
            return "lower"
        tick.prompt = Prompt("Wind the frame back until the load is off, then confirm.")
        return None

    def _lower(self, state: State, tick: Tick) -> None:
        if state.lowered == len(self.pressures):
            tick.finish()
            return
        role = self.pressures[state.lowered]
        if not bring_pressure(tick, role, 0.0, self.rate, self.tolerance):
            return
        state.since = tick.now if state.since is None else state.since
        if tick.now < state.since + self.bleed:
            tick.wake_at(state.since + self.bleed)
        else:
            state.lowered, state.since = state.lowered + 1, None
            tick.poll_within(0.0)
