# Digimatic gauges through a multiplexer that answers in Mitutoyo's frame with the input's number (MUX-10, GageMux).
# Only the frame is documented. The line settings, requests and errors are those of the one-gauge interface:
# check them with `soildaq read --trace`.
protocol: line
baud: 9600
format: 8N1
timeout: 1 s
terminator: "\r"
labelled: true
errors:
  '9{channel}1': "no gauge: switch the gauge on, and check its cable"
  '9{channel}.*': "gauge fault: check the gauge and its cable"
points:
  gauge1: &gauge
    channel: 1
    request: "{channel}\r"
    reply: '0{channel}A(?P<value>[+-](?=[\d.]{8,10}$)\d+\.\d*)'
    sends: "0{channel}A{value:+09.3f}"
    sends_error: "9{channel}1"
  gauge2: {<<: *gauge, channel: 2}
  gauge3: {<<: *gauge, channel: 3}
  gauge4: {<<: *gauge, channel: 4}
  gauge5: {<<: *gauge, channel: 5}
  gauge6: {<<: *gauge, channel: 6}
  gauge7: {<<: *gauge, channel: 7}
  gauge8: {<<: *gauge, channel: 8}
