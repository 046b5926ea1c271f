# Drains at once and contracts, with no peak.
cv: 200000 m2/year
compression_index: 0.08
swelling_index: 0.012
preconsolidation: 40 kPa
friction_angle: 32 deg
creep_ratio: 0.01
void_ratio: 0.85
saturation: 97 %
air_entry: 90 kPa
residual_ratio: 1
