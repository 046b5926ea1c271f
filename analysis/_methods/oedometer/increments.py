"""Increments from timed readings."""

from dataclasses import replace
from statistics import median

import numpy as np

from analysis._methods import Result, Warnings
from analysis._methods.consolidation import OverrideError, analyse_curve
from analysis._methods.oedometer.readings import IncrementReadings, numbered, read_increments
from analysis._methods.oedometer.steps import Level, Scale, Step, drainage_path, frame_deflection, no_curve
from analysis._sheets import Source
from analysis._sheets.oedometer import Sheet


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
        unread = increment.cut_short or increment.wild_end
        following = increments[index + 1].zero if unread and index + 1 < len(increments) else None
        last = increment.end if following is None else following
        deflection = frame_deflection(sheet, stress, increment.stress, last - float(increment.settlement[0]))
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


def flooded_before(sheet: Sheet, stresses: list[float]) -> int | None:
    """The index of the first increment after flooding."""
    if sheet.flood is None:
        return None
    under = [sheet.initial_stress or sheet.seating or 0.0, *stresses]
    return next((index for index, stress in enumerate(under) if stress >= sheet.flood * (1 - 1e-6)), None)


def _stopped_early(sheet: Sheet, earlier: list[Step], duration: float, curve: Result) -> bool:
    if curve["state"] == "finished" and not sheet.run:
        return False
    if sheet.run and sheet.run.state == "completed":
        return False
    durations = [step.duration for step in earlier if step.duration]
    if sheet.run:
        return duration < 0.99 * (median(durations) if durations else sheet.hold.most or np.inf)
    return bool(durations) and duration < median(durations) / 4 and curve["state"] != "too_fast"
