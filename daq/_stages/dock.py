"""Bring the ram to the specimen, and zero load and displacement."""

from dataclasses import dataclass, field
from statistics import fmean, median
from typing import ClassVar

from daq._roles import stress_words
from daq._stages.base import Prompt, Stage, Tick
from daq._stages.loading_curve import noise_of
from daq._stages.motor import can_reverse, doubt_motor, poll_every, room, run_motor

MOTOR, GAUGE, LOAD = "axial_rate", "axial_displacement", "axial_load"
RUN_IN = 0.02  # mm in which the seal's friction builds up
FREE_RUN = 0.03  # mm over which the load on the free ram is measured
SAMPLES, MOST_SAMPLES = 8, 200
BACK_OFF = 0.3  # mm, from a cap that the ram was touching already
WITHDRAWAL = 4.0  # times the rate of approach
HARD = 25.0  # times the contact load
PULL = 8.0  # times the contact load, the wrong way


class Dock(Stage):
    """Each contact is the zero for the next, which so measures how the specimen has shortened in between.

    Keeps the facts `height` and `volume` up to date, and leaves in `seated` the channels zeroed for shear.
    """

    kind: ClassVar[str] = "dock"
    rate: float
    contact: float  # kPa over the specimen's area
    reach: float  # mm in which the cap must be met
    in_cell: bool = True  # the load is zeroed with the ram moving, which takes out uplift and friction
    withdraw: bool = False  # only measure the height
    consolidated: bool = False  # the volume gauge shows what has left the specimen

    @dataclass
    class State:
        phase: str = "start"
        home: float = 0.0  # where the ram was found
        mark: float = 0.0  # where this phase began
        loads: list[float] = field(default_factory=list)
        free: float = 0.0  # the load on the free ram
        threshold: float = 0.0
        tries: int = 0
        drained: float | None = None
        shortening: float | None = None

    def step(self, state: State, tick: Tick) -> None:
        position, load = tick.value(GAUGE), tick.value(LOAD)
        if self.consolidated and state.drained is None:
            state.drained = tick.value("volume")
        if tick.skipped:
            self._finish(state, tick)
        elif position is None or load is None:
            tick.poll_within(0.0)
        elif phase := getattr(self, f"_{state.phase}")(state, tick, position, load):
            state.phase, state.mark, state.loads = phase, position, []
            tick.poll_within(0.0)

    def watch(self, state: State, tick: Tick) -> None:
        doubt_motor(tick, MOTOR)

    def _advance(self, tick: Tick) -> bool:
        by_hand = MOTOR not in tick.rig.actuators
        rate = self.rate / 2 if by_hand else self.rate
        poll_every(tick, 0.004, rate)
        return run_motor(tick, MOTOR, rate, "Start with the ram clear of the specimen, and stay to stop it on contact.")

    # Each phase gives the name of the next, once it is done.

    def _start(self, state: State, tick: Tick, position: float, load: float) -> str:
        state.home, tick.facts["seated"] = position, []
        return "free"

    def _free(self, state: State, tick: Tick, position: float, load: float) -> str | None:
        if self.in_cell:
            self._advance(tick)
            if position - state.mark < RUN_IN:
                return None
        tick.poll_within(0.0)
        state.loads = [*state.loads[-MOST_SAMPLES:], load]
        if len(state.loads) < SAMPLES or (self.in_cell and position - state.mark < RUN_IN + FREE_RUN):
            return None
        noise, half = noise_of(state.loads), len(state.loads) // 2
        state.threshold = max(self._contact_load(tick), 4 * noise)
        rise = median(state.loads[half:]) - median(state.loads[:half])
        if self.in_cell and rise > max(self._contact_load(tick) / 2, 3 * noise):
            state.tries += 1
            if state.tries < 4:
                free = can_reverse(tick.rig, MOTOR) and room(tick, MOTOR, -1) > BACK_OFF
                return "back_off" if state.tries < 3 and free else "ask"
            tick.event("warning", "The load rose while it was being zeroed: the ram may not have been clear.")
        elif abs(load - median(state.loads)) > noise and len(state.loads) < 3 * SAMPLES:
            return None  # a zero is taken from one poll, so wait for a typical one
        state.free = median(state.loads) - load
        tick.zero(LOAD)
        tick.facts["seated"] = [LOAD]
        return "approach"

    def _back_off(self, state: State, tick: Tick, position: float, load: float) -> str | None:
        if state.mark - position < BACK_OFF:
            run_motor(tick, MOTOR, -WITHDRAWAL * self.rate)
            poll_every(tick, 0.02, WITHDRAWAL * self.rate)
            return None
        state.home = min(state.home, position)
        return "free" if run_motor(tick, MOTOR, 0.0) else None

    def _ask(self, state: State, tick: Tick, position: float, load: float) -> str | None:
        if not run_motor(tick, MOTOR, 0.0):
            return None
        if tick.confirmed:
            state.home = min(state.home, position)
            return "free"
        tick.prompt = Prompt(
            "The ram is pressing on the cap already. Wind it clear by half a millimetre, then confirm."
        )
        return None

    def _approach(self, state: State, tick: Tick, position: float, load: float) -> str | None:
        if load - state.free >= state.threshold:
            if MOTOR in tick.rig.actuators:
                run_motor(tick, MOTOR, 0.0)
            return "touch"
        self._advance(tick)
        state.loads = [*state.loads, load] if state.free - load > PULL * state.threshold else []
        if len(state.loads) >= 3:
            tick.alarm = (
                "The load falls as the ram goes forward. Compression must count upwards: check the sign of its scale."
            )
            return "free"
        if position - state.mark > self.reach:
            tick.alarm = (
                f"The ram has gone {position - state.mark:.1f} mm without meeting the specimen. "
                "Check the frame, the specimen and the sign of the load; resume to go further."
            )
            return "approach"
        return None

    def _touch(self, state: State, tick: Tick, position: float, load: float) -> str | None:
        """A knock or a spike passes; the cap stays."""
        tick.poll_within(0.0)
        state.loads = [*state.loads, load - state.free]
        if len(state.loads) < 3:
            return None
        if min(state.loads) < 0.6 * state.threshold or fmean(state.loads) < 0.8 * state.threshold:
            return "approach"
        if load > HARD * state.threshold:
            tick.event(
                "warning", f"The ram met the specimen hard, with {stress_words(load * 1e6 / tick.facts['area'])}."
            )
        if tick.facts.get("docked"):
            state.shortening = position
        tick.zero(GAUGE)
        tick.facts.update(docked=True, seated=[] if self.withdraw else [LOAD, GAUGE])
        state.home -= position
        return "withdraw" if self.withdraw else "stop"

    def _withdraw(self, state: State, tick: Tick, position: float, load: float) -> str | None:
        rate = WITHDRAWAL * self.rate
        # It stops short of where it was found, which may be the end of its travel.
        if position <= state.home + 2 * rate * tick.rig.period:
            return "stop"
        run_motor(tick, MOTOR, -rate)
        tick.poll_within((position - state.home) / rate / 3)
        return None

    def _stop(self, state: State, tick: Tick, position: float, load: float) -> None:
        if run_motor(tick, MOTOR, 0.0):
            self._finish(state, tick)

    def _contact_load(self, tick: Tick) -> float:
        return float(self.contact * tick.facts["area"] / 1e6)

    def _finish(self, state: State, tick: Tick) -> None:
        facts, shortening = tick.facts, state.shortening
        height, volume = facts["height"], facts["volume"]
        if shortening is None and state.drained is not None:
            shortening = height * state.drained / volume / 3  # as an isotropic soil would
        if shortening is not None:
            facts["height"] = height - shortening
            facts["volume"] = volume - (3 * volume * shortening / height if state.drained is None else state.drained)
        tick.finish(shortening=state.shortening, drained=state.drained)

    def duration(self) -> tuple[float, float]:
        return 0.0, self.reach / self.rate

    def controlling(self) -> tuple[str, ...]:
        return GAUGE, LOAD
