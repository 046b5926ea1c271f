protocol: line
baud: 9600
terminator: "\r"
points:
  reading: {request: "1\r", reply: '01A(?P<value>[+-]\d+\.\d+)', sends: "01A{value:+09.3f}"}
