"""The built-in profiles against the literal frames of their makers' documents."""

import pytest

from drivers import DriverError
from tests.drivers.rigging import in_a_loop, one, rtu, transcript

hexed = bytes.fromhex

# entry, point, request: {reply: the value, or the quality of the gap}
LINES = {
    ("mitutoyo-digimatic", "reading", b"1\r"): {
        b"01A+0000.123\r": 0.123,
        b"01A-001.2340\r": -1.234,
        b"01A+00.12345\r": 0.12345,
        b"01A+00012.345\r": 12.345,
        b"911\r": "no gauge",
        b"912\r": "gauge fault",
        b"91A+0000.000\r": "gauge fault",
    },
    ("mitutoyo-digimatic, points: {reading: {decimals: 3}}", "reading", b"1\r"): {
        b"01A+0000.123\r": 0.123,
        b"01A+00.12345\r": "wrong unit",
    },
    ("mitutoyo-it-007r", "reading", b"1"): {b"01A+0000.123\r": 0.123, b"101A+0000.124\r": 0.124},
    ("mitutoyo-mux", "gauge3", b"3\r"): {b"02A+0009.999\r03A+0000.123\r": 0.123, b"921\r931\r": "no gauge"},
    ("digimatic-mux4", "gauge1", b"1"): {b"1 MW+003.4665 inch\r\n": 88.0491},
    ("digimatic-mux4", "gauge2", b"2"): {b"2 MW-00088.29 mm\r\n": -88.29},
    ("digimatic-mux4", "gauge3", b"3"): {b"3 TO 999999.99 mm\r\n": "no gauge"},
    ("metro-mux", "gauge2", b"2"): {
        b"V2: mm       -00001.250000\r\n": -1.25,
        b"V2: inch     -00001.250000\r\n": "wrong unit",
        b"N02:E1\r\n": "no gauge",
        b"N02:E3\r\n": "gauge fault",
    },
    ("sylvac-opto", "reading", b"?\r"): {
        b"+012.345\r": 12.345,
        b"-0.0500\r": -0.05,
        b" 001.25\r": 1.25,
        b"+012.345>\r": 12.345,
        b"SY233.1.2\r+001.000\r": 1.0,
        b"ERR0\r": "gauge fault",
        b"ERR1\r": "refused",
        b"ERR2\r": "garbled",
        b"ERR3\r": "over range",
    },
    ("adam-4017, address: 0x12", "ai0", b"#120\r"): {
        b">+1.4567\r": 1.4567,
        b">+025.13\r": 25.13,
        b">+9999\r": "over range",
        b">-0000\r": "under range",
        b">       \r": "disabled",
        b">FF5D\r": "wrong unit",
        b"?12\r": "refused",
    },
    ("adam-4017, address: 5, checksum: true", "ai0", b"#050B8\r"): {
        b">+3.56719D\r": 3.5671,
        b">+3.56729D\r": "checksum",
    },
    ("mettler-sics", "mass", b"SI\r\n"): {
        b"S S 100.00 g\r\n": 100.0,
        b"S S     -12.345 g\r\n": -12.345,
        b"S D     99.87 g\r\n": 99.87,
        b"S S    1.2500 kg\r\n": 1250.0,
        b"S S    100 PCS\r\n": "wrong unit",
        b"S +\r\n": "over range",
        b"S -\r\n": "under range",
        b"S I\r\n": "unstable",
        b"ES\r\n": "refused",
        b"S S Error 10b\r\n": "balance fault",
    },
    ("and-balance", "mass", b"Q\r\n"): {
        b"ST,+00001.27  g\r\n": 1.27,
        b"US,-00183.69  g\r\n": -183.69,
        b"\x06ST,+0001.2700  g\r\n": 1.27,
        b"OL,+9999999E+19\r\n": "over range",
        b"OL,-9999999E+19\r\n": "under range",
        b"EC,E01\r\n": "refused",
    },
    ("sartorius-sbi", "mass", b"\x1bP\r\n"): {
        b"+   1255.1    \r\n": "unstable",  # and no unit has been seen yet
        b"+   1255.7 g  \r\n": 1255.7,
        b"-     12.5 g  \r\n": -12.5,
        b"      0.00 g  \r\n": 0.0,
        b"G#    +   1255.7 g  \r\n": 1255.7,
        b"N     -    1.255 kg \r\n": -1255.0,
        b"+    1.256    \r\n": 1256.0,
        b"      High    \r\n": "over range",
        b"      Low     \r\n": "under range",
        b"      H       \r\n": "over range",
        b"Stat     Err 054    \r\n": "balance fault",
    },
    ("ohaus", "mass", b"IP\r\n"): {
        b"     192.21 g\r\n": 192.21,
        b"       0.01 g ?\r\n": 0.01,
        b"     -19.21 g     NET\r\n": -19.21,
    },
}


def outcome(raw):
    assert (raw.value is None) == (raw.quality != "good") == bool(raw.detail)
    return raw.quality if raw.value is None else pytest.approx(raw.value, rel=1e-6)


@pytest.mark.parametrize(("entry", "point", "asked"), LINES)
@in_a_loop
async def test_lines_of_text(entry, point, asked):
    replies = LINES[entry, point, asked]
    async with transcript(f"profile: {entry}", [(asked, reply) for reply in replies]) as instrument:
        assert [outcome(await one(instrument, point)) for _ in replies] == list(replies.values())


@in_a_loop
async def test_dcon_reads_all_channels_at_once_with_and_without_checksum():
    line = b">+05.123+04.153+07.234-02.356+10.000-05.133+02.345+08.234"
    summed = line + b"%02X\r" % (sum(line) % 256)
    for options, script in (("", (b"#05\r", line + b"\r")), (", checksum: true", (b"#0588\r", summed))):
        async with transcript(f"profile: icpdas-i7017, address: 5{options}", [script]) as module:
            found = await module.read(tuple(f"ai{n}" for n in range(8)))
        assert [raw.value for raw in found.values()] == [5.123, 4.153, 7.234, -2.356, 10.0, -5.133, 2.345, 8.234]


KELLER = hexed("01 03 00 02 00 02 65 CB")
LAUMAS = hexed("01 03 00 06 00 08 A4 0D")
DINI = rtu("01 04 0000 0005")
REGISTERS = [
    ("keller-series30", {"pressure": 0.960701}, [(KELLER, hexed("01 03 04 3F 75 F0 7B E3 DE"))]),
    (
        "keller-series30",
        {"temperature": 22.71898},
        [(hexed("01 03 00 08 00 02 45 C9"), hexed("01 03 04 41 B5 C0 79 6E 0B"))],
    ),
    ("keller-series30", {"pressure": "over range"}, [(KELLER, rtu("01 03 04 7F800000"))]),
    ("keller-series30", {"pressure": "under range"}, [(KELLER, rtu("01 03 04 FF800000"))]),
    ("keller-series30", {"pressure": "no value"}, [(KELLER, rtu("01 03 04 FFFFFFFF"))]),
    ("keller-series30", {"pressure": "refused"}, [(KELLER, rtu("01 83 03"))]),
    (
        "adam-4117",
        {"ai0": 0.002304875, "ai1": 0.02733806, "ai2": "disabled", "ai3": "wrong range"},
        [
            (rtu("01 03 0000 0004"), rtu("01 03 08 81F7 2EA8 0000 1234")),
            (rtu("01 03 00C8 0004"), rtu("01 03 08 000C 004C 0008 0077")),
            (rtu("01 03 00DC 0001"), rtu("01 03 02 000B")),
        ],
    ),
    (
        "waveshare-ai8",
        {f"ai{n + 1}": 256 * n for n in range(8)},
        [(hexed("01 04 00 00 00 08 F1 CC"), rtu("01 04 10" + "".join(f"0{n}00" for n in range(8))))],
    ),
    ("waveshare-ai8", {"mode1": 2, "mode8": 2}, [(hexed("01 03 10 00 00 08 40 CC"), rtu("01 03 10" + "0002" * 8))]),
    ("waveshare-relay", {"relay1": 1, "relay8": 0}, [(hexed("01 01 00 00 00 08 3D CC"), rtu("01 01 01 41"))]),
    (
        "digitshow-modbus",
        {"ai0": -1.953125, "ai1": "over range", "ai15": 3.072},
        [(hexed("01 04 00 00 00 10 F1 C6"), rtu("01 04 20 C000 7FFF" + "0000" * 13 + "4000"))],
    ),
    ("laumas-tlb", {"gross": 700.0, "net": -12.34}, [(LAUMAS, rtu("01 03 10 0900 00011170 000004D2 00000000 000A"))]),
    ("laumas-tlb", {"gross": "cell fault"}, [(LAUMAS, rtu("01 03 10 0801 00011170 000004D2 00000000 000A"))]),
    ("dini-argeo-dgt", {"gross": 1000, "net": -250}, [(DINI, rtu("01 04 0A 000003E8 000000FA 0005"))]),
    ("dini-argeo-dgt", {"gross": "over range"}, [(DINI, rtu("01 04 0A 000003E8 000000FA 0010"))]),
    # These two are reached by Modbus TCP, whose frames have the same bodies.
    ("labjack-t7", {"test": 0x00112233}, [(rtu("01 03 D73C 0002"), rtu("01 03 04 00112233"))]),
    (
        "labjack-t4",
        {"ain0": 1.0, "ain2": -2.5},
        [(rtu("01 03 0000 0002"), rtu("01 03 04 3F800000")), (rtu("01 03 0004 0002"), rtu("01 03 04 C0200000"))],
    ),
    (
        "teledyne-isco",
        {"pressure": 400.0, "volume": 100.0},
        [
            (rtu("01 01 0056 0001"), rtu("01 01 01 01")),
            (rtu("01 03 0048 0006"), rtu("01 03 0C 43C80000 00000000 42C80000")),
        ],
    ),
    (
        "teledyne-isco",
        {"pressure": "wrong unit"},
        [(rtu("01 01 0056 0001"), rtu("01 01 01 00")), (rtu("01 03 0048 0002"), rtu("01 03 04 42680000"))],
    ),
]


@pytest.mark.parametrize(("profile", "expected", "script"), REGISTERS)
@in_a_loop
async def test_registers(profile, expected, script):
    async with transcript(f"profile: {profile}", script) as instrument:
        assert {name: outcome(raw) for name, raw in (await instrument.read(tuple(expected))).items()} == expected


@pytest.mark.parametrize(
    ("profile", "point", "value", "write", "acknowledgement", "read", "reply"),
    [
        ("waveshare-ao8", "ao1", 1000, "01 06 00 00 03 E8 89 74", None, "01 03 0000 0001", "01 03 02 03E8"),
        ("waveshare-ai8", "mode1", 3, "01 06 10 00 00 03 CD 0B", None, "01 03 1000 0001", "01 03 02 0003"),
        ("waveshare-relay", "relay1", 1, "01 05 00 00 FF 00 8C 3A", None, "01 01 0000 0001", "01 01 01 01"),
        ("waveshare-relay", "relay1", 0, "01 05 00 00 00 00 CD CA", None, "01 01 0000 0001", "01 01 01 00"),
        (
            "digitshow-modbus",
            "ao3",
            5000,
            rtu("01 10 0003 0001 02 1388").hex(),
            "01 10 0003 0001",
            "01 03 0003 0001",
            "01 03 02 1388",
        ),
        (
            "labjack-t7",
            "dac0",
            2.5,
            rtu("01 10 03E8 0002 04 40200000").hex(),
            "01 10 03E8 0002",
            "01 03 03E8 0002",
            "01 03 04 40200000",
        ),
        (
            "labjack-t7",
            "fio2",
            1,
            rtu("01 10 07D2 0001 02 0001").hex(),
            "01 10 07D2 0001",
            "01 03 09C4 0001",
            "01 03 02 0004",
        ),
    ],
)
@in_a_loop
async def test_writes_are_read_back(profile, point, value, write, acknowledgement, read, reply):
    look = (rtu(read), rtu(reply))  # the first shows whether the adapter echoes
    script = [look, (hexed(write), rtu(acknowledgement) if acknowledgement else hexed(write)), look]
    async with transcript(f"profile: {profile}", script) as instrument:
        assert await instrument.write(point, value) == value


@in_a_loop
async def test_an_acknowledged_write_that_did_not_take_is_an_error():
    look, write = (rtu("01 03 0000 0001"), rtu("01 03 02 0000")), hexed("01 06 00 00 03 E8 89 74")
    async with transcript("profile: waveshare-ao8", [look, (write, write), look, look]) as instrument:
        with pytest.raises(DriverError, match="set to 1000 but reads back 0"):
            await instrument.write("ao1", 1000)


@in_a_loop
async def test_a_device_without_function_16_gets_function_6():
    look, single = (rtu("01 03 0000 0001"), rtu("01 03 02 0007")), (rtu("01 06 0000 0007"),) * 2
    script = [look, (rtu("01 10 0000 0001 02 0007"), rtu("01 90 01")), single, look, single, look]
    async with transcript("protocol: modbus, points: {out: {register: 0}}", script) as instrument:
        assert [await instrument.write("out", 7), await instrument.write("out", 7)] == [7, 7]


@pytest.mark.parametrize(
    ("keys", "data", "expected"),
    [
        ("type: int16", "FF5D", -163),
        ("type: uint16", "FF5D", 65373),
        ("type: int16, order: DCBA", "5DFF", -163),
        ("type: uint32", "00112233", 0x00112233),
        ("type: uint32, order: CDAB", "22330011", 0x00112233),
        ("type: uint32, order: BADC", "11003322", 0x00112233),
        ("type: uint32, order: dcba", "33221100", 0x00112233),
        ("type: int32, scale: 0.001", "FFFFFC18", -1.0),
        ("type: float32, order: CDAB", "F07B3F75", 0.960701),
        ("type: int64", "FFFFFFFFFFFFFFFE", -2),
        ("type: uint64, order: CDAB", "0001000000010000", 2**32 + 1),
        ("type: float64", "400921FB54442D18", 3.14159265),
        ("bit: 9", "0200", 1),
        ("type: int16, no_value: {0x8000: open circuit}", "8000", "open circuit"),
        ("type: float32, no_value: {-999.9: no value}", "C479F99A", "no value"),
        ("range: [4000, 20000]", "0000", "under range"),
    ],
)
@in_a_loop
async def test_every_type_and_byte_order(keys, data, expected):
    script = [(rtu(f"01 03 0005 {len(data) // 4:04X}"), rtu(f"01 03 {len(data) // 2:02X} {data}"))]
    async with transcript(f"protocol: modbus, points: {{x: {{register: 5, {keys}}}}}", script) as instrument:
        assert outcome(await one(instrument, "x")) == expected


@in_a_loop
async def test_neighbours_share_a_request_which_never_crosses_an_unmapped_gap():
    points = "a: {register: 0}, b: {register: 1}, c: {register: 2}, d: {register: 4}, e: {table: input, register: 5}"
    script = [
        (rtu("01 03 0000 0003"), rtu("01 03 06 0001 0002 0003")),
        (rtu("01 03 0004 0001"), rtu("01 83 02")),
        (rtu("01 04 0005 0001"), rtu("01 04 02 0005")),
    ]
    async with transcript(f"protocol: modbus, points: {{{points}}}", script) as instrument:
        found = await instrument.read(("e", "a", "d", "c"))
    assert {name: outcome(raw) for name, raw in found.items()} == {"a": 1, "c": 3, "d": "refused", "e": 5}
