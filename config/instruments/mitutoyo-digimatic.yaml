# A Mitutoyo Digimatic gauge through a USB-ITN or IT-016U that shows as a serial port.
# The frame carries no unit: give the channel the one on the gauge's display.
protocol: line
baud: 9600
format: 8N1
timeout: 1 s
terminator: "\r"
errors:
  '9{channel}1': "no gauge: switch the gauge on, and check its cable"
  '9{channel}.*': "gauge fault: check the gauge and its cable"
points:
  reading:
    channel: 1
    request: "1\r"
    reply: '0{channel}A(?P<value>[+-](?=[\d.]{8,10}$)\d+\.\d*)'
    sends: "0{channel}A{value:+09.3f}"
    sends_error: "9{channel}1"
