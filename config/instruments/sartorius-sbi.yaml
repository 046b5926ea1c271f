# Sartorius balances that speak SBI, in the short or the long form, with the CP series' factory line settings.
# From the factory it prints only when stable: to log a changing mass, set it to print without stability.
protocol: line
baud: 1200
format: 7O1
timeout: 1 s
terminator: "\r\n"
units: {g: 1, kg: 1000, mg: 0.001, ct: 0.2, oz: 28.349523125, lb: 453.59237}
errors:
  '(Stat)? +(High|H) *': "over range: take load off the pan"
  '(Stat)? +(Low|L) *': "under range: check that the pan is on"
  '.*(Err|ERR).*': "balance fault: see its display"
points:
  mass:
    unit: g
    request: "\eP\r\n"
    reply: '(?:N {5}|G# {4})?(?P<sign>[-+ ])(?P<value>[ \d.]{7,9}\d)(?: +(?P<unit>[A-Za-z%]+) *|(?P<moving> +))'
    sends: "{sign} {size:8.2f} g  "
    sends_moving: "{sign} {size:8.2f}    "
    sends_other_unit: "{sign} {size:8.5f} kg "
    sends_error: "      High    "
