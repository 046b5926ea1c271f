# A&D balances in their standard format, with the factory's line settings.
protocol: line
baud: 2400
format: 7E1
timeout: 1 s
terminator: "\r\n"
units: {g: 1, kg: 1000, mg: 0.001, ct: 0.2, oz: 28.349523125, lb: 453.59237}
errors:
  'OL,-.*': "under range: check that the pan is on"
  'OL,.*': "over range: take load off the pan"
  'EC,E.*': "refused: see its display"
points:
  mass:
    unit: g
    request: "Q\r\n"
    reply: '(?:ST|(?P<moving>US)),(?P<value>[-+][\d.]{8,}) *(?P<unit>[A-Za-z%]+) *'
    sends: "ST,{value:+09.2f}  g"
    sends_moving: "US,{value:+09.2f}  g"
    sends_other_unit: "ST,{value:+09.5f} kg"
    sends_error: "OL,+9999999E+19"
