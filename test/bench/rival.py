"""Other Modbus masters and slaves, reading one word for ever: rival.py pymodbus|libmodbus master|slave PORT"""

import ctypes
import sys

name, role, port = sys.argv[1:4]

if name == "libmodbus":
    # mbpoll cannot poll without a pause, so its library is called directly.
    library = ctypes.CDLL("libmodbus.so.5")
    library.modbus_new_rtu.restype = library.modbus_mapping_new.restype = ctypes.c_void_p
    context = ctypes.c_void_p(library.modbus_new_rtu(port.encode(), 19200, ctypes.c_char(b"N"), 8, 2))
    library.modbus_set_slave(context, 1)
    library.modbus_connect(context)
    mapping = ctypes.c_void_p(library.modbus_mapping_new(0, 0, 10, 0))
    buffer = ctypes.create_string_buffer(260)
    print("ready", flush=True)
    while True:
        if role == "master":
            library.modbus_read_registers(context, 0, 1, buffer)
        else:
            library.modbus_reply(context, buffer, library.modbus_receive(context, buffer), mapping)
else:
    from pymodbus.client import ModbusSerialClient

    client = ModbusSerialClient(port, baudrate=19200, stopbits=2)
    client.connect()
    print("ready", flush=True)
    while True:
        client.read_holding_registers(0, 1, slave=1)
