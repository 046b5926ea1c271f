"""Pressure regulators and motors, neither of which does quite what it is told."""

import math

LAG = 0.7  # s
BLEEDING = 20.0  # s in which a pressure dies away when its supply has failed
MOTOR_LAG = 0.1  # s
MOTOR_GAIN = 0.985


class Regulator:
    def __init__(self, gain: float) -> None:
        self.gain = gain
        self.setpoint = self.pressure = 0.0
        self.supplied = True

    @property
    def _goal(self) -> float:
        return max(0.0, self.gain * self.setpoint) if self.supplied else 0.0

    @property
    def _lag(self) -> float:
        return LAG if self.supplied else BLEEDING

    @property
    def longest_step(self) -> float:
        """The time in which the pressure moves so little that the soil can take it in one step."""
        gap = abs(self._goal - self.pressure)
        return self._lag * min(1.0, 5.0 / gap) if gap > 0.05 else math.inf

    def run(self, seconds: float) -> None:
        self.pressure += (self._goal - self.pressure) * -math.expm1(-seconds / self._lag)


class Motor:
    def __init__(self) -> None:
        self.setpoint = self._speed = self.position = 0.0
        self.gain = MOTOR_GAIN  # 0 when it has stalled

    def time_for(self, travel: float) -> float:
        fastest = max(abs(self.gain * self.setpoint), abs(self._speed))
        return travel / fastest if fastest > 1e-12 else math.inf

    def run(self, seconds: float) -> float:
        """Gives the travel."""
        goal = self.gain * self.setpoint
        change = (goal - self._speed) * -math.expm1(-seconds / MOTOR_LAG)
        travel = goal * seconds - change * MOTOR_LAG
        self._speed += change
        self.position += travel
        return travel
