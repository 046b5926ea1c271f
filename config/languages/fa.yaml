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
    analysed: تحلیل بر پایهٔ نشریهٔ ۳۳۵-الف (پیش‌نویس)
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
    circles: دایره‌های موهر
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
    t50_method: روش تعیین زمان ۵۰٪ تحکیم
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
    strength: تنش انحرافی در گسیختگی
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
    mean_qu: میانگین مقاومت فشاری محصورنشده
    mean_remoulded_qu: مقاومت نمونهٔ بازسازی‌شده
    cu: مقاومت برشی زهکشی‌نشده
    mean_cu: میانگین مقاومت برشی زهکشی‌نشده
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
    limit: حد تعیین‌شده در روش
    last_reading: آخرین قرائت
    chosen: نقطهٔ انتخابی
    stated: مقدار اعلام‌شده
  stop:
    strain: حد کرنش
    fall: افت پس از اوج
    past_peak: کرنش پس از اوج
    steady: ثابت ماندن بار
    travel: پایان طول حرکت
    residual: رسیدن به مقاومت پسماند
    strokes: آخرین نوبت مجاز برش
    operator: آزمایش‌کننده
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
    not_fitted: "کنارگذاشته، {name}"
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
    greatest_curvature: بیشترین انحنا
    steps: پله‌ها از وضعیت اولیه
    before_yield: پیش از تسلیم
    after_yield: پس از تسلیم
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
    end_not_read: پایان پله قرائت نشد؛ مقادیر از آخرین قرائت است و در منحنی به کار نرفته است.
    left_out_by_hand: دستی از منحنی کنار گذاشته شده است.
    reported: ضریب تحکیم و نفوذپذیری گزارش‌شده از روش {method} است.
    preconsolidation: فشار پیش‌تحکیمی گزارش‌شده از روش {method} است.
    preconsolidation_by_hand: فشار پیش‌تحکیمی یا ترسیم آن دستی تعیین شده است.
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
    overridden: تعیین دستی

# Warnings and events are recorded in English. Each sentence here is matched against them, with its blanks.
messages:
  # Any test
  "Specimen {number}: {text}": "آزمونهٔ {number}: {text}"
  "Point {number}: {text}": "نقطهٔ {number}: {text}"
  "In consolidation: {text}": "در تحکیم: {text}"
  "Point {number}": "نقطهٔ {number}"
  "{what} was set by hand ({key}).": "{what} دستی تعیین شده است: {key}"
  "The run is running: these results are from part of a test.":
    "آزمایش در جریان است؛ این نتایج از بخشی از آزمایش است."
  "The run is aborted: these results are from part of a test.":
    "آزمایش ناتمام متوقف شد؛ این نتایج از بخشی از آزمایش است."
  "A {name} of {worst} mm is {off} from the mean of {mean} mm.":
    "یکی از اندازه‌گیری‌های {name}، {worst} میلی‌متر، به اندازهٔ {off} با میانگین {mean} میلی‌متر اختلاف دارد."
  "The initial saturation comes to {value}: check the masses, dimensions and specific gravity.":
    "درجهٔ اشباع اولیه {value} به دست می‌آید؛ جرم‌ها، ابعاد و چگالی ویژه را بررسی کنید."
  "The final saturation comes to {value}: check the final mass and the readings.":
    "درجهٔ اشباع نهایی {value} به دست می‌آید؛ جرم نهایی و قرائت‌ها را بررسی کنید."
  "The masses give a void ratio of {found}; the stated {stated} is used.":
    "از جرم‌ها نسبت تخلخل {found} به دست می‌آید؛ مقدار اعلام‌شدهٔ {stated} به کار رفته است."
  "The masses give a water content of {found}, which is used in place of {stated}.":
    "از جرم‌ها رطوبت {found} به دست می‌آید، که به جای {stated} به کار رفته است."
  "The plastic limit is above the liquid limit; are they swapped?":
    "حد خمیری از حد روانی بیشتر است؛ آیا جابه‌جا نوشته شده‌اند؟"
  "The dry density is {value}, for a target of {target}.": "چگالی خشک {value} و مقدار هدف {target} است."
  "It was cured for {time} h; {soil} soil needs {needed} h.":
    "مدت عمل‌آوری {time} ساعت بود؛ خاک {soil} به {needed} ساعت نیاز دارد."
  "The {name} is {size} mm; the method asks for {least} mm or more.":
    "{name} آزمونه {size} میلی‌متر است؛ روش دست‌کم {least} میلی‌متر می‌خواهد."
  "The {name} is {ratio} times the largest particle; the method asks for {least}.":
    "{name} آزمونه {ratio} برابر بزرگ‌ترین دانه است؛ روش {least} برابر می‌خواهد."
  "Height/{across} is {ratio}; the method asks for {wanted}.":
    "نسبت ارتفاع به {across} برابر {ratio} است؛ مقدار مجاز: {wanted}."
  "at most {high}": "حداکثر {high}"
  "diameter": "قطر"
  "width": "عرض"
  "length": "طول"
  "height": "ارتفاع"
  # Consolidation
  "Increment {number}: {text}": "پلهٔ {number}: {text}"
  "Increments {numbers}: {text}": "پله‌های {numbers}: {text}"
  "increment {number}": "پلهٔ {number}"
  "increments {numbers}": "پله‌های {numbers}"
  "Set by hand: {keys}.": "دستی تعیین شده است: {keys}."
  "In {increments} the specimen rose under a larger load, or settled under a smaller one.":
    "در {increments} آزمونه زیر بار بیشتر بالا آمد یا زیر بار کمتر نشست کرد."
  "The end of {increments} was not read, so the compression curve and m_v go without it.":
    "پایان {increments} قرائت نشد، پس در منحنی فشردگی و تراکم‌پذیری نیامده است."
  "The frame's deflection is extrapolated to {stress}.": "تغییر شکل دستگاه تا {stress} برون‌یابی شده است."
  "Give specimen.height: c_v needs it, and so does the strain from a dial.":
    "ارتفاع آزمونه را بدهید؛ ضریب تحکیم و کرنش به آن نیاز دارند."
  "The largest load, {load}, is under {ratio} times p_c ({stress}): C_c and p_c may both be too low.":
    "بیشترین بار، {load}، کمتر از {ratio} برابر فشار پیش‌تحکیمی، {stress}، است؛ شاخص فشردگی و فشار پیش‌تحکیمی شاید کم برآورد شده باشند."
  "C_c comes from the last two loads alone; the curve may steepen yet.":
    "شاخص فشردگی تنها از دو بار آخر است؛ شاید شیب منحنی هنوز بیشتر شود."
  "C_c comes from the step to {stress} alone, which is over twice as steep as the next; unless the soil collapsed there, check that point.":
    "شاخص فشردگی تنها از پلهٔ {stress} است، که شیبش بیش از دو برابر پلهٔ بعدی است؛ اگر خاک آنجا نرمبیده، آن نقطه را بررسی کنید."
  "In {increments} the soil had moved by time zero.": "در {increments} خاک تا زمان صفر حرکت کرده بود."
  "If that reading was taken after the load went on, c_v is wrong: add a row for the moment of loading.":
    "اگر آن قرائت پس از اعمال بار بوده، ضریب تحکیم نادرست است؛ ردیفی برای لحظهٔ بارگذاری بیفزایید."
  "The constructions put p_c anywhere from {low} to {high}.":
    "ترسیم‌ها فشار پیش‌تحکیمی را از {low} تا {high} می‌دهند."
  "A monotone cubic through the first-loading points; curvature is averaged over about one load step, on axes that draw the virgin line at 45°.":
    "منحنی درجهٔ سه یکنوا از نقاط بارگذاری نخست؛ انحنا در حدود یک پلهٔ بار میانگین‌گیری شده است، بر محورهایی که خط بکر در آن‌ها ۴۵ درجه است."
  "The constructions meet outside the range of the loads.": "خطوط ترسیم بیرون از بازهٔ بارها به هم می‌رسند."
  "It takes three or more loads to show a bend.": "برای دیدن خمیدگی دست‌کم سه بار لازم است."
  "The specimen did not compress as the load rose.": "آزمونه با افزایش بار فشرده نشد."
  "The curve has no bend: p_c is below the first load or above the last.":
    "منحنی خمیدگی ندارد؛ فشار پیش‌تحکیمی کمتر از بار نخست یا بیشتر از بار آخر است."
  "There are no readings.": "قرائتی نیست."
  "Left out of the curve for want of a value: {count} of its rows.":
    "{count} ردیف منحنی مقدار ندارد و کنار گذاشته شده است."
  "Only one load is well below p_c, so the bend is poorly known.":
    "تنها یک بار به‌روشنی کمتر از فشار پیش‌تحکیمی است، پس خمیدگی به‌خوبی معلوم نیست."
  "The 95 % interval of c_v spans more than a factor of two.":
    "دو سر بازهٔ اطمینان ۹۵٪ ضریب تحکیم بیش از دو برابر اختلاف دارند."
  "The movement stops more abruptly than a soil's does: the gauge may have stuck, or run out of travel.":
    "حرکت ناگهانی‌تر از رفتار خاک می‌ایستد؛ شاید گیج گیر کرده یا به پایان دامنه رسیده باشد."
  "{after} s follows {before} s; the readings were put in order of time.":
    "زمان {after} ثانیه پس از {before} ثانیه آمده بود؛ قرائت‌ها به ترتیب زمان مرتب شد."
  "{missed} of {count} readings are blank.": "{missed} قرائت از {count} قرائت خالی است."
  "The dial was taken to be reset before {increments}; if not, set gauge.reset to no.":
    "فرض شده که گیج پیش از {increments} صفر شده است؛ اگر نه، بنویسید gauge.reset: no"
  "In {increments} the reading at time zero is false; the last one before it is used.":
    "در {increments} قرائت زمان صفر نادرست است؛ آخرین قرائت پیش از آن به کار رفته است."
  "The dial was taken to count down; if the soil swelled, set gauge.counts to up.":
    "گیج کاهشی فرض شده است؛ اگر خاک متورم شده، بنویسید gauge.counts: up"
  "There is no true reading before the first load; set gauge.zero to give it.":
    "پیش از بار نخست قرائت درستی نیست؛ آن را در gauge.zero بدهید."
  "The gauge jumped by {size} at {time}; the curve is closed up.":
    "گیج در {time} به اندازهٔ {size} پرید؛ این پرش از منحنی برداشته شد."
  "Heights and void ratios still include it: set gauge.jumps to subtract if it was a knock.":
    "این پرش در ارتفاع و نسبت تخلخل مانده است؛ اگر از ضربه بوده، بنویسید gauge.jumps: subtract"
  "The reading at {time} is {size} off the curve, and left out.":
    "قرائت زمان {time} به اندازهٔ {size} از منحنی دور است و کنار گذاشته شد."
  "The curve steepens again after {time}; c_v is from the part before.":
    "شیب منحنی پس از {time} دوباره زیاد می‌شود؛ ضریب تحکیم از بخش پیش از آن است."
  "The curve is not of Terzaghi's shape, so its c_v is approximate.":
    "منحنی شکل منحنی ترزاقی را ندارد، پس ضریب تحکیم تقریبی است."
  "The estimates of c_v differ {ratio}-fold.": "برآوردهای ضریب تحکیم تا {ratio} برابر اختلاف دارند."
  "Primary consolidation had not ended at the last reading.": "تحکیم اولیه تا آخرین قرائت پایان نیافته بود."
  "Primary consolidation was more than half over by the first reading.":
    "بیش از نیمی از تحکیم اولیه پیش از نخستین قرائت رخ داده بود."
  "The curve is nearly straight against log time: primary consolidation is lost in creep.":
    "منحنی بر حسب لگاریتم زمان تقریباً خطی است؛ تحکیم اولیه را نمی‌توان از خزش جدا کرد."
  "The movement is too small to tell from the scatter of the gauge.":
    "تغییر شکل کوچک‌تر از آن است که از پراکندگی گیج جدا شود."
  "The readings are too few or too scattered to show the course of consolidation.":
    "قرائت‌ها کمتر یا پراکنده‌تر از آن‌اند که روند تحکیم را نشان دهند."
  # Strength tests
  "B is {b}, under {least}: the specimen may not have been saturated.":
    "ضریب اسکمپتون {b} و کمتر از {least} است؛ شاید آزمونه اشباع نشده باشد."
  "B is {b}: the membrane may be punctured.": "ضریب اسکمپتون {b} است؛ شاید غشا سوراخ باشد."
  "Primary consolidation had not ended at its last reading.": "تحکیم اولیه تا آخرین قرائت پایان نیافته بود."
  "The set mixes quick and slow tests, which have different envelopes.":
    "این مجموعه آزمایش‌های تند و کند را با هم دارد، که پوش‌هایشان یکی نیست."
  "The set mixes CU and CD tests: only the effective envelope is fitted.":
    "این مجموعه آزمایش‌های زهکشی‌شده و زهکشی‌نشده را با هم دارد؛ تنها پوش تنش مؤثر برازش شده است."
  "Drained and undrained tests share no envelope in total stress.":
    "آزمایش‌های زهکشی‌شده و زهکشی‌نشده در تنش کل پوش مشترکی ندارند."
  "No specimen was taken to its residual strength.": "هیچ آزمونه‌ای به مقاومت پسماند نرسید."
  "No specimen has a failure point.": "هیچ آزمونه‌ای نقطهٔ گسیختگی ندارد."
  "A construction for t₅₀": "ترسیم زمان ۵۰٪ تحکیم"
  "The {role} in consolidation starts at {time}, which is taken for its time zero.":
    "قرائت‌های {role} در تحکیم از {time} آغاز می‌شود، که زمان صفر گرفته شده است."
  "The {role} in consolidation has no reading at time zero, and its first of {value} is taken to count from 0.":
    "{role} در تحکیم قرائت زمان صفر ندارد؛ نخستین قرائت، {value}، نسبت به صفر گرفته شده است."
  "The failure point": "نقطهٔ گسیختگی"
  "The residual strength": "مقاومت پسماند"
  "The first stroke does not include {value}, chosen for failure.":
    "نوبت نخست برش، جابه‌جایی {value} را که برای گسیختگی انتخاب شده در بر ندارد."
  "The readings do not include the strain chosen for failure ({strain}).":
    "قرائت‌ها کرنش {strain} را که برای گسیختگی انتخاب شده در بر ندارند."
  "The specimen carried no shear stress.": "آزمونه هیچ تنش برشی تحمل نکرد."
  "The specimen carried no deviator stress.": "آزمونه هیچ تنش انحرافی تحمل نکرد."
  "The specimen carried no stress.": "آزمونه هیچ تنشی تحمل نکرد."
  "The residual strength is above the peak; are they swapped?":
    "مقاومت پسماند از مقاومت اوج بیشتر است؛ آیا جابه‌جا نوشته شده‌اند؟"
  "The rate was {rate}; a quick test asks for {low} to {high}.":
    "سرعت {rate} بود؛ آزمایش تند {low} تا {high} می‌خواهد."
  "The rate was {rate}; the method asks for {low} to {high}.": "سرعت {rate} بود؛ روش {low} تا {high} می‌خواهد."
  "The strain rate was {rate}, not {wanted}.": "سرعت کرنش به جای {wanted} برابر {rate} بود."
  "One specimen gives no envelope; a set is {least} or more at different stresses.":
    "از یک آزمونه پوش به دست نمی‌آید؛ دست‌کم {least} آزمونه در تنش‌های متفاوت لازم است."
  "There are only {count} specimens; a set is {least} or more at different stresses.":
    "تنها {count} آزمونه هست؛ دست‌کم {least} آزمونه در تنش‌های متفاوت لازم است."
  "The {kind} envelope's {what}": "{what} پوش {kind}"
  "choice of points": "انتخاب نقاط"
  "cohesion": "چسبندگی"
  "angle": "زاویهٔ اصطکاک"
  "total": "تنش کل"
  "effective": "تنش مؤثر"
  "peak": "اوج"
  "residual": "پسماند"
  "There is no {kind} envelope.": "پوش {kind} به دست نیامد."
  "Every specimen is left out.": "همهٔ آزمونه‌ها کنار گذاشته شده‌اند."
  "The {kind} envelope had a negative cohesion; it is refitted through the origin.":
    "چسبندگی پوش {kind} منفی بود؛ خط از مبدأ گذرانده شد."
  "The {kind} envelope sloped downwards; it is refitted with φ = 0.": "شیب پوش {kind} منفی بود؛ خط افقی برازش شد."
  "Specimen {number} lies {off} off the {kind} envelope.":
    "آزمونهٔ {number} به اندازهٔ {off} از پوش {kind} فاصله دارد."
  "One failure point cannot give both cohesion and friction; add specimens, or fix the cohesion.":
    "از یک نقطهٔ گسیختگی نمی‌توان هم چسبندگی و هم اصطکاک را یافت؛ آزمونه بیفزایید یا چسبندگی را ثابت بگیرید."
  "The specimens failed at nearly the same stress; test one at another.":
    "آزمونه‌ها تقریباً در یک تنش گسیخته شدند؛ یکی را در تنش دیگری آزمایش کنید."
  "The strength falls as the stress rises; check the specimens, or leave one out.":
    "با افزایش تنش، مقاومت کم می‌شود؛ آزمونه‌ها را بررسی کنید یا یکی را کنار بگذارید."
  "No line can touch these Mohr circles; check the cell and pore pressures.":
    "هیچ خطی بر این دایره‌های موهر مماس نمی‌شود؛ فشار همه‌جانبه و حفره‌ای را بررسی کنید."
  "The specimens failed under no normal stress.": "آزمونه‌ها بدون تنش قائم گسیخته شدند."
  "It is the same run as specimen {number}.": "این همان آزمایش آزمونهٔ {number} است."
  "The specimens are from different samples: {names}.": "آزمونه‌ها از نمونه‌های متفاوت‌اند: {names}."
  "There are no shear readings, so there is no strength.": "قرائتی از مرحلهٔ برش نیست، پس مقاومتی به دست نمی‌آید."
  "The displacement readings count down, and were turned round.":
    "قرائت‌های جابه‌جایی کاهشی بودند و علامتشان برگردانده شد."
  "The load readings are negative, and were turned round.": "قرائت‌های بار منفی بودند و علامتشان برگردانده شد."
  "The load is {share} of its largest before any movement.":
    "پیش از هر حرکتی، بار برابر {share} بیشترین مقدار خود است."
  "If that is the gauge's zero or the ram's uplift, write {setting}.":
    "اگر این از صفر گیج یا نیروی بالابرندهٔ پیستون است، بنویسید {setting}."
  "The first reading is under load and far from zero movement.": "نخستین قرائت زیر بار و دور از جابه‌جایی صفر است."
  "If it is the gauges' zero, write {setting}.": "اگر این صفر گیج‌هاست، بنویسید {setting}."
  "The stress was still rising at the last reading: the strength is a lower bound.":
    "تنش در آخرین قرائت هنوز رو به افزایش بود؛ مقاومت گزارش‌شده حد پایین است."
  "The strength rests on one reading far above its neighbours; if false, set {setting}.":
    "مقاومت بر پایهٔ یک قرائت است که بسیار بالاتر از قرائت‌های مجاور است؛ اگر نادرست است {setting} را تعیین کنید."
  "{stress} is stronger than any soil: check the unit of the load.":
    "مقاومت {stress} از هر خاکی بیشتر است؛ واحد بار را بررسی کنید."
  "There is no load over the first {share} of the movement.": "در {share} نخست حرکت، باری نیست."
  "If the ram was not yet in contact, remove the rows before it was.":
    "اگر پیستون هنوز تماس نداشته، ردیف‌های پیش از تماس را حذف کنید."
  "The {role} of reading {number} is far from its neighbours, and is left out.":
    "{role} در قرائت {number} از قرائت‌های مجاور دور است و کنار گذاشته شد."
  "So are {count} more.": "همچنین {count} قرائت دیگر."
  "axial strain": "کرنش محوری"
  "axial stress": "تنش محوری"
  "deviator stress": "تنش انحرافی"
  "shear stress": "تنش برشی"
  "excess pore pressure": "اضافه‌فشار حفره‌ای"
  "The load is read in steps of {step} of the failure load; the method asks for {share}.":
    "دقت قرائت بار {step} بار گسیختگی است؛ روش {share} می‌خواهد."
  "Specimen {number} did not reach failure, and is left out of the set's results.":
    "آزمونهٔ {number} به گسیختگی نرسید و در نتایج مجموعه نیامده است."
  "The strength still fell by {share} in the last stroke: the residual may be lower.":
    "مقاومت در آخرین نوبت برش هنوز {share} کم شد؛ مقاومت پسماند شاید کمتر باشد."
  "The strength is from one stroke: the residual may be lower.":
    "مقاومت از یک نوبت برش است؛ مقاومت پسماند شاید کمتر باشد."
  "The pore pressure at failure is not known.": "فشار حفره‌ای در گسیختگی معلوم نیست."
  "The pore pressure at failure is not known, nor the effective stresses.":
    "فشار حفره‌ای و تنش‌های مؤثر در گسیختگی معلوم نیست."
  "There are no volume readings, so the area is that at constant volume.":
    "قرائت حجم نیست، پس سطح مقطع با فرض حجم ثابت حساب شده است."
  "σ₁′/σ₃′ is not known, so failure is at the largest deviator stress.":
    "نسبت تنش معلوم نیست، پس گسیختگی در بیشترین تنش انحرافی گرفته شده است."
  "The specimen took in water as it consolidated.": "آزمونه هنگام تحکیم آب جذب کرد."
  "The specimen took in water from the very start of shear.": "آزمونه از همان آغاز برش آب جذب کرد."
  "If it did not, the volume readings count down: give them {setting} in {key}.":
    "اگر چنین نبوده، قرائت‌های حجم وارونه‌اند؛ برای آن‌ها در {key} بنویسید {setting}."
  "The pore pressure is {pore} as shear starts, and the back pressure {back}.":
    "فشار حفره‌ای در آغاز برش {pore} و پس‌فشار {back} است."
  "Check that consolidation had ended; if the readings are changes, head them {title}.":
    "بررسی کنید که تحکیم پایان یافته باشد؛ اگر قرائت‌ها تغییرات‌اند، سرستون را {title} بنویسید."
  "A_f is {value}, lower than soils give: does the pore pressure include the back pressure?":
    "ضریب فشار حفره‌ای {value} و کمتر از مقدار معمول خاک‌هاست؛ آیا فشار حفره‌ای پس‌فشار را در بر دارد؟"
  "The membrane is {share} of the diameter thick; the method allows {most}.":
    "ضخامت غشا {share} قطر است؛ حد مجاز {most} است."
  "The top cap presses with {stress}; the method allows {most}.": "فشار کلاهک {stress} است؛ حد مجاز {most} است."
  "Cell less back pressure is {found}, and is used in place of the effective stress of {stated}.":
    "تفاضل فشار همه‌جانبه و پس‌فشار {found} است و به جای تنش مؤثر {stated} به کار رفته است."
  "The cell pressure strayed {off} from {target}; the method allows {most}.":
    "فشار همه‌جانبه به اندازهٔ {off} از {target} دور شد؛ حد مجاز {most} است."
  "σ₃′ is {stress} at {strain} strain: check the pore pressure readings.":
    "تنش مؤثر اصلی کوچک در کرنش {strain} برابر {stress} است؛ قرائت‌های فشار حفره‌ای را بررسی کنید."
  "σ₃′ is {stress} at failure: check the pore pressure's zero, and that the cell pressure includes the back pressure.":
    "تنش مؤثر اصلی کوچک در گسیختگی {stress} است؛ صفر فشار حفره‌ای را بررسی کنید، و اینکه فشار همه‌جانبه پس‌فشار را در بر دارد."
  "The excess pore pressure was {excess} at failure: shear was too fast.":
    "اضافه‌فشار حفره‌ای در گسیختگی {excess} بود؛ برش بیش از حد تند بوده است."
  "Failure took {time} min; the method allows about {most}.":
    "گسیختگی {time} دقیقه طول کشید؛ حد مجاز حدود {most} دقیقه است."
  "There are {count} readings; the method asks for {least} or more.":
    "تعداد قرائت‌ها {count} است؛ روش دست‌کم {least} قرائت می‌خواهد."
  # Bench tests
  "The choice of points": "انتخاب نقاط"
  "The top of the curve": "قلهٔ منحنی"
  "The optimum": "نقطهٔ بهینه"
  "The mould holds {volume}; that of the method, {wanted}.": "حجم قالب {volume} و حجم قالب روش {wanted} است."
  "{share} stays on the {sieve} mm sieve, more than {most}: {remedy}.":
    "ماندهٔ روی الک {sieve} میلی‌متر {share} و بیش از {most} است؛ {remedy}."
  "the test does not suit this soil": "این آزمایش برای این خاک مناسب نیست"
  "use the large mould": "قالب بزرگ را به کار ببرید"
  "Points at {count} water contents are too few; add more.": "نقاط در {count} درصد رطوبت کافی نیست؛ نقطه بیفزایید."
  "The points do not bracket the peak, so the maximum may be above the highest of them: add a {side} one.":
    "نقاط دو سوی قله را نمی‌پوشانند، پس حداکثر شاید بالاتر باشد؛ نقطه‌ای {side} بیفزایید."
  "wetter": "مرطوب‌تر"
  "drier": "خشک‌تر"
  "The points at the top are {step} of water apart; add one between them.":
    "رطوبت نقاط نزدیک قله {step} فاصله دارد؛ نقطه‌ای میان آن‌ها بیفزایید."
  "The top is {rise} above every point; add one near it.":
    "قله {rise} بالاتر از همهٔ نقاط است؛ نقطه‌ای نزدیک آن بیفزایید."
  "The curve has more than one peak, and the highest is taken: check the points.":
    "منحنی بیش از یک قله دارد و بالاترین آن‌ها گرفته شده است؛ نقاط را بررسی کنید."
  "The tins give {low} to {high} of water.": "درصد رطوبت ظرف‌ها از {low} تا {high} است."
  "{what} lies above the zero-air-voids line (saturation {value}), which is impossible: check Gs, the water content and the volume.":
    "{what} با درجهٔ اشباع {value} بالای خط هوای صفر است، که ناممکن است؛ چگالی ویژه، رطوبت و حجم را بررسی کنید."
  "The soil": "خاک"
  "One trial of {what} is {off} from the mean; repeat it.":
    "یکی از اندازه‌گیری‌های {what} به اندازهٔ {off} از میانگین دور است؛ آن را تکرار کنید."
  "the sand's density": "چگالی ماسه"
  "A density of {density} is unusual for poured sand: check it.":
    "چگالی {density} برای ماسهٔ ریخته‌شده غیرعادی است؛ آن را بررسی کنید."
  "A relative compaction of {share} is unlikely: check that the maximum is that of this soil.":
    "تراکم نسبی {share} بعید است؛ بررسی کنید که حداکثر چگالی از همین خاک باشد."
  "Without specific_gravity it is not known if the target can be reached.":
    "بدون چگالی ویژه معلوم نیست که هدف دست‌یافتنی باشد."
  "At {water} of water no effort gives more than {most}; the target is {target}.":
    "در رطوبت {water} با هیچ انرژی تراکمی بیش از {most} به دست نمی‌آید؛ هدف {target} است."
  "The pat cracked, and its volume is scaled from one piece: this is approximate.":
    "نمونه ترک خورد و حجم آن از یک قطعه برآورد شده است؛ نتیجه تقریبی است."
  "The masses and the dish's volume imply a Gs of {value}: {cause}?":
    "از جرم‌ها و حجم ظرف، چگالی ویژهٔ {value} به دست می‌آید: {cause}؟"
  "air in the paste, or an underfilled dish": "هوا در خمیر، یا پر نبودن ظرف"
  "an overfilled dish": "لبریز بودن ظرف"
  "The shrinkage limit is above the plastic limit of {limit}.": "حد انقباض از حد خمیری، {limit}، بیشتر است."
  # Events of a run
  "{stage}: readings missed or incomplete at {times}": "{stage}: قرائت‌های ازدست‌رفته یا ناقص در {times}"
  "Load to {stress}": "بارگذاری تا {stress}"
  "Unload to {stress}": "باربرداری تا {stress}"
  "Consolidate at {stress}": "تحکیم در {stress}"
  "Seat at {stress}": "بار نشیمن {stress}"
  "Zero the gauge": "صفر کردن گیج"
  "Flood, and hold back swelling": "غرقاب و مهار تورم"
  "Soak for {time}, holding back swelling": "غرقاب به مدت {time} با مهار تورم"
  "Saturate, with up to {stress} of back pressure": "اشباع‌سازی با پس‌فشار تا {stress}"
  "Raise the cell to {stress}": "افزایش فشار همه‌جانبه تا {stress}"
  "Raise the cell to {stress} effective": "افزایش فشار همه‌جانبه تا تنش مؤثر {stress}"
  "Find the top of the specimen": "یافتن سطح بالای آزمونه"
  "Measure the height after saturation": "اندازه‌گیری ارتفاع پس از اشباع‌سازی"
  "Dock the ram": "تماس دادن پیستون"
  "Bring the platen to the specimen": "تماس دادن صفحه با آزمونه"
  "Choose the rate of shear": "انتخاب سرعت برش"
  "Free the box": "آزاد کردن جعبه"
  "Shear back and forth": "برش رفت و برگشتی"
  "Take off the load": "برداشتن بار"
  "Take off the loads": "برداشتن بارها"
  "Take off the load and the pressures": "برداشتن بار و فشارها"
  "Shear": "برش"
  "Shear, drained": "برش زهکشی‌شده"
  "Shear, undrained": "برش زهکشی‌نشده"
  "Compress": "فشردن"
  "axial displacement": "جابه‌جایی محوری"
  "axial load": "بار محوری"
  "cell pressure": "فشار همه‌جانبه"
  "back pressure": "پس‌فشار"
  "pore pressure": "فشار حفره‌ای"
  "volume": "حجم"
  "horizontal displacement": "جابه‌جایی افقی"
  "shear load": "نیروی برشی"
  "vertical stress": "تنش قائم"
  "temperature": "دما"
  "axial rate": "سرعت محوری"
  "shear rate": "سرعت برش"
  "drainage": "زهکشی"
  "flood": "غرقاب"
  "The test was aborted.": "آزمایش ناتمام متوقف شد."
  "The operator ended the stage early: {stage}.": "آزمایش‌کننده مرحله را زودتر پایان داد: {stage}."
  "Paused: motors stop, pressures and stress are held, and readings by time go on.":
    "مکث: موتورها می‌ایستند، فشارها و تنش نگه داشته می‌شوند و قرائت‌های زمانی ادامه دارد."
  "Resumed.": "آزمایش ادامه یافت."
  "Aborted by the operator: motors stop, and pressures and stress stay as they are.":
    "توقف به دست آزمایش‌کننده: موتورها می‌ایستند و فشارها و تنش همان می‌مانند."
  "The {role} gives no value: {cause}.": "حسگر {role} مقداری نمی‌دهد: {cause}."
  "The {role} gauge is near the end of its travel.": "گیج {role} نزدیک پایان دامنهٔ خود است."
  "The room is at {value} °C, outside {low} to {high} °C.":
    "دمای اتاق {value} درجه و بیرون از بازهٔ {low} تا {high} درجهٔ سلسیوس است."
  "Nothing was recorded for {time}.": "به مدت {time} چیزی ثبت نشد."
  "Nothing was recorded for {time}: the PC was suspended or stalled.":
    "به مدت {time} چیزی ثبت نشد؛ رایانه به خواب رفته یا از کار افتاده بود."
  "The {role} output was found at {found}, not {wanted}: its device may have lost power.":
    "خروجی {role} به جای {wanted} روی {found} بود؛ شاید برق دستگاه قطع شده باشد."
  "The {role} is {value}, beyond its limit of {limit}.": "{role} برابر {value} و فراتر از حد {limit} است."
  "The {role} actuator does not answer: {cause}.": "عملگر {role} پاسخ نمی‌دهد: {cause}."
  "The cell pressure has fallen to {found} from {before}.": "فشار همه‌جانبه از {before} به {found} افت کرده است."
  "Stop the motor.": "موتور را متوقف کنید."
  "Shut the drain.": "شیر زهکشی را ببندید."
  "The PC's clock stepped {way} by {step}; elapsed times are unchanged.":
    "ساعت رایانه {step} به {way} پرید؛ زمان‌های سپری‌شده تغییری نکرده است."
  "forward": "جلو"
  "back": "عقب"
  "Local time changed by {step} h; UTC and elapsed times are unchanged.":
    "ساعت محلی {step} ساعت تغییر کرد؛ زمان جهانی و زمان‌های سپری‌شده تغییری نکرده است."
  "{stress} is not above the swelling pressure, and is left out.": "بار {stress} از فشار تورم بیشتر نیست و حذف شد."
  "The hold ended at its greatest duration, {time}.": "نگه‌داشتن بار در بیشترین مدت مجاز، {time}، پایان یافت."
  "The load was changed while nothing was recorded: time zero is uncertain.":
    "بار هنگامی تغییر کرد که چیزی ثبت نمی‌شد؛ زمان صفر نامطمئن است."
  "The specimen still swells under the largest stress, {stress}.":
    "آزمونه زیر بیشترین تنش، {stress}، هنوز متورم می‌شود."
  "The load rose while it was being zeroed: the ram may not have been clear.":
    "بار هنگام صفر کردن بالا رفت؛ شاید پیستون آزاد نبوده است."
  "The ram met the specimen hard, with {stress}.": "پیستون با تنش {stress} به آزمونه برخورد کرد."
  "The frame moves at {found}, more than 5 % from {wanted}.":
    "سرعت دستگاه {found} است و بیش از ۵٪ با {wanted} اختلاف دارد."
  "Saturation ended with no check of B.": "اشباع‌سازی بدون کنترل ضریب اسکمپتون پایان یافت."
  "The strength has not settled in {count} strokes.": "مقاومت پس از {count} نوبت برش ثابت نشده است."
  "Resumed, though nothing was paused.": "فرمان ادامه داده شد، هرچند مکثی در کار نبود."
  "Nothing was recorded for {time} at least: the PC's clock was behind, so the outage's length is uncertain.":
    "دست‌کم به مدت {time} چیزی ثبت نشد؛ ساعت رایانه عقب بود، پس مدت قطعی نامطمئن است."
  "The load was changed {time} ago or so, while nothing was recorded: time zero is uncertain by {doubt}.":
    "بار حدود {time} پیش، هنگامی که چیزی ثبت نمی‌شد، تغییر کرد؛ زمان صفر تا {doubt} نامطمئن است."
  "The drain was opened {time} ago or so, while nothing was recorded: time zero is uncertain by {doubt}.":
    "شیر زهکشی حدود {time} پیش، هنگامی که چیزی ثبت نمی‌شد، باز شد؛ زمان صفر تا {doubt} نامطمئن است."
  "{role}: its calibration was due on {date}; renew it with `soildaq calibrate`.":
    "اعتبار کالیبراسیون {role} در {date} پایان یافته است."
  "Recomputed {role} from its raw values as {new}, in place of {old}.":
    "مقادیر {role} از داده‌های خام با {new} به جای {old} دوباره حساب شد."
  "The motor may be running: stop it by hand.": "شاید موتور روشن باشد؛ آن را دستی متوقف کنید."
  "The motor is set to {rate}, but the {role} does not follow.":
    "موتور روی {rate} تنظیم شده، اما {role} تغییر نمی‌کند."
  "Check the frame, and the gauge and its sign.": "دستگاه، گیج و علامت آن را بررسی کنید."
  "The {role} is held at {stress}, to keep the back pressure below the cell's.":
    "{role} روی {stress} نگه داشته شد تا پس‌فشار کمتر از فشار همه‌جانبه بماند."
  "Check the cell pressure.": "فشار همه‌جانبه را بررسی کنید."
  "Check the back pressure.": "پس‌فشار را بررسی کنید."
  "The {role} does not follow its actuator: {found} against a setpoint of {wanted}.":
    "{role} از عملگر خود پیروی نمی‌کند: {found} به جای {wanted}."
  "Check its supply.": "منبع آن را بررسی کنید."
  "The {role} does not come within {tolerance} of {wanted}.": "{role} به فاصلهٔ {tolerance} از {wanted} نمی‌رسد."
  "It stands at {value}.": "مقدار آن {value} است."
  "The {role} does not answer; check its instrument.": "حسگر {role} پاسخ نمی‌دهد؛ ابزار آن را بررسی کنید."
  "The cell pressure rose by only {stress}, so B is not known.":
    "فشار همه‌جانبه تنها {stress} بالا رفت، پس ضریب اسکمپتون معلوم نیست."
  "The pore pressure rose by more than the cell pressure: the membrane seems punctured.":
    "فشار حفره‌ای بیش از فشار همه‌جانبه بالا رفت؛ گویا غشا سوراخ است."
  "Abort and remount the specimen, or resume to check again.":
    "آزمایش را متوقف و آزمونه را دوباره نصب کنید، یا برای کنترل دوباره ادامه دهید."
  "The ram has gone {travel} without meeting the specimen.": "پیستون {travel} حرکت کرده و به آزمونه نرسیده است."
  "Check the frame, the specimen and the sign of the load; resume to go further.":
    "دستگاه، آزمونه و علامت بار را بررسی کنید؛ برای حرکت بیشتر ادامه دهید."
  "The displacement gauge will reach its limit at {strain} strain.":
    "گیج جابه‌جایی در کرنش {strain} به حد خود می‌رسد."
  "The excess pore pressure is {stress} at the slowest rate: the specimen is not fully drained.":
    "اضافه‌فشار حفره‌ای در کمترین سرعت {stress} است؛ آزمونه کامل زهکشی نمی‌شود."
  "The box has only {travel} of travel left.": "تنها {travel} از دامنهٔ حرکت جعبه مانده است."
  "Wind it back, or reset its gauge.": "آن را برگردانید یا گیجش را دوباره تنظیم کنید."
  "Load or pressure may still be on.": "شاید بار یا فشار هنوز برقرار باشد."
  "Stop the motor, and take them off by hand.": "موتور را متوقف کنید و آن‌ها را دستی بردارید."
  "The software failed on this rig: {cause}.": "نرم‌افزار روی این دستگاه دچار خطا شد: {cause}."
  "The log has the details.": "جزئیات در گزارش رویدادهای برنامه است."
  "The run file cannot be written ({cause}): check the disk's free space.":
    "پروندهٔ آزمایش نوشته نمی‌شود؛ فضای خالی دیسک را بررسی کنید: {cause}."
  "The disk has stalled: check it and its connection.": "دیسک پاسخ نمی‌دهد؛ دیسک و اتصال آن را بررسی کنید."
  "Records wait in memory, so do not stop the daemon.": "داده‌ها در حافظه می‌مانند، پس برنامه را متوقف نکنید."
  "The run file was moved or deleted while in use, and has been written again.":
    "پروندهٔ آزمایش هنگام کار جابه‌جا یا پاک شد و دوباره نوشته شده است."
  "While the disk was away the buffer filled: {losses}.":
    "هنگامی که دیسک در دسترس نبود، حافظهٔ موقت پر شد: {losses}."
  "The disk is running low, with {space} left; free some space.":
    "تنها {space} از فضای دیسک مانده است؛ فضا خالی کنید."
  "The displacement jumped from {before} to {after} of the specimen in one poll.":
    "جابه‌جایی در یک نمونه‌برداری از {before} به {after} اندازهٔ آزمونه پرید."
  "Check that the gauge has not slipped.": "بررسی کنید که گیج نلغزیده باشد."
  "The load falls as the ram goes forward.": "با پیشروی پیستون، بار کم می‌شود."
  "Compression must count upwards: check the sign of its scale.":
    "فشار باید مثبت شمرده شود؛ علامت ضریب آن را بررسی کنید."
