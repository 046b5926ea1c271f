"""Regulators, motors and volume gauges of the kinds that laboratories own."""

import re

import pytest
from pytest import approx

from analysis._documents import Document
from daq._lab import make_lab
from daq._lab.channels import Address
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
    started,
)
from tests.daq.world import rig_text, runs
from tests.support import ROOT

SIGNED = "{point: io.speed, unit: mm/min, scale: 0.000001, limits: [-50 mm/min, 50 mm/min]}"
VOLUME = "{point: io.volume, unit: cm3, scale: 0.001}"
REVERSING = VOLUME[:-1] + ", limits: [-6 cm3, 6 cm3], reversal: {point: io.turn, automatic: yes}}"
TWO_PER_CENT = UNCONFINED | {"stop": {"strain": "2 %"}}
HELD = BARE | {"consolidate": {"until": "time", "most": "1 h"}}


def changed(name, *changes):
    text = rig_text(name)
    for old, new in changes:
        assert old in text
        text = text.replace(old, new)
    return text


def analogue(name, relays):
    """4 to 20 mA, in µA, for 0 to 8 mm/min."""
    points = "      go: {table: coil, register: 8}\n      way: {table: coil, register: 9}\n"
    points += "      current: {table: holding, register: 20}\n      lvdt:"
    motor = f"{{point: io.current, unit: mm/min, scale: 0.0005, offset: -2, limits: [0 mm/min, 8 mm/min], {relays}}}"
    return changed(name, ("      lvdt:", points), (SIGNED, motor))


@pytest.mark.parametrize(("cell", "back"), [(0.95, 1.06), (1.05, 0.95)])
@runs
async def test_regulators_with_a_gain_error_are_trimmed_and_never_cross(tmp_path, cell, back):
    async with started(tmp_path, HELD | {"back_pressure": "300 kPa", "effective_stress": "15 kPa"}) as lab:
        lab.model.cell.gain, lab.model.back.gain = cell, back
        await reach(lab, "consolidation", "holding", step=10)
        assert (lab.model.cell.pressure, lab.model.back.pressure) == approx((315, 300), abs=2)
    assert back_stayed_below_cell(lab.model)


@runs
async def test_a_pressure_that_stays_out_of_tolerance_is_put_to_the_operator(tmp_path):
    rig = changed(
        "triaxial",
        ("scale: 0.01, limits: [0 kPa, 3400 kPa]}\n      back", "scale: 0.01, limits: [0 kPa, 171 kPa]}\n      back"),
    )
    async with started(tmp_path, HELD, rig) as lab:
        lab.model.cell.gain = 0.975
        await lab.until(lambda: lab.status["prompt"], 30)
        assert "cell pressure does not come within 2 kPa of 170 kPa" in lab.status["prompt"]
        await lab.act("confirm")
        await reach(lab, "consolidation")
        assert "It stands at 166." in (await messages(lab, "warning"))[0]


@runs
async def test_a_back_pressure_that_the_cell_holds_down_raises_an_alarm(tmp_path):
    rig = changed("triaxial", ("      cell_pressure: {point: io.cell_set,", "      # {"))
    async with started(tmp_path, HELD, rig) as lab:
        lab.by_hand("cell_pressure", 50)
        await lab.until(lambda: lab.status["prompt"])
        await lab.act("confirm")
        await lab.until(lambda: lab.status["alarm"], 10)
        assert "back pressure is held at" in lab.status["alarm"]
    assert back_stayed_below_cell(lab.model)


@runs
async def test_an_analogue_motor_stands_still_before_its_direction_relay_turns(tmp_path):
    rig = analogue("direct_shear", "run: {point: io.go}, direction: {point: io.way, on: 0, off: 1}")
    sheet = BOX | {"method": "residual", "stroke": "2 %", "most_strokes": "3", "shear_rate": "1 mm/min"}
    async with started(tmp_path, sheet | {"consolidate": {"until": "time", "most": "30 s"}}, rig, attended=True) as lab:
        speeds, drive = [], lab.model.drive

        def noting(role, value, time):
            if role == "shear_rate" and (not speeds or value != speeds[-1][1]):
                speeds.append((time, value))
            drive(role, value, time)

        lab.model.drive = noting
        result = await finished(lab)
    moving = [index for index, (_, speed) in enumerate(speeds) if speed]
    assert [60 * speeds[index][1] for index in moving] == approx([1, -1, 1, -6])
    assert all(speeds[index - 1][1] == 0 and speeds[index][0] - speeds[index - 1][0] >= 1 for index in moving[1:])
    assert lab.bench.outputs[Address("io", "go")] == 0
    assert result["shear_rate_mm_per_min"] == approx(1, rel=0.05)


@runs
async def test_a_motor_that_cannot_reverse_leaves_unloading_to_the_operator(tmp_path):
    async with started(tmp_path, TWO_PER_CENT, analogue("unconfined", "run: {point: io.go}"), "clay") as lab:
        await lab.until(lambda: lab.status["prompt"], 20)
        assert "Wind the frame back" in lab.status["prompt"]
        assert lab.model.motor.setpoint == 0


@runs
async def test_a_slow_motor_is_trimmed_to_its_rate(tmp_path):
    async with started(tmp_path, UNCONFINED, soil="clay") as lab:
        lab.model.motor.gain = 0.88
        await reach(lab, "shear", "shearing")
        await lab.wait(60)
        assert 60 * lab.model.motor.gain * lab.model.motor.setpoint == approx(1, rel=0.02)


@runs
async def test_a_motor_set_to_the_wrong_speed_by_hand_is_warned_of(tmp_path):
    async with started(tmp_path, TWO_PER_CENT, "unconfined-manual", "clay", attended=True) as lab:
        lab.model.motor.gain = 0.85
        await lab.finish()
        assert any("more than 5 % from 1 mm/min" in words for words in await messages(lab, "warning"))


@runs
async def test_a_rate_below_one_count_is_kept_on_average(tmp_path):
    rig = changed("unconfined", ("scale: 0.000001", "scale: 0.1"))
    async with started(tmp_path, TWO_PER_CENT | {"strain_rate": "0.04 %/min"}, rig, "clay") as lab:
        assert (await finished(lab))["strain_rate_pct_per_min"] == approx(0.04, rel=0.05)


@pytest.mark.parametrize(
    "gauge",
    [
        REVERSING,
        "{point: io.volume, unit: cm3, scale: -0.002, offset: 40}",  # a burette's head, on a differential transducer
        "{point: io.volume, unit: g, scale: 0.01, offset: -150}",
    ],
    ids=["reversing", "burette", "balance"],
)
@runs
async def test_each_kind_of_volume_gauge_shows_the_water_that_has_left(tmp_path, gauge):
    rig = changed("triaxial", (VOLUME, gauge), ("      drain:", "      turn: {table: coil, register: 1}\n      drain:"))
    async with started(tmp_path, HELD, rig, "soft-clay", cv=2.0, saturation=1.0) as lab:
        result = await finished(lab)
        assert len(await lab.events("reversal")) == (2 if "reversal" in gauge else 0)
    assert result["consolidation"]["volume_change_cm3"] == approx(lab.model.specimen.drained, abs=0.1)
    assert lab.model.specimen.drained > 20


@runs
async def test_pressures_with_neither_actuator_nor_transducer_are_confirmed(tmp_path):
    rig = changed("triaxial-manual", ("      cell_pressure:", "      #"), ("      back_pressure:", "      #"))
    async with started(tmp_path, SHORT | {"docking_rate": "1 mm/min"}, rig, attended=True, saturation=1.0) as lab:
        result = await finished(lab)
        assert "Confirmed: Set the cell pressure to 170 kPa. Then confirm." in await messages(lab, "confirm")
    assert result["saturation"]["b_value"] == approx(1, abs=0.03)
    assert result["effective_stress_kpa"] == 100


def test_the_actuators_in_the_manual(tmp_path):
    block = re.search(
        r"```yaml\n(actuators:.*?)```", (ROOT / "docs" / "strength-tests.md").read_text("utf-8"), re.DOTALL
    )
    data = Document.parse(rig_text("unconfined"), "lab.yaml").data
    points = data["instruments"]["io"]["points"]
    points |= {name: {"table": "coil", "register": str(n)} for n, name in enumerate(("valve", "go", "way"))}
    points |= {"cell": {"register": "10"}, "out": {"register": "11"}}
    data["rigs"]["unconfined"] |= Document.parse(block[1], "manual").data
    motor = make_lab(Document("lab.yaml", data), tmp_path / "lab.yaml").rigs["unconfined"].actuators["shear_rate"]
    writes = [(address.point, raw) for address, raw in motor.writes(-4 / 60)]
    assert writes == [("way", 0), ("out", approx(12000)), ("go", 1)]  # half way from 4 to 20 mA


def misread(lab, channel, wrong):
    true = lab.model.measure
    lab.model.measure = lambda role, time: wrong(true(role, time)) if role == channel else true(role, time)


@pytest.mark.parametrize("shown", [lambda true: 0.0, lambda true: min(true, 162.0)], ids=["dead", "pinned"])
@runs
async def test_a_pressure_that_does_not_answer_is_not_trimmed_upwards(tmp_path, shown):
    async with started(tmp_path, UU | {"cell_pressure": "170 kPa"}) as lab:
        misread(lab, "cell_pressure", shown)
        await lab.until(lambda: lab.status["alarm"], 10)
        assert lab.model.cell.setpoint == approx(170)


@runs
async def test_a_regulator_that_trails_a_long_ramp_raises_no_alarm(tmp_path):
    async with started(tmp_path, UU | {"cell_pressure": "700 kPa", "pressure_rate": "5 kPa/s"}) as lab:
        lab.model.cell.gain = 0.95
        await lab.until(lambda: lab.status["alarm"] or lab.status["purpose"] == "docking", 10)
        assert (lab.status["alarm"], lab.model.cell.pressure) == (None, approx(700, rel=0.01))


@runs
async def test_limits_of_zero_are_tripped_neither_by_noise_nor_by_the_suction_of_unloading(tmp_path):
    pore = "{point: io.pore, unit: kPa, scale: 0.01"
    rig = changed("triaxial", ("-50 kPa", "0 kPa"), ("-5 kN", "0 kN"), (pore, pore + ", limits: [0 kPa, 500 kPa]"))
    async with started(tmp_path, BARE, rig, "clay", suction=1.0, cv=1e4) as lab:
        await lab.finish()
    assert lab.model.specimen.pore_pressure < -5


@runs
async def test_transducers_that_disagree_do_not_hold_up_saturation(tmp_path):
    async with started(tmp_path, SHORT) as lab:
        misread(lab, "pore_pressure", lambda true: true - 4)
        await lab.wait(300)
        assert await lab.events("b_check")


@runs
async def test_a_load_cell_of_the_wrong_sign_stops_the_frame_before_the_specimen_is_crushed(tmp_path):
    async with started(tmp_path, UNCONFINED, soil="stiff-clay") as lab:
        misread(lab, "axial_load", lambda true: -true)
        await lab.until(lambda: lab.status["alarm"], 10)
        assert "sign" in lab.status["alarm"] and lab.model.specimen.shortening < 1


@runs
async def test_a_springy_frame_is_reversed_until_its_load_is_off(tmp_path):
    async with started(tmp_path, UNCONFINED | {"stop": {"strain": "3 %"}}, soil="clay") as lab:
        misread(lab, "axial_load", lambda true: 0.1 * max(0.0, lab.model.motor.position - 0.1))
        await lab.until(lambda: not lab.run or lab.run.state == "completed", 60, most=20)
    assert lab.model.motor.position == approx(0.1, abs=0.1)


@runs
async def test_a_pause_asks_for_a_hand_switched_motor_to_be_stopped(tmp_path):
    async with started(tmp_path, TWO_PER_CENT, "unconfined-manual", "clay") as lab:
        await lab.until(lambda: lab.status["prompt"])
        await lab.act("confirm")
        for action in ("pause", "abort"):
            assert (await lab.act(action)).endswith("Stop the motor.")
