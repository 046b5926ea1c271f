# The simulators' default: a firm, lightly overconsolidated clay. A soil file takes what it leaves out from here.
cv: 2.0 m2/year
compression_index: 0.35
swelling_index: 0.05
preconsolidation: 150 kPa
friction_angle: 26 deg      # effective, at the critical state
creep_ratio: 0.02           # C_alpha / C_c
bedding: 3 %                # immediate movement, as a share of the primary
swelling_pressure: 0 kPa
void_ratio: 1.0             # where the specimen's masses do not give one
