# The rig of `run --simulate --manual`: a dead-weight shear box with transducers, whose motor is switched by hand.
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
rigs:
  shear-box:
    poll: 2 Hz
    lever_ratio: 10
    channels:
      axial_displacement: {point: io.lvdt, unit: mm, scale: 0.0001, limits: [-100 mm, 100 mm]}
      horizontal_displacement: {point: io.travel, unit: mm, scale: 0.0001, limits: [-5 mm, 65 mm]}
      shear_load: {point: io.load, unit: kN, scale: 0.00001, limits: [-250 kN, 250 kN]}
