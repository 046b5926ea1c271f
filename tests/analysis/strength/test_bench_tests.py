import math

import pytest
from pytest import approx

from analysis._config import CONFIG


def template(name):
    return (CONFIG / "templates" / f"{name}.yaml").read_text(encoding="utf-8")


def proctor(*points, **keys):
    rows = [{"water_content": f"{w} %", "dry_density": f"{d} Mg/m3"} for w, d in points]
    return {"test": "compaction", "points": rows, **keys}


def parabola(*waters, top=14.7):
    return [(w, 1.8 - 0.004 * (w - top) ** 2) for w in waters]


def top(result):
    return result["optimum_water_content_pct"], result["max_dry_density_mg_per_m3"]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("compaction", {"max_dry_density_mg_per_m3": 1.8, "energy_kj_per_m3": 593.7}),
        ("sand-replacement", {"sand_density_mg_per_m3": 1.45, "volume_cm3": 1590 / 1.45, "passes": True}),
        ("core-cutter", {"volume_cm3": 325 * math.pi, "dry_density_mg_per_m3": 2045 / 1.15 / (325 * math.pi)}),
        ("shrinkage", {"shrinkage_limit_pct": 15, "implied_specific_gravity": 2.7, "shrinkage_ratio": 27 / 14.05}),
    ],
)
def test_each_template_analyses_without_a_warning(analyse, name, expected):
    result = analyse(template(name))
    assert {key: result[key] for key in expected} == approx(expected, rel=1e-3) and result.codes == []


@pytest.mark.parametrize(
    "waters", [(10, 12, 14, 16, 18), (19, 9, 16.5, 11.5, 14), (10, 13, 13, 16, 19), (9, 12, 15.5, 18)]
)
def test_the_top_of_a_parabola(analyse, waters):
    water, density = top(analyse(**proctor(*parabola(*waters))))
    assert water == approx(14.7, abs=0.3) and density == approx(1.8, abs=0.002)


def test_scatter_between_repeated_points_does_not_throw_the_curve(analyse):
    points = [*parabola(10, 12, 16, 18), (13.95, 1.78), (14.05, 1.816)]
    assert top(analyse(**proctor(*points)))[1] == approx(1.8, abs=0.002)


def test_air_void_lines_and_the_state_at_the_optimum(analyse):
    result = analyse(**proctor(*parabola(11, 13, 15, 17, 19, top=15), specific_gravity="2.7"))
    assert result["air_content_at_optimum_pct"] == approx(100 * (1 - 1.8 / 2.7 - 0.27))
    assert result["saturation_at_optimum_pct"] == approx(81)
    assert [line["air_content_pct"] for line in result["air_void_lines"]] == [0, 5, 10]
    for line in result["air_void_lines"]:
        for water, density in zip(line["water_content_pct"], line["dry_density_mg_per_m3"], strict=True):
            assert density / 2.7 + density * water / 100 + line["air_content_pct"] / 100 == approx(1, abs=1e-4)


@pytest.mark.parametrize(("method", "energy"), [("modified", 2694), ("IS-light", 593), ("is-light-large", 590)])
def test_energy(analyse, method, energy):
    assert analyse(**proctor(*parabola(10, 14, 18), method=method))["energy_kj_per_m3"] == approx(energy, abs=1)


@pytest.mark.parametrize(
    ("sheet", "code"),
    [
        (proctor(*parabola(8, 10, 12, 14)), "peak_not_bracketed"),
        (proctor(*parabola(14)), "peak_not_bracketed"),
        (proctor(*parabola(12, 15, 18)), "few_points"),
        (proctor(*parabola(5, 8, 15, 18)), "points_far_apart"),
        (proctor(*parabola(10, 12, 14, 16, 18), specific_gravity="2.5"), "above_zero_air"),
        (proctor((8, 1.7), (10, 1.8), (12, 1.7), (14, 1.79), (16, 1.7)), "several_peaks"),
        (proctor(*parabola(10, 12, 14, 16), method="is-light", retained_4_75mm="30 %"), "too_coarse"),
        (proctor(*parabola(10, 12, 14, 16), method="standard", mould={"volume": "2124 cm3"}), "mould_differs"),
    ],
)
def test_compaction_warnings(analyse, sheet, code):
    result = analyse(**sheet)
    assert code in result.codes and result["max_dry_density_mg_per_m3"] == approx(1.8, abs=0.02)


def test_an_unbracketed_peak_is_not_extrapolated(analyse):
    result = analyse(**proctor(*parabola(16, 18, 20, 22)))
    assert top(result) == approx(parabola(16)[0]) and result["peak"] == "highest_point"
    assert "drier" in result["warnings"][0]["message"]


def test_compaction_overrides(analyse):
    points = [*parabola(10, 12, 14, 16, 18), (15, 1.95)]
    without = analyse(**proctor(*points, leave_out="6"))
    assert top(without) == approx((14.7, 1.8), abs=0.01) and without["overrides"] == ["leave_out"]
    chosen = analyse(**proctor(*points, optimum={"water_content": "15 %", "dry_density": "1.81 Mg/m3"}))
    assert top(chosen) == approx((15, 1.81)) and chosen["peak"] == "chosen" and "overridden" in chosen.codes


def test_points_in_a_table_may_hold_over_100_percent_of_water(analyse, table):
    points = table({"water_content (%)": [90, 110, 130, 150], "dry_density (kg/m3)": [500, 560, 560, 500]})
    assert top(analyse(test="compaction", points=points))[0] == approx(120)


def test_the_mean_of_several_tins(analyse):
    tins = [{"tin": "10 g", "tin_and_wet_soil": f"{wet} g", "tin_and_dry_soil": "110 g"} for wet in (119, 121)]
    result = analyse(test="compaction", method="is-light", points=[{"wet_mass": "1.98 kg", "tins": tins}])
    assert top(result) == approx((10, 1.8)) and "tins_disagree" in result.codes


CORE = {"test": "field_density", "cutter": {"volume": "1000 cm3", "mass": "1 kg", "with_soil": "2881 g"}}
CORE |= {"soil": {"water_content": "10 %"}}


@pytest.mark.parametrize(("most", "passes"), [("1.8", True), ("1.801", False)])
def test_exactly_95_percent_passes(analyse, most, passes):
    assert analyse(**CORE, max_dry_density=f"{most} Mg/m3")["passes"] is passes


def test_no_verdict_without_a_maximum(analyse):
    result = analyse(**CORE)
    assert result["dry_density_mg_per_m3"] == approx(1.71) and result["passes"] is None


def test_the_maximum_and_its_doubts_come_from_a_compaction_sheet(analyse):
    analyse(name="proctor.yaml", **proctor(*parabola(13, 15, 17, top=15), specific_gravity="2.7"))
    result = analyse(**CORE, compaction="proctor.yaml")
    assert result["relative_compaction_pct"] == approx(95) and result["void_ratio"] == approx(2.7 / 1.71 - 1)
    assert result.codes == ["few_points"]


@pytest.mark.parametrize(("water", "reachable"), [(9, True), (11, False)])
def test_a_target_must_lie_below_the_zero_air_line(analyse, water, reachable):
    target = {"dry_density": "2 Mg/m3", "water_content": f"{water} %"}
    found = analyse(**CORE, specific_gravity="2.5", target=target)["target"]
    assert found["reachable"] is reachable and found["highest_water_content_pct"] == approx(10)


def test_sand_calibrated_by_weighing_the_mould(analyse):
    trials = [{"volume": "1000 cm3", "mass": "2 kg", "with_sand": f"{full} g"} for full in (3470, 3530)]
    sand = {"before": "6 kg", "after": "4.1 kg", "in_cone": "400 g", "calibration": trials}
    result = analyse(test="field_density", sand=sand, soil={"wet_mass": "2 kg", "dry_mass": "1.8 kg"})
    assert result["dry_density_mg_per_m3"] == approx(1.8) and result.codes == ["calibration_scatter"]


DISH = {"mass": "20 g", "with_wet_soil": "60.5 g", "with_dry_soil": "47 g"}


@pytest.mark.parametrize(
    "volumes",
    [
        {"dish": DISH, "mercury": {"filling_dish": "317.955 g", "displaced_by_pat": "190.0965 g"}},
        {"dish": DISH | {"volume": "23.5 cm3"}, "pat": {"volume": "14.05 cm3"}},
        {"dish": DISH | {"volume": "23.5 cm3"}, "wax": {"coated_pat": "28.8 g", "displaced_water": "16.05 cm3"}},
        {"dish": DISH | {"volume": "23.5 cm3"}, "pat": {"volume": "7.025 cm3", "piece_mass": "13.5 g"}},
        {
            "dish": DISH | {"with_water": "43.5 g"},
            "pat": {"piece_mass": "13.5 g"},
            "wax": {"coated_pat": "14.4 g", "coated_pat_in_water": "6.375 g"},
        },
    ],
)
def test_every_way_to_the_volumes_gives_one_shrinkage_limit(analyse, volumes):
    result = analyse(test="shrinkage", **volumes)
    assert (result["shrinkage_limit_pct"], result["volumetric_shrinkage_pct"]) == approx((15, 945 / 14.05))
    assert result["approximate"] is ("piece_mass" in volumes.get("pat", {}))


def test_air_in_the_paste_is_noticed(analyse):
    result = analyse(test="shrinkage", dish=DISH | {"volume": "26.5 cm3"}, pat={"volume": "16 cm3"})
    assert result.codes == ["paste_suspect"]


@pytest.mark.parametrize(
    ("name", "right", "wrong", "words"),
    [
        ("compaction", "108.1 g", "98.1 g", "points.0: tin_and_dry_soil (100.1 g) is above"),
        ("compaction", "tin: 20.1 g", "tin: 100.1 g", "points.0: tin (100.1 g) is not below"),
        ("compaction", "tin: 20.1 g, ", "", "points.0.tin: missing"),
        ("compaction", "5955 g", "3955 g", "points.0.mould_and_soil: is not above the empty mould"),
        ("compaction", "5955 g", "7955 g", "points.0: a dry density of 3.607 Mg/m3 gives a void ratio of -0.25"),
        ("compaction", "5955 g", "5955 kg", "points.0: no soil has"),
        ("compaction", "944 cm3", "944 g", "mould.volume"),
        ("compaction", "method: standard", "method: modifed", 'did you mean "modified"?'),
        ("compaction", "# leave_out: [2]", "leave_out: [7]", "no point 7"),
        ("sand-replacement", "5480 g", "7400 g", "the cone alone holds 430 g"),
        ("sand-replacement", "5480 g", "8480 g", "sand: after (8480 g) is not below before"),
        ("sand-replacement", "method: sand_replacement", "method: core_cutter", "cutter: missing"),
        ("core-cutter", "3165 g", "165 g", "cutter: mass (1120 g) is not below"),
        ("core-cutter", "height: 130 mm", "height: 13 mm", "cutter: no soil has"),
        ("shrinkage", "47.00 g", "67.00 g", "are they swapped?"),
        ("shrinkage", "12.65 g", "1.65 g", "more than the dish's"),
        ("shrinkage", "12.65 g", "18.65 g", "but only 13.5 g of water"),
        ("shrinkage", "29.70 g", "26.70 g", "wax.coated_pat: is not above the bare pat"),
        ("shrinkage", "# pat: {piece_mass: 18.2 g}", "pat: {piece_mass: 28 g}", "pat.piece_mass: is above"),
    ],
)
def test_impossible_values_are_refused_with_their_place(refusal, name, right, wrong, words):
    message = refusal(template(name).replace(right, wrong))
    assert words in message and "sheet.yaml:" in message


def test_a_table_of_percentages_without_their_sign_is_refused(refusal, table):
    points = table({"water_content": [10, 12, 14], "dry_density (Mg/m3)": [1.7, 1.8, 1.7]})
    assert "readings.csv" in refusal(test="compaction", points=points)
