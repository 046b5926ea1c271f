"""One curve. The truth is a finite-volume solution that shares no code with the analysis."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis._methods.consolidation import OverrideError, analyse_curve, primary_progress
from analysis._methods.consolidation.terzaghi import consolidation_degree
from analysis._sheets.curve import CurveOverride
from benchmarks.consolidation import SCHEDULE, TARGETS, as_read, errors, settlement

METHODS = ("root_time", "log_time", "model_fit")
LOGGED = np.linspace(0, 86400, 100_000)


def read(time=SCHEDULE, t50=300, primary=0.6, bedding=0.1, creep=0.04, law=1, seed=0):
    return as_read(settlement(time, t50, primary, bedding, creep, law), np.random.default_rng(seed))


def assert_t50(result, t50=300, within=0.07):
    assert result["state"] == "finished"
    assert [result[method]["t50_s"] for method in METHODS] == pytest.approx([t50] * 3, rel=within)


def overridden(values=None, **override):
    values = read() if values is None else values
    return analyse_curve(SCHEDULE, values, drainage_path=10, override=CurveOverride.model_validate(override))


def test_degree_of_consolidation_is_the_textbook_table():
    factors = np.array([0.008, 0.031, 0.071, 0.126, 0.197, 0.287, 0.403, 0.567, 0.848])
    assert consolidation_degree(factors) == pytest.approx(np.arange(1, 10) / 10, abs=0.002)


def test_exact_curve_gives_back_every_constant():
    result = analyse_curve(SCHEDULE, settlement(SCHEDULE, 300, 0.8, 0.25), drainage_path=10)
    cv = 0.197 * 0.01**2 / 300 * 365.25 * 86400
    for method in METHODS:
        found = result[method]
        assert found["cv_m2_per_year"] == pytest.approx(cv, rel=0.025)
        assert [found["d0_mm"], found["d100_mm"]] == pytest.approx([0.2, 1.0], abs=0.006)
        ratios = [found[f"{name}_ratio"] for name in ("initial", "primary", "secondary")]
        assert ratios == pytest.approx([0.2, 0.8, 0], abs=0.008)
    assert result["flags"] == []


def test_lines_are_the_constructions():
    result = analyse_curve(SCHEDULE, read())
    root, log = result["root_time"], result["log_time"]
    early, taylor = (np.polyfit(np.sqrt(line["time_s"]), line["deformation_mm"], 1) for line in root["lines"])
    assert early[0] / taylor[0] == pytest.approx(1.15, rel=1e-4)
    assert np.polyval(taylor, root["t90_s"] ** 0.5) == pytest.approx(root["d90_mm"], rel=1e-4)
    for line in log["lines"][:2]:
        at_t100 = np.interp(np.log(log["t100_s"]), np.log(line["time_s"]), line["deformation_mm"])
        assert at_t100 == pytest.approx(log["d100_mm"], rel=1e-4)
    first, fourth = log["points"][:2]
    assert fourth["time_s"] == 4 * first["time_s"]
    assert log["d0_mm"] == pytest.approx(2 * first["deformation_mm"] - fourth["deformation_mm"])
    assert 0.25 < fourth["deformation_mm"] / result["readings"]["deformation_mm"][-1] < 0.5


def test_accuracy_on_seeded_increments():
    found, held = errors(count=80, seed=7)
    for method, target in TARGETS.items():
        assert np.all(np.percentile(found[method], [50, 90]) <= target), method
    assert held >= 0.9


def test_secondary_compression_is_the_slope_of_the_tail():
    assert analyse_curve(SCHEDULE, read(creep=0.1, law=0))["secondary"]["per_cycle_mm"] == pytest.approx(
        0.06, abs=0.003
    )


def test_swelling():
    result = analyse_curve(SCHEDULE, 2 - read())
    assert_t50(result)
    assert result["log_time"]["d100_mm"] == pytest.approx(-0.66, abs=0.02)


def test_a_hundred_thousand_readings():
    result = analyse_curve(LOGGED, read(LOGGED))
    assert_t50(result)
    assert result["flags"] == []
    assert len(result["readings"]["time_s"]) < 160


@pytest.mark.parametrize("index", range(0, 16, 3))
def test_a_missed_reading(index):
    values = read()
    values[index] = np.nan
    assert_t50(analyse_curve(SCHEDULE, values))


def test_a_false_zero_leaves_cv_alone():
    assert_t50(analyse_curve(SCHEDULE, np.append(0, read()[1:] + 20)))


@pytest.mark.parametrize("time", [SCHEDULE, LOGGED[::10]], ids=["hand", "logged"])
@pytest.mark.parametrize(("at", "size"), [(60, 0.1), (480, -0.04), (7200, -2)])
@pytest.mark.parametrize("flag", ["wild_reading", "gauge_jump"])
def test_a_knocked_gauge(time, at, size, flag):
    values, index = read(time), np.searchsorted(time, at)
    values[index : index + 1 if flag == "wild_reading" else None] += size
    result = analyse_curve(time, values)
    assert_t50(result, within=0.1)
    assert result["flags"] == [flag]
    assert result["gauge_jump_mm"] == pytest.approx(size * (flag == "gauge_jump"), abs=0.012)


@pytest.mark.parametrize("t50", [0.2, 3])
def test_too_fast_gives_a_bound(t50):
    result = analyse_curve(SCHEDULE, read(t50=t50), drainage_path=10)
    assert (result["state"], *(result[method] for method in METHODS)) == ("too_fast", None, None, None)
    assert t50 < result["bounds"]["t50_at_most_s"] < 15


@pytest.mark.parametrize("t50", [40_000, 500_000])
def test_unfinished_gives_a_bound(t50):
    result = analyse_curve(SCHEDULE, read(t50=t50), drainage_path=10)
    assert (result["state"], *(result[method] for method in METHODS)) == ("unfinished", None, None, None)
    assert 10_000 < result["bounds"]["t50_at_least_s"] < t50
    assert result["secondary"] is None


@pytest.mark.parametrize(
    ("state", "true"),
    [
        ("lost_in_creep", 0.1 * np.log10(1 + SCHEDULE / 10)),
        ("no_movement", 0 * SCHEDULE),
        ("unclear", np.random.default_rng(0).normal(0, 0.3, 16)),
        ("unclear", np.minimum(np.sqrt(SCHEDULE) / 40, 0.5)),  # the gauge ran out of travel
    ],
)
def test_no_number_where_there_is_no_primary_curve(state, true):
    result = analyse_curve(SCHEDULE, as_read(true, np.random.default_rng(1)), drainage_path=10)
    assert (result["state"], result["cv_m2_per_year"], result["flags"][0]) == (state, None, f"primary_{state}")


@pytest.mark.parametrize("seed", range(8))
def test_a_growing_record_is_never_finished_early(seed):
    random = np.random.default_rng(seed)
    t50 = 60 * 2.2**seed
    time = np.append(0, np.geomspace(3, 30 * t50, 40))
    slow_bedding = 0.15 * (1 - np.exp(-time / random.uniform(1, 12))) if t50 > 1000 else 0
    values = as_read(settlement(time, t50, 0.5, 0, 0.06, seed % 4) + slow_bedding, random)
    for count in range(np.searchsorted(time, 300), np.searchsorted(time, 4.3 * t50), 2):
        assert primary_progress(time[:count], values[:count])["state"] in ("unfinished", "unclear")
    found = primary_progress(time, values)
    assert found["state"] == "finished"
    assert 3 * t50 < found["t100_s"] < 8 * t50


def test_a_sand_is_too_fast_even_with_a_regulators_trim():
    time = np.append(0, np.geomspace(3.5, 1200, 25))
    values = np.where(time == 0, 0, np.select([time < 9, time < 16], [0.387, 0.392], 0.394))
    assert primary_progress(time, values)["state"] == "too_fast"


def test_overrides_replace_the_choices():
    result = overridden(root_time={"t90": "20 min"}, log_time={"t1": "15 s", "tail": {"from": "8 h"}})
    assert result["method"] == "root_time"
    assert result["cv_m2_per_year"] == pytest.approx(0.848 * 0.01**2 / 1200 * 365.25 * 86400)
    assert result["log_time"]["points"][0]["time_s"] == 15
    assert [result[method]["overridden"] for method in METHODS] == [True, True, False]
    line = overridden(root_time={"line": {"from": "30 s", "to": "2 min"}})["root_time"]
    assert (line["line_from_s"], line["line_to_s"]) == (30, 120)
    assert overridden(leave_out="2 min")["left_out"]["time_s"] == [120]
    assert overridden(model_fit={"to": "1 h"})["model_fit"]["lines"][0]["time_s"][-1] == 3600
    assert overridden(secondary={"from": "8 h"})["secondary"]["from_s"] == 28800


def test_an_engineer_can_draw_where_we_would_not():
    result = overridden(read(t50=0.5), log_time={"t50": "2 s"})
    assert (result["state"], result["t50_s"], result["overridden"]) == ("too_fast", 2, True)


def test_a_late_load_is_retimed():
    late = as_read(settlement(np.maximum(SCHEDULE - 20, 0), 120, 0.6, 0.1), np.random.default_rng(0))
    assert_t50(overridden(late, load_at="20 s"), 120)


@pytest.mark.parametrize(
    "override",
    [
        {"leave_out": "3 min"},
        {"root_time": {"line": {"from": "70 s", "to": "100 s"}}},
        {"log_time": {"t1": "20 h"}},
        {"log_time": {"tangent": {"from": "8 h"}, "tail": {"from": "2 min", "to": "15 min"}}},
        {"model_fit": {"to": "30 s"}},
    ],
)
def test_an_impossible_override_is_refused(override):
    with pytest.raises(OverrideError) as error:
        overridden(**override)
    assert error.value.key.startswith(next(iter(override)))


@pytest.mark.filterwarnings("error")
@given(st.lists(st.tuples(st.integers(-5, 100_000), st.integers(-3000, 3000)), max_size=14))
def test_any_readings_give_a_result(rows):
    result = analyse_curve([row[0] for row in rows], [row[1] / 500 for row in rows], drainage_path=10)
    json.dumps(result, allow_nan=False)
    assert result["cv_m2_per_year"] is None or result["cv_m2_per_year"] > 0


@pytest.mark.parametrize("error", [-1.0, -5.0])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_first_reading_far_behind_the_zero_is_wild_and_not_a_fast_soil(error, sign):
    values = read()
    values[1] += error
    result = analyse_curve(SCHEDULE, sign * values)
    assert_t50(result)
    assert result["flags"] == ["wild_reading"]
