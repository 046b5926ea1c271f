"""Mistakes in a CU test whose deviator stress peaks at 200 kPa and 6 % strain, where σ₃′ is 93 kPa."""

import numpy as np
import pytest

from benchmarks.consolidation import SCHEDULE, settlement

STRAIN = np.array([0, 0.1, 0.2, 0.3, 0.5, 1, 1.5, 2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 18, 20]) / 100
AREA = np.pi * 25**2
LOAD = 200 * (STRAIN / 0.06) * np.exp(1 - STRAIN / 0.06) * AREA / (1 - STRAIN) / 1000
EXCESS = 60 * (1 - np.exp(-STRAIN / 0.02))
MOVED, FORCE, PORE = "Displacement (mm)", "Load (N)", "pore_pressure (kPa)"
CLEAN = {MOVED: 100 * STRAIN, FORCE: LOAD, PORE: 300 + EXCESS}
SHEET = "test: triaxial\ncell_pressure: 450 kPa\nback_pressure: 300 kPa"
SIZE = {"diameter": "50 mm", "height": "100 mm"}


@pytest.fixture
def shear(analyse, table):
    def run(columns, method="CU", **keys):
        found = analyse(SHEET, method=method, specimen=SIZE, shear=table(columns), **keys)
        return found.first, [code for code in found.codes if code != "few_specimens"]

    return run


def slipped(title, row, value):
    return CLEAN | {title: np.where(np.arange(len(STRAIN)) == row, value, CLEAN[title])}


@pytest.mark.parametrize("slip", [(MOVED, 5, 16), (MOVED, 9, 40), (MOVED, 13, 0.8), (FORCE, 4, -9999), (PORE, 12, 0)])
def test_a_wild_reading_is_left_out(shear, slip):
    specimen, codes = shear(slipped(*slip))
    assert specimen["failure"]["deviator_kpa"] == pytest.approx(200)
    assert specimen["failure"]["sigma3_effective_kpa"] == pytest.approx(93, abs=0.1)
    assert codes == ["wild_reading"]


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        (CLEAN, []),
        (slipped(MOVED, 19, 16.2), []),  # the ram was drawn back
        (slipped(FORCE, 17, 9999), ["lone_peak"]),
        (slipped(FORCE, 5, 9999), ["lone_peak"]),
        (CLEAN | {FORCE: 1000 * LOAD}, ["strength_unlikely"]),
        (CLEAN | {PORE: EXCESS}, ["pore_pressure_off"]),
        (CLEAN | {FORCE: np.append(np.zeros(7), LOAD[:-7])}, ["slack"]),
    ],
)
def test_a_doubtful_strength_is_flagged(shear, columns, expected):
    assert shear(columns)[1] == expected


def test_excess_pore_pressure_and_volumetric_strain_as_columns(shear):
    specimen, _ = shear({MOVED: 100 * STRAIN, FORCE: LOAD, "Excess pore pressure (kPa)": EXCESS})
    assert specimen["failure"]["sigma3_effective_kpa"] == pytest.approx(93, abs=0.1)
    drained = {MOVED: 100 * STRAIN, FORCE: LOAD * (1 - EXCESS / 2000)}
    specimen, codes = shear(drained | {"Volumetric strain (%)": EXCESS / 20}, "CD")
    assert (specimen["failure"]["deviator_kpa"], codes) == (pytest.approx(200), [])
    assert shear(drained | {"volume (ml)": 40 - EXCESS / 10}, "CD")[1] == ["dilates_at_once"]


def test_a_misread_last_volume_is_not_the_volume_change(shear, table):
    volume = settlement(SCHEDULE, 600, 8) + 5 * (SCHEDULE[-1] == SCHEDULE)
    specimen, _ = shear(CLEAN, consolidation=table({"time (s)": SCHEDULE, "volume (ml)": volume}, "volume.csv"))
    assert specimen["consolidation"]["volume_change_cm3"] == pytest.approx(8, abs=0.01)


def test_masses_that_cannot_be(analyse, refusal):
    sheet = "test: unconfined\nfailures: [{axial_stress: 50 kPa}]"
    assert "no soil has a density of 1935 Mg/m3" in refusal(sheet, specimen=SIZE | {"wet_mass": "380 kg"})
    weighed = SIZE | {"wet_mass": "380 g", "dry_mass": "300 g", "specific_gravity": 2.7}
    assert analyse(sheet, specimen=weighed | {"water_content": "26 %", "initial_void_ratio": 0.77}).codes == []
    assert analyse(sheet, specimen=weighed | {"water_content": "6 %"}).codes == ["values_disagree"]
    assert analyse(sheet, specimen=weighed | {"initial_void_ratio": 1.2}).codes == ["values_disagree"]
    assert analyse(sheet, specimen=weighed | {"final_wet_mass": "470 g"}).codes == ["saturation_over_100"]
