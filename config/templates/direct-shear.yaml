# Direct shear. Try it with: soildaq run direct-shear.yaml -o trial.soildaq --simulate
test: direct_shear
method: slow                # quick, slow or residual
sample: {project: My project, borehole: BH1, id: U1, depth: 4.5 m}
specimen:
  width: 60 mm              # or a diameter
  height: 20 mm
  wet_mass: 133.2 g
  specific_gravity: 2.70
  # dry_mass: 97.2 g        # or afterwards, with `soildaq amend`
normal_stress: 200 kPa

# load_steps: [50 kPa, 100 kPa]   # for soft soil
# soak: 24 h                      # or none
# shear_rate: 0.02 mm/min         # left out, it is derived from the consolidation curve
# rates: {failure_displacement: 5 mm, without_t50: 10 min}   # these suit clean dense sand
# stroke: 15 %                    # of the width
