"""Whether a unit is answering, and when one that is not is worth another try."""

import math
import time
from collections.abc import Callable

from drivers._errors import DriverError

SHORTEST_REST = 0.5  # s between tries of a dead unit; all that a scheduled reading or a setpoint waits for
LONGEST_REST = 5.0  # s
LEAST_GRACE = 0.1  # s that a dead unit has to begin its reply while others wait
FULL_TRY_EVERY = 10.0  # s; it may have come back slower than it was
BLIND_TRY_AFTER = 5.0  # s, and then twice as long each time
FORGETTING = 0.9  # of a slow answer's time, at each quicker one


class Health:
    def __init__(self, now: Callable[[], float]) -> None:
        self._now = now
        self.failures = 0  # time-outs in a row
        self.dead = False
        self.probing = False
        self.reply_time: float | None = None  # s, of the slowest of its recent answers
        self.rest = SHORTEST_REST  # grows while it stays dead
        self._error = ("", "")
        self._tried = (0.0, 0.0)  # on the bus's clock, and in real time
        self._fully_tried = self._blindly_tried = -math.inf
        self._blind_rest = BLIND_TRY_AFTER

    @property
    def error(self) -> DriverError:
        return DriverError(*self._error)

    @property
    def grace(self) -> float:
        return max(LEAST_GRACE, 1.5 * (self.reply_time or 0.0))

    def took(self, seconds: float) -> None:
        self.reply_time = max(seconds, FORGETTING * (self.reply_time or 0.0))

    def answered(self) -> None:
        self.failures, self.dead = 0, False

    def failed(self, error: DriverError, dead_after: int) -> None:
        self.failures += 1
        self._error, self._tried = (error.quality, str(error)), (self._now(), time.monotonic())
        if self.dead:
            self.rest = min(2 * self.rest, LONGEST_REST)
        elif self.failures >= dead_after:
            self.dead, self.rest, self._blind_rest = True, SHORTEST_REST, BLIND_TRY_AFTER
            self._fully_tried = self._blindly_tried = time.monotonic()

    def rested(self, rest: float) -> bool:
        # A virtual clock stands still while a stop is being delivered, so real time counts too.
        return max(self._now() - self._tried[0], time.monotonic() - self._tried[1]) >= rest

    def take_full_try(self) -> bool:
        """Whether this try is the occasional one that gets the whole time-out."""
        if time.monotonic() < self._fully_tried + FULL_TRY_EVERY:
            return False
        self._fully_tried = time.monotonic()
        return True

    def take_blind_try(self) -> bool:
        """Whether to ask for a reading although its roll call went unanswered: it may not know that command."""
        if time.monotonic() < self._blindly_tried + self._blind_rest:
            return False
        self._blindly_tried, self._blind_rest = time.monotonic(), 2 * self._blind_rest
        return True
