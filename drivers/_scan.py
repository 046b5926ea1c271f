"""Finding the units on a bus, with requests that only read."""

import re
from collections.abc import AsyncIterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from drivers._dcon import DconQuery
from drivers._errors import DriverError, PortError
from drivers._link import Link
from drivers._modbus import ExceptionReply, Modbus

_FORMATS = ("engineering units", "percent: set it to engineering units", "hex: set it to engineering units", "ohms")


class Finding(NamedTuple):
    address: int
    found: bool
    detail: str = ""  # what it said; where nothing was found, what was wrong with the reply, if there was one


async def scan(link: Link, protocol: str, timeouts: Mapping[int, float]) -> AsyncIterator[Finding]:
    """One finding for each address. Every reply names its sender, so a late one is never credited to another."""
    modbus = Modbus(tcp=link.tcp, echo=link.settings.echo)
    for address, timeout in timeouts.items():
        link.settings = link.settings.model_copy(update={"timeout": timeout})
        try:
            detail = await (_ask_modbus(link, modbus, address) if protocol == "modbus" else _ask_dcon(link, address))
        except PortError:
            raise
        except DriverError as error:
            yield Finding(address, False, "" if error.quality == "timeout" else str(error))
        else:
            yield Finding(address, True, detail)


async def _ask_modbus(link: Link, modbus: Modbus, address: int) -> str:
    try:
        data = await link.exchange(modbus.read(address, "holding", 0, 1))
    except ExceptionReply as refusal:
        if refusal.quality == "timeout":  # a gateway, speaking for a unit that is not there
            raise
        return f"answers, but does not give holding register 0 (exception {refusal.code})"
    return f"holding register 0 reads {int.from_bytes(data)}"


async def _ask_dcon(link: Link, address: int) -> str:
    checksum = False
    try:
        setup = await link.exchange(DconQuery(address, "2", checksum))
    except DriverError as error:
        if error.quality != "timeout":
            raise
        checksum = True  # a module that wants one ignores a request without
        setup = await link.exchange(DconQuery(address, "2", checksum))
    words = [f"checksum: {str(checksum).lower()}"]
    if re.fullmatch("[0-9A-F]{6}", setup):
        words = [f"range code {setup[:2]}", _FORMATS[int(setup[4:], 16) & 3], *words]
    with suppress(DriverError):
        words.insert(0, f"model {await link.exchange(DconQuery(address, 'M', checksum))}")
    return ", ".join(words)
