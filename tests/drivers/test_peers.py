"""The drivers against pymodbus's server, and the simulators against mbpoll."""

import asyncio
import re
from subprocess import PIPE, STDOUT

import pytest
from pymodbus import FramerType
from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

from drivers import DriverError
from simulators._wire import serve_bus
from tests.drivers.rigging import TCP, connected, described, in_a_loop, simulated
from tests.support import free_port, peer


@pytest.mark.parametrize(("scheme", "framer"), [("tcp", FramerType.SOCKET), ("socket", FramerType.RTU)])
@in_a_loop
async def test_a_plain_pymodbus_server(scheme, framer):
    port = free_port()
    tables = (
        [SimData(0, values=[False] * 16, datatype=DataType.BITS)],
        [SimData(0, values=[True, False] * 8, datatype=DataType.BITS)],
        [SimData(0, count=4, datatype=DataType.REGISTERS)],
        [SimData(0, values=-123456, datatype=DataType.INT32), SimData(2, values=1.5, datatype=DataType.FLOAT32)],
    )
    server = ModbusTcpServer(SimDevice(3, simdata=tables), address=("127.0.0.1", port), framer=framer)
    await server.serve_forever(background=True)
    settings, [profile] = described("""protocol: modbus, address: 3, points: {
        a: {table: input, register: 0, type: int32}, b: {table: input, register: 2, type: float32},
        c: {table: discrete, register: 2}, d: {table: discrete, register: 3}, absent: {register: 900},
        out: {register: 0}, wide: {register: 1, type: float32}, relay: {table: coil, register: 5}}""")
    try:
        async with connected(f"{scheme}://127.0.0.1:{port}", settings, profile) as [device]:
            found = await device.read(("a", "b", "c", "d", "absent"))
            assert [raw.value for raw in found.values()] == [-123456, 1.5, 1, 0, None]
            assert "exception 2" in found["absent"].detail
            for point, value in (("out", 40000), ("wide", -2.25), ("relay", 1), ("relay", 0)):
                assert await device.write(point, value) == value
            with pytest.raises(DriverError, match="no such register"):
                await device.write("absent", 1)
    finally:
        await server.shutdown()


@pytest.mark.parametrize("over", ["tcp", "pseudo-terminal"])
@in_a_loop
async def test_mbpoll_reads_and_writes_the_simulator(over, tmp_path):
    program = peer("mbpoll")
    _, [profile] = described("""protocol: modbus, address: 4, points: {
        lvdt: {table: input, register: 0, type: int32}, pressure: {register: 2, type: float32},
        regulator: {register: 0}, valve: {table: coil, register: 0}}""")
    device = simulated(profile, lvdt=-123456, pressure=1.5)
    async with serve_bus(TCP if over == "tcp" else str(tmp_path / "port"), [device]) as url:
        line = ["-p", url.rpartition(":")[2], "127.0.0.1"] if over == "tcp" else ["-m", "rtu", "-P", "none", url]

        async def mbpoll(options, *values):
            command = [program, "-1", "-0", "-B", "-a", "4", "-o", "10", *options.split(), *line, *values]
            process = await asyncio.create_subprocess_exec(*command, stdout=PIPE, stderr=STDOUT)
            output = (await process.communicate())[0].decode()
            return re.findall(r"^\[\d+\]:\s+(\S+)", output, re.MULTILINE) or output

        assert await mbpoll("-t 3:int -r 0") == ["-123456"]
        assert await mbpoll("-t 4:float -r 2") == ["1.5"]
        await mbpoll("-t 4 -r 0", "750")
        await mbpoll("-t 0 -r 0", "1")
        assert device.writes == [("regulator", 750), ("valve", 1)]
        assert await mbpoll("-t 0 -r 0") == ["1"]
        assert "Illegal data address" in await mbpoll("-t 4 -r 0 -c 4")
