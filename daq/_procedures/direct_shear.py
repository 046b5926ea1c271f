"""Direct shear: seat, soak, consolidate, free the box, shear, unload. The quick test neither soaks nor consolidates."""

from typing import Any

from analysis._sheets import Source
from analysis._sheets.direct_shear import Sheet
from daq._procedures import Plan, require_channels, require_stress, require_within, strength
from daq._procedures.strength import is_written, last, place, quantities, stated
from daq._roles import duration_words, stress_words
from daq._runs.records import StageRecord
from daq._stages.ask import Ask
from daq._stages.base import Equipment, Stage
from daq._stages.choose_rate import ChooseRate
from daq._stages.motor import can_reverse
from daq._stages.schedule import Schedule
from daq._stages.set import Set
from daq._stages.stroke import GAUGE, LOAD, MOTOR, Stroke
from daq._stages.swell import Swell
from daq._stages.unload import Unload

HEIGHT, STRESS = "axial_displacement", "vertical_stress"
WEAKEST = 0.27  # tan 15°
FREE = 1.0  # kPa of shear stress that counts as none


def plan(source: Source[Sheet], rig: Equipment) -> Plan:
    sheet, facts = source.sheet, strength.specimen_facts(source)
    if sheet.method is None:
        raise source.error(("method",), "missing; write quick, slow or residual")
    quick = sheet.method == "quick"
    require_channels(source, rig, GAUGE, LOAD, *(() if quick else (HEIGHT,)))
    stress = _normal_stress(source, rig, facts["area"])
    if sheet.method == "residual" and MOTOR in rig.actuators and not can_reverse(rig, MOTOR):
        raise source.error(("method",), "the rig's motor cannot reverse; give it a `direction` or choose another rig")

    seating = {STRESS: min(sheet.seating, stress)} if sheet.seating else {}
    name = f"Seat at {stress_words(seating[STRESS])}" if seating else "Zero the gauge"
    zero = (HEIGHT,) if HEIGHT in rig.channels else ()
    stages: list[Stage] = [Set(name=name, purpose="seating", targets=seating, wait=sheet.seating_time, zero=zero)]
    stages += _soaking(source, stress)
    if quick:
        name = f"Load to {stress_words(stress)}"
        stages.append(Set(name=name, purpose="loading", targets={STRESS: stress}, wait=sheet.seating_time))
    else:
        held = {"role": STRESS, "settled_movement": sheet.consolidate.settled * facts["height"]}
        for step in sheet.load_steps:
            if step < stress:
                name, skip = f"Load to {stress_words(step)}", "swelling_pressure"
                stages.append(strength.consolidation(source, name, "loading", target=step, skip_below=skip, **held))
        stages.append(strength.consolidation(source, f"Consolidate at {stress_words(stress)}", target=stress, **held))
        stages.append(_rate(source))
    words = f"Take out the clamping screws and set a gap of {sheet.gap:g} mm between the halves. Then confirm."
    stages += [Ask(name="Free the box", purpose="freeing", text=words), _shear(source, rig)]
    stages.append(
        Unload(
            name="Take off the loads",
            purpose="unloading",
            motor=MOTOR,
            speed=sheet.unloading_rate,
            free=FREE * facts["area"] / 1e6,
            pressures=(STRESS,),
            rate=max(5.0, stress / 10),
        )
    )
    return Plan(stages, facts)


def _normal_stress(source: Source[Sheet], rig: Equipment, area: float) -> float:
    stress, load = stated(source, "normal_stress"), stated(source, "normal_load")
    at = place(source, "normal_load" if load else "normal_stress")
    if (stress is None) == (load is None):
        raise source.error(at, 'give normal_stress or normal_load, such as "normal_stress: 200 kPa", and not both')
    stress = stress or 1e6 * load / area
    require_stress(source, at, rig, stress)
    if source.sheet.seating:
        require_within(source, ("seating",), rig, STRESS, source.sheet.seating)
    for index, step in enumerate(source.sheet.load_steps):
        if step < stress:
            require_within(source, ("load_steps", index), rig, STRESS, step)
    normal = stress * area / 1e6
    strength.require_load(source, at, rig, MOTOR, 0.0 if source.sheet.method == "quick" else WEAKEST * normal)
    return float(stress)


def _soaking(source: Source[Sheet], stress: float) -> list[Stage]:
    sheet, soaked = source.sheet, stated(source, "soaked")
    time = stated(source, "soaking_time") or sheet.soak
    if sheet.method == "quick" and not (is_written(source, "soak") or stated(source, "soaking_time")):
        time = None
    if soaked is False or not (time or soaked):
        return []
    if not time or sheet.swelling is None:
        return [Set(name="Soak", purpose="flooding", targets={"flood": 1}, wait=time or 0.0)]
    return [
        Swell(
            name=f"Soak for {duration_words(time)}, holding back swelling",
            purpose="flooding",
            trigger=sheet.swelling.trigger,
            increase=sheet.swelling.step,
            increase_fraction=sheet.swelling.step_fraction,
            ceiling=stress,
            quiet=min(sheet.swelling.quiet, time),
            least=time,
        )
    ]


def _rate(source: Source[Sheet]) -> Stage:
    rates = source.sheet.rates
    return ChooseRate(
        name="Choose the rate of shear",
        purpose="rate",
        motor=MOTOR,
        key="shear_rate",
        given=stated(source, "shear_rate") is not None,
        distance=rates.failure_displacement,
        t50s=rates.t50s,
        fastest=rates.fastest,
        t50=strength.stated_t50(source),
        without_t50=rates.without_t50,
        assumed_t50=rates.assumed_t50,
    )


def _shear(source: Source[Sheet], rig: Equipment) -> Stage:
    sheet, width = source.sheet, source.sheet.specimen.mean_width or 0.0
    rate = stated(source, "shear_rate") or (sheet.rates.quick if sheet.method == "quick" else None)
    if rate:
        require_within(source, place(source, "shear_rate"), rig, MOTOR, rate)
    if is_written(source, "stroke"):
        strength.require_travel(source, ("stroke",), rig, MOTOR, sheet.stroke * width)
    residual = sheet.method == "residual"
    return Stroke(
        name="Shear back and forth" if residual else "Shear",
        purpose="shear",
        label="stroke",
        rate=rate,
        width=width,
        length=min(sheet.stroke * width, strength.travel_of(rig, MOTOR)),
        schedule=Schedule(times=sheet.read_at_widths, every=sheet.read_every_width),
        most_strokes=sheet.most_strokes if residual else 1,
        agreement=sheet.residual_agreement,
    )


def recorded_data(source: Source[Sheet], stages: list[StageRecord]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    strokes = [stage for stage in stages if stage.purpose == "shear" and stage.outcome.get("rate") != 0]
    if soaking := last(stages, "flooding"):
        swelling = soaking.outcome.get("swelling_pressure")
        data |= {"soaked": True}
        data |= quantities(soaking_time=(strength.lasted(soaking), "s"), swelling_pressure=(swelling, "kPa"))
    elif stated(source, "soaked") is None:
        data["soaked"] = False
    if (held := last(stages, "consolidation")) and held.outcome.get("applied", True):
        settlement = strokes[0].outcome.get("settlement") if strokes else None  # since seating, under every load
        data["consolidation"] = strength.consolidation_data(held) | quantities(height_change=(settlement, "mm"))
    if strokes:
        rows = [{"stage": stage.number, "stroke": count} for count, stage in enumerate(strokes, 1)]
        data |= {"shear": {"file": "readings.csv", "stages": rows}, "zero": "none"}
        if rate := strokes[0].outcome.get("rate"):
            data |= quantities(shear_rate=(60 * rate, "mm/min"))
        if stopped_by := strokes[-1].outcome.get("stopped_by"):
            data["stopped_by"] = stopped_by
    return strength.unless_written(source, data)
