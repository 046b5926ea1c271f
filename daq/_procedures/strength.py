"""What the procedures of the strength tests share."""

import math
from typing import Any

from analysis._sheets import Source
from analysis._sheets.strength_settings import CompressionSettings, Consolidate
from analysis._yaml import Location
from daq._roles import MOTORS, role_words
from daq._runs.records import StageRecord
from daq._stages.base import Equipment
from daq._stages.dock import Dock
from daq._stages.hold import Hold
from daq._stages.schedule import Schedule

DOCKING_STEP = 0.005  # mm between polls, at most
UNBOUNDED = (-math.inf, math.inf)


def specimen_facts(source: Source[Any]) -> dict[str, Any]:
    """The specimen's size, as the stages need it. Refuses a sheet that holds results, or has no size."""
    sheet = source.sheet
    for key in ("specimens", "failures"):
        if getattr(sheet, key):
            raise source.error((key,), "a run tests one specimen; describe it under `specimen`, in a sheet of its own")
    across = "width" if sheet.test == "direct_shear" else "diameter"
    for key, size in ((across, sheet.specimen.area), ("height", sheet.specimen.mean_height)):
        if size is None:
            raise source.error(("specimen", key), "missing; measure the specimen before the test")
    return {"area": sheet.specimen.area, "height": sheet.specimen.mean_height, "volume": sheet.specimen.volume}


def stated(source: Source[Any], key: str) -> Any:
    """What is done to the specimen may stand under `specimen`, or at the top of the sheet."""
    value = getattr(source.sheet.specimen, key)
    return getattr(source.sheet, key) if value is None else value


def place(source: Source[Any], key: str) -> Location:
    return (key,) if getattr(source.sheet.specimen, key) is None else ("specimen", key)


def is_written(source: Source[Any], *keys: str) -> bool:
    """In the sheet itself, as against its standard."""
    data: Any = source.written.data
    for key in keys:
        if not isinstance(data, dict) or key not in data:
            return False
        data = data[key]
    return True


def highest(rig: Equipment, role: str) -> float:
    return min(rig.actuators.get(role, UNBOUNDED)[1], rig.channels.get(role, UNBOUNDED)[1])


def travel_of(rig: Equipment, motor: str) -> float:
    low, high = rig.channels[MOTORS[motor][0]]
    return high - low


def require_travel(source: Source[Any], at: Location, rig: Equipment, motor: str, travel: float) -> None:
    if travel > (span := travel_of(rig, motor)):
        raise source.error(
            at,
            f"this needs {travel:.3g} mm of travel, and the limits of the rig's {role_words(MOTORS[motor][0])} channel "
            f"allow {span:.3g} mm; stop sooner or choose another rig",
        )


def require_load(source: Source[Any], at: Location, rig: Equipment, motor: str, least: float) -> None:
    """Refuse a sheet whose `expected_load` is too much for the rig; or, with none, whose weakest soil would be."""
    expected, role = source.sheet.expected_load, MOTORS[motor][1]
    if (expected or least) > (limit := rig.channels[role][1]):
        words = f"{expected:.3g} kN is" if expected else f"even a weak soil would take {least:.3g} kN, which is"
        raise source.error(
            ("expected_load",) if expected else at,
            f"{words} beyond the limit of the rig's {role_words(role)} channel ({limit:.3g} kN); "
            "change it or choose another rig",
        )


def strain_schedule(sheet: CompressionSettings) -> Schedule:
    return Schedule(times=sheet.read_at_strains, every=sheet.read_every_strain)


def docking(source: Source[Any], rig: Equipment, name: str, purpose: str = "docking", **how: Any) -> Dock:
    sheet, area = source.sheet, source.sheet.specimen.area
    contact = sheet.contact
    if sheet.expected_load and not is_written(source, "contact"):
        contact = min(contact, sheet.seating_share * sheet.expected_load * 1e6 / area)
    rate = (
        sheet.docking_rate if is_written(source, "docking_rate") else min(sheet.docking_rate, DOCKING_STEP / rig.period)
    )
    reach = 10.0 + 0.1 * sheet.specimen.mean_height
    return Dock(name=name, purpose=purpose, rate=rate, contact=contact, reach=reach, **how)


def consolidation(source: Source[Any], name: str, purpose: str = "consolidation", **what: Any) -> Hold:
    sheet = source.sheet
    hold: Consolidate = sheet.consolidate
    return Hold(
        name=name,
        purpose=purpose,
        schedule=Schedule(times=sheet.read_at, every=sheet.read_every),
        until=hold.until,
        least=hold.most if hold.until == "time" else min(hold.least, hold.most),
        most=hold.most,
        margin=hold.margin,
        estimate=True,
        **what,
    )


def stated_t50(source: Source[Any]) -> float | None:
    record = stated(source, "consolidation")
    return record.t50 if record else None


def last(stages: list[StageRecord], purpose: str) -> StageRecord | None:
    return next((stage for stage in reversed(stages) if stage.purpose == purpose), None)


def table(stage: StageRecord) -> dict[str, Any]:
    return {"file": "readings.csv", "stages": [{"stage": stage.number}]}


def consolidation_data(held: StageRecord) -> dict[str, Any]:
    """A hold that was to end before its first scheduled reading has no curve."""
    has_curve = held.spec["most"] >= min(held.spec["schedule"]["times"], default=0.0)
    return {"readings": table(held)} | quantities(time=(lasted(held), "s")) if has_curve else {}


def quantities(**values: tuple[float | None, str]) -> dict[str, Any]:
    """Those that are known, as a sheet writes them."""
    return {key: f"{value:.8g} {unit}" for key, (value, unit) in values.items() if value is not None}


def lasted(stage: StageRecord) -> float | None:
    return None if stage.ended is None else max(0.0, stage.ended - stage.origin)


def compression_data(stages: list[StageRecord]) -> dict[str, Any]:
    """The stages have zeroed load and displacement, so the analysis must not."""
    if (shear := last(stages, "shear")) is None or shear.outcome.get("first_rate") == 0:
        return {}
    data: dict[str, Any] = {"shear": table(shear), "zero": "none"}
    if outcome := shear.outcome:
        data |= {"stopped_by": outcome["stopped_by"]}
        data |= quantities(strain_rate=(6000 * outcome["first_rate"] / outcome["height"], "%/min"))
    return data


def unless_written(source: Source[Any], data: dict[str, Any]) -> dict[str, Any]:
    """What the engineer has stated, perhaps by an amendment, stands."""
    kept = {key: value for key, value in data.items() if key != "zero" or not is_written(source, key)}
    for section in ("saturation", "consolidation"):
        if section in kept:
            own = ("readings", "b_checks")
            kept[section] = {k: v for k, v in kept[section].items() if k in own or not is_written(source, section, k)}
    return kept
