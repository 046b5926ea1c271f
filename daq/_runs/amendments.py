"""Changes to a run's sheet, as {"dotted.key": value}."""

from collections.abc import Iterable, Mapping
from copy import deepcopy
from typing import Any

from analysis import InputError
from analysis._yaml import parse_yaml

FIXED = ("test", "standard", "run", "readings", "specimens")


def parse_changes(pairs: Iterable[str]) -> dict[str, Any]:
    """KEY=VALUE words. A value is text unless it opens as a YAML list or mapping; an empty one removes the key."""
    changes = {}
    for pair in pairs:
        key, equals, text = pair.partition("=")
        if not equals or not key.strip():
            raise InputError(f'"{pair}" is not KEY=VALUE; write it like specimen.dry_mass="54.1 g"')
        changes[key.strip()] = parse_yaml(text, key)[0] if text.lstrip().startswith(("[", "{")) else text or None
    return changes


def amended(sheet: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    data = deepcopy(dict(sheet))
    for key, value in changes.items():
        parts = key.split(".")
        if parts[0] in FIXED:
            raise InputError(f'{key}: "{parts[0]}" cannot be amended; export the run and edit that sheet')
        parent: Any = data
        for depth, part in enumerate(parts, 1):
            index: int | str = part
            if isinstance(parent, list) and part.isdecimal() and int(part) < len(parent):
                index = int(part)
            elif not isinstance(parent, dict):
                raise InputError(
                    f'{key}: there is no "{part}" there; give the whole of "{".".join(parts[: depth - 1])}"'
                )
            elif parent.get(part) is None:
                parent[part] = {}
            if depth < len(parts):
                parent = parent[index]
            elif value is None:
                del parent[index]
            else:
                parent[index] = value
    return data


def amendment_words(changes: Mapping[str, Any]) -> str:
    return "Amended: " + "; ".join(f"{k} removed" if v is None else f"{k} = {_typed(v)}" for k, v in changes.items())


def _typed(value: Any) -> str:
    """As it would be typed after the equals sign."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key}: {_typed(each)}" for key, each in value.items()) + "}"
    return f"[{', '.join(map(_typed, value))}]" if isinstance(value, list) else str(value)
