"""Reports as a client gets them: results are read back out of the PDF's text."""

import hashlib
import io
import json
import re
import shutil
import subprocess
import unicodedata
import xml.etree.ElementTree as ElementTree

import pytest
import yaml
from PIL import Image
from pypdf import PdfReader

from analysis._methods import analyse_source
from analysis._report import findings
from analysis._report.content import Pen
from analysis._report.drawing import MAIN, lay_out
from analysis._report.pictures import read_picture
from daq import _finishing
from daq._lab.report import ReportSettings
from daq._reporting import HouseStyle, headlines, summary, write_plots, write_report
from daq._runs.source import open_any
from tests.support import ROOT, peer, soildaq

# τ = 11 + σ / 2, so φ = 26.57°.
BOX = {
    "test": "direct_shear",
    "failures": [{"normal_stress": f"{n} kPa", "shear_stress": f"{11 + n / 2} kPa"} for n in (50, 100, 200)],
}
OEDOMETER = """
test: oedometer
sample: {project: Example dam, borehole: BH1, id: U3, depth: 4.5 m}
specimen: {diameter: 75 mm, height: 20 mm, wet_mass: 163.5 g, specific_gravity: 2.70}
flood: never
stresses: [100 kPa]
hold: 4 h
"""


def sheet(folder, data=BOX, **more):
    (folder / "sheet.yaml").write_text(yaml.safe_dump(data | more, allow_unicode=True), encoding="utf-8")
    return folder / "sheet.yaml"


def cut_short_oedometer(**more):
    """Each load takes 0.1 off the void ratio in a day. The last was read for a minute."""
    rows = [
        {"stress": f"{50 * 2**step} kPa", "time": f"{time} s", "axial_displacement": f"{step + share} mm"}
        for step in range(4)
        for time, share in ((0, 0), (15, 0.1), (60, 0.2), (86400, 1))
    ]
    specimen = {"diameter": "75 mm", "height": "20 mm", "initial_void_ratio": 1}
    return yaml.safe_dump({"test": "oedometer", "specimen": specimen, "readings": rows[:-1], **more})


def main_plot(path):
    source = open_any(path)
    return findings(source, analyse_source(source), HouseStyle().voice).main_plot


def pages(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(pdf).pages]


def reported(source, folder, **settings):
    warnings = write_report(source, folder / "report.pdf", HouseStyle.of(ReportSettings(**settings), folder))
    assert warnings == []
    return pages(folder / "report.pdf")


def words_on_page(pdf):
    """(text, left, top, right, bottom, page, its width) as poppler finds them."""
    found = subprocess.run([peer("pdftotext"), "-bbox", pdf, "-"], capture_output=True, check=True).stdout
    return [
        (
            word.text,
            *(float(word.get(key)) for key in ("xMin", "yMin", "xMax", "yMax")),
            number,
            float(page.get("width")),
        )
        for number, page in enumerate(ElementTree.fromstring(found).iterfind(".//{*}page"))
        for word in page
    ]


def assert_within_margins(pdf):
    words = words_on_page(pdf)
    assert words
    assert [word for word in words if word[1] < 40 or word[3] > word[6] - 40] == []


# What the first page must say: the reference answers, rounded.
CASES = {
    "oedometer-hand-read": ["Oedometer test", "0.350", "0.050", "1.000"],
    "triaxial-cu": ["Consolidated undrained", "3.5 kPa", "40.8°"],
    "triaxial-cd-corrections": ["122.0 kPa", "12.03 %"],
    "unconfined": ["124 kPa", "62.0 kPa", "37.8 kPa", "3.3"],
    "direct-shear-failures": ["11.0 kPa", "26.6°", "0.0 kPa", "15.4°"],
    "compaction-reduced": ["1.80 Mg/m³", "15.0 %"],
    "field-density-sand": ["1.68 Mg/m³", "16.8 %", "93.3 %", "Fails"],
    "shrinkage": ["19.2 %", "1.89"],
}


@pytest.mark.parametrize("case", CASES)
def test_the_first_page_has_the_results_and_the_last_the_signatures(shared, tmp_path, case):
    source = shared / "cases" / f"{case}.yaml"
    text = reported(source, tmp_path, laboratory="Example Soil Laboratory")
    assert [words for words in ["Example Soil Laboratory", *CASES[case]] if words not in text[0]] == []
    assert all(f"Page {number} of {len(text)}" in page for number, page in enumerate(text, 1))
    assert hashlib.sha256(source.read_bytes()).hexdigest() in "".join(text).replace(" ", "")
    assert re.search("Departures and warnings.*Tested by Checked by Approved by", text[-1])
    if case == "oedometer-hand-read":
        assert "Analysed by Publication 335-A" in " ".join(text)  # how it was run is not known
        assert re.search(r"5 392\.3 24\.0 2\.230 17\.77 11\.15 0\.777 0\.537 0\.285 1\.[12]\d", text[1])
        assert len(re.findall(r"Increment \d, [\d.]+ kPa · (?:Root|Log) time", " ".join(text))) == 18


def test_every_case_can_be_put_in_each_language_and_system(shared):
    styles = [
        HouseStyle.of(ReportSettings(language="fa", units="kgf"), shared),
        HouseStyle.of(ReportSettings(units="us"), shared),
    ]
    for source in sorted((shared / "cases").glob("*.yaml")):
        persian, american = (summary(source, style) for style in styles)
        assert "آزمایش" in persian.splitlines()[0]
        assert "kPa" not in american.partition("warning:")[0]


@pytest.mark.parametrize(("units", "cohesion"), [("si", "11.0 kPa"), ("kgf", "0.112 kgf/cm²"), ("us", "1.60 psi")])
def test_units(tmp_path, units, cohesion):
    found = headlines(sheet(tmp_path), HouseStyle.of(ReportSettings(units=units), tmp_path))
    assert found == [("Cohesion c", cohesion), ("Friction angle φ", "26.6°")]


def test_points_that_the_results_go_without_are_drawn_apart(tmp_path):
    (tmp_path / "clay.yaml").write_text(cut_short_oedometer(overrides={"leave_out": 1}))
    points = {line.pen: list(line.x) for line in main_plot(tmp_path / "clay.yaml").lines}
    assert (points[Pen.READINGS], points[Pen.LEFT_OUT]) == ([100, 200], [50, 400])
    assert re.search(r"No\. 4: The end was not read.*No\. 1: Left out", summary(tmp_path / "clay.yaml"), re.DOTALL)
    points = {line.pen: list(line.x) for line in main_plot(sheet(tmp_path, envelope={"peak": {"leave_out": 2}})).lines}
    assert (points[Pen.POINTS], points[Pen.LEFT_OUT]) == ([50, 200], [100])


def test_a_strength_or_a_density_that_was_still_rising_is_a_lower_bound(tmp_path):
    rising = [{"axial_strain": f"{n} %", "axial_stress": f"{20 * n} kPa"} for n in range(4)]
    found = dict(headlines(sheet(tmp_path, {"test": "unconfined", "shear": rising})))
    assert (found["Unconfined strength qu"], found["Undrained shear strength cu"]) == ("≥ 60.0 kPa", "≥ 30.0 kPa")
    points = [{"water_content": f"{w} %", "dry_density": f"{1.5 + w / 100} Mg/m3"} for w in (6, 8, 10, 12)]
    assert headlines(sheet(tmp_path, {"test": "compaction", "points": points}))[0][1] == "≥ 1.62 Mg/m³"


def test_the_air_void_lines_of_a_loose_soil_are_in_the_frame(tmp_path):
    points = [{"water_content": f"{w} %", "dry_density": f"{d} Mg/m3"} for w, d in ((6, 1.6), (10, 1.7), (14, 1.65))]
    plot = main_plot(sheet(tmp_path, {"test": "compaction", "specific_gravity": 2.75, "points": points}))
    assert lay_out(plot, MAIN).axes[0].get_ylim()[1] > 2.75 / (1 + 0.13 * 2.75)


def test_a_picture_with_sixteen_bits_of_grey_keeps_its_shade(tmp_path):
    Image.new("I;16", (9, 9), 100 * 257).save(tmp_path / "scan.png")
    assert Image.open(io.BytesIO(read_picture(tmp_path / "scan.png"))).getpixel((4, 4))[0] == 100


def test_a_near_miss_does_not_read_as_the_pass_mark(tmp_path):
    sand = {"density": "1.5 g/cm3", "before": "3000 g", "after": "1300 g", "in_cone": "200 g"}  # a hole of 1000 cm³
    test = {"test": "field_density", "sand": sand, "soil": {"wet_mass": "2100 g", "dry_mass": "1899.5 g"}}
    found = dict(headlines(sheet(tmp_path, test, max_dry_density="2 Mg/m3")))
    assert (found["Relative compaction"], found["Verdict"]) == ("94.97 %", "Fails")


@pytest.mark.parametrize("language", ["en", "fa"])
def test_a_persian_name_reads_from_the_right_in_either_language(tmp_path, language):
    text = reported(sheet(tmp_path, sample={"project": "سد کرج"}, date="2025-03-21"), tmp_path, language=language)
    assert "11.0 kPa" in text[0]
    assert ("1404/01/01 (2025-03-21)" in text[0]) == (language == "fa")
    words = words_on_page(tmp_path / "report.pdf")
    left = {"".join(sorted(unicodedata.normalize("NFKC", word[0]))): word[1] for word in reversed(words)}
    assert left["دس"] > left["".join(sorted("کرج"))]
    assert (left["".join(sorted("11.0"))] > words[0][6] / 2) == (language == "fa")


def test_numbers_side_by_side_in_persian_keep_their_order(tmp_path):
    run = {"id": "r", "state": "completed", "departures": [{"kind": "outage", "message": "Specimen 71: 82 kPa"}]}
    reported(sheet(tmp_path, run=run), tmp_path, language="fa")
    left = {re.sub("[^0-9A-Za-z]", "", word[0]): word[1] for word in words_on_page(tmp_path / "report.pdf")}
    assert left["71"] > left["kPa"] > left["82"]


AWKWARD = [
    '=HYPERLINK("x")',
    '#panic("stop") #read("/etc/hostname")',
    r"$\frac{1}{0$ a_b {0} {name} *bold* `raw` @ref <b>&amp; // it's",
    "first line\nsecond line",
]


def test_users_text_stays_text(tmp_path):
    sample = dict(zip(("project", "location", "description", "client"), AWKWARD, strict=True))
    source = sheet(tmp_path, sample=sample, operator=AWKWARD[0], remarks=" ".join(AWKWARD), specimen={"id": AWKWARD[2]})
    text = reported(source, tmp_path, laboratory=AWKWARD[1])
    for page in (text[0], text[-1]):
        assert [
            words for words in AWKWARD if words.replace("\n", "").replace(" ", "") not in page.replace(" ", "")
        ] == []


def test_long_text_and_many_specimens_stay_on_the_page(tmp_path):
    failures = [
        {"normal_stress": f"{50 * n} kPa", "shear_stress": f"{30 * n} kPa", "id": "W" * 40} for n in range(1, 13)
    ]
    sample = {"project": "W" * 300, "description": "Stiff grey clay with shells. " * 30 + "The end."}
    source = sheet(tmp_path, failures=failures, sample=sample, remarks="A long remark. " * 900)
    text = " ".join(reported(source, tmp_path, laboratory="Laboratory " * 30))
    assert "The end." in text
    assert "Specimen 12" in text
    assert len(re.findall("remark\\.", text)) == 900
    assert_within_margins(tmp_path / "report.pdf")


@pytest.mark.parametrize(("state", "mark"), [("running", "TEST STILL RUNNING"), ("aborted", "TEST ABORTED")])
def test_an_unfinished_run_is_marked_on_every_page_with_its_departures(tmp_path, state, mark):
    kinds = ("missed", "outage", "alarm", "next", "amendment")
    run = {
        "id": "box-1",
        "state": state,
        "sensors": [{"channel": "shear_load", "sensor": "ring-2", "serial": "SN 0042", "calibrated": "2025-01-10"}],
        "departures": [{"utc": "2025-03-21T10:00:00Z", "kind": kind, "message": f"It was a {kind}."} for kind in kinds],
    }
    text = reported(sheet(tmp_path, run=run, envelope={"peak": {"cohesion": "0 kPa"}}), tmp_path)
    assert all(mark in page for page in text)
    wanted = ["ring-2 / SN 0042", "2025-01-10", "Set by hand", *(f"It was a {kind}." for kind in kinds)]
    assert [words for words in wanted if words not in " ".join(text)] == []


def test_a_set_takes_its_sample_and_its_marks_from_its_specimens(tmp_path):
    for number, failure in enumerate(BOX["failures"]):
        run = {"id": f"box-{number}", "state": "aborted" if number == 1 else "completed"}
        sheet(tmp_path, failures=[failure], sample={"borehole": "BH7"}, run=run).rename(tmp_path / f"{number}.yaml")
    text = reported(sheet(tmp_path, failures=[], specimens=["0.yaml", "1.yaml", "2.yaml"]), tmp_path)
    assert all(words in text[0] for words in ("BH7", "26.6°", "TEST ABORTED"))
    assert hashlib.sha256((tmp_path / "2.yaml").read_bytes()).hexdigest() in "".join(text).replace(" ", "")


def test_pictures_are_shown_and_a_missing_or_broken_one_is_a_warning(tmp_path):
    Image.new("RGB", (300, 200), "brown").save(tmp_path / "failed.jpg")
    Image.new("RGBA", (90, 30), "navy").save(tmp_path / "logo.png")
    (tmp_path / "broken.png").write_bytes((tmp_path / "logo.png").read_bytes()[:50])
    (tmp_path / "lab.yaml").write_text("report: {laboratory: Example Soil Laboratory, logo: logo.png, units: kgf}")
    sheet(tmp_path, specimen={"photographs": ["failed.jpg", "lost.jpg", "broken.png"]})
    done = soildaq("report", "sheet.yaml", "-o", "out/box.pdf", cwd=tmp_path)
    assert re.search("warning: lost.jpg: .*missing.*\nwarning: broken.png: .*unreadable", done.stderr)
    pdf = tmp_path / "out" / "box.pdf"
    assert [image.image.size for page in PdfReader(pdf).pages for image in page.images] == [(90, 30), (300, 200)]
    assert "0.112 kgf/cm²" in pages(pdf)[0]
    assert "lost.jpg was not found" in pages(pdf)[-1]
    (warning,) = write_report(sheet(tmp_path), pdf, HouseStyle.of(ReportSettings(logo="gone.png"), tmp_path))
    assert "gone.png: the logo is missing" in warning


def test_a_report_that_fails_leaves_the_earlier_one(tmp_path):
    (tmp_path / "box.pdf").write_bytes(b"earlier")
    sheet(tmp_path, failures=[{"normal_stress": "50 mm", "shear_stress": "30 kPa"}])
    assert "normal_stress" in soildaq("report", "sheet.yaml", "-o", "box.pdf", cwd=tmp_path, status=2).stderr
    assert "PDF" in soildaq("report", "sheet.yaml", "-o", "sheet.yaml", cwd=tmp_path, status=2).stderr
    assert sorted(path.name for path in tmp_path.iterdir()) == ["box.pdf", "sheet.yaml"]
    assert (tmp_path / "box.pdf").read_bytes() == b"earlier"


def test_plot_writes_svg_and_png(tmp_path):
    soildaq("plot", sheet(tmp_path), "-o", tmp_path / "plots", "--format", "png")
    assert Image.open(tmp_path / "plots" / "envelope.png").width > 1000
    (svg,) = write_plots(sheet(tmp_path, run={"id": "box-1", "state": "aborted"}), tmp_path / "plots")
    assert "Strength envelope · TEST ABORTED" in svg.read_text(encoding="utf-8")
    assert ElementTree.parse(svg).getroot().tag.endswith("svg")
    assert "c = 11.0 kPa, φ = 26.6°" in svg.read_text(encoding="utf-8")


def test_analyse_gives_each_source_its_turn(tmp_path):
    done = soildaq("analyse", "lost.yaml", sheet(tmp_path), cwd=tmp_path, status=2)
    assert "lost.yaml" in done.stderr
    assert done.stdout.count("Specimen 1") == 1
    assert re.search(r"Cohesion c +11\.0 kPa\n +Friction angle φ +26\.6°", done.stdout)
    lines = soildaq("analyse", "lost.yaml", "sheet.yaml", "--json", cwd=tmp_path, status=2).stdout.splitlines()
    assert [(each["source"], "error" in each) for each in map(json.loads, lines)] == [
        ("lost.yaml", True),
        ("sheet.yaml", False),
    ]


@pytest.fixture(scope="module")
def recorded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    (folder / "sheet.yaml").write_text(OEDOMETER)
    soildaq("run", "sheet.yaml", "-o", "clay.soildaq", "--simulate", cwd=folder)
    return folder / "clay.soildaq"


@pytest.fixture
def run(recorded, tmp_path):
    return shutil.copyfile(recorded, tmp_path / recorded.name)


def test_a_finished_run_gets_its_outputs_and_again_after_an_amendment(run, tmp_path):
    _finishing.write_outputs(str(run), {}, str(tmp_path))
    folder = tmp_path / "clay"
    assert {"report.pdf", "clay.xlsx", "clay.ags", "readings.csv"} <= {path.name for path in folder.iterdir()}
    before = pages(folder / "report.pdf")
    assert all("SIMULATED DATA" in page for page in before)
    assert "Initial void ratio" not in before[0]
    assert hashlib.sha256((folder / "readings.csv").read_bytes()).hexdigest() in "".join(before).replace(" ", "")

    soildaq("amend", run, "specimen.dry_mass=119.3 g", cwd=tmp_path)
    after = pages(folder / "report.pdf")
    assert re.search(r"Initial void ratio e ?0 1\.000", after[0])  # 2.70 × 88.36 / 119.3 − 1
    assert "specimen.dry_mass = 119.3 g" in after[-1]


def test_a_report_that_cannot_be_made_costs_nothing_else(run, tmp_path):
    recording, folder = run.read_bytes(), tmp_path / "clay"
    folder.mkdir()
    (folder / "report.pdf").write_bytes(b"from before an amendment")
    problems = _finishing.write_outputs(str(run), {"language": "lost.yaml"}, str(tmp_path))
    assert "report.pdf could not be written" in problems[-1]
    names = {path.name for path in folder.iterdir()}
    assert {"report-superseded.pdf", "clay.xlsx", "readings.csv"} <= names
    assert "report.pdf" not in names
    assert run.read_bytes() == recording


@pytest.mark.parametrize(
    ("test", "wanted"),
    [
        (
            "triaxial, method: CU, effective_stress: 200 kPa",
            ["B against back pressure", "Specimen 1 · Log time", "Method of t", "Stress paths"],
        ),
        (
            "direct_shear, method: quick, normal_stress: 100 kPa",
            ["Shear strength", "Vertical movement", "Rate of shear"],
        ),
        ("unconfined", ["Unconfined strength", "Initial tangent modulus", "Strain rate"]),
    ],
)
def test_a_simulated_strength_test_has_its_items(tmp_path, test, wanted):
    size = "width: 60 mm, height: 20 mm" if "direct" in test else "diameter: 38 mm, height: 76 mm"
    (tmp_path / "sheet.yaml").write_text(f"{{test: {test}, specimen: {{{size}}}}}")
    soildaq("run", "sheet.yaml", "-o", "run.soildaq", "--simulate", cwd=tmp_path)
    text = " ".join(reported(tmp_path / "run.soildaq", tmp_path))
    assert [words for words in [*wanted, "Calibration", "Completed"] if words not in text] == []
    assert_within_margins(tmp_path / "report.pdf")


def test_the_manuals_letterhead_and_language_work(run, tmp_path):
    manual = (ROOT / "docs" / "reports.md").read_text(encoding="utf-8")
    lab, language = re.findall(r"```yaml\n(.*?)```", manual, re.DOTALL)
    (tmp_path / "es.yaml").write_text(language, encoding="utf-8")
    Image.new("RGB", (90, 30)).save(tmp_path / "logo.png")
    text = reported(run, tmp_path, **yaml.safe_load(lab)["report"] | {"language": "es.yaml"})
    assert all(words in text[0] for words in ("1 Example Road", "Ensayo edométrico", "Página 1 de", "Results"))
