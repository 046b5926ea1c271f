# Waveshare Modbus RTU Analog Output 8CH (B), 0 to 10 V from a supply of 15 V or more.
# Its outputs stay as they are if the link is lost.
protocol: modbus
baud: 9600
format: 8N1
write_function: 6
points:
  ao1: {register: 0, unit: mV, range: [0, 10000]}
  ao2: {register: 1, unit: mV, range: [0, 10000]}
  ao3: {register: 2, unit: mV, range: [0, 10000]}
  ao4: {register: 3, unit: mV, range: [0, 10000]}
  ao5: {register: 4, unit: mV, range: [0, 10000]}
  ao6: {register: 5, unit: mV, range: [0, 10000]}
  ao7: {register: 6, unit: mV, range: [0, 10000]}
  ao8: {register: 7, unit: mV, range: [0, 10000]}
