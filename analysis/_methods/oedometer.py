"""Oedometer results."""

from dataclasses import dataclass

import numpy as np

from analysis._methods import Result, Warnings
from analysis._methods.consolidation import primary_progress
from analysis._sheets import Source
from analysis._sheets.oedometer import Sheet
from analysis._tables import Array, read_table
from analysis._units import YEAR


@dataclass(frozen=True)
class IncrementReadings:
    stress: float
    time: Array
    settlement: Array  # from the start of the test


def increment_readings(source: Source[Sheet]) -> list[IncrementReadings]:
    """The sheet's readings, increment by increment, without gaps."""
    sheet = source.sheet
    if sheet.readings is None or sheet.specimen.mean_height is None:
        raise source.error((), "nothing to analyse; give `readings` and the specimen's height")
    table = read_table(source, sheet.readings, ("readings",), required=("increment", "stress", "time"))
    if "axial_displacement" in table:
        settlement = table["axial_displacement"]
    else:
        settlement = table["axial_strain"] * sheet.specimen.mean_height
    groups = [(table["increment"] == n) & np.isfinite(settlement) for n in np.unique(table["increment"])]
    return [IncrementReadings(float(table["stress"][g][0]), table["time"][g], settlement[g]) for g in groups if g.any()]


def analyse(source: Source[Sheet], warnings: Warnings) -> Result:
    height = source.sheet.specimen.mean_height or np.nan
    increments = []
    for readings in increment_readings(source):
        t50 = primary_progress(list(readings.time), list(readings.settlement))["t50_s"]
        path = (height - (readings.settlement[0] + readings.settlement[-1]) / 2) / 2
        fit = {"t50_s": t50, "cv_m2_per_year": 0.197 * path**2 / t50 * YEAR / 1e6} if t50 else None
        strain = 100 * readings.settlement[-1] / height
        increments.append({"stress_kpa": readings.stress, "axial_strain_pct": strain, "model_fit": fit})
    return {"increments": increments}
