# Teledyne ISCO D-series and SyriXus pumps over Modbus TCP, as pressure and volume controllers.
# Writing a pressure takes remote control, chooses constant pressure and starts the pump. Reading changes nothing.
protocol: modbus
timeout: 1 s
write_interval: 0.5 s  # the controller drops the link when it is written to too often
points:
  remote: {table: coil, register: 47}
  # Pump A
  pressure:
    register: 72
    type: float32
    unit: kPa
    read_only: true
    faults: &kpa [{table: coil, register: 86, when: 0, means: "wrong unit: set the controller to kPa"}]
  flow:
    register: 74
    type: float32
    unit: cm3/min
    read_only: true
    faults: &per_minute [{table: coil, register: 88, when: 0, means: "wrong unit: set the controller to ml/min"}]
  volume: {register: 76, type: float32, unit: cm3, read_only: true}  # left in the cylinder
  set_pressure:
    register: 0
    type: float32
    unit: kPa
    tolerance: 0.5
    faults: *kpa
    before: {remote: 1, constant_pressure: 1}
    after: {run: 1}
  max_pressure: {register: 32, type: float32, unit: kPa, faults: *kpa, before: {remote: 1}}
  run: {table: coil, register: 0}
  constant_pressure: {table: coil, register: 9}
  empty: {table: coil, register: 110, read_only: true}
  full: {table: coil, register: 111, read_only: true}
  over_pressure: {table: coil, register: 112, read_only: true}
  motor_fault: {table: coil, register: 114, read_only: true}
  # Pump B
  pressure_b: {register: 78, type: float32, unit: kPa, read_only: true, faults: *kpa}
  flow_b: {register: 80, type: float32, unit: cm3/min, read_only: true, faults: *per_minute}
  volume_b: {register: 82, type: float32, unit: cm3, read_only: true}  # left in the cylinder
  set_pressure_b:
    register: 2
    type: float32
    unit: kPa
    tolerance: 0.5
    faults: *kpa
    before: {remote: 1, constant_pressure_b: 1}
    after: {run_b: 1}
  max_pressure_b: {register: 34, type: float32, unit: kPa, faults: *kpa, before: {remote: 1}}
  run_b: {table: coil, register: 1}
  constant_pressure_b: {table: coil, register: 10}
