import re
import subprocess
import sys

import numpy as np
import pytest

import analysis
import daq
from tests.support import ENVIRONMENT, ROOT, soildaq

SHEET = """
test: oedometer
specimen: {diameter: 75 mm, height: 20 mm}
flood: never
stresses: [100 kPa]
hold: 4 h
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("notebook")
    (folder / "oedometer.yaml").write_text(SHEET)
    soildaq("run", "oedometer.yaml", "-o", "clay.soildaq", "--simulate", cwd=folder)
    return folder


def test_the_examples_in_the_manual_run(folder, monkeypatch, capsys):
    monkeypatch.chdir(folder)
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(encoding="utf-8"), re.DOTALL)
    exec("\n".join(examples), {})
    said = capsys.readouterr().out
    assert re.search(r"oedometer completed .*\nLoad to 100 kPa \d+ readings\n100\.0 \d", said)
    assert "no-such-sheet.yaml" in said


def test_a_run_gives_its_schedule_as_arrays(folder):
    run = daq.open_run(folder / "clay.soildaq")
    last = run.readings["stage"] == max(run.readings["stage"])
    assert {0, 6, 15, 30, 60, 3600, 14400} <= set(run.readings["planned_s"][last])
    assert np.nanmax(np.abs(run.readings["time_s"] - run.readings["planned_s"])) < 1
    assert len({len(column) for column in run.trace.values()}) == 1
    settlement = daq.analyse(run)["increments"][0]["settlement_mm"]
    assert run.readings["axial_displacement"][-1] == pytest.approx(settlement, abs=0.002)


def test_a_wrong_file_raises_the_one_error(folder):
    with pytest.raises(analysis.InputError, match="not a run file"):
        daq.open_run(folder / "oedometer.yaml")
    with pytest.raises(analysis.InputError, match=r"use daq\.analyse"):
        analysis.analyse(folder / "clay.soildaq")


def test_importing_the_packages_loads_nothing_heavy():
    program = "import sys, daq, analysis; print(*{'numpy', 'pydantic', 'matplotlib', 'yaml'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program], env=ENVIRONMENT).strip() == b""
