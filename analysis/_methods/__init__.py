"""Sheets to results. Each test has a module here with `analyse(source, warnings)`."""

import math
from importlib import import_module
from typing import Any

from analysis._sheets import Source

Result = dict[str, Any]  # JSON data; keys end in their unit


class Warnings(list[dict[str, str]]):
    def add(self, code: str, message: str) -> None:
        self.append({"code": code, "message": message})


def percent(fraction: float | None) -> float | None:
    return None if fraction is None else 100 * fraction


def note_override(overrides: list[str], warnings: Warnings, key: str, what: str) -> None:
    """A result owns up to each value that was set by hand: in its `overrides`, and in a warning."""
    overrides.append(key)
    warnings.add("overridden", f"{what} was set by hand ({key}).")


def check_run(source: Source[Any], warnings: Warnings) -> None:
    if (run := source.sheet.run) and run.state != "completed":
        warnings.add(f"run_{run.state}", f"The run is {run.state}: these results are from part of a test.")


def analyse_source(source: Source[Any]) -> Result:
    warnings = Warnings()
    check_run(source, warnings)
    result = import_module(f"{__name__}.{source.sheet.test}").analyse(source, warnings)
    plain: Result = _plain({"test": source.sheet.test, **result, "warnings": list(warnings)})
    return plain


def _plain(value: Any) -> Any:
    """Strict JSON: no numpy types, and null for what is not finite."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
