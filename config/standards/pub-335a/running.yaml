# How the strength tests are run. A sheet may change any of these.
triaxial:
  saturate:
    step: 35 kPa
    difference: 10 kPa
    largest_difference: 0.36 kgf/cm2
    largest_back_pressure: 4 kgf/cm2
    least_wait: 5 min
    most_wait: 12 h
    check_every: 1
    b_increase: 0.7 kgf/cm2
    b_wait: 2 min
  consolidate: {until: end_of_primary, least: 10 min, most: 7 d, margin: 3, settled: 0.05 %}
  confining_time: 2 min
  bleeding_time: 20 s
  measure_height: yes
  pressure_rate: 5 kPa/s
  pressure_tolerance: 2 kPa
  pressure_tolerance_share: 1 %
  contact: 1 kPa
  seating_share: 0.5 %
  docking_rate: 0.5 mm/min
  unloading_rate: 1 mm/min
  read_at_strains: &strains [0.1 %, 0.2 %, 0.3 %, 0.4 %, 0.5 %, 1 %, 1.5 %, 2 %, 2.5 %, 3 %]
  read_every_strain: 1 %
  rates:
    plastic: 1 %/min
    brittle: 0.3 %/min
    failure_strain: 4 %
    undrained_t50s: 10
    drained_t50s: 36.4
    strips_factor: 2
    fastest: 0.5 %/min
    assumed_t50: 2 h
    excess_pore_pressure: 4 %
    slowest: 6.25 %
  stop: {strain: 15 %, fall: 20 %, past_peak: 5 %}   # UU does not stop on a fall

unconfined:
  usual_strain_rate: 1 %/min
  contact: 1 kPa
  seating_share: 0.5 %
  docking_rate: 0.5 mm/min
  unloading_rate: 1 mm/min
  read_at_strains: *strains
  read_every_strain: 1 %
  stop: {strain: 15 %, from_strain: 1 %, steady_readings: 4}

direct_shear:
  seating: 0.07 kgf/cm2
  seating_time: 30 s
  soak: 24 h
  swelling: {trigger: 0.01 mm, step: 0.05 kgf/cm2, step_fraction: 25 %, quiet: 30 min}
  consolidate: {until: end_of_primary, least: 10 min, most: 24 h, margin: 3, settled: 0.05 %}
  gap: 0.64 mm
  rates:
    quick: 1 mm/min
    t50s: 50
    without_t50: 60 min            # 10 min for clean dense sand
    failure_displacement: 12 mm    # 5 mm but for normally or lightly overconsolidated fine soil
    fastest: 2 mm/min
    assumed_t50: 2 h
  stroke: 20 %
  read_every_width: 0.5 %          # the method asks for 2 % or less
  unloading_rate: 1 mm/min
  most_strokes: 10
