"""A Modbus client or server made of pymodbus 3.0. Arguments: client|server, tcp|udp|rtu|ascii, port number or path."""
import asyncio
import json
import sys

from pymodbus import client, server
from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.payload import BinaryPayloadBuilder, BinaryPayloadDecoder
from pymodbus.transaction import ModbusAsciiFramer, ModbusRtuFramer

role, protocol, port = sys.argv[1:]
UNIT = 3
SERIAL_FRAMERS = {"rtu": ModbusRtuFramer, "ascii": ModbusAsciiFramer}


def float_words(value):
    builder = BinaryPayloadBuilder(byteorder=">", wordorder=">")
    builder.add_32bit_float(value)
    return builder.to_registers()


def ask():
    """Uses each function once, and prints what came back."""
    if protocol in SERIAL_FRAMERS:
        link = client.ModbusSerialClient(port, framer=SERIAL_FRAMERS[protocol], timeout=30)
    else:
        kind = client.ModbusTcpClient if protocol == "tcp" else client.ModbusUdpClient
        link = kind("127.0.0.1", int(port), timeout=30)
    link.connect()
    writes = [
        link.write_coil(20, True, slave=UNIT),
        link.write_coils(21, [False, True] * 5, slave=UNIT),
        link.write_register(5, 65534, slave=UNIT),
        link.write_registers(50000, float_words(-1.25), slave=UNIT),
    ]
    floats = link.read_holding_registers(50002, 2, slave=UNIT).registers
    print(json.dumps({
        "failed": [write.isError() for write in writes],
        "coils": link.read_coils(20, 3, slave=UNIT).bits[:3],
        "inputs": link.read_discrete_inputs(8, 2, slave=UNIT).bits[:2],
        "registers": link.read_input_registers(5, 125, slave=UNIT).registers[:2],
        "float": BinaryPayloadDecoder.fromRegisters(floats, byteorder=">", wordorder=">").decode_32bit_float(),
        "exception": link.read_holding_registers(60000, 1, slave=UNIT).exception_code,
    }))


async def answer():
    """Prints its port when it is ready. Each table has 16 addresses."""
    def block(values):
        return ModbusSequentialDataBlock(0, values + [0] * (16 - len(values)))

    unit = ModbusSlaveContext(
        co=block([]), di=block([1, 0, 1]), hr=block([]), ir=block(float_words(23.5)), zero_mode=True
    )
    context = ModbusServerContext(slaves={UNIT: unit}, single=False)
    if protocol in SERIAL_FRAMERS:
        framer = SERIAL_FRAMERS[protocol]
        station = await server.StartAsyncSerialServer(context, port=port, framer=framer, defer_start=True)
        await station.start()
        print(port, flush=True)
    else:
        start = server.StartAsyncTcpServer if protocol == "tcp" else server.StartAsyncUdpServer
        station = await start(context, address=("127.0.0.1", 0), defer_start=True)
        serving = asyncio.create_task(station.serve_forever())
        await asyncio.wait([serving, station.serving], return_when=asyncio.FIRST_COMPLETED)
        socket = station.server.sockets[0] if protocol == "tcp" else station.protocol.get_extra_info("socket")
        print(socket.getsockname()[1], flush=True)
    await asyncio.Event().wait()


if role == "client":
    ask()
else:
    asyncio.run(answer())
