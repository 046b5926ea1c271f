# The DigitShowModbus triaxial board. Its outputs are 0 V at power-up, and stay as they are if the link is lost.
protocol: modbus
baud: 38400
format: 8N1
startup: 2 s  # opening the port can restart the board
write_function: 16
max_gap: 16
points:
  # Bridge inputs, renewed ten times a second: 1000 / (32768 × 256) mV/V a count.
  ai0: &bridge
    table: input
    register: 0
    type: int16
    unit: mV/V
    scale: 0.00011920928955078125
    no_value: &saturated {32767: "over range: check the sensor", -32768: "under range: check the sensor"}
  ai1: {<<: *bridge, register: 1}
  ai2: {<<: *bridge, register: 2}
  ai3: {<<: *bridge, register: 3}
  ai4: {<<: *bridge, register: 4}
  ai5: {<<: *bridge, register: 5}
  ai6: {<<: *bridge, register: 6}
  ai7: {<<: *bridge, register: 7}
  # Voltage inputs: 6.144 / 32768 V a count.
  ai8: &voltage {table: input, register: 8, type: int16, unit: V, scale: 0.0001875, no_value: *saturated}
  ai9: {<<: *voltage, register: 9}
  ai10: {<<: *voltage, register: 10}
  ai11: {<<: *voltage, register: 11}
  ai12: {<<: *voltage, register: 12}
  ai13: {<<: *voltage, register: 13}
  ai14: {<<: *voltage, register: 14}
  ai15: {<<: *voltage, register: 15}
  # The first board has six outputs.
  ao0: {register: 0, unit: mV, range: [0, 10000]}
  ao1: {register: 1, unit: mV, range: [0, 10000]}
  ao2: {register: 2, unit: mV, range: [0, 10000]}
  ao3: {register: 3, unit: mV, range: [0, 10000]}
  ao4: {register: 4, unit: mV, range: [0, 10000]}
  ao5: {register: 5, unit: mV, range: [0, 10000]}
  ao6: {register: 6, unit: mV, range: [0, 10000]}
  ao7: {register: 7, unit: mV, range: [0, 10000]}
