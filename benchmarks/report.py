"""The report of a nine-increment oedometer test, from the start of the command to its exit."""

from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.processes import timed

SHEET = """
test: oedometer
specimen: {diameter: 75 mm, height: 20 mm, wet_mass: 163.5 g, dry_mass: 119.3 g, specific_gravity: 2.70}
stresses: [25 kPa, 50 kPa, 100 kPa, 200 kPa, 400 kPa, 800 kPa, 1600 kPa, 400 kPa, 100 kPa]
"""


def measure() -> list[tuple[str, str, str]]:
    with TemporaryDirectory() as name:
        folder, rows = Path(name), []
        (folder / "sheet.yaml").write_text(SHEET)
        timed("run", "sheet.yaml", "-o", "clay.soildaq", "--simulate", cwd=folder)
        for language in ("en", "fa"):
            command = ("report", "clay.soildaq", "-o", "clay.pdf", "--language", language)
            seconds, size = sorted(timed(*command, cwd=folder) for _ in range(3))[1]
            measured = f"Nine-increment oedometer report in `{language}`, median of 3"
            rows.append((measured, "under 8 s", f"{seconds:.1f} s, {size:.0f} MB"))
        return rows


if __name__ == "__main__":
    print(*measure(), sep="\n")
