"""What `check` finds out. It reads from instruments, and never writes to them."""

import asyncio
import math
import time
from collections.abc import Iterator, Mapping
from typing import Any

from analysis import InputError
from analysis._errors import suggest
from analysis._exchange.ags4.needs import ags4_needs
from analysis._sheets import Source
from daq._client import Client
from daq._clock import Clock
from daq._engine.station import open_instruments
from daq._errors import NotFound
from daq._lab import Lab, RigSpec
from daq._lab.capacity import bus_loads
from daq._lab.channels import Address
from daq._procedures import RIG_TESTS, compile_plan
from daq._roles import MOTORS, role_words
from daq._sampling import polls

Answers = dict[Address, tuple[float | None, str]]  # the raw value, or why there is none


def _rigs(lab: Lab, name: str | None) -> Mapping[str, RigSpec]:
    if name is not None and name not in lab.rigs:
        raise NotFound(f'no rig "{name}" in {lab.path}; {suggest(name, lab.rigs)}')
    return lab.rigs if name is None else {name: lab.rigs[name]}


def _times(least: float, most: float) -> dict[str, float | None]:
    return {"least_s": least, "most_s": most if math.isfinite(most) else None}


def check_sheet(source: Source[Any], lab: Lab | None, rig: str | None, found: dict[str, Any]) -> None:
    """Adds the plan on each rig that could run the sheet. InputError if none could."""
    notes = found.setdefault("notes", [])
    found["warnings"] += ags4_needs(source.sheet)
    if source.sheet.test not in RIG_TESTS or getattr(source.sheet, "specimens", None):
        notes.append(f"{source.path} is valid. It is not run on a rig: `soildaq analyse` gives its results.")
        return
    if lab is None:
        from daq._simulation.virtual import built_in_lab

        notes.append("There is no lab.yaml here, so the sheet is checked against the simulated rig.")
        lab = built_in_lab(source, manual=False)
    plans: list[dict[str, Any]] = []
    refusals = []
    for name, spec in _rigs(lab, rig).items():
        try:
            plan = compile_plan(source, spec)
        except InputError as error:
            refusals.append(f"{name} cannot run it: {error}")
            continue
        stages = [{"name": each.name, "purpose": each.purpose} | _times(*each.duration()) for each in plan.stages]
        if same := next((each for each in plans if each["stages"] == stages), None):
            same["rigs"].append(name)
        else:
            plans.append({"rigs": [name], "stages": stages} | _times(*plan.duration()))
    if not plans:
        raise InputError("\n".join(refusals) or f"{lab.path} has no rigs; add one under `rigs`")
    notes += refusals
    found["plans"] = plans


async def check_lab(lab: Lab, rig: str | None, found: dict[str, Any]) -> None:
    rigs, notes = _rigs(lab, rig), found.setdefault("notes", [])
    uses = _uses(lab, rigs, everything=rig is None)
    if Client(lab.path).running():
        notes.append("The daemon holds the ports, so these are its last values; outputs were not probed.")
        answers = await _ask_daemon(lab, rigs)
    else:
        answers = await _probe(lab, list(uses))
    found["points"] = [
        {"instrument": address.instrument, "point": address.point, "use": ", ".join(uses[address]) or "-", "raw": raw}
        | _judge(address, raw, fault, rigs, found["warnings"])
        for address, (raw, fault) in answers.items()
    ]
    for load in bus_loads(lab):
        (found["errors"] if load.overloaded else found["warnings"] if load.tight else notes).append(load.message)
    if silent := dict.fromkeys(each["instrument"] for each in found["points"] if each["fault"]):
        found["errors"].append(f"no good value from {', '.join(silent)}")
    if (mqtt := lab.entry.mqtt) and not mqtt.embedded:
        from daq._mqtt.connection import broker_trouble

        found["warnings"] += filter(None, [await broker_trouble(mqtt, lab.path.parent)])
    for spec in rigs.values():
        found["warnings"] += _cautions(spec)


def _uses(lab: Lab, rigs: Mapping[str, RigSpec], *, everything: bool) -> dict[Address, list[str]]:
    uses: dict[Address, list[str]] = {}
    for name, rig in rigs.items():
        for role, channel in rig.channels.items():
            for address in filter(None, (channel.address, channel.valve)):
                uses.setdefault(address, []).append(f"{name} {role}")
        for role, actuator in rig.actuators.items():
            for address in actuator.addresses:
                uses.setdefault(address, []).append(f"{name} {role} output")
    for name in lab.instruments.keys() - {address.instrument for address in uses} if everything else ():
        uses[Address(name, next(iter(lab.instruments[name].profile.points)))] = []
    return uses


async def _probe(lab: Lab, addresses: list[Address]) -> Answers:
    wanted: dict[str, list[str]] = {}
    for address in addresses:
        wanted.setdefault(address.instrument, []).append(address.point)
    async with open_instruments(lab, Clock()) as instruments:

        async def read(name: str) -> Answers:
            raws = await instruments[name].read(tuple(wanted[name]))
            if any(raw.value is None for raw in raws.values()):
                await asyncio.sleep(1.0)  # some boards restart when their port is opened
                raws = await instruments[name].read(tuple(wanted[name]))
            return {Address(name, point): (raw.value, raw.detail or raw.quality) for point, raw in raws.items()}

        return {key: each for answers in await asyncio.gather(*map(read, wanted)) for key, each in answers.items()}


async def _ask_daemon(lab: Lab, rigs: Mapping[str, RigSpec]) -> Answers:
    return {
        channel.address: (poll.raws[role], poll.details.get(role, ""))
        async for poll in polls(lab, rigs, 1)
        for role, channel in rigs[poll.rig].channels.items()
    }


def _judge(
    address: Address, raw: float | None, fault: str, rigs: Mapping[str, RigSpec], warnings: list[str]
) -> dict[str, str | None]:
    if raw is None:
        return {"value": None, "fault": fault}
    for rig in rigs.values():
        for role, channel in rig.channels.items():
            if channel.address != address:
                continue
            if (value := channel.value(raw)) is None:
                return {"value": None, "fault": f"raw {raw:.9g} is outside the sensor's calibration"}
            if channel.limits and not channel.limits[0] <= value <= channel.limits[1]:
                warnings.append(f"{rig.name} {role} is beyond its limits, so a test would start in alarm")
            return {"value": f"{channel.own_value(value):.6g} {channel.unit} (raw {raw:.9g})", "fault": None}
    return {"value": f"raw {raw:.9g}", "fault": None}


def _cautions(rig: RigSpec) -> Iterator[str]:
    yield from (f"{rig.name} {doubt}" for doubt in rig.doubts)
    for role, channel in rig.channels.items():
        if channel.sensor and (overdue := channel.sensor.overdue(time.time())):
            yield f"{rig.name} {role}: {overdue}"
    for role in MOTORS.keys() & rig.actuators.keys():
        if not rig.is_guarded(role):
            yield (
                f"{rig.name}: the motor's instrument has no watchdog, so if this PC dies only a limit switch "
                "stops the motor. Make sure that the frame has one at each end."
            )
        for guard in MOTORS[role]:
            if guard in rig.channels and not rig.channels[guard].limits:
                yield f"{rig.name} has a motor, but its {role_words(guard)} has no `limits` to stop it; add them"
