"""A run as a folder of CSV files, with a sheet that analyses to the same result."""

from pathlib import Path

from analysis import InputError
from analysis._files import write_whole
from analysis._sheets import DEFAULT_STANDARD
from analysis._yaml import dump_yaml
from daq._runs.file import open_run_file
from daq._runs.source import run_source


def export_csv(path: Path, folder: Path, *, replace: bool = False) -> None:
    with open_run_file(path) as run:
        source = run_source(run, with_trace=True)
    sheet, files = dict(source.written.data), dict(source.files)
    if source.standard.name != DEFAULT_STANDARD:
        sheet["standard"] = "standard.yaml"
        files["standard.yaml"] = dump_yaml({source.sheet.test: source.standard.data})
    files["sheet.yaml"] = dump_yaml(sheet)
    ours = (folder / "events.csv").exists() and run.id in (folder / "events.csv").read_text(encoding="utf-8")
    if not (replace or ours) and (taken := [name for name in files if (folder / name).exists()]):
        raise InputError(f"{folder / taken[0]}: exists, and is not from this run; export to another folder")
    for name, text in files.items():
        write_whole(folder / name, text)
