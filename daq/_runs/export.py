"""Runs and sheets in other programs' formats. Each function gives the things that the user should be told."""

import io
import re
import tempfile
import zipfile
import zlib
from collections.abc import Sequence
from dataclasses import replace as replaced
from pathlib import Path
from typing import Any

from analysis import InputError
from analysis._exchange.analysed import Analysed
from analysis._exchange.csv_text import csv_text
from analysis._exchange.folder import Files, folder_files
from analysis._exchange.results import part_table, single_values
from analysis._files import whole_file, write_together, write_whole
from analysis._sheets import RUN_SUFFIX, Source, open_source
from daq._runs.file import open_run_file
from daq._runs.sets import SET_SUFFIX, open_set
from daq._runs.source import open_any, run_source

SUFFIXES = {"csv": ".zip", "xlsx": ".xlsx", "ags4": ".ags"}  # of a download
_MEDIA_TYPES = {
    "csv": "application/zip",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "ags4": "text/plain",
}


def export_csv(path: Path, folder: Path, *, replace: bool = False) -> list[str]:
    """A folder that holds something else is refused, unless `replace`. An earlier export of `path` is renewed."""
    files, inputs, notes = _csv_files(path)
    check_folder(folder)
    first_line, sheet = str(files["sheet.yaml"]).partition("\n")[0].encode(), folder / "sheet.yaml"
    ours = sheet.is_file() and sheet.read_bytes().splitlines()[:1] == [first_line]
    for name in files:
        if (folder / name).resolve() in inputs:
            raise InputError(f"{folder / name}: is part of what is being exported; export to another folder")
        if (folder / name).exists() and not (replace or ours):
            raise InputError(f"{folder / name}: exists, and is not from {path.name}; export to another folder")
    write_together(folder, files)
    return notes


def export_xlsx(path: Path, output: Path) -> list[str]:
    from analysis._exchange.workbook import write_workbook

    analysed = Analysed.of(open_any(path))
    _check_output(output, [analysed], ".xlsx")
    with whole_file(output) as scratch:
        write_workbook(analysed, scratch)
    return []


def export_ags4(paths: Sequence[Path], output: Path) -> list[str]:
    from analysis._exchange.ags4.writing import ags4_file

    sources = [Analysed.of(open_any(path)) for path in {path.resolve(): path for path in paths}.values()]
    _check_output(output, sources, ".ags")
    text, notes = ags4_file(sources)
    write_whole(output, text)
    return notes


def export_download(path: Path, kind: str) -> tuple[str, str, bytes]:
    """(file name, media type, content). The CSV folder comes as a zip archive."""
    name = path.stem + SUFFIXES[kind]
    if kind == "csv":
        with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
            for inner, text in _csv_files(path)[0].items():
                archive.writestr(f"{path.stem}/{inner}", text)
        return name, _MEDIA_TYPES[kind], content.getvalue()
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder) / name
        export_xlsx(path, output) if kind == "xlsx" else export_ags4([path], output)
        return name, _MEDIA_TYPES[kind], output.read_bytes()


def _csv_files(path: Path) -> tuple[Files, set[Path], list[str]]:
    """A run is not analysed first: its readings must come out even where they give no result."""
    source, notes = (open_set if path.suffix == SET_SUFFIX else open_source)(path, _with_trace), list[str]()
    if path.suffix == RUN_SUFFIX:
        files, inputs = folder_files(source, [], picture_folders, notes), {path.resolve()}
    else:
        analysed = Analysed.of(source)
        files, inputs = folder_files(source, analysed.tables, picture_folders, notes), analysed.inputs
        files["summary.csv"] = csv_text([("quantity", "value", "unit"), *single_values(analysed.result)])
        if parts := part_table(analysed.result):
            files["results.csv"] = csv_text(parts[1])
    # By this line a later export knows the folder as its own. Many sheets share a name.
    origin = f"{path.name} ({zlib.crc32(bytes(path.resolve())):08x})"
    origin = f"run {source.sheet.run.id}" if source.sheet.run else origin
    files["sheet.yaml"] = f"# Exported from {re.sub(r'[^ -~]', '?', origin)}\n{files['sheet.yaml']!s}"
    return files, inputs, notes


def _with_trace(path: Path) -> Source[Any]:
    with open_run_file(path) as run:
        return replaced(run_source(run, with_trace=True), open_run=_with_trace)


def picture_folders(source: Source[Any]) -> list[Path]:
    """A run's photographs are beside the run file, or beside the sheet that started it."""
    if source.path.suffix != RUN_SUFFIX:
        return [source.folder]
    with open_run_file(source.path) as run:
        return [source.folder, source.path.with_suffix(""), Path(run.header["sheet_path"]).parent]


def check_folder(folder: Path) -> None:
    """It need not exist yet."""
    if taken := next((path for path in (folder, *folder.parents) if path.exists() and not path.is_dir()), None):
        raise InputError(f"{taken}: is a file, where the output needs a folder; name another")


def _check_output(output: Path, sources: Sequence[Analysed], suffix: str) -> None:
    check_folder(output.parent)
    if output.is_dir():
        raise InputError(f"{output}: is a folder; name a file, like {output / sources[0].source.path.stem}{suffix}")
    if any(output.resolve() in analysed.inputs for analysed in sources):
        raise InputError(f"{output}: is part of what is being exported; name another file")
    is_run = output.suffix == RUN_SUFFIX
    if output.is_file():
        with output.open("rb") as file:
            is_run |= file.read(6) == b"SQLite"
    if is_run or (output.suffix.lower() in (".yaml", ".yml", ".csv") and output.exists()):
        raise InputError(f"{output}: would take the place of a run, a sheet or a table; name a file ending in {suffix}")
