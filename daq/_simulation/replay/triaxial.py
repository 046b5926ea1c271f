"""A triaxial record, as a test to run and a cell that reads it back. Saturation is carried over as it is stated."""

from typing import Any

import numpy as np

from analysis._methods import Result
from analysis._sheets import Source
from analysis._sheets.triaxial import Sheet
from daq._procedures.strength import quantities
from daq._simulation.replay import Replay, strength


def prepare(source: Source[Sheet]) -> Replay:
    member, readings, result = strength.one_record(
        source, ("axial_displacement", "axial_strain"), ("axial_load", "deviator_stress")
    )
    method, (first_height, first_area) = result["method"], member.dimensions()
    if method == "CU" and "pore_pressure" not in readings.others:
        raise member.error(
            "shear", "a CU test is run with its pore pressure; `soildaq analyse` takes this record as it is"
        )
    height, volume = result["consolidated_height_mm"], result["consolidated_volume_cm3"]
    held, sheet = strength.consolidation(result, "volume_change_cm3", "volume")
    # The stages will take the height from the volume gauge alone.
    left = held.values["volume"][-1] if held else 0.0
    stage_height = first_height * (1 - 1000 * left / (first_height * first_area) / 3)
    drained = readings.change("volume") if method == "CD" else None
    area = 1000 * (volume - (0.0 if drained is None else np.nan_to_num(drained))) / height
    stroke, settings = strength.compression(member, readings, height, area, stage_height)
    settings["stop"] |= {"fall": "none", "past_peak": "none"}  # the record ends where it ends
    sheet |= strength.sheet_of(member) | settings | _before_shear(result, first_height, first_area)
    sheet |= {"method": method, "saturate": "none", "measure_height": "no", "pressure_rate": "50 kPa/s"}
    sheet |= {"confining_time": "0 s", "rates": {"excess_pore_pressure": "100000 %"}}
    sheet |= quantities(**{role: (result[f"{role}_kpa"], "kPa") for role in ("cell_pressure", "back_pressure")})
    unread = {"pore_pressure"} - readings.others.keys() | ({"volume"} if method == "UU" else set())
    return Replay(sheet, strength.player(member, "axial_rate", held, [stroke]), frozenset(unread))


def _before_shear(result: Result, height: float, area: float) -> dict[str, Any]:
    """Stated, so that the replayed specimen has the size that the recorded one had."""
    saturation, stated = result["saturation"] or {}, {}
    swell = saturation.get("height_change_mm")
    if saturation:
        stated["saturation"] = quantities(
            height_change=(swell, "mm"), time=(saturation["time_s"], "s"), b_value=(saturation["b_value"], "")
        )
    if result["method"] != "UU":
        volume = (height - 3 * (swell or 0.0)) * area / 1000
        stated["consolidation"] = quantities(
            height_change=(height - (swell or 0.0) - result["consolidated_height_mm"], "mm"),
            volume_change=(volume - result["consolidated_volume_cm3"], "cm3"),
        )
    return stated
