# Defaults after Publication 335-A (draft) of Iran's Ministry of Energy. A sheet may change any of them.
common:
  read_at: [6 s, 15 s, 30 s, 1 min, 2 min, 4 min, 8 min, 15 min, 30 min, 1 h, 2 h, 4 h, 8 h, 16 h, 24 h]
  read_every: 24 h            # after the last of read_at
  dimension_tolerance: 5 %    # of one measurement from the mean
  room_temperature: [16 degC, 24 degC]
  curing_times: {SM: 3 h, SC: 18 h, CL: 18 h, ML: 18 h, CH: 36 h, MH: 36 h}   # of remoulded specimens
  density_tolerance: 2 %      # of a remoulded specimen's dry density from its target
