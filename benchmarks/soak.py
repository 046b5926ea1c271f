"""A month of oedometer tests on 16 rigs in virtual time, and the size of a run file at the real polling rate."""

import asyncio
import os
from pathlib import Path
from tempfile import TemporaryDirectory

from analysis._config import CONFIG
from analysis._documents import Document
from analysis._sheets import make_source
from benchmarks.polling import SHEET, lab_text
from benchmarks.processes import megabytes
from daq._clock import VirtualClock
from daq._lab import make_lab
from daq._service import open_service
from daq._simulation.bench import Bench, rig_model
from daq._simulation.soils import load_soil, sheet_specimen
from daq._simulation.virtual import built_in_lab, virtual_laboratory
from tests.support import background, free_port, mosquitto, peer

DAY = 86400


async def month(folder: Path, broker: int) -> tuple[list[float], int]:
    """The process's MB at the end of each day, and the runs completed. The simulators share the process."""
    text = lab_text(list(range(1, 17)), broker)
    for number in range(1, 17):
        text = text.replace(f'127.0.0.1:{number}"', '127.0.0.1:0", timeout: 10 s')
    lab, clock, soil = make_lab(Document.parse(text, "lab"), folder / "lab.yaml"), VirtualClock(), load_soil()
    path = CONFIG / "templates" / "oedometer.yaml"
    source = make_source(Document("", {"flood": "never"}).over(Document.read(path)), path)
    bench, sizes = Bench(lab, clock, soil, 0), []
    async with bench.serving() as served, open_service(served, clock, simulated=True) as (laboratory, *_):
        laboratory.writes_outputs = False  # they are made in another process
        with clock.sleeper() as sleeper:
            laboratory.begin()
            for day in range(1, 31):
                for name in [name for name, rig in laboratory.rigs.items() if rig.run is None]:
                    bench.models[name] = rig_model("oedometer", soil, sheet_specimen(source, soil), day)
                    await laboratory.start(name, source)
                await sleeper.sleep_until(day * DAY)
                assert not any(rig.run and rig.run.alarm for rig in laboratory.rigs.values())
                sizes.append(megabytes(os.getpid()))
        return sizes, sum(entry.state == "completed" for entry in laboratory.runs.values())


async def day_at_full_rate(path: Path) -> float:
    source = make_source(Document.parse(SHEET, "sheet"), path)
    async with virtual_laboratory(built_in_lab(source, manual=False), load_soil(), 0) as (laboratory, _):
        laboratory.clock.poll_interval = lambda period, wanted: period
        entry = await laboratory.start("oedometer", source, path)
        laboratory.begin()
        while entry.state == "running":
            await asyncio.sleep(0.1)
    return path.stat().st_size / 2**20


def measure() -> list[tuple[str, str, str]]:
    with TemporaryDirectory() as name:
        folder, port = Path(name), free_port()
        listen = [peer("mosquitto_sub"), "-h", "127.0.0.1", "-p", port, "-q", "1", "-F", "%t", "-t", "soildaq/#"]
        with mosquitto(folder, port), (folder / "heard").open("w") as heard, background(listen, stdout=heard):
            sizes, completed = asyncio.run(month(folder, port))
        readings = (folder / "heard").read_text().count("/reading\n")
        size = asyncio.run(day_at_full_rate(folder / "day.soildaq"))
    return [
        (
            "Memory over 30 simulated days on 16 rigs, with a subscriber",
            "within 10 % after the first day",
            f"{max(sizes) / sizes[0] - 1:+.1%} ({sizes[0]:.0f} to {max(sizes):.0f} MB); {completed} runs, "
            f"{readings} readings heard",
        ),
        ("Nine-day oedometer run file: 9 × one day polled at 10 Hz throughout", "under 10 MB", f"{9 * size:.1f} MB"),
    ]


if __name__ == "__main__":
    print(*measure(), sep="\n")
