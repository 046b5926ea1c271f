"""Things worth an event, but no alarm: gaps, a gauge near the end of its travel, the room's temperature."""

from collections.abc import Iterator

from daq._engine.station import Poll
from daq._lab import RigSpec
from daq._roles import role_words
from daq._stages.base import Event

TRAVELLING = ("axial_displacement", "horizontal_displacement", "volume")
NEAR_END = 0.05  # of the span between the limits
EVERY = 1.0  # s
STEADY_POLLS = 10  # good ones in a row before a channel counts as back, so that a flapping one makes few events


class Advisories:
    def __init__(self, rig: RigSpec, room: tuple[float, float]) -> None:
        self._rig, self._room = rig, room
        self._faulty: dict[str, int] = {}  # good polls since the last fault
        self._checked = float("-inf")
        self._warned: set[str] = set()
        self._starts: dict[str, float] = {}
        self._travelling = {
            role: channel.limits
            for role, channel in rig.channels.items()
            if role in TRAVELLING and channel.limits and not channel.valve_is_automatic
        }

    def concern(self, poll: Poll) -> bool:
        """Gaps are followed at every poll; the rest changes slowly."""
        return bool(poll.faults or self._faulty) or poll.now - self._checked >= EVERY

    def check(self, poll: Poll) -> Iterator[Event]:
        self._checked = poll.now
        for role in poll.faults:
            if role not in self._faulty:
                yield Event("fault", f"The {role_words(role)} gives no value: {poll.details[role]}.", {"channel": role})
            self._faulty[role] = -1
        for role in list(self._faulty):
            self._faulty[role] += 1
            if self._faulty[role] >= STEADY_POLLS:
                del self._faulty[role]
                yield Event("recovered", f"The {role_words(role)} answers again.", {"channel": role})
        for role, (low, high) in self._travelling.items():
            if (value := poll.values[role]) is not None:
                left = min(value - low, high - value) / (high - low)
                # A gauge may well start at one end, and move away from it.
                approaching = left < self._starts.setdefault(role, left) - 0.005
                if self._turned(role, left < NEAR_END and approaching, clear=left > 2 * NEAR_END):
                    yield Event("warning", f"The {role_words(role)} gauge is near the end of its travel.")
        if (temperature := poll.values.get("temperature")) is not None:
            low, high = self._room
            if self._turned("room", not low <= temperature <= high, clear=low + 0.5 < temperature < high - 0.5):
                yield Event("warning", f"The room is at {temperature:.1f} °C, outside {low:g} to {high:g} °C.")

    def _turned(self, what: str, bad: bool, *, clear: bool) -> bool:
        if clear:
            self._warned.discard(what)
        if not bad or what in self._warned:
            return False
        self._warned.add(what)
        return True
