import math
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from analysis._documents import Document
from analysis._methods import analyse_source
from analysis._sheets import make_source


def box(*points, **keys):
    failures = [{"normal_stress": f"{x} kPa", "shear_stress": f"{y} kPa"} for x, y in points]
    return {"test": "direct_shear", "method": "slow", "failures": failures, **keys}


def drained(cohesion, angle, stresses):
    """σ₁ = σ₃ N + 2 c √N, with N = tan²(45° + φ/2)."""
    root = math.tan(math.radians(45 + angle / 2))
    return [
        {"effective_stress": f"{minor} kPa", "deviator_stress": f"{minor * (root**2 - 1) + 2 * cohesion * root} kPa"}
        for minor in stresses
    ]


def line(envelope):
    return envelope["cohesion_kpa"], envelope["friction_angle_deg"]


@given(st.floats(0, 200), st.floats(5, 50), st.floats(10, 500))
def test_circles_that_touch_a_line_give_it_back(cohesion, angle, least):
    sheet = {"test": "triaxial", "method": "CD", "failures": drained(cohesion, angle, [least, 2 * least, 4 * least])}
    result = analyse_source(make_source(Document("sheet", sheet), Path("sheet.yaml")))
    assert line(result["envelope"]["effective"]) == approx((cohesion, angle), abs=1e-5)


def test_a_negative_cohesion_is_refitted_through_the_origin(analyse):
    result = analyse(**box((100, 40), (200, 100), (300, 160)))
    assert line(result["envelope"]["peak"]) == approx((0, math.degrees(math.atan(72000 / 140000))))
    assert result["envelope"]["peak"]["through_origin"] and "negative_cohesion" in result.codes


@pytest.mark.parametrize(
    ("points", "reason"),
    [
        ([(100, 60)], "One failure point"),
        ([(100, 60), (100, 70), (101, 65)], "nearly the same stress"),
        ([(100, 90), (200, 70), (300, 50)], "falls as the stress rises"),
    ],
)
def test_an_envelope_that_cannot_be_fitted_is_null_with_a_reason(analyse, points, reason):
    envelope = analyse(**box(*points))["envelope"]
    assert envelope["peak"] is None and reason in envelope["reasons"]["peak"]


def test_circles_that_no_line_touches(analyse):
    points = [
        {"cell_pressure": "300 kPa", "pore_pressure": f"{u} kPa", "deviator_stress": f"{q} kPa"}
        for u, q in ((310, 100), (330, 300), (360, 500))
    ]
    envelope = analyse(test="triaxial", method="CU", failures=points)["envelope"]
    assert envelope["effective"] is None and "No line can touch" in envelope["reasons"]["effective"]


@pytest.mark.parametrize("fixed", [{"cohesion": "12 kPa"}, {"friction_angle": "28 deg"}])
def test_one_circle_and_one_fixed_parameter_give_the_other(analyse, fixed):
    result = analyse(test="triaxial", method="CD", failures=drained(12, 28, [100]), envelope={"effective": fixed})
    assert line(result["envelope"]["effective"]) == approx((12, 28), abs=0.01)
    assert result["envelope"]["effective"]["overridden"]
    assert result["overrides"] == [f"envelope.effective.{next(iter(fixed))}"]


def test_a_stray_point_is_named_and_can_be_left_out(analyse, refusal):
    points = (50, 60), (100, 180), (150, 160), (200, 210)
    assert "Specimen 2 lies" in analyse(**box(*points))["warnings"][0]["message"]
    assert line(analyse(**box(*points, envelope={"peak": {"leave_out": "2"}}))["envelope"]["peak"]) == approx((10, 45))
    assert "no specimen 5" in refusal(**box(*points, envelope={"peak": {"leave_out": ["5"]}}))


def test_failure_points_in_a_table(analyse, refusal, table):
    points = table({"normal_stress (kgf/cm2)": [0.5, 1, 2], "shear_stress (kgf/cm2)": [0.6, 1.1, 2.1]})
    assert line(analyse(test="direct_shear", failures=points)["envelope"]["peak"]) == approx((9.80665, 45))
    holed = table({"normal_stress (kPa)": [50, 100], "shear_stress (kPa)": [40, None]})
    assert "point 2: shear_stress: missing" in refusal(test="direct_shear", failures=holed)


@pytest.fixture
def three(analyse, table, tmp_path):
    """Sheets in a folder of their own, on the line τ = 10 + σ at the peak and τ = σ / 2 at 15 %."""
    (tmp_path / "tests").mkdir()
    for stress in (50, 100, 200):
        loads = [0, 10 * (10 + stress), 5 * stress]
        table({"horizontal_displacement (mm)": [0, 3, 15], "shear_load (N)": loads}, f"tests/{stress}.csv")
        sheet = {"specimen": {"width": "100 mm", "height": "25 mm"}, "sample": {"id": "U1"}}
        analyse(
            name=f"tests/{stress}.yaml",
            test="direct_shear",
            normal_stress=f"{stress} kPa",
            shear=f"{stress}.csv",
            **sheet,
        )
    return [f"tests/{stress}.yaml" for stress in (50, 100, 200)]


def test_a_set_of_other_sheets(analyse, three):
    result = analyse(test="direct_shear", specimens=three)
    assert line(result["envelope"]["peak"]) == approx((10, 45)) and result.codes == []
    assert [specimen["source"] for specimen in result["specimens"]] == three


def test_a_set_overrides_and_completes_its_members(analyse, three):
    result = analyse(
        test="direct_shear",
        specimen={"dry_mass": "337.5 g", "specific_gravity": "2.7", "width": "60 mm"},
        specimens=[{"source": name, "failure_at": "15 mm"} for name in three],
    )
    assert line(result["envelope"]["peak"]) == approx((0, math.degrees(math.atan(0.5))), abs=1e-6)
    assert result.first["initial"]["void_ratio"] == approx(1)


def test_a_set_from_two_samples_says_so(analyse, three, tmp_path):
    other = tmp_path / three[2]
    other.write_text(other.read_text().replace("U1", "U2"))
    assert analyse(test="direct_shear", specimens=three).codes == ["mixed_samples"]


def test_sets_that_cannot_be(refusal, three):
    assert "leads back to this set" in refusal(test="direct_shear", specimens=["sheet.yaml"])
    assert 'specimens.1: no file "lost.yaml"' in refusal(test="direct_shear", specimens=[three[0], "lost.yaml"])
    assert "another kind" in refusal(test="triaxial", method="CU", specimens=three)
