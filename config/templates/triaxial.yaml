# A triaxial test. Try it with: soildaq run triaxial.yaml -o trial.soildaq --simulate
test: triaxial
method: CU                  # UU, CU or CD. UU takes cell_pressure in place of effective_stress
sample: {project: My project, borehole: BH1, id: U1, depth: 6.0 m}
specimen:
  diameter: 50 mm           # or several measurements, in brackets
  height: 100 mm
  wet_mass: 363.3 g
  specific_gravity: 2.70
  # dry_mass: 265.1 g       # or afterwards, with `soildaq amend`
effective_stress: 200 kPa

# back_pressure: 300 kPa    # left out, it is raised in steps until B is 0.95
# strain_rate: 0.05 %/min   # left out, it is derived from the consolidation curve
# expected_load: 0.5 kN     # at failure; checked against the rig's limit
# membrane: {thickness: 0.3 mm}
# filter_strips: {coverage: 50 %}
# saturate: {step: 35 kPa, largest_back_pressure: 400 kPa}
# consolidate: {ramp: 10 min}   # where fines could wash out
# stop: {strain: 15 %, fall: 20 %, past_peak: 5 %}
