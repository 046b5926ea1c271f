# Persian. The keys are explained by en.yaml.
code: fa
direction: rtl
calendar: solar_hijri
strings:
  page:
    page: صفحهٔ {page} از {pages}
    results: نتایج
    sample: مشخصات نمونه
    tested: آزمایش‌کننده
    checked: بازبین
    approved: تأییدکننده
    name: نام
    signature: امضا
    date: تاریخ
    see_remarks: "انحراف‌ها و هشدارها: {count} مورد. صفحهٔ {page} را ببینید."
    whose: آزمونه
    when: زمان
    heading: نوع
    message: شرح
  test:
    oedometer: آزمایش تحکیم یک‌بعدی
    triaxial: آزمایش فشاری سه‌محوری
    unconfined: آزمایش فشاری محصورنشده
    direct_shear: آزمایش برش مستقیم
    compaction: آزمایش تراکم
    field_density: آزمایش چگالی در محل
    shrinkage: آزمایش حد انقباض
  method:
    incremental: بارگذاری پله‌ای
    double: زهکشی دوطرفه
    single: زهکشی یک‌طرفه
    UU: تحکیم‌نیافتهٔ زهکشی‌نشده (UU)
    CU: تحکیم‌یافتهٔ زهکشی‌نشده (CU)
    CD: تحکیم‌یافتهٔ زهکشی‌شده (CD)
    quick: تند
    slow: کند
    residual: کند، با رفت و برگشت تا مقاومت پسماند
    nominal_area: تنش‌ها بر پایهٔ سطح اولیه
    corrected_area: تنش‌ها بر پایهٔ سطح اصلاح‌شده
    standard: پروکتور استاندارد
    modified: پروکتور اصلاح‌شده
    is-light: تراکم سبک (IS 2720-7)
    is-light-large: تراکم سبک با قالب بزرگ (IS 2720-7)
    sand_replacement: جایگزینی ماسه
    core_cutter: استوانهٔ مغزه‌گیر
    mercury: روش جیوه
    wax: روش موم و جابه‌جایی آب
    direct: اندازه‌گیری مستقیم حجم
  mark:
    running: آزمایش در جریان است
    aborted: آزمایش ناتمام متوقف شد
    simulated: داده‌های شبیه‌سازی‌شده
  state:
    running: در جریان
    completed: پایان‌یافته
    aborted: متوقف‌شده
  standard:
    published: نشریهٔ ۳۳۵-الف (پیش‌نویس)
    defaults: "پیش‌فرض‌های برنامه: {name}"
  section:
    sample_in_full: مشخصات کامل نمونه
    specimen: آزمونه
    increments: پله‌های بارگذاری
    rates: سرعت تحکیم
    ratios: نسبت‌های فشردگی آنی، اولیه و ثانویه
    against_stress: ضرایب بر حسب تنش
    preconsolidation: فشار پیش‌تحکیمی و شاخص‌ها
    constructions: ترسیم‌های هر پله
    failure: در لحظهٔ گسیختگی
    before: پیش از آزمایش
    after: پس از آزمایش
    saturation: اشباع‌سازی
    consolidation: تحکیم
    shear: برش
    envelopes: پوش‌های گسیختگی
    moduli: مدول‌ها
    points: نقاط آزمایش
    effort: انرژی تراکم و خاک
    measurements: اندازه‌گیری‌ها
    state: وضعیت خاک
    target: مقدار هدف
    photographs: عکس‌ها
    traceability: قابلیت ردیابی
    departures: انحراف‌ها و هشدارها
  word:
    "yes": بله
    "no": خیر
    before: پیش از آزمایش
    after: پس از آزمایش
    specimen: آزمونهٔ {number}
    increment: پلهٔ {number}، {stress}
    passes: قبول
    fails: مردود
  condition:
    undisturbed: دست‌نخورده
    remoulded: بازسازی‌شده
  quantity:
    project: پروژه
    project_id: شمارهٔ پروژه
    client: کارفرما
    location: محل
    borehole: گمانه
    sample_id: نمونه
    sample_type: نوع نمونه
    depth: عمق
    description: توصیف خاک
    classification: طبقه‌بندی
    liquid_limit: حد روانی
    plastic_limit: حد خمیری
    grading: دانه‌بندی
    condition: وضعیت نمونه
    sampled: تاریخ نمونه‌گیری
    test_date: تاریخ آزمایش
    started: آغاز
    finished: پایان
    operator: آزمایش‌کننده
    standard: استاندارد
    issued: تاریخ گزارش
    analysed_by: نرم‌افزار تحلیل
    recorded_by: نرم‌افزار ثبت
    run: اجرا
    rig: دستگاه
    state: وضعیت
    channel: کانال
    instrument: ابزار
    sensor: حسگر و سریال
    calibration: کالیبراسیون
    calibrated: تاریخ کالیبراسیون
    due: اعتبار تا
    file: پرونده
    checksum: جمع کنترلی (SHA-256)
    specimen: آزمونه
    specimen_id: نام آزمونه
    diameter: قطر
    width: عرض
    length: طول
    height: ارتفاع
    area: سطح مقطع
    volume: حجم
    height_to_width: نسبت ارتفاع به قطر یا عرض
    specific_gravity: چگالی ویژهٔ دانه‌ها
    wet_mass: جرم مرطوب
    dry_mass: جرم خشک
    largest_particle: بزرگ‌ترین دانه
    water_content_from: محل برداشت نمونهٔ رطوبت
    target_dry_density: چگالی خشک هدف
    target_relative_compaction: تراکم نسبی هدف
    curing_time: مدت عمل‌آوری
    water_content: درصد رطوبت
    bulk_density: چگالی مرطوب
    dry_density: چگالی خشک
    bulk_unit_weight: وزن مخصوص مرطوب
    dry_unit_weight: وزن مخصوص خشک
    void_ratio: نسبت تخلخل
    initial_void_ratio: نسبت تخلخل اولیه
    saturation: درجهٔ اشباع
    air_content: درصد هوا
    zero_air_density: چگالی خشک بدون هوا
    height_of_solids: ارتفاع بخش جامد
    flooded: غرقاب‌شده
    flooding_stress: تنش هنگام غرقاب
    swelling_pressure: فشار تورم
    swelling_movement: مقدار تورم
    increment: پله
    stress: تنش قائم
    duration: مدت
    frame_deflection: تغییر شکل دستگاه
    settlement: نشست
    deformation: نشست
    d0: صفر اصلاح‌شده
    time: زمان
    root_time: جذر زمان
    t50: زمان ۵۰٪ تحکیم
    t90: زمان ۹۰٪ تحکیم
    t100: پایان تحکیم اولیه
    cv: ضریب تحکیم
    cv_interval: بازهٔ اطمینان
    av: ضریب تراکم‌پذیری
    mv: تراکم‌پذیری حجمی
    permeability: نفوذپذیری
    initial_ratio: آنی
    primary_ratio: اولیه
    secondary_ratio: ثانویه
    secondary_compression_index: فشردگی ثانویه
    secondary_strain: خزش در هر سیکل
    compression_index: شاخص فشردگی
    swelling_index: شاخص تورم
    recompression_index: شاخص فشردگی مجدد
    compression_ratio: نسبت فشردگی
    swelling_ratio: نسبت تورم
    preconsolidation: فشار پیش‌تحکیمی
    casagrande: به روش کاساگرانده
    pacheco_silva: به روش پاچکو سیلوا
    by_work: به روش کار (بکر)
    work: کار در واحد حجم
    spread: پراکندگی روش‌ها
    in_situ_stress: تنش برجا
    ocr: نسبت بیش‌تحکیمی
    axial_strain: کرنش محوری
    failure_strain: کرنش گسیختگی
    volumetric_strain: کرنش حجمی
    height_change: تغییر ارتفاع
    volume_change: تغییر حجم
    consolidated_height: ارتفاع پس از تحکیم
    consolidated_area: سطح پس از تحکیم
    consolidated_volume: حجم پس از تحکیم
    cell_pressure: فشار همه‌جانبه
    back_pressure: پس‌فشار
    effective_stress: تنش مؤثر تحکیم
    cell_increase: افزایش فشار همه‌جانبه
    pore_increase: افزایش فشار حفره‌ای
    b_value: ضریب اسکمپتون
    deviator: تنش انحرافی
    pore_pressure: فشار آب حفره‌ای
    excess_pore_pressure: اضافه‌فشار حفره‌ای
    sigma1: تنش کل اصلی بزرگ، بدون پس‌فشار
    sigma3: تنش کل اصلی کوچک، بدون پس‌فشار
    sigma1_effective: تنش مؤثر اصلی بزرگ
    sigma3_effective: تنش مؤثر اصلی کوچک
    stress_ratio: نسبت تنش
    pore_pressure_parameter_a: ضریب فشار حفره‌ای
    pore_pressure_parameter_a_over_b: همان ضریب، با اثر درجهٔ اشباع
    p: ""
    p_effective: ""
    q: ""
    strain_rate: سرعت کرنش
    time_to_failure: زمان تا گسیختگی
    failure_criterion: معیار گسیختگی
    failure_taken_at: نقطهٔ گسیختگی
    stopped_by: علت توقف برش
    membrane_modulus: مدول غشا
    membrane: اصلاح غشا در گسیختگی
    membrane_applied: اصلاح غشا اعمال شد
    filter_strips: اصلاح کاغذ صافی در گسیختگی
    failure_mode: شکل گسیختگی
    failure_angle: زاویهٔ گسیختگی
    oversize_particle: دانهٔ درشت یافت‌شده
    total_normal_stress: تنش قائم
    effective_normal_stress: تنش قائم مؤثر
    total_cohesion: چسبندگی در تنش کل
    total_friction_angle: زاویهٔ اصطکاک در تنش کل
    effective_cohesion: چسبندگی مؤثر
    effective_friction_angle: زاویهٔ اصطکاک مؤثر
    peak_cohesion: چسبندگی
    peak_friction_angle: زاویهٔ اصطکاک
    residual_cohesion: چسبندگی پسماند
    residual_friction_angle: زاویهٔ اصطکاک پسماند
    secant_friction_angle: زاویهٔ اصطکاک سکانتی
    axial_stress: تنش محوری
    qu: مقاومت فشاری محصورنشده
    mean_qu: مقاومت فشاری محصورنشده
    mean_remoulded_qu: مقاومت نمونهٔ بازسازی‌شده
    cu: مقاومت برشی زهکشی‌نشده
    mean_cu: مقاومت برشی زهکشی‌نشده
    sensitivity: حساسیت
    initial_tangent: مدول مماسی اولیه
    secant_50: مدول سکانتی در نیمهٔ مقاومت
    secant_peak: مدول سکانتی در اوج
    normal_stress: تنش قائم
    shear_stress: تنش برشی
    shear_strength: مقاومت برشی
    residual_shear_stress: تنش برشی پسماند
    horizontal_displacement: جابه‌جایی افقی
    relative_displacement: جابه‌جایی افقی نسبی
    vertical_displacement: جابه‌جایی قائم
    shear_rate: سرعت برش
    soaked: غرقاب‌شده
    soaking_time: مدت غرقاب
    stroke: نوبت برش
    stroke_count: تعداد نوبت‌های برش
    travel: طول حرکت
    point: نقطه
    max_dry_density: حداکثر چگالی خشک
    max_dry_unit_weight: حداکثر وزن مخصوص خشک
    optimum_water_content: رطوبت بهینه
    air_content_at_optimum: درصد هوا در رطوبت بهینه
    saturation_at_optimum: درجهٔ اشباع در رطوبت بهینه
    void_ratio_at_optimum: نسبت تخلخل در رطوبت بهینه
    mould_volume: حجم قالب
    rammer_mass: جرم چکش
    drop: ارتفاع سقوط
    layers: تعداد لایه‌ها
    blows: تعداد ضربه در هر لایه
    energy: انرژی در واحد حجم
    sand_density: چگالی ماسه
    sand_in_cone: ماسهٔ درون مخروط
    sand_in_hole: ماسهٔ درون چاله
    relative_compaction: تراکم نسبی
    required_compaction: تراکم لازم
    verdict: نتیجه
    highest_water_content: بیشترین رطوبت ممکن
    reachable: دست‌یافتنی
    shrinkage_limit: حد انقباض
    shrinkage_ratio: نسبت انقباض
    volumetric_shrinkage: انقباض حجمی
    wet_volume: حجم نمونهٔ مرطوب
    dry_volume: حجم نمونهٔ خشک
    implied_specific_gravity: چگالی ویژهٔ برآوردشده
  estimate:
    root_time: جذر زمان
    log_time: لگاریتم زمان
    model_fit: برازش منحنی
    casagrande: کاساگرانده
    pacheco_silva: پاچکو سیلوا
    work: کار (بکر)
  progress:
    unfinished: تحکیم اولیه پایان نیافته بود.
    too_fast: تحکیم اولیه سریع‌تر از آن بود که زمانش اندازه‌گیری شود.
    lost_in_creep: تحکیم اولیه را نمی‌توان از خزش جدا کرد.
    no_movement: آزمونه تغییر شکل محسوسی نداشت.
    unclear: منحنی امکان ترسیم نمی‌دهد.
  failure:
    peak: اوج
    limit: حد کرنش
    last_reading: آخرین قرائت
    chosen: نقطهٔ انتخابی
    stated: مقدار اعلام‌شده
  criterion:
    max_deviator: بیشترین تنش انحرافی
    max_stress_ratio: بیشترین نسبت تنش
    strain: کرنش معین
  envelope:
    total: پوش تنش کل
    effective: پوش تنش مؤثر
    peak: پوش اوج
    residual: پوش پسماند
  peak:
    fitted: نقطهٔ بهینه، قلهٔ منحنی برازش‌شده بر نقاط است.
    highest_point: نقاط قله‌ای ندارند؛ بالاترین نقطه گزارش شده است.
    chosen: نقطهٔ بهینه دستی تعیین شده است.
  plot:
    compression: منحنی فشردگی
    mv: ضریب تراکم‌پذیری حجمی
    cv: ضریب تحکیم
    constructed: "{title} · {method}"
    by_hand: "{title} · {method}، تعیین دستی"
    no_construction: "{title} · {method}: بدون ترسیم"
    consolidation_root: تحکیم بر حسب جذر زمان
    consolidation_log: تحکیم بر حسب لگاریتم زمان
    saturation: ضریب اسکمپتون بر حسب پس‌فشار
    deviator_stress: تنش انحرافی بر حسب کرنش
    pore_pressure: فشار حفره‌ای بر حسب کرنش
    volume: تغییر حجم بر حسب کرنش
    stress_ratio: نسبت تنش بر حسب کرنش
    stress_paths: مسیرهای تنش
    mohr_total: دایره‌های موهر در تنش کل
    mohr_effective: دایره‌های موهر در تنش مؤثر
    stress_strain: تنش بر حسب کرنش
    shear_stress: تنش برشی بر حسب جابه‌جایی
    vertical_movement: جابه‌جایی قائم (نشست مثبت است)
    envelope: پوش گسیختگی
    compaction: منحنی تراکم
    field_density: چگالی خشک و رطوبت
    shrinkage: حجم بر حسب رطوبت
  line:
    measured: اندازه‌گیری‌شده
    left_out: کنارگذاشته
    end_of_increment: پایان هر پله
    loading: بارگذاری
    unloading: باربرداری
    reloading: بارگذاری مجدد
    early: بخش خطی
    taylor: خط ۱٫۱۵ برابر
    tangent: مماس
    tail: دنباله
    pair: t, 4t
    fit: برازش منحنی
    virgin: خط بکر
    horizontal: افقی
    bisector: نیمساز
    failure: گسیختگی
    envelope: پوش
    peak: اوج
    residual: پسماند
    air_voids: خط {share} هوا
    target: هدف
  note:
    no_departures: موردی ثبت نشده است.
    picture_missing: پروندهٔ {file} پیدا نشد.
    picture_unreadable: پروندهٔ {file} تصویری خواندنی نیست.
    increments: "پلهٔ {numbers}: {words}"
    reported: ضریب تحکیم و نفوذپذیری گزارش‌شده از روش {method} است.
    preconsolidation: فشار پیش‌تحکیمی گزارش‌شده از روش {method} است.
    preconsolidation_by_hand: فشار پیش‌تحکیمی یا ترسیم آن دستی تعیین شده است.
    reason: "توضیح: {reason}"
    smoothing: "هموارسازی: {smoothing}"
    envelope: "{name}: کمترین مربعات بر آزمونه‌های {specimens}."
    no_envelope: "{name}: به دست نیامد. {reason}"
    r_squared: "ضریب تعیین: {value}."
    through_origin: چون چسبندگی منفی بود، خط از مبدأ گذرانده شد.
    horizontal: چون شیب منفی بود، خط افقی برازش شد.
    overridden: همه یا بخشی از آن دستی تعیین شده است.
    stress_paths: در برخی منابع، محورهای مسیر تنش را t و s می‌نامند.
    points_left_out: "نقاط کنارگذاشته از منحنی: {numbers}."
    approximate: نمونه ترک خورد. حجم آن از بزرگ‌ترین قطعه برآورد شده و نتایج تقریبی است.
  channel:
    axial_displacement: جابه‌جایی محوری
    axial_load: بار محوری
    cell_pressure: فشار همه‌جانبه
    back_pressure: پس‌فشار
    pore_pressure: فشار آب حفره‌ای
    volume: حجم
    horizontal_displacement: جابه‌جایی افقی
    shear_load: نیروی برشی
    vertical_stress: تنش قائم
    temperature: دما
  departure:
    missed: قرائت‌های ازدست‌رفته
    alarm: آژیر
    warning: هشدار
    fault: خرابی ابزار
    outage: قطعی
    clock: تغییر ساعت
    load_lost: افت بار
    skipped: مرحلهٔ حذف‌شده
    next: پایان دستی مرحله
    pause: مکث
    resume: ادامه
    abort: توقف آزمایش
    note: یادداشت
    amendment: اصلاحیه
    recalibration: کالیبراسیون مجدد
    remarks: ملاحظات
    logo: نشان آزمایشگاه
    photograph: عکس
  warning:
    overridden: تعیین دستی
