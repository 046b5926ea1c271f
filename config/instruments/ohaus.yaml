# Ohaus balances that take IP, "print at once" (Navigator, Valor). For the others set the request to "P\r\n".
protocol: line
baud: 9600
format: 8N1
timeout: 1 s
terminator: "\r\n"
units: {g: 1, kg: 1000, mg: 0.001, ct: 0.2, oz: 28.349523125, lb: 453.59237}
points:
  mass:
    unit: g
    request: "IP\r\n"
    reply: '(?P<value>[-\d. ]{9,11}\d) +(?P<unit>[A-Za-z%]+)(?: *(?P<moving>\?))?(?: [^?]*)?'
    sends: "{value:11.2f} g"
    sends_moving: "{value:11.2f} g ?"
    sends_other_unit: "{value:11.5f} kg"
