# Keller Series 30 pressure transmitter. Keller's A and B terminals are the reverse of most adapters'.
protocol: modbus
baud: 9600
format: 8N1
timeout: 0.3 s
max_registers: 2  # all that the oldest firmware gives
points:
  pressure: {register: 0x0002, type: float32, unit: bar, read_only: true}
  temperature: {register: 0x0008, type: float32, unit: degC, read_only: true}
