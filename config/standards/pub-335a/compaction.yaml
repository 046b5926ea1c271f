# The bench tests follow common laboratory practice; the guideline does not cover them.
compaction:
  methods:
    standard: {mould: 944 cm3, rammer: 2.5 kg, drop: 304.8 mm, layers: 3, blows: 25}
    modified: {mould: 944 cm3, rammer: 4.54 kg, drop: 457 mm, layers: 5, blows: 25}
    is-light: {mould: 1000 cm3, rammer: 2.6 kg, drop: 310 mm, layers: 3, blows: 25, most_retained_4_75mm: 20 %}
    is-light-large: {mould: 2250 cm3, rammer: 2.6 kg, drop: 310 mm, layers: 3, blows: 56}
  air_voids: [0 %, 5 %, 10 %]
  least_points: 4
  widest_step: 5 %          # of water, beside the highest point
  most_retained_20mm: 20 %
  tin_agreement: 1 %        # of water, between the tins of one point
  usual_optima:
    sand: [6 %, 10 %]
    silty sand or sandy silt: [8 %, 12 %]
    silt: [12 %, 16 %]
    clay: [14 %, 20 %]
