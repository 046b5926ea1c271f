import math

import numpy as np
import pytest
from pytest import approx

SIZE = {"diameter": f"{math.sqrt(4000 / math.pi)} mm", "height": "80 mm"}
SHEET = {"test": "unconfined", "specimen": SIZE}
MOVED, LOADS = np.array([0, 0.8, 1.6, 4, 8]), np.array([0, 60, 100, 140, 110])
STRENGTH = 140 * 0.95


def columns(moved, loads):
    return {"axial_displacement (mm)": moved, "axial_load (N)": loads}


def test_moduli_of_a_curve_that_is_straight_to_half_its_strength(analyse, table):
    strains = np.array([0, 0.1, 0.2, 0.3, 0.5, 1, 2, 3, 4, 5])
    stresses = [0, 5, 10, 15, 25, 50, 80, 95, 100, 70]
    readings = table({"axial_strain (%)": strains, "axial_stress (kPa)": stresses, "time (min)": strains})
    result = analyse(**SHEET, shear=readings)
    moduli = result.first["moduli"]
    assert (result.first["qu_kpa"], result.first["cu_kpa"], result.first["strain_rate_pct_per_min"]) == approx(
        (100, 50, 1)
    )
    assert [moduli[f"{name}_kpa"] for name in ("initial_tangent", "secant_50", "secant_peak")] == approx(
        [5000, 5000, 2500]
    )
    assert result.codes == []


def test_divisions_in_the_sheet(analyse):
    rows = [{"dial": str(moved * 100), "ring": str(load / 2)} for moved, load in zip(MOVED, LOADS, strict=True)]
    result = analyse(**SHEET, divisions={"dial": "0.01 mm", "ring": "2 N"}, shear=rows)
    assert result.first["qu_kpa"] == approx(STRENGTH)


@pytest.mark.parametrize(
    ("moved", "loads", "zero"),
    [
        (MOVED + 5, LOADS, "auto"),
        (20 - MOVED, LOADS, "auto"),
        (-MOVED, -LOADS, "auto"),
        (MOVED + 5, LOADS + 30, "first_reading"),
        (20 - MOVED, 500 - LOADS, "first_reading"),
    ],
)
def test_gauges_that_are_not_zeroed_or_count_down(analyse, table, moved, loads, zero):
    failure = analyse(**SHEET, zero=zero, shear=table(columns(moved, loads))).first["failure"]
    assert (failure["axial_stress_kpa"], failure["axial_strain_pct"]) == approx((STRENGTH, 5))


@pytest.mark.parametrize(("shift", "code"), [(0, "load_not_zeroed"), (3, "late_start")])
def test_a_doubtful_zero_is_never_silent(analyse, table, shift, code):
    assert code in analyse(**SHEET, shear=table(columns(MOVED + shift, LOADS + 10))).codes


def test_readings_that_leave_out_the_origin_are_not_shifted(analyse, table):
    result = analyse(**SHEET, shear=table(columns(MOVED[1:], LOADS[1:])))
    assert result.first["failure"]["axial_strain_pct"] == approx(5) and "late_start" not in result.codes


def test_sensitivity_is_from_the_means(analyse):
    points = [
        {"axial_stress": "110 kPa"},
        {"axial_stress": "130 kPa"},
        {"axial_stress": "30 kPa", "condition": "Remolded"},
    ]
    assert analyse(test="unconfined", failures=points)["sensitivity"] == approx(4)


def test_conduct_of_the_test(analyse, table):
    codes = analyse(**SHEET, strain_rate="0.2 %/min", shear=table(columns(MOVED, LOADS))).codes
    assert {"rate_off", "slow_failure", "few_readings"} <= set(codes)


def test_a_remoulded_specimen_is_held_to_its_target_and_curing(analyse):
    specimen = SIZE | {"dry_mass": "120 g", "target_dry_density": "1.6 Mg/m3", "curing_time": "20 h"}
    result = analyse(
        test="unconfined", sample={"classification": "CH"}, specimen=specimen, failures=[{"axial_stress": "90 kPa"}]
    )
    assert result.codes == ["density_off_target", "curing_short"]


def test_a_missing_or_dead_column_is_refused(refusal, table):
    assert '"axial_load"' in refusal(**SHEET, shear=table({"axial_displacement (mm)": MOVED, "time (s)": MOVED}))
    assert "load never changes" in refusal(**SHEET, shear=table(columns(MOVED, 0 * LOADS)))
