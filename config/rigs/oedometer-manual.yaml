# The rig of `run --simulate --manual`: a dead-weight frame with a dial gauge behind a device server.
name: simulated
buses:
  gauge: {url: "socket://127.0.0.1:0", timeout: 10 s}
instruments:
  dial: {bus: gauge, profile: mitutoyo-digimatic}
rigs:
  dead-weight:
    poll: 1 Hz
    lever_ratio: 10
    channels:
      axial_displacement: {point: dial.reading, unit: mm}
