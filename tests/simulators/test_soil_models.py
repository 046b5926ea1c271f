"""The strength models against closed-form results."""

import math
from dataclasses import replace

import pytest
from pytest import approx

from simulators._cam_clay import Element
from simulators._cylinder import Cylinder
from simulators._machines import Motor, Regulator
from simulators._shear_zone import ShearZone
from simulators._soil import Soil, Specimen

CLAY = Soil(0.05, 0.35, 0.05, 20.0, 26.0, 0.0, 0.0, 0.0, 1.0)
CYLINDER, BOX = Specimen(100.0, 50.0, 1963.5, 1.0), Specimen(20.0, 60.0, 3600.0, 1.0)
SINE, TANGENT = math.sin(math.radians(26)), math.tan(math.radians(26))
M, PLASTIC = 6 * SINE / (3 - SINE), 1 - 0.05 / 0.35
LAMBDA, KAPPA = (index / math.log(10) / 2 for index in (0.35, 0.05))  # over 1 + e₀
DRAINED = 1e6


def path(pressure, ocr, give, strain):
    element = Element(CLAY, 1.0)
    element.compress(pressure * ocr)
    element.compress(pressure)
    start, points = element.volumetric, []
    for _ in range(int(strain / element.longest_step)):
        element.shear(element.longest_step, give, give * (pressure - element.radial))
        points.append((element.p, element.q, element.volumetric - start))
    return points


def test_the_undrained_path_of_normally_consolidated_clay():
    """p′ / p₀ = (M² / (M² + η²))^Λ."""
    for p, q, volumetric in path(200, 1, 0, 0.1)[::20]:
        assert p == approx(200 * (M**2 / (M**2 + (q / p) ** 2)) ** PLASTIC, rel=0.01)
        assert volumetric == 0


@pytest.mark.parametrize("ocr", [1, 2, 8])
def test_undrained_strength(ocr):
    """q = M p′ (OCR / 2)^Λ at the critical state."""
    assert path(100, ocr, 0, 0.3)[-1][1] == approx(M * 100 * (ocr / 2) ** PLASTIC, rel=0.015)


@pytest.mark.parametrize("ocr", [1, 12])
def test_drained_shear_ends_on_the_critical_state_line(ocr):
    points = path(100, ocr, DRAINED, 1.2)
    p, q, volumetric = points[-1]
    critical = 300 / (3 - M)
    assert (p, q) == approx((critical, M * critical), rel=0.01)
    expected = KAPPA * math.log(critical / 100) + (LAMBDA - KAPPA) * math.log(2 * critical / (100 * ocr))
    assert volumetric == approx(expected, rel=0.03)
    peak = max(point[1] for point in points)
    assert (peak > 1.3 * q and volumetric < 0) if ocr > 1 else peak == approx(q, rel=0.001)


def consolidated(soil, cell, back):
    specimen = Cylinder(soil, CYLINDER)
    specimen.step(1e9, cell, back, -10)
    return specimen


@pytest.mark.parametrize("back", [0, 100, 200])
def test_b_follows_boyle_and_henry(back):
    """B = 1 / (1 + n C_f / m_v), with C_f = (1 − S + H S) p_a / (p_a + u)² while any air is free."""
    specimen = consolidated(replace(CLAY, saturation=0.9, preconsolidation=500), back + 10, back)
    specimen.step(1, back + 10.1, None, -10)
    fluid = (0.1 + 0.02 * 0.9) * 101.325 / (101.325 + back) ** 2
    assert (specimen.pore_pressure - back) / 0.1 == approx(1 / (1 + 0.5 * fluid / (KAPPA / 10)), rel=0.01)


def test_all_the_air_dissolves_at_lowe_and_johnsons_pressure():
    """u = p_a (1 − S) / (H S)."""
    soil, needed = replace(CLAY, saturation=0.95, preconsolidation=500), 101.325 * 0.05 / (0.02 * 0.95)
    values = []
    for back in (needed - 10, needed + 1):
        specimen = consolidated(soil, back + 50, back)
        specimen.step(1, back + 52, None, -10)
        values.append((specimen.pore_pressure - back) / 2)
    assert values[0] < 0.92 < 0.995 < values[1]


@pytest.mark.parametrize(("time_factor", "degree"), [(0.00785, 0.1), (0.197, 0.5), (0.848, 0.9)])
def test_consolidation_follows_terzaghi(time_factor, degree):
    specimen = consolidated(CLAY, 100, 0)
    before = specimen.drained
    specimen.step(time_factor * 50**2 / 0.05, 200, 0, -10)
    assert specimen.drained - before == approx(degree * LAMBDA * math.log(2) * 196.35, rel=0.01)


def test_drained_shear_leaves_the_pore_pressure_of_gibson_and_henkel():
    """At a steady outflow, u = ε̇_v H² / (2 c_v m_v) in the middle of the specimen."""
    specimen = consolidated(CLAY, 200, 0)
    ram, rate, seconds = specimen.shortening, 1e-6, 10_000
    for _ in range(300):
        before = specimen.element.volumetric
        specimen.step(seconds, 200, 0, ram := ram + rate * seconds)
    outflow = (specimen.element.volumetric - before) / seconds
    assert specimen.pore_pressure == approx(outflow * 50**2 / (2 * 0.05 * LAMBDA / 200), rel=0.02)


def sheared(soil, travel, seconds=1e6):
    zone, stresses = ShearZone(soil, BOX), []
    zone.step(1e9, 100, 0)
    before = zone.settlement
    for _ in range(int(travel / 0.2)):
        zone.step(seconds, 100, 0.2)
        stresses.append(zone.shear_stress)
    return stresses, zone.settlement - before


def test_a_loose_soil_contracts_to_the_critical_state_in_the_box():
    stresses, settlement = sheared(CLAY, 20)
    assert max(stresses) == approx(100 * TANGENT, rel=0.01)
    assert settlement == approx(20 * (LAMBDA - KAPPA) * math.log(2), rel=0.01)


def test_a_stiff_clay_peaks_dilates_and_is_polished_to_its_residual():
    stresses, settlement = sheared(replace(CLAY, preconsolidation=1000, residual_ratio=0.5), 80)
    assert max(stresses) > 1.2 * 100 * TANGENT
    assert settlement < 0
    assert stresses[-1] == approx(50 * TANGENT, rel=0.01)


def test_a_quick_shear_is_weaker_than_a_slow_one_in_soft_clay():
    assert sheared(CLAY, 6, seconds=1)[0][-1] < 0.75 * sheared(CLAY, 6)[0][-1]


def test_machines_lag_and_fall_short():
    regulator, motor = Regulator(gain=0.9), Motor()
    regulator.setpoint, motor.setpoint = 100, 1
    regulator.run(0.7)
    assert regulator.pressure == approx(90 * (1 - 1 / math.e))
    assert motor.run(10) == approx(0.985 * (10 - 0.1))
