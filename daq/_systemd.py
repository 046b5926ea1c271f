"""Telling systemd that the daemon is ready, and still alive. Without systemd, nothing here does anything."""

import asyncio
import os
import socket
from contextlib import suppress


def supervised() -> bool:
    return hasattr(socket, "AF_UNIX") and bool(os.environ.get("NOTIFY_SOCKET"))


def notify(message: str) -> None:
    if supervised():
        address = os.environ["NOTIFY_SOCKET"]
        with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as line:
            line.setblocking(False)
            line.sendto(message.encode(), "\0" + address[1:] if address.startswith("@") else address)


async def feed_watchdog() -> None:
    """From the loop that polls the rigs, so that the daemon is restarted if that loop hangs."""
    microseconds, process = os.environ.get("WATCHDOG_USEC", ""), os.environ.get("WATCHDOG_PID")
    while microseconds.isdecimal() and int(microseconds) and process in (None, str(os.getpid())):
        notify("WATCHDOG=1")
        await asyncio.sleep(int(microseconds) / 1e6 / 3)
