import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis._report.language import load_language
from analysis._report.numbers import Rounding, Unit, rounded
from analysis._report.voice import Voice


# The conversions are NIST SP 811's: 1 psi = 6.894757 kPa, 1 lb/ft³ = 16.01846 kg/m³, 1 ft² = 0.09290304 m².
@pytest.mark.parametrize(
    ("key", "value", "si", "kgf", "us"),
    [
        ("deviator_kpa", 98.0665, "98.1 kPa", "1.000 kgf/cm²", "14.22 psi"),
        ("qu_kpa", 123.96, "124 kPa", "1.26 kgf/cm²", "18.0 psi"),
        ("dry_density_mg_per_m3", 1.6, "1.60 Mg/m³", "1.60 g/cm³", "99.9 lb/ft³"),
        ("cv_m2_per_year", 1.2, "1.20 m²/year", "0.000380 cm²/s", "0.0354 ft²/day"),
        ("mv_m2_per_mn", 0.2854, "0.285 m²/MN", "0.0280 cm²/kgf", "0.0273 ft²/ton"),
        ("permeability_m_per_s", 1.065e-10, "1.1×10⁻¹⁰ m/s", "1.1×10⁻⁸ cm/s", "3.0×10⁻⁵ ft/day"),
        ("energy_kj_per_m3", 593.7, "594 kJ/m³", "6.05 kgf·cm/cm³", "12400 ft·lbf/ft³"),
        ("height_mm", 76.2, "76.20 mm", "76.20 mm", "3.000 in"),
        ("settlement_mm", -0.254, "−0.254 mm", "−0.254 mm", "−0.01000 in"),
        ("depth_m", 3.048, "3.05 m", "3.05 m", "10.0 ft"),
        ("t50_s", 750, "12.5 min", "12.5 min", "12.5 min"),
        ("peak_friction_angle_deg", 33.39, "33.4°", "33.4°", "33.4°"),
        ("qu_kpa", None, "–", "–", "–"),
    ],
)
def test_each_system_converts_and_rounds(key, value, si, kgf, us):
    found = [Voice(load_language("en"), system).amount(key, value) for system in ("si", "kgf", "us")]
    assert found == [si, kgf, us]


@pytest.mark.parametrize(
    ("value", "rounding", "text"),
    [
        (2.675, Rounding(0.01), "2.68"),
        (-0.0004, Rounding(0.001), "0.000"),
        (9.996, Rounding(figures=3), "10.0"),
        (0, Rounding(figures=3), "0"),
        (5224.9, Rounding(0.1, 3), "5220"),
        (3e40, Rounding(0.1, 3), "3.00×10⁴⁰"),
    ],
)
def test_rounding_is_as_by_hand(value, rounding, text):
    assert rounded(value, Unit(""), rounding) == text


@given(st.floats(1e-30, 1e30))
def test_three_figures_are_within_half_a_percent(value):
    text = rounded(value, Unit(""), Rounding(figures=3))
    number = text.replace("×10", "e").translate(str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789"))
    assert float(number) == pytest.approx(value, rel=0.00501)
