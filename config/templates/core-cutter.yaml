# Field density by core cutter. Put your own figures in place of these, then: soildaq analyse core-cutter.yaml
test: field_density
method: core_cutter
sample: {project: Example embankment, location: Layer 4, id: FD2}

cutter:
  diameter: 100 mm          # inside; several measurements go in brackets: [100.1 mm, 99.9 mm]
  height: 130 mm
  mass: 1120 g              # empty
  with_soil: 3165 g

soil:
  tin: 20.0 g               # or water_content, or the dry_mass of it all
  tin_and_wet_soil: 112.0 g
  tin_and_dry_soil: 100.0 g

specific_gravity: 2.70
max_dry_density: 1.80 Mg/m3   # or take it from a sheet, with compaction: compaction.yaml
required_compaction: 95 %
# target: {dry_density: 1.85 Mg/m3, water_content: 15 %}   # can it be reached at all?
