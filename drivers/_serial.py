"""A serial port, read by a thread of its own."""

import asyncio
import errno
import sys
import threading
from collections.abc import Callable
from contextlib import suppress

import serial

from drivers._errors import PortError
from drivers._ports import PortFinder, is_pseudo_terminal, linked_device
from drivers._profile import LineSettings


class SerialConnection:
    def __init__(
        self, finder: PortFinder, settings: LineSettings, heard: Callable[[bytes], None], lost: Callable[[], None]
    ) -> None:
        self._finder, self._settings, self._heard, self._lost = finder, settings, heard, lost
        self._loop = asyncio.get_running_loop()
        self._opened: asyncio.Future[PortError | None] = self._loop.create_future()
        self._ended = asyncio.Event()
        self._port: serial.Serial | None = None
        self._name = ""
        self._device: str | None = None  # what the name pointed to, if it is a link
        self._closing = False

    async def open(self) -> None:
        threading.Thread(target=self._serve, name="serial port", daemon=True).start()
        if error := await asyncio.shield(self._opened):
            raise error

    def write(self, data: bytes) -> None:
        assert self._port
        self._port.write(data)

    @property
    def replaced(self) -> bool:
        """Whether the port's name has come to mean another device."""
        return self._device is not None and linked_device(self._name) != self._device

    def close(self) -> None:
        self._closing = True
        with suppress(OSError, AttributeError, TypeError):  # not every kind of port can, nor one that is closing
            self._port.cancel_read()  # type: ignore[union-attr]

    async def closed(self) -> None:
        await self._ended.wait()

    def _serve(self) -> None:
        try:
            self._name = self._finder.find()
            self._device = linked_device(self._name)
            self._port = port = _open(self._name, self._settings)
        except Exception as error:  # termios.error and pyserial's ValueError are no OSError
            self._post(self._opened.set_result, _explained(error, self._name, self._settings))
        else:
            self._post(self._opened.set_result, None)
            with suppress(Exception):  # an unplugged port fails in as many ways
                while not self._closing:
                    if data := port.read(1):
                        self._post(self._deliver, data + port.read(port.in_waiting))
            self._post(self._report_loss)
            with suppress(Exception):
                port.close()
        self._post(self._ended.set)

    def _deliver(self, data: bytes) -> None:
        if not self._closing:
            self._heard(data)

    def _report_loss(self) -> None:
        if not self._closing:
            self._lost()

    def _post(self, call: Callable[..., object], *arguments: object) -> None:
        try:
            self._loop.call_soon_threadsafe(call, *arguments)
        except RuntimeError:  # the loop has gone
            self._closing = True


def _open(name: str, settings: LineSettings) -> serial.Serial:
    # A pseudo-terminal has no bits to frame, and refuses to pretend.
    bits, parity, stops = tuple("8N1" if is_pseudo_terminal(name) else settings.format)
    port = serial.serial_for_url(name, settings.baud, int(bits), parity, int(stops), timeout=0.5, do_not_open=True)
    if "://" not in name:
        port.exclusive, port.write_timeout = True, 0  # writes come from the event loop, so must never wait
    port.dtr, port.rts = settings.dtr, settings.rts
    port.open()
    return port


def _explained(error: Exception, name: str, settings: LineSettings) -> PortError:
    if isinstance(error, PortError):
        return error
    if "://" in name:
        return PortError("disconnected", f"cannot connect to {name}; check the device server's power, address and port")
    number, text = getattr(error, "errno", None), str(error)
    # Windows says "access denied" of a port that is in use, and pyserial passes on only the text.
    if number in (errno.EBUSY, errno.EAGAIN) or "PermissionError" in text:
        return PortError("busy", f"{name} is busy; close the program that has it open, which may be `soildaq serve`")
    if number in (errno.EACCES, errno.EPERM):
        remedy = "run `sudo usermod -aG dialout $USER`, then log in again" if sys.platform == "linux" else "ask for it"
        return PortError("not permitted", f"no permission to open {name}; {remedy}")
    if number in (errno.ENOENT, errno.ENODEV, errno.ENXIO, errno.EIO) or "FileNotFoundError" in text:
        return PortError("disconnected", f"there is no port {name}; plug it in, or find its name with `soildaq ports`")
    if isinstance(error, OSError):
        return PortError("disconnected", f"{name} is not a serial port; find its name with `soildaq ports`")
    return PortError(
        "disconnected", f"{name} refuses {settings.baud} baud {settings.format}; check these, or use another adapter"
    )
