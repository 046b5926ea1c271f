# Waveshare Modbus RTU Analog Output 8CH, 0 to 20 mA. Its outputs stay as they are if the link is lost.
protocol: modbus
baud: 9600
format: 8N1
write_function: 6
points:
  ao1: {register: 0, unit: uA, range: [0, 20000]}
  ao2: {register: 1, unit: uA, range: [0, 20000]}
  ao3: {register: 2, unit: uA, range: [0, 20000]}
  ao4: {register: 3, unit: uA, range: [0, 20000]}
  ao5: {register: 4, unit: uA, range: [0, 20000]}
  ao6: {register: 5, unit: uA, range: [0, 20000]}
  ao7: {register: 6, unit: uA, range: [0, 20000]}
  ao8: {register: 7, unit: uA, range: [0, 20000]}
