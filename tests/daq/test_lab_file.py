"""Lab files whose channels or actuators do not suit their points."""

from pathlib import Path

import pytest

from analysis import InputError
from analysis._documents import Document
from analysis._sheets import make_source
from daq._lab import make_lab
from daq._procedures import compile_plan

LAB = """
buses: {lan: {url: "tcp://127.0.0.1:0"}, line: {url: "socket://127.0.0.1:0"}}
instruments:
  io: {bus: lan, protocol: modbus, points: {lvdt: {table: input, register: 0}, out: {table: holding, register: 0}}}
  keller: {bus: line, profile: keller-series30}
rigs:
  one:
    channels:
      axial_displacement: {point: io.lvdt, unit: mm}
      pore_pressure: {point: keller.pressure, unit: bar}
    actuators:
      vertical_stress: {point: io.out, unit: kPa, scale: 0.01}
"""


def rig(text):
    return make_lab(Document.parse(text, "lab.yaml"), Path("lab.yaml")).rigs["one"]


def test_an_actuator_on_an_input_is_refused():
    with pytest.raises(InputError, match=r'lab\.yaml:12 rigs\.one\.actuators\.vertical_stress: "io\.lvdt" is an input'):
        rig(LAB.replace("point: io.out", "point: io.lvdt"))


def test_a_stress_that_the_register_cannot_hold_is_refused_at_the_start():
    sheet = Document.parse("test: oedometer\nspecimen: {diameter: 75 mm, height: 20 mm}\nstresses: [800 kPa]", "sheet")
    with pytest.raises(InputError, match=r"0 kPa to 655\.[34] kPa"):
        compile_plan(make_source(sheet, Path("sheet")), rig(LAB))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("pore_pressure", "Time", 'lab.yaml:10 rigs.one.channels.Time: every run has a column "time"'),
        ("scale: 0.01", "scale: 0.01, limits: [700 kPa, 900 kPa]", '"io.out" can only give 0 to 655.35 kPa'),
        ("rigs:", "data: ~/runs\nrigs:", "write the folder in full"),
        ('"socket://127.0.0.1:0"', "COM3, parity: E", 'buses.line: there is no key "parity"; write it like "format'),
    ],
)
def test_what_would_go_wrong_only_later_is_refused_at_once(old, new, words):
    with pytest.raises(InputError) as refusal:
        rig(LAB.replace(old, new))
    assert words in str(refusal.value)


@pytest.mark.parametrize(("name", "doubted"), [("pore_presure", True), ("Pore-Pressure", True), ("mid_height", False)])
def test_a_misspelt_role_is_doubted(name, doubted):
    doubts = rig(LAB.replace("pore_pressure", name)).doubts
    assert ['did you mean "pore_pressure"' in doubt for doubt in doubts] == [True] * doubted


@pytest.mark.parametrize(("unit", "doubted"), [("bar", False), ("kPa", True), ("kPa, scale: 100", False)])
def test_a_unit_that_is_not_the_instruments_needs_a_scale(unit, doubted):
    assert bool(rig(LAB.replace("unit: bar", f"unit: {unit}")).doubts) == doubted
