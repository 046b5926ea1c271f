"""Simulated rigs. Each test has a module here with a `Rig(soil, specimen, seed)`."""

from typing import Protocol


class RigModel(Protocol):
    """Values are by role, in mm, kN, kPa, cm³ and mm/s; a valve is 1 when open. Time, in s, never runs backwards."""

    def measure(self, role: str, time: float) -> float:
        """What a sensor on `role` would read, with its noise; 0 for a role that the rig knows nothing of."""

    def drive(self, role: str, value: float, time: float) -> None:
        """An actuator's setpoint, or an operator's hand."""
