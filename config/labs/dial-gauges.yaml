# A bank of six dead-weight oedometer frames with digital dial gauges: four on a multiplexer, two on cables of their own.
# Put your own ports in (`soildaq ports` lists them) and your frames' lever ratios, then run `soildaq check`.
name: oedometers
data: runs
mqtt: {embedded: true}

buses:
  multiplexer: {url: /dev/serial/by-id/usb-multiplexer}
  mitutoyo: {url: /dev/serial/by-id/usb-mitutoyo-cable}
  sylvac: {url: /dev/serial/by-id/usb-sylvac-cable}

instruments:
  mux: {bus: multiplexer, profile: digimatic-mux4}
  # These two send no unit. With `decimals`, a press of the inch/mm key gives a gap and not a wrong reading:
  # set it to the number of decimals on the display.
  dial-5: {bus: mitutoyo, profile: mitutoyo-digimatic, points: {reading: {decimals: 3}}}
  dial-6: {bus: sylvac, profile: sylvac-opto, points: {reading: {decimals: 3}}}

# Settlement is positive. For a gauge that counts down as the specimen settles, add `scale: -1`.
rigs:
  oed-1:
    poll: 1 Hz
    lever_ratio: 10
    channels:
      axial_displacement: {point: mux.gauge1, unit: mm}
  oed-2:
    poll: 1 Hz
    lever_ratio: 10
    channels:
      axial_displacement: {point: mux.gauge2, unit: mm}
  oed-3:
    poll: 1 Hz
    lever_ratio: 10
    channels:
      axial_displacement: {point: mux.gauge3, unit: mm}
  oed-4:
    poll: 1 Hz
    lever_ratio: 10
    channels:
      axial_displacement: {point: mux.gauge4, unit: mm}
  oed-5:
    poll: 1 Hz
    lever_ratio: 10
    channels:
      axial_displacement: {point: dial-5.reading, unit: mm}
  oed-6:
    poll: 1 Hz
    lever_ratio: 10
    channels:
      axial_displacement: {point: dial-6.reading, unit: mm}
