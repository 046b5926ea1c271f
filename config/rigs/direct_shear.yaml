# The rig of `run --simulate`: an automatic shear box.
name: simulated
buses:
  controller: {url: "tcp://127.0.0.1:0", timeout: 10 s}
instruments:
  io:
    bus: controller
    protocol: modbus
    points:
      lvdt: {table: input, register: 0, type: int32}
      travel: {table: input, register: 2, type: int32}
      load: {table: input, register: 4, type: int32}
      regulator: {table: holding, register: 0, type: uint32}
      speed: {table: holding, register: 2, type: int32}
      valve: {table: coil, register: 0}
rigs:
  shear-box:
    poll: 2 Hz
    channels:
      axial_displacement: {point: io.lvdt, unit: mm, scale: 0.0001, limits: [-100 mm, 100 mm]}
      horizontal_displacement: {point: io.travel, unit: mm, scale: 0.0001, limits: [-5 mm, 65 mm]}
      shear_load: {point: io.load, unit: kN, scale: 0.00001, limits: [-250 kN, 250 kN]}
    actuators:
      vertical_stress: {point: io.regulator, unit: kPa, scale: 0.01, limits: [0 kPa, 6400 kPa]}
      shear_rate: {point: io.speed, unit: mm/min, scale: 0.000001, limits: [-50 mm/min, 50 mm/min]}
      flood: {point: io.valve}
