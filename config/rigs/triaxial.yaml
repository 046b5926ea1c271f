# The rig of `run --simulate`: an automatic triaxial system.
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
      cell: {table: input, register: 4, type: int32}
      back: {table: input, register: 6, type: int32}
      pore: {table: input, register: 8, type: int32}
      volume: {table: input, register: 10, type: int32}
      cell_set: {table: holding, register: 0, type: uint32}
      back_set: {table: holding, register: 2, type: uint32}
      speed: {table: holding, register: 4, type: int32}
      drain: {table: coil, register: 0}
rigs:
  triaxial:
    poll: 2 Hz
    channels:
      axial_displacement: {point: io.lvdt, unit: mm, scale: 0.0001, limits: [-100 mm, 100 mm]}
      axial_load: {point: io.load, unit: kN, scale: 0.00001, limits: [-5 kN, 250 kN]}
      cell_pressure: {point: io.cell, unit: kPa, scale: 0.01, limits: [-50 kPa, 3500 kPa]}
      back_pressure: {point: io.back, unit: kPa, scale: 0.01, limits: [-50 kPa, 3500 kPa]}
      pore_pressure: {point: io.pore, unit: kPa, scale: 0.01}
      volume: {point: io.volume, unit: cm3, scale: 0.001}
    actuators:
      cell_pressure: {point: io.cell_set, unit: kPa, scale: 0.01, limits: [0 kPa, 3400 kPa]}
      back_pressure: {point: io.back_set, unit: kPa, scale: 0.01, limits: [0 kPa, 3400 kPa]}
      axial_rate: {point: io.speed, unit: mm/min, scale: 0.000001, limits: [-50 mm/min, 50 mm/min]}
      drainage: {point: io.drain}
