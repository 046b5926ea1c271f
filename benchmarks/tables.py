"""`soildaq analyse` on a logged oedometer test of a million rows, and on a tenth of that."""

import tempfile
from pathlib import Path

import numpy as np

from benchmarks.processes import timed
from tests.support import soildaq_json

SHEET = "test: oedometer\nspecimen: {diameter: 75 mm, height: 20 mm, initial_void_ratio: 1}\nreadings: readings.csv\n"
STRESSES = (12.5, 25, 50, 100, 200, 400, 800, 1600, 3200, 6400)
T50 = 600.0  # s


def write_table(path: Path, rows: int, style: str) -> None:
    seconds = np.linspace(0, 86400, rows // len(STRESSES))
    roots = np.pi * (np.arange(40)[:, None] + 0.5)
    degree = 1 - (2 / roots**2 * np.exp(-(roots**2) * 0.197 * seconds / T50)).sum(axis=0)
    noise = np.random.default_rng(1)
    with path.open("w", encoding="utf-16" if style == "saved" else "utf-8") as file:
        file.write("increment,stress (kPa),time (s),axial_displacement (mm)\n".replace(",", ",;"[style == "saved"]))
        for number, stress in enumerate(STRESSES):
            settlement = 0.5 * (number + degree) + noise.normal(0, 0.001, len(seconds))
            stamps = np.datetime64("2024-03-01") + ((seconds + 86400 * number) * 1000).astype("timedelta64[ms]")
            times = stamps.astype(str) if style == "dated" else (f"{each:.3f}" for each in seconds)
            text = "".join(f"{number + 1},{stress},{t},{d:.4f}\n" for t, d in zip(times, settlement, strict=True))
            file.write(text.replace(",", ";").replace(".", ",") if style == "saved" else text)


def analyse(rows: int, style: str) -> tuple[float, float]:
    """Seconds and megabytes."""
    with tempfile.TemporaryDirectory() as name:
        sheet = Path(name) / "sheet.yaml"
        sheet.write_text(SHEET)
        write_table(sheet.with_name("readings.csv"), rows, style)
        (result,) = soildaq_json("analyse", sheet)
        errors = [abs(increment["t50_s"] / T50 - 1) for increment in result["increments"]]
        assert len(errors) == len(STRESSES) and max(errors) < 0.05, "a fast answer must also be right"
        return timed("analyse", sheet.name, "--json", cwd=sheet.parent)


def measure() -> list[tuple[str, str, str]]:
    styles = {"plain": "", "saved": ", UTF-16 with decimal commas", "dated": ", with dates and times"}
    found = {style: analyse(1_000_000, style) for style in styles}
    rows = [
        (f"Analyse 1,000,000 rows{styles[style]}", "under 10 s and 500 MB", f"{seconds:.1f} s, {megabytes:.0f} MB")
        for style, (seconds, megabytes) in found.items()
    ]
    ratio = found["plain"][0] / analyse(100_000, "plain")[0]
    return [*rows, ("Time for ten times the rows", "about 10 times at most", f"{ratio:.1f} times")]


if __name__ == "__main__":
    for row in measure():
        print(" | ".join(row))
