"""The runs of a data folder."""

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from analysis import InputError
from analysis._sheets import RUN_SUFFIX
from daq._clock import utc_text
from daq._runs.file import open_run_file

ELSEWHERE = "elsewhere.txt"  # the paths of runs that `run -o` put outside the folder
SET_ASIDE = "set-aside.txt"  # the names of runs that could not be resumed, and whose rig the operator has freed
_NAME = re.compile(r"(.+)-(\d{4})(\d\d)(\d\d)-(\d\d)(\d\d)(\d\d)(?:-\d+)?")


@dataclass
class RunEntry:
    run: str
    rig: str | None  # of a damaged run, only while its specimen may still be there
    state: str  # running, completed, aborted or damaged
    path: Path
    test: str | None = None
    started: str | None = None
    sample: dict[str, Any] = field(default_factory=dict)
    error: str | None = None

    def payload(self) -> dict[str, Any]:
        return vars(self) | {"path": str(self.path)}


def read_entry(path: Path) -> RunEntry:
    entry = RunEntry(path.stem, None, "damaged", path)
    if named := _NAME.fullmatch(path.stem):
        entry.rig, entry.started = named[1], "{}-{}-{}T{}:{}:{}.000Z".format(*named.groups()[1:])
    try:
        with open_run_file(path) as run:
            entry.run, entry.rig, entry.started = run.id, run.header["rig"], utc_text(run.header["started"])
            sheet = run.sheet().data
            entry.test, entry.sample, entry.state = sheet["test"], sheet.get("sample") or {}, run.state
    except InputError as error:
        entry.error = str(error)
    return entry


def _lines(path: Path) -> list[str]:
    return path.read_text(encoding="utf-8", errors="replace").splitlines() if path.exists() else []


def list_runs(data: Path, rigs: Iterable[str] = ()) -> list[RunEntry]:
    """Oldest first, and a run before any copy of it. `rigs` help to tell whose an unreadable file is."""
    paths = [path for path in data.glob(f"*{RUN_SUFFIX}") if not path.name.startswith(".")]
    paths += filter(os.path.isfile, map(Path, _lines(data / ELSEWHERE)))
    entries = sorted(map(read_entry, dict.fromkeys(paths)), key=lambda e: (e.started or "", e.path.stem != e.run))
    # Such a file has only its name, in which a rig's spaces are hyphens.
    known = {*rigs, *(entry.rig for entry in entries if entry.rig and not entry.error)}
    spaced = {name.replace(" ", "-"): name for name in known}
    for entry in entries:
        if entry.rig and entry.rig not in known:
            entry.rig = spaced.get(entry.rig, entry.rig)
    aside, latest = set(_lines(data / SET_ASIDE)), {entry.rig: entry.run for entry in entries}
    for entry in entries:
        if entry.error and (entry.run in aside or latest[entry.rig] != entry.run):
            entry.rig = None
        elif entry.state == "running" and entry.run in aside:
            entry.state = "aborted"
    return entries


def _add_line(path: Path, line: object) -> None:
    with path.open("a", encoding="utf-8") as file:
        file.write(f"{line}\n")
        file.flush()
        os.fsync(file.fileno())


def note_elsewhere(data: Path, path: Path) -> None:
    _add_line(data / ELSEWHERE, path)


def set_aside(data: Path, run: str) -> None:
    """So that it is never resumed on another specimen. Its own file may be in no state to say so."""
    _add_line(data / SET_ASIDE, run)
