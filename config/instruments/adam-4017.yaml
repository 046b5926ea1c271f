# Advantech ADAM-4017, or a 4117 in ASCII mode, set to engineering units. Values are in the range's unit: V, mV or mA.
# It gives no sign of a voltage or current beyond its range, so give the channel limits.
protocol: dcon
baud: 9600
format: 8N1
timeout: 0.3 s
checksum: false
points:
  ai0: {channel: 0}
  ai1: {channel: 1}
  ai2: {channel: 2}
  ai3: {channel: 3}
  ai4: {channel: 4}
  ai5: {channel: 5}
  ai6: {channel: 6}
  ai7: {channel: 7}
