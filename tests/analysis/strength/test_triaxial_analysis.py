"""Specimens of 1000 mm² and 100 mm, so that 1 N is 1 kPa and 1 mm is 1 % before any correction."""

import math

import numpy as np
import pytest
from pytest import approx

DIAMETER = math.sqrt(4000 / math.pi)
SIZE = {"diameter": f"{DIAMETER} mm", "height": "100 mm"}
CU = {"test": "triaxial", "method": "CU", "specimen": SIZE, "cell_pressure": "500 kPa", "back_pressure": "300 kPa"}
CD = CU | {"method": "CD"}


@pytest.fixture
def shear(table):
    """The loads that give these deviator stresses at these strains (%), at constant volume."""

    def write(strains, deviators, pores=None, **others):
        loads = [None if q is None else q / (1 - e / 100) for e, q in zip(strains, deviators, strict=True)]
        columns = {"axial_displacement (mm)": strains, "axial_load (N)": loads}
        return table(columns | ({"pore_pressure (kPa)": pores} if pores else {}) | others)

    return write


@pytest.fixture
def peaked(shear):
    return shear([0, 1, 2, 4, 8, 12], [0, 100, 160, 200, 190, 150], [300, 340, 380, 400, 430, 420])


def test_stresses_at_the_peak(analyse, peaked):
    specimen = analyse(**CU, shear=peaked, saturation={"b_value": "0.96"}).first
    expected = {
        "axial_strain_pct": 4,
        "deviator_kpa": 200,
        "sigma3_kpa": 200,
        "sigma1_kpa": 400,
        "sigma3_effective_kpa": 100,
        "sigma1_effective_kpa": 300,
        "p_effective_kpa": 200,
        "q_kpa": 100,
        "stress_ratio": 3,
        "secant_friction_angle_deg": 30,
        "pore_pressure_parameter_a": 0.5,
        "pore_pressure_parameter_a_over_b": 0.5 / 0.96,
    }
    assert {key: specimen["failure"][key] for key in expected} == approx(expected)
    assert specimen["failure"]["kind"] == "peak"
    assert specimen["curve"]["p_effective_kpa"] == approx([200, 210, 200, 200, 165, 155])


@pytest.mark.parametrize(
    ("criterion", "strain", "deviator"), [("max_deviator", 4, 200), ("max_stress_ratio", 8, 190), ("3 %", 3, 180)]
)
def test_failure_criteria(analyse, peaked, criterion, strain, deviator):
    failure = analyse(**CU, shear=peaked, failure_criterion=criterion).first["failure"]
    assert (failure["axial_strain_pct"], failure["deviator_kpa"]) == approx((strain, deviator))


def test_a_failure_point_set_by_hand_is_owned_up_to(analyse, peaked):
    result = analyse(**CU, shear=peaked, failure_at="10 %")
    assert result.first["failure"]["deviator_kpa"] == approx(170)
    assert result["overrides"] == ["specimens.0.failure_at"] and "overridden" in result.codes
    beyond = analyse(**CU, shear=peaked, failure_at="14 %")
    assert beyond.first["failure"] is None and "no_failure" in beyond.codes


def test_a_hardening_soil_fails_at_15_percent(analyse, shear):
    failure = analyse(**CU, shear=shear([0, 5, 10, 20], [0, 100, 140, 180])).first["failure"]
    assert (failure["kind"], failure["axial_strain_pct"], failure["deviator_kpa"]) == ("limit", approx(15), approx(160))


def test_a_test_stopped_while_rising_gives_a_lower_bound(analyse, shear):
    result = analyse(**CU, shear=shear([0, 1, 2, 3], [0, 50, 90, 120]))
    assert result.first["failure"]["kind"] == "last_reading" and "no_peak" in result.codes


def test_gaps_are_not_read_as_zero(analyse, shear):
    result = analyse(**CU, shear=shear([0, 1, 2, 4, 8], [0, 100, None, 200, 150], [300, 340, 380, None, 430]))
    assert result.first["curve"]["axial_strain_pct"] == approx([0, 1, 4, 8])
    assert result.first["failure"]["sigma3_effective_kpa"] is None and "no_pore_pressure" in result.codes


def test_size_and_state_after_consolidation(analyse, peaked):
    specimen = analyse(
        **CU | {"specimen": SIZE | {"wet_mass": "185 g", "dry_mass": "135 g", "specific_gravity": "2.7"}},
        shear=peaked,
        saturation={"height_change": "0.5 mm"},
        consolidation={"height_change": "1.5 mm", "volume_change": "4.5 cm3"},
    ).first
    assert specimen["initial"]["void_ratio"] == approx(1) and specimen["initial"]["saturation_pct"] == approx(100)
    assert specimen["consolidated_height_mm"] == approx(98)
    assert specimen["consolidated_area_mm2"] == approx(94000 / 98)
    assert specimen["consolidated"]["void_ratio"] == approx(44 / 50)


def test_t50_comes_from_the_volume_readings(analyse, table, peaked):
    times = np.array([0, 6, 15, 30, 60, 120, 240, 480, 900, 1800, 3600, 7200, 14400, 28800, 57600, 86400])
    m = np.pi * (np.arange(2000) + 0.5)
    degree = 1 - (2 / m**2 * np.exp(-np.outer(0.197 * times / 600, m**2))).sum(axis=1)
    readings = table({"time (s)": times, "volume (cm3)": np.round(20 + 3 * degree, 3)}, "consolidation.csv")
    specimen = analyse(**CU, shear=peaked, consolidation=readings).first
    assert specimen["consolidation"]["t50_s"] == approx(600, rel=0.04)
    assert specimen["consolidated_height_mm"] == approx(99, abs=0.01)  # a third of the 3 % of volume
    assert specimen["consolidation"]["isotropic"] and specimen["consolidation"]["height_change_mm"] == approx(1, 0.01)
    stated = analyse(**CU, shear=peaked, consolidation={"readings": readings, "t50": "5 min"})
    assert stated.first["consolidation"]["t50_s"] == 300 and stated["overrides"] == ["specimens.0.consolidation.t50"]
    drawn = analyse(**CU, shear=peaked, consolidation={"readings": readings, "overrides": {"use": "root_time"}})
    assert drawn.first["consolidation"]["constructions"]["method"] == "root_time"
    assert drawn["overrides"] == ["specimens.0.consolidation.overrides.use"]


@pytest.mark.parametrize(("times", "change"), [([9000, 9010, 9020, 9030], 3), ([6, 60, 600, 6000], 23)])
def test_consolidation_without_its_zero_is_never_silent(analyse, table, peaked, times, change):
    readings = table({"time (s)": times, "volume (cm3)": [20, 21, 22, 23]}, "consolidation.csv")
    result = analyse(**CU, shear=peaked, consolidation=readings)
    assert result.first["consolidation"]["volume_change_cm3"] == change and "consolidation_zero" in result.codes


def test_drained_area_follows_the_volume(analyse, table):
    columns = {"axial_displacement (mm)": [0, 10, 14], "axial_load (N)": [0, 400, 380], "volume (cm3)": [7, 11, 11]}
    failure = analyse(**CD, shear=table(columns)).first["failure"]
    assert failure["deviator_kpa"] == approx(400 * 0.9 / 0.96)
    assert (failure["volumetric_strain_pct"], failure["sigma3_effective_kpa"]) == approx((4, 200))


@pytest.mark.parametrize(("peak", "applied"), [(40, True), (200, False)])
def test_the_membrane_counts_only_above_5_percent(analyse, shear, peak, applied):
    readings = shear([0, 5, 10, 14], [0, peak / 2, peak, peak / 2])
    specimen = analyse(**CU, shear=readings, membrane={"thickness": "0.3 mm"}).first
    correction = 4 * 1400 * 0.3 * 0.1 / DIAMETER
    assert specimen["corrections"]["membrane_applied"] is applied
    assert specimen["failure"]["deviator_kpa"] == approx(peak - applied * correction)


def test_membrane_modulus_from_a_strip(analyse, peaked):
    strip = {"force": "0.9 N", "length": "50 mm", "extension": "5 mm", "width": "15 mm"}
    specimen = analyse(**CU, shear=peaked, membrane={"thickness": "0.2 mm", "strip": strip}).first
    assert specimen["corrections"]["membrane_modulus_kpa"] == approx(1500)


@pytest.mark.parametrize(("strain", "share"), [(1, 0.5), (4, 1)])
def test_filter_strips(analyse, peaked, strain, share):
    specimen = analyse(**CU, shear=peaked, filter_strips="yes", failure_criterion=f"{strain} %").first
    newtons = 0.19 * 9.80665 * math.pi * DIAMETER / 10 / 2
    assert specimen["corrections"]["filter_strips_kpa"] == approx(share * newtons)


def test_a_uu_set_gives_cu_and_no_friction(analyse):
    points = [
        {"cell_pressure": f"{p} kPa", "deviator_stress": f"{q} kPa"} for p, q in ((100, 122), (200, 120), (400, 118))
    ]
    result = analyse(test="triaxial", method="uu", failures=points)
    assert [specimen["cu_kpa"] for specimen in result["specimens"]] == [61, 60, 59]
    assert (result["envelope"]["total"]["cohesion_kpa"], result["envelope"]["total"]["friction_angle_deg"]) == (60, 0)
    assert result["envelope"]["effective"] is None and "pore pressure" in result["envelope"]["reasons"]["effective"]


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"saturation": {"b_checks": [{"cell_increase": "70 kPa", "pore_increase": "63 kPa"}]}}, "low_b"),
        ({"saturation": {"b_value": "1.3"}}, "membrane_punctured"),
        ({}, "specimen_proportions"),
        ({}, "few_specimens"),
        ({"cell_pressure": "390 kPa"}, "negative_effective_stress"),
        ({"cell_pressure": "415 kPa"}, "negative_effective_stress"),  # only after the peak
        ({"specimen": SIZE | {"largest_particle": "10 mm"}}, "particle_too_large"),
        ({"specimen": SIZE | {"height": ["92 mm", "104 mm", "104 mm"]}}, "dimension_scatter"),
        ({"membrane": {"thickness": "0.5 mm"}}, "membrane_thick"),
        ({"top_cap_mass": "150 g"}, "top_cap_heavy"),
        ({"effective_stress": "100 kPa"}, "pressures_disagree"),
        ({"method": "CD"}, "not_drained"),
    ],
)
def test_a_broken_rule_warns_and_still_gives_the_result(analyse, peaked, change, code):
    result = analyse(**CU | change, shear=peaked)
    assert code in result.codes
    assert result.first["failure"]["deviator_kpa"] == approx(200, rel=0.02)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"method": None}, "method: missing"),
        ({"cell_pressure": None}, "cell_pressure: missing"),
        ({"cell_pressure": "500 mm"}, "sheet.yaml:4 cell_pressure"),
        ({"back_pressure": "600 kPa"}, "sheet.yaml:5 back_pressure: 600 kPa is above the cell pressure"),
        ({"specimen": {"diameter": "38 mm"}}, "specimen.height: missing"),
        ({"specimen": SIZE | {"wet_mass": "100 g", "dry_mass": "120 g"}}, "sheet.yaml:3 specimen: dry_mass"),
        ({"specimen": SIZE | {"dry_mass": "300 g", "specific_gravity": "2.7"}}, "void ratio of -0.10"),
        ({"specimen": SIZE | {"height": "10 mm"}}, "120% of the height"),
        ({"consolidation": {"volume_change": "120 cm3"}}, "check their units"),
        ({"failure_criterion": "peak"}, "max_stress_ratio"),
    ],
)
def test_impossible_sheets_are_refused_with_the_place(refusal, peaked, change, words):
    assert words in refusal(**CU | change, shear=peaked)


def test_no_more_water_can_drain_than_the_voids_hold(refusal, shear):
    readings = shear([0, 5, 10], [0, 100, 150], **{"volume (cm3)": [0, 15, 30]})
    assert "voids" in refusal(**CD | {"specimen": SIZE | {"initial_void_ratio": "0.4"}}, shear=readings)


def test_a_run_aborted_as_shear_began_has_no_strength(analyse, table):
    readings = table({"axial_displacement (mm)": [0.002, 0.001], "axial_load (N)": [0.3, -0.1]})
    result = analyse(**CU, shear=readings, zero="none", run={"id": "a", "state": "aborted"})
    assert result.first["failure"] is None and {"run_aborted", "not_sheared"} <= set(result.codes)


def test_a_sheet_with_no_data_says_so(refusal):
    assert "nothing to analyse" in refusal(**CU)


def test_a_long_log_keeps_its_peak_in_a_short_curve(analyse, shear):
    strains = np.linspace(0, 14, 20001)
    specimen = analyse(**CU, shear=shear(strains, 100 * strains / 3.5 * np.exp(1 - strains / 3.5))).first
    assert specimen["failure"]["axial_strain_pct"] == approx(3.5, abs=0.001)
    assert len(specimen["curve"]["deviator_kpa"]) < 450 and max(specimen["curve"]["deviator_kpa"]) == approx(100)
