"""The files that a page offers."""

import shutil
from pathlib import Path
from typing import Any

from daq._reporting import write_report
from daq._runs.export import export_csv
from daq._views.results import house_style


def write(output: str, source: str, style: dict[str, Any]) -> None:
    """The ending of `output` says what to make."""
    path, run = Path(output), Path(source)
    if path.suffix == ".pdf":
        write_report(run, path, house_style(style))
    elif path.suffix == ".zip":
        export_csv(run, path.with_name(run.stem))
        shutil.make_archive(str(path.with_suffix("")), "zip", path.parent, run.stem)
