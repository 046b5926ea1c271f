"""Sensors, and their calibrations: raw numbers to values, and back."""

import datetime
import math
import re
from bisect import bisect
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from analysis._fields import Model
from analysis._units import Dimension, from_inside, split_quantity, to_inside

MARGIN = 0.1  # of its span that a calibration or a range reaches beyond each end: zeros drift, and noise has two sides

Pair = tuple[float, float]


def widened(low: float, high: float) -> Pair:
    return low - MARGIN * (high - low), high + MARGIN * (high - low)


def one_way(numbers: Sequence[float]) -> bool:
    steps = [later - earlier for earlier, later in pairwise(numbers)]
    return all(step > 0 for step in steps) or all(step < 0 for step in steps)


def interpolate(points: Sequence[Pair], x: float) -> float:
    """Through points in rising order of x, carrying the end segments on."""
    after = min(max(bisect(points, (x, 0.0)), 1), len(points) - 1)
    (x0, y0), (x1, y1) = points[after - 1], points[after]
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)


def in_unit(text: str, unit: str) -> float:
    """A value such as "500 N", in `unit`. ValueError if they do not measure the same thing."""
    number, written = split_quantity(text)
    if written == unit:
        return number
    if not written:
        raise ValueError(f'"{text}" has no unit; write it like "{text} {unit}"')
    for dimension in Dimension:
        try:
            return from_inside(to_inside(number, written, dimension), unit, dimension)
        except ValueError:
            continue
    raise ValueError(f'"{text}" cannot be turned into {unit or "a plain number"}; write it in that')


class Calibration(Model):
    """One of: raw × scale + offset; a polynomial in raw; straight lines between tabulated points."""

    scale: float = 1.0
    offset: float = 0.0
    polynomial: Annotated[tuple[float, ...], Field(min_length=2, max_length=8)] | None = None  # the constant first
    raw_range: Pair | None = None  # over which the polynomial was fitted
    table: Annotated[tuple[Pair, ...], Field(min_length=2)] | None = None  # of (raw, value)

    @field_validator("scale")
    @classmethod
    def _not_zero(cls, scale: float) -> float:
        if scale == 0:
            raise ValueError("a scale of 0 hides the signal; give the value of one raw count")
        return scale

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if bool(self.model_fields_set & {"scale", "offset"}) + bool(self.polynomial) + bool(self.table) > 1:
            raise ValueError("give one of: scale and offset, polynomial, table")
        if self.raw_range and not (self.polynomial and self.raw_range[0] < self.raw_range[1]):
            raise ValueError("raw_range is [lowest, highest] and goes with a polynomial")
        if self.table and not all(one_way(column) for column in zip(*sorted(self.table), strict=True)):
            raise ValueError("the table repeats a raw number, or its values turn back; write rows of [raw, value]")
        if self.polynomial and not any(self.polynomial[1:]):
            raise ValueError("this polynomial is a constant; write [c0, c1, c2] for c0 + c1 × raw + c2 × raw²")
        if self.polynomial and self.raw_range:
            low, high = self._raw_reach
            if not one_way([self._curve(low + (high - low) * step / 200) for step in range(201)]):
                raise ValueError("the polynomial turns back in or near its raw_range; use a lower degree, or a table")
        return self

    @cached_property
    def _points(self) -> list[Pair]:
        return sorted(self.table or ())

    @cached_property
    def _raw_reach(self) -> Pair:
        ends = (self._points[0][0], self._points[-1][0]) if self.table else self.raw_range
        return widened(*ends) if ends else (-math.inf, math.inf)

    def _curve(self, raw: float) -> float:
        if self.polynomial is None:
            return interpolate(self._points, raw)
        value = 0.0
        for coefficient in reversed(self.polynomial):
            value = value * raw + coefficient
        return value

    def apply(self, raw: float) -> float | None:
        """None where the calibration does not reach."""
        if self.polynomial is None and self.table is None:
            return raw * self.scale + self.offset
        low, high = self._raw_reach
        return value if low <= raw <= high and math.isfinite(value := self._curve(raw)) else None

    def invert(self, value: float) -> float:
        if self.table:
            return interpolate(sorted((y, x) for x, y in self.table), value)
        if self.polynomial is None:
            return (value - self.offset) / self.scale
        before, raw = self.raw_range or (0.0, 1.0)
        for _ in range(100):  # the secant method
            if not (rise := self._curve(raw) - self._curve(before)):
                break
            before, raw = raw, raw + (value - self._curve(raw)) * (raw - before) / rise
        return raw

    def describe(self) -> str:
        if self.table:
            (first, low), (last, high) = self._points[0], self._points[-1]
            return f"table of {len(self.table)} points, raw {first:.8g} to {last:.8g} for {low:.8g} to {high:.8g}"
        if self.polynomial:
            powers = ("", " × raw", *(f" × raw{power}" for power in "²³⁴⁵⁶⁷"))
            return " ".join(f"{c:+.8g}{power}" for c, power in zip(self.polynomial, powers, strict=False)).lstrip("+")
        return f"raw × {self.scale:.8g} {self.offset:+.8g}"


def parse_date(text: Any) -> datetime.date:
    # Left to itself, pydantic reads a bare number as seconds since 1970.
    try:
        if match := re.fullmatch(r"(\d{4})-(\d\d?)-(\d\d?)", str(text)):
            return datetime.date(*map(int, match.groups()))
    except ValueError:
        pass
    raise ValueError(f'found "{text}"; write a date as year-month-day, like 2026-03-31')


Date = Annotated[datetime.date, BeforeValidator(parse_date)]


class Sensor(Model):
    unit: str
    calibration: Calibration
    serial: str | None = None
    range: tuple[str, str] | None = None  # what it is made to measure
    date: Date | None = None
    due: Date | None = None

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if not self.calibration.model_fields_set:
            raise ValueError("its calibration is empty; give one of: scale and offset, polynomial, table")
        if self.reach and self.reach[0] >= self.reach[1]:
            raise ValueError("the range's first value is not below its second; write [low, high]")
        if self.date and self.due and self.due < self.date:
            raise ValueError(f"due ({self.due}) is before date ({self.date}); are they swapped?")
        return self

    @cached_property
    def reach(self) -> Pair | None:
        return widened(*(in_unit(end, self.unit) for end in self.range)) if self.range else None

    def days_left(self, utc: float) -> int | None:
        """Until its calibration is due; below zero once it is overdue."""
        return (self.due - datetime.date.fromtimestamp(utc)).days if self.due else None

    def overdue(self, utc: float) -> str | None:
        if (self.days_left(utc) or 0) < 0:
            return f"its calibration was due on {self.due}; renew it with `soildaq calibrate`."
        return None
