direct_shear:
  area_correction: no
  failure_limit: 20 %           # of the width: a peak is looked for up to here
  failure_without_peak: 15 %
  residual_agreement: 2 %       # of two strokes in a row
  quick_rate_range: [0.5 mm/min, 2 mm/min]
  least_specimens: 3
  zero: auto
  proportions:
    least_width: 50 mm
    least_height: 12 mm
    height_to_width: [0, 0.5]
    width_to_particle: 10
    height_to_particle: 6
