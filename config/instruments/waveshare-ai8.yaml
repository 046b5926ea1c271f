# Waveshare Modbus RTU Analog Input 8CH and 8CH (B): mV in a voltage mode, µA in a current mode.
# It has 12 bits, takes positive signals only, and gives no sign of one beyond its range.
protocol: modbus
baud: 9600
format: 8N1
write_function: 6
points:
  ai1: {table: input, register: 0}
  ai2: {table: input, register: 1}
  ai3: {table: input, register: 2}
  ai4: {table: input, register: 3}
  ai5: {table: input, register: 4}
  ai6: {table: input, register: 5}
  ai7: {table: input, register: 6}
  ai8: {table: input, register: 7}
  # 0: 0-5 V (B: 0-10 V), 1: 1-5 V (B: 2-10 V), 2: 0-20 mA, 3: 4-20 mA, 4: counts. The jumpers must agree.
  mode1: {register: 0x1000, range: [0, 4]}
  mode2: {register: 0x1001, range: [0, 4]}
  mode3: {register: 0x1002, range: [0, 4]}
  mode4: {register: 0x1003, range: [0, 4]}
  mode5: {register: 0x1004, range: [0, 4]}
  mode6: {register: 0x1005, range: [0, 4]}
  mode7: {register: 0x1006, range: [0, 4]}
  mode8: {register: 0x1007, range: [0, 4]}
