"""The soildaq service. Only the names in `__all__` are promised to users."""

from daq._notebook import Run, analyse, open_run

__all__ = ["Run", "analyse", "open_run"]
