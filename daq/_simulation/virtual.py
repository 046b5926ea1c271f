"""One test on a simulated rig, in virtual time."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from analysis._config import CONFIG
from analysis._sheets import Source
from daq._clock import VirtualClock
from daq._lab import Lab, load_lab
from daq._laboratory import Laboratory, open_laboratory
from daq._procedures import procedure
from daq._simulation.bench import Bench
from daq._simulation.operator import attending
from daq._worker import Worker
from simulators._soil import Soil


def built_in_lab(source: Source[Any], *, manual: bool) -> Lab:
    procedure(source)
    return load_lab(CONFIG / "rigs" / f"{source.sheet.test}{'-manual' if manual else ''}.yaml")


@asynccontextmanager
async def virtual_laboratory(lab: Lab, soil: Soil, seed: int) -> AsyncIterator[tuple[Laboratory, Bench]]:
    """The lab's one rig, on simulators and with an operator."""
    clock = VirtualClock()
    bench = Bench(lab, clock, soil, seed)
    with TemporaryDirectory() as data:
        async with (
            bench.serving() as served,
            open_laboratory(replace(served, data=Path(data)), clock, Worker(apart=False), simulated=True) as laboratory,
            attending(laboratory, bench, next(iter(lab.rigs)), seed),
        ):
            laboratory.writes_outputs = False
            yield laboratory, bench
