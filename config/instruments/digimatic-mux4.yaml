# Digimatic gauges through the MUX-2 or MUX-4 sold by Adept Scientific. A gauge switched to inches still reads in mm.
protocol: line
baud: 9600
format: 8N1
timeout: 1 s
terminator: "\r\n"
labelled: true
units: {mm: 1, inch: 25.4}
errors:
  '{channel} TO.*': "no gauge: switch the gauge on, and check its cable"
  '{channel} .*999999\.99.*': "gauge fault: check the gauge and its cable"
points:
  gauge1: &gauge
    channel: 1
    unit: mm
    request: "{channel}"
    reply: '{channel} MW ?(?P<value>[+-]\d+\.\d+) +(?P<unit>[a-z]+) *'
    sends: "{channel} MW{value:+09.3f} mm"
    sends_other_unit: "{channel} MW{value:+09.5f} inch"
    sends_error: "{channel} TO 999999.99 mm"
  gauge2: {<<: *gauge, channel: 2}
  gauge3: {<<: *gauge, channel: 3}
  gauge4: {<<: *gauge, channel: 4}
