"""Each parser, given a reply whole, byte by byte, and among junk."""

import re
import struct
from functools import cache

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from drivers import DriverError
from drivers._dcon import DconQuery
from drivers._modbus import Modbus
from drivers._plans import plan_for
from tests.drivers.rigging import IO, described, rtu

NOISE = st.lists(st.sampled_from([0, 0x80, 0xF8, 0xFE, 0xFF]), max_size=6).map(bytes)
JUNK = st.binary(max_size=40)
COUNTS = st.integers(-99_999, 99_999)


def dcon(text):
    return f"{text}{sum(text.encode()) % 256:02X}\r"


# name: entry, point, the reply for a count, and what one count is worth
PARSERS = {
    "rtu": (IO, "x", lambda n: rtu("01 04 04" + struct.pack(">i", n).hex()), 1),
    "tcp": (IO, "x", lambda n: bytes.fromhex("0001 0000 0007 01 04 04") + struct.pack(">i", n), 1),
    "dcon": ("profile: adam-4017", "ai0", lambda n: f">{n / 1e4:+07.4f}\r", 1e-4),
    "dcon with checksum": ("profile: adam-4017, checksum: true", "ai0", lambda n: dcon(f">{n / 1e3:+07.3f}"), 1e-3),
    "mitutoyo": ("profile: mitutoyo-digimatic", "reading", lambda n: f"01A{n / 1e3:+09.3f}\r", 1e-3),
    "multiplexer": ("profile: digimatic-mux4", "gauge2", lambda n: f"2 MW{n / 100:+09.2f} mm\r", 1e-2),
    "metro": ("profile: metro-mux", "gauge2", lambda n: f"V2: mm       {n / 100:+013.6f}\r", 1e-2),
    "sylvac": ("profile: sylvac-opto", "reading", lambda n: f"{n / 1e3:+08.3f}\r", 1e-3),
    "mettler": ("profile: mettler-sics", "mass", lambda n: f"S S {n / 100:10.2f} g\r", 1e-2),
    "a&d": ("profile: and-balance", "mass", lambda n: f"ST,{n / 100:+09.2f}  g\r", 1e-2),
    "sartorius": ("profile: sartorius-sbi", "mass", lambda n: f"{'-' if n < 0 else '+'} {abs(n) / 10:8.1f} g  \r", 0.1),
    "ohaus": ("profile: ohaus", "mass", lambda n: f"{n / 100:11.2f} g\r", 1e-2),
    "any number": (r'protocol: line, points: {x: {request: "?\r"}}', "x", lambda n: f"{n}\r", 1),
    "stream": ("protocol: line, points: {x: {}}", "x", lambda n: f"{n}\r", 1),
}
every_parser = pytest.mark.parametrize("name", PARSERS)


@cache
def profile_of(name):
    return described(PARSERS[name][0])[1][0]


def reply_of(name, count):
    reply = PARSERS[name][2](count)
    return reply if isinstance(reply, bytes) else reply.encode()


def heard(name, *pieces, earlier=b"\r", flowing=False):
    """The count that the first answer gives; None for a gap or no answer."""
    _, point, _, worth = PARSERS[name]
    plan = plan_for(profile_of(name), [point], Modbus(tcp=name == "tcp"))
    [question] = plan.questions
    question.start(earlier, flowing)
    data = b""
    for piece in pieces:
        data += piece
        try:
            answer = question.parse(data)
        except DriverError:
            return None
        if answer is not None:
            value = plan.decode([answer])[point].value
            return None if value is None else round(value / worth)
    assert isinstance(question.give_up(data), DriverError | None)
    return None


def one_by_one(data):
    return [bytes([byte]) for byte in data]


@every_parser
@given(count=COUNTS, noise=NOISE, after=JUNK)
def test_a_reply_is_read_whole_byte_by_byte_and_among_noise_but_never_in_part(name, count, noise, after):
    reply = reply_of(name, count)
    assert heard(name, reply) == count
    assert heard(name, *one_by_one(reply)) == count
    assert heard(name, noise + reply + after) == count
    assert heard(name, *one_by_one(noise + reply + after)) == count
    assert heard(name, *one_by_one(reply[:-1])) is None


@every_parser
@given(count=COUNTS, junk=JUNK)
def test_junk_gives_the_right_value_or_none(name, count, junk):
    if name in ("any number", "stream", "sylvac"):
        assume(not re.search(rb"[-+.\d]", junk))  # nothing tells such junk from the start of a bare number
    assert heard(name, *one_by_one(junk)) is None
    assert heard(name, junk + reply_of(name, count)) in (count, None)


@pytest.mark.parametrize("name", ["rtu", "dcon with checksum"])
@given(count=COUNTS, place=st.integers(0, 200), bit=st.integers(0, 7))
def test_a_checksum_shows_any_changed_bit(name, count, place, bit):
    reply = bytearray(reply_of(name, count))
    reply[place % len(reply)] ^= 1 << bit
    assert heard(name, *one_by_one(reply)) is None


@pytest.mark.parametrize("name", [name for name in PARSERS if name not in ("rtu", "tcp", "stream")])
@given(old=COUNTS, new=COUNTS, cut=st.integers(0, 200), flowing=st.booleans())
def test_the_tail_of_a_line_that_was_under_way_is_no_reading(name, old, new, cut, flowing):
    line = reply_of(name, old)
    cut = 1 + cut % (len(line) - 1)
    assert heard(name, line[cut:], reply_of(name, new), earlier=line[:cut], flowing=flowing) == new


def test_a_stream_gives_neither_an_old_line_nor_the_first_that_the_port_hears():
    assert heard("stream", b"234\r", b"1235\r", earlier=b"") == 1235
    assert heard("stream", b"36\r", earlier=b"1234\r1235\r12") == 1236


def test_a_line_that_is_too_long_is_no_reading():
    assert heard("any number", b"0" * 300 + b"7\r") is None


@given(unit=st.integers(1, 247), start=st.integers(0, 0xFF00), count=st.integers(1, 24), coils=st.booleans())
def test_an_echo_alone_is_never_an_answer(unit, start, count, coils):
    question = Modbus(tcp=False).read(unit, "coil" if coils else "holding", start, count)
    assert [question.parse(question.request[:end]) for end in range(1, 9)] == [None] * 8


def test_echoes_that_have_the_shape_and_checksum_of_a_reply():
    coils = Modbus(tcp=False).read(1, "coil", 0x0300, 24)
    assert coils.parse(coils.request) is None
    assert coils.parse(coils.request + rtu("01 01 03 AABBCC")) == bytes.fromhex("AABBCC")
    start = next(at for at in range(0x200, 0x300) if rtu(f"04 03 {at:04X} 0001")[:7] == rtu(f"04 03 {at:04X} 00"))
    register = Modbus(tcp=False).read(4, "holding", start, 1)
    assert register.parse(register.request[:7]) is None


@pytest.mark.parametrize("other", ["02 04 04 00000007", "01 03 04 00000007", "01 04 02 0007", "01 04 06 000000070000"])
def test_a_reply_of_another_unit_function_or_length_is_no_answer(other):
    assert heard("rtu", *one_by_one(rtu(other))) is None
    body = bytes.fromhex(other)
    assert heard("tcp", *one_by_one(struct.pack(">HHH", 1, 0, len(body)) + body)) is None


@pytest.mark.parametrize("late", ["0001 0000 0007 01 04 04 00000005", "0001 0000 0003 01 84 06"])
def test_half_a_tcp_reply_is_not_made_whole_by_a_late_one(late):
    question, late = Modbus(tcp=True).read(1, "input", 0, 2), bytes.fromhex(late)
    for _ in range(2):
        question.start(b"", False)
    reply = bytes.fromhex("0002 0000 0007 01 04 04 00000007")
    for cut in range(9, 13):
        with pytest.raises(DriverError, match="broke off"):
            question.parse(reply[:cut] + late)
    assert question.parse(late + reply) == question.parse(reply + late) == bytes.fromhex("00000007")


def test_data_that_looks_like_an_exception_reply_is_data():
    data = rtu("01 83 02") + b"\0"
    question = Modbus(tcp=False).read(1, "holding", 0, 3)
    reply = rtu("01 03 06" + data.hex())
    assert [question.parse(reply[:end]) for end in range(1, len(reply) + 1)] == [None] * (len(reply) - 1) + [data]


@given(junk=JUNK)
def test_the_set_up_of_a_dcon_module_is_found_behind_junk(junk):
    query = DconQuery(0x45, "2", checksum=False)
    assert query.request == b"$452\r"
    assert query.parse(junk + b"\r!45050600") is None
    assert query.parse(junk + b"\r!45050600\r") == "050600"
