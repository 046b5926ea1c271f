"""kill -9 of a real daemon at seeded moments, while six rigs run short tests in real time."""

import asyncio
import json
import random
import re
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

from analysis import InputError
from analysis._documents import Document
from analysis._sheets import make_source
from analysis._yaml import dump_yaml
from daq._client import Client
from daq._clock import Clock
from daq._errors import WorkError
from daq._lab import make_lab
from daq._runs.catalogue import list_runs
from daq._runs.file import open_run_file
from daq._simulation.bench import Bench, rig_model
from daq._simulation.demo import lab_of
from daq._simulation.soils import load_soil, sheet_specimen
from tests.support import COMMAND, ENVIRONMENT, background, free_port, mosquitto, peer

LOADS = [200, 400, 100, 800]
READINGS = "read_at: [0.5 s, 1 s, 2 s, 3 s]\nread_every: 1 s\n"
OEDOMETER = f"""test: oedometer
specimen: {{diameter: 75 mm, height: 20 mm}}
stresses: [{", ".join(f"{load} kPa" for load in LOADS)}]
hold: 4 s
{READINGS}"""
SWELLING = "seating_time: 1 s\nswelling: {quiet: 3 s, trigger: 0.05 mm}\n"
RAM = "docking_rate: 6 mm/min\nunloading_rate: 20 mm/min\nstrain_rate: 20 %/min\nstop: {strain: 4 %}\n"
TRIAXIAL = f"""test: triaxial
specimen: {{diameter: 50 mm, height: 100 mm}}
effective_stress: 100 kPa
saturate: {{least_wait: 1 s, most_wait: 3 s, b_wait: 2 s, largest_back_pressure: 70 kPa}}
consolidate: {{until: time, most: 6 s}}
pressure_rate: 20 kPa/s
confining_time: 2 s
bleeding_time: 2 s
measure_height: no
{RAM}{READINGS}"""
SHEAR_BOX = f"""test: direct_shear
method: quick
specimen: {{width: 60 mm, length: 60 mm, height: 20 mm}}
normal_stress: 200 kPa
soak: none
seating_time: 1 s
consolidate: {{until: time, most: 4 s}}
shear_rate: 20 mm/min
stroke: 8 %
unloading_rate: 20 mm/min
{READINGS}"""
ASKED_RATE = "rates: {assumed_t50: 0.1 s, fastest: 20 %/min}"
RIGS = {
    "automatic": ("oedometer", OEDOMETER + SWELLING),
    "dead-weight": ("oedometer-manual", OEDOMETER + "seating: none\nflood: never"),
    "unconfined": ("unconfined", "test: unconfined\nspecimen: {diameter: 38 mm, height: 76 mm}\n" + RAM),
    "cu": ("triaxial", TRIAXIAL.replace("strain_rate: 20 %/min", ASKED_RATE) + "method: CU"),
    "cd": ("triaxial", TRIAXIAL + "method: CD"),
    "box": ("direct_shear", SHEAR_BOX),
}
SOIL = replace(load_soil(), cv=2000.0, swelling_pressure=20.0, saturation=0.999)  # it drains in seconds
SLOW_SOIL = replace(SOIL, cv=0.05)  # it shows no t₅₀, so that the choice of rate waits for the operator
REACTION = 2.0  # s that the technician takes over a prompt


@dataclass
class Tally:
    kinds: Counter = field(default_factory=Counter)  # of the stages that kills fell in
    published: int = 0
    lost: list = field(default_factory=list)
    duplicated: list = field(default_factory=list)
    disordered: list = field(default_factory=list)
    states: Counter = field(default_factory=Counter)
    alarms: list = field(default_factory=list)


class Technician:
    """Keeps every rig busy and answers its prompts, through the daemon's API."""

    def __init__(self, folder: Path, bench: Bench, lab, tally: Tally) -> None:
        self.client, self.bench, self.lab, self.tally = Client(folder / "lab.yaml"), bench, lab, tally
        self.models = {}  # by run
        self.starting = True

    async def call(self, *route: str, **body):
        if body:
            return await asyncio.to_thread(self.client.post, *route, body=body)
        return await asyncio.to_thread(self.client.get, *route)

    async def attend(self) -> None:
        """Until it is no longer starting tests, and all have ended."""
        while True:
            with suppress(WorkError, InputError):  # the daemon is dead, or has moved on
                rigs = (await self.call("status"))["rigs"]
                for entry in await self.call("runs"):
                    self.models.setdefault(entry["run"], self.bench.models[entry["rig"]])
                if not self.starting and all(rig["state"] == "idle" for rig in rigs.values()):
                    return
                for name, rig in rigs.items():
                    await self.see_to(name, rig)
            await asyncio.sleep(0.3)

    async def see_to(self, name: str, rig: dict) -> None:
        if rig["state"] == "idle" and self.starting:
            source = make_source(Document.parse(RIGS[name][1], name), Path(name))
            soil = SLOW_SOIL if name == "cu" else SOIL
            self.bench.mount(name, rig_model(source.sheet.test, soil, sheet_specimen(source, soil), 0))
            await self.call("runs", rig=name, sheet=RIGS[name][1])
        elif rig["state"] == "alarm":
            self.tally.alarms.append((rig["run"], rig["alarm"]))
            await self.call("rigs", name, "abort", run=rig["run"])
        elif rig["state"] == "waiting" and rig["stage_time_s"] > REACTION:
            model, load = self.bench.models[name], re.search(r"hanger.*\((\d+) kPa\)", rig["prompt"])
            if load and model.stress != int(load[1]):
                model.drive("vertical_stress", int(load[1]), Clock().now())
            else:
                await self.call("rigs", name, "confirm", run=rig["run"], prompt_id=rig["prompt_id"])


def note_stages(data: Path, tally: Tally) -> None:
    for entry in list_runs(data):
        if entry.state == "running":
            with open_run_file(entry.path) as run:
                tally.kinds[run.plan()[run.checkpoint.get("sequence", {}).get("position", 0)]["kind"]] += 1


async def torment(folder: Path, broker: int, kills: int, seed: int, names: list[str], tally: Tally) -> dict:
    data = lab_of({name: RIGS[name][0] for name in names}) | {"mqtt": {"url": f"mqtt://127.0.0.1:{broker}"}}
    for name in names:
        data["rigs"][name]["resume_shear"] = "no" if name == "cu" else "yes"
    lab, chance = make_lab(Document("lab", data), folder / "lab.yaml"), random.Random(seed)
    bench = Bench(lab, Clock(), SOIL, seed)
    async with bench.serving() as served:
        for name, bus in served.buses.items():
            data["buses"][name]["url"] = bus.url
        (folder / "lab.yaml").write_text(dump_yaml(data))
        technician = Technician(folder, bench, lab, tally)
        attending = asyncio.create_task(technician.attend())
        for life in range(kills + 1):
            with (folder / "serve.log").open("w") as log:
                process = await asyncio.create_subprocess_exec(
                    *COMMAND, "serve", cwd=folder, env=ENVIRONMENT, stdout=log, stderr=log
                )
            try:
                while "Serving" not in (said := (folder / "serve.log").read_text()) or not technician.models:
                    assert process.returncode is None, said
                    await asyncio.sleep(0.02)
                if life < kills:
                    await asyncio.sleep(chance.uniform(0.0, 2.5))
                else:
                    technician.starting = False
                    await asyncio.wait_for(attending, 600)
                    await caught_up(folder)
            finally:
                process.kill()
                await process.wait()
            assert "Traceback" not in (said := (folder / "serve.log").read_text()), said
            await asyncio.to_thread(note_stages, lab.data, tally)
        return technician.models


def heard_readings(folder: Path) -> list[dict]:
    return [json.loads(line) for line in (folder / "heard").read_text().rpartition("\n")[0].splitlines()]


def stored_readings(folder: Path) -> dict:
    stored = {}
    for entry in list_runs(folder / "runs"):
        with open_run_file(entry.path) as run:
            stored |= {(run.id, each.seq): json.loads(json.dumps(each.payload(run.id))) for each in run.readings()}
    return stored


async def caught_up(folder: Path) -> None:
    stored = stored_readings(folder).keys()
    for _ in range(100):
        if stored <= {(each["run"], each["seq"]) for each in heard_readings(folder)}:
            return
        await asyncio.sleep(0.3)


def in_order(rig: str, model) -> bool:
    """Judged by what reached the simulated rig."""
    if RIGS[rig][0].startswith("oedometer"):
        stresses = [round(stress, 1) for _, stress in model.history]
        seating = stresses[: -len(LOADS)]
        return stresses[-len(LOADS) :] == LOADS and all(a < b < LOADS[0] for a, b in pairwise(seating))
    return RIGS[rig][0] != "triaxial" or all(each.back <= each.cell + 1e-6 for each in model.history)


def campaign(folder: Path, kills: int, seed: int, names: list[str]) -> Tally:
    tally, port = Tally(), free_port()
    listen = [peer("mosquitto_sub"), "-h", "127.0.0.1", "-p", port, "-q", "1", "-t", "soildaq/+/+/reading"]
    with mosquitto(folder, port), (folder / "heard").open("w") as output, background(listen, stdout=output):
        models = asyncio.run(torment(folder, port, kills, seed, names, tally))
    stored, heard = stored_readings(folder), heard_readings(folder)
    told = {(each["run"], each["seq"]) for each in heard}
    tally.published = len(told)
    # QoS 1 may deliver a message again, but each copy must be what the run file holds.
    tally.lost = [each for each in heard if each | stored.get((each["run"], each["seq"]), {"run": None}) != each]
    tally.lost += stored.keys() - told
    slots = Counter(
        (run, each["stage"], each["planned_s"], each["elapsed_s"] if each["planned_s"] is None else 0)
        for (run, _), each in stored.items()
        # The steps of strain that went by in one outage are all marked missed at its end.
        if each["planned_s"] is not None or each["quality"] != "missed"
    )
    tally.duplicated = [slot for slot, count in slots.items() if count > 1]
    for entry in list_runs(folder / "runs"):
        tally.states[entry.state] += 1
        if not in_order(entry.rig, models[entry.run]):
            tally.disordered.append(entry.run)
    return tally


def measure() -> list[tuple[str, str, str]]:
    with TemporaryDirectory() as name:
        tally = campaign(Path(name), 200, 1, list(RIGS))
    kinds = ", ".join(f"{kind} {count}" for kind, count in sorted(tally.kinds.items()))
    return [
        (
            "200 kills of the daemon, on six rigs",
            "no published reading lost or duplicated, no setpoint out of order, every run completed",
            f"of {tally.published} readings {len(tally.lost)} lost and {len(tally.duplicated)} duplicated; "
            f"{len(tally.disordered)} runs out of order; "
            f"{tally.states['completed']} of {tally.states.total()} completed",
        ),
        ("Stages that those kills fell in", "every kind", kinds),
    ]


if __name__ == "__main__":
    print(*measure(), sep="\n")
