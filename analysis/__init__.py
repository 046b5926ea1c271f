"""Readings to results. Only the names in `__all__` are promised to users."""

from analysis._errors import InputError

__all__ = ["InputError"]
