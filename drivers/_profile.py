"""An instrument, described as data."""

import math
import re
import struct
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from drivers._fields import (
    AsWhole,
    Bit,
    Code,
    LineFormat,
    Lower,
    Meaning,
    Pattern,
    Register,
    Seconds,
    Template,
    Text,
    Upper,
    Whole,
)

Table = Literal["holding", "input", "coil", "discrete"]
NumberType = Literal["int16", "uint16", "int32", "uint32", "int64", "uint64", "float32", "float64"]
BIT_TABLES = ("coil", "discrete")
# The `struct` code of each type.
TYPES = {
    "int16": "h",
    "uint16": "H",
    "int32": "i",
    "uint32": "I",
    "int64": "q",
    "uint64": "Q",
    "float32": "f",
    "float64": "d",
}
NUMBER = r"[-+]? *(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
# Other programs' words. "Unknown key; remove it" would leave the line on its defaults.
_SAID_OTHERWISE = {
    **dict.fromkeys(("parity", "stopbits", "stop_bits", "bytesize", "data_bits"), "format: 8E1"),
    **dict.fromkeys(("slave", "slave_id", "unit_id", "device_id"), "address: 2"),
    **dict.fromkeys(("endian", "endianness", "swap", "word_swap", "swap_words"), "order: CDAB"),
}


class _Model(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _in_our_words(cls, data: Any) -> Any:
        for key in data if isinstance(data, dict) else ():
            if key in _SAID_OTHERWISE:
                raise ValueError(f'there is no key "{key}"; write it like "{_SAID_OTHERWISE[key]}"')
        return data


class LineSettings(_Model):
    baud: Annotated[Whole, Field(ge=50, le=4_000_000)] = 9600
    format: LineFormat = "8N1"
    timeout: Annotated[Seconds, Field(gt=0)] = 0.5
    quiet: Seconds | None = None  # after a time-out, for a late reply to pass; twice the time-out unless given
    echo: bool = False
    dtr: bool = True
    rts: bool = True
    startup: Seconds = 0.0  # between opening the port and the first request

    @property
    def byte_time(self) -> float:
        return (1 + int(self.format[0]) + (self.format[1] != "N") + int(self.format[2])) / self.baud

    @property
    def frame_gap(self) -> float:
        """The silence between Modbus RTU frames."""
        return max(3.5 * self.byte_time, 0.00175)


class _Status(_Model):
    table: Annotated[Table, Lower] | None = None  # the point's own, unless given
    start: Annotated[Register, Field(alias="register")]


class Flag(_Status):
    bit: Bit = 0
    when: Annotated[Whole, Field(ge=0, le=1)] = 1


class FaultFlag(Flag):
    means: Meaning


class Ranges(_Status):
    """A register that says how to scale the point: by a factor, or the whole of its type onto [low, high]."""

    mask: Register = 0xFFFF
    codes: Annotated[dict[Whole, float | tuple[float, float]], Field(min_length=1)]


class Point(_Model):
    unit: str | None = None  # of the raw value, where the instrument fixes it
    range: tuple[float, float] | None = None  # outside it, a value is a gap and a setpoint is refused
    # Modbus
    table: Annotated[Table, Lower] = "holding"
    start: Annotated[Register, Field(alias="register")] = 0
    type: Annotated[NumberType, Lower] = "uint16"
    order: Annotated[Literal["ABCD", "CDAB", "BADC", "DCBA"], Upper] = "ABCD"
    bit: Bit | None = None
    scale: float = 1.0
    ranges: Ranges | None = None
    sign: Flag | None = None
    stable: Flag | None = None
    faults: tuple[FaultFlag, ...] = ()
    no_value: dict[Code, Meaning] = Field(default_factory=dict)
    read_only: bool = False
    write_to: Register | None = None  # where it is written, if not where it is read
    tolerance: Annotated[float, Field(ge=0)] = 0.0  # of a read-back
    before: dict[str, float] = Field(default_factory=dict)  # points to set before each write, where they differ
    after: dict[str, float] = Field(default_factory=dict)
    # Lines of text, and DCON
    channel: Annotated[Whole, Field(ge=0, le=255)] = 0
    request: Text = ""  # none for an instrument that streams
    reply: Pattern = rf" *(?P<value>{NUMBER}) *"  # may also have the groups `sign`, `unit` and `moving`
    decimals: Annotated[Whole, Field(ge=0, le=12)] | None = None
    # How the simulator writes the reply
    sends: Template = "{value:+.4f}"
    sends_error: Template = ""
    sends_moving: Template = ""
    sends_other_unit: Template = ""  # in the first of the profile's `units` that is not the point's

    @property
    def width(self) -> int:
        """In registers, or in bits of a bit table."""
        return 1 if self.table in BIT_TABLES else struct.calcsize(f">{TYPES[self.type]}") // 2

    @property
    def counts(self) -> tuple[float, float]:
        """The least and the most that its type holds."""
        if self.table in BIT_TABLES or self.bit is not None:
            return 0, 1
        if self.type.startswith("float"):
            most = 3.4e38 if self.type == "float32" else math.inf
            return -most, most
        size = 1 << 16 * self.width
        return (0, size - 1) if self.type.startswith("u") else (-size // 2, size // 2 - 1)

    @property
    def writable(self) -> bool:
        if "start" not in self.model_fields_set or self.read_only or self.sign or self.ranges:
            return False
        return self.write_to is not None or (self.table in ("holding", "coil") and self.bit is None)

    @property
    def cells(self) -> list[tuple[Table, int, int]]:
        """(table, start, width) of everything that one reading of it takes."""
        others = [each for each in (self.sign, self.stable, self.ranges, *self.faults) if each]
        return [(self.table, self.start, self.width), *((each.table or self.table, each.start, 1) for each in others)]

    @model_validator(mode="after")
    def _coherent(self) -> Self:
        if self.start + self.width > 0x10000:
            raise ValueError("it runs past register 65535; registers count from 0, as on the wire")
        if self.table in BIT_TABLES and self.model_fields_set & {"type", "order", "bit"}:
            raise ValueError(f"a {self.table} is one bit; remove its type, order and bit")
        if self.bit is not None and self.width > 1:
            raise ValueError("a bit belongs to one register; remove the type")
        if self.range and self.range[0] >= self.range[1]:
            raise ValueError("the range is empty; write [low, high]")
        if self.scale == 0:
            raise ValueError("a scale of 0 leaves nothing to read; give the size of one count")
        if "value" not in re.compile(self.reply).groupindex:
            raise ValueError("the reply must mark its number; put (?P<value>...) round it")
        return self


class GuardedOutput(_Model):
    enable: str
    value: str


class Watchdog(_Model):
    """The points by which a device is told what its outputs should fall to when the PC goes silent."""

    enable: str
    timeout: str  # in s
    outputs: dict[str, GuardedOutput]


_COMMON_KEYS = {"unit", "range"}
_LINE_KEYS = {"channel", "request", "reply", "decimals", "sends", "sends_error", "sends_moving", "sends_other_unit"}
_POINT_KEYS = {
    "modbus": Point.model_fields.keys() - _LINE_KEYS,
    "line": _COMMON_KEYS | _LINE_KEYS,
    "dcon": _COMMON_KEYS | {"channel"},
}
_PROFILE_KEYS = {
    "modbus": {"max_registers", "max_gap", "write_function", "write_interval", "watchdog"},
    "line": {"terminator", "start", "errors", "units", "labelled"},
    "dcon": {"checksum", "read_all"},
}


class Profile(LineSettings):
    protocol: Annotated[Literal["modbus", "line", "dcon"], Lower]
    address: Annotated[Whole, Field(ge=0, le=255)] = 1
    interval: Seconds = 0.0  # the least time between polls
    points: Annotated[dict[str, Point], Field(min_length=1)]
    # Modbus
    max_registers: Annotated[Whole, Field(ge=1, le=125)] = 125
    max_gap: Annotated[Whole, Field(ge=0, le=125)] = 10  # mapped but unwanted registers that one request may span
    write_function: Annotated[Literal[6, 16], AsWhole] | None = None  # for one register; tried if absent
    write_interval: Seconds = 0.0  # the least time between setpoints
    watchdog: Watchdog | None = None
    # Lines of text
    terminator: Annotated[Text, Field(min_length=1)] = "\r"
    start: Text = ""  # sets a stream going
    errors: dict[Pattern, Meaning] = Field(default_factory=dict)
    units: dict[str, Annotated[float, Field(gt=0)]] = Field(default_factory=dict)  # on the wire, in the point's unit
    labelled: bool = False  # each reply says which request it answers
    # DCON
    checksum: bool = False
    read_all: bool = False  # it has the command that reads its eight channels at once

    @property
    def streams(self) -> bool:
        return self.protocol == "line" and not any(point.request for point in self.points.values())

    def filled(self, text: str, point: Point) -> str:
        """A request or a pattern, with the numbers in place of {channel} and {address}."""
        numbers = {"channel": point.channel, "address": self.address}
        return re.sub(r"\{(channel|address)(?::(0?\d?[dXx]))?\}", lambda at: format(numbers[at[1]], at[2] or ""), text)

    def flaw(self) -> tuple[tuple[str, ...], str] | None:
        """The place and the remedy of the first thing that is wrong between its parts."""
        foreign = set().union(*_PROFILE_KEYS.values()) - _PROFILE_KEYS[self.protocol]
        if keys := self.model_fields_set & foreign:
            return (min(keys),), f"this means nothing to the {self.protocol} protocol; remove it"
        for name, point in self.points.items():
            if found := self._point_flaw(point):
                return ("points", name, found[0]), found[1]
        if dog := self.watchdog:
            guards = [name for each in dog.outputs.values() for name in (each.enable, each.value)]
            if unfit := self._unwritable([dog.enable, dog.timeout, *dog.outputs, *guards]):
                return ("watchdog",), unfit
        return None

    def _point_flaw(self, point: Point) -> tuple[str, str] | None:
        given = point.model_fields_set
        if keys := given - _POINT_KEYS[self.protocol]:
            key = Point.model_fields[min(keys)].alias or min(keys)
            return key, f"this means nothing to the {self.protocol} protocol; remove it"
        if self.protocol == "dcon" and ("channel" not in given or point.channel > (7 if self.read_all else 15)):
            return "channel", "give the input's number, from 0 to 7"
        if self.protocol == "line":
            if not point.request and not self.streams:
                return "request", "missing; give every point a request, or none if the instrument streams"
            if "unit" in re.compile(point.reply).groupindex and not (self.units or point.unit):
                return "unit", "missing; the reply names a unit, so say which one is expected"
        if self.protocol == "modbus":
            if "start" not in given:
                return "register", "missing; add it, counting from 0"
            if point.width > self.max_registers:
                return "type", "it is wider than max_registers; raise that"
            for key, names in (("before", point.before), ("after", point.after)):
                if unfit := self._unwritable(list(names)):
                    return key, unfit
        return None

    def _unwritable(self, names: list[str]) -> str | None:
        unfit = [name for name in names if name not in self.points or not self.points[name].writable]
        return f'"{unfit[0]}" is not a point that can be written; name a holding register or a coil' if unfit else None
