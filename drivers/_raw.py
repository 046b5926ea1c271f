"""What a read gives for one point."""

from typing import NamedTuple

from drivers._errors import DriverError

GOOD = "good"


class Raw(NamedTuple):
    value: float | None
    quality: str
    detail: str = ""  # what went wrong, and the remedy
    moving: bool = False  # a balance says that it has not come to rest


def gap(error: DriverError) -> Raw:
    return Raw(None, error.quality, str(error))


def reported(meaning: str) -> Raw:
    """The gap for a fault that a profile words as "quality: remedy"."""
    quality, _, remedy = (part.strip() for part in meaning.partition(":"))
    return Raw(None, quality, f'the instrument reports "{quality}"' + (f"; {remedy}" if remedy else ""))
