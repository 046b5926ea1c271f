# Laumas TLB weight transmitter and its family, in the unit on its display. Set the bus's baud rate to the device's.
# The register of decimals rests on one driver's source: compare a reading with the display.
protocol: modbus
max_registers: 32
write_function: 16
points:
  gross: &weight
    register: 7
    type: int32
    sign: {register: 6, bit: 7}
    stable: {register: 6, bit: 11}
    faults:
      - &cell {register: 6, bit: 0, means: "cell fault: check the load cell's wiring"}
      - &converter {register: 6, bit: 1, means: "converter fault: have the transmitter repaired"}
      - &maximum {register: 6, bit: 2, means: "over range: take load off"}
      - &overload {register: 6, bit: 3, means: "over range: take load off"}
      - {register: 6, bit: 4, means: "over range: the weight has too many digits"}
    ranges:
      register: 13
      mask: 0x00FF
      codes: {10: 0.01, 11: 0.01, 12: 0.01, 0: 1, 1: 1, 2: 1, 3: 1, 4: 1, 5: 1, 6: 1, 7: 0.1, 8: 0.1, 9: 0.1,
              13: 0.001, 14: 0.001, 15: 0.001, 16: 0.0001, 17: 0.0001, 18: 0.0001}
  net:
    <<: *weight
    register: 9
    sign: {register: 6, bit: 8}
    faults:
      [*cell, *converter, *maximum, *overload, {register: 6, bit: 5, means: "over range: the weight has too many digits"}]
  peak: {<<: *weight, register: 11, sign: {register: 6, bit: 9}}
