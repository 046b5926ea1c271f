"""Triaxial tests from sheet to result, judged by soil mechanics and from the simulator's side of the wire."""

import math

import pytest
from pytest import approx

from tests.daq.strength.rigs import (
    BARE,
    CELL,
    SHORT,
    UU,
    back_stayed_below_cell,
    finished,
    messages,
    reach,
    readings_of,
    stage_of,
    started,
    without,
)
from tests.daq.world import runs

LARGEST_DIFFERENCE = 0.36 * 98.0665
CV = 1.5e6 / (365.25 * 86400)  # of soft-clay, in mm²/s
T50 = 0.197 * 50**2 / CV


async def open_differences(lab):
    stage = await stage_of(lab, "saturation")
    return [each.cell - each.back for each in lab.model.history if each.drain_open and each.time <= stage.ended]


@runs
async def test_a_cu_test_follows_the_method(tmp_path):
    sheet = without(CELL, "measure_height", "docking_rate") | {"method": "CU", "effective_stress": "100 kPa"}
    async with started(tmp_path, sheet, soil="soft-clay") as lab:
        await reach(lab, "shear", step=3600)
        await lab.wait(6 * 3600)
        progress, element = lab.status["progress"], lab.model.specimen.element
        assert progress["deviator_stress_kpa"] == approx(element.q, abs=1.5)
        assert progress["axial_strain_pct"] > 0.5
        await lab.until(lambda: lab.status["progress"]["axial_strain_pct"] > 14.9, 1800)
        await reach(lab, "unloading", "lower", step=10)
        assert lab.model.specimen.load < 0.005
        assert lab.model.cell.pressure > 200
        result = await finished(lab)
        shear = await readings_of(lab, "shear")
        assert max(await open_differences(lab)) <= LARGEST_DIFFERENCE
        dock = await stage_of(lab, "docking")
    assert back_stayed_below_cell(lab.model)
    assert (lab.model.cell.pressure, lab.model.drain_open, lab.model.motor.setpoint) == (approx(0, abs=0.1), False, 0)

    checks = result["saturation"]["b_checks"]
    assert [check["back_pressure_kpa"] for check in checks] == [35 * (n + 1) for n in range(len(checks))]
    assert checks[-2]["b_value"] < 0.95 <= checks[-1]["b_value"]
    assert result["consolidation"]["t50_s"] == approx(T50, rel=0.1)
    assert result["strain_rate_pct_per_min"] == approx(4 / (10 * T50 / 60), rel=0.12)
    # An isotropic soil shortens by a third of its volumetric strain, and the ram has measured that.
    assert dock.outcome["shortening"] == approx(100 * dock.outcome["drained"] / 196.35 / 3, rel=0.05)

    strains = [100 * each.values["axial_displacement"] / result["consolidated_height_mm"] for each in shear]
    for mark in (0, 0.1, 0.2, 0.3, 0.4, 0.5, 1, 1.5, 2, 2.5, 3, *range(4, 16)):
        assert min(abs(strain - mark) for strain in strains) < 0.01, mark
    assert all(abs(each.values["cell_pressure"] - result["cell_pressure_kpa"]) < 2 for each in shear)
    assert result["stopped_by"] == "strain"
    # Modified Cam Clay, normally consolidated: q = M p₀ / 2^Λ.
    sine = math.sin(math.radians(24))
    assert result["failure"]["deviator_kpa"] == approx(6 * sine / (3 - sine) * 100 / 2 ** (1 - 0.07 / 0.45), rel=0.04)


@runs
async def test_a_cu_test_on_a_rig_with_no_actuators(tmp_path):
    sheet = SHORT | {
        "stop": {"strain": "6 %"},
        "docking_rate": "1 mm/min",
        "consolidate": {"until": "time", "most": "1 d"},
    }
    sheet["saturate"] = {"b_wait": "20 s"}
    async with started(tmp_path, sheet, "triaxial-manual", "soft-clay", attended=True, cv=1.0) as lab:
        assert not lab.lab.rigs[lab.name].actuators
        result = await finished(lab)
        prompts, confirmed = await messages(lab, "prompt"), await messages(lab, "confirm")
        assert max(await open_differences(lab)) <= LARGEST_DIFFERENCE
    assert result["failure"]["secant_friction_angle_deg"] == approx(24, abs=1.5)
    assert result["consolidation"]["t50_s"] == approx(0.197 * 50**2, rel=0.1)
    assert back_stayed_below_cell(lab.model)
    assert prompts[-2:] == ["Set the back pressure to 0 kPa.", "Set the cell pressure to 0 kPa."]
    assert all("drain" in words for words in confirmed), "the channels show everything else"


@runs
async def test_a_uu_test_neither_saturates_nor_drains(tmp_path):
    async with started(tmp_path, UU | {"brittle": "yes", "stop": {"strain": "2 %"}}, soil="clay") as lab:
        result = await finished(lab)
    assert not any(each.drain_open or each.back for each in lab.model.history)
    assert result["strain_rate_pct_per_min"] == approx(0.3, rel=0.05)
    assert (result["saturation"], result["consolidation"], result["cell_pressure_kpa"]) == (None, None, 100)


@pytest.mark.parametrize(("sheet", "rule"), [(BARE, "fall"), (UU | {"cell_pressure": "200 kPa"}, "past_peak")])
@runs
async def test_a_brittle_soil_ends_a_run_by_its_rule(tmp_path, sheet, rule):
    async with started(tmp_path, without(sheet, "stop"), soil="sensitive-clay", cv=1000.0, saturation=1.0) as lab:
        result = await finished(lab)
        last = (await readings_of(lab, "shear"))[-1].values
    failure, strain = result["failure"], last["axial_displacement"] / result["consolidated_height_mm"]
    stress = 1e6 * last["axial_load"] * (1 - strain) / result["consolidated_area_mm2"]
    assert result["stopped_by"] == rule
    if rule == "fall":
        assert 0.72 < stress / failure["deviator_kpa"] < 0.8
    else:
        assert 100 * strain - failure["axial_strain_pct"] == approx(5, abs=0.4)
        assert stress < 0.8 * failure["deviator_kpa"], "UU does not stop on a fall"


@runs
async def test_a_cd_test_on_dense_sand_peaks_and_dilates_at_the_fastest_rate(tmp_path):
    sheet = without(BARE, "consolidate", "strain_rate", "stop") | {"method": "CD"}
    async with started(tmp_path, sheet, soil="dense-sand", saturation=1.0) as lab:
        result = await finished(lab)
    assert result["strain_rate_pct_per_min"] == approx(0.5, rel=0.05)
    assert result["failure"]["secant_friction_angle_deg"] > 36
    assert result["failure"]["volumetric_strain_pct"] < 0


@runs
async def test_a_cd_test_that_is_too_fast_slows_to_a_sixteenth_and_then_warns(tmp_path):
    sheet = without(BARE, "consolidate") | {"method": "CD", "stop": {"strain": "2.5 %"}}
    async with started(tmp_path, sheet, soil="soft-clay", saturation=1.0) as lab:
        await lab.finish(86400)
        rates = [event.data["rate"] for event in await lab.events("rate")]
        first = (await stage_of(lab, "shear")).outcome["first_rate"]
        (warning,) = await messages(lab, "warning")
    assert rates == approx([first / 2, first / 4, first / 8, first / 16])
    assert "not fully drained" in warning


@runs
async def test_the_drained_rate_allows_for_filter_strips(tmp_path):
    sheet = without(BARE, "strain_rate") | {"method": "CD", "filter_strips": "yes", "consolidation": {"t50": "10 min"}}
    async with started(tmp_path, sheet) as lab:
        await reach(lab, "docking", step=5)
        assert (await lab.events("rate"))[0].data["rate"] == approx(0.04 / (2 * 36.4 * 600))


@runs
async def test_with_no_t50_the_operator_is_asked_and_may_amend_the_rate(tmp_path):
    async with started(tmp_path, without(BARE, "strain_rate"), soil="soft-clay") as lab:
        await lab.until(lambda: lab.status["prompt"], 10)
        assert "no t₅₀" in lab.status["prompt"]
        await lab.laboratory.amend(lab.run.id, {"strain_rate": "0.2 %/min"})
        await lab.act("confirm")
        assert (await finished(lab))["strain_rate_pct_per_min"] == approx(0.2, rel=0.05)


@runs
async def test_at_the_pressure_limit_the_operator_is_asked_and_b_is_checked_once_more(tmp_path):
    sheet = without(SHORT, "back_pressure", "saturated_b")
    sheet["saturate"] = sheet["saturate"] | {"largest_back_pressure": "140 kPa", "check_every": "4"}
    async with started(tmp_path, sheet, saturation=0.85) as lab:
        await lab.until(lambda: lab.status["prompt"], 20)
        assert "greatest back pressure, 140 kPa" in lab.status["prompt"]
        assert lab.status["progress"]["b_value"] < 0.95
        await lab.wait(3600)
        assert lab.model.drain_open
        await lab.act("confirm")
        result = await finished(lab)
        # Between checks the steps are made with the drain open.
        assert 20 < max(await open_differences(lab)) <= LARGEST_DIFFERENCE
    assert [check["back_pressure_kpa"] for check in result["saturation"]["b_checks"]] == [140, 140]
    assert back_stayed_below_cell(lab.model)


@runs
async def test_saturation_stays_below_a_small_effective_stress(tmp_path):
    async with started(tmp_path, SHORT | {"effective_stress": "8 kPa"}, suction=2.0) as lab:
        await reach(lab, "consolidation", step=10)
        assert max(await open_differences(lab)) < 8
    assert back_stayed_below_cell(lab.model)


@pytest.mark.parametrize("rig", ["triaxial", "triaxial-manual"])
@runs
async def test_a_punctured_membrane_is_recognised(tmp_path, rig):
    async with started(
        tmp_path, without(SHORT, "back_pressure") | {"saturate": {"least_wait": "1 min"}}, rig, attended=True
    ) as lab:
        lab.model.specimen.punctured = True
        await lab.until(lambda: lab.status["alarm"], 20)
        assert "punctured" in lab.status["alarm"]
        assert not lab.model.drain_open


@runs
async def test_where_fines_could_wash_out_the_cell_rises_slowly_with_the_drain_open(tmp_path):
    async with started(
        tmp_path, BARE | {"consolidate": BARE["consolidate"] | {"ramp": "2 min"}}, saturation=1.0
    ) as lab:
        result = await finished(lab)
        held = await stage_of(lab, "consolidation")
    rising = [each for each in lab.model.history if 85 < each.cell < 165 and each.time < held.ended]
    assert all(each.drain_open for each in rising)
    assert rising[-1].time - rising[0].time > 100
    assert held.origin > rising[-1].time
    # λ ln(100 / 40) + κ ln(40 / 10), of the specimen's volume: what left during the ramp counts.
    strain = (0.08 * math.log10(100 / 40) + 0.012 * math.log10(40 / 10)) / 1.85
    assert result["consolidation"]["volume_change_cm3"] == approx(strain * 196.35, rel=0.1)
