"""The lab file, read and checked."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, Field

from analysis._documents import Document
from analysis._fields import Frequency, Mass, Model, Positive
from analysis._sheets.oedometer import Deflection
from daq._lab.actuators import Actuator, read_actuator
from daq._lab.alerts import AlertSettings
from daq._lab.buses import BusSpec, InstrumentSpec, read_buses
from daq._lab.calibration import Sensor
from daq._lab.channels import Channel, read_channel
from daq._lab.mqtt import MqttSettings
from daq._lab.report import ReportSettings
from daq._lab.web import WebSettings
from daq._lab.wiring import name_doubts, require_outputs, unit_doubts, watchdog_outputs


def _plain_name(name: str) -> str:
    if not re.fullmatch(r"\w(?:[\w .-]{0,58}\w)?", name):
        raise ValueError(f'"{name}" goes into topics and file names; use letters, digits, "-" and "_"')
    return name


def _folder(path: str) -> str:
    if path.startswith("~"):
        raise ValueError('"~" is not taken for your home here; write the folder in full, or relative to this file')
    return path


Name = Annotated[str, AfterValidator(_plain_name)]


class RigEntry(Model):
    poll: Annotated[Frequency, Field(ge=0.01, le=200)] = 1.0
    lever_ratio: Annotated[float, Positive] | None = None
    hanger_tare: Mass = 0.0  # what the empty hanger and the cap are worth, as a mass on the hanger
    frame_deflection: tuple[Deflection, ...] = ()
    resume_shear: bool = False  # restart the motor after an outage without waiting for the operator
    channels: Annotated[dict[Name, Any], Field(min_length=1)]
    actuators: dict[str, Any] = Field(default_factory=dict)


class LabEntry(Model):
    name: Name = "lab"
    data: Annotated[str, AfterValidator(_folder)] = "runs"
    web: WebSettings = Field(default_factory=WebSettings)
    mqtt: MqttSettings | None = None
    alerts: AlertSettings | None = None
    report: ReportSettings = Field(default_factory=ReportSettings)
    sensors: dict[str, Sensor] = Field(default_factory=dict)
    buses: dict[str, Any]
    instruments: dict[str, Any]
    rigs: dict[Name, RigEntry] = Field(default_factory=dict)


@dataclass(frozen=True)
class RigSpec:
    name: str
    entry: RigEntry
    channels: Mapping[str, Channel]
    actuators: Mapping[str, Actuator]
    interval: float  # the least time between polls that its slowest instrument allows
    doubts: tuple[str, ...] = ()  # about its wiring; they are warnings
    # Shared by the lab's rigs, since a device's watchdog is armed for all its motors at once.
    watchdogs: Mapping[str, Mapping[str, float]] = field(default_factory=dict)

    def is_guarded(self, role: str) -> bool:
        """Whether a watchdog stops this motor when the PC falls silent."""
        return any(at.point in self.watchdogs.get(at.instrument, ()) for at in self.actuators[role].addresses)

    @cached_property
    def period(self) -> float:
        return max(1 / self.entry.poll, self.interval)


@dataclass(frozen=True)
class Lab:
    path: Path
    entry: LabEntry
    buses: Mapping[str, BusSpec]
    instruments: Mapping[str, InstrumentSpec]
    rigs: Mapping[str, RigSpec]
    data: Path

    @property
    def name(self) -> str:
        return self.entry.name


def load_lab(path: Path) -> Lab:
    return make_lab(Document.read(path), path)


def make_lab(document: Document, path: Path) -> Lab:
    entry = document.validate(LabEntry)
    buses, instruments = read_buses(document, path.parent)
    rigs: dict[str, RigSpec] = {}
    driven: dict[object, str] = {}
    for name, rig in entry.rigs.items():
        section = document.section("rigs", name)
        channels = {
            role: read_channel(role, section.section("channels", role), instruments, entry.sensors)
            for role in rig.channels
        }
        actuators = {
            role: read_actuator(role, section.section("actuators", role), instruments) for role in rig.actuators
        }
        for role, channel in channels.items():
            if channel.valve and channel.valve_is_automatic:
                require_outputs(section.section("channels", role), [channel.valve], instruments)
        for role, actuator in actuators.items():
            require_outputs(section.section("actuators", role), actuator.addresses, instruments)
            for address in actuator.addresses:
                if (owner := driven.setdefault(address, f"{name}.{role}")) != f"{name}.{role}":
                    raise section.error(("actuators", role), f'"{address}" already drives {owner}; give each its own')
        slowest = max(instruments[channel.address.instrument].profile.interval for channel in channels.values())
        doubts = (*name_doubts(channels), *unit_doubts(channels.values(), instruments))
        rigs[name] = RigSpec(name, rig, channels, actuators, slowest, doubts)
    watchdogs = watchdog_outputs((each for rig in rigs.values() for each in rig.actuators.values()), instruments)
    rigs = {name: replace(rig, watchdogs=watchdogs) for name, rig in rigs.items()}
    return Lab(path, entry, buses, instruments, rigs, path.resolve().parent / entry.data)
