"""Where a simulated bus can be reached: a TCP port, or a pseudo-terminal under a serial port's name."""

import asyncio
import logging
import os
import re
import sys
from collections.abc import AsyncIterator, Sequence
from contextlib import AbstractAsyncContextManager, ExitStack, asynccontextmanager, suppress
from pathlib import Path
from types import SimpleNamespace
from typing import Any, cast
from urllib.parse import urlsplit

import serial
from serial.rfc2217 import PortManager

from drivers import DriverError
from simulators._wire.instrument import SimulatedInstrument
from simulators._wire.line import Line, Units

log = logging.getLogger(__name__)


def serve_bus(
    url: str, instruments: Sequence[SimulatedInstrument], *, echo: bool = False
) -> AbstractAsyncContextManager[str]:
    """Serve instruments at `url`, and give the url that reaches them (port 0 picks a free one).

    With `echo`, the client hears its own bytes, as through some RS-485 adapters. DriverError if it cannot be served.
    """
    return (_serve_socket if "://" in url else _serve_terminal)(url, Units(instruments), echo)


class _Client(asyncio.BufferedProtocol):
    def __init__(self, scheme: str, units: Units, echo: bool, clients: set[asyncio.Transport]) -> None:
        self._scheme, self._units, self._echo, self._clients = scheme, units, echo, clients
        self._buffer = memoryview(bytearray(4096))
        self._telnet: PortManager | None = None

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)
        self._clients.add(self._transport)
        if self._scheme == "rfc2217":
            connection: Any = SimpleNamespace(write=self._transport.write)
            self._telnet = PortManager(cast(Any, serial.serial_for_url("loop://")), connection)
        tcp = self._scheme == "tcp"
        self._line = Line(self._units, self._send, tcp=tcp, echo=self._echo and not tcp)

    def _send(self, data: bytes) -> None:
        if not self._transport.is_closing() and self._transport.get_write_buffer_size() < 65536:
            self._transport.write(b"".join(self._telnet.escape(data)) if self._telnet else data)

    def get_buffer(self, sizehint: int) -> memoryview:
        return self._buffer

    def buffer_updated(self, nbytes: int) -> None:
        data = bytes(self._buffer[:nbytes])
        self._line.hear(b"".join(self._telnet.filter(data)) if self._telnet else data)

    def connection_lost(self, exc: Exception | None) -> None:
        self._line.close()
        self._clients.discard(self._transport)


@asynccontextmanager
async def _serve_socket(url: str, units: Units, echo: bool) -> AsyncIterator[str]:
    parts = urlsplit(url)
    clients: set[asyncio.Transport] = set()
    try:
        server = await asyncio.get_running_loop().create_server(
            lambda: _Client(parts.scheme, units, echo, clients),
            parts.hostname,
            502 if parts.port is None else parts.port,
        )
    except OSError as error:
        reason = os.strerror(error.errno) if error.errno and error.errno > 0 else "no such address on this PC"
        remedy = "give the bus a free port above 1023 on 127.0.0.1"
        raise DriverError("busy", f"cannot simulate at {url}: {reason.lower()}; {remedy}") from None
    try:
        host = f"[{parts.hostname}]" if ":" in (parts.hostname or "") else parts.hostname
        yield f"{parts.scheme}://{host}:{server.sockets[0].getsockname()[1]}"
    finally:
        server.close()
        for client in list(clients):
            client.abort()
        await asyncio.sleep(0)


@asynccontextmanager
async def _serve_terminal(url: str, units: Units, echo: bool) -> AsyncIterator[str]:
    if sys.platform == "win32":
        raise DriverError("disconnected", f"cannot simulate {url} on Windows; use socket://127.0.0.1:PORT as its url")
    import tty

    loop = asyncio.get_running_loop()
    with ExitStack() as stack:
        # The near end is held open too, so that clients may come and go.
        far, near = os.openpty()
        stack.callback(os.close, far)
        stack.callback(os.close, near)
        tty.setraw(near)
        os.set_blocking(far, False)
        if not _link(Path(url), terminal := os.ttyname(near), stack):
            log.warning("no permission to create %s; give the bus the url %s, or one such as ./gauge", url, terminal)
            url = terminal

        def send(data: bytes) -> None:
            with suppress(BlockingIOError):  # nobody is listening, and a wire keeps nothing
                os.write(far, data)

        def hear() -> None:
            with suppress(BlockingIOError):
                line.hear(os.read(far, 4096))

        line = Line(units, send, tcp=False, echo=echo)
        stack.callback(line.close)
        loop.add_reader(far, hear)
        stack.callback(loop.remove_reader, far)
        yield url


def _link(path: Path, terminal: str, stack: ExitStack) -> bool:
    """Give the terminal the port's name for as long as `stack` lasts, if permitted. No port or file is replaced."""
    remedy = "give the bus a url such as ./gauge or socket://127.0.0.1:5021 while you simulate"

    def remove(folder: Path) -> None:
        with suppress(OSError):
            folder.rmdir()

    def unlink() -> None:
        if path.is_symlink() and str(path.readlink()) == terminal:
            path.unlink()

    try:
        if path.is_symlink() and re.fullmatch(r"/dev/(pts/|ttys)\d+", str(path.readlink())):
            path.unlink()  # left by a simulator that was killed
        for folder in reversed(path.parents):
            if not folder.exists():
                folder.mkdir()
                stack.callback(remove, folder)
        path.symlink_to(terminal)
    except FileExistsError:
        raise DriverError("busy", f"cannot simulate {path}, which exists already; {remedy}") from None
    except PermissionError:
        return False
    except OSError as error:
        raise DriverError("disconnected", f"cannot simulate {path}: {error.strerror}; {remedy}") from None
    stack.callback(unlink)
    return True
