# Compaction (Proctor). Put your own figures in place of these, then: soildaq analyse compaction.yaml
test: compaction
method: standard            # standard, modified, is-light or is-light-large
sample: {project: Example embankment, borehole: TP1, id: B1, depth: 0.5 m}
specific_gravity: 2.70      # for the air-void lines
mould:
  mass: 4210 g              # empty, with its base
  volume: 944 cm3           # or diameter and height; the method's volume if left out
# retained_20mm: 5 %
# retained_4_75mm: 12 %

# Five or so points, 2 to 3 % of water apart. A point may give wet_mass, bulk_density or dry_density in place of
# mould_and_soil, and water_content in place of the tin. `points: points.csv` reads them from a table.
points:
  - {mould_and_soil: 5955 g, tin: 20.1 g, tin_and_wet_soil: 108.1 g, tin_and_dry_soil: 100.1 g}
  - {mould_and_soil: 6079 g, tin: 19.8 g, tin_and_wet_soil: 109.8 g, tin_and_dry_soil: 99.8 g}
  - {mould_and_soil: 6164 g, tin: 20.4 g, tin_and_wet_soil: 112.4 g, tin_and_dry_soil: 100.4 g}
  - {mould_and_soil: 6151 g, tin: 20.0 g, tin_and_wet_soil: 114.0 g, tin_and_dry_soil: 100.0 g}
  - {mould_and_soil: 6102 g, tin: 19.9 g, tin_and_wet_soil: 115.9 g, tin_and_dry_soil: 99.9 g}

# To overrule the curve; the result says that you did:
# leave_out: [2]            # points, counted from 1
# optimum: {water_content: 15 %, dry_density: 1.80 Mg/m3}
