# Mettler Toledo balances that speak MT-SICS.
protocol: line
baud: 9600
format: 8N1
timeout: 1 s
terminator: "\r\n"
units: {g: 1, kg: 1000, mg: 0.001, ct: 0.2, oz: 28.349523125, lb: 453.59237}
errors:
  'S +\+ *': "over range: take load off the pan"
  'S +- *': "under range: check that the pan is on"
  'S +I *': "unstable: it is busy, or cannot come to rest"
  'E[STL] *': "refused: check that it is set to MT-SICS, and the line's format"
  'S +S +Error.*': "balance fault: see its display"
points:
  mass:
    unit: g
    request: "SI\r\n"
    reply: 'S +(?:S|(?P<moving>D)) +(?P<value>[-+]? *[\d.]+) +(?P<unit>[A-Za-z%]+) *'
    sends: "S S {value:10.3f} g"
    sends_moving: "S D {value:10.3f} g"
    sends_other_unit: "S S {value:10.6f} kg"
    sends_error: "S +"
