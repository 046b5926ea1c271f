"""A strength record, played through the drivers and the stages, gives the results that it gave by itself."""

import asyncio

import pytest
from pytest import approx

from analysis import InputError
from analysis._methods import analyse_source
from daq._foreground import follow
from daq._runs.source import open_any
from daq._simulation.replay import replaying
from tests.daq.strength.rigs import SHORT, started
from tests.daq.world import runs

UNCONFINED = """
test: unconfined
specimen: {diameter: 38 mm, height: 76 mm}
divisions: {dial: 0.01 mm, ring: 1.4 N}
shear: [{dial: 0, ring: 0}, {dial: 50, ring: 52}, {dial: 130, ring: 108}, {dial: 200, ring: 95}, {dial: 250, ring: 80}]
"""
BOX = """
test: direct_shear
specimen: {width: 60 mm, height: 20 mm}
normal_stress: 100 kPa
shear:
  - {horizontal_displacement: 0.5 mm, shear_load: 200 N}
  - {horizontal_displacement: 1.1 mm, shear_load: 270 N}
  - {horizontal_displacement: 2 mm, shear_load: 220 N}
"""
DRAINED = """
test: triaxial
method: CD
specimens:
  - diameter: 38 mm
    height: 76 mm
    cell_pressure: 380 kPa
    back_pressure: 300 kPa
    saturation: {height_change: 0.2 mm, b_value: 0.97}
    consolidation: {height_change: 1.0 mm, volume_change: 3.5 cm3}
    shear:
      - {axial_displacement: 0 mm, axial_load: 0 N, volume: 0 cm3}
      - {axial_displacement: 1.5 mm, axial_load: 160 N, volume: 0.9 cm3}
      - {axial_displacement: 3 mm, axial_load: 120 N, volume: 1.5 cm3}
"""


async def both(path):
    """The specimen's results from the record, and from its replay."""
    async with replaying(open_any(path)) as (laboratory, source):
        entry = await laboratory.start(name := next(iter(laboratory.rigs)), source, path.with_name("again.soildaq"))
        laboratory.begin()
        await follow(laboratory, [name], asyncio.Event())
    assert entry.state == "completed"
    return [analyse_source(open_any(each))["specimens"][0] for each in (path, entry.path)]


@pytest.mark.parametrize(
    ("sheet", "key", "by_hand"),
    [
        (UNCONFINED, "axial_stress_kpa", 151.2 / 1.1341 * (1 - 1.3 / 76)),
        (BOX, "shear_stress_kpa", 270 / 3.6),
        (DRAINED, "deviator_kpa", 160 * (74.8 - 1.5) / (86.193 - 0.680 - 3.5 - 0.9)),
    ],
    ids=["unconfined", "box", "drained"],
)
@runs
async def test_hand_readings(tmp_path, sheet, key, by_hand):
    (path := tmp_path / "sheet.yaml").write_text(sheet)
    recorded, replayed = await both(path)
    assert replayed["failure"][key] == approx(by_hand, rel=0.005)
    assert replayed["failure"][key] == approx(recorded["failure"][key], rel=0.005)


@runs
async def test_a_run(tmp_path):
    async with started(tmp_path, SHORT, soil="soft-clay", cv=100.0) as lab:
        await lab.finish()
    recorded, replayed = await both(lab.paths[lab.name])
    for key in ("deviator_kpa", "pore_pressure_kpa"):
        assert replayed["curve"][key][-1] == approx(recorded["curve"][key][-1], rel=0.01)
    for key, column in recorded["consolidation"]["curve"].items():
        assert replayed["consolidation"]["curve"][key] == approx(column, abs=0.002)
    assert replayed["saturation"]["b_value"] == approx(recorded["saturation"]["b_value"])


@runs
async def test_a_set_is_refused(tmp_path):
    (path := tmp_path / "sheet.yaml").write_text(DRAINED + DRAINED.partition("specimens:\n")[2])
    with pytest.raises(InputError, match="one specimen"):
        await both(path)
