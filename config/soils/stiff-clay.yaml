# Heavily overconsolidated: it dilates, peaks and softens.
cv: 4.0 m2/year
compression_index: 0.20
swelling_index: 0.04
preconsolidation: 1200 kPa
friction_angle: 23 deg
void_ratio: 0.7
sensitivity: 1.5
residual_ratio: 0.55
