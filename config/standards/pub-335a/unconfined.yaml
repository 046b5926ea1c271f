unconfined:
  failure_strain_limit: 15 %
  strain_rate_range: [0.5 %/min, 2 %/min]
  longest_time_to_failure: 15 min
  least_readings: 10
  load_resolution: 1 %   # of the failure load
  zero: auto
  proportions:
    least_width: 30 mm
    height_to_width: [2, 2.5]
    width_to_particle: 10
    large_width: 72 mm
    large_width_to_particle: 6
