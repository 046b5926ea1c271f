"""JSON for other programs. A run file may hold NaN and Infinity, for which they would refuse the whole message."""

import json
from typing import Any

import pydantic_core


def strict_json(data: Any) -> bytes:
    """UTF-8, with null for a number that is not finite."""
    try:
        return pydantic_core.to_json(data, inf_nan_mode="null")
    except ValueError:  # text that is not Unicode, as a file's name may be
        finite = json.loads(json.dumps(data), parse_constant=lambda _: None)
        return json.dumps(finite, separators=(",", ":")).encode()
