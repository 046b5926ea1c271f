"""The pages on sheets and their analysis, and standards as they describe them."""

import re
from importlib import import_module
from pathlib import Path
from typing import get_args

import pytest
from pytest import approx

from analysis._documents import Document
from analysis._sheets import TESTS, make_source
from tests.support import ROOT

PAGES = {page.name: page.read_text(encoding="utf-8") for page in (ROOT / "docs").glob("*.md")}
BLOCKS = [
    block
    for name in ("strength-analysis.md", "bench-tests.md", "sheets.md")
    for block in re.findall(r"```yaml\n(.*?)```", PAGES[name], re.DOTALL)
]
STANDARD = next(block for block in BLOCKS if block.startswith("# our-laboratory.yaml"))
UU = {"test": "triaxial", "method": "UU", "failures": [{"cell_pressure": "100 kPa", "deviator_stress": "80 kPa"}]}


@pytest.mark.parametrize(
    "sheet", [block for block in BLOCKS if block is not STANDARD], ids=lambda text: text.split()[1]
)
def test_each_example_gives_what_it_says(analyse, tmp_path, sheet):
    (tmp_path / "our-laboratory.yaml").write_text(STANDARD)
    result, claims = analyse(sheet), re.findall(r"# gives (\S+) = (\S+)", sheet)
    assert claims
    for path, value in claims:
        found = result
        for key in path.split("."):
            found = found[int(key) if key.isdigit() else key]
        assert f"{found:.{len(value.partition('.')[2])}f}" == value, path


def keys_of(annotation):
    for name, field in getattr(annotation, "model_fields", {}).items() if isinstance(annotation, type) else ():
        yield field.alias or name
        if name != "run" and "TableSpec" not in str(field.annotation).split("[")[0]:
            yield from keys_of(field.annotation)
    for argument in get_args(annotation):
        if getattr(argument, "__name__", "") != "TableSpec":
            yield from keys_of(argument)


@pytest.mark.parametrize("test", TESTS)
def test_every_key_of_a_sheet_is_in_the_manual(test):
    quoted = " ".join(re.findall(r"`+([^`]+)`+", "\n".join(PAGES.values())))
    assert set(keys_of(import_module(f"analysis._sheets.{test}").Sheet)) - set(re.findall(r"\w+", quoted)) == set()


def test_a_standard_lies_between_the_sheet_and_the_built_in_one(tmp_path):
    (tmp_path / "ours.yaml").write_text(STANDARD)
    written = Document("sheet", UU | {"standard": "ours.yaml", "stop": {"past_peak": "3 %"}})
    sheet = make_source(written, tmp_path / "sheet.yaml").sheet
    assert (sheet.stop.past_peak, sheet.stop.strain, sheet.stop.fall) == approx((0.03, 0.2, 0.2))
    assert len(sheet.read_at) == 8
    assert make_source(Document("sheet", UU), tmp_path / "sheet.yaml").sheet.stop.strain == approx(0.15)


def test_a_fault_in_a_standard_is_placed_there(refusal, tmp_path):
    (tmp_path / "ours.yaml").write_text("common:\ntriaxial:\n  saturated_bb: 0.9\n")
    assert 'ours.yaml:3 saturated_bb: unknown key; did you mean "saturated_b"?' in refusal(**UU, standard="ours.yaml")


def test_a_standard_kept_by_an_older_run_gains_the_newer_settings():
    kept = Document("pub-335a", {"saturated_b": "0.9"})
    sheet = make_source(Document("run", UU), Path("run.soildaq"), standard=kept).sheet
    assert (sheet.saturated_b, sheet.failure_strain_limit) == approx((0.9, 0.15))
