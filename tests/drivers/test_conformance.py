"""What every built-in profile must do, against its simulator."""

import asyncio
from contextlib import asynccontextmanager

import pytest

from daq._lab.buses import built_in_profiles
from drivers import DriverError
from simulators._wire import Fault, serve_bus
from tests.drivers.rigging import TCP, connected, described, in_a_loop, simulated
from tests.support import ROOT

OVER_TCP = ("labjack-t4", "labjack-t7", "teledyne-isco")
GENERIC = {
    "adam-4017 with checksum": "profile: adam-4017, checksum: true",
    "icpdas-i7017 with checksum": "profile: icpdas-i7017, checksum: true",
    "generic modbus": """protocol: modbus, points: {
        a: {register: 0, type: int64, order: DCBA}, b: {table: input, register: 0, type: float64, order: CDAB},
        c: {table: input, register: 4, type: int32, order: BADC}, d: {table: discrete, register: 3}}""",
    "generic polled": r'protocol: line, points: {a: {request: "A{address:02d}\r"}, b: {request: "B{address:02d}\r"}}',
    "generic stream": r"""protocol: line, start: "GO\r", interval: 5 ms, terminator: "\n", points: {
        a: {reply: '(?P<value>[-+]\d+\.\d{3}),[-+]\d+\.\d{3}', sends: &both "{value:+.3f},{value:+.3f}"},
        b: {reply: '[-+]\d+\.\d{3},(?P<value>[-+]\d+\.\d{3})', sends: *both}}""",
}
ENTRIES = {name: f"profile: {name}" for name in built_in_profiles()} | GENERIC
every_profile = pytest.mark.parametrize("name", ENTRIES)


def a_value(point, number):
    """One that the point can hold, and that differs from its neighbours'."""
    if point.counts == (0, 1):
        return number % 2
    if point.counts[0] == 0 and not (point.sign or point.ranges) and "start" in point.model_fields_set:
        return number % 5 if point.range == (0, 4) else 100 + number
    return (1 + number % 3) * (1 if point.range else (-1) ** number)


def values_of(profile, shift=0):
    return {name: a_value(point, number + shift) for number, (name, point) in enumerate(profile.points.items())}


@asynccontextmanager
async def wired(name, tmp_path, timeout="20 s", echo=False):
    url = TCP if name in OVER_TCP else str(tmp_path / "port")
    settings, [profile] = described(ENTRIES[name], url=url, bus=f"timeout: {timeout}, baud: 115200")
    device = simulated(profile, **values_of(profile))
    async with (
        serve_bus(url, [device], echo=echo) as served,
        connected(served, settings, profile.model_copy(update={"interval": 0.0, "write_interval": 0.0})) as [
            instrument
        ],
    ):
        yield instrument, device


def numbers(raws):
    return {name: raw.value for name, raw in raws.items()}


@every_profile
@in_a_loop
async def test_reads_every_point_and_writes_nothing_through_echo_stray_bytes_and_pieces(name, tmp_path):
    async with wired(name, tmp_path, echo=True) as (instrument, device):
        points = tuple(device.profile.points)
        for fault in (None, Fault.STRAY, Fault.PIECES, Fault.UNASKED):
            device.misbehave([fault], 1.0)
            assert numbers(await instrument.read(points)) == pytest.approx(device.values, abs=5e-4)
        for point in points:
            assert numbers(await instrument.read((point,))) == pytest.approx({point: device.values[point]}, abs=5e-4)
        assert not device.writes


@every_profile
@in_a_loop
async def test_writes_its_outputs_and_refuses_the_rest(name, tmp_path):
    async with wired(name, tmp_path) as (instrument, device):
        for point, value in values_of(device.profile, 1).items():
            if writable := device.profile.points[point].writable:
                assert await instrument.write(point, value) == device.values[point] == value
            device.writes.clear()
            for refused in (1e39, float("nan"), *(() if writable else (value,))):
                with pytest.raises(DriverError):
                    await instrument.write(point, refused)
            assert not device.writes


@every_profile
@in_a_loop
async def test_a_failing_instrument_gives_gaps_with_reasons(name, tmp_path):
    async with wired(name, tmp_path, timeout="10 ms") as (instrument, device):
        first = next(iter(device.profile.points))
        for fault in (Fault.EXCEPTION, Fault.HALF, Fault.SILENT):
            device.misbehave([fault], 1.0)
            await asyncio.sleep(0)
            raw = (await instrument.read((first,)))[first]
            assert raw.value is None
            assert raw.quality not in ("", "good")
            assert raw.detail
            assert not raw.detail.endswith(".")


def test_the_manual_lists_every_profile():
    manual = (ROOT / "docs" / "instruments.md").read_text(encoding="utf-8")
    assert [name for name in built_in_profiles() if f"`{name}`" not in manual] == []
