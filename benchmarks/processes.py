"""Watching other processes through /proc."""

import os
import subprocess
import time
from pathlib import Path

from tests.support import COMMAND, ENVIRONMENT


def cpu_seconds(pid: int) -> float:
    """Of all its threads, to the nanosecond."""
    return time.clock_gettime((~pid << 3) | 2)  # clock_getcpuclockid(pid), which Python does not wrap


def megabytes(pid: int, key: str = "VmRSS") -> float:
    line = next(line for line in Path(f"/proc/{pid}/status").read_text().splitlines() if line.startswith(key))
    return int(line.split()[1]) / 1024


def timed(*arguments: object, cwd: Path) -> tuple[float, float]:
    """The seconds and peak megabytes of a whole `soildaq` process."""
    began, quiet = time.perf_counter(), subprocess.DEVNULL
    child = subprocess.Popen([*COMMAND, *map(str, arguments)], cwd=cwd, env=ENVIRONMENT, stdout=quiet, stderr=quiet)
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    assert child.returncode == 0, f"soildaq {arguments} failed"
    return time.perf_counter() - began, usage.ru_maxrss / 1024
