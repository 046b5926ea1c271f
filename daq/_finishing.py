"""What is made of a run when it ends, and again after an amendment. These are jobs for the worker."""

from pathlib import Path
from typing import Any

from analysis import InputError
from analysis._methods import analyse_source
from daq._runs.export import export_csv
from daq._runs.file import append_result, open_run_file
from daq._runs.source import run_source


def store_result(path: str) -> dict[str, Any]:
    with open_run_file(Path(path)) as run:
        events = run.events()[-1].seq
        try:
            result = analyse_source(run_source(run))
        except InputError as error:
            result = {"test": run.header["sheet"]["test"], "error": str(error), "warnings": []}
    append_result(Path(path), events, result)
    return result


def write_outputs(path: str, settings: dict[str, Any], lab_folder: str) -> list[str]:
    """Write the run's exports into the folder of its name, and give what could not be made."""
    try:
        export_csv(Path(path), Path(path).with_suffix(""), replace=True)
    except (InputError, OSError) as error:
        return [str(error)]
    return []
