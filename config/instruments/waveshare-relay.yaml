# Waveshare Modbus RTU Relay, made since September 2021. Its relays stay as they are if the link is lost.
protocol: modbus
baud: 9600
format: 8N1
points:
  relay1: {table: coil, register: 0}
  relay2: {table: coil, register: 1}
  relay3: {table: coil, register: 2}
  relay4: {table: coil, register: 3}
  relay5: {table: coil, register: 4}
  relay6: {table: coil, register: 5}
  relay7: {table: coil, register: 6}
  relay8: {table: coil, register: 7}
