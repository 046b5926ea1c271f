# LabJack T4 over Modbus TCP. Set the inputs' ranges with LabJack's own software, as power-up defaults.
protocol: modbus
timeout: 1 s
max_gap: 0  # reading an input that nobody wants takes time, and can change what its terminal does
watchdog:
  enable: watchdog
  timeout: watchdog_timeout
  outputs:
    dac0: {enable: watchdog_dac0, value: watchdog_dac0_volts}
points:
  ain0: {register: 0, type: float32, unit: V, read_only: true}
  ain1: {register: 2, type: float32, unit: V, read_only: true}
  ain2: {register: 4, type: float32, unit: V, read_only: true}
  ain3: {register: 6, type: float32, unit: V, read_only: true}
  ain4: {register: 8, type: float32, unit: V, read_only: true}
  ain5: {register: 10, type: float32, unit: V, read_only: true}
  ain6: {register: 12, type: float32, unit: V, read_only: true}
  ain7: {register: 14, type: float32, unit: V, read_only: true}
  ain8: {register: 16, type: float32, unit: V, read_only: true}
  ain9: {register: 18, type: float32, unit: V, read_only: true}
  ain10: {register: 20, type: float32, unit: V, read_only: true}
  ain11: {register: 22, type: float32, unit: V, read_only: true}
  dac0: {register: 1000, type: float32, unit: V, range: [-0.05, 5.05], tolerance: 0.05}
  dac1: {register: 1002, type: float32, unit: V, range: [-0.05, 5.05], tolerance: 0.05}
  # Reading a line's own register would make it an input, so its state is read from the register of all eight.
  fio4: {register: 2500, bit: 4, write_to: 2004}
  fio5: {register: 2500, bit: 5, write_to: 2005}
  fio6: {register: 2500, bit: 6, write_to: 2006}
  fio7: {register: 2500, bit: 7, write_to: 2007}
  test: {register: 55100, type: uint32, read_only: true}  # always 1122867 (0x00112233)
  watchdog: {register: 61600, type: uint32}
  watchdog_timeout: {register: 61604, type: uint32}
  watchdog_dac0: {register: 61640, type: uint32}
  watchdog_dac0_volts: {register: 61642, type: float32}
