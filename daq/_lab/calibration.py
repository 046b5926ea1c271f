"""Raw numbers to values, and back."""

import datetime

from pydantic import field_validator

from analysis._fields import Model


class Calibration(Model):
    scale: float = 1.0
    offset: float = 0.0

    @field_validator("scale")
    @classmethod
    def _not_zero(cls, scale: float) -> float:
        if scale == 0:
            raise ValueError("a scale of 0 hides the signal; give the value of one raw count")
        return scale

    def apply(self, raw: float) -> float | None:
        """None where the calibration does not reach."""
        return raw * self.scale + self.offset

    def invert(self, value: float) -> float:
        return (value - self.offset) / self.scale

    def describe(self) -> str:
        return f"raw × {self.scale:.8g} {self.offset:+.8g}"


class Sensor(Model):
    unit: str
    calibration: Calibration
    serial: str | None = None
    range: tuple[str, str] | None = None
    date: datetime.date | None = None
    due: datetime.date | None = None

    def overdue(self, utc: float) -> str | None:
        if self.due and self.due < datetime.date.fromtimestamp(utc):
            return f"its calibration was due on {self.due}."
        return None
