shrinkage:
  mercury: {density: 13.53 g/cm3}
  wax: {density: 0.9 g/cm3}             # paraffin
  usual_specific_gravity: [2.3, 3.1]    # what the paste may imply, where the sheet gives none
  specific_gravity_tolerance: 5 %       # and where it gives one
