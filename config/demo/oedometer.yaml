test: oedometer
sample: {project: Example dam, project_id: P1, borehole: BH1, id: U3, type: U, depth: 4.5 m, description: Simulated firm clay}
specimen: {diameter: 75 mm, height: 20 mm, wet_mass: 163.5 g, dry_mass: 119.3 g, specific_gravity: 2.70}
stresses: [25 kPa, 50 kPa, 100 kPa, 200 kPa, 400 kPa, 800 kPa, 1600 kPa, 400 kPa, 100 kPa]
hold: 24 h
