# The words of reports and plots. To add a language, copy this file and translate it; what a file leaves out is said
# in English. `c_v` sets a subscript, and a `{name}` is filled in.
code: en
direction: ltr        # or rtl
calendar: gregorian   # or solar_hijri, which gives both dates
strings:
  page:
    page: Page {page} of {pages}
    results: Results
    sample: Sample
    tested: Tested by
    checked: Checked by
    approved: Approved by
    name: Name
    signature: Signature
    date: Date
    see_remarks: "Departures and warnings: {count}. See page {page}."
    whose: Specimen
    when: When
    heading: Kind
    message: Details
  test:
    oedometer: Oedometer test
    triaxial: Triaxial compression test
    unconfined: Unconfined compression test
    direct_shear: Direct shear test
    compaction: Compaction test
    field_density: Field density test
    shrinkage: Shrinkage limit test
  method:
    incremental: Incremental loading
    double: drained at both faces
    single: drained at one face
    UU: Unconsolidated undrained (UU)
    CU: Consolidated undrained (CU)
    CD: Consolidated drained (CD)
    quick: Quick
    slow: Slow
    residual: Slow, with reversals to the residual strength
    nominal_area: Stresses on the initial area
    corrected_area: Stresses on the corrected area
    standard: Standard Proctor
    modified: Modified Proctor
    is-light: Light compaction (IS 2720 part 7)
    is-light-large: Light compaction, large mould (IS 2720 part 7)
    sand_replacement: Sand replacement
    core_cutter: Core cutter
    mercury: Mercury displacement
    wax: Wax coating and water displacement
    direct: Volumes read directly
  mark:
    running: TEST STILL RUNNING
    aborted: TEST ABORTED
    simulated: SIMULATED DATA
  state:
    running: Running
    completed: Completed
    aborted: Aborted
  standard:
    published: Publication 335-A (draft)
    analysed: Analysed by Publication 335-A (draft)
    defaults: Built-in defaults ({name})
  section:
    sample_in_full: Sample, in full
    specimen: Specimen
    increments: Increments
    rates: Rate of consolidation
    ratios: Initial, primary and secondary compression ratios
    against_stress: Coefficients against stress
    preconsolidation: Preconsolidation pressure and indices
    constructions: Constructions for each increment
    failure: At failure
    before: Before the test
    after: After the test
    saturation: Saturation
    consolidation: Consolidation
    shear: Shear
    envelopes: Strength envelopes
    circles: Mohr circles
    moduli: Moduli
    points: Points
    effort: Effort and soil
    measurements: Measurements
    state: State of the soil
    target: Target
    photographs: Photographs
    traceability: Traceability
    departures: Departures and warnings
  word:
    "yes": "Yes"
    "no": "No"
    before: Before
    after: After
    specimen: Specimen {number}
    increment: Increment {number}, {stress}
    passes: Passes
    fails: Fails
  condition:
    undisturbed: Undisturbed
    remoulded: Remoulded
  quantity:
    project: Project
    project_id: Project number
    client: Client
    location: Location
    borehole: Borehole
    sample_id: Sample
    sample_type: Sample type
    depth: Depth
    description: Description
    classification: Class
    liquid_limit: Liquid limit
    plastic_limit: Plastic limit
    grading: Grading
    condition: Condition
    sampled: Sampled
    test_date: Tested
    started: Started
    finished: Finished
    operator: Operator
    standard: Standard
    issued: Report made
    analysed_by: Analysed by
    recorded_by: Recorded by
    run: Run
    rig: Rig
    state: State
    channel: Channel
    instrument: Instrument
    sensor: Sensor, serial
    calibration: Calibration
    calibrated: Calibrated
    due: Due
    file: File
    checksum: Checksum (SHA-256)
    specimen: Specimen
    specimen_id: Specimen's name
    diameter: Diameter
    width: Width
    length: Length
    height: Height
    area: Area
    volume: Volume
    height_to_width: Height / diameter or width
    specific_gravity: Specific gravity
    wet_mass: Wet mass
    dry_mass: Dry mass
    largest_particle: Largest particle
    water_content_from: Water content taken from
    target_dry_density: Target dry density
    target_relative_compaction: Target relative compaction
    curing_time: Curing time
    water_content: Water content
    bulk_density: Bulk density
    dry_density: Dry density
    bulk_unit_weight: Bulk unit weight
    dry_unit_weight: Dry unit weight
    void_ratio: Void ratio
    initial_void_ratio: Initial void ratio
    saturation: Saturation
    air_content: Air content
    zero_air_density: Dry density with no air
    height_of_solids: Height of solids
    flooded: Flooded
    flooding_stress: Flooded at
    swelling_pressure: Swelling pressure
    swelling_movement: Swelling movement
    increment: No.
    stress: Vertical stress
    duration: Duration
    frame_deflection: Frame deflection
    settlement: Settlement
    deformation: Settlement
    d0: Corrected zero
    time: Time
    root_time: Root time
    t50: Time to 50 % consolidation
    t50_method: Method of t_50
    t90: Time to 90 % consolidation
    t100: End of primary consolidation
    cv: Coefficient of consolidation
    cv_interval: Confidence interval
    av: Compressibility
    mv: Volume compressibility
    permeability: Permeability
    initial_ratio: Initial
    primary_ratio: Primary
    secondary_ratio: Secondary
    secondary_compression_index: Secondary compression
    secondary_strain: Creep per log cycle
    compression_index: Compression index
    swelling_index: Swelling index
    recompression_index: Recompression index
    compression_ratio: Compression ratio
    swelling_ratio: Swelling ratio
    preconsolidation: Preconsolidation pressure
    casagrande: By Casagrande
    pacheco_silva: By Pacheco Silva
    by_work: By Becker's work method
    work: Work per volume
    spread: Spread of the methods
    in_situ_stress: In-situ stress
    ocr: Overconsolidation ratio
    axial_strain: Axial strain
    failure_strain: Strain at failure
    volumetric_strain: Volumetric strain
    height_change: Change in height
    volume_change: Change in volume
    consolidated_height: Height after consolidation
    consolidated_area: Area after consolidation
    consolidated_volume: Volume after consolidation
    cell_pressure: Cell pressure
    back_pressure: Back pressure
    effective_stress: Effective consolidation stress
    cell_increase: Rise in cell pressure
    pore_increase: Rise in pore pressure
    b_value: Skempton's parameter
    deviator: Deviator stress
    strength: Deviator stress at failure
    pore_pressure: Pore pressure
    excess_pore_pressure: Excess pore pressure
    sigma1: Major total stress, less back pressure
    sigma3: Minor total stress, less back pressure
    sigma1_effective: Major effective stress
    sigma3_effective: Minor effective stress
    stress_ratio: Stress ratio
    pore_pressure_parameter_a: Pore pressure parameter
    pore_pressure_parameter_a_over_b: The same, allowing for B
    p: ""
    p_effective: ""
    q: ""
    strain_rate: Strain rate
    time_to_failure: Time to failure
    failure_criterion: Failure criterion
    failure_taken_at: Failure taken at
    stopped_by: Shear stopped by
    membrane_modulus: Modulus of the membrane
    membrane: Membrane correction at failure
    membrane_applied: Membrane correction applied
    filter_strips: Filter strip correction at failure
    failure_mode: Mode of failure
    failure_angle: Angle of failure
    oversize_particle: Oversize particle found
    total_normal_stress: Normal stress
    effective_normal_stress: Effective normal stress
    total_cohesion: Cohesion, total stress
    total_friction_angle: Friction angle, total stress
    effective_cohesion: Effective cohesion
    effective_friction_angle: Effective friction angle
    peak_cohesion: Cohesion
    peak_friction_angle: Friction angle
    residual_cohesion: Residual cohesion
    residual_friction_angle: Residual friction angle
    secant_friction_angle: Secant friction angle
    axial_stress: Axial stress
    qu: Unconfined strength
    mean_qu: Mean unconfined strength
    mean_remoulded_qu: Remoulded strength
    cu: Undrained shear strength
    mean_cu: Mean undrained shear strength
    sensitivity: Sensitivity
    initial_tangent: Initial tangent modulus
    secant_50: Secant modulus at half the strength
    secant_peak: Secant modulus at the peak
    normal_stress: Normal stress
    shear_stress: Shear stress
    shear_strength: Shear strength
    residual_shear_stress: Residual shear stress
    horizontal_displacement: Horizontal displacement
    relative_displacement: Relative horizontal displacement
    vertical_displacement: Vertical movement
    shear_rate: Rate of shear
    soaked: Soaked
    soaking_time: Soaking time
    stroke: Stroke
    stroke_count: Strokes
    travel: Travel
    point: Point
    max_dry_density: Maximum dry density
    max_dry_unit_weight: Maximum dry unit weight
    optimum_water_content: Optimum water content
    air_content_at_optimum: Air content at the optimum
    saturation_at_optimum: Saturation at the optimum
    void_ratio_at_optimum: Void ratio at the optimum
    mould_volume: Volume of the mould
    rammer_mass: Mass of the rammer
    drop: Drop
    layers: Layers
    blows: Blows on each layer
    energy: Energy per volume
    sand_density: Density of the sand
    sand_in_cone: Sand in the cone
    sand_in_hole: Sand in the hole
    relative_compaction: Relative compaction
    required_compaction: Required compaction
    verdict: Verdict
    highest_water_content: Highest water content that allows it
    reachable: Can be reached
    shrinkage_limit: Shrinkage limit
    shrinkage_ratio: Shrinkage ratio
    volumetric_shrinkage: Volumetric shrinkage
    wet_volume: Volume of the wet pat
    dry_volume: Volume of the dry pat
    implied_specific_gravity: Implied specific gravity
  estimate:
    root_time: Root time
    log_time: Log time
    model_fit: Curve fit
    casagrande: Casagrande
    pacheco_silva: Pacheco Silva
    work: Work (Becker)
  progress:
    unfinished: Primary consolidation had not ended.
    too_fast: Primary consolidation was too fast to be timed.
    lost_in_creep: Primary consolidation cannot be told from creep.
    no_movement: The specimen hardly moved.
    unclear: The curve allows no construction.
  failure:
    peak: The peak
    limit: The method's limit
    last_reading: The last reading
    chosen: A chosen point
    stated: As stated
  stop:
    strain: The strain limit
    fall: A fall from the peak
    past_peak: Strain past the peak
    steady: A steady load
    travel: The end of travel
    residual: The residual strength
    strokes: The last stroke allowed
    operator: The operator
  criterion:
    max_deviator: Largest deviator stress
    max_stress_ratio: Largest stress ratio
    strain: A stated strain
  envelope:
    total: Total stress envelope
    effective: Effective stress envelope
    peak: Peak envelope
    residual: Residual envelope
  peak:
    fitted: The optimum is the top of the curve fitted through the points.
    highest_point: The points give no peak, so the highest of them is reported.
    chosen: The optimum was set by hand.
  plot:
    compression: Compression curve
    mv: Volume compressibility
    cv: Coefficient of consolidation
    constructed: "{title} · {method}"
    by_hand: "{title} · {method}, set by hand"
    no_construction: "{title} · {method}: no construction"
    saturation: B against back pressure
    deviator_stress: Deviator stress against strain
    pore_pressure: Pore pressure against strain
    volume: Volume change against strain
    stress_ratio: Stress ratio against strain
    stress_paths: Stress paths
    mohr_total: Mohr circles in total stress
    mohr_effective: Mohr circles in effective stress
    stress_strain: Stress against strain
    shear_stress: Shear stress against displacement
    vertical_movement: Vertical movement (settlement is positive)
    envelope: Strength envelope
    compaction: Compaction curve
    field_density: Dry density and water content
    shrinkage: Volume against water content
  line:
    measured: Measured
    left_out: Left out
    not_fitted: "{name}, left out"
    end_of_increment: End of each increment
    loading: Loading
    unloading: Unloading
    reloading: Reloading
    early: Straight part
    taylor: 1.15 line
    tangent: Tangent
    tail: Tail
    pair: t and 4t
    fit: Curve fit
    virgin: Virgin line
    horizontal: Horizontal
    greatest_curvature: Greatest curvature
    steps: Steps from the initial state
    before_yield: Before yield
    after_yield: After yield
    bisector: Bisector
    failure: Failure
    envelope: Envelope
    peak: Peak
    residual: Residual
    air_voids: "{share} air voids"
    target: Target
  note:
    no_departures: None was recorded.
    picture_missing: The file {file} was not found.
    picture_unreadable: The file {file} is not a picture that can be read.
    increments: "No. {numbers}: {words}"
    end_not_read: The end was not read; the values are those of the last reading, and are left out of the curve.
    left_out_by_hand: Left out of the curve by hand.
    reported: "Method of the reported c_v and k: {method}."
    preconsolidation: "Method of the reported p_c: {method}."
    preconsolidation_by_hand: The reported p_c, or its construction, was set by hand.
    smoothing: "Smoothing: {smoothing}"
    envelope: "{name}: least squares on specimens {specimens}."
    no_envelope: "{name}: none. {reason}"
    r_squared: R² = {value}.
    through_origin: Its cohesion was negative, so it is refitted through the origin.
    horizontal: It sloped downwards, so it is refitted with φ = 0.
    overridden: Set by hand, in whole or in part.
    stress_paths: Other texts call these q and p′ by the names t and s′.
    points_left_out: "Left out of the curve: {numbers}."
    approximate: The pat cracked. Its volume is scaled from its largest piece, so the results are approximate.
  channel:
    axial_displacement: Axial displacement
    axial_load: Axial load
    cell_pressure: Cell pressure
    back_pressure: Back pressure
    pore_pressure: Pore pressure
    volume: Volume
    horizontal_displacement: Horizontal displacement
    shear_load: Shear load
    vertical_stress: Vertical stress
    temperature: Temperature
  departure:
    missed: Missed readings
    alarm: Alarm
    warning: Warning
    fault: Instrument fault
    outage: Outage
    clock: Clock changed
    load_lost: Load lost
    skipped: Stage skipped
    next: Stage ended by hand
    pause: Paused
    resume: Resumed
    abort: Aborted
    note: Note
    amendment: Amendment
    recalibration: Recalibration
    remarks: Remarks
    logo: Logo
    photograph: Photograph
    overridden: Set by hand
