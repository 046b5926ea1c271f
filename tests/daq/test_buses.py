"""The lab file's buses and instruments, and whether a line can carry its polling."""

from pathlib import Path

import pytest

from analysis import InputError
from analysis._documents import Document
from daq._lab import load_lab, make_lab
from daq._lab.buses import read_buses
from daq._lab.capacity import bus_loads
from tests.drivers.rigging import described
from tests.support import ROOT

KELLER, ADAM, GAUGE = "profile: keller-series30", "profile: adam-4017", "profile: mitutoyo-digimatic"


def modbus(point):
    return f"protocol: modbus, points: {{x: {{{point}}}}}"


@pytest.mark.parametrize(
    ("entries", "words"),
    [
        ([KELLER, f"{ADAM}, address: 0x01"], 'lab.yaml:5 instruments.i1.address: "i0" on this bus has address 1 too'),
        ([KELLER, "profile: digitshow-modbus, address: 2"], "lab.yaml:5 instruments.i1.baud: its baud is 38400, but"),
        ([KELLER, f"{KELLER}, address: 2, format: 8e1"], 'its format is 8E1, but that of "i0" on the same bus is 8N1'),
        ([GAUGE, GAUGE], '"i0" would answer the same request'),
        ([KELLER, "protocol: line, points: {x: {}}"], "give it a bus of its own"),
        ([f"{KELLER}, address: 0"], "use 1 to 247"),
        ([f"{KELLER}, address: 300"], "instruments.i0.address"),
        ([f"{ADAM}, address: 1A"], "in hex 0x1A"),
        (["profile: keler-series30"], 'did you mean "keller-series30"?'),
        (["profile: [a]"], "no profile or file"),
        (["address: 1"], "give it a `profile`, or a `protocol`"),
        ([f"{KELLER}, adress: 2"], 'did you mean "address"?'),
        ([f"{KELLER}, checksum: true"], "checksum: this means nothing to the modbus protocol"),
        ([f"{KELLER}, timeout: 2"], 'write a time like "0.3 s"'),
        ([f"{KELLER}, format: 9N1"], "like 8N1"),
        ([modbus("type: int32")], "points.x.register: missing"),
        ([modbus("register: 65535, type: int32")], "runs past register 65535"),
        ([modbus("register: 0, type: int24")], "points.x.type"),
        ([modbus("register: 0, table: coil, type: int32")], "a coil is one bit"),
        ([modbus("register: 0, request: x")], "points.x.request: this means nothing"),
        ([modbus("register: 0, no_value: {1: good}")], "name the fault"),
        ([modbus("register: 0, before: {remote: 1}")], '"remote" is not a point that can be written'),
        (["protocol: line, points: {x: {reply: '('}}"], "not a regular expression"),
        (["protocol: line, points: {x: {reply: '.*'}}"], "put (?P<value>...) round it"),
        ([r"protocol: line, points: {x: {request: '1\r'}}"], "put this in double quotes"),
        (["protocol: line, points: {x: {sends: '{valve}'}}"], "write a template"),
        (["protocol: line, points: {x: {request: a}, y: {}}"], "give every point a request"),
        (["protocol: dcon, points: {x: {}}"], "give the input's number"),
    ],
)
def test_a_wrong_instrument_is_refused_with_its_place_and_the_remedy(entries, words):
    with pytest.raises(InputError) as refusal:
        described(*entries)
    assert str(refusal.value).startswith("lab.yaml:")
    assert words in str(refusal.value)


@pytest.mark.parametrize(
    ("url", "words"),
    [
        ("http://127.0.0.1:1", "use a serial port, tcp://"),
        ("127.0.0.1:502", "tcp://HOST:PORT"),
        ("socket://127.0.0.1", "write a host and a port"),
        ("tcp://127.0.0.1:99999", "write a host and a port"),
        ("tcp://127.0.0.1:502", "carries Modbus only"),
    ],
)
def test_a_wrong_url_is_refused(url, words):
    with pytest.raises(InputError, match=words):
        described(GAUGE, url=url)


def test_two_buses_cannot_share_a_port(tmp_path):
    (tmp_path / "alias").symlink_to(tmp_path / "port")
    with pytest.raises(InputError, match='the bus "a" has this port too'):
        read_buses(Document.parse("buses: {a: {url: port}, b: {url: alias}}", "lab.yaml"), tmp_path)


def test_a_bus_takes_its_profiles_settings_unless_it_has_its_own():
    settings, _ = described("profile: sylvac-opto", bus="")
    assert (settings.baud, settings.format, settings.dtr, settings.rts) == (4800, "7E2", True, False)
    settings, _ = described(modbus("register: 0"), "profile: digitshow-modbus, address: 2, timeout: 2 s", bus="")
    assert (settings.baud, settings.timeout) == (38400, 2.0)
    settings, _ = described(KELLER, "profile: digitshow-modbus, address: 2", bus="baud: 19200, timeout: 50 ms")
    assert (settings.baud, settings.timeout) == (19200, 0.05)
    with pytest.raises(InputError, match="its baud is 4800"):
        described(f"{KELLER}, baud: 9600", f"{KELLER}, address: 2, baud: 4800", bus="baud: 9600")


def test_a_users_profile_is_found_beside_the_lab_file_and_its_faults_name_its_own_line(tmp_path):
    (tmp_path / "mine.yaml").write_text("protocol: modbus\npoints:\n  x: {register: 0, tpye: int16}\n")
    lab = Document.parse("buses: {b: {url: COM3}}\ninstruments: {i: {bus: b, profile: mine.yaml}}", "lab.yaml")
    with pytest.raises(InputError, match=r'mine\.yaml:3 .*did you mean "type"'):
        read_buses(lab, tmp_path)
    (tmp_path / "mine.yaml").write_text("protocol: modbus\npoints:\n  x: {register: 0x10, type: int16}\n")
    buses, instruments = read_buses(lab, tmp_path)
    assert (buses["b"].url, instruments["i"].profile.points["x"].start) == ("COM3", 16)


def loads(poll, bus="url: COM3"):
    text = f"""
        buses: {{b: {{{bus}}}}}
        instruments: {{a: {{bus: b, {KELLER}}}, b: {{bus: b, {KELLER}, address: 2}}}}
        rigs:
          one: {{poll: {poll}, channels: {{cell_pressure: {{point: a.pressure, unit: bar}}}}}}
          two: {{poll: {poll}, channels: {{cell_pressure: {{point: b.pressure, unit: bar}}}}}}"""
    return bus_loads(make_lab(Document.parse(text, "lab.yaml"), Path("lab.yaml")))


def test_the_share_of_a_line_that_polling_takes():
    # 8 bytes out, 9 back and two gaps of 3.5, at 10 bits a byte, take 25 ms; the reply is given 5 ms to begin.
    [easy], [hard], [faster] = loads("10 Hz"), loads("20 Hz"), loads("20 Hz", "url: COM3, baud: 19200, format: 8E1")
    assert (easy.share, easy.tight) == (pytest.approx(0.6), False)
    assert (hard.share, hard.overloaded) == (pytest.approx(1.2), True)
    assert "120 % of the line's time at 9600 baud, which it cannot carry; raise the baud rate" in hard.message
    assert faster.share == pytest.approx(40 * (24 * 11 / 19200 + 0.005))
    assert loads("100 Hz", "url: 'tcp://127.0.0.1:502'") == []


@pytest.mark.parametrize("name", ["dial-gauges", "digitshow-triaxial"])
def test_the_example_labs_load_and_their_lines_carry_them(name):
    found = bus_loads(load_lab(ROOT / "config" / "labs" / f"{name}.yaml"))
    assert found
    assert not any(load.tight for load in found)
