"""Whole tests, on a clay made from a bilinear e–log p law: e₀ = 1, H_s = 10 mm, C_c = 0.35, C_s = 0.05."""

import re
from itertools import pairwise

import numpy as np
import pytest

from analysis import InputError, analyse
from benchmarks.consolidation import SCHEDULE, settlement
from tests.support import ROOT

STRESSES = (25, 50, 100, 200, 400, 800, 1600, 400, 100)
SPECIMEN = "{diameter: 75 mm, height: 20 mm, wet_mass: 163.5 g, dry_mass: 119.28 g, specific_gravity: 2.7}"
HEADER = "increment,stress (kPa),time (s),axial_displacement (mm)"


def void_ratios(stresses, pc=150):
    greatest = np.maximum.accumulate(stresses)
    return 1 - 0.05 * np.log10(np.array(stresses) / 5) - 0.3 * np.log10(np.maximum(greatest / pc, 1))


def readings(stresses=STRESSES):
    """Rows of increment, stress, time and settlement, with t₅₀ = 5 min."""
    ends = [0, *(10 * (1 - void_ratios(stresses)))]
    return np.concatenate(
        [
            np.column_stack([[n] * 16, [stress] * 16, SCHEDULE, start + settlement(SCHEDULE, 300, end - start)])
            for n, (stress, (start, end)) in enumerate(zip(stresses, pairwise(ends), strict=True), 1)
        ]
    ).round(4)


@pytest.fixture
def result(tmp_path):
    def result(rows, more="", *, header=HEADER, specimen=SPECIMEN, key="readings"):
        lines = [",".join("" if np.isnan(value) else f"{value:.10g}" for value in row) for row in rows]
        (tmp_path / "table.csv").write_text("\n".join([header, *lines]))
        (tmp_path / "sheet.yaml").write_text(f"test: oedometer\nspecimen: {specimen}\n{key}: table.csv\n{more}")
        return analyse(tmp_path / "sheet.yaml")

    return result


@pytest.fixture
def curve(result):
    def curve(stresses, more="", pc=150):
        rows = np.column_stack([stresses, void_ratios(stresses, pc)])
        return result(rows, more, header="stress (kPa),void_ratio", key="curve")

    return curve


def codes(found):
    return [warning["code"] for warning in found["warnings"]]


def column(found, key):
    return [increment[key] for increment in found["increments"]]


def test_every_quantity_of_an_increment(result):
    found = result(readings(), "in_situ_stress: 75 kPa")
    assert codes(found) == []
    before, after = void_ratios(STRESSES)[3:5]
    height = 10 * (2 + before + after) / 2
    cv, av = 0.197 * (height / 2000) ** 2 / 300, (before - after) / 200
    expected = {
        "void_ratio": after,
        "height_mm": 10 * (1 + after),
        "av_per_mpa": 1000 * av,
        "mv_m2_per_mn": 1000 * av / (1 + before),
        "cv_m2_per_year": cv * 365.25 * 86400,
        "permeability_m_per_s": cv * av / (1 + before) * 9.81,
        "duration_s": 86400,
    }
    assert {key: found["increments"][4][key] for key in expected} == pytest.approx(expected, rel=0.004, abs=0)
    assert [found["compression_index"], found["swelling_index"]] == pytest.approx([0.35, 0.05], rel=0.002)
    assert found["specimen"]["height_of_solids_mm"] == pytest.approx(10, rel=1e-3)
    assert found["specimen"]["initial_saturation_pct"] == pytest.approx(100, abs=0.2)
    assert found["specimen"]["final_void_ratio"] == pytest.approx(void_ratios(STRESSES)[-1], abs=1e-3)
    assert found["ocr"] == pytest.approx(2, rel=0.12)


def test_options_for_drainage_and_mv(result):
    usual = result(readings())["increments"][4]
    other = result(readings(), "drainage: single\nmv_void_ratio: initial\ncv_method: log_time")["increments"][4]
    assert other["cv_m2_per_year"] == pytest.approx(4 * usual["log_time"]["cv_m2_per_year"])
    assert other["mv_m2_per_mn"] == pytest.approx(usual["av_per_mpa"] / 2, rel=1e-3)


def test_secondary_compression_index(result):
    rows = np.column_stack([[1] * 16, [100] * 16, SCHEDULE, settlement(SCHEDULE, 100, 1, creep=0.1)])
    assert column(result(rows), "secondary_compression_index") == pytest.approx([0.1 / 10], rel=0.01)


def test_without_masses_only_what_needs_them_is_null(result):
    known, found = result(readings()), result(readings(), specimen="{diameter: 75 mm, height: 20 mm}")
    assert [found["compression_index"], *set(column(found, "void_ratio"))] == [None, None]
    assert found["compression_ratio"] == pytest.approx(0.35 / 2, rel=0.002)
    assert column(found, "mv_m2_per_mn") == pytest.approx(column(known, "mv_m2_per_mn"))
    assert found["preconsolidation"]["range_kpa"] == pytest.approx(known["preconsolidation"]["range_kpa"])


def reset(rows):
    rows[:, 3] -= np.repeat(rows[::16, 3], 16)
    return rows


def counting_down(rows):
    rows[:, 3] = 12 - rows[:, 3]
    return rows


def false_zeros(rows):
    rows[::16, 3] = 0
    return rows


def one_clock(rows):
    rows[:, 2] += (rows[:, 0] - 1) * 90_000
    return rows


def wound_back_once(rows):
    rows[80:, 3] -= 1.7
    return rows


def no_zeros(rows):
    return rows[rows[:, 2] > 0]


@pytest.mark.parametrize(
    ("habits", "said"),
    [
        ([reset], ["gauge_reset"]),
        ([counting_down], ["gauge_counts_down"]),
        ([reset, counting_down], ["gauge_reset", "gauge_counts_down"]),
        ([wound_back_once], ["gauge_reset"]),
        ([false_zeros], ["false_zero"]),
        ([one_clock], []),
        ([no_zeros], []),
        ([reset, no_zeros], ["gauge_reset"]),
    ],
    ids=lambda value: "+".join(getattr(each, "__name__", "") for each in value),
)
def test_a_dials_habits_give_the_clean_result(result, habits, said):
    rows = readings()
    for habit in habits:
        rows = habit(rows)
    found = result(rows)
    assert column(found, "void_ratio") == pytest.approx(void_ratios(STRESSES), abs=2e-4)
    assert column(found, "t50_s") == pytest.approx([300] * 9, rel=0.01)
    assert codes(found) == said


def test_stated_habits_need_no_warning(result):
    found = result(counting_down(reset(readings())), "gauge: {counts: down, reset: yes}")
    assert column(found, "void_ratio") == pytest.approx(void_ratios(STRESSES), abs=2e-4)
    assert codes(found) == []


def test_increments_need_no_numbers(result):
    assert column(result(readings()[:, 1:], header=HEADER.partition(",")[2]), "stress_kpa") == list(STRESSES)


def test_a_soil_that_swells_under_its_first_load(result):
    rows = readings()
    rows[:16, 3] *= -1
    rows[16:, 3] += 2 * rows[15, 3]
    found = result(rows)
    assert found["increments"][0]["settlement_mm"] == pytest.approx(-0.35, abs=0.001)
    assert codes(found) == ["against_the_load"]


def test_a_jump_is_subtracted_only_when_asked(result):
    rows = readings()
    rows[74:, 3] += 0.2
    kept, subtracted = result(rows), result(rows, "gauge: {jumps: subtract}")
    assert "gauge_jump" in codes(kept)
    assert kept["increments"][-1]["settlement_mm"] == pytest.approx(rows[-1, 3])
    assert column(subtracted, "void_ratio") == pytest.approx(void_ratios(STRESSES), abs=5e-4)


def test_frame_deflection_is_subtracted_where_it_matters(result):
    table = "[{stress: 800 kPa, deflection: 0.004 mm}, {stress: 1600 kPa, deflection: 0.104 mm}]"
    rows = readings(STRESSES[:7])
    rows[97:, 3] += 0.1
    found = result(rows, f"frame_deflection: {table}")
    assert column(found, "frame_deflection_mm") == pytest.approx([0] * 6 + [0.1])
    assert column(found, "void_ratio") == pytest.approx(void_ratios(STRESSES[:7]), abs=2e-4)


def test_a_part_finished_increment_stays_off_the_curve(result):
    found = result(readings()[: 6 * 16 + 7])
    last = found["increments"][-1]
    assert (last["state"], last["complete"], last["mv_m2_per_mn"]) == ("unfinished", False, None)
    assert found["compression_index"] == pytest.approx(0.35, rel=0.002)
    assert "increment_incomplete" in codes(found)


def test_a_dead_gauge_costs_only_its_own_increment(result):
    rows = readings()
    rows[48:64, 3] = rows[90:96, 3] = np.nan
    found, clean = result(rows), result(readings())
    assert found["increments"][3]["void_ratio"] is None
    assert column(found, "mv_m2_per_mn")[4:] == pytest.approx(column(clean, "mv_m2_per_mn")[4:])


@pytest.mark.parametrize("pc", [70, 100, 150, 200, 280])
def test_preconsolidation_of_a_sharp_bend(curve, pc):
    found = curve((12.5, 25, 50, 100, 200, 400, 800, 1600), pc=pc)["preconsolidation"]
    assert [found[f"{name}_kpa"] for name in ("casagrande", "pacheco_silva", "work")] == pytest.approx(
        [pc] * 3, rel=0.2
    )
    assert found["range_kpa"][0] <= found["stress_kpa"] <= found["range_kpa"][1]


@pytest.mark.parametrize(
    "stresses",
    [
        STRESSES[:7],
        (25, 50, 100, 100, 200, 400, 400, 800, 1600),
        (25, 50, 100, 50, 25, 50, 100, 200, 400, 100, 25, 100, 400, 800, 1600, 400, 100),
    ],
    ids=["loading only", "repeated", "loops"],
)
def test_loops_and_repeats_leave_the_virgin_line_alone(curve, stresses):
    found, plain = curve(stresses), curve(STRESSES)
    assert found["compression_index"] == pytest.approx(0.35)
    assert found["preconsolidation"]["range_kpa"] == pytest.approx(plain["preconsolidation"]["range_kpa"])
    elastic = pytest.approx(0.05) if len(stresses) > 9 else None
    assert [found["swelling_index"], found["recompression_index"]] == [elastic, elastic]


def test_many_scattered_points(result):
    stresses = np.geomspace(10, 2000, 400)
    rows = np.column_stack([stresses, void_ratios(stresses) + np.random.default_rng(0).normal(0, 0.001, 400)])
    found = result(rows, header="stress (kPa),void_ratio", key="curve")
    assert found["compression_index"] == pytest.approx(0.35, rel=0.03)
    assert found["preconsolidation"]["stress_kpa"] == pytest.approx(150, rel=0.1)


def test_doubtful_preconsolidation_is_said(curve):
    assert "largest_load_low" in codes(curve(STRESSES[:5]))
    straight = curve(STRESSES, pc=5)
    assert (straight["preconsolidation"]["stress_kpa"], codes(straight)) == (None, ["no_preconsolidation"])


def test_overrides_are_used_and_stated(curve):
    found = curve(STRESSES, "overrides: {virgin_line: {from: 100 kPa, to: 200 kPa}, leave_out: 9}")
    assert found["compression_index"] == pytest.approx(-np.diff(void_ratios((100, 200)))[0] / np.log10(2))
    assert found["swelling_range_kpa"] == [400, 1600]
    assert found["overridden"] == ["overrides.leave_out", "overrides.virgin_line.from", "overrides.virgin_line.to"]
    assert "overridden" in codes(found)
    given = curve(STRESSES, "in_situ_stress: 60 kPa\noverrides: {preconsolidation: {stress: 180 kPa}}")
    assert (given["ocr"], given["preconsolidation"]["overridden"]) == (3, True)
    # From a point on the virgin line itself, every line of the construction meets it there.
    moved = curve(STRESSES, "overrides: {preconsolidation: {greatest_curvature: 400 kPa}}")
    assert moved["preconsolidation"]["stress_kpa"] == pytest.approx(400, rel=0.005)


def test_a_laboratorys_own_cv_is_kept(result):
    header = "stress (kPa),void_ratio,log_time_cv (m2/year)"
    found = result([[0, 1, np.nan], [100, 0.9, 2]], header=header, key="curve", specimen="{}")["increments"][0]
    assert [found["mv_m2_per_mn"], found["cv_m2_per_year"]] == pytest.approx([0.5, 2])
    assert found["permeability_m_per_s"] == pytest.approx(3.11e-10, rel=0.002, abs=0)


@pytest.mark.parametrize(
    ("factor", "more", "message"),
    [
        (3, "", r"sheet.yaml:3 readings: increment 7 ends at a void ratio of -0"),
        (1000, "", r"sheet.yaml:3 readings: increment 1 ends at a strain of .* check the unit"),
        (1, "overrides: {increments: {12: {use: log_time}}}", "no increment 12; they run from 1 to 9"),
        (1, "overrides: {increments: {2: {leave_out: 3 min}}}", "yaml:4 overrides.increments.2.leave_out: there is no"),
        (1, "overrides: {virgin_line: {from: 900 kPa}}", "yaml:4 overrides.virgin_line: takes in 1"),
        (1, "overrides: {virgin_line: {from: 9 kPa, to: 2 kPa}}", "swap them"),
        (1, "overrides: {increments: {2: {root_time: {t90: 4 mm}}}}", "yaml:4 overrides.increments.2.root_time.t90"),
    ],
)
def test_impossible_input_is_refused_with_its_place(result, factor, more, message):
    with pytest.raises(InputError, match=message):
        result(readings() * [1, 1, 1, factor], more)


def test_the_manuals_examples(result):
    page = (ROOT / "docs" / "oedometer-analysis.md").read_text(encoding="utf-8")
    _, *settings = re.findall(r"```yaml\n(.*?)```", page, re.DOTALL)
    found = result(readings(), "".join(settings))
    assert found["increments"][4]["root_time"]["line_to_s"] == 240
    assert found["preconsolidation"]["overridden"]


def ends(rows):
    return pytest.approx(rows[15::16, 3], abs=0.003)


@pytest.mark.parametrize("habit", ["runs on", "reset", "no zeros"])
def test_a_misread_last_reading_moves_no_height(result, habit):
    true = readings()
    rows = true.copy()
    if habit == "reset":
        rows[:, 3] -= np.repeat(true[::16, 3], 16)
    rows[[5 * 16 - 1, -1], 3] += 1, 0.2
    found = result(rows[rows[:, 2] > 0] if habit == "no zeros" else rows)
    assert column(found, "settlement_mm") == ends(true)
    assert "wild_reading" in codes(found)


def test_the_last_reading_can_be_left_out_by_hand(result):
    rows = readings()
    rows[-1, 3] += 0.2
    found = result(rows, "overrides: {increments: {9: {knocks: keep, leave_out: 24 h}}}")
    assert column(found, "settlement_mm") == ends(readings())


def test_resets_that_leave_no_reading_at_zero_or_land_close_by(result):
    true = readings()
    once, down, anywhere = true.copy(), true.copy(), true.copy()
    once[64:, 3] -= true[64, 3]
    assert column(result(once[true[:, 2] > 0]), "settlement_mm") == ends(true)
    moved = true[:, 3] - np.repeat(true[::16, 3], 16)
    down[:, 3] = 10 - moved
    assert column(result(down[true[:, 2] > 0], "gauge: {zero: 10 mm}"), "settlement_mm") == ends(true)
    anywhere[:, 3] = moved + np.repeat([5, 5.1, 4.9, 5.03, 5.2, 4.8, 5, 5.4, 5], 16)
    assert column(result(anywhere), "settlement_mm") == ends(true)


def test_a_first_row_for_the_unloaded_specimen_is_no_increment(result):
    rows = readings(STRESSES[:3])
    rows[0, :2] = 0
    assert column(result(rows), "stress_kpa") == [25, 50, 100]
    assert column(result(rows[:, 1:], header=HEADER.partition(",")[2]), "stress_kpa") == [25, 50, 100]


def test_keywords_in_any_case_and_headers_as_laboratories_write_them(result, tmp_path):
    rows = readings(STRESSES[:2]) / [1, 98.0665, 60, 0.00254]
    found = result(rows, "drainage: Single", header="Increment,Pressure (kg/sq.cm),Time (min),Settlement (10^-4 in)")
    assert found["drainage"] == "single"
    assert column(found, "stress_kpa") == pytest.approx([25, 50])
    assert column(found, "settlement_mm") == ends(readings(STRESSES[:2]))
    (tmp_path / "sheet.yaml").write_text("test: Direct Shear\nfailures: [{normal_stress: 9 kPa, shear_stress: 5 kPa}]")
    assert analyse(tmp_path / "sheet.yaml")["test"] == "direct_shear"


def test_one_mistyped_void_ratio_does_not_pass_for_the_virgin_line(result):
    rows = np.column_stack([STRESSES, void_ratios(STRESSES)])
    rows[5, 1] -= 0.09
    assert "virgin_line_short" in codes(result(rows, header="stress (kPa),void_ratio", key="curve"))


def test_times_that_count_from_a_reading_after_the_load(result):
    rows = readings(STRESSES[:5])
    rows = rows[rows[:, 2] >= 60]
    rows[:, 2] -= 60
    assert "zero_moved" in codes(result(rows))
