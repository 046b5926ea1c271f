"""A byte stream to a bus: a socket or a serial port."""

import asyncio
import threading
from collections.abc import Callable
from typing import TypeVar
from urllib.parse import urlsplit

import serial

from drivers._errors import DriverError
from drivers._profile import LineSettings

T = TypeVar("T")


class Link(asyncio.Protocol):
    def __init__(self, url: str, settings: LineSettings) -> None:
        self.url, self.settings = url, settings
        self._received = b""
        self._arrived = asyncio.Event()
        self._port: asyncio.Transport | serial.Serial | None = None

    def data_received(self, data: bytes) -> None:
        self._received = (self._received + data)[-4096:]
        self._arrived.set()

    def connection_lost(self, exc: Exception | None) -> None:
        self._port = None

    async def exchange(self, request: bytes, parse: Callable[[bytes], T | None]) -> T:
        try:
            async with asyncio.timeout(self.settings.timeout):
                port = self._port = self._port or await self._open()
                self._received = b""
                port.write(request)
                while (reply := parse(self._received)) is None:
                    self._arrived.clear()
                    await self._arrived.wait()
                return reply
        except TimeoutError:
            raise DriverError("timeout", f"no answer on {self.url}; check the cable and address") from None
        except OSError as error:
            self.close()
            raise DriverError("disconnected", f"cannot use {self.url}: {error}") from None

    async def _open(self) -> asyncio.Transport | serial.Serial:
        loop, url = asyncio.get_running_loop(), urlsplit(self.url)
        if url.scheme in ("tcp", "socket"):
            return (await loop.create_connection(lambda: self, url.hostname or "", url.port or 502))[0]
        port = await asyncio.to_thread(serial.serial_for_url, self.url, self.settings.baud, timeout=0.05)

        def listen() -> None:
            try:
                while port.is_open:
                    loop.call_soon_threadsafe(self.data_received, port.read(port.in_waiting or 1))
            except (OSError, TypeError, RuntimeError):
                self._port = None

        threading.Thread(target=listen, daemon=True).start()
        return port

    def close(self) -> None:
        if self._port:
            self._port.close()
        self._port = None
