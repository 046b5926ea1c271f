"""Each fault of a bus, on a real pseudo-terminal or socket."""

import asyncio
import errno
import itertools
import os
from types import SimpleNamespace

import pytest
import serial

from benchmarks.faults import endure
from drivers import DriverError
from simulators._wire import Fault, serve_bus
from tests.drivers.rigging import (
    IO,
    SHORT,
    SOCKET,
    TCP,
    connected,
    described,
    in_a_loop,
    on_the_wire,
    one,
    rtu,
    simulated,
    transcript,
    until_good,
)
from tests.support import free_port

GAUGE = "profile: mitutoyo-digimatic"


@pytest.fixture
def port(tmp_path):
    return str(tmp_path / "port")


@pytest.fixture(params=["terminal", SOCKET, TCP])
def url(request, port):
    return port if request.param == "terminal" else request.param


@in_a_loop
async def test_a_late_reply_is_not_taken_for_the_next_one(url):
    async with on_the_wire(url, IO, bus="timeout: 0.05 s, quiet: 0.4 s", x=1001, y=2002) as (instrument, device):
        await until_good(instrument, "x")
        device.lateness = 0.075
        device.faults.extend([Fault.LATE, Fault.LATE])  # so that the first would come while the second is awaited
        assert (await one(instrument, "x")).value in (None, 1001)
        assert (await one(instrument, "y", urgent=True)).value in (None, 2002)
        device.values["x"] = 1002
        assert await until_good(instrument, "x") == 1002


@pytest.mark.parametrize(
    ("entry", "point", "asked", "replies"),
    [
        (IO, "x", rtu("01 04 0000 0002"), [rtu(f"01 04 04 0000000{n}") for n in (1, 2, 3)]),
        (GAUGE, "reading", b"1\r", [b"01A+000%d.000\r" % n for n in (1, 2, 3)]),
    ],
)
@in_a_loop
async def test_a_reply_later_than_the_quiet_period_is_caught_when_the_true_one_follows(entry, point, asked, replies):
    script = [(asked, b""), (asked, replies[0] + replies[1]), (asked, replies[2])]
    async with transcript(entry, script, bus="timeout: 0.5 s, quiet: 0 s") as instrument:
        assert [(await one(instrument, point))[:2] for _ in script] == [(None, "timeout"), (None, "late"), (3, "good")]


@in_a_loop
async def test_a_slow_unit_that_works_off_its_requests_does_not_stay_one_behind(port):
    async with on_the_wire(port, IO, bus="timeout: 0.4 s, quiet: 0 s", x=1, y=2) as (instrument, device):
        # Whichever order a stalled machine gives them, the second reply is within the time-out of the first.
        device.faults.extend([Fault.LATE, Fault.LATE])
        device.lateness = 0.45
        assert (await one(instrument, "x")).value in (None, 1)
        device.lateness = 0.2
        assert (await one(instrument, "y", urgent=True)).value in (None, 2)
        assert await until_good(instrument, "x") == 1


@in_a_loop
async def test_a_unit_that_always_answers_too_late_is_told_from_a_dead_one(port):
    async with on_the_wire(port, IO, bus="timeout: 20 ms, quiet: 0.1 s") as (instrument, device), asyncio.timeout(60):
        device.lateness = 0.04
        device.misbehave([Fault.LATE], 1.0)
        while "take more than 0.02 s, so raise the bus's timeout" not in (await one(instrument, "x")).detail:
            await asyncio.sleep(0.01)


@in_a_loop
async def test_a_late_dcon_reply_is_not_credited_to_another_module(port):
    entries = "profile: adam-4017, address: 1", "profile: adam-4017, address: 2"
    settings, profiles = described(*entries, bus="timeout: 0.05 s, quiet: 0.4 s")
    devices = [simulated(profile, ai0=profile.address) for profile in profiles]
    for device in devices:
        device.lateness = 0.09
        device.faults.append(Fault.LATE)
    async with serve_bus(port, devices), connected(port, settings, *profiles) as (first, second):
        found = await asyncio.gather(one(first, "ai0", urgent=True), one(second, "ai0", urgent=True))
        assert found[0].value in (None, 1)
        assert found[1].value in (None, 2)
        assert await until_good(second, "ai0") == 2


@in_a_loop
async def test_a_read_that_is_cancelled_leaves_no_reply_for_the_next(port):
    async with on_the_wire(port, IO, bus="timeout: 0.2 s", x=1, y=2) as (instrument, device):
        await until_good(instrument, "x")
        device.lateness = 0.05
        device.faults.extend([Fault.LATE, Fault.LATE])
        reading = asyncio.create_task(one(instrument, "x"))
        while len(device.faults) == 2:
            await asyncio.sleep(0.001)
        reading.cancel()
        await asyncio.wait([reading])
        assert await until_good(instrument, "y") == 2


@pytest.mark.parametrize("fault", [Fault.STRAY, Fault.PIECES, Fault.UNASKED, Fault.ECHO])
@in_a_loop
async def test_a_reply_is_found_among_what_comes_with_it(url, fault):
    async with on_the_wire(url, IO, x=-123456) as (instrument, device):
        device.misbehave([fault], 1.0)
        assert [(await one(instrument, "x")).value for _ in range(5)] == [-123456] * 5


@pytest.mark.parametrize(
    ("entry", "point", "fault", "qualities"),
    [
        (IO, "x", Fault.CHECKSUM, {"checksum", "garbled"}),
        (IO, "x", Fault.EXCEPTION, {"refused"}),
        (IO, "x", Fault.HALF, {"garbled"}),
        (IO, "x", Fault.ENDLESS, {"garbled"}),
        ("profile: adam-4017, checksum: true", "ai0", Fault.CHECKSUM, {"checksum", "garbled"}),
        ("profile: adam-4017", "ai0", Fault.NO_VALUE, {"over range"}),
        (GAUGE, "reading", Fault.HALF, {"garbled"}),
        (GAUGE, "reading", Fault.ENDLESS, {"garbled"}),
        (GAUGE, "reading", Fault.NO_VALUE, {"no gauge"}),
        ("profile: and-balance", "mass", Fault.NO_VALUE, {"over range"}),
        ("profile: digimatic-mux4", "gauge3", Fault.NO_VALUE, {"no gauge"}),
        ("profile: keller-series30", "pressure", Fault.NO_VALUE, {"no value"}),
        ("profile: laumas-tlb", "net", Fault.NO_VALUE, {"cell fault"}),
    ],
)
@in_a_loop
async def test_a_spoilt_reply_is_a_gap_and_the_next_is_good(port, entry, point, fault, qualities):
    async with on_the_wire(port, entry, bus=f"{SHORT}, baud: 115200", **{point: 7}) as (instrument, device):
        await until_good(instrument, point)
        device.misbehave([fault], 1.0)
        async with asyncio.timeout(60):
            while (raw := await one(instrument, point)).quality == "timeout":  # a stalled machine
                await asyncio.sleep(0.02)
        assert (raw.value, raw.quality in qualities) == (None, True)
        device.misbehave([], 0.0)
        device.values[point] = 8
        assert await until_good(instrument, point) == 8


@in_a_loop
async def test_a_gauge_switched_to_inches_still_reads_in_millimetres(port):
    heard = []
    async with on_the_wire(port, "profile: digimatic-mux4", gauge1=12.7, trace=lambda _, data: heard.append(data)) as (
        instrument,
        device,
    ):
        device.faults.append(Fault.INCHES)
        assert (await one(instrument, "gauge1")).value == 12.7
        assert b"+00.50000 inch" in b"".join(heard)


@pytest.mark.parametrize("declared", ["true", "false"])
@pytest.mark.parametrize(
    ("keys", "point"), [("write_function: 6", "out"), ("address: 1", "out"), ("address: 1", "relay")]
)
@in_a_loop
async def test_an_echo_is_never_an_acknowledgement(port, declared, keys, point):
    async with on_the_wire(port, f"{keys}, {IO}", bus=f"timeout: 20 ms, echo: {declared}", echo=True) as (
        output,
        device,
    ):
        device.silent = True
        with pytest.raises(DriverError, match="no answer"):
            await output.write(point, 1)
    async with on_the_wire(port, f"{keys}, {IO}", bus=f"timeout: 20 s, echo: {declared}", echo=True) as (
        output,
        device,
    ):
        assert await output.write(point, 1) == 1
        assert device.writes == [(point, 1)]


@in_a_loop
async def test_a_write_whose_acknowledgement_is_lost_is_read_back_and_not_repeated(url):
    async with on_the_wire(url, IO, bus="timeout: 0.3 s") as (instrument, device):
        await until_good(instrument, "x")
        device.faults.append(Fault.NO_REPLY)
        assert await instrument.write("out", 500) == 500
        assert device.writes == [("out", 500)]
        device.faults.append(Fault.SILENT)
        with pytest.raises(DriverError, match="reads back 500"):
            await instrument.write("out", 600)


@in_a_loop
async def test_a_dead_unit_rests_while_the_others_are_read_and_is_picked_up_again(url):
    settings, profiles = described(f"address: 1, {IO}", f"address: 2, {IO}", bus="timeout: 0.05 s", url=url)
    live, dead = (simulated(profile, x=profile.address) for profile in profiles)
    dead.silent, asked = True, []
    trace = lambda sent, data: asked.append(data[6 if url == TCP else 0]) if sent else None  # noqa: E731
    async with serve_bus(url, [live, dead]) as at, connected(at, settings, *profiles, trace=trace) as (first, second):
        for _ in range(30):
            assert (await one(second, "x")).quality == "timeout"
        assert asked.count(2) < 10
        assert await until_good(first, "x") == 1
        dead.silent = False
        assert await until_good(second, "x") == 2


@pytest.mark.parametrize(("entry", "point"), [(IO, "x"), ("profile: adam-4017", "ai0")])
@in_a_loop
async def test_a_try_of_a_dead_unit_holds_up_neither_its_own_rig_nor_the_other_units(port, entry, point):
    settings, profiles = described(f"address: 1, {entry}", f"address: 2, {entry}", bus="timeout: 0.6 s, quiet: 0 s")
    live, dead = (simulated(profile, **{point: profile.address}) for profile in profiles)
    dead.silent, events, loop = True, [], asyncio.get_running_loop()

    def many_turns_later(turns):
        """Sooner than the time-out, but counted in turns of the loop, so that a stalled machine only delays it."""
        loop.call_later(0.001, *((many_turns_later, turns - 1) if turns else (events.append, "time is up")))

    def trace(sent, data):
        if sent:
            events.append("live" if data.startswith((b"\x01", b"#01")) else "dead")
            if events == ["dead"] * 3:
                many_turns_later(200)

    async with serve_bus(port, [live, dead]), connected(port, settings, *profiles, trace=trace) as (first, second):
        while len(events) < 3:
            assert (await one(second, point)).quality == "timeout"
            await asyncio.sleep(0.01)
        assert await until_good(first, point) == 1
        assert events[3] == "live"
        dead.silent = False
        assert await until_good(second, point) == 2


@pytest.mark.parametrize("calm", [False, True])
@in_a_loop
async def test_a_dead_dcon_module_silences_its_line_only_while_no_readings_are_due(port, monkeypatch, calm):
    for name in (
        "_health.SHORTEST_REST",
        "_traffic.SHORTEST_REST",
        "_health.FULL_TRY_EVERY",
        "_health.BLIND_TRY_AFTER",
    ):
        monkeypatch.setattr(f"drivers.{name}", 0.0)
    monkeypatch.setattr("drivers._traffic.CALM", 0.0 if calm else 600.0)
    entries = "profile: adam-4017, address: 1", "profile: adam-4017, address: 2"
    settings, profiles = described(*entries, bus="timeout: 50 ms, quiet: 0 s, baud: 115200")
    asked = []
    trace = lambda sent, data: asked.append(data) if sent and data[1:3] == b"02" else None  # noqa: E731
    async with (
        serve_bus(port, [simulated(profiles[0])]),
        connected(port, settings, *profiles, trace=trace) as (live, dead),
    ):
        await until_good(live, "ai0")
        while len(asked) < 4:
            await one(dead, "ai0")
            await asyncio.sleep(0.01)
    # The reply to "$022" names its sender, so nobody need wait for it to pass.
    assert asked[2:4] == [b"#020\r" if calm else b"$022\r"] * 2


@in_a_loop
async def test_setpoints_go_before_scheduled_readings_and_those_before_background_polls():
    settings, profiles = described(*(f"address: {n}, {IO}" for n in range(1, 6)), url=TCP)
    asked = []
    trace = lambda sent, data: asked.append(data[6]) if sent else None  # noqa: E731
    async with (
        serve_bus(TCP, [simulated(profile) for profile in profiles]) as url,
        connected(url, settings, *profiles, trace=trace) as units,
    ):
        polls = [one(unit, "x") for unit in units[:3]]
        await asyncio.gather(*polls, one(units[3], "x", urgent=True), units[4].write("out", 1))
    assert [unit for unit, _ in itertools.groupby(asked)][:3] == [1, 5, 4]
    assert asked[-2:] == [2, 3]


@in_a_loop
async def test_a_silent_bus_does_not_hold_up_another(port):
    async with on_the_wire(port, IO) as (stuck, device), on_the_wire(TCP, IO, x=5) as (other, _):
        device.silent = True
        waiting = asyncio.create_task(one(stuck, "x"))
        assert (await one(other, "x")).value == 5
        assert not waiting.done()
    assert (await waiting).quality == "disconnected"


@pytest.mark.parametrize("kind", ["terminal", "tcp", "socket"])
@in_a_loop
async def test_a_port_absent_at_start_or_unplugged_is_picked_up_when_it_comes(kind, port):
    url = port if kind == "terminal" else f"{kind}://127.0.0.1:{free_port()}"
    settings, [profile] = described(IO, url=url, bus="timeout: 0.3 s, quiet: 0 s")
    async with connected(url, settings, profile) as [instrument]:
        for value in (1, 2):
            raw = await one(instrument, "x")
            assert (raw.quality, url in raw.detail) == ("disconnected", True)
            spare = os.openpty()  # so that the link comes back to another device
            async with serve_bus(url, [simulated(profile, x=value)]):
                assert await until_good(instrument, "x") == value
            for end in spare:
                os.close(end)


@in_a_loop
async def test_a_name_that_comes_to_mean_another_device_is_followed(tmp_path, port):
    settings, [profile] = described(GAUGE, bus=SHORT)
    old, new = simulated(profile, reading=1), simulated(profile, reading=2)
    async with serve_bus(port, [old]), connected(port, settings, profile) as [gauge]:
        assert await until_good(gauge, "reading") == 1
        old.silent = True
        async with serve_bus(port, [new]):
            assert await until_good(gauge, "reading") == 2


@in_a_loop
async def test_an_adapter_is_followed_to_its_new_device_name_and_a_stranger_is_not_taken_for_it(tmp_path, monkeypatch):
    def plugged(**serial_numbers):
        found = [
            SimpleNamespace(device=devices[n], vid=0x403, pid=0x6001, serial_number=number, location=n, description="")
            for n, number in serial_numbers.items()
        ]
        monkeypatch.setattr("serial.tools.list_ports.comports", lambda: found)

    settings, [profile] = described(GAUGE, bus=f"{SHORT}, quiet: 0 s")
    async with serve_bus(str(tmp_path / "b"), [simulated(profile, reading=2)]):
        first = serve_bus(str(tmp_path / "a"), [simulated(profile, reading=1)])
        await first.__aenter__()
        devices = {name: os.path.realpath(tmp_path / name) for name in "ab"}
        plugged(a="A100")
        async with connected(devices["a"], settings, profile) as [gauge]:
            assert await until_good(gauge, "reading") == 1
            plugged(a="B200", b="C300")
            await first.__aexit__(None, None, None)
            while "is unplugged" not in (raw := await one(gauge, "reading")).detail:
                assert raw.value is None
                await asyncio.sleep(0.02)
            plugged(a="B200", b="A100")
            assert await until_good(gauge, "reading") == 2


@in_a_loop
async def test_a_time_out_does_not_reopen_the_port(port, monkeypatch):
    opened, real = [], serial.serial_for_url
    monkeypatch.setattr(serial, "serial_for_url", lambda *a, **k: opened.append(a) or real(*a, **k))
    async with on_the_wire(port, IO, bus="timeout: 20 ms", x=3) as (instrument, device):
        device.faults.extend([Fault.SILENT] * 4)
        assert await until_good(instrument, "x") == 3
    assert len(opened) == 1


@in_a_loop
async def test_a_port_that_cannot_be_used_says_why_and_what_to_do(tmp_path, port, monkeypatch):
    settings, [profile] = described(GAUGE)

    async def complaint(url):
        async with connected(url, settings, profile) as [gauge]:
            raw = await one(gauge, "reading")
        return f"{raw.quality}: {raw.detail}"

    assert "plug it in, or find its name with `soildaq ports`" in await complaint(port)
    (tmp_path / "notes").write_text("")
    assert "is not a serial port" in await complaint(tmp_path / "notes")
    async with serve_bus(port, [simulated(profile)]):
        with serial.Serial(port, exclusive=True):
            assert (await complaint(port)).startswith(f"busy: {port} is busy; close the program")

    def forbidden(*_):  # nothing is forbidden to root, who may be running this
        raise serial.SerialException(errno.EACCES, "Permission denied")

    monkeypatch.setattr(serial.Serial, "open", forbidden)
    assert (await complaint(port)).startswith(f"not permitted: no permission to open {port}; ")


@pytest.mark.filterwarnings("ignore:set(Daemon|Name):DeprecationWarning")  # pyserial's own
@in_a_loop
async def test_a_device_server_that_speaks_rfc_2217():
    async with on_the_wire("rfc2217://127.0.0.1:0", IO, x=-1) as (instrument, _):  # -1 is all Telnet escapes
        assert await until_good(instrument, "x") == -1


@pytest.mark.parametrize("kind", ["rtu", "tcp", "dcon", "line"])
@in_a_loop
async def test_a_seeded_mix_of_faults_gives_no_wrong_value(kind):
    tally = await endure(kind, transactions=150, seed=1)
    assert tally["wrong"] == 0
    assert tally["good"] > 20
    assert tally["gaps"] > 0
