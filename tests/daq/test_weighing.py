import asyncio
import json

import pytest

from analysis import InputError
from daq._clock import VirtualClock
from daq._commands.weigh import weigh
from daq._errors import WorkError
from daq._lab import load_lab
from daq._platform import run_loop
from daq._runs.file import open_run_file
from simulators._wire import Fault, SimulatedInstrument, serve_bus
from tests.daq.rig_bench import sheet, virtual_run, write_lab

SHEET = """\
# Borrow pit 2
test: compaction
mould: {mass: 3308 g}   # with its base
points:
  - {tin: 34 g, tin_and_wet_soil: 63.9 g}   # tin 17
"""


@pytest.fixture
def on_balance(tmp_path):
    """Runs `weigh` with so many grams on the pan."""

    def put(grams, *arguments, moving=0, profile="mettler-sics", **options):
        def write(url):
            instruments = f"instruments: {{balance: {{bus: desk, profile: {profile}}}}}"
            path.write_text(f'buses: {{desk: {{url: "{url}", timeout: 10 s}}}}\n{instruments}\n')

        async def main():
            swings = iter([grams + 3] * moving)
            write("socket://127.0.0.1:0")
            described = load_lab(path).instruments["balance"].profile
            balance = SimulatedInstrument(described, lambda point: next(swings, grams), None)
            balance.faults.extend([Fault.MOVING] * moving)
            async with serve_bus("socket://127.0.0.1:0", [balance]) as url:
                write(url)
                await asyncio.to_thread(weigh, *map(str, arguments), lab=path, **options)

        path = tmp_path / "desk.yaml"
        run_loop(main())

    return put


@pytest.fixture
def compaction(tmp_path):
    (tmp_path / "compaction.yaml").write_text(SHEET)
    return tmp_path / "compaction.yaml"


@pytest.mark.parametrize("profile", ["mettler-sics", "and-balance", "sartorius-sbi"])
def test_the_mass_is_the_one_at_rest(on_balance, capsys, profile):
    on_balance(1250.5, moving=2, profile=profile, as_json=True)
    assert json.loads(capsys.readouterr().out) == {"balance": "balance", "mass_g": 1250.5}


def test_masses_go_into_a_sheet_and_its_comments_stay(on_balance, compaction, capsys):
    on_balance(61.5, compaction, "points.0.tin_and_dry_soil")
    on_balance(30, compaction, "points.1.tin")
    on_balance(3310, compaction, "mould.mass", replace=True)
    expected = SHEET.replace("63.9 g", "63.9 g, tin_and_dry_soil: 61.5 g").replace("3308", "3310")
    assert compaction.read_text() == expected + "  - {tin: 30 g}\n"
    assert "in place of 3308 g" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("grams", "key", "words"),
    [
        (20, "points.0.tin", "--replace"),
        (20, "points", "several entries"),
        (20, "points.5.tin", "points.1 adds one"),
        (20, "points.0.tin_and_dry_sol", "(?s)did you mean.*read 20 g"),
        (70, "points.0.tin_and_dry_soil", "read 70 g, which is not saved"),
        (-34, "points.1.tin", "tare it"),
    ],
)
def test_a_wrong_mass_or_place_leaves_the_sheet_alone(on_balance, compaction, grams, key, words):
    with pytest.raises(InputError, match=words):
        on_balance(grams, compaction, key)
    assert compaction.read_text() == SHEET


def test_a_balance_that_never_rests_or_is_not_there_gives_no_mass(on_balance, compaction, tmp_path):
    with pytest.raises(WorkError, match="did not come to rest"):
        on_balance(20, compaction, "points.1.tin", moving=50, wait=0)
    with pytest.raises(InputError, match='no balance "scale"'):
        on_balance(20, balance="scale")
    with pytest.raises(InputError, match="add one"):
        weigh(lab=write_lab(tmp_path))
    assert compaction.read_text() == SHEET


def test_a_mass_goes_into_a_run_as_an_amendment(on_balance, tmp_path):
    entry = run_loop(virtual_run(write_lab(tmp_path), sheet(tmp_path), VirtualClock()))
    on_balance(120.25, entry.run, "specimen.dry_mass")
    with open_run_file(entry.path) as run:
        assert run.events()[-1].data == {"changes": {"specimen.dry_mass": "120.25 g"}}
        assert run.result() is not None
