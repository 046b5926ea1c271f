# Unconfined compression. Try it with: soildaq run unconfined.yaml -o trial.soildaq --simulate
test: unconfined
sample: {project: My project, borehole: BH1, id: U1, depth: 3.0 m}
specimen:
  diameter: 38 mm           # or several measurements, in brackets
  height: 76 mm
  condition: undisturbed    # or remoulded; a set with both gives the sensitivity
  wet_mass: 159.4 g
  specific_gravity: 2.70
  # dry_mass: 116.4 g       # or afterwards, with `soildaq amend`
strain_rate: 1 %/min        # 0.5 to 2, so that it fails within about 15 min

# expected_load: 0.2 kN     # at failure; checked against the rig's limit
# stop: {strain: 15 %}
