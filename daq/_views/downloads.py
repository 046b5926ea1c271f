"""The files that a page offers."""

from pathlib import Path
from typing import Any

from daq._reporting import write_report
from daq._runs.export import export_download
from daq._views.results import house_style

_EXPORTS = {".zip": "csv", ".xlsx": "xlsx", ".ags": "ags4"}


def write(output: str, source: str, style: dict[str, Any]) -> None:
    """The ending of `output` says what to make."""
    path = Path(output)
    if path.suffix in _EXPORTS:
        path.write_bytes(export_download(Path(source), _EXPORTS[path.suffix])[2])
    else:
        write_report(Path(source), path, house_style(style))
