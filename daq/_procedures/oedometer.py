"""The oedometer test: seat, flood, then one hold for each stress."""

import math
from typing import Any

from analysis._sheets import Source
from analysis._sheets.oedometer import Increment, Sheet
from daq._procedures import Plan, require_channels, require_stress
from daq._roles import stress_words
from daq._runs.records import StageRecord
from daq._stages.base import Equipment, Stage
from daq._stages.hold import Hold
from daq._stages.schedule import Schedule
from daq._stages.set import Set
from daq._stages.swell import Swell

GAUGE, STRESS = "axial_displacement", "vertical_stress"


def plan(source: Source[Sheet], rig: Equipment) -> Plan:
    sheet = source.sheet
    for key, size in (("diameter", sheet.specimen.area), ("height", sheet.specimen.mean_height)):
        if size is None:
            raise source.error(("specimen", key), "missing; measure the specimen before the test")
    require_channels(source, rig, GAUGE)
    for index, increment in enumerate(sheet.stresses):
        require_stress(source, ("stresses", index), rig, increment.stress)
    for key, stress in (("seating", sheet.seating), ("unload_to", sheet.unload_to)):
        if stress:
            require_stress(source, (key,), rig, stress)
    increments = [*sheet.stresses, *_unloading(sheet)]
    largest = max(increment.stress for increment in increments)
    if sheet.flood is not None and sheet.flood > largest:
        raise source.error(("flood",), f"no load reaches it; flood at {stress_words(largest)} or less")

    stress = sheet.seating or 0.0
    stages: list[Stage] = [_seating(sheet)]
    dry, unloaded = sheet.flood is not None, False
    for index, step in enumerate([*increments, None]):
        if dry and stress >= (sheet.flood or 0.0) * (1 - 1e-9):
            stages.append(_flooding(sheet, largest))
            dry = False
        if step:
            unloaded |= index > 0 and step.stress < stress
            stages.append(_increment(source, step, stress, may_skip=not unloaded))
            stress = step.stress
    return Plan(stages, {"area": sheet.specimen.area})


def _unloading(sheet: Sheet) -> list[Increment]:
    stress, steps = sheet.stresses[-1].stress, []
    while sheet.unload_to and stress > sheet.unload_to:
        stress = max(stress / sheet.unload_ratio, sheet.unload_to)
        steps.append(Increment.model_construct(stress=stress))
    return steps


def _seating(sheet: Sheet) -> Stage:
    if sheet.seating is None:
        return Set(name="Zero the gauge", purpose="seating", targets={}, zero=(GAUGE,))
    name = f"Seat at {stress_words(sheet.seating)}"
    return Set(name=name, purpose="seating", targets={STRESS: sheet.seating}, wait=sheet.seating_time, zero=(GAUGE,))


def _flooding(sheet: Sheet, largest: float) -> Stage:
    if (swelling := sheet.swelling) is None:
        return Set(name="Flood", purpose="flooding", targets={"flood": 1})
    return Swell(
        name="Flood, and hold back swelling",
        purpose="flooding",
        trigger=swelling.trigger,
        increase=swelling.step,
        increase_fraction=swelling.step_fraction,
        ceiling=largest,
        quiet=swelling.quiet,
    )


def _increment(source: Source[Sheet], increment: Increment, before: float, *, may_skip: bool) -> Stage:
    sheet = source.sheet
    hold = increment.hold or sheet.hold
    usual = sheet.holds.settled if hold.until == "settled" else sheet.holds.end_of_primary
    most = hold.most or max(usual.most, hold.least or 0.0)
    least = most if hold.until == "time" else min(usual.least, most) if hold.least is None else hold.least
    verb = (
        "Hold at" if math.isclose(increment.stress, before) else "Load to" if increment.stress > before else "Unload to"
    )
    return Hold(
        name=f"{verb} {stress_words(increment.stress)}",
        purpose="increment",
        role=STRESS,
        target=increment.stress,
        schedule=Schedule(times=increment.read_at or sheet.read_at, every=sheet.read_every),
        until=hold.until,
        least=least,
        most=most,
        settled_movement=sheet.holds.settled.movement,
        margin=sheet.holds.end_of_primary.margin,
        skip_below="swelling_pressure" if may_skip else None,
    )


def recorded_data(source: Source[Sheet], stages: list[StageRecord]) -> dict[str, Any]:
    held = [stage for stage in stages if stage.purpose == "increment" and stage.outcome.get("applied", True)]
    rows = [
        {"stage": stage.number, "increment": count, "stress": f"{stage.spec['target']:.10g} kPa"}
        for count, stage in enumerate(held, 1)
    ]
    data: dict[str, Any] = {"readings": {"file": "readings.csv", "stages": rows}}
    initial = source.sheet.seating
    for stage in stages:
        if pressure := stage.outcome.get("swelling_pressure"):
            data["swelling_pressure"] = f"{pressure:.10g} kPa"
            data["swelling_movement"] = f"{stage.outcome['swelling_movement']:.4f} mm"
            initial = pressure if not held or stage.number < held[0].number else initial
    return data | ({"initial_stress": f"{initial:.10g} kPa"} if initial else {})
