"""The PC's serial ports, and names for them that survive replugging."""

import os
import re
from pathlib import Path
from typing import NamedTuple

from serial.tools import list_ports

from drivers._errors import PortError

STABLE_FOLDERS = (Path("/dev/serial/by-id"), Path("/dev/serial/by-path"))


class SerialPort(NamedTuple):
    name: str  # the one to put in a lab file
    device: str
    description: str
    adapter: str | None  # a USB adapter's vendor, product and serial number
    socket: str | None  # where it is plugged in
    unique: bool  # cheap adapters have no serial number, or all the same one: only their socket tells them apart


def serial_ports() -> list[SerialPort]:
    found = sorted(list_ports.comports(), key=lambda port: port.device)
    by_id, by_path = (
        {os.path.realpath(link): str(link) for link in sorted(folder.glob("*"), reverse=True)}
        for folder in STABLE_FOLDERS
    )
    adapters = [f"{p.vid:04X}:{p.pid:04X} {p.serial_number or ''}".strip() if p.vid else None for p in found]
    ports = []
    for port, adapter in zip(found, adapters, strict=True):
        unique = bool(port.serial_number) and adapters.count(adapter) == 1
        name = (by_id.get(port.device) if unique else None) or by_path.get(port.device) or port.device
        description = "" if port.description == "n/a" else port.description
        ports.append(SerialPort(name, port.device, description, adapter, port.location, unique))
    return ports


def linked_device(name: str) -> str | None:
    # Unlike pathlib's test, this one is safe on Windows' device names.
    return os.path.realpath(name) if os.path.islink(name) else None  # noqa: PTH114


def is_pseudo_terminal(name: str) -> bool:
    return bool(re.fullmatch(r"/dev/(pts/|ttys)\d+", linked_device(name) or name))


class PortFinder:
    """Follows a USB adapter that comes back under another device name, and never takes another one for it."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._first: SerialPort | None = None

    def find(self) -> str:
        if "://" in self._name or linked_device(self._name):
            return self._name
        ports = [port for port in serial_ports() if port.adapter]
        if (first := self._first) is None:
            self._first = next((port for port in ports if port.device == self._name), None)
            return self._name
        for port in ports:
            if port.adapter == first.adapter and (port.socket == first.socket or (port.unique and first.unique)):
                return port.device
        remedy = "plug it back into the same socket, or restart soildaq to use another"
        raise PortError("disconnected", f"the adapter that was {self._name} is unplugged; {remedy}")
