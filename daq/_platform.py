"""The one door to calls that differ between operating systems."""

import asyncio
import gc
import os
import signal
import sys
import time
from collections.abc import Callable, Coroutine
from contextlib import suppress
from pathlib import Path
from typing import IO, Any, TypeVar

T = TypeVar("T")


def steady_seconds() -> float:
    """A clock that never steps and, unlike `time.monotonic`, runs on while the PC is suspended."""
    if sys.platform == "linux":
        return time.clock_gettime(time.CLOCK_BOOTTIME)
    if sys.platform == "darwin":
        return time.clock_gettime(time.CLOCK_MONOTONIC)
    return time.perf_counter()


def boot_id() -> str | None:
    """Equal for two processes whose `steady_seconds` can be compared; None where the system does not say."""
    try:
        return Path("/proc/sys/kernel/random/boot_id").read_text().strip()
    except OSError:
        return None


def try_lock(file: IO[Any]) -> bool:
    """Take a lock that the system gives up when the file is closed or the process dies."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        return False
    return True


def lower_priority(*, idle: bool = False) -> None:
    """A nice process finishes its time slice first. An idle one gives way at once, but starves on a busy PC."""
    if sys.platform != "win32":
        os.nice(10)
    if sys.platform == "linux" and idle:
        with suppress(OSError):
            os.sched_setscheduler(0, os.SCHED_IDLE, os.sched_param(0))


def keep_prompt() -> None:
    """For a process that has finished starting, and must now answer on time."""
    gc.freeze()  # or each full collection would walk all that was imported
    gc.set_threshold(700)  # often, and so briefly
    sys.setswitchinterval(0.0003)  # or a busy thread would keep the loop waiting 5 ms after each system call


def run_loop(main: Coroutine[Any, Any, T]) -> T:
    # aiomqtt needs the selector loop, which is not the default on Windows.
    with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
        return runner.run(main)


def on_stop_signal(stop: Callable[[], object]) -> None:
    loop = asyncio.get_running_loop()
    numbers = [signal.SIGINT, signal.SIGTERM]
    if sys.platform == "win32":
        numbers.append(signal.SIGBREAK)
    elif signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # under nohup, a closed terminal stops nothing
        numbers.append(signal.SIGHUP)
    for number in numbers:
        signal.signal(number, lambda *_: loop.call_soon_threadsafe(stop))
