"""Sheets and amendments that arrive over HTTP. They may name no file outside the data folder. These block."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path, PureWindowsPath
from typing import Any

from pydantic import BaseModel

from analysis import InputError
from analysis._config import CONFIG
from analysis._documents import Document
from analysis._exchange.ags4.needs import ags4_needs
from analysis._sheets import Source, make_source
from analysis._sheets.table import TableSpec
from analysis._yaml import MAX_DEPTH, Location
from daq._amending import before_and_after
from daq._lab import RigSpec
from daq._procedures import compile_plan
from daq._runs.amendments import amended
from daq._runs.file import open_run_file
from daq._web.shapes import Start

_FILE_KEYS = ("photographs", "source")


def as_written(value: Any, depth: int = 0) -> Any:
    """JSON data as a sheet holds it: every scalar is text."""
    if depth > MAX_DEPTH:
        raise InputError(f"the request is nested over {MAX_DEPTH} deep")
    if isinstance(value, dict):
        return {as_written(key): as_written(item, depth + 1) for key, item in value.items()}
    if isinstance(value, list):
        return [as_written(item, depth + 1) for item in value]
    if isinstance(value, bool):
        return "yes" if value else "no"
    return None if value is None else str(value).encode(errors="replace").decode()


def receive_sheet(body: Start, data: Path) -> Source[Any]:
    name = as_written(body.name)
    sheet = Document.parse(as_written(body.sheet), name)
    if body.changes:
        sheet = replace(sheet, data=amended(sheet.data, as_written(body.changes)))
    named = str(sheet.data.get("standard") or "")
    standard = Document(named, as_written(body.standard)) if body.standard else None
    built_in = {path.name for path in (CONFIG / "standards").iterdir()}
    if named and not standard and named not in built_in and not _inside(data, named, data):
        raise sheet.error(("standard",), f"copy this file into {data} and give its name, or use `soildaq start`")
    # Wherever the sheet came from, its paths count from the data folder.
    source = make_source(sheet, data / (PureWindowsPath(name).name.strip(".") or "sheet"), standard=standard)
    for at, file in _files(source.sheet):
        if not _inside(data, file, data):
            raise source.error(at, _outside(file, data))
    return source


def check_amendment(path: Path, changes: Mapping[str, Any], data: Path) -> None:
    before, after = before_and_after(path, changes)
    known = {file for _, file in _files(before.sheet)}
    with open_run_file(path) as run:
        other_folders = (path.with_suffix(""), Path(run.header["sheet_path"]).parent)
    for at, file in _files(after.sheet):
        if file not in known and (
            not _inside(path.parent, file, data)
            or any(not _inside(folder, file, data) and (folder / file).exists() for folder in other_folders)
        ):
            raise after.error(at, _outside(file, data))


def _outside(file: str, data: Path) -> str:
    return f'"{file}" is outside the data folder, where the daemon does not read; copy it into {data} and give its name'


def _inside(folder: Path, name: str, data: Path) -> bool:
    # Windows' rules know both separators, and drives.
    written = PureWindowsPath(name)
    try:
        plain = not written.anchor and ".." not in written.parts
        return plain and len(name.encode()) < 250 and (folder / name).resolve().is_relative_to(data.resolve())
    except (OSError, ValueError, RuntimeError):
        return False


def _files(value: Any, at: Location = ()) -> Iterator[tuple[Location, str]]:
    """Every file that a sheet names."""
    if isinstance(value, TableSpec):
        if value.file is not None:
            yield at, value.file
    elif isinstance(value, BaseModel):
        for key, item in value:
            yield from _files(item, (*at, key))
    elif isinstance(value, tuple | list):
        for index, item in enumerate(value):
            yield from _files(item, (*at, index))
    elif isinstance(value, str) and any(key in _FILE_KEYS for key in at[-2:]):
        yield at, value


def preview(body: Start, rig: RigSpec, data: Path) -> dict[str, Any]:
    """The stages that the sheet would have on the rig, or else its faults."""
    try:
        plan = compile_plan(source := receive_sheet(body, data), rig)
    except InputError as error:
        return {"faults": faults(error), "warnings": [], "stages": [], "least_s": None, "most_s": None}
    stages = [{"name": stage.name} | _bounds(stage.duration()) for stage in plan.stages]
    return {"faults": [], "warnings": ags4_needs(source.sheet), "stages": stages} | _bounds(plan.duration())


def _bounds(duration: tuple[float, float]) -> dict[str, float | None]:
    least, most = (bound if math.isfinite(bound) else None for bound in duration)
    return {"least_s": least, "most_s": most}


def faults(error: InputError) -> list[dict[str, str]]:
    """An error's lines, "place key: message", by key."""
    found = []
    for line in str(error).splitlines():
        match = re.match(r".*?(?::\d*|^sheet) ([a-z_][\w.]*): (.*)", line)
        found.append({"key": match[1], "message": match[2]} if match else {"key": "", "message": line})
    return found
