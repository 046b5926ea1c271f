oedometer:
  seating: 0.05 kgf/cm2
  seating_time: 30 s
  flood: at_once
  swelling:
    trigger: 0.01 mm          # each such swell adds load:
    step: 0.05 kgf/cm2        # this much,
    step_fraction: 25 %       # or this share of the stress, whichever is more
    quiet: 30 min             # swelling has stopped after this long with no step
  stresses: [0.25 kgf/cm2, 0.5 kgf/cm2, 1 kgf/cm2, 2 kgf/cm2, 4 kgf/cm2, 8 kgf/cm2, 16 kgf/cm2,
             4 kgf/cm2, 1 kgf/cm2, 0.25 kgf/cm2]
  unload_ratio: 4             # of the steps that a sheet's unload_to adds
  hold: 24 h
  holds:
    settled: {least: 24 h, most: 7 d, movement: 0.01 mm}
    end_of_primary: {least: 10 min, most: 24 h, margin: 3}
  frame_deflection_above: 5 %   # of an increment's deformation; a smaller deflection is not subtracted
  mv_void_ratio: start          # m_v = a_v / (1 + e) with e at the start of the increment, or `initial` for e0
  cv_method: model_fit          # which estimate is reported and gives k; or root_time, log_time
  least_load_ratio: 4           # the largest load over the preconsolidation pressure
  proportions: {least_width: 50 mm, least_height: 12 mm, height_to_width: [0, 0.4], width_to_particle: 0,
                height_to_particle: 10}
