"""What AGS4 has no heading for, carried as `key=value; key=value` so that an import gives the same results."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from analysis._numerals import plain_digits

KEYS = {
    "oedometer": ("drainage", "initial_stress", "in_situ_stress", "mv_void_ratio", "cv_method", "overrides"),
    "triaxial": ("envelope",),
    "direct_shear": ("envelope",),
    "unconfined": (),
    "compaction": ("method", "effort", "mould", "leave_out", "optimum"),
    "field_density": (
        *("method", "sand", "cutter", "soil", "specific_gravity", "max_dry_density", "target", "required_compaction"),
    ),
    "shrinkage": ("method", "dish", "pat", "mercury", "wax", "specific_gravity"),
}


def carried_text(test: str, data: Mapping[str, Any]) -> str:
    return "; ".join(pair for key in KEYS[test] for pair in _pairs(data.get(key), key))


def _pairs(data: Any, name: str) -> Iterator[str]:
    if isinstance(data, dict):
        for key, item in data.items():
            yield from _pairs(item, f"{name}.{key}")
    elif isinstance(data, list):
        for index, item in enumerate(data):
            yield from _pairs(item, f"{name}.#{index}")
    elif data is not None:
        yield f"{name}={plain_digits(str(data)).translate(str.maketrans('٫²³µ;', '.23u,'))}"


def carried_data(test: str, text: str) -> dict[str, Any]:
    """Only the test's own keys: a file from elsewhere must not name files on this machine."""
    data: dict[str, Any] = {}
    for pair in text.split(";"):
        name, _, value = pair.strip().partition("=")
        *above, last = keys = name.split(".")
        if keys[0] in KEYS[test] and value and len(keys) < 9 and re.fullmatch(r"[\w.#]+", name):
            block = data
            for key in above:
                if not isinstance(block.get(key), dict):
                    block[key] = {}
                block = block[key]
            block[last] = value
    return dict(_listed(data))


def _listed(data: Any) -> Any:
    if not isinstance(data, dict):
        return data
    if data and all(key.startswith("#") for key in data):
        return [_listed(item) for item in data.values()]
    return {key: _listed(item) for key, item in data.items()}
