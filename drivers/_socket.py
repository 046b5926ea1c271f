"""A TCP connection to a Modbus server or a serial device server."""

import asyncio
import socket
from collections.abc import Callable
from urllib.parse import urlsplit

from drivers._errors import PortError

CONNECT_PATIENCE = 3.0  # s
UNACKNOWLEDGED = 10_000  # ms; left alone, the system would retransmit into a pulled cable for a quarter of an hour


class SocketConnection(asyncio.BufferedProtocol):
    replaced = False

    def __init__(self, url: str, heard: Callable[[bytes], None], lost: Callable[[], None]) -> None:
        self._url, self._heard, self._lost = url, heard, lost
        # A plain Protocol would allocate 256 kB for each reply.
        self._buffer = memoryview(bytearray(4096))
        self._transport: asyncio.Transport | None = None
        self._closing = False

    async def open(self) -> None:
        parts = urlsplit(self._url)
        try:
            async with asyncio.timeout(CONNECT_PATIENCE):
                self._transport, _ = await asyncio.get_running_loop().create_connection(
                    lambda: self, parts.hostname or "", 502 if parts.port is None else parts.port
                )
        except (OSError, ValueError) as error:
            if isinstance(error, ConnectionRefusedError):
                words = "nothing listens there; check the port number, and that no other program holds the device"
            elif isinstance(error, socket.gaierror | ValueError):
                words = "no such host; check its name"
            else:
                words = "it cannot be reached; check its power, cable and address"
            raise PortError("disconnected", f"cannot connect to {self._url}: {words}") from None
        if self._transport.is_closing():
            raise PortError("busy", f"{self._url} hangs up at once; close the program that is connected to it")
        connection = self._transport.get_extra_info("socket")
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        for name, value in (("TCP_USER_TIMEOUT", UNACKNOWLEDGED), ("TCP_KEEPIDLE", 10), ("TCP_KEEPINTVL", 2)):
            if hasattr(socket, name):
                connection.setsockopt(socket.IPPROTO_TCP, getattr(socket, name), value)

    def get_buffer(self, sizehint: int) -> memoryview:
        return self._buffer

    def buffer_updated(self, nbytes: int) -> None:
        self._heard(bytes(self._buffer[:nbytes]))

    def connection_lost(self, exc: Exception | None) -> None:
        if not self._closing:
            self._lost()

    def write(self, data: bytes) -> None:
        assert self._transport
        self._transport.write(data)

    def close(self) -> None:
        self._closing = True
        if self._transport:
            self._transport.abort()

    async def closed(self) -> None:
        await asyncio.sleep(0)  # the transport lets go of its socket on the loop's next turn
