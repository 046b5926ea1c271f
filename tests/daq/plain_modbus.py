"""A frame behind a plain pymodbus server, which shares no code with the simulators: python plain_modbus.py PORT.

Its gauge shows 0.0001 mm for each count of its regulator: 0.05 mm at 50 kPa.
"""

import asyncio
import sys

from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

regulator = [0]


async def act(function, start, address, count, registers, written):
    if written is not None:
        regulator[0] = written[0]
    elif function == 4:
        registers[0:2] = [0, regulator[0]]


async def main():
    bits = [[SimData(0, count=16, values=False, datatype=DataType.BITS)] for _ in range(2)]
    words = [[SimData(0, count=4, values=0, datatype=DataType.REGISTERS)] for _ in range(2)]
    device = SimDevice(1, simdata=(*bits, *words), action=act)
    await ModbusTcpServer(device, address=("127.0.0.1", int(sys.argv[1]))).serve_forever()


if __name__ == "__main__":
    asyncio.run(main())
