# Advantech ADAM-4117 in Modbus mode. Each channel's range is read with it: values are in V, or mA on a current range.
protocol: modbus
baud: 9600
format: 8N1
points:
  ai0:
    register: 0
    faults: [&disabled {register: 220, bit: 0, when: 0, means: "disabled: switch the channel on in the module"}]
    ranges:
      register: 200
      codes: &codes
        0x08: [-10, 10]
        0x09: [-5, 5]
        0x0A: [-1, 1]
        0x0B: [-0.5, 0.5]
        0x0C: [-0.15, 0.15]
        0x15: [-15, 15]
        0x4A: [0, 1]
        0x4B: [0, 0.5]
        0x4C: [0, 0.15]
        0x55: [0, 15]
        0x07: [4, 20]
        0x0D: [-20, 20]
        0x4D: [0, 20]
  ai1: {register: 1, faults: [{<<: *disabled, bit: 1}], ranges: {register: 201, codes: *codes}}
  ai2: {register: 2, faults: [{<<: *disabled, bit: 2}], ranges: {register: 202, codes: *codes}}
  ai3: {register: 3, faults: [{<<: *disabled, bit: 3}], ranges: {register: 203, codes: *codes}}
  ai4: {register: 4, faults: [{<<: *disabled, bit: 4}], ranges: {register: 204, codes: *codes}}
  ai5: {register: 5, faults: [{<<: *disabled, bit: 5}], ranges: {register: 205, codes: *codes}}
  ai6: {register: 6, faults: [{<<: *disabled, bit: 6}], ranges: {register: 206, codes: *codes}}
  ai7: {register: 7, faults: [{<<: *disabled, bit: 7}], ranges: {register: 207, codes: *codes}}
