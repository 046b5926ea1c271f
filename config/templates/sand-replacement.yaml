# Field density by sand replacement. Put your own figures in place of these, then: soildaq analyse sand-replacement.yaml
test: field_density
method: sand_replacement
sample: {project: Example embankment, location: Layer 4, id: FD1}

sand:
  before: 7500 g            # the apparatus with its sand, before filling the hole
  after: 5480 g             # and after
  cone:                     # poured on a flat plate; or write in_cone: 430 g
    - {before: 7500 g, after: 7070 g}
  calibration:              # poured into a mould of known volume; or write density: 1.45 g/cm3
    - {volume: 1000 cm3, before: 7500 g, after: 5622 g}
    - {volume: 1000 cm3, before: 7500 g, after: 5618 g}

soil:
  wet_mass: 2190 g          # all that came out of the hole
  tin: 20.0 g               # or water_content, or the dry_mass of it all
  tin_and_wet_soil: 111.2 g
  tin_and_dry_soil: 100.0 g

specific_gravity: 2.70
max_dry_density: 1.80 Mg/m3   # or take it from a sheet, with compaction: compaction.yaml
required_compaction: 95 %
