"""An unconfined compression record, as a test to run and a frame that reads it back."""

from analysis._sheets import Source
from analysis._sheets.unconfined import Sheet
from daq._simulation.replay import Replay, strength


def prepare(source: Source[Sheet]) -> Replay:
    member, readings, _ = strength.one_record(
        source, ("axial_displacement", "axial_strain"), ("axial_load", "axial_stress")
    )
    height, area = member.dimensions()
    stroke, settings = strength.compression(member, readings, height, area, height)
    settings["stop"]["from_strain"] = "99 %"  # the record ends where it ends
    return Replay(strength.sheet_of(member) | settings, strength.player(member, "axial_rate", None, [stroke]))
