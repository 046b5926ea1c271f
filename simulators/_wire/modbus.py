"""A Modbus unit whose registers are its profile's points."""

import asyncio
import math
import struct
from collections import defaultdict

from drivers._modbus import READ_FUNCTIONS
from drivers._profile import BIT_TABLES, Flag, Point, Table
from drivers._registers import no_value_codes, pack, range_scaling, unpack
from simulators._wire.instrument import Fault, SimulatedInstrument

Cell = tuple[Table, int]
NO_FUNCTION, NO_REGISTER, BAD_VALUE, BUSY = 1, 2, 3, 6


class _Refused(Exception):
    pass


class ModbusUnit:
    def __init__(self, instrument: SimulatedInstrument) -> None:
        self.instrument = instrument
        self._points = instrument.profile.points
        self._readers: dict[Cell, list[str]] = defaultdict(list)  # the points that each cell tells of
        self._writers: dict[Cell, tuple[str, int]] = {}
        for name, point in self._points.items():
            for table, start, width in set(point.cells):
                for step in range(width):
                    self._readers[table, start + step].append(name)
            if point.writable:
                first = point.start if point.write_to is None else point.write_to
                table = "coil" if point.table in BIT_TABLES else "holding"
                self._writers |= {(table, first + step): (name, step) for step in range(point.width)}
        self._spans: dict[tuple[Table, int, int], list[str]] = {}
        self._watchdog: asyncio.TimerHandle | None = None

    def answer(self, body: bytes, fault: Fault | None) -> bytes:
        function = body[0]
        try:
            if fault is Fault.EXCEPTION:
                raise _Refused(BUSY)
            if function not in (*READ_FUNCTIONS, 5, 6, 15, 16):
                raise _Refused(NO_FUNCTION)
            if len(body) < 5:
                raise _Refused(BAD_VALUE)
            start, count = struct.unpack_from(">HH", body, 1)
            if function in READ_FUNCTIONS:
                data = self._read(READ_FUNCTIONS[function], start, count, fault)
                return bytes([function, len(data)]) + data
            self._write(function, start, count, body[6:])
            return body[:5]
        except _Refused as refusal:
            return bytes([function | 0x80, refusal.args[0]])
        finally:
            if self.instrument.profile.watchdog:
                self._feed_watchdog()

    def _read(self, table: Table, start: int, count: int, fault: Fault | None) -> bytes:
        if not 1 <= count <= (2000 if table in BIT_TABLES else self.instrument.profile.max_registers):
            raise _Refused(BAD_VALUE)
        cells = [(table, at) for at in range(start, start + count)]
        if (names := self._spans.get((table, start, count))) is None:
            if not all(cell in self._readers for cell in cells):
                raise _Refused(NO_REGISTER)
            names = list(dict.fromkeys(name for cell in cells for name in self._readers[cell]))
            self._spans[table, start, count] = names
        image: dict[Cell, int] = defaultdict(int)
        for name in names:
            _draw(image, self._points[name], self.instrument.read(name), fault)
        if table in BIT_TABLES:
            return sum(image[cell] << at for at, cell in enumerate(cells)).to_bytes((count + 7) // 8, "little")
        return struct.pack(f">{count}H", *[image[cell] for cell in cells])

    def _write(self, function: int, start: int, count: int, data: bytes) -> None:
        if function in (5, 6):
            if function == 5 and count not in (0, 0xFF00):
                raise _Refused(BAD_VALUE)
            if function == 6 and self.instrument.profile.write_function == 16:
                raise _Refused(NO_FUNCTION)
            words = [count if function == 6 else count >> 15]
        elif count < 1 or len(data) != (2 * count if function == 16 else (count + 7) // 8):
            raise _Refused(BAD_VALUE)
        elif function == 16:
            words = list(struct.unpack(f">{count}H", data))
        else:
            words = [data[at // 8] >> at % 8 & 1 for at in range(count)]
        table: Table = "coil" if function in (5, 15) else "holding"
        written: dict[str, dict[int, int]] = defaultdict(dict)
        for at, word in enumerate(words, start):
            if (table, at) not in self._writers:
                raise _Refused(NO_REGISTER)
            name, step = self._writers[table, at]
            written[name][step] = word
        values = {}
        for name, parts in written.items():
            point = self._points[name]
            if len(parts) < point.width:
                raise _Refused(NO_REGISTER)
            values[name] = unpack(point, b"".join(word.to_bytes(2) for word in parts.values())) * point.scale
            if not math.isfinite(values[name]):
                raise _Refused(BAD_VALUE)
        for name, value in values.items():
            self.instrument.write(name, value)

    def _feed_watchdog(self) -> None:
        dog, read = self.instrument.profile.watchdog, self.instrument.read
        assert dog
        if self._watchdog:
            self._watchdog.cancel()

        def bite() -> None:
            for name, guard in dog.outputs.items():
                if read(guard.enable):
                    self.instrument.write(name, read(guard.value))

        if read(dog.enable):
            self._watchdog = asyncio.get_running_loop().call_later(read(dog.timeout), bite)


def _draw(image: dict[Cell, int], point: Point, value: float, fault: Fault | None) -> None:
    """Put a value into the registers, with its sign, status and range."""

    def show(flag: Flag, raised: bool) -> None:
        image[flag.table or point.table, flag.start] |= (flag.when if raised else 1 - flag.when) << flag.bit

    failed = fault is Fault.NO_VALUE or math.isnan(value)
    count = 0.0 if math.isnan(value) else value / point.scale
    if point.ranges:
        code, entry = next(iter(point.ranges.codes.items()))
        image[point.ranges.table or point.table, point.ranges.start] |= code
        factor, offset = range_scaling(point, entry)
        count = (count - offset) / factor
    if point.sign:
        show(point.sign, count < 0)
        count = abs(count)
    if point.stable:
        show(point.stable, fault is not Fault.MOVING)
    for index, flag in enumerate(point.faults):
        show(flag, failed and index == 0)
    least, most = point.counts
    count = min(max(count, least), most)
    if failed and point.no_value:
        count = next(iter(no_value_codes(point)))
    elif failed and point.type.startswith("float"):
        count = math.nan
    if point.table in BIT_TABLES or point.bit is not None:
        image[point.table, point.start] |= round(count) << (point.bit or 0)
    else:
        for at, (word,) in enumerate(struct.iter_unpack(">H", pack(point, count)), point.start):
            image[point.table, at] |= word
