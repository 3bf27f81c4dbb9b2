"""Serves five units with pymodbus's RTU server on the serial port named by the first argument."""

import sys

from pymodbus.datastore import ModbusServerContext, ModbusSlaveContext, ModbusSparseDataBlock
from pymodbus.server import StartSerialServer
from pymodbus.transaction import ModbusRtuFramer


def unit(holding, inputs=None):
    return ModbusSlaveContext(hr=ModbusSparseDataBlock(holding), ir=ModbusSparseDataBlock(inputs or {0: 0}), zero_mode=True)


units = {
    1: unit({0: 0xFFFF, 1: 0xCFC7, 8: 0, 9: 2}),  # a DYN-200 at -123.45 N·m
    2: unit({0: 0x8001, 1: 0x0002}),  # a Briter encoder
    0x50: unit({0x3D: 0x0555, 0x3E: 0xF000, 0x3F: 0}),  # a WitMotion at roll 7.498°, pitch -22.5°
    0x51: unit({0x3F: 0xA81C, 0x40: 0xFFFF}),  # a high-precision one at pitch -22.5°
    9: unit({0: 0}, {300: 0x0000, 301: 0x4148, 302: 7, 303: 0xFF38}),  # 12.5 with the low word first, a spare, and -200
}
StartSerialServer(context=ModbusServerContext(slaves=units, single=False), framer=ModbusRtuFramer, port=sys.argv[1], baudrate=115200)
