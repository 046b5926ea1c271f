"""Moving a triaxial cell's two pressures, one at a time, so that the back pressure stays below the cell's."""

import math

from daq._roles import role_words, stress_words
from daq._stages.base import Prompt, Tick
from daq._stages.bringing import bring

CELL, BACK, PORE, DRAIN = "cell_pressure", "back_pressure", "pore_pressure", "drainage"
PATIENCE = 300.0  # s that a pressure may stay out of tolerance, once its actuator is there, before the operator is told
OFFSET = 5.0  # kPa that a transducer may show with no pressure on it


def standing(tick: Tick, role: str) -> float:
    """What a pressure was last set to, or else what it was found at."""
    return tick.targets.get(role, tick.value(role) or 0.0)


def measured(tick: Tick, role: str) -> float | None:
    """By its transducer or, where the rig has none, as it was set."""
    return tick.value(role) if role in tick.rig.channels else tick.targets.get(role, 0.0)


def set_drain(tick: Tick, position: int) -> bool:
    """As `bring`, but leaves a confirmation that is meant for a later prompt."""
    if DRAIN not in tick.rig.actuators and tick.targets.get(DRAIN) == position:
        return True
    confirmed = tick.confirmed and DRAIN in tick.rig.actuators
    there = bring(tick, {DRAIN: position})
    tick.confirmed = confirmed
    return there


def bring_pressure(tick: Tick, role: str, target: float, rate: float, tolerance: float) -> bool:
    """As `bring`, but once it is there it stays there, and one that will not come in is put to the operator."""
    reached = tick.facts.setdefault("reached", {})
    if reached.get(role) == target == tick.targets.get(role):
        return True
    reached.pop(role, None)
    confirmed = tick.confirmed
    there = bring(tick, {role: target}, rate=rate, tolerance=tolerance if target else max(tolerance, OFFSET))
    value = tick.value(role)
    if not there and tick.has_arrived(role) and tick.now - tick.arrived[role] > PATIENCE:
        words = f"The {role_words(role)} does not come within {stress_words(tolerance)} of {stress_words(target)}."
        if there := confirmed:
            tick.event("warning", words if value is None else f"{words} It stands at {stress_words(value)}.")
        else:
            tick.prompt = Prompt(f"{words} Check its regulator and transducer, or confirm to go on.")
    if there:
        reached[role] = target
    return there


def bring_pressures(
    tick: Tick, cell: float, back: float | None, *, rate: float, tolerance: float, widest: float = math.inf
) -> bool:
    """Call at every step until it gives True. On the way up, the cell leads by no more than `widest`."""
    for role in (BACK, CELL):  # first, any move that is under way
        under_way = role in tick.rig.actuators and role in tick.targets
        if under_way and not bring_pressure(tick, role, tick.targets[role], rate, tolerance):
            return False
    if back is None:
        return bring_pressure(tick, CELL, cell, rate, tolerance)
    if back < standing(tick, BACK) and not bring_pressure(tick, BACK, back, rate, tolerance):
        return False
    while (tick.targets.get(CELL), tick.targets.get(BACK)) != (cell, back):
        lead = min(cell, standing(tick, BACK) + max(widest, cell - back + 1.0))
        if not bring_pressure(tick, CELL, lead, rate, tolerance):
            return False
        if not bring_pressure(tick, BACK, back if lead == cell else lead - (cell - back), rate, tolerance):
            return False
    return True
