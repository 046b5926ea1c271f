triaxial:
  failure_criterion: max_deviator   # or max_stress_ratio, or a strain
  failure_strain_limit: 15 %
  saturated_b: 0.95
  rate_tolerance: 5 %
  drained_excess: 10 %              # of the effective cell pressure, at failure in a CD test
  load_resolution: 1 %              # of the failure load
  top_cap_stress: 0.01 kgf/cm2
  least_specimens: 3
  zero: auto
  proportions: {least_width: 33 mm, height_to_width: [2, 2.5], width_to_particle: 6}
  corrections:                      # used where a sheet names a membrane or filter strips
    membrane_modulus: 1400 kPa      # latex
    membrane_above: 5 %             # of the deviator stress at failure
    membrane_thickest: 1 %          # of the diameter
    strip_coverage: 50 %
    strip_load: 0.19 kgf/cm
    strip_strain: 2 %
