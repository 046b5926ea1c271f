"""The completed strength runs on one sample, as a set.

A set has the path FOLDER/NAME.set, but no file: it is found afresh whenever it is opened, so a further run or an
amended sample is never missed.
"""

import os
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any
from zlib import crc32

from analysis._documents import Document
from analysis._errors import InputError, suggest
from analysis._sheets import RunOpener, Source, make_source
from analysis._units import Dimension, parse_quantity
from daq._runs.catalogue import RunEntry, list_runs
from daq._runs.file import open_run_file

SET_SUFFIX = ".set"
SET_TESTS = ("triaxial", "unconfined", "direct_shear")
_SAME_TUBE = 1000.0  # mm; a sample's id that comes again this much deeper is another sample's


@dataclass(frozen=True)
class _Run:
    entry: RunEntry
    method: str | None
    group: tuple[str, ...]  # what the runs of one set have in common
    words: tuple[str, ...]  # of the set's name
    depth: float | None


@dataclass(frozen=True)
class RunSet:
    name: str
    folder: Path
    test: str
    method: str | None
    runs: tuple[RunEntry, ...]  # oldest first

    @property
    def path(self) -> Path:
        return self.folder / f"{self.name}{SET_SUFFIX}"

    @property
    def sample(self) -> dict[str, Any]:
        """All that any of the runs says of it."""
        return {key: value for run in reversed(self.runs) for key, value in run.sample.items() if value is not None}

    def sheet(self, folder: Path) -> dict[str, Any]:
        """The sheet that a user would write in `folder`."""
        method = {"method": self.method} if self.method else {}
        specimens = [_relative(run.path, folder) for run in self.runs]
        return {"test": self.test, **method, "sample": self.sample, "specimens": specimens}

    def payload(self) -> dict[str, Any]:
        return {
            "set": self.name,
            "test": self.test,
            "method": self.method,
            "sample": self.sample,
            "runs": [run.run for run in self.runs],
            "path": str(self.path),
        }


def find_sets(folder: Path, entries: Iterable[RunEntry] | None = None) -> list[RunSet]:
    """`entries` are the folder's runs, for a caller that has them already."""
    groups: dict[tuple[str, ...], list[_Run]] = defaultdict(list)
    for entry in list_runs(folder) if entries is None else entries:
        if entry.state == "completed" and entry.test in SET_TESTS and names_a_sample(entry):
            with suppress(InputError):  # `runs` shows a damaged file
                run = _read(entry)
                groups[run.group].append(run)
    found = [
        (_set(folder, runs, with_depth=len(tubes) > 1 or not _text(runs[0].entry.sample, "id")), (group, runs[0].depth))
        for group, members in groups.items()
        for tubes in [list(_tubes(members))]
        for runs in tubes
        if len(runs) > 1
    ]
    names = Counter(each.name for each, _ in found)
    return [
        each if names[each.name] == 1 else replace(each, name=f"{each.name}-{crc32(repr(key).encode()) % 2**16:04x}")
        for each, key in found
    ]


def open_set(path: Path, open_run: RunOpener) -> Source[Any]:
    sets = {each.name: each for each in find_sets(path.parent)}
    if path.stem not in sets:
        remedy = suggest(path.stem, sets) if sets else "it takes two completed runs on one sample"
        raise InputError(f"{path}: no such set; {remedy} (`soildaq sets` lists them)")
    return make_source(Document(str(path), sets[path.stem].sheet(path.parent)), path, open_run=open_run)


def names_a_sample(entry: RunEntry) -> bool:
    """By its id, or by its place and depth."""
    project, borehole, location, name, depth = _identity(entry.sample)
    return bool(name or (depth and (project or borehole or location)))


def _identity(sample: dict[str, Any]) -> list[str]:
    project = _text(sample, "project") or _text(sample, "project_id")
    borehole = _text(sample, "borehole")
    return [
        project,
        borehole,
        "" if borehole else _text(sample, "location"),
        _text(sample, "id"),
        _text(sample, "depth"),
    ]


def _text(block: Any, key: str) -> str:
    return " ".join(str(block.get(key) or "").casefold().split()) if isinstance(block, dict) else ""


def _read(entry: RunEntry) -> _Run:
    with open_run_file(entry.path) as run:
        sheet, simulated = run.sheet().over(run.standard()).data, run.header["simulated"]
    *place, name, depth_text = _identity(entry.sample)
    depth = round(parse_quantity(entry.sample["depth"], Dimension.LENGTH)) if depth_text else None
    method = _text(sheet, "method")
    # A residual test begins as a slow one; an unconfined set needs both conditions, for its sensitivity.
    family = "slow" if method == "residual" else method
    remoulded = entry.test != "unconfined" and _text(sheet.get("specimen"), "condition").startswith("remo")
    kind = (family or str(entry.test), "remoulded" if remoulded else "")
    # "BH 1" and "bh-1" are one borehole, but "1-11" and "11-1" are two.
    where = [" ".join(re.findall(r"\d+|[^\W\d_]+", word)) for word in (*place, name)]
    group = (*where, "" if name else str(depth), *kind, str(simulated))
    return _Run(
        entry, method.upper() if entry.test == "triaxial" else method or None, group, (*place, name, *kind), depth
    )


def _tubes(runs: list[_Run]) -> Iterator[list[_Run]]:
    """Runs with no depth belong to the sample only where there is no doubt which."""
    tubes: list[list[_Run]] = []
    for run in sorted((run for run in runs if run.depth is not None), key=lambda run: run.depth or 0.0):
        if not tubes or (run.depth or 0.0) - (tubes[-1][0].depth or 0.0) >= _SAME_TUBE:
            tubes.append([])
        tubes[-1].append(run)
    if len(tubes) < 2:
        yield runs
    else:
        yield from ([run for run in runs if run in tube] for tube in tubes)


def _set(folder: Path, runs: list[_Run], *, with_depth: bool) -> RunSet:
    first = runs[0]
    *sample, family, condition = first.words
    depth = f"{first.depth / 1000:g}m" if with_depth and first.depth is not None else ""
    parts = (re.sub(r"[^\w.]+|_", "-", word)[:30].strip("-.") for word in (*sample, depth, family, condition))
    method = "residual" if any(run.method == "residual" for run in runs) else first.method
    return RunSet(
        "-".join(filter(None, parts)), folder, str(first.entry.test), method, tuple(run.entry for run in runs)
    )


def _relative(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return str(path.resolve())
