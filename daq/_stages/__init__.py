"""The few kinds of stage that all procedures are made of. A kind lives in the module of its name."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

from daq._stages.base import KINDS, Stage


def load_stage(data: Mapping[str, Any]) -> Stage:
    """The inverse of `Stage.dump`."""
    import_module(f"{__name__}.{data['kind']}")
    return KINDS[data["kind"]].model_validate({key: value for key, value in data.items() if key != "kind"})
