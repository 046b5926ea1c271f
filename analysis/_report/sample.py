"""What was tested, when and by whom. A set takes what its own sheet leaves out from its specimens'."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from analysis._report.content import Fact
from analysis._report.lettering import plain
from analysis._report.origins import Origin
from analysis._report.voice import NOTHING, Voice

# A blank among these shows on the page, so that whoever signs sees that it is missing.
_ALWAYS = ("project", "location", "borehole", "sample_id", "depth", "test_date", "operator")


def _distinct(values: Iterable[Any]) -> list[Any]:
    return list(dict.fromkeys(value for value in values if value not in (None, "")))


def _stated(parts: Sequence[Origin], read: Callable[[Any], Any]) -> list[Any]:
    values = [read(part.source.sheet) for part in parts]
    return _distinct(values[:1]) or _distinct(values)


def _of_sample(parts: Sequence[Origin], key: str) -> list[Any]:
    return _stated(parts, lambda sheet: getattr(sheet.sample, key))


def operators(parts: Sequence[Origin]) -> str:
    return "; ".join(map(plain, _stated(parts, lambda sheet: sheet.operator)))


def laboratory(parts: Sequence[Origin]) -> str:
    return "; ".join(
        _stated(parts, lambda sheet: sheet.run.laboratory if sheet.run and not sheet.run.simulated else None)
    )


def reference(parts: Sequence[Origin]) -> str:
    names = [plain(name) for key in ("borehole", "id") for name in _of_sample(parts, key)]
    return " / ".join([*names, plain(parts[0].source.path.name)])


def marks(parts: Sequence[Origin], voice: Voice) -> list[str]:
    runs = [run for part in parts if (run := part.source.sheet.run)]
    states = [state for state in ("running", "aborted") if any(run.state == state for run in runs)]
    return [voice.say(f"mark.{mark}") for mark in states + ["simulated"] * any(run.simulated for run in runs)]


def sample_facts(parts: Sequence[Origin], voice: Voice) -> list[Fact]:
    language = voice.language

    def words(key: str) -> list[str]:
        return [plain(text) for text in _of_sample(parts, key)]

    def amounts(key: str, unit: str, scale: float) -> list[str]:
        values = _of_sample(parts, key)
        return [each if isinstance(each, str) else voice.amount(f"{key}_{unit}", each * scale) for each in values]

    conditions = _distinct(condition for part in parts for condition in part.conditions)
    entries = {
        **{key: words(key) for key in ("project", "project_id", "client", "location", "borehole")},
        "sample_id": words("id"),
        "sample_type": words("type"),
        "depth": amounts("depth", "m", 0.001),
        **{key: words(key) for key in ("description", "classification")},
        **{key: amounts(key, "pct", 100) for key in ("liquid_limit", "plastic_limit")},
        "grading": words("grading"),
        "condition": [language.term("condition", condition) for condition in conditions],
        "sampled": [language.date(text) for text in _of_sample(parts, "sampled")],
        **_dates(parts, voice),
        "operator": _distinct([operators(parts)]),
    }
    return [
        Fact(voice.say(f"quantity.{key}"), "; ".join(values) or NOTHING)
        for key, values in entries.items()
        if values or key in _ALWAYS
    ]


def _dates(parts: Sequence[Origin], voice: Voice) -> dict[str, list[str]]:
    runs = [run for part in parts if (run := part.source.sheet.run)]
    stated = [voice.language.date(text) for text in _stated(parts, lambda sheet: sheet.date)]
    starts, ends = _distinct(run.started for run in runs), [run.finished for run in runs]
    dates = {"test_date": stated} if stated or not starts else {}
    if starts:
        dates["started"] = [voice.language.date(min(starts))]
    if ends and all(ends):
        dates["finished"] = [voice.language.date(max(ends))]
    return dates
