# Shrinkage limit. Put your own figures in place of these, then: soildaq analyse shrinkage.yaml
test: shrinkage
method: wax                 # wax, mercury or direct
sample: {project: Example embankment, borehole: TP1, id: B1, depth: 0.5 m}

dish:
  mass: 20.00 g             # empty
  with_water: 43.50 g       # brim full; or write volume: 23.5 cm3
  with_wet_soil: 60.50 g
  with_dry_soil: 47.00 g

wax:
  density: 0.90 g/cm3
  coated_pat: 29.70 g
  coated_pat_in_water: 12.65 g   # or displaced_water: 17.05 cm3

# With mercury, in place of `wax` and with_water:
# mercury: {filling_dish: 318.0 g, displaced_by_pat: 190.1 g}
# With the dry pat's volume read directly, in place of `wax`:
# pat: {volume: 14.05 cm3}
# If the pat cracked, measure its largest piece and add that piece's dry mass:
# pat: {piece_mass: 18.2 g}
