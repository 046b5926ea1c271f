"""How much of a 9600-baud RS-485 line the drivers use, where every byte takes its real time."""

import asyncio
import multiprocessing
import os
import time
import tty
from multiprocessing.connection import Connection

from pymodbus.client import ModbusSerialClient

from drivers._bus import Bus
from drivers._modbus import crc_holds, rtu_frame
from drivers._profile import LineSettings, Profile

SECONDS = 8.0
UNITS = 4
BYTE = 10 / 9600  # s: a start bit, eight data bits and a stop bit
GAP = 3.5 * BYTE  # the silence that Modbus demands before each frame


def allowed(registers: int) -> float:
    """Transactions a second: a request of 8 bytes, a reply of 5 and its registers, and a gap before each."""
    return 1 / ((8 + 5 + 2 * registers) * BYTE + 2 * GAP)


def _line(report: Connection) -> None:
    """The units and the wire. A request that does not leave the gap is ignored, as a real unit would."""
    far, near = os.openpty()
    tty.setraw(near)
    report.send(os.ttyname(near))
    free = 0.0
    while True:
        request = os.read(far, 8)
        began = time.monotonic()
        while len(request) < 8:
            request += os.read(far, 8 - len(request))
        if began < free or not crc_holds(request):
            continue
        size = 2 * int.from_bytes(request[4:6])
        reply = rtu_frame(request[0], bytes([request[1], size]) + bytes(size))
        for number, byte in enumerate(reply, 1):
            time.sleep(max(0.0, began + (8 + number) * BYTE + GAP - time.monotonic()))
            free = time.monotonic() + GAP
            os.write(far, bytes([byte]))


async def _ours(port: str, registers: int) -> float:
    bus = Bus(port, LineSettings())
    points = {f"r{at}": {"table": "input", "register": at} for at in range(registers)}
    profiles = [
        Profile.model_validate({"protocol": "modbus", "address": n + 1, "points": points}) for n in range(UNITS)
    ]
    instruments = [bus.instrument(profile) for profile in profiles]
    await instruments[0].read(tuple(points))
    good, began = 0, time.monotonic()

    async def poll(number: int) -> None:
        nonlocal good
        while time.monotonic() < began + SECONDS:
            found = await instruments[number].read(tuple(points))
            good += found["r0"].value is not None

    await asyncio.gather(*map(poll, range(UNITS)))
    rate = good / (time.monotonic() - began)
    await bus.close()
    return rate


def _baseline(port: str, registers: int) -> float:
    with ModbusSerialClient(port, baudrate=9600, timeout=0.5) as client:
        good, began = 0, time.monotonic()
        while time.monotonic() < began + SECONDS / 2:
            time.sleep(GAP)
            good += not client.read_input_registers(0, count=registers, device_id=good % UNITS + 1).isError()
        return good / (time.monotonic() - began)


def measure() -> list[tuple[str, str, str]]:
    ours, theirs = multiprocessing.Pipe()
    line = multiprocessing.get_context("spawn").Process(target=_line, args=(theirs,), daemon=True)
    line.start()
    rows = []
    try:
        port = ours.recv()
        for registers in (2, 8):
            rate, plain, most = asyncio.run(_ours(port, registers)), _baseline(port, registers), allowed(registers)
            what = (
                f"RS-485 at 9600 baud, {registers} registers a request: share of the {most:.1f} a second that it allows"
            )
            rows.append((what, "at least 90 %", f"{100 * rate / most:.0f} % (pymodbus: {100 * plain / most:.0f} %)"))
    finally:
        line.terminate()
        line.join()
    return rows


if __name__ == "__main__":
    for row in measure():
        print(*row, sep=" | ")
