"""Bytes to raw numbers. Only the names in `__all__` are promised to users."""

from drivers._errors import DriverError

__all__ = ["DriverError"]
