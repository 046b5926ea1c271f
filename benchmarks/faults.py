"""100,000 transactions under a seeded mix of every fault, counting the wrong values that are marked good."""

import asyncio
import random
from collections import Counter
from contextlib import AsyncExitStack
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from analysis._documents import Document
from daq._lab.buses import read_buses
from drivers import DriverError
from drivers._bus import Bus
from simulators._wire import Fault, SimulatedInstrument, serve_bus

TRANSACTIONS = 100_000
BUSES = 10  # of each kind, at once: most of the time goes in waiting out time-outs
SHARE = 0.15  # of the replies are spoilt
UNPLUG_EVERY = 800  # transactions
# The quiet period is long beside the lateness, so that a stall of the machine does not carry a reply beyond it.
TIMEOUT, LATENESS, QUIET = 0.03, 0.045, 0.25

_IO = """protocol: modbus, points: {x: {table: input, register: 0, type: int32}, out: {register: 0},
    y: {table: input, register: 9, type: float32}, relay: {table: coil, register: 0}}"""
# The url (none for a pseudo-terminal), and each instrument with the points to read.
KINDS = {
    "rtu": ("", {f"address: 1, {_IO}": "x y", f"address: 2, write_function: 6, {_IO}": "x y"}),
    "rtu over tcp": (
        "socket://127.0.0.1:0",
        {f"address: 1, {_IO}": "x y", "address: 2, profile: keller-series30": "pressure temperature"},
    ),
    "tcp": ("tcp://127.0.0.1:0", {f"address: 1, {_IO}": "x y", "address: 2, profile: laumas-tlb": "gross net"}),
    "dcon": (
        "",
        {"address: 1, profile: adam-4017": "ai0 ai1", "address: 2, profile: icpdas-i7017, checksum: true": "ai0 ai1"},
    ),
    "line": ("", {"profile: digimatic-mux4": "gauge1 gauge2", "profile: and-balance": "mass"}),
}


async def endure(kind: str, transactions: int, seed: int) -> Counter[str]:
    """Every read finds a new value in the instrument, so that a stale or a neighbour's one shows as wrong."""
    url, entries = KINDS[kind]
    tally: Counter[str] = Counter()
    chance = random.Random(seed)

    def count(sent: bool, data: bytes) -> None:
        tally["transactions"] += sent

    with TemporaryDirectory() as folder:
        url = url or f"{folder}/port"
        line = f'url: "{url}", baud: 115200, format: 8N1, timeout: {TIMEOUT} s, quiet: {QUIET} s'
        text = "".join(f"\n  i{n}: {{bus: b, {entry}}}" for n, entry in enumerate(entries))
        buses, specs = read_buses(Document.parse(f"buses:\n  b: {{{line}}}\ninstruments:{text}", kind), Path(folder))
        truths: list[Counter[str]] = [Counter() for _ in specs]
        devices = [
            SimulatedInstrument(spec.profile, truth.__getitem__, partial(dict.__setitem__, truth), lateness=LATENESS)
            for spec, truth in zip(specs.values(), truths, strict=True)
        ]
        for number, device in enumerate(devices):
            device.misbehave(list(Fault), SHARE, seed * 10 + number)
        async with AsyncExitStack() as plugged:
            url = await plugged.enter_async_context(serve_bus(url, devices))
            bus = Bus(url, buses["b"].settings, trace=count)
            units = list(zip([bus.instrument(each.profile) for each in devices], truths, entries.values(), strict=True))
            unplug_at, value = UNPLUG_EVERY, 0
            while tally["transactions"] < transactions:
                if tally["transactions"] >= unplug_at:
                    unplug_at += UNPLUG_EVERY
                    await plugged.aclose()
                    await plugged.enter_async_context(serve_bus(url, devices, echo=chance.random() < 0.5))
                instrument, truth, points = chance.choice(units)
                value = value % 900 + 1
                found: float | None
                if "out" in instrument.profile.points and chance.random() < 0.1:
                    point = chance.choice(["out", "relay"])
                    wanted = value if point == "out" else 1 - truth[point]
                    try:
                        found = await instrument.write(point, wanted)
                    except DriverError:
                        found = None
                else:
                    point = chance.choice(points.split())
                    truth[point] = wanted = value * chance.choice([1, -1])
                    found = (await instrument.read((point,), urgent=True))[point].value
                if found is None:
                    tally["gaps"] += 1
                    await asyncio.sleep(0.01)
                else:
                    tally["good" if abs(found - wanted) < 0.01 and truth[point] == wanted else "wrong"] += 1
            await bus.close()
    return tally


def measure() -> list[tuple[str, str, str]]:
    async def main() -> Counter[str]:
        kinds = list(KINDS) * BUSES
        runs = (endure(kind, TRANSACTIONS // len(kinds), seed) for seed, kind in enumerate(kinds))
        return sum(await asyncio.gather(*runs), Counter())

    tally = asyncio.run(main())
    what = f"Wrong values marked good in {tally['transactions']:,} transactions, {SHARE:.0%} of them given a fault"
    return [(what, "0", f"{tally['wrong']} ({tally['good']:,} values, {tally['gaps']:,} gaps)")]


if __name__ == "__main__":
    for row in measure():
        print(*row, sep=" | ")
