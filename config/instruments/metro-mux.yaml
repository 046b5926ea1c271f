# Digimatic and Opto-RS gauges through a Metro Mux4 or Mux8, a USB serial port. Any unit but mm gives a gap.
protocol: line
timeout: 1 s
terminator: "\r\n"
labelled: true
errors:
  'N\w\w:E1': "no gauge: switch the gauge on, and check its cable"
  'N\w\w:E\d': "gauge fault: check the gauge and its cable"
points:
  gauge1: &gauge
    channel: 1
    unit: mm
    request: "{channel}"
    reply: 'V{channel}: (?P<unit>[A-Za-z]+) +(?P<value>[+-]?\d{5}\.\d{6})'
    sends: "V{channel}: mm       {value:+013.6f}"
    sends_error: "N0{channel}:E1"
  gauge2: {<<: *gauge, channel: 2}
  gauge3: {<<: *gauge, channel: 3}
  gauge4: {<<: *gauge, channel: 4}
  gauge5: {<<: *gauge, channel: 5}
  gauge6: {<<: *gauge, channel: 6}
  gauge7: {<<: *gauge, channel: 7}
  gauge8: {<<: *gauge, channel: 8}
