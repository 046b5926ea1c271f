"""Whole commands, from start to exit."""

from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.processes import timed
from tests.support import daemon, free_port, soildaq


def measure() -> list[tuple[str, str, str]]:
    with TemporaryDirectory() as name:
        folder = Path(name)
        soildaq("init", folder)
        lab = folder / "lab.yaml"
        lab.write_text(
            lab.read_text().replace("8750", "0").replace("5020", str(free_port())).replace("5021", str(free_port()))
        )
        with daemon(folder):
            quick = [median(timed(word, cwd=folder)[0] for _ in range(9)) for word in ("status", "--help")]
        rows = [("`status` and `--help`, median of 9", "under 0.4 s", "{:.2f} s and {:.2f} s".format(*quick))]
        seconds, size = timed("run", "oedometer.yaml", "-o", "oedometer.soildaq", "--simulate", cwd=folder)
        rows.append(
            ("Nine-day oedometer test, `run --simulate`", "under 10 s and 200 MB", f"{seconds:.1f} s, {size:.0f} MB")
        )
        sheets = [
            path for word in ("triaxial", "unconfined", "direct") for path in sorted(folder.glob(f"{word}*.yaml"))
        ]
        slowest = max(
            timed("run", path, "-o", path.with_suffix(".soildaq"), "--simulate", cwd=folder)[0] for path in sheets
        )
        rows.append(
            (f"The slowest of `init`'s {len(sheets)} strength sheets, likewise", "under 20 s", f"{slowest:.1f} s")
        )
        return [*rows, ("`demo`", "under 90 s", f"{timed('demo', cwd=folder)[0]:.0f} s")]


if __name__ == "__main__":
    print(*measure(), sep="\n")
