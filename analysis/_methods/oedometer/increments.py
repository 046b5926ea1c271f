"""Each increment's results, from timed readings or from a table of the values at their ends."""

from dataclasses import dataclass, replace
from statistics import median

import numpy as np

from analysis._methods import Result, Warnings, percent
from analysis._methods.consolidation import OverrideError, analyse_curve
from analysis._methods.oedometer.readings import MAX_INCREMENTS, IncrementReadings, numbered, read_increments
from analysis._roles import COLUMN_ROLES
from analysis._sheets import Source
from analysis._sheets.oedometer import Sheet
from analysis._tables import read_table
from analysis._units import GRAVITY, YEAR, Dimension

UNIT_WEIGHT_OF_WATER = GRAVITY  # kN/m³
# A table of end values may carry what its laboratory found from readings that we do not have.
CURVE_ROLES = COLUMN_ROLES | {
    "root_time_cv": Dimension.DIFFUSIVITY,
    "log_time_cv": Dimension.DIFFUSIVITY,
    "secondary_compression_index": Dimension.RATIO,
}


@dataclass(frozen=True)
class Level:
    """The specimen at one moment. What its height or its void ratio would give is None while they are unknown."""

    settlement: float | None = None
    strain: float | None = None
    void_ratio: float | None = None

    @property
    def volume(self) -> float | None:
        """In proportion to the specimen's: only ratios of it mean anything."""
        if self.void_ratio is not None:
            return 1 + self.void_ratio
        return None if self.strain is None else 1 - self.strain


@dataclass(frozen=True)
class Scale:
    height: float | None
    void_ratio: float | None

    def level(
        self, *, settlement: float | None = None, strain: float | None = None, void_ratio: float | None = None
    ) -> Level:
        """From any one of the three: ε = ΔH / H₀ and e = e₀ − ε (1 + e₀)."""
        if strain is None and settlement is not None and self.height:
            strain = settlement / self.height
        if strain is None and void_ratio is not None and self.void_ratio:
            strain = (self.void_ratio - void_ratio) / (1 + self.void_ratio)
        if settlement is None and strain is not None and self.height:
            settlement = strain * self.height
        if void_ratio is None and strain is not None and self.void_ratio:
            void_ratio = self.void_ratio - strain * (1 + self.void_ratio)
        return Level(settlement, strain, void_ratio)


@dataclass(frozen=True)
class Step:
    number: int
    previous_stress: float
    stress: float
    start: Level
    end: Level
    curve: Result
    duration: float | None = None
    deflection: float = 0.0
    complete: bool = True


def steps_from_readings(source: Source[Sheet], warnings: Warnings) -> tuple[list[Step], Scale]:
    sheet = source.sheet
    scale = Scale(sheet.specimen.mean_height, sheet.specimen.void_ratio)
    increments, unit = read_increments(source, warnings)
    if unit == "pct" and sheet.frame_deflection:
        raise source.error(("frame_deflection",), "cannot be taken from strains; give the specimen's height")

    def level(value: float | None) -> Level:
        return scale.level(settlement=value) if unit == "mm" or value is None else scale.level(strain=value / 100)

    steps: list[Step] = []
    flags: dict[tuple[str, str], list[int]] = {}
    stress, taken_off, end = sheet.initial_stress or 0.0, 0.0, None
    for index, increment in enumerate(increments):
        number, flooded = increment.number, index == flooded_before(sheet, [each.stress for each in increments])
        if flooded and index:
            stress = max(stress, sheet.swelling_pressure or 0.0)
        if not len(increment.time):
            steps.append(Step(number, stress, increment.stress, level(end), Level(), no_curve(), complete=False))
            flags.setdefault(("no_readings", "There are no readings."), []).append(number)
            stress, end = increment.stress, None
            continue
        if index == 0 and increment.zero is None and not sheet.run:
            increment = replace(
                increment, time=np.append(0, increment.time), settlement=np.append(0, increment.settlement)
            )
        own_start = None if increment.zero is None else increment.zero - taken_off
        start = own_start if end is None or (flooded and own_start is not None) else end
        following = increments[index + 1].zero if increment.cut_short and index + 1 < len(increments) else None
        last = float(increment.settlement[-1]) if following is None else following
        deflection = _deflection(sheet, stress, increment.stress, last - float(increment.settlement[0]))
        end = last - taken_off - deflection
        path = drainage_path(sheet, level(start), level(end))
        curve, said = _curve(source, increment, deflection, unit, path)
        if sheet.gauge.jumps == "subtract" and (jump := curve[f"gauge_jump_{unit}"]):
            taken_off, end = taken_off + jump, end - jump
            curve, said = _curve(source, increment, deflection, unit, drainage_path(sheet, level(start), level(end)))
        for code, message in said:
            if code == "gauge_jump" and sheet.gauge.jumps == "keep":
                message += " Heights and void ratios still include it: set gauge.jumps to subtract if it was a knock."
            flags.setdefault((code, message), []).append(number)
        duration = float(increment.time[-1])
        complete = following is not None or not (
            increment.cut_short or (index == len(increments) - 1 and _stopped_early(sheet, steps, duration, curve))
        )
        steps.append(
            Step(number, stress, increment.stress, level(start), level(end), curve, duration, deflection, complete)
        )
        stress, taken_off = increment.stress, taken_off + deflection
    for (code, message), numbers in flags.items():
        warnings.add(code, f"{numbered(numbers).capitalize()}: {message[0].lower()}{message[1:]}")
    return steps, scale


def _curve(
    source: Source[Sheet], increment: IncrementReadings, deflection: float, unit: str, path: float | None
) -> tuple[Result, list[tuple[str, str]]]:
    said: list[tuple[str, str]] = []
    try:
        curve = analyse_curve(
            increment.time,
            increment.settlement - deflection * (increment.time > 0),
            unit=unit,
            drainage_path=path,
            override=source.sheet.overrides.increments.get(increment.number),
            prefer=source.sheet.cv_method,
            warn=lambda code, message: said.append((code, message)),
        )
    except OverrideError as error:
        at = ("overrides", "increments", str(increment.number), *error.key.split("."))
        raise source.error(at, str(error)) from None
    return curve, said


def no_curve() -> Result:
    return analyse_curve([], []) | {"state": "no_readings", "reason": "There are no timed readings.", "flags": []}


def flooded_before(sheet: Sheet, stresses: list[float]) -> int | None:
    """The index of the first increment after flooding."""
    if sheet.flood is None:
        return None
    under = [sheet.initial_stress or sheet.seating or 0.0, *stresses]
    return next((index for index, stress in enumerate(under) if stress >= sheet.flood * (1 - 1e-6)), None)


def _deflection(sheet: Sheet, before: float, after: float, deformation: float) -> float:
    """The frame's share of an increment, if it is large enough to subtract. Beyond the table it is extended."""
    table = {0.0: 0.0} | {row.stress: row.deflection for row in sheet.frame_deflection}
    if len(table) < 2:
        return 0.0
    stresses, deflections = np.array(list(table)), np.array(list(table.values()))
    stiffness = (deflections[-1] - deflections[-2]) / (stresses[-1] - stresses[-2])
    at = np.array([before, after])
    change = float(np.diff(np.interp(at, stresses, deflections) + np.maximum(at - stresses[-1], 0) * stiffness)[0])
    return change if abs(change) > sheet.frame_deflection_above * abs(deformation) else 0.0


def _stopped_early(sheet: Sheet, earlier: list[Step], duration: float, curve: Result) -> bool:
    if curve["state"] == "finished" and not sheet.run:
        return False
    if sheet.run and sheet.run.state == "completed":
        return False
    durations = [step.duration for step in earlier if step.duration]
    if sheet.run:
        return duration < 0.99 * (median(durations) if durations else sheet.hold.most or np.inf)
    return bool(durations) and duration < median(durations) / 4 and curve["state"] != "too_fast"


def drainage_path(sheet: Sheet, start: Level, end: Level) -> float | None:
    """Half the mean height in the increment, or all of it with one drained face."""
    known = [level.settlement for level in (start, end) if level.settlement is not None]
    if sheet.specimen.mean_height is None or not known:
        return None
    return (sheet.specimen.mean_height - sum(known) / len(known)) / (2 if sheet.drainage == "double" else 1)


def steps_from_curve(source: Source[Sheet], warnings: Warnings) -> tuple[list[Step], Scale]:
    sheet, at = source.sheet, ("curve",)
    assert sheet.curve
    table = read_table(source, sheet.curve, at, required=("stress",), roles=CURVE_ROLES)
    role = next((role for role in ("void_ratio", "axial_strain", "axial_displacement") if role in table), None)
    if role is None:
        raise source.error(at, 'give a column "void_ratio", "axial_strain (%)" or "axial_displacement (mm)"')
    known = np.isfinite(table["stress"] + table[role])
    stresses, values = table["stress"][known], table[role][known]
    if not 0 < len(values) <= 20 * MAX_INCREMENTS:
        raise source.error(at, f"found {len(values)} points; give one for the end of each increment")
    if not known.all():
        warnings.add("missed_readings", f"{(~known).sum()} rows of the curve lack a value, and are left out.")
    if stresses.min() < 0:
        raise source.error(at, f"point {np.argmin(stresses) + 1} has a negative stress; compression is positive")
    has_start = len(values) > 1 and stresses[0] in (0, sheet.initial_stress)
    void_ratio = sheet.specimen.void_ratio
    if role == "void_ratio" and void_ratio is None and has_start:
        void_ratio = float(values[0])
    elif role == "void_ratio" and void_ratio is None and "axial_strain" in table:
        strain = float(table["axial_strain"][known][0])
        void_ratio = (float(values[0]) + strain) / (1 - strain) if strain < 1 else None
    if role == "axial_displacement":
        zero = sheet.gauge.zero if sheet.gauge.zero is not None else values[0] if has_start else 0.0
        values = values - zero
    if role != "void_ratio":
        down = values[np.argmax(stresses)] < values[0] if sheet.gauge.counts is None else sheet.gauge.counts == "down"
        if down and sheet.gauge.counts is None and np.any(values > 0):
            raise source.error(at, "it falls as the stress rises; set gauge.counts, and gauge.zero if it counts down")
        values = -values if down else values
    scale = Scale(sheet.specimen.mean_height, void_ratio)
    name = {"axial_strain": "strain", "axial_displacement": "settlement"}.get(role, role)
    stress = float(stresses[0]) if has_start else sheet.initial_stress or 0.0
    start = scale.level(**{name: float(values[0])}) if has_start else Level()
    if not has_start and (role != "void_ratio" or void_ratio):
        start = scale.level(settlement=0.0, strain=0.0)
    steps, taken_off, curve = [], 0.0, no_curve()
    for number, (load, value) in enumerate(
        zip(stresses[has_start:].tolist(), values[has_start:].tolist(), strict=True), 1
    ):
        deflection = 0.0
        if name == "settlement":
            deflection = _deflection(sheet, stress, load, value - taken_off - (start.settlement or 0.0))
            taken_off += deflection
        end = scale.level(**{name: value - taken_off})
        steps.append(Step(number, stress, load, start, end, curve, deflection=deflection))
        stress, start = load, end
    return steps, scale


def describe_step(step: Step, sheet: Sheet, scale: Scale, greatest_before: float) -> Result:
    start, end, rise = step.start, step.end, step.stress - step.previous_stress
    kind = "unloading" if rise < 0 else "reloading" if step.stress <= greatest_before else "loading"
    av = mv = None
    if abs(rise) <= 1e-6 * step.stress:
        kind = "held"
    elif step.complete and start.volume and end.volume:
        initial = scale.level(strain=0.0).volume if end.strain is not None else None
        volume = start.volume if sheet.mv_void_ratio == "start" else initial
        change = 1000 * (start.volume - end.volume) / rise  # per MPa
        av, mv = None if end.void_ratio is None else change, change / volume if volume else None
    cv, secondary = step.curve["cv_m2_per_year"], step.curve["secondary"]
    creep = Level()
    if secondary:
        in_mm = "per_cycle_mm" in secondary
        creep = (
            scale.level(settlement=secondary["per_cycle_mm"])
            if in_mm
            else Level(strain=secondary["per_cycle_pct"] / 100)
        )
    return {
        "number": step.number,
        "stress_kpa": step.stress,
        "previous_stress_kpa": step.previous_stress,
        "kind": kind,
        "complete": step.complete,
        "duration_s": step.duration,
        "settlement_mm": end.settlement,
        "change_mm": None if end.settlement is None or start.settlement is None else end.settlement - start.settlement,
        "frame_deflection_mm": step.deflection,
        "height_mm": scale.height - end.settlement if scale.height and end.settlement is not None else None,
        "axial_strain_pct": percent(end.strain),
        "start_void_ratio": start.void_ratio,
        "void_ratio": end.void_ratio,
        "av_per_mpa": av,
        "mv_m2_per_mn": mv,
        "drainage_path_mm": drainage_path(sheet, start, end),
        "permeability_m_per_s": cv / YEAR * mv / 1000 * UNIT_WEIGHT_OF_WATER if cv and mv and mv > 0 else None,
        "secondary_compression_index": (
            creep.strain * (1 + scale.void_ratio) if creep.strain is not None and scale.void_ratio else None
        ),
        "secondary_strain_pct": percent(creep.strain),
        **step.curve,
    }
