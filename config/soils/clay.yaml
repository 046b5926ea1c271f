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
saturation: 95 %            # of a triaxial specimen, as it is mounted
suction: 10 kPa             # the effective stress in a specimen that nothing presses on
air_entry: 1500 kPa         # the greatest suction that its pores can hold
poisson_ratio: 0.3
sensitivity: 1              # above 1, bonds break in triaxial shear and the strength falls
residual_ratio: 0.65        # tan(residual angle) / tan(friction_angle), in the shear box
