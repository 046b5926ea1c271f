"""Bringing pressures, valves and motors to a setting: by actuator where there is one, by the operator where not."""

from collections.abc import Mapping

from analysis._units import GRAVITY
from daq._roles import MOTORS, PRESSURES, role_words, setpoint_words, stress_words
from daq._stages.base import Prompt, Tick

HAND_STEADY = 5.0  # s within tolerance before a pressure set by hand counts, so that passing through it does not


def pressure_tolerance(effective_stress: float) -> float:
    """±2 kPa up to 200 kPa effective, ±1 % above."""
    return max(2.0, 0.01 * effective_stress)


def hanger_mass(tick: Tick, stress: float) -> float | None:
    """In kg, on a dead-weight frame. The procedure gives the specimen's `area` as a fact."""
    if tick.rig.lever_ratio is None or "area" not in tick.facts:
        return None
    mass: float = stress * tick.facts["area"] / 1000 / GRAVITY / tick.rig.lever_ratio
    return max(0.0, mass - tick.rig.hanger_tare / 1000)


def instruction(tick: Tick, role: str, target: float) -> str:
    if role == "flood":
        return "Flood the cell with water."
    if role == "drainage":
        return "Open the drain." if target else "Shut the drain."
    if role in MOTORS:
        way = "forwards" if target > 0 else "in reverse"
        return f"Run the motor {way} at {setpoint_words(role, abs(target))}." if target else "Stop the motor."
    if role == "vertical_stress" and (total := hanger_mass(tick, target)) is not None:
        change = total - (hanger_mass(tick, tick.targets.get(role, 0.0)) or 0.0)
        verb = f"Add {_kg(change)} to" if change >= 0 else f"Take {_kg(-change)} off"
        making = "" if change == total else f", to make {_kg(total)}"
        return f"{verb} the hanger{making} ({stress_words(target)})."
    return f"Set the {role_words(role)} to {setpoint_words(role, target)}."


def _kg(mass: float) -> str:
    return f"{round(mass, 3 if mass < 1 else 2):g} kg"


def bring(tick: Tick, targets: Mapping[str, float], *, rate: float | None = None, tolerance: float = 2.0) -> bool:
    """Call at every step until it gives True. `rate` ramps the pressures; `tolerance` is judged on their channels."""
    by_hand, there = {}, True
    for role, target in targets.items():
        if role in tick.rig.actuators:
            if tick.targets.get(role) != target:
                tick.set(role, target, rate if role in PRESSURES else None)
            there &= tick.has_arrived(role) and (role not in tick.rig.channels or _shows(tick, role, target, tolerance))
        elif tick.targets.get(role) != target:
            by_hand[role] = target
    for role, target in list(by_hand.items()):
        if tick.confirmed or _seen_by_hand(tick, role, target, tolerance):
            tick.set(role, by_hand.pop(role))
    tick.confirmed = False  # one confirmation answers one prompt
    if by_hand:
        seen = all(role in tick.rig.channels for role in by_hand)
        words = " ".join(instruction(tick, role, target) for role, target in by_hand.items())
        tick.prompt = Prompt(words if seen else f"{words} Then confirm.", by_hand, seen)
    if by_hand or not there:
        tick.poll_within(1.0)
    return there and not by_hand


def _shows(tick: Tick, role: str, target: float, tolerance: float) -> bool:
    value = tick.value(role)
    return value is not None and abs(value - target) <= tolerance


def _seen_by_hand(tick: Tick, role: str, target: float, tolerance: float) -> bool:
    key = f"shown {role} {target}"
    if not _shows(tick, role, target, tolerance):
        tick.scratch.pop(key, None)
        return False
    if tick.now - tick.scratch.setdefault(key, tick.now) < HAND_STEADY:
        return False
    del tick.scratch[key]
    return True
