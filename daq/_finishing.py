"""What is made of a run when it ends, and again after an amendment. These are jobs for the worker."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from analysis import InputError
from analysis._methods import analyse_source
from daq._lab.report import ReportSettings
from daq._reporting import HouseStyle, write_report
from daq._runs.export import export_ags4, export_csv, export_xlsx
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
    """Write the run's report and exports into the folder of its name, and give what went wrong."""
    run, folder = Path(path), Path(path).with_suffix("")
    jobs: dict[str, Callable[[], list[str]]] = {
        "sheet.yaml": lambda: export_csv(run, folder, replace=True),
        f"{run.stem}.xlsx": lambda: export_xlsx(run, folder / f"{run.stem}.xlsx"),
        f"{run.stem}.ags": lambda: export_ags4([run], folder / f"{run.stem}.ags"),
        "report.pdf": lambda: make_report(path, str(folder / "report.pdf"), settings, lab_folder),
    }
    return [problem for name, job in jobs.items() for problem in _attempt(job, folder / name)]


def _attempt(job: Callable[[], list[str]], output: Path) -> list[str]:
    """One output's failure, whatever it is, must not cost the others."""
    try:
        return job()
    except Exception as error:
        cause = str(error) if isinstance(error, InputError | OSError) else f"{type(error).__name__}: {error}"
    # What was made before an amendment must not pass for the amended run's.
    with suppress(OSError):
        output.replace(output.with_stem(f"{output.stem}-superseded"))
    return [f"{output} could not be written: {cause}"]


def make_report(source: str, output: str, settings: dict[str, Any], lab_folder: str) -> list[str]:
    return write_report(Path(source), Path(output), _style(settings, lab_folder))


def _style(settings: dict[str, Any], lab_folder: str) -> HouseStyle:
    return HouseStyle.of(ReportSettings.model_validate(settings), Path(lab_folder))
