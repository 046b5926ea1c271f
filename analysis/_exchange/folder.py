"""A source as a folder that stands alone: a sheet that analyses to the same result, and its tables as clean CSV."""

import copy
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path, PurePath
from typing import Any

from analysis._exchange.analysed import table_name, titled_columns
from analysis._exchange.csv_text import columns_text
from analysis._sheets import DEFAULT_STANDARD, Source
from analysis._tables import TableRead
from analysis._yaml import Location, dump_yaml

RUN_TABLES = ("readings.csv", "trace.csv", "events.csv")
Files = dict[str, str | bytes]  # by path within the folder
Folders = Callable[[Source[Any]], Sequence[Path]]  # where a source's photographs may be


def folder_files(source: Source[Any], tables: Sequence[TableRead], pictures: Folders, notes: list[str]) -> Files:
    """The runs and sheets that it names each get a folder inside its own."""
    data = copy.deepcopy(source.written.data)
    files: Files = dict(source.files)
    if source.sheet.run and not files:  # an export of a run, exported again
        files = {name: path.read_bytes() for name in RUN_TABLES if (path := source.folder / name).is_file()}
    kept = set(files)
    for read in tables:
        if read.source.path == source.path and read.spec.file not in kept and read.table:
            name = _free(f"{table_name(read)}.csv", files)
            files[name] = columns_text(titled_columns(read))
            stages = read.spec.stages
            _put(data, read.at, name if stages is None else {"file": name, "stages": list(stages)})
    for holder, key, name in _named_sources(data):
        inner = folder_files(source.open(holder[key]), tables, pictures, notes)
        files |= {f"{name}/{path}": content for path, content in inner.items()}
        holder[key] = f"{name}/sheet.yaml"
    for holder in _blocks(data):
        if given := holder.get("photographs"):
            names = [given] if isinstance(given, str) else given
            holder["photographs"] = [_photograph(name, source, pictures(source), files, notes) for name in names]
    if source.standard.name != DEFAULT_STANDARD:
        data["standard"] = "standard.yaml"
        files["standard.yaml"] = dump_yaml({source.sheet.test: source.standard.data})
    return {"sheet.yaml": dump_yaml(data)} | files


def _free(name: str, files: Files) -> str:
    path, count = PurePath(name), 1
    while name in files:
        count += 1
        name = path.with_stem(f"{path.stem}-{count}").as_posix()
    return name


def _put(data: Any, at: Location, value: object) -> None:
    for key in at[:-1]:
        inner = data[key] if isinstance(key, int) else data.setdefault(key, {})
        if key == "consolidation" and (not isinstance(inner, dict) or "file" in inner):  # its short form
            inner = data[key] = {}
        data = inner
    data[at[-1]] = value


def _named_sources(data: dict[str, Any]) -> Iterator[tuple[Any, Any, str]]:
    """Where each path stands, and a name for its folder."""
    for key in ("specimens", "failures"):
        for index, entry in enumerate(data[key] if isinstance(data.get(key), list) else ()):
            if isinstance(entry, str):
                yield data[key], index, f"{key[:-1]}-{index + 1}"
            elif entry.get("source"):
                yield entry, "source", f"{key[:-1]}-{index + 1}"
    if data["test"] == "field_density" and data.get("compaction"):
        yield data, "compaction", "compaction"


def _blocks(data: Any) -> Iterator[dict[str, Any]]:
    if isinstance(data, dict):
        yield data
    for item in data.values() if isinstance(data, dict) else data if isinstance(data, list) else ():
        yield from _blocks(item)


def _photograph(name: str, source: Source[Any], folders: Sequence[Path], files: Files, notes: list[str]) -> str:
    path = next((folder / name for folder in folders if (folder / name).is_file()), None)
    if path is None:
        notes.append(f'{source.path}: the photograph "{name}" was not found, and is not in the export')
        return name
    content, inside = path.read_bytes(), f"photographs/{path.name}"
    inside = inside if files.get(inside) == content else _free(inside, files)
    files[inside] = content
    return inside
