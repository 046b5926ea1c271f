"""Modbus questions. pymodbus makes the frames; a reply counts only if its unit, function and length all match."""

from pymodbus.framer import FramerRTU, FramerSocket
from pymodbus.pdu import DecodePDU, ModbusPDU
from pymodbus.pdu import bit_message as bits
from pymodbus.pdu import register_message as registers

from drivers._errors import DriverError, Refusal
from drivers._profile import BIT_TABLES, Table
from drivers._question import Question, shown

_READS: dict[Table, type[ModbusPDU]] = {
    "coil": bits.ReadCoilsRequest,
    "discrete": bits.ReadDiscreteInputsRequest,
    "holding": registers.ReadHoldingRegistersRequest,
    "input": registers.ReadInputRegistersRequest,
}
READ_FUNCTIONS = {request.function_code: table for table, request in _READS.items()}
_EXCEPTIONS = {
    1: "does not have that function; check the point's table",
    2: "has no such register; check the point's table and register (counted from 0), and max_registers",
    3: "does not take that value or that many registers; check the point's type, and max_registers",
    4: "has failed; look at its display and its sensor",
    5: "is still at work on a request; poll it less often",
    6: "is busy; poll it less often",
    10: "cannot be reached by the gateway; check the gateway's settings",
    11: "does not answer the gateway; check its power, cable and address",
}
MOST_OPEN = 16  # unanswered TCP requests whose replies are still looked out for
_RTU, _TCP = FramerRTU(DecodePDU(False)), FramerSocket(DecodePDU(False))


class ExceptionReply(Refusal):
    def __init__(self, unit: int, code: int) -> None:
        words = _EXCEPTIONS.get(code, "refused the request; see its manual")
        super().__init__("timeout" if code in (10, 11) else "refused", f"unit {unit} (exception {code}) {words}")
        self.code = code


def rtu_frame(unit: int, body: bytes) -> bytes:
    return _RTU.encode(body, unit, 0)


def tcp_frame(unit: int, body: bytes, transaction: int) -> bytes:
    return _TCP.encode(body, unit, transaction)


def crc_holds(frame: bytes) -> bool:
    return FramerRTU.check_CRC(frame[:-2], int.from_bytes(frame[-2:]))


class Modbus:
    """Makes the questions of one bus, and holds what they share."""

    def __init__(self, *, tcp: bool, echo: bool = False) -> None:
        self.tcp = tcp
        self.echo_declared = echo
        self.echoes: bool | None = echo or (False if tcp else None)  # None until a read has shown it
        self.transaction = 0
        self.open: dict[bytes, tuple[bytes, bytes]] = {}  # by number, how each unanswered request's reply could begin

    def read(self, unit: int, table: Table, start: int, count: int) -> Question[bytes]:
        """Its answer is the registers' bytes, or the packed bits."""
        size = (count + 7) // 8 if table in BIT_TABLES else 2 * count
        body = _body(_READS[table](address=start, count=count))
        return self._question(unit, body, bytes([body[0], size]), size)

    def write_coil(self, unit: int, start: int, state: bool) -> Question[bytes]:
        return self._write(unit, bits.WriteSingleCoilRequest(address=start, bits=[state]))

    def write_registers(self, unit: int, start: int, data: bytes, function: int) -> Question[bytes]:
        words = [int.from_bytes(data[at : at + 2]) for at in range(0, len(data), 2)]
        kind = registers.WriteSingleRegisterRequest if function == 6 else registers.WriteMultipleRegistersRequest
        return self._write(unit, kind(address=start, registers=words))

    def _write(self, unit: int, request: ModbusPDU) -> Question[bytes]:
        body = _body(request)
        return self._question(unit, body, body[:5], 0)

    def _question(self, unit: int, body: bytes, head: bytes, size: int) -> Question[bytes]:
        return (_TcpQuestion if self.tcp else _RtuQuestion)(self, unit, body, head, size)


def _body(request: ModbusPDU) -> bytes:
    return bytes([request.function_code]) + _RTU.decoder.encode(request)


class _TcpQuestion(Question[bytes]):
    """The transaction number tells a late reply from the right one."""

    def __init__(self, bus: Modbus, unit: int, body: bytes, head: bytes, size: int) -> None:
        self._bus, self._unit, self._size = bus, unit, size
        self.request = tcp_frame(unit, body, 0)
        reply = tcp_frame(unit, head + bytes(size), 0)
        self.reply_size = len(reply)
        self._unnumbered, self._head = self.request[2:], reply[2 : len(reply) - size]
        self._refusal = tcp_frame(unit, bytes([body[0] | 0x80, 0]), 0)[2:-1]
        self._number = b"\0\0"

    def start(self, earlier: bytes, flowing: bool) -> bytes:
        self._bus.transaction = number = self._bus.transaction % 0xFFFF + 1
        self._number = number.to_bytes(2)
        self.request = self._number + self._unnumbered
        (opened := self._bus.open)[self._number] = self._head, self._refusal
        if len(opened) > MOST_OPEN:
            del opened[next(iter(opened))]
        return self.request

    def parse(self, data: bytes) -> bytes | None:
        if (at := data.find(self._number + self._head)) >= 0:
            if len(data) < (end := at + self.reply_size):
                return None
            self._bus.open.pop(self._number, None)
            # With no checksum, half a reply and a late one behind it would add up to a whole.
            for number, heads in self._bus.open.items():
                if any(0 <= data.find(number + head, at + 1) < end for head in heads):
                    raise DriverError("garbled", "a reply broke off, and a late one followed; raise the bus's timeout")
            return data[end - self._size : end]
        if 0 <= (at := data.find(self._number + self._refusal)) < len(data) - 8:
            self._bus.open.pop(self._number, None)
            raise ExceptionReply(self._unit, data[at + 8])
        return None

    def give_up(self, data: bytes) -> DriverError | None:
        if (at := data.find(self._number + b"\0\0")) < 0:
            return None
        return DriverError("garbled", f"the reply {shown(data[at:])} does not fit the request; check the address")


class _RtuQuestion(Question[bytes]):
    def __init__(self, bus: Modbus, unit: int, body: bytes, head: bytes, size: int) -> None:
        self._bus, self._unit, self._size = bus, unit, size
        self.request = rtu_frame(unit, body)
        self._head, self._refusal = bytes([unit]) + head, bytes([unit, body[0] | 0x80])
        self.reply_size = len(self._head) + size + 2
        self._repeats = body == head  # functions 5 and 6 answer with the request itself
        # A late acknowledgement does no harm, since only the read-back is believed.
        self.shape = (unit, body[0]) if size else None

    def parse(self, data: bytes) -> bytes | None:
        bus, echo = self._bus, data.find(self.request)
        if self._repeats:
            if bus.echoes and echo >= 0:
                data = data[echo + len(self.request) :]
        elif echo >= 0:
            data, bus.echoes = data[echo + len(self.request) :], True
        spoilt, awaited = False, len(data)
        at = data.find(self._head)
        while at >= 0:
            frame = data[at : at + self.reply_size]
            # The start of an echo can pass for a short reply, checksum and all.
            if len(frame) < self.reply_size or (not self._repeats and echo < 0 and self.request.startswith(frame)):
                awaited = min(awaited, at)
            elif crc_holds(frame):
                if not self._repeats and echo < 0:
                    bus.echoes = bus.echo_declared
                return frame[len(self._head) : -2]
            else:
                spoilt = True
            at = data.find(self._head, at + 1)
        # What looks like an exception inside a reply that is still arriving is that reply's data.
        at = data.find(self._refusal, 0, awaited)
        while at >= 0:
            if len(frame := data[at : at + 5]) == 5 and crc_holds(frame):
                refusal = ExceptionReply(self._unit, frame[2])
                # Exception 5 promises that the reply itself will follow.
                raise DriverError(refusal.quality, str(refusal)) if refusal.code == 5 else refusal
            at = data.find(self._refusal, at + 1, awaited)
        if spoilt and awaited == len(data):
            raise DriverError(
                "checksum", f"a reply from unit {self._unit} was damaged; check the cable, its earth and terminators"
            )
        return None
