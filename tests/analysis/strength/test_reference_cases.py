"""The worked cases, and the answers of real laboratories."""

import json

import pytest
from pytest import approx

from analysis._methods import analyse_source
from analysis._sheets import open_source
from benchmarks import laboratories


@pytest.mark.parametrize("kind", ["triaxial", "unconfined", "direct-shear", "compaction", "field-density", "shrinkage"])
def test_worked_cases(shared, kind):
    expected = json.loads((shared / "cases" / "expected.json").read_text(encoding="utf-8"))
    names = [name for name in expected if name.startswith(kind)]
    assert names
    for name in names:
        result = analyse_source(open_source(shared / "cases" / f"{name}.yaml"))
        for path, value in expected[name]["values"].items():
            found = result
            for key in path.split("."):
                found = found[int(key) if key.isdigit() else key]
            assert found == (approx(value[0], abs=value[1]) if isinstance(value, list) else value), f"{name}: {path}"


@pytest.mark.parametrize(("compare", "least"), [(laboratories.compaction, 42), (laboratories.shear_box, 94)])
def test_agreement_with_laboratories(shared, compare, least):
    assert sum(compare(shared / "data" / "uk-laboratories")) >= least
