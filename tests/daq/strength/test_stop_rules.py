"""The compression stage alone, on drawn curves whose answers are known."""

import json
import math
import random

import pytest
from pytest import approx

from daq._stages.base import Equipment, Sample, Tick
from daq._stages.compress import Compress
from daq._stages.loading_curve import noise_of
from daq._stages.schedule import Schedule

FREE = (-math.inf, math.inf)
RIG = Equipment({"axial_displacement": FREE, "axial_load": FREE}, {"axial_rate": FREE}, 1.0)
SCHEDULE = Schedule(times=(0.001, 0.002, 0.003, 0.004, 0.005, 0.01, 0.015, 0.02, 0.025, 0.03), every=0.01)
TRIAXIAL, UNCONFINED = {"fall": 0.2, "past_peak": 0.05}, {"count_from": 0.01}


def shear(curve, rules, noise=0.0, seed=0, spikes=0.0, pore=None, slip=None):
    """`curve` gives the stress, in kPa, at a strain in per cent. The state is saved and restored at every poll."""
    stage = Compress(name="", purpose="shear", strain_rate=0.01 / 60, schedule=SCHEDULE, strain=0.15, **rules)
    chance, state, scratch, targets, readings = random.Random(seed), stage.State(), {}, {}, []
    facts, strain, origin = {"height": 100.0, "volume": 100.0}, 0.0, 0.0
    for second in range(2000):
        strain += targets.get("axial_rate", 0.0)
        wild = spikes * chance.choice((-1, 1)) if second % 47 == 23 else 0.0
        stress = curve(strain) + chance.gauss(0, noise) + wild
        values = {"axial_displacement": strain, "axial_load": stress / (1 - strain / 100) / 1000}
        values["axial_displacement"] += (slip or {}).get(second, 0.0)
        values |= {"pore_pressure": pore(strain)} if pore else {}
        tick = Tick(Sample(second, second, values, values, {}), RIG, origin, facts, scratch, targets, {"axial_rate": 0})
        stage.step(state, tick)
        state, origin = stage.State(**json.loads(json.dumps(vars(state)))), tick.origin
        for reading in (each for each in tick.readings if each.sample):
            at, load = (reading.sample.values[role] for role in ("axial_displacement", "axial_load"))
            readings.append((at, 1000 * load * (1 - at / 100)))
        if tick.outcome:
            return tick.outcome["stopped_by"], strain, readings
    raise AssertionError("it never stopped")


def rising(strain):
    return 100 * strain / (0.5 + strain)


def peaked(at, slope):
    return lambda strain: 100 * strain / at if strain < at else max(20, 100 - slope * (strain - at))


@pytest.mark.parametrize(
    ("curve", "rules", "rule", "strain"),
    [
        (rising, TRIAXIAL, "strain", 15),
        (peaked(3, 10), TRIAXIAL, "fall", 5),
        (peaked(3, 2), TRIAXIAL, "past_peak", 8),
        (peaked(3, 10), {"past_peak": 0.05}, "past_peak", 8),
        (peaked(3, 0), TRIAXIAL, "strain", 15),  # a plateau has no peak to be past
        (rising, UNCONFINED, "strain", 15),
        (peaked(3, 10), UNCONFINED, "fall", 4),
        (lambda strain: min(60 * strain, 100) * (1 - strain / 100), UNCONFINED, "steady", 4),  # 2, 2.5, 3 and 4 %
        (lambda strain: rising(strain) - 30 * (0.35 < strain < 0.8), UNCONFINED, "strain", 15),  # before 1 %
    ],
)
def test_the_first_rule_to_be_met_ends_shear(curve, rules, rule, strain):
    assert shear(curve, rules, noise=0.05)[:2] == (rule, approx(strain, abs=0.3))


@pytest.mark.parametrize("rules", [TRIAXIAL, UNCONFINED])
@pytest.mark.parametrize("noise", [0.3, 3.0, 10.0])
def test_noise_and_spikes_trip_no_rule(rules, noise):
    for seed in range(4):
        assert shear(rising, rules, noise, seed, spikes=60)[0] == "strain", seed


def test_slack_before_the_load_comes_on_is_no_peak():
    assert shear(lambda strain: rising(max(0, strain - 6)), TRIAXIAL | UNCONFINED, noise=0.5)[0] == "strain"


def test_a_true_fall_is_seen_through_noise():
    assert shear(peaked(3, 10), TRIAXIAL, noise=2.0)[:2] == ("fall", approx(5, abs=0.5))


def test_a_sharp_peak_between_two_scheduled_readings_is_read():
    _, _, readings = shear(peaked(3.4, 150), TRIAXIAL, noise=0.05)
    assert max(stress for _, stress in readings) == approx(100, rel=0.015)
    assert readings == sorted(readings)


def test_readings_crowd_round_a_rounded_peak():
    _, _, readings = shear(lambda strain: 100 * strain / 6 * math.exp(1 - strain / 6), TRIAXIAL, noise=0.05)
    assert sum(5 <= strain <= 7.1 for strain, _ in readings) >= 6


def test_a_sudden_drop_in_pore_pressure_is_read():
    _, _, readings = shear(lambda strain: 20 * strain, TRIAXIAL, pore=lambda strain: 50 - 20 * (strain > 6.4))
    assert [strain for strain, _ in readings if 6.1 < strain < 6.9] == [approx(6.45, abs=0.05)]


def test_noise_is_measured_apart_from_the_trend():
    chance = random.Random(1)
    assert noise_of([3 * n + chance.gauss(0, 2) for n in range(4000)]) == approx(2, rel=0.06)


@pytest.mark.parametrize("jump", [9.0, 40.0])
def test_one_wild_displacement_changes_no_reading(jump):
    assert shear(peaked(3, 10), TRIAXIAL, slip={100: jump}) == shear(peaked(3, 10), TRIAXIAL)


def test_readings_go_on_once_a_gauge_that_stuck_far_ahead_has_come_back():
    rule, _, readings = shear(rising, {}, slip=dict.fromkeys(range(100, 105), 10.0))
    assert rule == "strain"
    assert {round(strain, 1) for strain, _ in readings} >= {2, 2.5, *range(3, 16)}
