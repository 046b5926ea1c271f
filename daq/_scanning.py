"""`soildaq scan`: what answers on a bus, set beside what the lab file expects there."""

import math
import re
import sys
from collections.abc import AsyncIterator, Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from analysis._documents import Document
from analysis._errors import InputError, suggest
from daq._errors import WorkError
from daq._lab.buses import BusSpec, bus_url, read_buses
from drivers._bus import Bus
from drivers._errors import PortError
from drivers._link import Link, Trace
from drivers._profile import LineSettings, Profile
from drivers._scan import scan
from drivers._trace import wire_trace

ALL_ADDRESSES = {"modbus": range(1, 248), "dcon": range(256)}
PORT_FAULTS = ("disconnected", "busy", "not permitted")


@dataclass(frozen=True)
class ScanPlan:
    name: str
    bus: BusSpec
    instruments: Mapping[str, Profile]
    addresses: Mapping[str, list[int]]  # for each protocol
    timeout: float


def plan_scan(
    name: str, lab: Path, protocol: str | None, addresses: str | None, settings: Mapping[str, object], timeout: float
) -> ScanPlan:
    bus, instruments = _named_bus(name, lab)
    given = {key: str(value) for key, value in settings.items() if value is not None}
    own = Document("scan", given).validate(LineSettings)
    bus = BusSpec(bus.url, bus.settings.model_copy(update={key: getattr(own, key) for key in given}))
    if math.isnan(timeout):
        raise InputError("--timeout: give a number of seconds, such as 0.2")
    if protocol is not None and protocol not in ALL_ADDRESSES:
        raise InputError(f'--protocol: found "{protocol}"; {suggest(protocol, ALL_ADDRESSES)}')
    if protocol == "dcon" and bus.url.startswith("tcp://"):
        raise InputError("--protocol: tcp:// carries Modbus only; for a serial device server write socket://")
    # No protocol is tried on a guess: to a balance, one byte of a Modbus frame may mean "tare".
    protocols = {protocol} if protocol else {each.protocol for each in instruments.values()} or {"modbus"}
    chosen = {}
    for each in sorted(protocols & ALL_ADDRESSES.keys()):
        expected = {profile.address for profile in instruments.values() if profile.protocol == each}
        wanted = _addresses(addresses) if addresses is not None else {*ALL_ADDRESSES[each], *expected}
        if each == "modbus" and not bus.url.startswith("tcp://"):
            wanted.discard(0)  # it calls every unit, and none answers
        chosen[each] = sorted(wanted)
    return ScanPlan(name, bus, instruments, chosen, timeout)


def _named_bus(name: str, lab: Path) -> tuple[BusSpec, dict[str, Profile]]:
    is_port = "/" in name or re.fullmatch(r"COM\d+", name, re.IGNORECASE)
    if not is_port:
        # Only its buses and instruments need be right: the rigs may not be written yet.
        document = Document.read(lab)
        buses, instruments = read_buses(document, lab.parent)
        if name not in buses:
            raise document.error(("buses",), f'no bus "{name}"; {suggest(name, buses)}')
        return buses[name], {each: spec.profile for each, spec in instruments.items() if spec.bus == name}
    try:
        return BusSpec(bus_url(name, Path()), LineSettings()), {}
    except ValueError as error:
        raise InputError(str(error)) from None


def _addresses(text: str) -> set[int]:
    found: set[int] = set()
    for part in text.split(","):
        match = re.fullmatch(r"\s*(\d{1,3})\s*(?:-\s*(\d{1,3})\s*)?", part)
        if not match or not int(match[1]) <= int(match[2] or match[1]) <= 255:
            raise InputError(f'--addresses: found "{part}"; write numbers up to 255, like 1-10,250')
        found.update(range(int(match[1]), int(match[2] or match[1]) + 1))
    return found


async def run_scan(plan: ScanPlan, as_json: Callable[[Any], None] | None, *, trace: bool) -> None:
    tracer = wire_trace(plan.name, _remark) if trace else None
    count = 0
    try:
        for units in (_addressed_units(plan, tracer), _line_units(plan, tracer)):
            async for unit in units:
                count += 1
                if as_json:
                    as_json({"bus": plan.name, **unit})
                else:
                    where = "" if unit["address"] is None else f" address {unit['address']}"
                    print(f"{unit['protocol']}{where}: {unit['instrument'] or 'not in the lab file'}; {unit['detail']}")
    except PortError as error:
        raise InputError(str(error)) from None
    if not count:
        remedy = "check the power and the cable (try swapping A and B), or try another --baud, --format or --protocol"
        raise WorkError(f"Nothing answered on {plan.name}; {remedy}.")


def _remark(text: str) -> None:
    print(text, file=sys.stderr)


async def _addressed_units(plan: ScanPlan, trace: Trace | None) -> AsyncIterator[dict[str, Any]]:
    settings = plan.bus.settings
    link = Link(plan.bus.url, settings)
    link.trace = trace
    try:
        for protocol, addresses in plan.addresses.items():
            expected = {each.address: name for name, each in plan.instruments.items() if each.protocol == protocol}
            line = "" if link.tcp else f" at {settings.baud} baud {settings.format}"
            seconds = math.ceil(len(addresses) * (plan.timeout + 20 * settings.byte_time) * (1 + (protocol == "dcon")))
            _remark(f"Asking {len(addresses)} {protocol} addresses on {plan.bus.url}{line}: up to {seconds} s.")
            timeouts = {each: max(plan.timeout, settings.timeout if each in expected else 0) for each in addresses}
            async for address, found, detail in scan(link, protocol, timeouts):
                if found:
                    yield {
                        "protocol": protocol,
                        "address": address,
                        "instrument": expected.get(address),
                        "detail": detail,
                    }
                elif detail:
                    _remark(f"At address {address}: {detail}. Two units may share it, or --timeout may be too short.")
                elif address in expected:
                    _remark(f'The lab file has "{expected[address]}" at address {address}, but nothing answers there.')
    finally:
        await link.close()


async def _line_units(plan: ScanPlan, trace: Trace | None) -> AsyncIterator[dict[str, Any]]:
    """These have no address to search, so each is asked for its own points."""
    bus = Bus(plan.bus.url, plan.bus.settings, trace=trace)
    try:
        for name, profile in plan.instruments.items():
            if profile.protocol != "line":
                continue
            for point, raw in (await bus.instrument(profile).read(tuple(profile.points))).items():
                if raw.quality in PORT_FAULTS:
                    raise PortError(raw.quality, raw.detail)
                if raw.quality in ("timeout", "garbled"):
                    _remark(f"{name}.{point}: {raw.detail}.")
                else:
                    detail = f"{point}: {raw.detail}" if raw.value is None else f"{point} reads {raw.value:g}"
                    yield {"protocol": "line", "address": None, "instrument": name, "detail": detail}
    finally:
        await bus.close()
