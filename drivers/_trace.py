"""The bytes on a bus, for a person to read."""

import time
from collections.abc import Callable

from drivers._link import Trace
from drivers._question import shown


def wire_trace(bus: str, show: Callable[[str], object]) -> Trace:
    """One line for each piece: seconds since now, the bus, ">" for sent or "<" for received, and the bytes."""
    began = time.monotonic()

    def trace(sent: bool, data: bytes) -> None:
        text = shown(data, len(data))
        words = f"{data.hex(' ').upper()}  {text}" if text.startswith('"') else text
        show(f"{time.monotonic() - began:8.3f} {bus} {'>' if sent else '<'} {words}")

    return trace
