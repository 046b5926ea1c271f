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
    adapter: str | None  # tells one USB adapter from another


def serial_ports() -> list[SerialPort]:
    found = sorted(list_ports.comports(), key=lambda port: port.device)
    by_id, by_path = (
        {os.path.realpath(link): str(link) for link in sorted(folder.glob("*"), reverse=True)}
        for folder in STABLE_FOLDERS
    )
    makes = [(port.vid, port.pid, port.serial_number) for port in found]
    ports = []
    for port, make in zip(found, makes, strict=True):
        # Cheap adapters have no serial number, or all the same one; only their socket tells them apart.
        unique = bool(port.serial_number) and makes.count(make) == 1
        name = (by_id.get(port.device) if unique else None) or by_path.get(port.device) or port.device
        adapter = (
            f"{port.vid:04X}:{port.pid:04X} {port.serial_number if unique else port.location}" if port.vid else None
        )
        ports.append(SerialPort(name, port.device, "" if port.description == "n/a" else port.description, adapter))
    return ports


def is_pseudo_terminal(path: str) -> bool:
    return bool(re.fullmatch(r"/dev/(pts/|ttys)\d+", os.path.realpath(path)))


class PortFinder:
    """Follows a USB adapter that comes back under another device name, and never takes another one for it."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._adapter: str | None = None

    def find(self) -> str:
        if "://" in self._name or Path(self._name).is_symlink():
            return self._name
        ports = serial_ports()
        if self._adapter is None:
            self._adapter = next((port.adapter for port in ports if port.device == self._name), None)
            return self._name
        for port in ports:
            if port.adapter == self._adapter:
                return port.device
        raise PortError(
            "disconnected",
            f"the adapter that was {self._name} is unplugged; plug it back in, or restart to use another",
        )
