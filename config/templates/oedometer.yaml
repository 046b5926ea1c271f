# An oedometer test. `soildaq check oedometer.yaml` shows its stages; `soildaq start oedometer.yaml --rig RIG` runs it.
test: oedometer
sample: {project: Example dam, project_id: P1, borehole: BH1, id: U3, type: U, depth: 4.5 m}
specimen:
  diameter: 75 mm
  height: 20 mm            # or several measurements: [20.02 mm, 19.98 mm, 20.00 mm, 20.01 mm]
  wet_mass: 163.5 g
  dry_mass: 119.3 g        # leave it out until it is known: soildaq amend RUN specimen.dry_mass="119.3 g"
  specific_gravity: 2.70

# seating: 0.05 kgf/cm2    # or none
# flood: at_once           # or never, or the stress to flood at
stresses: [25 kPa, 50 kPa, 100 kPa, 200 kPa, 400 kPa, 800 kPa, 1600 kPa, 400 kPa, 100 kPa]
hold: 24 h                 # or settled, end_of_primary, or {until: end_of_primary, least: 1 h, most: 24 h}
