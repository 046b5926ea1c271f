"""The far end of one connection: it finds the requests in what it hears, and sends the replies, spoilt or not."""

import asyncio
from collections.abc import Callable, Sequence

from drivers._modbus import crc_holds, rtu_frame, tcp_frame
from simulators._wire.instrument import Fault, SimulatedInstrument
from simulators._wire.modbus import ModbusUnit
from simulators._wire.text import Answer, text_requests

MOST_BYTES = 600  # kept while no request is found
STREAM_PERIOD = 0.05  # s, unless the profile gives an interval
PIECE_GAP = 0.001  # s


class Units:
    """The instruments on a bus, by what reaches them."""

    def __init__(self, instruments: Sequence[SimulatedInstrument]) -> None:
        self.modbus = {
            each.profile.address: ModbusUnit(each) for each in instruments if each.profile.protocol == "modbus"
        }
        self.text: dict[bytes, tuple[SimulatedInstrument, Answer]] = {
            request: (each, answer)
            for each in instruments
            if each.profile.protocol != "modbus"
            for request, answer in text_requests(each).items()
        }
        self.stream = self.text.pop(b"", None)


class Line:
    def __init__(self, units: Units, send: Callable[[bytes], object], *, tcp: bool, echo: bool) -> None:
        self._units, self._write, self._tcp, self._echo = units, send, tcp, echo
        self._loop = asyncio.get_running_loop()
        self._heard = b""
        self._open = True
        self._streaming = False
        if units.stream and not units.stream[0].profile.start:
            self._stream()

    def close(self) -> None:
        self._open = False

    def hear(self, data: bytes) -> None:
        if self._echo:
            self._send(data)
        self._heard += data
        if self._tcp:
            self._take_tcp()
            return
        while self._heard and (self._take_rtu() or self._take_text()):
            pass
        self._heard = self._heard[-MOST_BYTES:]

    def _take_tcp(self) -> None:
        while len(self._heard) >= 8:
            size = int.from_bytes(self._heard[4:6])
            if self._heard[2:4] != b"\0\0" or not 2 <= size <= 254:
                self._heard = b""
            elif len(self._heard) < 6 + size:
                return
            else:
                frame, self._heard = self._heard[: 6 + size], self._heard[6 + size :]
                self._answer_modbus(frame, frame[6], frame[7:])

    def _take_rtu(self) -> bool:
        heard = self._heard
        for at in range(len(heard) - 3 if self._units.modbus else 0):
            function = heard[at + 1]
            size = 8 if function <= 6 else len(heard) - at
            if function in (15, 16):
                size = 9 + (heard[at + 6] if at + 6 < len(heard) else 0)
            elif function > 6 and at:
                continue
            if len(frame := heard[at : at + size]) == size and crc_holds(frame):
                self._heard = heard[at + size :]
                self._answer_modbus(frame, frame[0], frame[1:-2])
                return True
        return False

    def _take_text(self) -> bool:
        stream = self._units.stream
        if stream and not self._streaming and stream[0].profile.start.encode("latin-1") in self._heard:
            self._stream()
        found = [(self._heard.find(request), -len(request), request) for request in self._units.text]
        if not (found := [each for each in found if each[0] >= 0]):
            return False
        at, _, request = min(found)
        self._heard = self._heard[at + len(request) :]
        self._answer_text(request, *self._units.text[request])
        return True

    def _stream(self) -> None:
        if self._open and self._units.stream:
            self._streaming = True
            self._answer_text(b"", *self._units.stream)
            self._loop.call_later(self._units.stream[0].profile.interval or STREAM_PERIOD, self._stream)

    def _answer_modbus(self, request: bytes, address: int, body: bytes) -> None:
        if not (unit := self._units.modbus.get(address)) or (fault := unit.instrument.next_fault()) is Fault.SILENT:
            return
        body = unit.answer(body, fault)
        number = int.from_bytes(request[:2])
        reply = tcp_frame(address, body, number) if self._tcp else rtu_frame(address, body)
        if fault is None:
            self._send(reply)
            return
        # The same reply with other numbers in it, as from another unit or for another transaction.
        decoy = body[:2] + bytes(byte ^ 0x15 for byte in body[2:])
        unasked = tcp_frame(address, decoy, number ^ 0x8000) if self._tcp else rtu_frame(address ^ 0x80, decoy)
        self._spoil(unit.instrument, fault, request, reply, unasked, summed=not self._tcp)

    def _answer_text(self, request: bytes, instrument: SimulatedInstrument, answer: Answer) -> None:
        if (fault := instrument.next_fault()) is not Fault.SILENT:
            profile = instrument.profile
            unasked = f"SY289.2.1{profile.terminator}".encode("latin-1")
            self._spoil(instrument, fault, request, answer(fault).encode("latin-1"), unasked, summed=profile.checksum)

    def _spoil(
        self,
        instrument: SimulatedInstrument,
        fault: Fault | None,
        request: bytes,
        reply: bytes,
        unasked: bytes,
        *,
        summed: bool,
    ) -> None:
        chance = instrument.chance
        match fault:
            case Fault.NO_REPLY:
                return
            case Fault.LATE:
                self._loop.call_later(instrument.lateness or 1.5 * instrument.profile.timeout, self._send, reply)
                return
            case Fault.PIECES:
                first, second = sorted(chance.choices(range(1, len(reply)), k=2))
                self._send_in_turn([reply[:first], reply[first:second], reply[second:]])
                return
            case Fault.STRAY:
                reply = bytes(chance.choices(b"\x00\xff\xfe\x80\xf8", k=chance.randint(1, 4))) + reply
            case Fault.CHECKSUM if summed:
                damaged = bytearray(reply)
                damaged[chance.randrange(len(reply))] ^= 1 << chance.randrange(8)
                reply = bytes(damaged)
            case Fault.ECHO if not self._echo and not self._tcp:
                reply = request + reply
            case Fault.HALF:
                reply = reply[: chance.randint(1, max(1, len(reply) - 3))]
            case Fault.ENDLESS:
                reply = b"1234567890" * 500
            case Fault.UNASKED:
                reply = unasked + reply
        self._send(reply)

    def _send_in_turn(self, pieces: list[bytes]) -> None:
        self._send(pieces[0])
        if pieces[1:]:
            self._loop.call_later(PIECE_GAP, self._send_in_turn, pieces[1:])

    def _send(self, data: bytes) -> None:
        if self._open and data:
            self._write(data)
