"""Unconfined compression and direct shear, from sheet to result."""

import math
from itertools import pairwise

import pytest
from pytest import approx

from tests.daq.strength.rigs import BOX, UNCONFINED, finished, messages, readings_of, started
from tests.daq.world import rig_text, runs


@pytest.mark.parametrize(
    ("soil", "constants", "rule"),
    [
        ("clay", {}, "strain"),
        ("sensitive-clay", {}, "fall"),
        ("clay", {"sensitivity": 1.16, "preconsolidation": 400, "saturation": 1.0, "suction": 400}, "steady"),
    ],
)
@runs
async def test_each_rule_ends_an_unconfined_test(tmp_path, soil, constants, rule):
    async with started(tmp_path, UNCONFINED, soil=soil, **constants) as lab:
        result = await finished(lab)
    assert result["stopped_by"] == rule
    assert result["strain_rate_pct_per_min"] == approx(1, rel=0.05)
    assert lab.model.specimen.load < 0.005


@runs
async def test_a_slow_test_takes_its_rate_from_t50(tmp_path):
    sheet = BOX | {"method": "slow", "soak": "2 h", "load_steps": ["50 kPa"], "normal_stress": "200 kPa"}
    async with started(tmp_path, sheet, soil="soft-clay", attended=True) as lab:
        result = await finished(lab)
        travel = [each.values["horizontal_displacement"] for each in await readings_of(lab, "shear")]
        (prompt,) = await messages(lab, "prompt")
    t50 = 0.197 * 10**2 / (1.5e6 / (365.25 * 86400))
    assert result["shear_rate_mm_per_min"] == approx(12 / (50 * t50 / 60), rel=0.1)
    assert result["failure"]["secant_friction_angle_deg"] == approx(24, abs=2)
    assert (result["soaked"], result["soaking_time_s"]) == (True, approx(7200, rel=0.01))
    settlement = 20 / 2.4 * (0.07 * math.log10(20 / 6.86) + 0.45 * math.log10(200 / 20))
    assert result["consolidation"]["height_change_mm"] == approx(settlement, rel=0.03)
    assert travel[-1] == approx(12, abs=0.02)
    assert max(b - a for a, b in pairwise(travel)) < 0.02 * 60
    assert "gap of 0.64 mm" in prompt


@runs
async def test_a_quick_test_on_dead_weights_finds_the_peak_of_dense_sand(tmp_path):
    sheet = BOX | {"method": "quick", "stroke": "10 %"}
    async with started(tmp_path, sheet, "direct_shear-manual", "dense-sand", attended=True) as lab:
        result = await finished(lab)
        prompts = await messages(lab, "prompt")
    assert result["failure"]["secant_friction_angle_deg"] > 35
    assert result["failure"]["vertical_displacement_mm"] < 0
    assert result["consolidation"] is None
    assert any("to make 3.67 kg" in words for words in prompts)  # 100 kPa on 36 cm², through a lever of 10


@runs
async def test_a_residual_test_goes_back_and_forth_until_two_strokes_agree(tmp_path):
    async with started(
        tmp_path, BOX | {"method": "residual", "read_every_width": "2 %"}, soil="stiff-clay", attended=True, cv=0.5
    ) as lab:
        result = await finished(lab, 86400)
    assert result["stopped_by"] == "residual"
    assert result["residual"]["shear_stress_kpa"] == approx(100 * 0.55 * math.tan(math.radians(23)), rel=0.03)


@runs
async def test_strokes_fit_the_travel_that_is_left_and_their_number_is_bounded(tmp_path):
    rig = rig_text("direct_shear").replace("[-5 mm, 65 mm]", "[-5 mm, 2.1 mm]")
    async with started(tmp_path, BOX | {"method": "residual", "most_strokes": "2"}, rig, attended=True) as lab:
        result = await finished(lab)
        travel = [each.values["horizontal_displacement"] for each in await lab.stored("readings")]
    assert max(travel) == approx(2.0, abs=0.03)
    assert result["stopped_by"] == "strokes"
    # Sand shows no t₅₀, so 12 mm are to take an hour.
    assert result["shear_rate_mm_per_min"] == approx(0.2, rel=0.05)
