"""Whether a rig's channels and actuators suit the points that they are wired to."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from difflib import get_close_matches

from analysis._documents import Document
from analysis._roles import CHANNEL_ROLES
from analysis._units import conversion
from daq._lab.actuators import Actuator
from daq._lab.buses import InstrumentSpec
from daq._lab.channels import Address, Channel
from daq._roles import MOTORS
from drivers._profile import Point

Instruments = Mapping[str, InstrumentSpec]


def _point(address: Address, instruments: Instruments) -> Point:
    return instruments[address.instrument].profile.points[address.point]


def require_outputs(entry: Document, addresses: Iterable[Address], instruments: Instruments) -> None:
    for address in addresses:
        if not _point(address, instruments).writable:
            raise entry.error((), f'"{address}" is an input; name a holding register or a coil')


def name_doubts(names: Collection[str]) -> Iterator[str]:
    """A misspelt role is a channel of another name: a test that can do without the role would run without it."""
    for name in (name for name in names if name not in CHANNEL_ROLES):
        for role in get_close_matches(name.lower(), CHANNEL_ROLES.keys() - names, n=1, cutoff=0.9):
            yield f'{name}: this is no role, so tests only log it; did you mean "{role}"?'


def unit_doubts(channels: Iterable[Channel], instruments: Instruments) -> Iterator[str]:
    """Channels that give an instrument's value another unit of the same kind, with no scale to convert it."""
    for channel in channels:
        given, dimension = _point(channel.address, instruments).unit, CHANNEL_ROLES.get(channel.role)
        if given and dimension and not channel.sensor and "scale" not in channel.calibration.model_fields_set:
            try:
                same = conversion(given, dimension) == conversion(channel.unit, dimension)
            except ValueError:
                continue
            if not same:
                yield (
                    f'{channel.role}: "{channel.address}" gives {given}, but the channel says {channel.unit} and has '
                    f"no scale; write `unit: {given}`, or `scale: 1` if it is right."
                )


def watchdog_outputs(actuators: Iterable[Actuator], instruments: Instruments) -> dict[str, dict[str, float]]:
    """By instrument, the raw values that its watchdog is to set: a stop for each motor. Pressures are held."""
    guarded: dict[str, dict[str, float]] = {}
    for actuator in actuators:
        for address, raw in actuator.writes(0.0) if actuator.role in MOTORS else ():
            if (dog := instruments[address.instrument].profile.watchdog) and address.point in dog.outputs:
                guarded.setdefault(address.instrument, {})[address.point] = raw
    return guarded
