"""Restarts, the operator's `next`, and rigs that fail in the middle of a strength test."""

import pytest
from pytest import approx

from analysis import InputError
from tests.daq.strength.rigs import (
    BARE,
    BOX,
    SHORT,
    UNCONFINED,
    UU,
    back_stayed_below_cell,
    finished,
    messages,
    reach,
    readings_of,
    started,
    without,
)
from tests.daq.world import runs

RESIDUAL = BOX | {"method": "residual", "stroke": "2 %", "most_strokes": "3", "shear_rate": "2 mm/min"}
RESIDUAL |= {"consolidate": {"until": "time", "most": "30 s"}}


def running(lab):
    return lab.run and lab.run.state == "running"


@pytest.mark.parametrize(
    ("sheet", "key", "places"),
    [(SHORT | {"measure_height": "yes"}, "deviator_kpa", 22), (RESIDUAL, "shear_stress_kpa", 8)],
)
@runs
async def test_a_restart_in_every_phase_changes_nothing(tmp_path, sheet, key, places):
    (tmp_path / "calm").mkdir()
    async with started(tmp_path / "calm", sheet, attended=True) as lab:
        calm = await finished(lab)
    seen = set()
    async with started(tmp_path, sheet) as lab:
        while running(lab):
            sequence = lab.run.sequence
            place = sequence.number, sequence.open and vars(sequence.state).get("phase")
            if place not in seen:
                seen.add(place)
                await lab.shut_down()
                await lab.wait(3)
                await lab.boot()
            await lab.wait(1.5)
            assert not lab.status["alarm"]
            if lab.status["prompt"]:
                await lab.act("confirm")
        result = await finished(lab)
    assert len(seen) >= places
    curves = [each["curve"][key] for each in (result, calm)]
    assert curves[0][-1] == approx(curves[1][-1], rel=0.04)
    assert result["consolidated_height_mm"] == approx(calm["consolidated_height_mm"], abs=0.05)
    assert sheet["test"] != "triaxial" or back_stayed_below_cell(lab.model)


@pytest.mark.parametrize(
    ("purpose", "phase"),
    [
        ("saturation", "raise"),
        ("saturation", "squeeze"),
        ("confining", None),
        ("consolidation", None),
        ("docking", "free"),
        ("shear", "shearing"),
        ("unloading", "lower"),
    ],
)
@runs
async def test_next_is_safe_in_every_stage(tmp_path, purpose, phase):
    async with started(tmp_path, SHORT if purpose == "saturation" else BARE) as lab:
        await reach(lab, purpose, phase, step=0.5)
        await lab.wait(20 if purpose == "shear" else 0)
        await lab.act("next")
        result = await finished(lab)
    assert back_stayed_below_cell(lab.model)
    assert (lab.model.motor.setpoint, lab.model.drain_open) == (0, False)
    assert result["stopped_by"] == ("operator" if purpose == "shear" else "strain")
    assert purpose == "unloading" or lab.model.cell.setpoint == 0


@pytest.mark.parametrize("sheet", [SHORT | {"measure_height": "yes"}, UNCONFINED, RESIDUAL])
@runs
async def test_a_run_in_which_every_stage_is_skipped_still_analyses(tmp_path, sheet):
    async with started(tmp_path, sheet) as lab:
        while running(lab):
            await lab.act("next")
        assert (await finished(lab))["failure"] is None


@runs
async def test_a_failing_cell_pressure_takes_the_back_pressure_down_before_it(tmp_path):
    async with started(tmp_path, SHORT | {"saturate": {"least_wait": "1 s", "most_wait": "1 h"}}, soil="clay") as lab:
        await reach(lab, "saturation", "soak")
        await lab.wait(2)
        lab.model.cell.supplied = False
        for _ in range(120):  # polls do not thin out on a real rig
            await lab.wait(0.5)
            lab.laboratory.rigs[lab.name].wake()
        assert "cell pressure" in lab.status["alarm"]
        assert (lab.model.drain_open, lab.model.back.setpoint) == (False, 0)
        lab.model.cell.supplied = True
        await lab.wait(10)
        await lab.act("resume")
        await lab.wait(60)
        assert lab.model.drain_open
        assert lab.model.back.pressure == approx(35, abs=2)
    assert back_stayed_below_cell(lab.model)


@runs
async def test_pressures_come_back_in_order_after_a_power_cut(tmp_path):
    async with started(tmp_path, BARE | {"consolidate": {"until": "time", "most": "1 h"}}) as lab:
        await reach(lab, "consolidation", "holding")
        lab.lose_power()
        await lab.wait(300)
        assert (lab.model.cell.pressure, lab.model.back.pressure) == approx((170, 70), abs=2)
        assert lab.model.drain_open
    assert back_stayed_below_cell(lab.model)


@runs
async def test_a_stalled_motor_raises_an_alarm(tmp_path):
    async with started(tmp_path, UU, soil="clay") as lab:
        await reach(lab, "shear", "shearing")
        lab.model.motor.gain = 0.0
        await lab.until(lambda: lab.status["alarm"], 20)
        assert "does not follow" in lab.status["alarm"]
        assert lab.model.motor.setpoint == 0


@runs
async def test_a_ram_that_starts_on_the_cap_backs_off_to_be_zeroed(tmp_path):
    async with started(
        tmp_path, UU | {"stop": {"strain": "1 %"}}, soil="stiff-clay", saturation=1.0, suction=200
    ) as lab:
        await reach(lab, "confining")
        lab.model.motor.position = 0.5
        await reach(lab, "shear", "shearing")
        await lab.wait(30)
        assert lab.status["values"]["axial_load"] == approx(lab.model.specimen.load, abs=0.004)
        assert not await messages(lab, "warning")


@runs
async def test_a_ram_that_meets_nothing_raises_an_alarm(tmp_path):
    async with started(tmp_path, UNCONFINED | {"docking_rate": "50 mm/min"}) as lab:
        lab.model.specimen.punctured = True
        await lab.until(lambda: lab.status["alarm"], 10)
        assert "without meeting the specimen" in lab.status["alarm"]


@runs
async def test_strains_that_go_by_in_an_outage_are_marked_missed(tmp_path):
    sheet = without(UNCONFINED, "docking_rate") | {"stop": {"strain": "2 %"}}
    async with started(tmp_path, sheet, "unconfined-manual", "clay", attended=True) as lab:
        await reach(lab, "shear", "shearing")
        await lab.until(lambda: lab.status["progress"]["axial_strain_pct"] > 0.6, 2)
        await lab.shut_down()
        await lab.wait(65)  # past 1 % and 1.5 %, since a motor switched by hand runs on
        await lab.boot()
        await lab.wait(2)
        assert sum(reading.faults == {"": "missed"} for reading in await readings_of(lab, "shear")) == 1


@runs
async def test_noisy_transducers_neither_stop_nor_spoil_a_test(tmp_path):
    async with started(tmp_path, SHORT | {"stop": {"strain": "7 %"}}, soil="soft-clay", cv=500.0) as lab:
        lab.model.noise = 8.0  # 1.6 N and 0.64 kPa
        result = await finished(lab)
    assert result["stopped_by"] == "strain"
    assert result["failure"]["secant_friction_angle_deg"] == approx(24, abs=1.5)
    assert back_stayed_below_cell(lab.model)


@runs
async def test_amending_the_rate_answers_the_question_and_a_size_can_be_put_right_in_shear(tmp_path):
    async with started(tmp_path, without(BARE, "strain_rate"), soil="clay", cv=1e-4) as lab:
        await lab.until(lambda: lab.status["prompt"], 20)
        await lab.laboratory.amend(lab.run.id, {"strain_rate": "0.5 %/min"})
        await reach(lab, "shear", "shearing", step=10)
        await lab.laboratory.amend(lab.run.id, {"specimen.height": "98 mm"})
        assert (await finished(lab))["consolidated_height_mm"] == approx(98, abs=1)
        assert not await messages(lab, "rate")


@runs
async def test_the_pore_pressure_cannot_be_zeroed_under_pressure(tmp_path):
    async with started(tmp_path, SHORT, saturation=1.0) as lab:
        await lab.until(lambda: lab.run.sequence.targets.get("cell_pressure"), 5)
        with pytest.raises(InputError, match="falsify"):
            await lab.act("zero", "pore_pressure")
