# A triaxial rig on a DigitShowModbus board, wired as in the board's manual.
# EVERY SCALE BELOW IS AN EXAMPLE. Calibrate each sensor (`soildaq calibrate`), the regulator and the motor, and try
# the clutch and the direction with no specimen in the cell, since some rigs invert them.
# The board keeps its outputs if the PC stops, so the frame needs limit switches of its own.
name: triaxial-lab
data: runs
mqtt: {embedded: true}

buses:
  usb: {url: /dev/serial/by-id/usb-digitshow-board}  # `soildaq ports` gives its name

instruments:
  board: {bus: usb, profile: digitshow-modbus}

rigs:
  triaxial-1:
    poll: 10 Hz  # as often as the bridge inputs are renewed
    channels:
      # Bridge inputs read in mV/V: here a 5 kN cell of 2 mV/V, and a 50 mm transducer of 2.5 mV/V.
      axial_load: {point: board.ai0, unit: kN, scale: 2.5, limits: [-0.5 kN, 5 kN]}
      axial_displacement: {point: board.ai1, unit: mm, scale: 20, limits: [-5 mm, 45 mm]}
      local_strain_1: {point: board.ai2, unit: mV/V}
      local_strain_2: {point: board.ai3, unit: mV/V}
      # Voltage inputs read in V.
      effective_cell_pressure: {point: board.ai8, unit: kPa, scale: 200}
      volume: {point: board.ai9, unit: cm3, scale: 20}
      # The manual's wiring has only the difference of these two pressures. The B check needs each of them.
      cell_pressure: {point: board.ai10, unit: kPa, scale: 200, limits: [-20 kPa, 1000 kPa]}
      pore_pressure: {point: board.ai11, unit: kPa, scale: 200}
    # Outputs are in mV. The back pressure and the drainage valve are set by hand, when the test asks.
    actuators:
      cell_pressure: {point: board.ao3, unit: kPa, scale: 0.1, limits: [0 kPa, 900 kPa]}
      axial_rate:
        point: board.ao2
        unit: mm/min
        scale: 0.0002  # 2 mm/min at 10 V
        limits: [0 mm/min, 2 mm/min]
        run: {point: board.ao0, on: 5000, off: 0}  # the clutch
        direction: {point: board.ao1, on: 0, off: 5000}  # down compresses
