"""Zeros, and the reversals of volume gauges."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from daq._lab import RigSpec


@dataclass
class Tares:
    """value = sign × calibrated + shift. Replaying a run's zero and reversal events rebuilds it."""

    shifts: dict[str, float] = field(default_factory=dict)
    reversed: dict[str, bool] = field(default_factory=dict)
    count: int = 0

    @classmethod
    def of_zeros(cls, rig: RigSpec, zeros: Mapping[str, float]) -> "Tares":
        """From the raw value at which each channel was zeroed."""
        tares = cls()
        for role, channel in rig.channels.items():
            if role in zeros and (calibrated := channel.value(zeros[role])) is not None:
                tares.zero(role, calibrated)
        return tares

    def _signed(self, role: str, calibrated: float) -> float:
        return -calibrated if self.reversed.get(role) else calibrated

    def apply(self, calibrated: Mapping[str, float | None]) -> dict[str, float | None]:
        values = dict(calibrated)
        for role, shift in self.shifts.items():
            if (value := values.get(role)) is not None:
                values[role] = self._signed(role, value) + shift
        return values

    def zero(self, role: str, calibrated: float) -> None:
        self.shifts[role] = -self._signed(role, calibrated)
        self.count += 1

    def reverse(self, role: str, calibrated: float) -> None:
        """The gauge turns back here, and the value carries on."""
        self.shifts[role] = self.shifts.get(role, 0.0) + 2 * self._signed(role, calibrated)
        self.reversed[role] = not self.reversed.get(role)
        self.count += 1
