"""A direct shear record, as a test to run and a box that reads it back. Every stroke is as long as the first."""

from itertools import pairwise

import numpy as np

from analysis._methods.shearing import KPA
from analysis._methods.strokes import stroke_edges
from analysis._sheets import Source
from analysis._sheets.direct_shear import Sheet
from daq._procedures.strength import quantities
from daq._simulation.replay import Replay, strength

HEIGHT = "axial_displacement"


def prepare(source: Source[Sheet]) -> Replay:
    member, readings, result = strength.one_record(source, ("horizontal_displacement",), ("shear_load", "shear_stress"))
    (_, area), width, position = member.dimensions(), member.entry.mean_width, readings.movement
    load = readings.load * (1.0 if readings.load_role == "shear_load" else area / KPA)
    columns = {HEIGHT: readings.change(HEIGHT), "time": readings.others.get("time")}
    strokes = []
    for count, (start, end) in enumerate(pairwise(stroke_edges(position, readings.others.get("stroke")))):
        travel = np.abs(position[start:end] - (position[start] if count else 0.0))
        values = {role: column[start:end] for role, column in columns.items() if column is not None}
        strokes.append(strength.trace(travel, values | {"shear_load": (-1) ** count * np.abs(load[start:end])}))
    first = strokes[0]
    # The box is zeroed before it moves, so that is where the first stroke must start from.
    moved = {role: np.append(0.0, column) for role, column in first.values.items()}
    strokes[0] = strength.trace(np.append(0.0, first.along), moved)
    speed = strength.speed_of(first, member.entry.shear_rate, 1 / 60)
    held, sheet = strength.consolidation(result, "settlement_mm", HEIGHT)
    read_at = strength.marks(strokes[0], "shear_load", width, speed)
    method = result["method"] or ("slow" if result["consolidation"] else "quick")
    method = "residual" if strokes[1:] else "slow" if method == "residual" else method
    sheet |= strength.sheet_of(member) | {"method": method, "seating": "none", "soak": "none"}
    sheet |= {"stroke": read_at[-1], "read_at_widths": read_at, "read_every_width": "99 %"}
    sheet |= quantities(normal_stress=(result["normal_stress_kpa"], "kPa"), shear_rate=(60 * speed, "mm/min"))
    sheet |= {"most_strokes": str(max(2, len(strokes)))} | ({"soaked": "yes"} if result["soaked"] else {})
    if (settlement := (result["consolidation"] or {}).get("height_change_mm")) is not None:
        sheet["consolidation"] = quantities(height_change=(settlement, "mm"))
    unread = frozenset({HEIGHT} if method == "quick" and columns[HEIGHT] is None else ())
    return Replay(sheet, strength.player(member, "shear_rate", held, strokes), unread)
