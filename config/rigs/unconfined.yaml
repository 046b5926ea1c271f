# The rig of `run --simulate`: a motorised load frame.
name: simulated
buses:
  controller: {url: "tcp://127.0.0.1:0", timeout: 10 s}
instruments:
  io:
    bus: controller
    protocol: modbus
    points:
      lvdt: {table: input, register: 0, type: int32}
      load: {table: input, register: 2, type: int32}
      speed: {table: holding, register: 0, type: int32}
rigs:
  unconfined:
    poll: 2 Hz
    channels:
      axial_displacement: {point: io.lvdt, unit: mm, scale: 0.0001, limits: [-100 mm, 100 mm]}
      axial_load: {point: io.load, unit: kN, scale: 0.00001, limits: [-5 kN, 250 kN]}
    actuators:
      axial_rate: {point: io.speed, unit: mm/min, scale: 0.000001, limits: [-50 mm/min, 50 mm/min]}
