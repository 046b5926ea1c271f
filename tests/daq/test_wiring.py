"""`ports`, `scan`, the wire trace, the example labs, and the manual's pages on instruments."""

import json
import re
import subprocess
from contextlib import contextmanager
from types import SimpleNamespace

import pytest

from analysis import InputError
from daq._commands.wiring import ports
from daq._errors import WorkError
from daq._lab import load_lab
from daq._scanning import plan_scan, run_scan
from drivers._trace import wire_trace
from simulators._wire import serve_bus
from tests.drivers.rigging import described, in_a_loop, rtu, simulated, transcript
from tests.support import COMMAND, ROOT, background, soildaq, soildaq_json, wait_for


def test_ports_are_listed_under_names_that_tell_them_apart(tmp_path, monkeypatch, capsys):
    def adapter(number, serial_number):
        device = str(tmp_path / f"ttyUSB{number}")
        for kind in ("by-id", "by-path"):
            (tmp_path / kind).mkdir(exist_ok=True)
            (tmp_path / kind / f"usb-{number}").symlink_to(device)
        return SimpleNamespace(device=device, vid=1, pid=2, serial_number=serial_number, location="1", description="")

    found = [adapter(0, "A100"), adapter(1, None), adapter(2, "0001"), adapter(3, "0001")]
    monkeypatch.setattr("serial.tools.list_ports.comports", lambda: found)
    monkeypatch.setattr("drivers._ports.STABLE_FOLDERS", (tmp_path / "by-id", tmp_path / "by-path"))
    ports(as_json=True)
    urls = [json.loads(line)["url"].removeprefix(f"{tmp_path}/") for line in capsys.readouterr().out.splitlines()]
    assert urls == ["by-id/usb-0", "by-path/usb-1", "by-path/usb-2", "by-path/usb-3"]
    found.clear()
    ports()
    assert "No serial port was found" in capsys.readouterr().out


async def scanned(folder, bus="b", protocol=None, addresses="1-4", timeout=0.25):
    found = []
    await run_scan(plan_scan(bus, folder / "lab.yaml", protocol, addresses, {}, timeout), found.append, trace=True)
    return found


@in_a_loop
async def test_scan_finds_modbus_units_by_reading_only(tmp_path, capsys):
    (tmp_path / "lab.yaml").write_text("""
        buses: {b: {url: port}}
        instruments:
          cell: {bus: b, profile: keller-series30, address: 2}
          lost: {bus: b, profile: waveshare-relay}""")
    _, profiles = described("profile: keller-series30, address: 2", "profile: waveshare-ao8, address: 4")
    async with serve_bus(str(tmp_path / "port"), [simulated(each, ao1=77) for each in profiles], echo=True):
        found = await scanned(tmp_path)
    assert [(unit["address"], unit["instrument"]) for unit in found] == [(2, "cell"), (4, None)]
    assert found[1]["detail"] == "holding register 0 reads 77"
    remarks = capsys.readouterr().err
    assert '"lost" at address 1, but nothing answers' in remarks
    assert re.findall(r" b > (\w\w \w\w)", remarks) == ["01 03", "02 03", "03 03", "04 03"]


@in_a_loop
async def test_scan_finds_dcon_modules_with_and_without_checksum_on_a_bare_port(tmp_path):
    _, profiles = described("profile: adam-4017", "profile: icpdas-i7017, address: 2, checksum: true")
    async with serve_bus(str(tmp_path / "port"), [simulated(each) for each in profiles]) as port:
        found = await scanned(tmp_path, port, "dcon", "1,2")
    assert [unit["detail"] for unit in found] == [
        "model 4017, range code 08, engineering units, checksum: false",
        "model 7017, range code 08, engineering units, checksum: true",
    ]


@in_a_loop
async def test_scan_sends_a_balance_nothing_but_its_own_request(tmp_path, capsys):
    (tmp_path / "lab.yaml").write_text("buses: {b: {url: port}}\ninstruments: {pan: {bus: b, profile: and-balance}}")
    async with serve_bus(str(tmp_path / "port"), [simulated(described("profile: and-balance")[1][0], mass=5.5)]):
        assert [unit["detail"] for unit in await scanned(tmp_path)] == ["mass reads 5.5"]
    assert re.findall(r" b > (.*)", capsys.readouterr().err) == [r'51 0D 0A  "Q\r\n"']


@in_a_loop
async def test_scan_says_what_to_do_when_it_cannot(tmp_path):
    (tmp_path / "lab.yaml").write_text("buses: {b: {url: port}}")
    for options, words in [
        ({}, "there is no port"),
        ({"bus": "c"}, 'no bus "c"'),
        ({"addresses": "9-1"}, "like 1-10,250"),
        ({"protocol": "dcom"}, 'did you mean "dcon"'),
    ]:
        with pytest.raises(InputError, match=words):
            await scanned(tmp_path, **options)
    async with serve_bus(str(tmp_path / "port"), []):
        with pytest.raises(WorkError, match="Nothing answered on b; check the power"):
            await scanned(tmp_path, timeout=0.01)


def test_the_trace_shows_control_bytes_as_hex_only():
    lines = []
    trace = wire_trace("gauge", lines.append)
    trace(True, b"\x1bP\r\n")
    trace(False, b"\x01\x03\x9b")
    assert [line[9:] for line in lines] == [r'gauge > 1B 50 0D 0A  "\x1bP\r\n"', "gauge < 01 03 9B"]


@contextmanager
def simulating(folder):
    with background([*COMMAND, "simulate"], cwd=folder, stdout=subprocess.DEVNULL) as process:
        buses = load_lab(folder / "lab.yaml").buses.values()
        wait_for(lambda: process.poll() is not None or all((folder / bus.url).exists() for bus in buses))
        assert process.poll() is None
        yield


@pytest.mark.parametrize(("name", "channels"), [("dial-gauges", 6), ("digitshow-triaxial", 8)])
def test_the_example_labs_are_read_from_their_simulators(name, channels, tmp_path):
    text = (ROOT / "config" / "labs" / f"{name}.yaml").read_text(encoding="utf-8")
    text = re.sub(r"url: /dev/serial/by-id/", "startup: 0 s, timeout: 20 s, url: ./", text)
    (tmp_path / "lab.yaml").write_text(text, encoding="utf-8")
    with simulating(tmp_path):
        rows = soildaq_json("read", "--count", 1, cwd=tmp_path)
    assert [row["quality"] for row in rows] == ["good"] * channels


def examples(page):
    return re.findall(r"```yaml\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.DOTALL)


@pytest.fixture
def how_to(tmp_path):
    for block in examples("add-an-instrument.md"):
        (tmp_path / block.split()[1]).write_text(block, encoding="utf-8")
    return tmp_path


def test_the_how_to_adds_a_modbus_device_in_yaml_alone(how_to):
    page = (ROOT / "docs" / "add-an-instrument.md").read_text(encoding="utf-8")
    scan, read = (line.split() for line in re.findall(r"^\$ soildaq (.*)", page, re.MULTILINE))
    with simulating(how_to):
        assert "modbus address 7: pore" in soildaq(*scan, "--timeout", 0.5, cwd=how_to).stdout
        rows = [json.loads(line) for line in soildaq(*read, cwd=how_to).stdout.splitlines()]
    assert [(row["channel"], row["quality"]) for row in rows] == [("pore_pressure", "good"), ("temperature", "good")]


@in_a_loop
async def test_the_how_tos_profiles_read_what_their_manuals_describe(how_to):
    from_manual = [(rtu("07 04 0000 0004"), rtu(f"07 04 08 86A0 0001 {rest}")) for rest in ("00D7 0000", "8000 0001")]
    async with transcript(f"profile: {how_to}/transmitter.yaml, address: 7", from_manual) as transmitter:
        well, ill = [await transmitter.read(("pressure", "temperature")) for _ in from_manual]
    assert [raw.value for raw in well.values()] == pytest.approx([100.0, 21.5])
    assert [raw.quality for raw in ill.values()] == ["sensor fault", "no probe"]
    lines = [(b"R\r\n", line) for line in (b"+0012.50 N\r\n", b"-001.250 kN\r\n", b"OVER\r\n")]
    async with transcript(f"profile: {how_to}/indicator.yaml", lines) as indicator:
        assert [(await indicator.read(("load",)))["load"].value for _ in lines] == [12.5, -1250, None]


def test_the_example_of_the_page_on_instruments_is_a_lab_file(tmp_path):
    (tmp_path / "lab.yaml").write_text(*examples("instruments.md"))
    assert load_lab(tmp_path / "lab.yaml").instruments["adc"].profile.checksum
