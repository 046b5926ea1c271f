# A Sylvac, Käfer or Bowers gauge on an Opto-RS duplex cable, which takes its power from DTR and RTS.
# The reading carries no unit: give the channel the one on the gauge's display.
protocol: line
baud: 4800
format: 7E2
dtr: true
rts: false
timeout: 0.5 s
terminator: "\r"
errors:
  ERR0: "gauge fault: its sensor has failed or moved too fast"
  ERR1: "refused: it did not understand the request"
  ERR2: "garbled: it found a parity error, so check the line's format"
  ERR3: "over range: bring the plunger back within its travel"
points:
  reading:
    request: "?\r"
    reply: '(?P<sign>[-+ ]) *(?P<value>\d+\.\d+) ?[<=>]?'
    sends: "{value:+08.3f}"
    sends_error: ERR3
