"""Run the benchmarks, each in a process of its own, and print their table."""

import json
import os
import platform
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
ONE = "import json; from benchmarks.{} import measure; print(json.dumps(measure()))"


def main() -> int:
    known = sorted(
        path.stem for path in Path(__file__).parent.glob("[a-z]*.py") if "\ndef measure(" in path.read_text()
    )
    if unknown := set(sys.argv[1:]) - set(known):
        print(f"no benchmark {', '.join(unknown)}; choose from {', '.join(known)}", file=sys.stderr)
        return 2
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Benchmark | Measure | Target | Found |\n|---|---|---|---|", flush=True)
    failed = False
    for name in sys.argv[1:] or known:
        environment = {"OPENBLAS_NUM_THREADS": "1"} | os.environ
        done = subprocess.run(
            [sys.executable, "-c", ONE.format(name)], cwd=ROOT, env=environment, stdout=subprocess.PIPE
        )
        failed |= done.returncode != 0
        for row in [("could not be run", "", "")] if done.returncode else json.loads(done.stdout.splitlines()[-1]):
            print(f"| `{name}` | {' | '.join(row)} |", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
