"""A bus carries one transaction at a time for the instruments on it."""

from collections.abc import Callable

from drivers._instrument import Instrument
from drivers._link import Link, Trace
from drivers._modbus import Modbus
from drivers._profile import LineSettings, Profile
from drivers._raw import GOOD, Raw
from drivers._traffic import Traffic

__all__ = ["GOOD", "Bus", "Instrument", "Raw"]


class Bus:
    """`virtual_now` is given in virtual time: back-off then follows it, and nothing waits for an instrument's pace."""

    def __init__(
        self,
        url: str,
        settings: LineSettings,
        virtual_now: Callable[[], float] | None = None,
        trace: Trace | None = None,
    ) -> None:
        self._paced = virtual_now is None
        self._link = Link(url, settings, paced=self._paced)
        self._link.trace = trace
        self._traffic = Traffic(self._link, virtual_now)
        self._modbus = Modbus(tcp=self._link.tcp, echo=settings.echo)
        self._sources = 0

    def instrument(self, profile: Profile) -> Instrument:
        self._sources += len({profile.filled(point.request, point) for point in profile.points.values()})
        self._traffic.shared = self._sources > 1
        return Instrument(profile, self._traffic, self._modbus, paced=self._paced)

    async def close(self) -> None:
        await self._traffic.close()
        await self._link.close()
