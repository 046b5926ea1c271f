import json

import pytest

from analysis import InputError
from analysis._methods import analyse_source
from analysis._sheets import open_source


class Analysed(dict):
    @property
    def codes(self):
        return [warning["code"] for warning in self["warnings"]]

    @property
    def first(self):
        return self["specimens"][0]


@pytest.fixture
def analyse(tmp_path):
    """Write a sheet, given as text or as keys, and analyse it."""

    def run(text=None, name="sheet.yaml", **keys):
        lines = [f"{key}: {json.dumps(value)}" for key, value in keys.items()]
        (tmp_path / name).write_text("\n".join([text, *lines] if text else lines) + "\n", encoding="utf-8")
        result = analyse_source(open_source(tmp_path / name))
        return Analysed(json.loads(json.dumps(result, allow_nan=False)))

    return run


@pytest.fixture
def refusal(analyse):
    def run(text=None, **keys):
        with pytest.raises(InputError) as caught:
            analyse(text, **keys)
        return str(caught.value)

    return run


@pytest.fixture
def table(tmp_path):
    """Write columns, by their headers, as a CSV file, and give its name."""

    def write(columns, name="readings.csv"):
        rows = [list(columns), *zip(*columns.values(), strict=True)]
        text = "\n".join(",".join("" if cell is None else str(cell) for cell in row) for row in rows)
        (tmp_path / name).write_text(text + "\n", encoding="utf-8")
        return name

    return write
