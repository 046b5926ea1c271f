"""Sheets and lab files as editors save them, and values as people type them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from analysis import InputError
from analysis._documents import Document
from analysis._sheets import open_source
from analysis._text import decode, read_text
from analysis._units import Dimension, parse_quantity
from analysis._yaml import dump_yaml, parse_yaml


@pytest.mark.parametrize(
    ("words", "encoding"),
    [
        *(("سد کرج", encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1256")),
        *((words, "cp1256") for words in ("مشروع الطريق، 20 °C", "گمانه BH1", "رس")),
        *((words, "cp1252") for words in ("Größe Süd", "Fundação São João", "à côté – 20 °C, 5 cm³", "Ääni", "É")),
    ],
)
def test_notepad_s_encodings(tmp_path, words, encoding):
    text = f"test: oedometer\r\nsample:\r\n  project: {words}\r\n"
    (tmp_path / "s.yaml").write_bytes(text.encode(encoding))
    assert open_source(tmp_path / "s.yaml").sheet.sample.project == words


@pytest.mark.parametrize(
    "data",
    ["Плотина".encode("cp1251"), "Wrocław".encode("cp1250"), "土質試験".encode("cp932"), "سد کرج".encode() + b"\xe9"],
)
def test_other_code_pages_are_refused_and_not_garbled(data):
    with pytest.raises(InputError, match=r"s.yaml:2 .*save the file as UTF-8"):
        decode(b"test: oedometer\nremarks: " + data, "s.yaml")


def test_only_ordinary_files_of_a_sensible_size_are_read(tmp_path):
    with pytest.raises(InputError, match="a folder"):
        read_text(tmp_path, limit=2**20)
    (tmp_path / "big").write_bytes(b" " * (2**20 + 1))
    with pytest.raises(InputError, match="limit of 1 MB"):
        read_text(tmp_path / "big", limit=2**20)


@pytest.mark.parametrize(
    ("text", "dimension", "value"),
    [
        ("2 kg/cm2", "STRESS", 196.133),
        ("2 Kg/Cm²", "STRESS", 196.133),
        ("1 tsf", "STRESS", 95.7605),
        ("10 PSI", "STRESS", 68.9476),
        ("1 t/m2", "STRESS", 9.80665),
        ("1 kN/m^2", "STRESS", 1),
        ("1 mpa", "STRESS", 1000),
        ("1 atm", "STRESS", 101.325),
        ('2.5"', "LENGTH", 63.5),
        ("2 inches", "LENGTH", 50.8),
        ("20 Mm", "LENGTH", 20),
        ("۲۰٫۵ mm", "LENGTH", 20.5),
        ("54,1 gr", "MASS", 54.1),
        ("0,125 kg", "MASS", 125),
        ("1 250,5 g", "MASS", 1250.5),
        ("500 mg", "MASS", 0.5),
        ("100 lbs", "FORCE", 0.444822),
        ("100 pcf", "DENSITY", 1.601846),
        ("1.8 Mg/m3", "DENSITY", 1.8),
        ("1800 kg/m3", "DENSITY", 1.8),
        ("24 Hrs", "TIME", 86400),
        ("6 %/hr", "STRAIN_RATE", 1 / 60000),
        ("0.06 in/min", "SPEED", 0.0254),
        ("1 cm2/s", "DIFFUSIVITY", 100),
        ("68 °F", "TEMPERATURE", 20),
        ("−2 °C", "TEMPERATURE", -2),
        ("۱۲٪", "RATIO", 0.12),
    ],
)
def test_values_as_typed(text, dimension, value):
    assert parse_quantity(text, Dimension[dimension]) == pytest.approx(value, rel=1e-5)


@pytest.mark.parametrize(
    ("text", "dimension", "message"),
    [
        ("1,250 g", "MASS", "1.250 or 1250"),
        ("1/2 in", "LENGTH", "decimal point"),
        ("1.2.3 mm", "LENGTH", "write a number"),
        ("2 ton/ft2", "STRESS", "short or long"),
        ("20 kPa", "LENGTH", "not a unit of length"),
        ("5 deg", "RATIO", "not a unit"),
    ],
)
def test_values_that_are_refused(text, dimension, message):
    with pytest.raises(ValueError, match=message):
        parse_quantity(text, Dimension[dimension])


@pytest.mark.parametrize("typed", ["2,70", "۲٫۷", "٢.٧"])
def test_bare_numbers_and_tabs_in_a_sheet(tmp_path, typed):
    (tmp_path / "s.yaml").write_text(f"test:\xa0oedometer\nspecimen:\n\tspecific_gravity: {typed}\n", encoding="utf-8")
    assert open_source(tmp_path / "s.yaml").sheet.specimen.specific_gravity == 2.7


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a: {height: 20,5 mm}", "s:1 .*decimal point"),
        ("a:\n  b: 1\n\tc: 2", "s:3 .*not tabs"),
        ('a: "C:\\data\\x.csv"', "single quotes"),
        ("a: 1\nb: \x07", "s:2 .*control character"),
        ("a: 1\n---\nb: 2", "second document"),
        ("a: " + "[" * 100_000, "nested over 30"),
        ("a: &a [*a]", "before this alias"),
        (
            "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}, *a{n}]\n" for n in range(25)),
            "500000 values",
        ),
        ("a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(50)), "nested over 30"),
    ],
    ids=range(9),
)
def test_yaml_that_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        Document.parse(text, "s")


@given(st.text(st.characters(codec="utf-8") | st.sampled_from("\xa0\t\n :#-\x85")))
def test_any_text_survives_being_written_and_read(text):
    assert parse_yaml(dump_yaml({"a": {"b": text}, "c": text}), "s")[0] == {"a": {"b": text}, "c": text}


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("stresses: []", "has too few entries; give at least one"),
        ("stresses: [lots]", 'found "lots"; write a number and its unit'),
        ("specimen: {height: [20 mm, 2 m]}", "20 mm and 2000 mm cannot be of one size; check each and its unit"),
    ],
)
def test_a_faulty_list_gets_one_message(tmp_path, line, words):
    (tmp_path / "s.yaml").write_text(f"test: oedometer\n{line}\n")
    with pytest.raises(InputError) as caught:
        open_source(tmp_path / "s.yaml")
    assert str(caught.value).partition(": ")[2] == words
