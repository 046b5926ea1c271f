"""Exports are read back by other programs' readers, and by our own import."""

import csv
import datetime
import io
import os
import re
import shutil
import zipfile

import openpyxl
import pytest
from python_ags4 import AGS4

from analysis import InputError
from analysis._exchange import workbook
from analysis._exchange.ags4.needs import ags4_needs
from analysis._exchange.ags4.writing import _text
from analysis._exchange.importing import import_file
from analysis._methods import analyse_source
from analysis._yaml import dump_yaml
from daq._runs.export import export_ags4, export_csv, export_download, export_xlsx
from daq._runs.sets import find_sets
from daq._runs.source import open_any
from tests.daq.test_reports import cut_short_oedometer
from tests.support import ROOT, soildaq, soildaq_json

SAMPLE = {"project_id": "P1", "borehole": "BH1", "id": "U4", "type": "U", "depth": "3.5 m"}
SHEAR = "axial_displacement (mm);axial_load (N);pore_pressure (kPa)\n0;0;300\n1,5;80;330\n3;120;345\n6;110;350\n"
SHEETS = {
    "oedometer": """test: oedometer
specimen: {diameter: 75 mm, height: 20 mm, initial_void_ratio: 1}
in_situ_stress: 50 kPa
curve: [{stress: 0.25 kgf/cm2, axial_strain: 0.5 %}, {stress: 50 kPa, axial_strain: 1.1 %},
  {stress: 100 kPa, axial_strain: 2.5 %}, {stress: 200 kPa, axial_strain: 7 %}, {stress: 400 kPa, axial_strain: 12 %},
  {stress: 800 kPa, axial_strain: 17 %}, {stress: 200 kPa, axial_strain: 15.5 %}]""",
    "cu": """test: triaxial
method: CU
specimen: {diameter: 38 mm, height: 76 mm, photographs: cu.png}
back_pressure: 300 kPa
cell_pressure: 400 kPa
consolidation: [{time: 0 s, volume: 0 cm3}, {time: 1 min, volume: 1 cm3}, {time: 1 h, volume: 2 cm3}]
shear: shear.csv""",
    "set": """test: triaxial
envelope: {effective: {leave_out: 3}}
specimens: [cu.yaml]
method: CU
failures:
  - {cell_pressure: 500 kPa, back_pressure: 300 kPa, deviator_stress: 181 kPa, pore_pressure: 400 kPa}
  - {cell_pressure: 700 kPa, back_pressure: 300 kPa, deviator_stress: 138 kPa, pore_pressure: 531 kPa}""",
    "uu": """test: triaxial
method: UU
standard: house.yml
failures: [{cell_pressure: 100 kPa, deviator_stress: 90 kPa}, {cell_pressure: 200 kPa, deviator_stress: 94 kPa}]""",
    "unconfined": """test: unconfined
failures: [{axial_stress: 120 kPa, condition: undisturbed}, {axial_stress: 40 kPa, condition: remoulded}]""",
    "box": "test: direct_shear\nmethod: residual\nfailures: box.csv",
    "compaction": """test: compaction
method: standard
specific_gravity: 2.7
points: [{wet_mass: 1791 g, water_content: 8.4 %}, {wet_mass: 1937 g, water_content: 10.6 %},
  {wet_mass: 2054 g, water_content: 14.4 %}, {wet_mass: 1985 g, water_content: 18.6 %}]""",
    "field": """test: field_density
cutter: {diameter: 100 mm, height: 130 mm, mass: 1000 g, with_soil: 3095.2 g}
soil: {water_content: 12 %}
compaction: compaction.yaml""",
    "shrinkage": """test: shrinkage
dish: {mass: 10.8 g, with_wet_soil: 55.4 g, with_dry_soil: 40.9 g}
mercury: {filling_dish: 333.0 g, displaced_by_pat: 215.1 g}""",
}
HEADLINES = re.compile(
    r"(envelope\.\w+\.(cohesion_kpa|friction_angle_deg)|(swelling|compression)_index|ocr|sensitivity|mean_cu_kpa"
    r"|preconsolidation\.stress_kpa|increments\.\d+\.(stress_kpa|void_ratio|axial_strain_pct|mv_m2_per_mn)"
    r"|increments\.\d+\.(root|log)_time\.cv_m2_per_year|specimens\.\d+\.(qu_kpa|failure\.(deviator|shear_stress)_kpa)"
    r"|(max_)?dry_density_mg_per_m3|optimum_water_content_pct|relative_compaction_pct|shrinkage_(limit_pct|ratio))"
)


def flat(value, name=""):
    if not isinstance(value, dict | list):
        return {name[1:]: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {key: leaf for step, item in items for key, leaf in flat(item, f"{name}.{step}").items()}


def result_of(path):
    return flat(analyse_source(open_any(path)))


def checker_errors(path):
    found = AGS4.check_file(path)
    return {rule: faults for rule, faults in found.items() if re.match("AGS Format|Validator|FYI", rule)}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sheets")
    for name, text in SHEETS.items():
        (folder / f"{name}.yaml").write_text(dump_yaml({"sample": SAMPLE}) + text)
    (folder / "shear.csv").write_text(SHEAR, encoding="utf-16")
    (folder / "box.csv").write_text(
        "normal_stress (psi),shear_stress (psi),residual_shear_stress (psi)\n10,7,3\n20,12,6.5\n40,23,12\n"
    )
    (folder / "cu.png").write_bytes(b"a picture")
    (folder / "house.yml").write_text("triaxial: {least_specimens: 2}")
    (folder / "short.yaml").write_text(
        "test: oedometer\nspecimen: {diameter: 75 mm, height: 20 mm, dry_mass: 119 g, specific_gravity: 2.7}\n"
        "stresses: [50 kPa, 100 kPa]\nunload_to: none\nhold: 4 h\n" + dump_yaml({"sample": SAMPLE})
    )
    soildaq("run", "short.yaml", "-o", "run.soildaq", "--simulate", cwd=folder)
    return folder


SOURCES = [*(f"{name}.yaml" for name in SHEETS), "run.soildaq"]


def assert_csv_gives_the_same(source, output):
    assert export_csv(source, output) == []
    before, after = result_of(source), result_of(output / "sheet.yaml")
    assert before.keys() == after.keys()
    assert {key for key in before if before[key] != after[key] and not key.endswith((".source", ".message"))} == set()


@pytest.mark.parametrize("name", SOURCES)
def test_the_csv_folder_stands_alone_and_gives_the_same_result(folder, tmp_path, name):
    assert_csv_gives_the_same(folder / name, tmp_path / "a")
    assert_csv_gives_the_same(tmp_path / "a/sheet.yaml", tmp_path / "b")
    if name == "set.yaml":
        assert (tmp_path / "b/specimen-1/photographs/cu.png").read_bytes() == b"a picture"
    if name == "run.soildaq":
        assert {path.name for path in (tmp_path / "b").iterdir()} >= {"readings.csv", "trace.csv", "events.csv"}


def assert_ags4_gives_the_same(sources, output):
    export_ags4(sources, output / "all.ags")
    assert checker_errors(output / "all.ags") == {}
    sheets, notes = import_file(output / "all.ags", output / "sheets")
    assert (len(sheets), notes) == (len(sources), [])
    imported = list(map(result_of, sheets))
    for source in sources:
        wanted = {key: value for key, value in result_of(source).items() if HEADLINES.fullmatch(key) and value}
        if source.name == "field.yaml":
            del wanted["optimum_water_content_pct"]  # it is the compaction sheet's
        near = {
            key: pytest.approx(value, rel=0.01, abs=0.2 if "kpa" in key else 0.002) for key, value in wanted.items()
        }
        assert wanted and near in [{key: result.get(key) for key in wanted} for result in imported], source


def test_ags4_of_every_test_in_one_file_passes_the_checker_and_imports_to_the_same(folder, tmp_path):
    assert_ags4_gives_the_same([folder / name for name in SOURCES], tmp_path)
    tables, _ = AGS4.AGS4_to_dataframe(tmp_path / "all.ags")
    assert list(tables["TRIT"]["TRIT_CU"][2:]) == ["45.0", "47.0"]
    assert list(tables["SAMP"].iloc[2])[1:] == ["BH1", "3.50", "U4", "U", ""]
    assert len(tables["SAMP"]) == 3  # its units, its types and one sample


def test_every_reference_case_survives_both_round_trips(shared, tmp_path):
    cases = sorted((shared / "cases").glob("*.yaml"))
    assert_ags4_gives_the_same(cases, tmp_path)
    for case in cases:
        assert_csv_gives_the_same(case, tmp_path / case.stem)


@pytest.mark.parametrize("name", SOURCES)
def test_a_workbook_holds_the_result_and_the_readings_as_numbers(folder, tmp_path, name):
    export_xlsx(folder / name, tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    summary = {row[0]: row[1:] for row in book["Summary"].values}
    assert summary["sample.depth"] == (3.5, "m")
    assert any(isinstance(cell, int | float) for row in book["Readings"].values for cell in row)
    if name == "shrinkage.yaml":
        assert summary["shrinkage_limit"] == (pytest.approx(19.22, abs=0.01), "%")
    if name == "uu.yaml":
        titles, *rows = book["Specimens"].values
        assert [row[titles.index("cu (kPa)")] for row in rows] == [45, 47]
    if name == "run.soildaq":
        titles, *rows = book["Readings"].values
        assert titles[:6] == ("stage", "planned (s)", "time (s)", "utc", "quality", "axial_displacement (mm)")
        assert [row[1] for row in rows[-3:]] == [3600, 7200, 14400]
        assert isinstance(rows[0][3], datetime.datetime)
        assert "completed" in [row[1] for row in book["Events"].values]


def test_readings_beyond_a_worksheet_go_on_in_the_next(folder, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MAX_ROWS", 4)
    export_xlsx(folder / "oedometer.yaml", tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert [row[1] for row in book["Readings 2"].values] == ["axial_strain (%)", 12, 17, 15.5]


def test_users_text_stays_text(tmp_path):
    texts = {
        "project": '=1+1, "a",|"b"\nc',
        "borehole": "گمانه",
        "id": "#N/A",
        "description": "Argile à 5°\x07 <b>$x$,",
    }
    sheets = []
    for number, borehole in enumerate(("گمانه", "چاهک")):
        data = {"test": "unconfined", "sample": SAMPLE | texts | {"borehole": borehole}, "remarks": '",'}
        data["failures"] = [{"axial_stress": "99.96 kPa", "id": "=A1", "failure_mode": "@bulge+shear"}]
        data["failures"][0]["water_content_from"] = "2 trimmings"
        sheets.append(tmp_path / f"{number}.yaml")
        sheets[-1].write_text(dump_yaml(data), encoding="utf-8")
    export_xlsx(sheets[0], tmp_path / "out.xlsx")
    cells = [cell for sheet in openpyxl.load_workbook(tmp_path / "out.xlsx") for row in sheet for cell in row]
    assert {cell.data_type for cell in cells} <= {"s", "n", "b"}
    assert {texts["project"], "گمانه", "#N/A", "=A1", "2 trimmings"} <= {cell.value for cell in cells}

    export_csv(sheets[0], tmp_path / "csv")
    assert {"'=A1", "'@bulge+shear"} <= set(
        list(csv.reader((tmp_path / "csv/results.csv").read_text().splitlines()))[1]
    )
    assert open_any(tmp_path / "csv/sheet.yaml").sheet.sample == open_any(sheets[0]).sheet.sample

    notes = export_ags4(sheets, tmp_path / "out.ags")
    assert checker_errors(tmp_path / "out.ags") == {}
    fields = {"sample.project", "sample.borehole", "sample.description"}
    assert {note.split(": ")[1] for note in notes} == fields
    assert {need.split(": ")[0] for need in ags4_needs(open_any(sheets[0]).sheet)} == fields
    tables, _ = AGS4.AGS4_to_dataframe(tmp_path / "out.ags")
    assert len(set(tables["LOCA"]["LOCA_ID"][2:])) == 2
    assert tables["LUCT"]["SPEC_DESC"][2].startswith("Argile a 5deg")


@pytest.mark.parametrize(
    ("value", "kind", "text"),
    [
        (0.0996, "2SF", "0.10"),
        (1234.0, "2SF", "1200"),
        (9.996, "3SF", "10.0"),
        (-0.001, "1DP", "0.0"),
        (2.5, "XN", "2.5"),
        (42.5, "0DP", "43"),
        (1.005, "2DP", "1.01"),
        (0.125, "2SF", "0.13"),
        (2.0, "3SF", "2.00"),
    ],
)
def test_ags4_numbers(value, kind, text):
    assert _text(value, kind) == text


def test_what_ags4_needs_is_named(tmp_path):
    (tmp_path / "s.yaml").write_text(SHEETS["shrinkage"] + "\nsample: {borehole: B, depth: 0 m, type: D}")
    named = "sample.project_id (PROJ_ID), sample.id (SAMP_REF);"
    assert named in ags4_needs(open_any(tmp_path / "s.yaml").sheet)[0]
    assert named in export_ags4([tmp_path / "s.yaml"], tmp_path / "s.ags")[0]


def test_two_projects_do_not_go_into_one_file(folder, tmp_path):
    (tmp_path / "s.yaml").write_text(SHEETS["shrinkage"] + "\nsample: {project_id: P2}")
    with pytest.raises(InputError, match="one project"):
        export_ags4([folder / "uu.yaml", tmp_path / "s.yaml"], tmp_path / "s.ags")
    assert not (tmp_path / "s.ags").exists()


def test_an_export_never_replaces_a_run_or_someone_s_data(folder, tmp_path):
    before = {path: path.read_bytes() for path in folder.iterdir() if path.is_file()}
    for output in ("run.soildaq", "shear.csv", "uu.yaml", "."):
        with pytest.raises(InputError):
            export_xlsx(folder / "cu.yaml", folder / output)
    with pytest.raises(InputError, match="part of what is being exported"):
        export_csv(folder / "cu.yaml", folder, replace=True)
    assert {path: path.read_bytes() for path in before} == before
    export_csv(folder / "uu.yaml", tmp_path)
    export_csv(folder / "uu.yaml", tmp_path)
    with pytest.raises(InputError, match=r"not from box\.yaml"):
        export_csv(folder / "box.yaml", tmp_path)


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs pipes and links")
def test_an_export_takes_the_place_of_no_pipe_or_link(folder, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "link.ags").symlink_to("job.ags")
    with pytest.raises(InputError, match="a device or a pipe"):
        export_ags4([folder / "uu.yaml"], tmp_path / "pipe")
    export_ags4([folder / "uu.yaml"], tmp_path / "link.ags")
    assert (tmp_path / "pipe").is_fifo() and (tmp_path / "link.ags").is_symlink()
    with pytest.raises(InputError, match=r"job\.ags: is a file, where"):
        export_xlsx(folder / "uu.yaml", tmp_path / "job.ags" / "in" / "out.xlsx")


def test_ags4_gives_no_strength_that_was_not_reached(tmp_path):
    rising = [{"horizontal_displacement": f"{n / 2} mm", "shear_stress": f"{5 * n} kPa"} for n in range(4)]
    stopped = {"specimen": {"width": "60 mm"}, "normal_stress": "300 kPa", "shear": rising}
    common = {"test": "direct_shear", "sample": SAMPLE}
    (tmp_path / "stopped.yaml").write_text(dump_yaml(common | stopped | {"run": {"id": "r", "state": "aborted"}}))
    points = ((50, 90), (100, 61), (200, 111), (400, 211))
    failures = [{"normal_stress": f"{x} kPa", "shear_stress": f"{y} kPa"} for x, y in points]
    entries = {"specimens": ["stopped.yaml"], "failures": failures, "envelope": {"peak": {"leave_out": 2}}}
    (tmp_path / "set.yaml").write_text(dump_yaml(common | entries))
    export_ags4([tmp_path / "set.yaml"], tmp_path / "out.ags")
    assert checker_errors(tmp_path / "out.ags") == {}
    tables, _ = AGS4.AGS4_to_dataframe(tmp_path / "out.ags")
    assert (tables["SHBT"]["SHBT_PEAK"][2], tables["SHBG"]["TEST_STAT"][2]) == ("", "Aborted")
    (again,), _ = import_file(tmp_path / "out.ags", tmp_path / "again")
    assert result_of(again)["envelope.peak.cohesion_kpa"] == pytest.approx(11)


def test_ags4_gives_no_end_of_an_increment_that_was_not_read(tmp_path):
    (tmp_path / "sheet.yaml").write_text(cut_short_oedometer())
    export_ags4([tmp_path / "sheet.yaml"], tmp_path / "out.ags")
    tables, _ = AGS4.AGS4_to_dataframe(tmp_path / "out.ags")
    assert list(tables["CONS"]["CONS_INCE"][2:]) == ["0.9000", "0.8000", "0.7000", ""]


def test_a_set_of_runs_is_exported_with_its_runs(tmp_path):
    sheet = {"test": "unconfined", "sample": SAMPLE, "specimen": {"diameter": "38 mm", "height": "76 mm"}}
    (tmp_path / "sheet.yaml").write_text(dump_yaml(sheet))
    soildaq("run", "sheet.yaml", "-o", "a.soildaq", "--simulate", cwd=tmp_path)
    shutil.copyfile(tmp_path / "a.soildaq", tmp_path / "b.soildaq")
    (found,) = find_sets(tmp_path)
    assert_csv_gives_the_same(found.path, tmp_path / "csv")
    assert (tmp_path / "csv/specimen-2/trace.csv").is_file()
    (tmp_path / "bare.yaml").write_text("test: unconfined\nspecimens: [a.soildaq]")
    export_xlsx(tmp_path / "bare.yaml", tmp_path / "out.xlsx")
    summary = {row[0]: row[1] for row in openpyxl.load_workbook(tmp_path / "out.xlsx")["Summary"].values}
    assert (summary["sample.borehole"], summary["run.1.simulated"]) == ("BH1", True)


def test_downloads(folder):
    name, _, content = export_download(folder / "run.soildaq", "csv")
    assert name == "run.zip" and "run/trace.csv" in zipfile.ZipFile(io.BytesIO(content)).namelist()
    assert export_download(folder / "uu.yaml", "ags4")[2].startswith(b'"GROUP","PROJ"\r\n')


def test_the_commands(folder, tmp_path):
    soildaq("export", folder / "uu.yaml", folder / "box.yaml", "--format", "ags4", "-o", "job.ags", cwd=tmp_path)
    written = soildaq_json("import", "job.ags", "-o", "job", cwd=tmp_path)
    assert [line["path"] for line in written] == ["job/direct-shear-BH1-3.50m.yaml", "job/triaxial-BH1-3.50m.yaml"]
    assert 'did you mean "ags4"' in soildaq("export", "x", "--format", "ags", "-o", "y", status=2).stderr


def test_the_example_in_the_manual(tmp_path):
    blocks = dict(re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs/tables.md").read_text(encoding="utf-8"), re.DOTALL))
    (tmp_path / "bench.csv").write_text(blocks["csv"], encoding="utf-8")
    (tmp_path / "sheet.yaml").write_text(blocks["yaml"], encoding="utf-8")
    # 106 divisions of 1.4 N on 1134.1 mm², at 4 mm in 76.
    assert result_of(tmp_path / "sheet.yaml")["specimens.0.qu_kpa"] == pytest.approx(124.0, abs=0.1)


@pytest.mark.parametrize(("written", "read"), [("non-plastic", "NP"), ("N.P.", "NP"), ("22 %", pytest.approx(0.22))])
def test_a_plastic_limit_goes_through_ags4(tmp_path, written, read):
    (tmp_path / "s.yaml").write_text(
        SHEETS["unconfined"] + "\n" + dump_yaml({"sample": SAMPLE | {"plastic_limit": written}})
    )
    export_ags4([tmp_path / "s.yaml"], tmp_path / "s.ags")
    import_file(tmp_path / "s.ags", tmp_path / "back")
    assert open_any(next((tmp_path / "back").glob("*.yaml"))).sheet.sample.plastic_limit == read
