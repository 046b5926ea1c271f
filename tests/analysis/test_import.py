"""AGS4 and GDSLAB files as sheets."""

import math

import numpy as np
import pytest

from analysis import InputError
from analysis._exchange.importing import import_file
from analysis._methods import analyse_source
from analysis._sheets import open_source

KEYS = "LOCA_ID SAMP_TOP SAMP_REF SPEC_REF"


def group(name, headings, *rows, units=None):
    """Cells are set apart by spaces; "_" is an empty one."""
    names = [name + heading if heading[0] == "_" else heading for heading in f"{KEYS} {headings}".split()]
    lines = [["GROUP", name], ["HEADING", *names], ["UNIT", *((units or {}).get(each, "") for each in names)]]
    lines += [["DATA", *("" if cell == "_" else cell for cell in row.split())] for row in rows]
    return "".join(",".join(f'"{cell}"' for cell in line) + "\r\n" for line in lines) + "\r\n"


@pytest.fixture
def imported(tmp_path):
    def imported(text, encoding="utf-8-sig"):
        (tmp_path / "lab.txt").write_bytes(text.encode(encoding))
        paths, imported.notes = import_file(tmp_path / "lab.txt", tmp_path / "sheets")
        return [analyse_source(open_source(path)) for path in paths]

    return imported


SHEAR_BOX = group("SHBG", "_PCOH _PHI", *(f"BH1 1.00 4 {n} 10 26.6" for n in (1, 2, 3))) + group(
    "SHBT", "_TESN _NORM _PEAK _PDEN", *(f"BH1 1.0 4 {n} {n} {50 * n} {10 + 25 * n} #2.65" for n in (1, 2, 3))
)


@pytest.mark.parametrize(
    "text", [SHEAR_BOX, SHEAR_BOX.replace('"', "").replace(",", ";").replace("\r\n", ";;\n")], ids=["ags", "resaved"]
)
def test_specimens_that_repeat_one_answer_are_one_set(imported, text):
    (result,) = imported(text)
    assert result["envelope"]["peak"]["cohesion_kpa"] == pytest.approx(10)
    assert result["envelope"]["peak"]["friction_angle_deg"] == pytest.approx(math.degrees(math.atan(0.5)))
    assert result["specimens"][2]["specimen"]["specific_gravity"] == 2.65


def test_increments_are_ordered_and_take_the_finer_void_ratio(imported):
    rows = ["10 0.801 0.2 0.75 _", "_ _ _ _ _", "1 0.900 0.05 0.86 NA", "2 0.856 0.1 0.80 2.5"]
    text = group("CONG", "_HIGT _BDEN", "BH1 2 1 1 20 -1", "BH1 9 2 1 20 2") + group(
        "CONS", "_INCN _IVR _INCF _INCE _CVRT", *(f"BH1 2 1 1 {row}" for row in rows), units={"CONS_INCF": "MPa"}
    )
    (result,) = imported(text)
    assert [each["stress_kpa"] for each in result["increments"]] == [50, 100, 200]
    assert [each["void_ratio"] for each in result["increments"]] == pytest.approx([0.856, 0.801, 0.75])
    assert result["increments"][1]["mv_m2_per_mn"] == pytest.approx(0.055 / 1.856 / 0.05)
    assert result["increments"][1]["root_time"]["cv_m2_per_year"] == pytest.approx(2.5)
    assert any("bulk_density of -1" in note for note in imported.notes)
    assert any("lab.txt:5 CONG for BH1 9m has no measurements" in note for note in imported.notes)


def test_a_drained_multistage_test_without_pore_pressures(imported):
    stages = ["1 38 76 50 350 100", "2 _ _ 100 400 200", "3 _ _ 200 500 400", "4 _ _ 400 700 >999"]
    text = group("TREG", "_TYPE", "BH1 2 1 1 CDM") + group(
        "TRET", "_TESN _SDIA _LEN _CONP _CELL _DEVF", *(f"BH1 2 1 1 {row}" for row in stages)
    )
    (result,) = imported(text)
    assert result["envelope"]["effective"]["friction_angle_deg"] == pytest.approx(30)  # σ₁′ = 3 σ₃′
    assert [each["specimen"]["diameter_mm"] for each in result["specimens"]] == [38] * 3
    assert any('TRET_DEVF: ">999"' in note for note in imported.notes)


def test_names_in_a_file_cannot_lead_out_of_the_folder(imported, tmp_path):
    (result,) = imported(group("TRIT", "_TESN _CELL _CU", "../../x 2 1 1 1 100 40"))
    assert result["mean_cu_kpa"] == 40
    assert [path.parent.name for path in tmp_path.rglob("*.yaml")] == ["sheets"]


def test_a_sheet_that_was_edited_is_not_overwritten(imported, tmp_path):
    assert imported(SHEAR_BOX) == imported(SHEAR_BOX)
    (sheet,) = (tmp_path / "sheets").iterdir()
    sheet.write_text("mine")
    with pytest.raises(InputError, match="another folder"):
        imported(SHEAR_BOX)
    assert sheet.read_text() == "mine"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "neither AGS4"),
        ('"**PROJ"\n"*PROJ_ID"\n', "AGS 3"),
        (group("GEOL", "_DESC", "BH1 1 1 1 Clay"), r"no test to import among its groups \(GEOL\)"),
        (SHEAR_BOX[:-20], "lab.txt:13 .*fields"),
        (SHEAR_BOX.replace('"UNIT","","","","","","","",""', '"UNIT","","","","","","mm","",""'), "unit of stress"),
    ],
    ids=range(5),
)
def test_bad_files_are_refused_and_nothing_is_written(imported, tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        imported(text)
    assert not (tmp_path / "sheets").exists()


def test_the_real_ags_files_import_and_analyse(shared, tmp_path):
    counts = {}
    for path in sorted((shared / "data/uk-laboratories/ags").glob("*.ags")):
        sheets, notes = import_file(path, tmp_path / path.stem)
        assert not [note for note in notes if "mend the sheet" in note]
        counts[path.stem] = len(sheets)
    # General rows that have points; portadown1's 70 SHBG rows are 26 sets.
    assert counts == {"309B": 16, "541241c": 13, "london_power_tunnels": 7, "lurgan": 18, "portadown1": 70}
    result = analyse_source(open_source(tmp_path / "lurgan/triaxial-FC2-BH03-1.20m.yaml"))
    assert result["envelope"]["effective"]["friction_angle_deg"] == pytest.approx(34.7, abs=1.5)  # as reported


def test_the_real_gdslab_file(shared, tmp_path):
    (sheet,), notes = import_file(shared / "data/gdslab/cu-clay.gds", tmp_path)
    result = analyse_source(open_source(sheet))
    (specimen,) = result["specimens"]
    assert (result["method"], notes) == ("CU", [])
    assert 0.91 < specimen["saturation"]["b_value"] < 0.95
    assert specimen["consolidation"]["volume_change_cm3"] == pytest.approx(4.018)
    assert (specimen["effective_stress_kpa"], specimen["specimen"]["specific_gravity"]) == (25, 2.55)


def gds(*stages):
    """Each stage goes straight from one (cell, back, back volume, load, pore, displacement) to another."""
    titles = "Stage Number|Time since start of stage (s)|Radial Pressure (kPa)|Back Pressure (kPa)|Back Volume (mm³)"
    lines = ['"Initial Height (mm)","100"', '"Initial Diameter (mm)","50"', '"Borehole:","Étang"']
    lines.append(",".join(f"{titles}|Load Cell (kN)|Pore Pressure (kPa)|Axial Displacement (mm)".split("|")))
    for number, (first, last) in enumerate(stages, 1):
        for step, row in enumerate(np.linspace(first, last, 11)):
            lines.append(",".join(f'"{value:g}"' for value in (number, 60 * step, *row)))
    return "\r\n".join(lines)


def test_a_drained_gdslab_test_with_two_b_checks_and_shear_in_two_stages(imported):
    (result,) = imported(
        gds(
            ((10, 0, 0, 0, 0, 0), (60, 0, 0, 0, 30, 0)),
            ((60, 50, 0, 0, 30, 0), (310, 300, 5000, 0, 300, 0)),
            ((310, 300, 5000, 0, 300, 0), (360, 300, 5000, 0, 348, 0)),
            ((400, 300, 5000, 0, 388, 0), (400, 300, 1000, 0, 300, 1)),
            ((400, 300, 0, 0.01, 300, 0), (400, 300, -1000, 0.31, 300, 5)),
            ((400, 300, 0, 0.31, 300, 0), (400, 300, -1000, 0.41, 300, 4.9)),
            ((400, 300, 0, 0.41, 300, 0), (400, 300, 0, 0, 300, -2)),
        ),
        encoding="latin-1",
    )
    (specimen,) = result["specimens"]
    assert result["method"] == "CD"
    assert [check["b_value"] for check in specimen["saturation"]["b_checks"]] == pytest.approx([0.6, 0.96])
    area = (math.pi * 25**2 * 100 - 4000 - 2000) / (100 - 1 - 9.9)
    assert specimen["failure"]["deviator_kpa"] == pytest.approx(0.4e6 / area)
    assert specimen["failure"]["axial_strain_pct"] == pytest.approx(10)


def test_gdslab_tests_unconsolidated_and_multistage(imported, tmp_path):
    shear = ((100, 0, 0, 0, 0, 0), (100, 0, 0, 0.2, 0, 10))
    (result,) = imported(gds(shear))
    assert (result["method"], result["mean_cu_kpa"]) == ("UU", pytest.approx(0.2e6 * 0.9 / (math.pi * 625) / 2))
    (tmp_path / "sheets").rename(tmp_path / "first")
    stages = []
    for cell in (400, 500):
        stages.append(((cell, 300, 0, 0, 390, 0), (cell, 300, -2000, 0, 300, 1)))
        stages.append(((cell, 300, 0, 0, 300, 0), (cell, 300, 0, 0.2, 340, 4)))
    (result,) = imported(gds(*stages))
    assert [each["consolidated_height_mm"] for each in result["specimens"]] == pytest.approx([99, 94])
    assert [each["effective_stress_kpa"] for each in result["specimens"]] == [100, 200]


SHEAR = ((100, 0, 0, 0, 0, 0), (100, 0, 0, 0.2, 0, 15))


def sheet_of(text, folder):
    (folder / "test.gds").write_text(text, encoding="utf-8")
    (sheet,), notes = import_file(folder / "test.gds", folder / "sheets")
    return sheet.read_text(encoding="utf-8"), notes


@pytest.mark.parametrize(
    ("typed", "grams"),
    [
        *[(typed, "3141.5") for typed in ("3141,5", "3,141.5", "3.141,5", "3 141,5 g")],
        *[(typed, "3141") for typed in ("3,141", "3.141")],
        *[(typed, "941.125") for typed in ("941,125", "941.125")],
    ],
)
def test_a_mass_typed_into_a_gdslab_header(tmp_path, typed, grams):
    large = gds(SHEAR).replace('(mm)","100"', '(mm)","200,000"').replace('(mm)","50"', '(mm)","100.000"')  # 1571 cm³
    sheet, notes = sheet_of(f'"Initial mass (g):","{typed}"\r\n{large}', tmp_path)
    assert f"wet_mass: {grams} g" in sheet and "height: 200 mm" in sheet and "diameter: 100 mm" in sheet
    assert notes == []


def test_a_gdslab_mass_that_cannot_be_read_is_named(tmp_path):
    sheet, (note,) = sheet_of(f'"Final Mass:","0.4 lb"\r\n"Initial mass (g):","n/a"\r\n{gds(SHEAR)}', tmp_path)
    assert 'the final mass, "0.4 lb", is not a number of g' in note
    assert "mass" not in sheet


def test_gdslab_readings_with_one_mark_for_decimals_and_thousands_are_refused(imported):
    with pytest.raises(InputError, match=r"from 540 s to 1\.02 s.*without thousands separators"):
        imported(gds(SHEAR).replace('"600"', '"1.020"').replace(".", ","))


def test_a_doubtful_gdslab_number_gets_a_remedy_that_an_import_has(imported):
    with pytest.raises(InputError, match=r"may be 1\.020 or 1020; save the file again"):
        imported(gds(SHEAR).replace(".", ",").replace('"60","100","0","0"', '"60","100","0","1.020"'))


def test_a_gdslab_stage_may_begin_at_one_second(imported):
    rest = (SHEAR[0], SHEAR[0])
    (result,) = imported(gds(rest, SHEAR).replace('\n"2","0"', '\n"2","1"'))
    assert result["method"] == "UU"


def test_a_gdslab_file_of_another_test_is_refused(imported):
    with pytest.raises(InputError, match=r'lab.txt:4 no "Radial Pressure" column'):
        imported(gds().replace("Radial Pressure", "Normal Stress"))


def test_a_gdslab_consolidation_that_goes_on_in_a_second_stage(imported):
    (result,) = imported(
        gds(
            ((400, 300, 0, 0, 390, 0), (400, 300, -3000, 0, 330, 1)),
            ((400, 300, 0, 0, 330, 0), (400, 300, -1000, 0, 300, 0.3)),
            ((400, 300, 0, 0, 300, 0), (400, 300, 0, 0.2, 340, 4)),
        )
    )
    curve = result["specimens"][0]["consolidation"]["curve"]
    assert (curve["time_s"][-1], curve["volume_change_cm3"][-1]) == (1200, 4)


def test_rows_of_zeros_and_b_as_a_percentage(imported):
    rows = [f"BH1 1.0 4 1 {n} {50 * n} {50 * n + 300} {50 * n} {25 * n + 300} 97" for n in range(4)]
    headings = "_TESN _CONP _CELL _DEVF _PWPF _BVAL"
    (result,) = imported(group("TREG", "_TYPE", "BH1 1.0 4 1 CU") + group("TRET", headings, *rows))
    assert [each["saturation"]["b_value"] for each in result["specimens"]] == pytest.approx([0.97] * 3)
    assert result["envelope"]["effective"]["friction_angle_deg"] == pytest.approx(30)
