# The rig of `run --simulate`: an automatic frame on a Modbus TCP controller.
name: simulated
buses:
  controller: {url: "tcp://127.0.0.1:0", timeout: 10 s}
instruments:
  io:
    bus: controller
    protocol: modbus
    points:
      lvdt: {table: input, register: 0, type: int32}
      regulator: {table: holding, register: 0, type: uint32}
      valve: {table: coil, register: 0}
rigs:
  oedometer:
    poll: 10 Hz
    channels:
      axial_displacement: {point: io.lvdt, unit: mm, scale: 0.0001, limits: [-25 mm, 25 mm]}
    actuators:
      vertical_stress: {point: io.regulator, unit: kPa, scale: 0.01, limits: [0 kPa, 12800 kPa]}
      flood: {point: io.valve}
