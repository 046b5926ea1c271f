"""Where a result came from, and everything that did not go by the method."""

import hashlib
import re
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path

from analysis._methods import Result
from analysis._report.content import Block, Fact, Facts, Heading, Remark, Section, Table
from analysis._report.lettering import plain
from analysis._report.origins import Origin
from analysis._report.voice import NOTHING, Voice
from analysis._sheets import DEFAULT_STANDARD
from analysis._sheets.common import Departure

_PUBLISHED = ("oedometer", "triaxial", "unconfined", "direct_shear")


def traceability(parts: Sequence[Origin], voice: Voice) -> list[Section]:
    def fact(key: str, *values: str | None) -> Fact:
        return Fact(voice.say(f"quantity.{key}"), "; ".join(dict.fromkeys(plain(each) for each in values if each)))

    runs = [run for part in parts if (run := part.source.sheet.run)]
    facts = [
        fact("standard", *(_standard(part, voice, recorded=bool(runs)) for part in parts)),
        fact("issued", voice.language.date(datetime.now(UTC).isoformat())),
        fact("analysed_by", f"soildaq {version('soildaq')}"),
        fact("recorded_by", *(run.software for run in runs)),
    ]
    blocks: list[Block] = [Facts([each for each in facts if each.value], prose=True)]
    blocks += [_runs(parts, voice), _sensors(parts, voice), _checksums(parts, voice)]
    return [Section(voice.say("section.traceability"), blocks)]


def _standard(part: Origin, voice: Voice, *, recorded: bool) -> str:
    name = part.source.standard.name
    if name != DEFAULT_STANDARD:
        return name
    # The publication does not cover the bench tests, though their defaults are kept under its name.
    if part.source.sheet.test not in _PUBLISHED:
        return voice.say("standard.defaults", name=name)
    # Of readings taken elsewhere, only the analysis is known to follow it.
    followed = recorded or "standard" in part.source.written.data
    return voice.say("standard.published" if followed else "standard.analysed")


def _prose_table(voice: Voice, widths: dict[str, float], rows: Sequence[dict[str, str]]) -> Table:
    shown = [key for key in widths if any(row.get(key) for row in rows)]
    cells = [[row.get(key) or NOTHING for key in shown] for row in rows]
    return Table([Heading(voice.say(f"quantity.{key}")) for key in shown], cells, [widths[key] for key in shown])


def _whose(part: Origin) -> str:
    return ", ".join(map(str, part.specimens))


def _runs(parts: Sequence[Origin], voice: Voice) -> Table:
    rows = [
        {
            "specimen": _whose(part),
            "run": plain(run.id),
            "rig": " / ".join(plain(name) for name in (run.laboratory, run.rig) if name),
            "started": voice.language.date(run.started or ""),
            "finished": voice.language.date(run.finished or ""),
            "state": voice.language.term("state", run.state),
        }
        for part in parts
        if (run := part.source.sheet.run)
    ]
    return _prose_table(
        voice, {"specimen": 1.3, "run": 3.9, "rig": 2.7, "started": 3, "finished": 3, "state": 1.5}, rows
    )


def _sensors(parts: Sequence[Origin], voice: Voice) -> Table:
    """A sensor that served several specimens of a set with one calibration is listed once."""
    served: dict[tuple[tuple[str, str], ...], list[str]] = {}
    for part in parts:
        for sensor in part.source.sheet.run.sensors if part.source.sheet.run else ():
            row = {
                "channel": voice.language.term("channel", sensor.channel),
                "instrument": plain(sensor.instrument or ""),
                "sensor": " / ".join(plain(name) for name in (sensor.sensor, sensor.serial) if name),
                "calibration": plain(sensor.calibration or ""),
                "calibrated": voice.language.date(sensor.calibrated or ""),
                "due": voice.language.date(sensor.due or ""),
            }
            served.setdefault(tuple(row.items()), []).append(_whose(part))
    widths = {"specimen": 1.2, "channel": 2.8, "instrument": 2.8, "sensor": 2, "calibration": 3.4}
    rows = [dict(row) | {"specimen": ", ".join(filter(None, whose))} for row, whose in served.items()]
    return _prose_table(voice, widths | {"calibrated": 1.6, "due": 1.6}, rows)


def _checksums(parts: Sequence[Origin], voice: Voice) -> Table:
    rows = [{"file": plain(name), "checksum": digest} for part in parts for name, digest in _digests(part)]
    return _prose_table(voice, {"file": 3, "checksum": 5.2}, rows)


def _digests(part: Origin) -> Iterator[tuple[str, str]]:
    source = part.source
    # While a run has a journal its file is not the whole of it. Its tables, as exported, always are.
    journal = source.path.with_name(f"{source.path.name}-wal")
    if source.path.is_file() and not (journal.exists() and journal.stat().st_size):
        yield source.path.name, _digest(source.path)
    for name, text in source.files.items():
        yield f"{source.path.stem}/{name}", hashlib.sha256(text.encode()).hexdigest()
    for name in (*part.tables, source.standard.name, getattr(source.sheet, "compaction", None) or ""):
        if name and not source.files and (source.folder / name).is_file():
            yield Path(name).name, _digest(source.folder / name)


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _event_words(event: Departure, voice: Voice) -> str:
    """Notes and amendments are the user's own words, and are not translated."""
    if event.kind == "amendment":
        return re.sub(r"; (?=[\w.]+ (=|removed))", "\n", plain(event.message).removeprefix("Amended: "))
    return plain(event.message) if event.kind == "note" else voice.language.message(event.message)


def remarks(parts: Sequence[Origin], result: Result, voice: Voice) -> list[Remark]:
    """What happened in each run, what the sheets remark, and the warnings of the analysis."""
    language, found = voice.language, []
    for part in parts:
        sheet, whose = part.source.sheet, _whose(part)
        for event in sheet.run.departures if sheet.run else ():
            words = _event_words(event, voice)
            found.append(Remark(language.term("departure", event.kind), words, language.date(event.utc or ""), whose))
        if sheet.remarks:
            found.append(Remark(voice.say("departure.remarks"), plain(sheet.remarks), whose=whose))
    for warning in result["warnings"]:
        kind = "overridden" if warning["code"] == "overridden" else "warning"
        found.append(Remark(voice.say(f"departure.{kind}"), language.message(warning["message"])))
    return found
