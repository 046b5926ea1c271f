"""What sheets compile to, and which are refused at the start."""

import re
from dataclasses import replace

import pytest
import yaml

from analysis import InputError
from analysis._config import CONFIG
from analysis._documents import Document
from analysis._sheets import make_source, open_source
from daq._lab import load_lab
from daq._procedures import equipment, procedure
from daq._simulation.soils import load_soil
from daq._stages import load_stage
from tests.daq.strength.rigs import BOX, CELL, UNCONFINED, UU, without
from tests.support import ROOT

CU = CELL | {"method": "CU", "effective_stress": "200 kPa"}
SLOW = BOX | {"method": "slow"}
RIGS = {
    test: equipment(*load_lab(CONFIG / "rigs" / f"{test}.yaml").rigs.values())
    for test in ("triaxial", "unconfined", "direct_shear")
}


def plan(sheet, channels=None, actuators=None):
    source = make_source(Document.parse(yaml.safe_dump(sheet), "sheet.yaml"), ROOT / "sheet.yaml")
    rig = RIGS[sheet["test"]]
    kept = {role: limits for role, limits in (rig.channels | (channels or {})).items() if limits}
    return procedure(source).plan(source, replace(rig, channels=kept, actuators=rig.actuators | (actuators or {})))


@pytest.mark.parametrize(
    ("sheet", "channels", "actuators", "key", "words"),
    [
        (CU, {}, {"cell_pressure": (0, 150)}, "effective_stress", "beyond the limits"),
        (CU, {"cell_pressure": (0, 250)}, {}, "effective_stress", "the cell needs 300 kPa"),
        (CU | {"back_pressure": "500 kPa"}, {}, {"back_pressure": (0, 400)}, "back_pressure", "beyond the limits"),
        (
            CU | {"effective_stress": "20 kPa", "back_pressure": "300 kPa"},
            {},
            {"cell_pressure": (0, 350)},
            "back_pressure",
            "378.6 kPa",
        ),
        (
            CU | {"saturate": {"largest_back_pressure": "900 kPa"}},
            {},
            {"cell_pressure": (0, 1000)},
            "largest_back_pressure",
            "1100 kPa",
        ),
        (CU | {"saturate": {"difference": "50 kPa"}}, {}, {}, "difference", "above largest_difference"),
        (CU, {"axial_displacement": (0, 10)}, {}, "height", "15 mm of travel"),
        (CU | {"back_pressure": "400 kPa"}, {"pore_pressure": (0, 500)}, {}, "back_pressure", "would reach 590 kPa"),
        (CU, {"axial_load": (0, 0.1)}, {}, "effective_stress", "even a weak soil"),
        (CU | {"expected_load": "6 kN"}, {"axial_load": (0, 5)}, {}, "expected_load", "6 kN is beyond"),
        (CU | {"strain_rate": "2 %/min"}, {}, {"axial_rate": (0, 1 / 60)}, "strain_rate", "2 mm/min is beyond"),
        (CU, {"volume": None}, {}, "test", "no volume channel"),
        (CU | {"cell_pressure": "400 kPa", "back_pressure": "100 kPa"}, {}, {}, "cell_pressure", "leave it out"),
        (without(CU, "effective_stress"), {}, {}, "effective_stress", "missing"),
        (without(CU, "method"), {}, {}, "method", "UU, CU or CD"),
        (CU | {"specimen": {"height": "100 mm"}}, {}, {}, "diameter", "missing"),
        (CU | {"specimens": [{"height": "100 mm"}]}, {}, {}, "specimens", "one specimen"),
        (UU | {"effective_stress": "50 kPa"}, {}, {}, "effective_stress", "not consolidated"),
        (UU | {"back_pressure": "150 kPa"}, {}, {}, "back_pressure", "below the cell"),
        (UU, {"cell_pressure": (0, 50)}, {}, "cell_pressure", "beyond the limits"),
        (UNCONFINED, {"axial_displacement": (0, 12)}, {}, "height", "15 mm of travel"),
        (SLOW, {}, {"vertical_stress": (0, 50)}, "normal_stress", "beyond the limits"),
        (SLOW, {"axial_load": (0, 0.2)}, {}, "normal_stress", "0.36 kN"),
        (SLOW, {"shear_load": (0, 0.05)}, {}, "normal_stress", "even a weak soil"),
        (SLOW | {"stroke": "20 %"}, {"horizontal_displacement": (0, 10)}, {}, "stroke", "12 mm of travel"),
        (SLOW | {"normal_load": "1 kN"}, {}, {}, "normal_load", "not both"),
        (SLOW | {"method": "residual"}, {}, {"shear_rate": (0, 1)}, "method", "cannot reverse"),
    ],
)
def test_a_sheet_that_the_rig_cannot_run_is_refused(sheet, channels, actuators, key, words):
    with pytest.raises(InputError, match=f"sheet.yaml.*{key}: .*{words}"):
        plan(sheet, channels, actuators)


def test_the_usual_back_pressure_is_cut_to_what_the_cell_allows():
    saturation = plan(CU, actuators={"cell_pressure": (0, 500)}).stages[0]
    assert 290 <= saturation.largest_back_pressure < 300


def test_a_uu_test_saturates_when_it_is_given_a_back_pressure():
    purposes = [[stage.purpose for stage in plan(sheet).stages] for sheet in (UU, UU | {"back_pressure": "50 kPa"})]
    assert purposes[0] == ["confining", "docking", "shear", "unloading"]
    assert purposes[1] == ["saturation", *purposes[0]]


def test_a_rig_that_is_polled_slowly_docks_slowly():
    source = open_source(CONFIG / "templates" / "unconfined.yaml")
    dock = procedure(source).plan(source, replace(RIGS["unconfined"], period=5.0)).stages[0]
    assert dock.rate * 5.0 == pytest.approx(0.005)


def test_the_ram_is_seated_with_half_a_per_cent_of_the_expected_load():
    dock = plan(UNCONFINED | {"expected_load": "100 N"}).stages[0]
    assert dock.contact * 1963.5e-3 == pytest.approx(0.5, rel=1e-3)


@pytest.mark.parametrize("name", ["triaxial", "unconfined", "direct-shear"])
def test_templates_compile_to_stages_that_can_be_stored(name):
    source = open_source(CONFIG / "templates" / f"{name}.yaml")
    stages = procedure(source).plan(source, RIGS[source.sheet.test]).stages
    assert [load_stage(stage.dump()) for stage in stages] == stages
    assert "shear" in [stage.purpose for stage in stages]


@pytest.mark.parametrize("name", ["triaxial", "unconfined", "direct-shear"])
def test_what_templates_offer_in_comments_can_be_used(name):
    text = (CONFIG / "templates" / f"{name}.yaml").read_text(encoding="utf-8")
    offered = re.sub(r"(?m)^( *)# ([a-z_]+:)", r"\1\2", text)
    assert offered != text
    assert plan(Document.parse(offered, name).data).stages


def test_the_sheets_in_the_manual_compile():
    blocks = re.findall(r"```yaml\n(test:.*?)```", (ROOT / "docs" / "strength-tests.md").read_text("utf-8"), re.DOTALL)
    assert len(blocks) == 3
    assert all(plan(Document.parse(block, "manual").data).stages for block in blocks)


def test_the_soil_in_the_manual_is_the_default(tmp_path):
    block = re.search(r"```yaml\n(.*?)```", (ROOT / "docs" / "simulators.md").read_text("utf-8"), re.DOTALL)
    (tmp_path / "soil.yaml").write_text(block[1], encoding="utf-8")
    assert load_soil(str(tmp_path / "soil.yaml")) == load_soil()
