"""The instrument's end of the wire, behind a real socket."""

import asyncio
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager
from dataclasses import dataclass
from typing import cast
from urllib.parse import urlsplit

from pymodbus.framer import FramerRTU, FramerSocket
from pymodbus.pdu import DecodePDU

from drivers._modbus import from_words, to_words
from drivers._profile import Profile


@dataclass
class SimulatedInstrument:
    profile: Profile
    read: Callable[[str], float]  # a point's raw value; for an output, what was last written
    write: Callable[[str, float], None]


class _End(asyncio.Protocol):
    def __init__(self, instruments: Sequence[SimulatedInstrument], tcp: bool) -> None:
        self._instruments = instruments
        self._framer = (FramerSocket if tcp else FramerRTU)(DecodePDU(True))

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)

    def data_received(self, data: bytes) -> None:
        for instrument in self._instruments:
            for name, point in instrument.profile.points.items():
                if instrument.profile.protocol == "line":
                    if data == point.request.encode():
                        line = point.sends.format(value=instrument.read(name)) + instrument.profile.terminator
                        self._transport.write(line.encode())
                    continue
                _, request = self._framer.handleFrame(data, 0, 0)
                if not request or request.dev_id != instrument.profile.address or request.address != point.start:
                    continue
                code = request.function_code
                if point.table != {1: "coil", 5: "coil", 4: "input"}.get(code, "holding"):
                    continue
                if code in (5, 6, 16):
                    instrument.write(name, request.bits[0] if code == 5 else from_words(point, list(request.registers)))
                    body = (bytes([code]) + self._framer.decoder.encode(request))[:5]
                elif code == 1:
                    body = bytes([1, 1, bool(instrument.read(name))])
                else:
                    words = b"".join(word.to_bytes(2) for word in to_words(point, instrument.read(name)))
                    body = bytes([code, len(words)]) + words
                self._transport.write(self._framer.encode(body, request.dev_id, request.transaction_id))


@asynccontextmanager
async def serve_bus(url: str, instruments: Sequence[SimulatedInstrument]) -> AsyncIterator[str]:
    """Serve instruments at `url`, and give the url that reaches them (port 0 picks a free one)."""
    parts = urlsplit(url)
    loop = asyncio.get_running_loop()
    server = await loop.create_server(lambda: _End(instruments, parts.scheme == "tcp"), parts.hostname, parts.port or 0)
    try:
        yield f"{parts.scheme}://{parts.hostname}:{server.sockets[0].getsockname()[1]}"
    finally:
        server.close()
