"""The runs of a data folder."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from analysis import InputError
from analysis._sheets import RUN_SUFFIX
from daq._clock import utc_text
from daq._runs.file import open_run_file

ELSEWHERE = "elsewhere.txt"  # the paths of runs that `run -o` put outside the folder


@dataclass
class RunEntry:
    run: str
    rig: str | None
    state: str  # running, completed, aborted or damaged
    path: Path
    test: str | None = None
    started: str | None = None
    sample: dict[str, Any] = field(default_factory=dict)
    error: str | None = None

    def payload(self) -> dict[str, Any]:
        return vars(self) | {"path": str(self.path)}


def read_entry(path: Path) -> RunEntry:
    try:
        with open_run_file(path) as run:
            sheet, started = run.sheet().data, utc_text(run.header["started"])
            return RunEntry(
                run.id, run.header["rig"], run.state, path, sheet["test"], started, sheet.get("sample") or {}
            )
    except InputError as error:
        return RunEntry(path.stem, None, "damaged", path, error=str(error))


def list_runs(data: Path) -> list[RunEntry]:
    """Oldest first."""
    paths = [path for path in data.glob(f"*{RUN_SUFFIX}") if not path.name.startswith(".")]
    if (data / ELSEWHERE).exists():
        paths += filter(Path.exists, map(Path, (data / ELSEWHERE).read_text(encoding="utf-8").splitlines()))
    return sorted(map(read_entry, dict.fromkeys(paths)), key=lambda entry: entry.started or "")


def note_elsewhere(data: Path, path: Path) -> None:
    with (data / ELSEWHERE).open("a", encoding="utf-8") as file:
        file.write(f"{path}\n")
