"""Instruments from lab-file text, and the two kinds of far end: a transcript of bytes, and a simulator."""

import asyncio
import functools
import os
import tty
from contextlib import asynccontextmanager
from pathlib import Path

from analysis._documents import Document
from daq._lab.buses import read_buses
from drivers._bus import Bus
from simulators._wire import SimulatedInstrument, serve_bus

TCP, SOCKET = "tcp://127.0.0.1:0", "socket://127.0.0.1:0"
PATIENT = "timeout: 20 s"  # where no time-out is expected, so that a loaded machine causes none
SHORT = "timeout: 0.08 s"
IO = """protocol: modbus, points: {
    x: {table: input, register: 0, type: int32}, y: {table: input, register: 9, type: int32},
    out: {register: 0}, relay: {table: coil, register: 0}}"""


def in_a_loop(test):
    """Run an async test, which must leave no task behind and no exception in a callback."""

    async def checked(*arguments, **options):
        problems = []
        asyncio.get_running_loop().set_exception_handler(lambda loop, context: problems.append(context))
        await test(*arguments, **options)
        assert asyncio.all_tasks() == {asyncio.current_task()}
        assert not problems

    @functools.wraps(test)
    def run(*arguments, **options):
        asyncio.run(checked(*arguments, **options))

    return run


def described(*entries, bus=PATIENT, url=SOCKET):
    """A bus's settings, and the profiles of the instruments on it."""
    lines = "".join(f"\n  i{n}: {{bus: b, {entry}}}" for n, entry in enumerate(entries))
    document = Document.parse(f'buses:\n  b: {{url: "{url}", {bus}}}\ninstruments:{lines}', "lab.yaml")
    buses, instruments = read_buses(document, Path())
    return buses["b"].settings.model_copy(update={"startup": 0.0}), [each.profile for each in instruments.values()]


def simulated(profile, **values):
    """Its `values` are what it reads, and take what is written; `writes` lists the writes."""
    writes = []

    def write(point, value):
        writes.append((point, value))
        values[point] = value

    instrument = SimulatedInstrument(profile, lambda point: values.get(point, 0.0), write)
    instrument.values, instrument.writes = values, writes
    return instrument


@asynccontextmanager
async def connected(url, settings, *profiles, **options):
    bus = Bus(str(url), settings, **options)
    try:
        yield [bus.instrument(profile) for profile in profiles]
    finally:
        await bus.close()


@asynccontextmanager
async def on_the_wire(url, entry, *, bus=PATIENT, echo=False, trace=None, **values):
    """One instrument's driver, and its simulator."""
    settings, [profile] = described(entry, bus=bus, url=url)
    device = simulated(profile, **values)
    async with (
        serve_bus(str(url), [device], echo=echo) as served,
        connected(served, settings, profile, trace=trace) as [instrument],
    ):
        yield instrument, device


@asynccontextmanager
async def transcript(entry, script, *, bus=PATIENT):
    """A driver on a pseudo-terminal whose far end expects exactly these requests, and gives these replies."""
    settings, [profile] = described(entry, bus=bus)
    far, near = os.openpty()
    tty.setraw(near)
    script, heard = list(script), bytearray()

    def hear():
        heard.extend(os.read(far, 1024))
        if script and heard == script[0][0]:
            heard.clear()
            os.write(far, script.pop(0)[1])
        assert not heard or (script and script[0][0].startswith(heard)), f"unexpected request {heard.hex(' ')}"

    asyncio.get_running_loop().add_reader(far, hear)
    try:
        async with connected(os.ttyname(near), settings, profile.model_copy(update={"interval": 0.0})) as [instrument]:
            yield instrument
    finally:
        asyncio.get_running_loop().remove_reader(far)
        os.close(far)
        os.close(near)
    assert not script


def rtu(text):
    """A frame from hex, with the CRC worked out bit by bit as the Modbus specification describes."""
    data, crc = bytes.fromhex(text), 0xFFFF
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ (0xA001 if crc & 1 else 0)
    return data + crc.to_bytes(2, "little")


async def one(instrument, point, **options):
    return (await instrument.read((point,), **options))[point]


async def until_good(instrument, point):
    """A stalled machine may add time-outs, so tests with short ones wait for a value rather than demand it at once."""
    async with asyncio.timeout(60):
        while (raw := await one(instrument, point, urgent=True)).value is None:
            await asyncio.sleep(0.02)
    return raw.value
