"""What the sheets of the bench tests share. Any mass may be left out until it has been weighed."""

import math
from statistics import fmean
from typing import Annotated

from pydantic import model_validator

from analysis._fields import Mass, Measurements, Model, Positive, Volume
from analysis._sheets.common import WaterContent

Weighed = Annotated[Mass, Positive]
Capacity = Annotated[Volume, Positive]


def check_heavier(block: Model, heavier: str, lighter: str, *, or_equal: bool = False) -> None:
    more, less = getattr(block, heavier), getattr(block, lighter)
    if more is not None and less is not None and (more < less or (more == less and not or_equal)):
        relation = "above" if or_equal else "not below"
        raise ValueError(f"{lighter} ({less:g} g) is {relation} {heavier} ({more:g} g); are they swapped?")


def check_one_of(block: Model, *keys: str) -> None:
    given = [key for key in keys if getattr(block, key) not in (None, ())]
    if len(given) > 1:
        raise ValueError(f"{given[0]} and {given[1]} stand for the same thing; give only one")


class Tin(Model):
    """A sample dried for its water content."""

    tin: Mass | None = None
    tin_and_wet_soil: Weighed | None = None
    tin_and_dry_soil: Weighed | None = None

    @model_validator(mode="after")
    def _tin_possible(self) -> "Tin":
        check_heavier(self, "tin_and_wet_soil", "tin_and_dry_soil", or_equal=True)
        check_heavier(self, "tin_and_dry_soil", "tin")
        return self


class Moisture(Tin):
    """A water content: stated, from one tin, or the mean of several."""

    water_content: WaterContent | None = None
    tins: tuple[Tin, ...] = ()

    @model_validator(mode="after")
    def _one_water_content(self) -> "Moisture":
        check_one_of(self, "water_content", "tin_and_dry_soil", "tins")
        return self


class Vessel(Model):
    """A mould, cutter or calibrating can."""

    mass: Mass | None = None  # empty
    volume: Capacity | None = None
    diameter: Measurements | None = None
    height: Measurements | None = None

    @model_validator(mode="after")
    def _whole_size(self) -> "Vessel":
        if self.volume is None and bool(self.diameter) != bool(self.height):
            raise ValueError("give both diameter and height, or the volume")
        return self

    @property
    def capacity(self) -> float | None:
        """As calibrated, or else π D² h / 4."""
        if self.volume is None and self.diameter and self.height:
            return math.pi * fmean(self.diameter) ** 2 * fmean(self.height) / 4000
        return self.volume
