"""Serving simulated instruments."""

import asyncio
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from drivers import DriverError
from simulators._wire import serve_bus
from tests.drivers.rigging import IO, SOCKET, TCP, described, in_a_loop, rtu, simulated


async def exchange(entry, request, size, url=SOCKET, **values):
    async with serve_bus(url, [simulated(described(entry)[1][0], **values)]) as served:
        reader, writer = await asyncio.open_connection("127.0.0.1", urlsplit(served).port)
        for byte in request:
            writer.write(bytes([byte]))
            await asyncio.sleep(0)
        reply = await asyncio.wait_for(reader.readexactly(size), 30)
        writer.close()
        return reply


@pytest.mark.parametrize(
    ("entry", "values", "asked", "reply"),
    [
        ("mitutoyo-digimatic", {"reading": 0.123}, b"1\r", b"01A+0000.123\r"),
        ("adam-4017, address: 0x12", {"ai0": 1.4567}, b"#120\r", b">+1.4567\r"),
        ("adam-4017, address: 3", {}, b"#039\r", b"?03\r"),
        ("adam-4017, address: 5, checksum: true", {"ai0": 3.5671}, b"#050\r#050B8\r", b">+3.56719D\r"),
        ("and-balance", {"mass": 1.27}, b"Q\r\n", b"ST,+00001.27  g\r\n"),
        ("sartorius-sbi", {"mass": -125.57}, b"\x1bP\r\n", b"-   125.57 g  \r\n"),
        ("ohaus", {"mass": 192.21}, b"IP\r\n", b"     192.21 g\r\n"),
        ("keller-series30", {"pressure": 0.9607007}, b"\0" + rtu("01 03 0002 0002"), rtu("01 03 04 3F75F07B")),
        ("keller-series30", {}, rtu("01 03 0002 0004"), rtu("01 83 03")),
        ("keller-series30", {}, rtu("01 11"), rtu("01 91 01")),
        (
            "dini-argeo-dgt",
            {"gross": 1000, "net": -250},
            rtu("01 04 0000 0005"),
            rtu("01 04 0A 000003E8 000000FA 0005"),
        ),
        ("waveshare-relay", {}, rtu("01 0F 0000 0008 01 41"), rtu("01 0F 0000 0008")),
    ],
)
@in_a_loop
async def test_simulators_give_the_makers_frames(entry, values, asked, reply):
    assert await exchange(f"profile: {entry}", asked, len(reply), **values) == reply


@in_a_loop
async def test_a_modbus_tcp_request_may_come_in_pieces():
    request, reply = bytes.fromhex("1234 0000 0006 01 04 0000 0002"), bytes.fromhex("1234 0000 0007 01 04 04 FFFFFFFE")
    assert await exchange(IO, request, len(reply), TCP, x=-2) == reply


@in_a_loop
async def test_a_pseudo_terminal_leaves_nothing_behind_and_replaces_no_file(tmp_path):
    async with serve_bus(str(port := tmp_path / "serial" / "by-id" / "gauge"), []):
        assert port.is_char_device()
    assert list(tmp_path.iterdir()) == []
    (notes := tmp_path / "notes").write_text("mine")
    with pytest.raises(DriverError, match="exists already"):
        async with serve_bus(str(notes), []):
            pass
    assert notes.read_text() == "mine"


@in_a_loop
async def test_a_port_whose_name_is_not_ours_to_create_is_served_under_its_own(tmp_path, monkeypatch, caplog):
    def forbidden(*_):  # nothing is forbidden to root, who may be running this
        raise PermissionError

    monkeypatch.setattr("pathlib.Path.symlink_to", forbidden)
    async with serve_bus(str(tmp_path / "gauge"), []) as url:
        assert Path(url).is_char_device()
    assert f"give the bus the url {url}" in caplog.text


@in_a_loop
async def test_what_cannot_be_served_is_explained():
    async with serve_bus(TCP, []) as url:
        with pytest.raises(DriverError, match="give the bus a free port"):
            async with serve_bus(url, []):
                pass
    _, [profile] = described(r"""protocol: line, points: {x: {request: "?", reply: 'X(?P<value>\d+)'}}""")
    with pytest.raises(DriverError, match='"x" cannot be simulated; give it a template'):
        serve_bus(SOCKET, [simulated(profile)])
