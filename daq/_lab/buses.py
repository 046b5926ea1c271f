"""The lab file's `buses` and `instruments`, with their profiles."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from analysis._config import CONFIG
from analysis._documents import Document
from analysis._errors import suggest
from drivers._profile import LineSettings, Profile

SCHEMES = ("tcp", "socket", "rfc2217")
# Instruments on one wire must agree on these. Of the other settings, the most patient is taken.
SHARED_SETTINGS = ("baud", "format", "dtr", "rts")
STREAM_TIMEOUT = 3.0  # s: two lines of a stream that sends one each second


class BusEntry(LineSettings):
    url: str


@dataclass(frozen=True)
class BusSpec:
    url: str
    settings: LineSettings


@dataclass(frozen=True)
class InstrumentSpec:
    bus: str
    profile: Profile
    profile_name: str | None


def built_in_profiles() -> dict[str, Path]:
    return {path.stem: path for path in sorted((CONFIG / "instruments").glob("*.yaml"))}


def read_buses(lab: Document, folder: Path) -> tuple[dict[str, BusSpec], dict[str, InstrumentSpec]]:
    if "buses" not in lab.data:
        raise lab.error(("buses",), "missing; add it")
    entries = {name: lab.section("buses", name).validate(BusEntry) for name in lab.section("buses").data}
    files: dict[Path, Document] = {}
    instruments = {
        name: _instrument(lab.section("instruments", name), folder, entries, files)
        for name in (lab.section("instruments").data if lab.data.get("instruments") else ())
    }
    buses: dict[str, BusSpec] = {}
    ports: dict[str, str] = {}
    for name, entry in entries.items():
        try:
            url = bus_url(entry.url, folder)
        except ValueError as error:
            raise lab.error(("buses", name, "url"), str(error)) from None
        # A Modbus server takes many connections, and port 0 is a new port each time; a wire has one master.
        if not url.startswith("tcp://") and not url.endswith(":0"):
            port = url if "://" in url else os.path.realpath(url)
            if ports.setdefault(port, name) != name:
                words = f'the bus "{ports[port]}" has this port too; put all its instruments on one bus'
                raise lab.error(("buses", name, "url"), words)
        on_bus = {each: spec.profile for each, spec in instruments.items() if spec.bus == name}
        _check_addresses(lab, url, on_bus)
        buses[name] = BusSpec(url, _settings(lab, name, entry, on_bus))
    return buses, instruments


def bus_url(text: str, folder: Path) -> str:
    """A url as the drivers take it. ValueError if it is none."""
    text = text.strip()
    if "://" not in text:
        if not text or "\0" in text or re.fullmatch(r"[\w.-]+:\d+", text):
            raise ValueError(f'found "{text}"; write a serial port, tcp://HOST:PORT or socket://HOST:PORT')
        return text if re.fullmatch(r"(\\\\\.\\)?COM\d+", text, re.IGNORECASE) else str(folder.absolute() / text)
    scheme, _, rest = text.partition("://")
    if scheme.lower() not in SCHEMES:
        raise ValueError(f'found "{scheme}://"; use a serial port, tcp:// (Modbus TCP), socket:// or rfc2217://')
    url = f"{scheme.lower()}://{rest}"
    try:
        parts = urlsplit(url)
        complete = parts.hostname and (parts.port is not None or parts.scheme == "tcp")
    except ValueError:
        complete = False
    if not complete:
        raise ValueError(f'found "{text}"; write a host and a port up to 65535, like {scheme}://192.168.1.20:502')
    return url


def _instrument(
    entry: Document, folder: Path, buses: dict[str, BusEntry], files: dict[Path, Document]
) -> InstrumentSpec:
    bus, name = entry.data.get("bus"), entry.data.get("profile")
    if not isinstance(bus, str) or bus not in buses:
        found = "missing" if bus is None else f'no bus "{bus}"'
        raise entry.error(("bus",), f"{found}; {suggest(str(bus), buses)}")
    described = entry.without("bus", "profile")
    if name is not None:
        built_in = built_in_profiles()
        if not isinstance(name, str) or not os.path.isfile(path := built_in.get(name, folder / name)):  # noqa: PTH113
            raise entry.error(("profile",), f'no profile or file "{name}"; {suggest(str(name), built_in)}')
        if path not in files:
            files[path] = Document.read(path)
        described = described.over(files[path])
    elif "protocol" not in entry.data and entry.data.keys() <= {"bus", "profile", *Profile.model_fields}:
        raise entry.error((), "give it a `profile`, or a `protocol` and its own `points`")
    profile = described.validate(Profile)
    if flaw := profile.flaw():
        raise described.error(*flaw)
    return InstrumentSpec(bus, profile, name)


def _check_addresses(lab: Document, url: str, on_bus: dict[str, Profile]) -> None:
    owners: dict[object, str] = {}
    for name, profile in on_bus.items():
        at = ("instruments", name)
        if url.startswith("tcp://") and profile.protocol != "modbus":
            raise lab.error((*at, "bus"), "tcp:// carries Modbus only; for a serial device server write socket://")
        if profile.protocol == "modbus" and profile.address == 0 and not url.startswith("tcp://"):
            raise lab.error((*at, "address"), "0 calls every unit on a serial line, and none answers; use 1 to 247")
        if profile.streams and len(on_bus) > 1:
            raise lab.error((*at, "bus"), "an instrument that streams talks over the others; give it a bus of its own")
        if profile.protocol != "line":
            if (owner := owners.setdefault(profile.address, name)) != name:
                words = f'"{owner}" on this bus has address {profile.address} too; give each instrument its own'
                raise lab.error((*at, "address"), words)
            continue
        for point in profile.points.values():
            if (owner := owners.setdefault(profile.filled(point.request, point), name)) != name:
                words = f'"{owner}" would answer the same request; give each its own address, or a bus of its own'
                raise lab.error((*at, "bus"), words)


def _settings(lab: Document, bus: str, entry: BusEntry, on_bus: dict[str, Profile]) -> LineSettings:
    settings: dict[str, Any] = {}
    for key in LineSettings.model_fields:
        stated = {name: getattr(profile, key) for name, profile in on_bus.items() if key in profile.model_fields_set}
        stated = {name: value for name, value in stated.items() if value is not None}
        if overridden := key in entry.model_fields_set:
            # The bus overrides profiles, but two entries of the lab file that disagree are a mistake.
            stated = {name: value for name, value in stated.items() if key in lab.data["instruments"][name]}
        if key in SHARED_SETTINGS and len(set(stated.values())) > 1 and not entry.url.lower().startswith("tcp://"):
            (first, wanted), *others = stated.items()
            name, value = next(other for other in others if other[1] != wanted)
            words = f'its {key} is {value}, but that of "{first}" on the same bus is {wanted}'
            remedy = f"set the instruments alike and give the {key} on buses.{bus} alone, or use two buses"
            raise lab.error(("instruments", name, key), f"{words}; {remedy}")
        settings[key] = max(stated.values()) if stated and not overridden else getattr(entry, key)
    for profile in on_bus.values():
        if profile.streams and "timeout" not in entry.model_fields_set | profile.model_fields_set:
            settings["timeout"] = max(STREAM_TIMEOUT, 2.5 * profile.interval)
    return LineSettings.model_construct(**settings)
