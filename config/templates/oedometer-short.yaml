# Half a minute that asks nothing of the operator, to try out a frame that has a stress actuator.
test: oedometer
specimen: {diameter: 75 mm, height: 20 mm}
seating: none
flood: never
stresses: [50 kPa, 100 kPa]
hold: 12 s
read_at: [1 s, 2 s, 3 s, 4 s, 6 s, 8 s, 10 s, 12 s]
