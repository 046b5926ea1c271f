"""A simulated instrument, and the ways in which it can be made to misbehave."""

import random
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from drivers._profile import Profile


class Fault(StrEnum):
    """Each spoils one reply. One that a protocol has no form for leaves the reply as it is."""

    SILENT = "silent"  # the request is lost
    NO_REPLY = "no-reply"  # the request takes effect, and its reply is lost
    LATE = "late"
    STRAY = "stray"  # bytes before the reply
    PIECES = "pieces"
    CHECKSUM = "checksum"  # one bit is changed on the way, where a checksum can show it
    EXCEPTION = "exception"  # an exception reply, a refusal or an error line
    NO_VALUE = "no-value"  # a fault bit, or an error that looks like a number
    ECHO = "echo"
    HALF = "half"
    ENDLESS = "endless"
    UNASKED = "unasked"  # another line, or another unit's reply, comes first
    INCHES = "inches"  # the reply is in the instrument's other unit
    MOVING = "moving"


@dataclass(eq=False)
class SimulatedInstrument:
    profile: Profile
    read: Callable[[str], float]  # a point's raw value; for an output, what was last written
    write: Callable[[str, float], None]
    silent: bool = False  # as if unplugged: it neither answers nor acts
    lateness: float | None = None  # s, of a late reply; one and a half of the profile's time-outs unless given
    faults: deque[Fault | None] = field(default_factory=deque)  # for the next requests, in turn
    chance: random.Random = field(default_factory=lambda: random.Random(0))
    _mix: tuple[Sequence[Fault], float] = ((), 0.0)

    def misbehave(self, faults: Sequence[Fault], share: float, seed: int = 0) -> None:
        """From now on, spoil this share of the replies with one of `faults`."""
        self._mix, self.chance = (faults, share), random.Random(seed)

    def next_fault(self) -> Fault | None:
        if self.silent:
            return Fault.SILENT
        if self.faults:
            return self.faults.popleft()
        faults, share = self._mix
        return self.chance.choice(faults) if faults and self.chance.random() < share else None
