"""One actuator's setpoint: what is wanted, what the device holds, and the trim between them."""

import math
from collections.abc import Mapping
from statistics import fmean
from typing import Any

from daq._lab.actuators import Actuator
from daq._roles import PRESSURES

TRIM_WINDOW = 3.0  # s of samples behind each correction
TRIM_DEADBAND = 0.4  # kPa
COARSE = 0.02  # of a speed: where the nearest count is further off, the motor alternates between two
SLIP = 0.002  # mm that it may then be ahead or behind


def astray(level: float) -> float:
    """The error, in kPa, beyond which a pressure does not follow its actuator."""
    return max(5.0, 0.02 * level)


class Drive:
    def __init__(self, actuator: Actuator) -> None:
        self.actuator = actuator
        self.target: float | None = None  # None: left as it was found
        self.rate = math.inf
        self.asked = 0.0  # when the target was set
        self.arrived: float | None = None
        self.level = 0.0  # where the ramp stands
        self.known = False  # whether `level` is what the device holds
        self.written: float | None = None  # level + trim, as last delivered
        self.expected: tuple[float, float] | None = None  # what a read-back should give
        self.safe: float | None = None  # the setpoint before this one, which tripped no limit
        self.fallback: float | None = None  # stands in for the target after a tripped limit
        self.recovering = False
        self.failing_since: float | None = None
        self.failure = ""
        self.trim, self.trimmed_at = 0.0, 0.0
        self.held_back: tuple[float, float] | None = None  # by the other pressure: since when, and at what level
        self.last_run = -math.inf, 0.0  # when a motor was last stopped, and from what speed
        self._owed = 0.0  # mm of travel
        self._window: list[tuple[float, float]] = []
        self._previous_mean: float | None = None
        self._answered: tuple[float, float] | None = None  # the pressure when it last moved, and the trim then
        self._deaf = False  # it has not answered a trim since

    def demand(self, target: float, rate: float | None, now: float) -> None:
        if self.arrived is not None and self.fallback is None:
            self.safe = self.target
        self._answered = None
        self.target, self.rate, self.asked, self.arrived = target, min(rate or math.inf, self.actuator.ramp), now, None

    @property
    def at_rest(self) -> bool:
        settled = self.known and self.arrived is not None and self.fallback is None and not self.recovering
        return settled and self.level == self.target and self.written == self.output(self.level)

    def output(self, level: float) -> float:
        # Most of a regulator's error is gain, so the trim shrinks with the pressure.
        trim = self.trim * min(1.0, level / self.trimmed_at) if self.trimmed_at > 0 else 0.0
        return min(max(level + trim, self.actuator.limits[0]), self.actuator.limits[1])

    def speed(self, level: float, seconds: float) -> float:
        """A motor's output, `seconds` after the last. A speed between two counts is kept on average."""
        slower, faster = self.actuator.neighbours(level)
        if not level or min(abs(level - slower), abs(faster - level)) <= COARSE * abs(level):
            return self.output(level)
        if self.level != level or self.written is None:
            self._owed = 0.0
            return self.output(faster)
        self._owed += (abs(level) - abs(self.written)) * seconds
        return self.written if abs(self._owed) < SLIP else self.output(faster if self._owed > 0 else slower)

    def _slack(self, value: float) -> float:
        if self.actuator.role not in PRESSURES:
            return 0.02 * abs(value)  # never so much that a slow motor could pass for a stopped one
        return 1.5 * min(abs(self.actuator.scale) * (self.actuator.count or 1.0), 1.0) + 1e-3 * abs(value)

    def delivered(self, level: float, output: float, read: float, now: float) -> None:
        if self.level and not level:
            self.last_run = now, self.level
        self.level, self.written, self.expected, self.failing_since = level, output, (read, read), None
        self.known = True
        self.note_arrival(now)

    def note_arrival(self, now: float) -> None:
        if self.level == self.target:
            self.recovering = False
            self.arrived = now if self.arrived is None else self.arrived

    def failed(self, output: float | None, reason: str, now: float) -> None:
        """A write or a read-back failed. The write may have taken effect all the same."""
        self.known, self.failure = False, reason
        self.failing_since = now if self.failing_since is None else self.failing_since
        if output is not None and self.expected:
            self.expected = min(self.expected[0], output), max(self.expected[1], output)

    def read_back(self, value: float) -> bool:
        """Take in what the device holds; False if something else has changed it."""
        low, high = self.expected or (value, value)
        intact = low - self._slack(low) <= value <= high + self._slack(high)
        if not (intact and self.known):
            self.level = self.written = value
            if intact and self.target is not None and self._stands_at(self.target, value):
                self.level, self.written = self.target, self.output(self.target)
                self.note_arrival(self.asked)
        self.known, self.expected, self.failing_since = True, (value, value), None
        return intact

    def _stands_at(self, target: float, value: float) -> bool:
        if (
            self.arrived is not None
            and not self.recovering
            and self.fallback is None
            and self.actuator.role in PRESSURES
        ):
            return True
        return abs(value - self.output(target)) <= self._slack(value)

    def trim_against(self, measured: float, now: float) -> None:
        """Correct the output once the pressure has stopped moving, so that a slow regulator is not wound up."""
        self._window.append((now, measured))
        if now - self._window[0][0] < TRIM_WINDOW:
            return
        mean, before = fmean(value for _, value in self._window), self._previous_mean
        error = self.level - mean
        self._window, self._previous_mean = [], mean
        if before is not None and abs(error) > TRIM_DEADBAND and abs(mean - before) < max(0.3, 0.05 * abs(error)):
            self._correct(mean, error)

    def _correct(self, mean: float, error: float) -> None:
        """A dead transducer or a failing supply is not trimmed against: the specimen would get all of the trim."""
        trim, most = self.output(self.level) - self.level, max(10.0, 0.1 * self.level)
        if self._answered is None or abs(mean - self._answered[0]) > astray(self.level) / 4:
            self._answered, self._deaf = (mean, trim), False
        if abs(trim - self._answered[1]) > 1.5 * astray(self.level):
            self.trim, self._deaf = self._answered[1], True
        elif not self._deaf and abs(trim + error) <= most + astray(self.level):
            self.trim = min(max(trim + 0.8 * error, -most), most)
            self.trimmed_at, self._previous_mean = self.level, None

    def forget_samples(self) -> None:
        self._window, self._previous_mean = [], None

    def dump(self) -> dict[str, Any]:
        saved = (
            "target",
            "rate",
            "asked",
            "arrived",
            "expected",
            "safe",
            "fallback",
            "recovering",
            "trim",
            "trimmed_at",
        )
        return {name: getattr(self, name) for name in saved}

    def restore(self, saved: Mapping[str, Any]) -> None:
        vars(self).update(saved)
        self.known = False
        if self.expected and self.target is not None:
            # The ramp, or the trim, may have moved on since the checkpoint.
            reach = [*self.expected, self.output(self.target)]
            margin = 2.0 + 0.01 * self.target if self.trimmed_at else 0.0
            self.expected = min(reach) - margin, max(reach) + margin
