"""The sets of a data folder."""

from pathlib import Path
from typing import Any

from daq._runs.sets import find_sets


def listed(folder: str) -> list[dict[str, Any]]:
    return [each.payload() for each in find_sets(Path(folder))]
