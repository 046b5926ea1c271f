"""The triaxial tests: saturate, consolidate, dock, shear, unload. UU leaves out the second, and usually the first."""

import math
from typing import Any, NamedTuple

from analysis._sheets import Source
from analysis._sheets.triaxial import Sheet
from analysis._yaml import Location
from daq._procedures import Plan, require_channels, require_within, strength
from daq._procedures.strength import is_written, last, place, quantities, stated
from daq._roles import stress_words
from daq._runs.records import StageRecord
from daq._stages.base import Equipment, Stage
from daq._stages.choose_rate import ChooseRate
from daq._stages.compress import GAUGE, LOAD, MOTOR, Compress
from daq._stages.confine import Confine
from daq._stages.motor import can_reverse
from daq._stages.pressures import BACK, CELL, DRAIN, PORE
from daq._stages.saturate import Saturate
from daq._stages.set import Set
from daq._stages.unload import Unload

WEAKEST = {"UU": 0.0, "CU": 0.35, "CD": 0.7}  # deviator stress at failure over σ₃′, for φ′ = 15°
USEFUL_BACK_PRESSURE = 100.0  # kPa; a rig with less room than this cannot saturate
HEADROOM = 5.0  # kPa below a limit, so that noise and overshoot do not trip it
VOLUME_SEEN = 1e-4  # of the specimen's volume: this much shows that the drain has been opened


class Pressures(NamedTuple):
    cell: float | None  # None: `effective` above the back pressure at which saturation ends
    effective: float  # 0 in UU
    back: float | None
    at: Location


def plan(source: Source[Sheet], rig: Equipment) -> Plan:
    sheet, facts = source.sheet, strength.specimen_facts(source)
    if sheet.method is None:
        raise source.error(("method",), "missing; write UU, CU or CD")
    pressures, consolidated = _pressures(source), sheet.method != "UU"
    saturated = sheet.saturate is not None and (consolidated or bool(pressures.back) or is_written(source, "saturate"))
    needed = {GAUGE: True, LOAD: True, "volume": consolidated, PORE: saturated or sheet.method == "CU"}
    require_channels(source, rig, *(role for role, wanted in needed.items() if wanted))
    _check_limits(source, rig, pressures, facts)
    has_back = saturated or bool(pressures.back) or BACK in rig.actuators
    has_drain = consolidated or has_back or DRAIN in rig.actuators
    gauging = sheet.measure_height and (saturated or consolidated) and can_reverse(rig, MOTOR)

    stages: list[Stage] = []
    if gauging:
        stages.append(strength.docking(source, rig, "Find the top of the specimen", "height", withdraw=True))
    if saturated:
        stages.append(_saturation(source, rig, pressures))
        if gauging and consolidated:
            stages.append(strength.docking(source, rig, "Measure the height after saturation", "height", withdraw=True))
    back = None if saturated or not has_back else pressures.back or 0.0
    stages.append(_confining(sheet, pressures._replace(back=back), has_drain))
    if consolidated:
        name = f"Consolidate at {stress_words(pressures.effective)}"
        seen = {"least_movement": max(0.02, VOLUME_SEEN * facts["volume"])}
        seen["settled_movement"] = sheet.consolidate.settled * facts["volume"]
        stages.append(strength.consolidation(source, name, role=DRAIN, target=1, gauge="volume", **seen))
        stages.append(_rate(source))
    if sheet.method == "CU":
        stages.append(Set(name="Shut the drain", purpose="drainage", targets={DRAIN: 0}))
    stages.append(strength.docking(source, rig, "Dock the ram", consolidated=consolidated))
    stages.append(_shear(source, rig, has_drain))
    stages.append(
        Unload(
            name="Take off the load and the pressures",
            purpose="unloading",
            motor=MOTOR,
            speed=sheet.unloading_rate,
            free=2 * sheet.contact * facts["area"] / 1e6,
            has_drain=has_drain,
            pressures=(BACK, CELL) if has_back else (CELL,),
            bleed=sheet.bleeding_time,
            rate=sheet.pressure_rate,
            tolerance=sheet.pressure_tolerance,
        )
    )
    return Plan(stages, facts)


def _pressures(source: Source[Sheet]) -> Pressures:
    cell, back, effective = (stated(source, key) for key in (CELL, BACK, "effective_stress"))
    at_cell, at_effective = place(source, CELL), place(source, "effective_stress")
    if cell is not None and back and back >= cell:
        raise source.error(place(source, BACK), f"must be below the cell pressure, {stress_words(cell)}")
    if source.sheet.method == "UU":
        if effective is not None:
            raise source.error(at_effective, "a UU test is not consolidated; give cell_pressure in its place")
        if cell is None:
            raise source.error(at_cell, 'missing; add one, such as "cell_pressure: 100 kPa"')
        return Pressures(cell, 0.0, back, at_cell)
    if effective is None:
        if cell is None or back is None or cell <= back:
            raise source.error(at_effective, 'missing; add one, such as "effective_stress: 200 kPa"')
        return Pressures(None, cell - back, back, at_cell)
    if cell is not None:
        if cell < effective or (back is not None and abs(cell - back - effective) > 0.5):
            raise source.error(at_cell, "is not the back pressure plus the effective stress; leave it out")
        back = cell - effective
    return Pressures(None, effective, back, at_effective)


def _given_rate(source: Source[Sheet]) -> float | None:
    sheet, rate = source.sheet, stated(source, "strain_rate")
    usual = sheet.rates.brittle if sheet.brittle else sheet.rates.plastic
    return rate or (usual if sheet.method == "UU" else None)


def _check_limits(source: Source[Sheet], rig: Equipment, pressures: Pressures, facts: dict[str, Any]) -> None:
    sheet = source.sheet
    cell = (pressures.back or 0.0) + pressures.effective if pressures.cell is None else pressures.cell
    if pressures.back:
        require_within(source, place(source, BACK), rig, BACK, pressures.back)
    require_within(source, pressures.at, rig, CELL, cell)
    if rate := _given_rate(source):
        require_within(source, place(source, "strain_rate"), rig, MOTOR, rate * facts["height"])
    strength.require_travel(source, ("specimen", "height"), rig, MOTOR, sheet.stop.strain * facts["height"])
    least = WEAKEST[sheet.method or "UU"] * pressures.effective * facts["area"] / 1e6
    strength.require_load(source, pressures.at, rig, MOTOR, least)


def _difference(sheet: Sheet, pressures: Pressures) -> float:
    """Of the cell above the back pressure in saturation: less than the specimen is to be consolidated to."""
    usual = sheet.saturate.difference if sheet.saturate else 10.0
    return usual if not pressures.effective or usual < pressures.effective else pressures.effective / 2


def _saturation(source: Source[Sheet], rig: Equipment, pressures: Pressures) -> Stage:
    sheet, settings = source.sheet, source.sheet.saturate
    assert settings
    difference = _difference(sheet, pressures)
    if difference > settings.largest_difference:
        limit = stress_words(settings.largest_difference)
        raise source.error(("saturate", "difference"), f"is above largest_difference, {limit}; lower it")
    above = max(difference + settings.b_increase, pressures.effective)  # the most that the cell leads by
    largest, at = settings.largest_back_pressure, pressures.at
    if pressures.back is not None:
        largest, at = pressures.back, place(source, BACK)
    elif is_written(source, "saturate", "largest_back_pressure"):
        at = ("saturate", "largest_back_pressure")
    else:
        room = min(strength.highest(rig, BACK), strength.highest(rig, CELL) - above) - HEADROOM
        room = min(room, rig.channels[PORE][1] - above - HEADROOM)
        largest = min(largest, max(room, USEFUL_BACK_PRESSURE))
    if pressures.cell is not None and pressures.back is None:
        largest = max(0.0, min(largest, pressures.cell - difference))
    require_within(source, at, rig, BACK, largest)
    if largest + above > (limit_of_cell := strength.highest(rig, CELL)):
        raise source.error(
            at,
            f"with a back pressure of {stress_words(largest)} the cell needs {stress_words(largest + above)}, beyond "
            f"the rig's limit of {stress_words(limit_of_cell)}; lower the pressures or choose another rig",
        )
    # Behind the shut drain of a saturated specimen, the pore pressure rises with the cell's.
    pore = largest + (above if sheet.consolidate.ramp is None else difference + settings.b_increase) - difference
    if pore > (limit_of_pore := rig.channels[PORE][1]):
        raise source.error(
            at,
            f"the pore pressure would reach {stress_words(pore)}, beyond the limit of its channel, "
            f"{stress_words(limit_of_pore)}; lower the pressures or choose another rig",
        )
    return Saturate(
        name=f"Saturate, with up to {stress_words(largest)} of back pressure",
        purpose="saturation",
        increase=settings.step,
        difference=difference,
        largest_difference=min(settings.largest_difference, pressures.effective or math.inf),
        least_back_pressure=pressures.back or 0.0,
        largest_back_pressure=largest,
        check_every=settings.check_every,
        least_wait=settings.least_wait,
        most_wait=max(settings.least_wait, settings.most_wait),
        b_increase=settings.b_increase,
        b_wait=settings.b_wait,
        saturated_b=sheet.saturated_b,
        rate=sheet.pressure_rate,
        tolerance=min(sheet.pressure_tolerance, difference / 3),
    )


def _confining(sheet: Sheet, pressures: Pressures, has_drain: bool) -> Stage:
    stress = pressures.effective or pressures.cell or 0.0
    return Confine(
        name=f"Raise the cell to {stress_words(stress)}{' effective' if pressures.effective else ''}",
        purpose="confining",
        cell=pressures.cell,
        effective=pressures.effective,
        back=pressures.back,
        has_drain=has_drain,
        drained_over=sheet.consolidate.ramp if pressures.effective else None,
        lead=_difference(sheet, pressures),
        wait=sheet.confining_time,
        rate=sheet.pressure_rate,
        tolerance=max(sheet.pressure_tolerance, sheet.pressure_tolerance_share * stress),
    )


def _rate(source: Source[Sheet]) -> Stage:
    sheet, rates = source.sheet, source.sheet.rates
    drained = rates.drained_t50s * (rates.strips_factor if sheet.filter_strips else 1.0)
    return ChooseRate(
        name="Choose the rate of shear",
        purpose="rate",
        motor=MOTOR,
        key="strain_rate",
        given=_given_rate(source) is not None,
        distance=rates.failure_strain,
        t50s=drained if sheet.method == "CD" else rates.undrained_t50s,
        fastest=rates.fastest,
        t50=strength.stated_t50(source),
        assumed_t50=rates.assumed_t50,
    )


def _shear(source: Source[Sheet], rig: Equipment, has_drain: bool) -> Stage:
    sheet, drained = source.sheet, source.sheet.method == "CD"
    return Compress(
        name="Shear, drained" if drained else "Shear, undrained",
        purpose="shear",
        strain_rate=_given_rate(source),
        drain=int(drained) if has_drain else None,
        schedule=strength.strain_schedule(sheet),
        strain=sheet.stop.strain,
        fall=sheet.stop.fall if sheet.method != "UU" or is_written(source, "stop", "fall") else None,
        past_peak=sheet.stop.past_peak,
        excess=sheet.rates.excess_pore_pressure if drained and PORE in rig.channels else None,
        slowest=sheet.rates.slowest if drained else 1.0,
    )


def recorded_data(source: Source[Sheet], stages: list[StageRecord]) -> dict[str, Any]:
    data = strength.compression_data(stages)
    if confining := last(stages, "confining"):
        data |= quantities(**{role: (confining.outcome.get(role), "kPa") for role in (CELL, BACK)})
    docked = dock.outcome if (dock := last(stages, "docking")) else {}
    if saturation := last(stages, "saturation"):
        # The first contact after it shows what saturation did to the height.
        gauged = [each for each in stages if each.purpose == "height" and each.number > saturation.number]
        outcome = gauged[0].outcome if gauged else docked if source.sheet.method == "UU" else {}
        keys = (CELL, BACK, "cell_increase", "pore_increase")
        checks = [
            quantities(**{key: (each[key], "kPa") for key in keys}) for each in saturation.outcome.get("checks", ())
        ]
        times = quantities(time=(strength.lasted(saturation), "s"), height_change=(outcome.get("shortening"), "mm"))
        data["saturation"] = times | {"b_checks": checks}
    if (held := last(stages, "consolidation")) and held.outcome.get("applied", True):
        data["consolidation"] = strength.consolidation_data(held) | quantities(
            height_change=(docked.get("shortening"), "mm"),
            volume_change=(docked.get("drained"), "cm3"),
        )
    return strength.unless_written(source, data)
