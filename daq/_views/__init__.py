"""What the web pages show of run files. These are jobs for a worker, and never run in the daemon's process."""

from importlib import import_module
from typing import Any

from daq._strict_json import strict_json


def encoded(job: str, *arguments: Any) -> str:
    """The answer of "module:function" as JSON text, which the daemon passes on without taking it apart."""
    module, _, function = job.partition(":")
    answer = getattr(import_module(f"{__name__}.{module}"), function)(*arguments)
    return strict_json(answer).decode()


def load(module: str) -> None:
    import_module(f"{__name__}.{module}")
