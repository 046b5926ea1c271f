"""Readings to results. Only the names in `__all__` are promised to users."""

from os import PathLike
from pathlib import Path
from typing import Any

from analysis._errors import InputError

__all__ = ["InputError", "analyse"]


def analyse(sheet: str | PathLike[str]) -> dict[str, Any]:
    """The result of a sheet with data, as `soildaq analyse --json` gives it. For runs, use `daq.analyse`."""
    from analysis._methods import analyse_source
    from analysis._sheets import open_source

    def refuse(path: Path) -> Any:
        raise InputError(f"{path}: this is a run file; use daq.analyse, which takes both runs and sheets")

    return {"source": str(Path(sheet))} | analyse_source(open_source(Path(sheet), refuse))
