"""Running a frame's motor: by its actuator, or by an operator whose work the gauge shows."""

import math

from daq._roles import MOTORS, setpoint_words
from daq._stages.base import Equipment, Prompt, Tick
from daq._stages.bringing import instruction

SEEN_TRAVEL, SEEN_TIME = 0.03, 3.0  # mm and s over which a motor set by hand is judged
TIMED_TRAVEL, TIMED_TIME = 0.5, 20.0  # likewise for its exact speed
END_MARGIN = 0.1  # mm in which to stop
RATE_TOLERANCE = 0.05
MOST_TRIM = 1.25


def can_reverse(rig: Equipment, role: str) -> bool:
    return role in rig.actuators and rig.actuators[role][0] < 0


def room(tick: Tick, role: str, direction: int = 1) -> float:
    """How far the frame can go before its gauge nears a limit."""
    gauge = MOTORS[role][0]
    position, (low, high) = tick.calibrated.get(gauge), tick.rig.channels[gauge]
    return math.inf if position is None else (high - position if direction > 0 else position - low) - END_MARGIN


def run_motor(tick: Tick, role: str, rate: float, advice: str = "") -> bool:
    """Call at every step. True once the motor runs at `rate`, or as near to it as its actuator allows."""
    if role in tick.rig.actuators:
        low, high = tick.rig.actuators[role]
        tick.set(role, min(max(rate, low), high) if rate else 0.0)
        if not tick.has_arrived(role):
            tick.poll_within(0.0)
        return tick.has_arrived(role)
    # What was last asked for is saved, since the operator may have done it unseen.
    asked = tick.facts.setdefault("asked", {})
    before = asked.get(role, 0.0)
    if tick.targets.get(role, 0.0) == rate == before:
        return True
    if tick.confirmed or _seen(tick, role, rate, abs(rate or before or tick.targets[role])):
        tick.confirmed, asked[role] = False, rate
        tick.scratch.pop(f"seen {role}", None)
        tick.set(role, rate)
        return True
    asked[role] = rate or before
    tick.prompt = Prompt(f"{instruction(tick, role, rate)} {advice}".strip(), {role: rate}, seen=True)
    return False


def _seen(tick: Tick, role: str, rate: float, scale: float) -> bool:
    window = max(SEEN_TIME, SEEN_TRAVEL / scale)
    tick.poll_within(window / 4)
    if (position := tick.value(MOTORS[role][0])) is None:
        return False
    now = ((rate, tick.sample.tares), tick.now, position)
    what, since, start = tick.scratch.setdefault(f"seen {role}", now)
    if what == now[0] and tick.now - since < window:
        return False
    tick.scratch[f"seen {role}"] = now
    return bool(what == now[0] and abs((position - start) / (tick.now - since) - rate) <= 0.25 * scale)


def keep_rate(tick: Tick, role: str, rate: float) -> bool:
    """As `run_motor`, and trims the speed against the gauge. Warns once where it cannot be kept within 5 %."""
    trim, key = tick.facts.get("rate_trim", 1.0), f"timed {role}"
    if not run_motor(tick, role, rate * trim):
        tick.scratch.pop(key, None)
        return False
    if (position := tick.value(MOTORS[role][0])) is None:
        return True
    what, since, start = tick.scratch.get(key, (None, 0.0, 0.0))
    if what != (rate, tick.origin):
        tick.scratch[key] = (rate, tick.origin), tick.now, position
    elif tick.now - since >= max(TIMED_TIME, TIMED_TRAVEL / abs(rate)):
        del tick.scratch[key]
        share = (position - start) / (tick.now - since) / rate
        driven = role in tick.rig.actuators
        if driven and abs(share - 1) > RATE_TOLERANCE / 2 and 1 / MOST_TRIM <= share / trim <= MOST_TRIM:
            tick.facts["rate_trim"] = trim / share
        elif abs(share - 1) > RATE_TOLERANCE and not tick.facts.get("rate_warned"):
            tick.facts["rate_warned"] = True
            found, wanted = (setpoint_words(role, abs(each)) for each in (share * rate, rate))
            tick.event("warning", f"The frame moves at {found}, more than 5 % from {wanted}.")
    return True


def doubt_motor(tick: Tick, role: str) -> None:
    """While the rig is held. An operator may have stopped the motor, so it is asked for again afterwards."""
    tick.scratch.pop(f"timed {role}", None)
    if role not in tick.rig.actuators and tick.targets.get(role):
        tick.targets[role] = 0.0


def poll_every(tick: Tick, travel: float, rate: float) -> None:
    tick.poll_within(travel / abs(rate) if rate else math.inf)
