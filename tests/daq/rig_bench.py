"""A one-rig laboratory on a simulated controller, inside the test's own process."""

import asyncio
import time
from contextlib import asynccontextmanager

from analysis._sheets import open_source
from daq._clock import Clock
from daq._lab import load_lab
from daq._laboratory import open_laboratory
from daq._simulation.bench import Bench
from daq._simulation.soils import DEFAULT_SOIL, load_soil
from daq._worker import Worker

LAB = """\
name: bench
web: {{port: 0}}
{more}
buses:
  controller: {{url: "tcp://127.0.0.1:{port}", timeout: 10 s}}
instruments:
  io:
    bus: controller
    protocol: modbus
    points:
      lvdt: {{table: input, register: 0, type: int32}}
      regulator: {{table: holding, register: 0, type: uint16}}
rigs:
  oed-1:
    poll: 20 Hz
    channels:
      axial_displacement: {{point: io.lvdt, unit: mm, scale: 0.0001, limits: [-12 mm, 12 mm]}}  # on the cap
    actuators:
      vertical_stress: {{point: io.regulator, unit: kPa, scale: 0.1, limits: [0 kPa, 3200 kPa]}}
"""
SHEET = """\
test: oedometer
specimen: {diameter: 75 mm, height: 20 mm}
seating: none
flood: never
stresses: [50 kPa, 100 kPa]
"""
BRIEF = "hold: 0.6 s\nread_at: [0.2 s, 0.4 s, 0.6 s]\n"
DAYS = "hold: 24 h\n"


def write_lab(folder, more="", port=0):
    (folder / "lab.yaml").write_text(LAB.format(more=more, port=port))
    return folder / "lab.yaml"


def sheet(folder, holds=BRIEF):
    (folder / "sheet.yaml").write_text(SHEET + holds)
    return open_source(folder / "sheet.yaml")


@asynccontextmanager
async def bench_laboratory(path, clock=None):
    """The laboratory, not yet begun, and the simulators behind it."""
    clock = clock or Clock()
    bench = Bench(load_lab(path), clock, load_soil(DEFAULT_SOIL), 1)
    async with bench.serving() as lab, open_laboratory(lab, clock, Worker(apart=False)) as laboratory:
        laboratory.writes_outputs = False
        yield laboratory, bench


async def until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        await asyncio.sleep(0.02)
    return found


async def run_to_end(laboratory, source):
    entry = await laboratory.start("oed-1", source)
    await until(lambda: entry.state != "running")
    await laboratory.chores_done()
    return entry


async def virtual_run(path, source, clock):
    async with bench_laboratory(path, clock) as (laboratory, _):
        entry = await laboratory.start("oed-1", source)
        laboratory.begin()
        await until(lambda: entry.state != "running")
        laboratory.rigs["oed-1"].stop()
        await laboratory.chores_done()
    return entry
