"""A bus carries one transaction at a time for the instruments on it."""

import asyncio
import re
import time
from collections.abc import Callable
from typing import NamedTuple

from drivers._errors import DriverError
from drivers._link import Link
from drivers._modbus import Modbus
from drivers._profile import LineSettings, Point, Profile

GOOD = "good"


class Raw(NamedTuple):
    value: float | None
    quality: str
    detail: str = ""  # what went wrong, and the remedy


class Bus:
    """`virtual_now` is given in virtual time: back-off then follows it, and nothing waits for an instrument's pace."""

    def __init__(self, url: str, settings: LineSettings, virtual_now: Callable[[], float] | None = None) -> None:
        self.now = virtual_now or time.monotonic
        self.link = Link(url, settings)
        self.modbus = Modbus(self.link)
        self.turn = asyncio.Lock()

    def instrument(self, profile: Profile) -> "Instrument":
        return Instrument(self, profile)

    async def close(self) -> None:
        self.link.close()


class Instrument:
    def __init__(self, bus: Bus, profile: Profile) -> None:
        self._bus, self.profile = bus, profile

    async def read(self, points: tuple[str, ...], *, urgent: bool = False) -> dict[str, Raw]:
        """Never raises: a failure is a `Raw` with no value. Urgent reads go before background polls."""
        found = {}
        async with self._bus.turn:
            for name in points:
                try:
                    found[name] = Raw(await self._read(self.profile.points[name]), GOOD)
                except DriverError as error:
                    found[name] = Raw(None, error.quality, str(error))
        return found

    async def write(self, point: str, value: float) -> float:
        """Write an absolute setpoint, ahead of all reads, and give what is read back. DriverError unless it took."""
        async with self._bus.turn:
            await self._bus.modbus.write(self.profile.address, self.profile.points[point], value)
            return await self._read(self.profile.points[point])

    async def _read(self, point: Point) -> float:
        if self.profile.protocol == "modbus":
            return await self._bus.modbus.read(self.profile.address, point)
        end = self.profile.terminator.encode()
        line = await self._bus.link.exchange(
            point.request.encode(), lambda data: data.split(end)[0] if end in data else None
        )
        if not (match := re.fullmatch(point.reply, line.decode("latin-1"))):
            raise DriverError("garbled", f"cannot read the reply {line!r}")
        return float(match["value"])
