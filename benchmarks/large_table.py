"""Time and memory of `soildaq analyse` on a logged oedometer test of a million rows, and on a tenth of that."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.consolidation import as_read, settlement

ROOT = Path(__file__).resolve().parents[1]
INCREMENTS, T50 = 10, 600.0


def write_test(folder: Path, rows: int) -> Path:
    random, seconds = np.random.default_rng(1), np.linspace(0, 86400, rows // INCREMENTS)
    with (folder / f"{rows}.csv").open("w") as table:
        table.write("increment,stress (kPa),time (s),axial_displacement (mm)\n")
        moved = settlement(seconds, T50, 0.5, 0.05, 0.05, 1)
        for index in range(INCREMENTS):
            readings = as_read(index * moved[-1] + moved, random)
            np.savetxt(table, np.column_stack([seconds, readings]), fmt=f"{index + 1},{6.25 * 2**index},%.3f,%.3f")
    sheet = folder / f"{rows}.yaml"
    sheet.write_text(f"test: oedometer\nspecimen: {{diameter: 75 mm, height: 20 mm}}\nreadings: {rows}.csv\n")
    return sheet


def analyse(sheet: Path) -> tuple[float, float]:
    """Seconds, and the peak of memory in MB."""
    started = time.perf_counter()
    command = [sys.executable, "-m", "daq", "analyse", str(sheet), "--json"]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE) as process:
        assert process.stdout
        result = json.load(process.stdout)
        usage = os.wait4(process.pid, 0)[2]
    seconds = time.perf_counter() - started
    errors = [abs(increment["t50_s"] / T50 - 1) for increment in result["increments"]]
    assert len(errors) == INCREMENTS and max(errors) < 0.05, "a fast answer must also be right"
    return seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def measure() -> list[tuple[str, str, str]]:
    with tempfile.TemporaryDirectory() as folder:
        (small, _), (large, memory) = (analyse(write_test(Path(folder), rows)) for rows in (100_000, 1_000_000))
    return [
        ("Analysing a table of a million rows", "< 10 s, < 500 MB", f"{large:.1f} s, {memory:.0f} MB"),
        ("Time for a million rows over that for 100,000", "≤ about 10", f"{large / small:.1f}"),
    ]


if __name__ == "__main__":
    for row in measure():
        print(*row, sep=" | ")
