# Dini Argeo DGT1S and DGT4X weight transmitters. Values are the display's digits without the point: 1.000 kg is 1000.
# Set the bus's baud rate to the device's.
protocol: modbus
points:
  gross: &weight
    table: input
    register: 0
    type: uint32
    sign: {register: 4, bit: 1}
    stable: {register: 4, bit: 2}
    faults:
      - {register: 4, bit: 4, means: "over range: take load off"}
      - {register: 4, bit: 3, means: "under range: check the load cell and its zero"}
  net: {<<: *weight, register: 2, sign: {register: 4, bit: 0}}
