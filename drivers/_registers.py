"""Modbus points: their values as bytes, and the fewest requests that read them."""

import math
import struct
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from drivers._errors import DriverError
from drivers._modbus import Modbus
from drivers._profile import BIT_TABLES, TYPES, Flag, Point, Profile, Table
from drivers._question import Plan
from drivers._raw import GOOD, Raw, gap, reported

MOST_BITS = 256  # in one request


class Block(NamedTuple):
    table: Table
    start: int
    end: int


def reordered(data: bytes, order: str) -> bytes:
    """From big-endian bytes to `order`, and back again."""
    if order in ("BADC", "CDAB"):
        data = bytes(data[at ^ 1] for at in range(len(data)))
    return data[::-1] if order in ("CDAB", "DCBA") else data


def pack(point: Point, count: float) -> bytes:
    number = count if point.type.startswith("float") else round(count)
    return reordered(struct.pack(f">{TYPES[point.type]}", number), point.order)


def unpack(point: Point, data: bytes) -> float:
    count: float = struct.unpack(f">{TYPES[point.type]}", reordered(data, point.order))[0]
    return count


def range_scaling(point: Point, entry: float | tuple[float, float]) -> tuple[float, float]:
    """(factor, offset) for one of the codes in `point.ranges`."""
    if not isinstance(entry, tuple):
        return entry, 0.0
    least, most = point.counts
    factor = (entry[1] - entry[0]) / (most - least)
    return factor, entry[0] - least * factor


def no_value_codes(point: Point) -> dict[float, str]:
    """As the point's type reads them: manuals give 0x8000 for an int16, and 9999.9 is no float32."""
    codes = {}
    for code, meaning in point.no_value.items():
        least, most = point.counts
        if point.type == "float32" and least <= code <= most:
            code = unpack(point, pack(point, code))
        elif point.type.startswith("int") and code > most:
            code -= most - least + 1
        codes[code] = meaning
    return codes


def checked(point: Point, value: float, moving: bool = False) -> Raw:
    if value != value:
        return reported("no value: check its sensor")
    low, high = point.range or (-math.inf, math.inf)
    if low <= value <= high and not math.isinf(value):
        return Raw(value, GOOD, "", moving)
    return reported(f"{'over' if value > high or value == math.inf else 'under'} range: check the sensor and its range")


def blocks_for(profile: Profile, names: Iterable[str]) -> list[Block]:
    """Neighbours share a request, which never spans a register that the profile does not map."""
    mapped = {
        (table, start + step)
        for point in profile.points.values()
        for table, start, width in point.cells
        for step in range(width)
    }
    blocks: list[Block] = []
    for table, start, width in sorted({cell for name in names for cell in profile.points[name].cells}):
        if blocks and (last := blocks[-1]).table == table:
            end = max(last.end, start + width)
            if (
                end - last.start <= (MOST_BITS if table in BIT_TABLES else profile.max_registers)
                and start - last.end <= profile.max_gap
                and all((table, between) in mapped for between in range(last.end, start))
            ):
                blocks[-1] = last._replace(end=end)
                continue
        blocks.append(Block(table, start, start + width))
    return blocks


def plan_registers(modbus: Modbus, profile: Profile, names: Iterable[str]) -> Plan:
    blocks = blocks_for(profile, names := tuple(names))
    decoders = [(name, _decoder(profile.points[name], blocks)) for name in names]
    questions = [modbus.read(profile.address, table, start, end - start) for table, start, end in blocks]
    return Plan(questions, lambda answers: {name: decode(answers) for name, decode in decoders})


def _place(blocks: list[Block], table: Table, start: int, width: int) -> tuple[int, int]:
    """Which answer holds a cell, and how many cells into it."""
    return next(
        (index, start - block.start)
        for index, block in enumerate(blocks)
        if block.table == table and block.start <= start <= block.end - width
    )


def _decoder(point: Point, blocks: list[Block]) -> Callable[[list[Any]], Raw]:
    index, offset = _place(blocks, point.table, point.start, point.width)
    extras = point.no_value or point.range or point.bit is not None or point.scale != 1 or len(point.cells) > 1
    if extras or point.table in BIT_TABLES or point.order != "ABCD":
        return _Decoder(point, blocks)
    unpack_from, at = struct.Struct(f">{TYPES[point.type]}").unpack_from, 2 * offset

    # Most points are plain numbers, and this runs for each of them on every poll.
    def plain(answers: list[Any]) -> Raw:
        if isinstance(data := answers[index], DriverError):
            return gap(data)
        value = float(unpack_from(data, at)[0])
        return Raw(value, GOOD) if math.isfinite(value) else checked(point, value)

    return plain


class _Decoder:
    def __init__(self, point: Point, blocks: list[Block]) -> None:
        self._point, self._codes = point, no_value_codes(point)
        self._places = {cell[:2]: _place(blocks, *cell) for cell in reversed(point.cells)}
        self._width = point.width

    def __call__(self, answers: list[Any]) -> Raw:
        point = self._point
        for index, _ in self._places.values():
            if isinstance(answers[index], DriverError):
                return gap(answers[index])
        for fault in point.faults:
            if self._raised(answers, fault):
                return reported(fault.means)
        if point.table in BIT_TABLES or point.bit is not None:
            count: float = self._word(answers, point.table, point.start) >> (point.bit or 0) & 1
        else:
            index, offset = self._places[point.table, point.start]
            count = unpack(point, answers[index][2 * offset : 2 * (offset + self._width)])
        if count in self._codes:
            return reported(self._codes[count])
        if point.sign and self._raised(answers, point.sign):
            count = -abs(count)  # some transmitters send two's complement as well as the sign
        if ranges := point.ranges:
            code = self._word(answers, ranges.table or point.table, ranges.start) & ranges.mask
            if code not in ranges.codes:
                return Raw(None, "wrong range", f"the profile has no range {code:#04x}; add it, or choose another")
            factor, shift = range_scaling(point, ranges.codes[code])
            count = count * factor + shift
        return checked(point, count * point.scale, bool(point.stable and not self._raised(answers, point.stable)))

    def _word(self, answers: list[Any], table: Table, start: int) -> int:
        index, offset = self._places[table, start]
        data: bytes = answers[index]
        return data[offset // 8] >> offset % 8 & 1 if table in BIT_TABLES else int.from_bytes(data[2 * offset :][:2])

    def _raised(self, answers: list[Any], flag: Flag) -> bool:
        return self._word(answers, flag.table or self._point.table, flag.start) >> flag.bit & 1 == flag.when
