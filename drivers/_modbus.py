"""Modbus transactions on pymodbus's framers and messages."""

import struct

from pymodbus.framer import FramerRTU, FramerSocket
from pymodbus.pdu import DecodePDU, ModbusPDU
from pymodbus.pdu import bit_message as bits
from pymodbus.pdu import register_message as registers

from drivers._errors import DriverError
from drivers._link import Link
from drivers._profile import Point

CODES = {"int16": ">h", "uint16": ">H", "int32": ">i", "uint32": ">I", "float32": ">f"}


def to_words(point: Point, value: float) -> list[int]:
    data = struct.pack(CODES[point.type], value if point.type == "float32" else round(value))
    return list(struct.unpack(f">{len(data) // 2}H", data))


def from_words(point: Point, words: list[int]) -> float:
    return float(struct.unpack(CODES[point.type], struct.pack(f">{len(words)}H", *words))[0])


class Modbus:
    def __init__(self, link: Link) -> None:
        self._link = link
        self._framer = (FramerSocket if link.url.startswith("tcp://") else FramerRTU)(DecodePDU(False))
        self._transaction = 0

    async def _ask(self, request: ModbusPDU) -> ModbusPDU:
        request.transaction_id = self._transaction = self._framer.next_transaction_id(self._transaction)
        reply = await self._link.exchange(
            self._framer.buildFrame(request),
            lambda data: self._framer.handleFrame(data, request.dev_id, request.transaction_id)[1],
        )
        if reply.function_code != request.function_code:
            raise DriverError("refused", f"unit {request.dev_id} refused the request; check the register")
        return reply

    async def read(self, unit: int, point: Point) -> float:
        if point.table == "coil":
            return float((await self._ask(bits.ReadCoilsRequest(dev_id=unit, address=point.start, count=1))).bits[0])
        kind = registers.ReadInputRegistersRequest if point.table == "input" else registers.ReadHoldingRegistersRequest
        reply = await self._ask(kind(dev_id=unit, address=point.start, count=len(to_words(point, 0))))
        return from_words(point, list(reply.registers))

    async def write(self, unit: int, point: Point, value: float) -> None:
        if point.table == "coil":
            await self._ask(bits.WriteSingleCoilRequest(dev_id=unit, address=point.start, bits=[bool(value)]))
        else:
            words = to_words(point, value)
            await self._ask(registers.WriteMultipleRegistersRequest(dev_id=unit, address=point.start, registers=words))
