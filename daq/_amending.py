"""Amending a run: checking the changes, and what they do to the stages still to come."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from analysis import InputError
from analysis._documents import Document
from analysis._sheets import Source, make_source
from daq._client import Client, data_folder
from daq._engine.run import LiveRun
from daq._errors import Conflict, NotFound
from daq._lab import load_lab
from daq._lab.report import ReportSettings
from daq._procedures import compile_plan
from daq._runs.amendments import amended, amendment_words
from daq._runs.catalogue import RunEntry, list_runs, read_entry
from daq._runs.file import append_event, open_run_file


def before_and_after(path: Path, changes: Mapping[str, Any]) -> tuple[Source[Any], Source[Any]]:
    if not changes:
        raise InputError('nothing to amend; give KEY=VALUE, like specimen.dry_mass="54.1 g"')
    with open_run_file(path) as run:
        sheet, standard = run.sheet(), run.standard()
    changed = Document(f"{run.id}:", amended(sheet.data, changes))
    return make_source(sheet, path, standard=standard), make_source(changed, path, standard=Document("", standard.data))


def amend_ended(path: Path, changes: Mapping[str, Any]) -> None:
    before_and_after(path, changes)
    append_event(path, "amendment", amendment_words(changes), {"changes": changes})


def amend_live(run: LiveRun, before: Source[Any], after: Source[Any], changes: Mapping[str, Any]) -> None:
    """Stages that have begun stay as they were run. A list entry of theirs may not change, but a default may."""
    sequence = run.sequence
    old, new = compile_plan(before, run.rig), compile_plan(after, run.rig)
    data: dict[str, Any] = {"changes": changes}
    if new.stages != old.stages:
        begun = sequence.position + (sequence.open and not sequence.stage.amendable)
        if [stage.name for stage in new.stages[:begun]] != [stage.name for stage in old.stages[:begun]]:
            raise Conflict(f"that would change one of the {begun} stages that have begun; amend only those to come")
        if new.stages[begun:] == old.stages[begun:] and new.facts == old.facts:
            raise Conflict("that changes only stages that have begun; `soildaq next` ends this one early")
        sequence.plan = sequence.plan[:begun] + new.stages[begun:]
        data["plan"] = [stage.dump() for stage in sequence.plan]
    # The size keeps what consolidation did to it. In shear it stays, since a step in stress could pass for failure.
    if not sequence.facts.get("sheared"):
        sequence.facts.update({key: sequence.facts[key] * (size / old.facts[key]) for key, size in new.facts.items()})
    run.event("amendment", amendment_words(changes), data)
    if sequence.finished:
        run.end("completed", "The test is complete.")


def find_run(run: str, lab: Path) -> RunEntry:
    """By its file, or by its name in the lab's data folder."""
    named = (each for each in list_runs(data_folder(lab)) if each.run == run) if not Path(run).is_file() else None
    entry = read_entry(Path(run).resolve()) if named is None else next(named, None)
    if entry is None:
        raise NotFound(f'no run or file "{run}"; `soildaq runs` lists them')
    if entry.error:
        raise InputError(entry.error)
    return entry


def daemon_of(entry: RunEntry, lab: Path) -> Client | None:
    """The running daemon that has this run."""
    if not lab.exists() or not (client := Client(lab)).running():
        return None
    return client if any(Path(each["path"]).resolve() == entry.path.resolve() for each in client.get("runs")) else None


def remake(entry: RunEntry, lab: Path) -> list[str]:
    """Make the result again, and the outputs if it has any. Gives those that could not be made."""
    from daq._finishing import store_result, write_outputs

    store_result(str(entry.path))
    if not entry.path.with_suffix("").is_dir():
        return []
    settings = load_lab(lab).entry.report if lab.exists() else ReportSettings()
    return write_outputs(str(entry.path), settings.model_dump(mode="json"), str(lab.resolve().parent))


def amend_anywhere(run: str, changes: Mapping[str, Any], lab: Path) -> list[str]:
    """Through the daemon that has the run, or else in its file. Gives the outputs that could not be made again."""
    entry = find_run(run, lab)
    if client := daemon_of(entry, lab):
        client.post("runs", entry.run, "amend", body={"changes": changes})
        return []
    if entry.state == "running":
        raise Conflict(
            f"{entry.run} is unfinished, so its daemon must amend it; give its --lab, with `soildaq serve` running"
        )
    amend_ended(entry.path, changes)
    return remake(entry, lab)
