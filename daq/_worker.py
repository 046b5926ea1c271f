"""Analysis and reports, off the polling path. A job is "module:function", and takes and gives JSON data."""

import asyncio
import gc
import json
import os
import signal
import subprocess
import sys
import threading
import traceback
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from importlib import import_module
from typing import Any

from analysis import InputError
from daq._errors import WorkError
from daq._platform import lower_priority

TIMEOUT = 600.0  # s
LINGER = 30.0  # s that a process waits for another job, before its memory is given back


def _call(job: str, arguments: list[Any]) -> Any:
    module, _, function = job.partition(":")
    return getattr(import_module(module), function)(*arguments)


class _Process:
    """Takes one job at a time, each a line of JSON. It ends when its input does, so it cannot outlive the daemon."""

    def __init__(self, *options: str) -> None:
        self._options = options
        self._child: subprocess.Popen[bytes] | None = None
        self._idle: asyncio.TimerHandle | None = None
        self._thread = ThreadPoolExecutor(1)  # its own, so that long jobs cannot use up the loop's

    async def call(self, job: str, arguments: list[Any]) -> Any:
        if self._idle:
            self._idle.cancel()
            self._idle = None
        try:
            exchange = asyncio.get_running_loop().run_in_executor(self._thread, self._exchange, [job, arguments])
            answer = await asyncio.wait_for(exchange, TIMEOUT)
        except (OSError, ValueError) as error:  # a time-out is an OSError too
            self.end()
            raise WorkError(f"{job} failed: {error!r}") from None
        except asyncio.CancelledError:
            self.end()
            raise
        self._rest()
        if "value" not in answer:
            raise InputError(answer["error"]) if "error" in answer else WorkError(f"{job} failed: {answer['failure']}")
        return answer["value"]

    def _exchange(self, request: list[Any]) -> Any:
        if self._child is None or self._child.poll() is not None:
            # -P keeps the working folder off the path, where a user's "analysis" folder would shadow the package.
            command = [sys.executable, "-P", "-m", __name__, *self._options]
            self._child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        child = self._child
        assert child.stdin and child.stdout
        child.stdin.write(json.dumps(request).encode() + b"\n")
        child.stdin.flush()
        return json.loads(child.stdout.readline())

    def linger(self) -> None:
        if self._idle and self._child:
            self._idle.cancel()
            self._rest()

    def _rest(self) -> None:
        self._idle = asyncio.get_running_loop().call_later(LINGER, self.end)

    def end(self) -> None:
        def reap(child: subprocess.Popen[bytes]) -> None:
            with suppress(OSError), child:
                child.kill()

        child, self._child = self._child, None
        if child:
            child.kill()
            threading.Thread(target=reap, args=(child,)).start()


class Worker:
    """`apart` gives jobs a process of their own, so that they take neither the daemon's interpreter nor its memory."""

    def __init__(self, *, apart: bool, idle: bool = False) -> None:
        """With `idle`, jobs that are not urgent get only the processor time that nothing else wants."""
        # Two queues, so that a stage's estimate never waits behind a report.
        self._turns = {False: asyncio.Lock(), True: asyncio.Lock()}
        self._processes = {False: _Process(*["idle"] * idle), True: _Process()} if apart else {}

    async def call(self, job: str, *arguments: Any, urgent: bool = False) -> Any:
        async with self._turns[urgent]:
            if self._processes:
                return await self._processes[urgent].call(job, list(arguments))
            return await asyncio.to_thread(_call, job, list(arguments))

    def linger(self) -> None:
        """Put off the end of a resting process, for a job that may soon come. None is started."""
        for process in self._processes.values():
            process.linger()

    def close(self) -> None:
        for process in self._processes.values():
            process.end()


def _main() -> None:
    lower_priority(idle="idle" in sys.argv)
    gc.set_threshold(50_000)  # a page may be waiting for the imports
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the daemon's to handle
    # Whatever a library prints must not pass for an answer.
    output = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    for line in sys.stdin.buffer:
        try:
            answer = json.dumps({"value": _call(*json.loads(line))})
        except InputError as error:
            answer = json.dumps({"error": str(error)})
        except Exception:
            answer = json.dumps({"failure": traceback.format_exc()[-2000:]})
        try:
            print(answer, file=output, flush=True)
        except OSError:
            os._exit(0)  # the daemon has gone


if __name__ == "__main__":
    _main()
