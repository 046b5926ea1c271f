"""From a profile's protocol to the questions that read its points."""

from collections.abc import Iterable

from drivers._dcon import plan_dcon
from drivers._lines import plan_lines
from drivers._modbus import Modbus
from drivers._profile import LineSettings, Profile
from drivers._question import Plan
from drivers._registers import plan_registers

TURNAROUND = 0.005  # s that an instrument and its adapter are taken to need before each reply


def plan_for(profile: Profile, names: Iterable[str], modbus: Modbus) -> Plan:
    if profile.protocol == "modbus":
        return plan_registers(modbus, profile, names)
    return (plan_dcon if profile.protocol == "dcon" else plan_lines)(profile, names, modbus.echo_declared)


def line_time(profile: Profile, names: Iterable[str], settings: LineSettings) -> float:
    """How long one poll of these points holds a serial line, in s."""
    gaps = settings.frame_gap * (2 if profile.protocol == "modbus" else 1)
    return sum(
        (len(question.request) + question.reply_size) * settings.byte_time + gaps + TURNAROUND
        for question in plan_for(profile, names, Modbus(tcp=False)).questions
    )
