"""A box of 100 mm, so that 10 N is 1 kPa and 1 mm is 1 %."""

import math

import numpy as np
import pytest
from pytest import approx

BOX = {"test": "direct_shear", "specimen": {"width": "100 mm", "height": "25 mm"}, "normal_stress": "100 kPa"}


def columns(moved, stresses):
    return {"horizontal_displacement (mm)": moved, "shear_load (N)": 10 * np.array(stresses)}


@pytest.mark.parametrize(
    ("stresses", "kind", "at", "strength"),
    [
        ([0, 70, 60, 55, 55], "peak", 2, 70),
        ([0, 30, 50, 56, 60], "limit", 15, 57),
        ([0, 50, 58, 58, 58], "limit", 15, 58),
    ],
)
def test_failure_is_the_peak_or_else_at_15_percent(analyse, table, stresses, kind, at, strength):
    failure = analyse(**BOX, shear=table(columns([0, 2, 8, 14, 18], stresses))).first["failure"]
    assert (failure["kind"], failure["horizontal_displacement_mm"]) == (kind, approx(at))
    assert failure["shear_stress_kpa"] == approx(strength)


def test_area_correction_of_square_and_round_boxes(analyse, table):
    readings = table(columns([0, 5, 10, 15], [0, 30, 45, 30]))
    square = analyse(**BOX, area_correction="yes", shear=readings).first["failure"]
    assert (square["shear_stress_kpa"], square["normal_stress_kpa"]) == approx((50, 100 / 0.9))
    # Two circles of radius 50 mm, 10 mm apart.
    lens = 2 * 50**2 * math.acos(10 / 100) - 5 * math.sqrt(100**2 - 10**2)
    round_box = analyse(**BOX | {"specimen": {"diameter": "100 mm"}}, area_correction="yes", shear=readings)
    assert round_box.first["failure"]["shear_stress_kpa"] == approx(450e3 / lens)


def test_divisions_and_a_normal_load(analyse, table):
    readings = table({"dial": [0, 200, 400], "ring": [0, 140, 120], "vertical_dial": [500, 480, 470]})
    divisions = {"dial": "0.01 mm", "ring": "5 N", "vertical_dial": "0.002 mm"}
    sheet = BOX | {"normal_stress": None, "normal_load": "2 kN"}
    failure = analyse(**sheet, divisions=divisions, shear=readings).first["failure"]
    found = [failure[key] for key in ("normal_stress_kpa", "shear_stress_kpa", "vertical_displacement_mm")]
    assert found == approx([200, 70, -0.04])


def reversals(strengths, *, signed=True):
    forth = np.arange(1.0, 11)
    moved, stresses = [0.0, *forth], [0, 50, 70, 60, 52, 48, *[strengths[0]] * 5]
    for number, strength in enumerate(strengths[1:]):
        back = number % 2 == 0
        moved += list(10 - forth if back else forth)
        stresses += [(-1 if back and signed else 1) * strength * share for share in (0.6, 1.1, *[1] * 8)]
    return columns(moved, stresses)


@pytest.mark.parametrize("signed", [True, False])
def test_residual_strength_by_reversals(analyse, table, signed):
    result = analyse(**BOX, method="residual", shear=table(reversals([45, 32, 25.3, 25], signed=signed)))
    assert result.first["failure"]["shear_stress_kpa"] == approx(70)
    assert [stroke["shear_stress_kpa"] for stroke in result.first["strokes"]] == approx([45, 32, 25.3, 25])
    assert result.first["residual"] == {
        "normal_stress_kpa": 100,
        "shear_stress_kpa": approx(25),
        "strokes": 4,
        "settled": True,
    }
    assert result.first["curve"]["travel_mm"] == approx(list(range(41)))


def test_a_strength_that_still_falls_is_not_called_residual_in_silence(analyse, table):
    result = analyse(**BOX, method="residual", shear=table(reversals([45, 32, 25])))
    assert result.first["residual"]["settled"] is False and "residual_not_reached" in result.codes


def test_a_box_that_is_wound_back_unread(analyse, table):
    moved = [0, 2, 4, 6, 8] * 3
    stresses = [0, 70, 55, 45, 45, 0, 28, 30, 30, 30, 0, 28, 30, 29.8, 29.8]
    specimen = analyse(**BOX, method="residual", shear=table(columns(moved, stresses))).first
    assert [stroke["shear_stress_kpa"] for stroke in specimen["strokes"]] == approx([45, 30, 29.8])


def test_overrides(analyse, table):
    result = analyse(**BOX, shear=table(reversals([45, 32])), failure_at="3.5 mm", residual_shear_stress="20 kPa")
    assert result.first["failure"]["shear_stress_kpa"] == approx(56)
    assert result.first["residual"]["shear_stress_kpa"] == 20
    assert result["overrides"] == ["specimens.0.failure_at", "specimens.0.residual_shear_stress"]


def test_state_follows_the_settlement(analyse, table):
    specimen = BOX["specimen"] | {"dry_mass": "337.5 g", "specific_gravity": "2.7"}
    readings = table(columns([0, 2, 8], [0, 70, 60]) | {"axial_displacement (mm)": [1, 1.2, 1.25]})
    found = analyse(**BOX | {"specimen": specimen}, consolidation={"height_change": "1 mm"}, shear=readings).first
    assert [found[state]["void_ratio"] for state in ("initial", "consolidated", "final")] == approx([1, 0.92, 0.9])


def test_refusals(refusal, table):
    readings = table(columns([0, 2, 8], [0, 70, 60]))
    assert "normal_stress: missing" in refusal(**BOX | {"normal_stress": None}, shear=readings)
    assert "specimen.width: missing" in refusal(**BOX | {"specimen": {"height": "20 mm"}}, shear=readings)
    assert "check its unit" in refusal(**BOX, shear=readings, consolidation={"height_change": "30 mm"})
