test: triaxial
method: CU
sample: {project: Example dam, project_id: P1, borehole: BH1, id: U4, type: U, depth: 6.0 m, description: Simulated firm clay}
specimen: {diameter: 50 mm, height: 100 mm, wet_mass: 363.3 g, dry_mass: 265.1 g, specific_gravity: 2.70}
effective_stress: 200 kPa
