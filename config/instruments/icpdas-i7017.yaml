# ICP DAS I-7017, set to engineering units. Values are in the range's unit: V, mV or mA.
protocol: dcon
baud: 9600
format: 8N1
timeout: 0.3 s
checksum: false
read_all: true
points:
  ai0: {channel: 0}
  ai1: {channel: 1}
  ai2: {channel: 2}
  ai3: {channel: 3}
  ai4: {channel: 4}
  ai5: {channel: 5}
  ai6: {channel: 6}
  ai7: {channel: 7}
