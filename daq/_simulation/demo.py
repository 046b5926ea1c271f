"""The demonstration: a small laboratory on simulators, behind the whole daemon."""

import asyncio
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Any

from analysis import InputError
from analysis._config import CONFIG
from analysis._documents import Document
from analysis._files import write_whole
from analysis._sheets import Source, make_source
from analysis._yaml import dump_yaml
from daq._clock import VirtualClock
from daq._foreground import follow
from daq._lab import make_lab
from daq._runs.catalogue import RunEntry, list_runs
from daq._runs.file import open_run_file
from daq._service import Service, open_service
from daq._simulation.bench import Bench, rig_model
from daq._simulation.operator import attending
from daq._simulation.soils import load_soil, sheet_specimen

LAB_FILE = "demo.yaml"
# Each rig, and the built-in one that it copies.
RIGS = {"oed-1": "oedometer-manual", "oed-2": "oedometer", "tx-1": "triaxial", "tx-2": "triaxial", "tx-3": "triaxial"}
RIGS |= {"ucs-1": "unconfined", "shear-1": "direct_shear"}
CU_STRESSES = {"tx-1": "200 kPa", "tx-2": "400 kPa", "tx-3": "600 kPa"}  # above the clay's preconsolidation pressure
WATCHED_SPEED = 60.0  # a minute each second


def _renamed(data: Any, rig: str) -> Any:
    """A built-in rig's entries, with `rig` before the name of each bus and instrument."""
    if not isinstance(data, dict):
        return data
    return {key: f"{rig}-{each}" if key in ("bus", "point") else _renamed(each, rig) for key, each in data.items()}


def lab_of(rigs: Mapping[str, str]) -> dict[str, Any]:
    """A lab file's data, with a copy of a built-in rig under each name."""
    data: dict[str, Any] = {"name": "demo", "web": {"port": "0"}, "buses": {}, "instruments": {}, "rigs": {}}
    for rig, model in rigs.items():
        own = _renamed(Document.read(CONFIG / "rigs" / f"{model}.yaml").data, rig)
        for section in ("buses", "instruments"):
            data[section] |= {f"{rig}-{name}": entry for name, entry in own[section].items()}
        (data["rigs"][rig],) = own["rigs"].values()
    return data


def _sheet(template: str, **changes: Any) -> Source[Any]:
    path = CONFIG / "demo" / f"{template}.yaml"
    return make_source(Document(path.name, changes).over(Document.read(path)), path)


def _claim(folder: Path) -> None:
    """The folder may hold an earlier demo, but nothing of a real laboratory's."""
    lab, foreign = folder / LAB_FILE, False
    for entry in list_runs(folder):
        if not entry.error:
            with open_run_file(entry.path) as run:
                foreign |= run.state == "running" and not run.header["simulated"]
    if foreign or folder.is_file() or (lab.exists() and Document.read(lab).data.get("name") != "demo"):
        raise InputError(f"{folder}: is in use for something else; give the demo another folder with -o")


class Demo:
    def __init__(self, service: Service, bench: Bench, clock: VirtualClock) -> None:
        self.service, self._laboratory, self._bench, self._clock = service, service.laboratory, bench, clock
        self._soil, self._mounted = load_soil(), 0
        self._laboratory.mount, self._laboratory.hands = self._mount, self._do_by_hand

    def _mount(self, rig: str, source: Source[Any]) -> None:
        self._mounted += 1
        specimen = sheet_specimen(source, self._soil)
        self._bench.mount(rig, rig_model(source.sheet.test, self._soil, specimen, self._mounted))

    async def run_quickly(self, stop: asyncio.Event) -> dict[str, RunEntry]:
        """An oedometer test and three CU tests, as fast as they will go."""
        laboratory = self._laboratory
        laboratory.writes_outputs = False  # the three CU tests are reported as one set
        sheets = {"oed-1": _sheet("oedometer")}
        for letter, (rig, stress) in zip("ABC", CU_STRESSES.items(), strict=True):
            sheets[rig] = _sheet("triaxial", effective_stress=stress, specimen={"id": letter})
        with self._clock.sleeper():  # time stands still until all have started
            laboratory.begin()
            for name in [name for name, rig in laboratory.rigs.items() if rig.run]:
                await laboratory.act(name, "abort")  # left by an earlier demo, whose specimens are gone
            entries = {rig: await laboratory.start(rig, sheet) for rig, sheet in sheets.items()}
        async with attending(laboratory, self._bench, "oed-1", 0):
            await follow(laboratory, sheets, stop, quiet=True)
        self._clock.speed = WATCHED_SPEED
        return entries

    async def run_slowly(self, stop: asyncio.Event) -> None:
        """More tests, at a pace to follow, with the visitor as the operator."""
        self._laboratory.writes_outputs = True
        sample = {"borehole": "BH2", "id": "U7"}
        for rig in ("oed-1", "oed-2"):
            await self._laboratory.start(rig, _sheet("oedometer", hold="end_of_primary", sample=sample))
        await self._laboratory.start("tx-1", _sheet("triaxial", sample=sample))
        await stop.wait()

    def _do_by_hand(self, rig: str, wanted: Mapping[str, float]) -> None:
        for role, value in wanted.items():
            self._bench.models[rig].drive(role, value, self._clock.now())


@asynccontextmanager
async def open_demo(folder: Path) -> AsyncIterator[Demo]:
    _claim(folder)
    path, clock = folder / LAB_FILE, VirtualClock()
    data = lab_of(RIGS) | {"data": ".", "mqtt": {"embedded": "true", "url": "mqtt://127.0.0.1:0"}}
    bench = Bench(make_lab(Document(str(path), data), path), clock, load_soil(), 0)
    async with bench.serving() as served, open_service(served, clock, simulated=True) as service:
        write_whole(path, dump_yaml(data))
        yield Demo(service, bench, clock)
