"""Live values with no test involved: from the daemon if it runs, since it holds the ports, else from the ports."""

import asyncio
import itertools
import math
from collections.abc import AsyncGenerator, Callable, Collection, Mapping
from contextlib import aclosing
from typing import NamedTuple

from analysis._errors import suggest
from daq import _data_folder
from daq._client import Client
from daq._clock import Clock
from daq._engine.station import Station, open_instruments
from daq._engine.tares import Tares
from daq._errors import Conflict, NotFound, WorkError
from daq._lab import Lab
from daq._runs.records import Values


class Sampled(NamedTuple):
    """One poll of a rig."""

    rig: str
    raws: Values
    values: Values  # in the inside units, from the rig's zeros
    faults: Mapping[str, str]  # the quality of each gap
    details: Mapping[str, str]  # of each gap, with the remedy


async def polls(
    lab: Lab, names: Collection[str], count: int | None = None, trace: Callable[[str], None] | None = None
) -> AsyncGenerator[Sampled, None]:
    """`count` polls of each rig, or no end of them. Use `aclosing` to leave early. Nothing is written to any output."""
    for name in names:
        if name not in lab.rigs:
            raise NotFound(f'no rig "{name}" in {lab.path}; {suggest(name, lab.rigs)}')
    client = Client(lab.path)
    if (served := client.running()) and trace:
        raise Conflict("the daemon holds the ports, so their bytes cannot be shown; stop it first")
    source = _from_daemon(lab, client, names) if served else _from_ports(lab, names, count, trace)
    left = dict.fromkeys(names, math.inf if count is None else count)
    async with aclosing(source):
        while any(left.values()):
            sampled = await anext(source)
            if left[sampled.rig]:
                left[sampled.rig] -= 1
                yield sampled


async def _from_daemon(lab: Lab, client: Client, names: Collection[str]) -> AsyncGenerator[Sampled, None]:
    seen: dict[str, str] = {}
    while True:
        rigs = (await asyncio.to_thread(client.get, "status"))["rigs"]
        for name in names:
            if name not in rigs or rigs[name]["raw"].keys() != lab.rigs[name].channels.keys():
                raise WorkError(f"{name} has changed in {lab.path} since the daemon started; restart `soildaq serve`")
            rig = rigs[name]
            if seen.get(name) != rig["utc"] and "unpolled" not in rig["quality"].values():
                seen[name] = rig["utc"]
                faults = {role: quality for role, quality in rig["quality"].items() if quality != "good"}
                yield Sampled(name, rig["raw"], rig["values"], faults, rig["faults"])
        await asyncio.sleep(0.1)


async def _from_ports(
    lab: Lab, names: Collection[str], count: int | None, trace: Callable[[str], None] | None
) -> AsyncGenerator[Sampled, None]:
    clock, queue = Clock(), asyncio.Queue[Sampled | Exception](maxsize=1)

    async def keep_polling(name: str, station: Station) -> None:
        rig = lab.rigs[name]
        try:
            tares, due = Tares.of_zeros(rig, _data_folder.read_zeros(lab.data, name)), clock.now()
            for _ in itertools.islice(itertools.count(), count):
                await asyncio.sleep(due - clock.now())
                poll = await station.poll()
                await queue.put(Sampled(name, poll.raws, tares.apply(poll.values), poll.faults, poll.details))
                due = max(due + rig.period, clock.now())
        except Exception as error:
            await queue.put(error)

    async with open_instruments(lab, clock, trace) as instruments:
        tasks = [asyncio.create_task(keep_polling(name, Station(lab.rigs[name], instruments, clock))) for name in names]
        try:
            while not isinstance(sampled := await queue.get(), Exception):
                yield sampled
            raise sampled
        finally:
            for task in tasks:
                task.cancel()
            await asyncio.gather(*tasks, return_exceptions=True)
