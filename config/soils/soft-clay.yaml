# Normally consolidated under any stress above 20 kPa.
cv: 1.5 m2/year
compression_index: 0.45
swelling_index: 0.07
preconsolidation: 20 kPa
friction_angle: 24 deg
void_ratio: 1.4
