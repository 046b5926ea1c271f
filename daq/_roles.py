"""What actuators do, and how values are put into words."""

PRESSURES = ("cell_pressure", "back_pressure", "vertical_stress")  # kPa
VALVES = ("drainage", "flood")  # 1 is open
# Each motor, in mm/s and positive into the specimen, with the channels that show its travel and its load.
MOTORS = {"axial_rate": ("axial_displacement", "axial_load"), "shear_rate": ("horizontal_displacement", "shear_load")}
ACTUATOR_ROLES = (*PRESSURES, *VALVES, *MOTORS)


def role_words(role: str) -> str:
    return role.replace("_", " ")


def setpoint_words(role: str, value: float) -> str:
    if role in VALVES:
        return "open" if value else "shut"
    return f"{value * 60:.3g} mm/min" if role in MOTORS else stress_words(value)


def stress_words(stress: float) -> str:
    return f"{round(stress, 1):g} kPa"


def duration_words(seconds: float) -> str:
    for unit, size in (("d", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * size or (seconds == size and unit != "d"):
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds:.3g} s"
