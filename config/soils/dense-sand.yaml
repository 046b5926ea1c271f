# Drains at once, dilates and peaks. Its preconsolidation stands for its density.
cv: 200000 m2/year
compression_index: 0.07
swelling_index: 0.008
preconsolidation: 4000 kPa
friction_angle: 33 deg
creep_ratio: 0.01
void_ratio: 0.55
saturation: 97 %
air_entry: 90 kPa
residual_ratio: 1
