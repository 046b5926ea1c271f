# A Mitutoyo Digimatic gauge through the IT-007R, which is powered by the port and gives one reading a second.
protocol: line
baud: 2400
format: 8N1
timeout: 1 s
startup: 1 s
interval: 1 s
terminator: "\r"
errors:
  '9{channel}1': "no gauge: switch the gauge on, and check its cable"
  '9{channel}.*': "gauge fault: check the gauge and its cable"
points:
  reading:
    channel: 1
    request: "1"
    reply: '0{channel}A(?P<value>[+-](?=[\d.]{8,10}$)\d+\.\d*)'
    sends: "0{channel}A{value:+09.3f}"
    sends_error: "9{channel}1"
