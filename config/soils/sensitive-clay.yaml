# Bonded and brittle: it peaks early, and then loses much of its strength.
swelling_index: 0.03
preconsolidation: 200 kPa
suction: 50 kPa
sensitivity: 4
