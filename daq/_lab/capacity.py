"""Whether each serial line's baud rate can carry the polling that the lab file asks of it."""

from dataclasses import dataclass

from daq._lab import Lab
from drivers._plans import line_time

TIGHT = 0.8  # of a line's time; the rest goes to setpoints, read-backs and the odd time-out


@dataclass(frozen=True)
class BusLoad:
    bus: str
    baud: int
    share: float  # of the line's time, with every rig under test

    @property
    def overloaded(self) -> bool:
        return self.share > 1

    @property
    def tight(self) -> bool:
        return self.share > TIGHT

    @property
    def message(self) -> str:
        words = f"bus {self.bus}: polling takes {self.share * 100:.0f} % of the line's time at {self.baud} baud"
        if not self.tight:
            return words
        verdict = "which it cannot carry" if self.overloaded else "which leaves little for setpoints"
        slower = f"poll its rigs at {int(TIGHT / self.share * 100)} % of their present rates"
        return f"{words}, {verdict}; raise the baud rate, {slower}, or move instruments to another bus"


def bus_loads(lab: Lab) -> list[BusLoad]:
    """One for each bus that has a baud rate and is polled."""
    shares: dict[str, float] = {}
    for rig in lab.rigs.values():
        points: dict[str, set[str]] = {}
        for channel in rig.channels.values():
            for address in filter(None, (channel.address, channel.valve)):
                points.setdefault(address.instrument, set()).add(address.point)
        for name, wanted in points.items():
            instrument = lab.instruments[name]
            bus = lab.buses[instrument.bus]
            if not bus.url.startswith("tcp://") and not instrument.profile.streams:
                share = line_time(instrument.profile, wanted, bus.settings) / rig.period
                shares[instrument.bus] = shares.get(instrument.bus, 0.0) + share
    return [BusLoad(name, lab.buses[name].settings.baud, share) for name, share in shares.items()]
