"""Oedometer results."""

from analysis._methods import Result, Warnings
from analysis._methods.consolidation import OverrideError
from analysis._methods.oedometer.compression import Axis, Branch, longest, spaced, split_branches, virgin_part
from analysis._methods.oedometer.end_values import steps_from_curve
from analysis._methods.oedometer.increments import flooded_before, steps_from_readings
from analysis._methods.oedometer.preconsolidation import Cubic, preconsolidation
from analysis._methods.oedometer.readings import increment_readings, numbered
from analysis._methods.oedometer.steps import Scale, Step, describe_step
from analysis._methods.specimen import (
    check_final,
    check_proportions,
    check_specimen,
    describe_specimen,
    final_state,
    initial_state,
)
from analysis._sheets import Source
from analysis._sheets.curve import overridden_keys
from analysis._sheets.oedometer import Sheet

__all__ = ["analyse", "increment_readings"]

WIDE_SPREAD = 50  # %, of the three values of p_c


def analyse(source: Source[Sheet], warnings: Warnings) -> Result:
    sheet = source.sheet
    if not (sheet.readings or sheet.curve):
        raise source.error((), "nothing to analyse; give `readings` or `curve`, or run the test")
    check_specimen(sheet.specimen, sheet, warnings)
    check_proportions(sheet.specimen, sheet.proportions, warnings)
    steps, scale = (steps_from_readings if sheet.readings else steps_from_curve)(source, warnings)
    _check_steps(source, steps, warnings)
    increments, greatest = [], steps[0].previous_stress if steps else 0.0
    for step in steps:
        increments.append(describe_step(step, sheet, scale, greatest))
        greatest = max(greatest, step.stress)
    try:
        compression = _compression(sheet, steps, scale, warnings)
    except OverrideError as error:
        raise source.error(("overrides", *error.key.split(".")), str(error)) from None
    if overridden := overridden_keys(sheet.overrides, "overrides"):
        warnings.add("overridden", f"Set by hand: {', '.join(key.removeprefix('overrides.') for key in overridden)}.")
    return {
        "specimen": _specimen(sheet, steps, scale, warnings),
        "drainage": sheet.drainage,
        "flooding": _flooding(source, steps),
        "increments": increments,
        **compression,
        "overridden": overridden,
    }


def _check_steps(source: Source[Sheet], steps: list[Step], warnings: Warnings) -> None:
    sheet = source.sheet
    table = "readings" if sheet.readings else "curve"
    for step in steps:
        found = None
        if step.end.strain is not None and not -1 < step.end.strain < 1:
            found = f"a strain of {step.end.strain:.0%}; check the unit of its column and the specimen's height"
        elif step.end.void_ratio is not None and step.end.void_ratio <= 0:
            found = f"a void ratio of {step.end.void_ratio:.3f}; check its readings, the dimensions, dry mass and Gs"
        if found:
            raise source.error((table,), f"increment {step.number} ends at {found}")
    numbers = [step.number for step in steps]
    for key, named in (("increments", sheet.overrides.increments), ("leave_out", sheet.overrides.leave_out)):
        for number in named:
            if number not in numbers:
                there = f"they run from {numbers[0]} to {numbers[-1]}" if numbers else "none has begun"
                raise source.error(("overrides", key), f"there is no increment {number}; {there}")
    if sheet.curve and sheet.overrides.increments:
        raise source.error(("overrides", "increments"), "a `curve` has no timed readings to draw on; remove it")
    backwards = [
        step.number
        for step in steps
        if step.start.volume and step.end.volume
        if (step.end.volume / step.start.volume - 1) * _sign(step.stress - step.previous_stress) > 5e-4
    ]
    if backwards:
        message = f"In {numbered(backwards)} the specimen rose under a larger load, or settled under a smaller one."
        warnings.add("against_the_load", message)
    if partial := [step.number for step in steps if not step.complete]:
        message = f"The end of {numbered(partial)} was not read, so the compression curve and m_v go without it."
        warnings.add("increment_incomplete", message)
    most = max((step.stress for step in steps), default=0.0)
    if sheet.frame_deflection and most > 1.02 * sheet.frame_deflection[-1].stress:
        warnings.add("deflection_extended", f"The frame's deflection is extrapolated to {most:g} kPa.")
    if steps and sheet.specimen.mean_height is None and (sheet.readings or steps[0].end.volume is None):
        warnings.add("height_unknown", "Give specimen.height: c_v needs it, and so does the strain from a dial.")


def _sign(value: float) -> int:
    return (value > 0) - (value < 0)


def _specimen(sheet: Sheet, steps: list[Step], scale: Scale, warnings: Warnings) -> Result:
    specimen = sheet.specimen.model_copy(update={"initial_void_ratio": scale.void_ratio})
    ended = steps and steps[-1].complete and not (sheet.run and sheet.run.state == "running")
    strain = steps[-1].end.strain if ended else None
    final = final_state(specimen, None if strain is None else 1 - strain)
    check_final(final, warnings)
    if ended and final["void_ratio"] is None:
        final["void_ratio"] = steps[-1].end.void_ratio
    return {
        **describe_specimen(specimen),
        "height_of_solids_mm": scale.height / (1 + scale.void_ratio) if scale.height and scale.void_ratio else None,
        "final_height_mm": scale.height * (1 - strain) if scale.height and strain is not None else None,
        **{f"initial_{key}": value for key, value in initial_state(specimen).items()},
        **{f"final_{key}": value for key, value in final.items()},
    }


def _flooding(source: Source[Sheet], steps: list[Step]) -> Result:
    """The standard's default says how to run a test, and nothing of one that was run elsewhere."""
    sheet = source.sheet
    index = flooded_before(sheet, [step.stress for step in steps])
    known = bool(sheet.run or "flood" in source.written.data or sheet.swelling_pressure)
    stress = None
    if known and index is not None:
        stress = steps[index - 1].stress if index else sheet.seating or 0.0
    return {
        "flooded": index is not None if known else None,
        "stress_kpa": stress,
        "swelling_pressure_kpa": sheet.swelling_pressure,
        "swelling_movement_mm": sheet.swelling_movement,
    }


def _compression(sheet: Sheet, steps: list[Step], scale: Scale, warnings: Warnings) -> Result:
    overrides = sheet.overrides
    used = [step for step in steps if step.complete and step.number not in overrides.leave_out]
    branches = split_branches([(step.stress, step.end.volume) for step in used if step.end.volume])
    loading = branches.first_loading
    has_voids = bool(scale.void_ratio) or any(step.end.void_ratio is not None for step in steps)
    axis = Axis("void_ratio" if has_voids else "axial_strain_pct")
    initial = steps[0].start.volume if steps else None
    virgin = virgin_part(loading, overrides.virgin_line)
    swelling = longest(branches.unloading, overrides.swelling_line, "swelling_line")
    pressure = preconsolidation(loading, virgin, initial, axis, overrides.preconsolidation)
    _check_yield(sheet, loading, virgin, pressure, warnings)

    result: Result = {}
    lines = []
    if len(spaced(loading).stress) > 2:
        cubic = Cubic.through(spaced(loading))
        lines.append(axis.series("smooth", 10 ** cubic.cycles[::7], cubic.volume[::7]))
    parts = (("compression", virgin), ("swelling", swelling), ("recompression", longest(branches.reloading)))
    for name, part in parts:
        slope = -part.line.slope if part else None
        per_strain = not has_voids or scale.void_ratio
        result[f"{name}_index"] = slope if has_voids else None
        result[f"{name}_ratio"] = slope / (1 + (scale.void_ratio or 0)) if slope is not None and per_strain else None
        result[f"{name}_range_kpa"] = [part.stress.min(), part.stress.max()] if part else None
        if part and name != "recompression":
            lines.append(axis.line("virgin" if part is virgin else name, part.line, min(part.cycles), max(part.cycles)))
    known = pressure["stress_kpa"] and sheet.in_situ_stress
    return result | {
        "preconsolidation": pressure,
        "in_situ_stress_kpa": sheet.in_situ_stress,
        "ocr": pressure["stress_kpa"] / sheet.in_situ_stress if known else None,
        "compression_curve": {"axis": axis.name, "lines": lines},
    }


def _check_yield(sheet: Sheet, loading: Branch, virgin: Branch | None, pressure: Result, warnings: Warnings) -> None:
    stress, ratio = pressure["stress_kpa"], sheet.least_load_ratio
    if stress is None and len(loading.stress) > 2:
        warnings.add("no_preconsolidation", pressure["reason"])
    if stress and len(loading.stress) and (largest := loading.stress[-1]) < ratio * stress:
        message = f"The largest load, {largest:.0f} kPa, is under {ratio:g} times p_c ({stress:.0f} kPa)"
        warnings.add("largest_load_low", f"{message}: C_c and p_c may both be too low.")
    elif virgin and not sheet.overrides.virgin_line.given and virgin.stress[0] == loading.stress[-2]:
        warnings.add("virgin_line_short", "C_c comes from the last two loads alone; the curve may steepen yet.")
    if virgin and not sheet.overrides.virgin_line.given and _one_steep_step(spaced(loading), virgin):
        message = (
            f"C_c comes from the step to {virgin.stress[-1]:g} kPa alone, which is over twice as steep as the next"
        )
        warnings.add("virgin_line_short", f"{message}; unless the soil collapsed there, check that point.")
    if pressure["method"] not in (None, "given") and (loading.stress < 0.8 * stress).sum() < 2:
        warnings.add("first_load_high", "Only one load is well below p_c, so the bend is poorly known.")
    if (pressure["spread_pct"] or 0) > WIDE_SPREAD:
        low, high = pressure["range_kpa"]
        warnings.add("preconsolidation_spread", f"The constructions put p_c anywhere from {low:.0f} to {high:.0f} kPa.")


def _one_steep_step(loading: Branch, virgin: Branch) -> bool:
    later = loading.slopes[loading.stress[:-1] >= virgin.stress[-1]]
    return len(virgin.stress) == 2 and len(later) > 0 and bool(virgin.slopes[0] > 2 * later[0])
