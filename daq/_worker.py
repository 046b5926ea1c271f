"""Analysis and reports, off the polling path. A job is "module:function", and takes and gives JSON data."""

import asyncio
import json
import subprocess
import sys
from importlib import import_module
from typing import Any

from analysis import InputError
from daq._errors import WorkError
from daq._platform import lower_priority

TIMEOUT = 600.0  # s


def _call(job: str, arguments: list[Any]) -> Any:
    module, _, function = job.partition(":")
    return getattr(import_module(module), function)(*arguments)


def _call_apart(job: str, arguments: list[Any]) -> Any:
    # -P keeps the working folder off the path, where a user's "analysis" folder would shadow the package.
    command = [sys.executable, "-P", "-m", __name__]
    try:
        done = subprocess.run(
            command, input=json.dumps([job, arguments]).encode(), capture_output=True, timeout=TIMEOUT
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise WorkError(f"{job} failed: {error}") from None
    if done.returncode != 0:
        raise WorkError(f"{job} failed: {done.stderr.decode(errors='replace')[-2000:]}")
    answer = json.loads(done.stdout)
    if "error" in answer:
        raise InputError(answer["error"])
    return answer["value"]


class Worker:
    """`apart` gives each job a process, so that it takes neither the daemon's interpreter nor its memory."""

    def __init__(self, *, apart: bool) -> None:
        self._call = _call_apart if apart else _call
        # Two queues, so that a stage's estimate never waits behind a report.
        self._turns = {False: asyncio.Lock(), True: asyncio.Lock()}

    async def call(self, job: str, *arguments: Any, urgent: bool = False) -> Any:
        async with self._turns[urgent]:
            return await asyncio.to_thread(self._call, job, list(arguments))


def _main() -> None:
    lower_priority()
    output, sys.stdout = sys.stdout, sys.stderr
    try:
        answer = {"value": _call(*json.load(sys.stdin))}
    except InputError as error:
        answer = {"error": str(error)}
    json.dump(answer, output)


if __name__ == "__main__":
    _main()
