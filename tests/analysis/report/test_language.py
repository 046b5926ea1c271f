import pytest
import yaml

from analysis import InputError
from analysis._report.language import FOLDER, built_in_languages, load_language
from analysis._report.lettering import for_terminal


# Nowruz as it was kept, the leap days of 1399 and 1403, and the edges of the 31-day months.
@pytest.mark.parametrize(
    ("gregorian", "solar"),
    [
        ("1979-02-11", "1357/11/22"),
        ("2021-03-20", "1399/12/30"),
        ("2021-03-21", "1400/01/01"),
        ("2024-03-19", "1402/12/29"),
        ("2024-03-20", "1403/01/01"),
        ("2025-03-20", "1403/12/30"),
        ("2025-03-21", "1404/01/01"),
        ("2025-09-22", "1404/06/31"),
        ("2025-09-23", "1404/07/01"),
    ],
)
def test_persian_gives_both_calendars(gregorian, solar):
    assert load_language("fa").date(gregorian) == f"{solar} ({gregorian})"
    assert load_language("en").date(gregorian) == gregorian


@pytest.mark.parametrize("text", ["1404/01/15", "1404-01-15", "last spring", "2025-13-45"])
def test_what_is_not_a_gregorian_date_is_left_alone(text):
    assert load_language("fa").date(text) == text


def test_times_are_given_in_utc():
    assert load_language("en").date("2025-03-21T01:00:00+03:30") == "2025-03-20 21:30 UTC"


@pytest.mark.parametrize("name", built_in_languages())
def test_a_built_in_language_lacks_no_string(name):
    def keys(code):
        strings = yaml.safe_load((FOLDER / f"{code}.yaml").read_text(encoding="utf-8"))["strings"]
        return {(group, key) for group, entries in strings.items() for key in entries}

    assert keys("en") - keys(name) == set()


def own(tmp_path, text):
    (tmp_path / "own.yaml").write_text(f"code: es\n{text}\n", encoding="utf-8")
    return load_language("own.yaml", tmp_path)


def test_what_a_language_leaves_out_is_english(tmp_path):
    language = own(tmp_path, "strings: {word: {specimen: 'Probeta {number}'}}")
    assert language.say("word.specimen", number=2) == "Probeta 2"
    assert language.say("word.passes") == "Passes"


@pytest.mark.parametrize("text", ["{numero}", "{number.__class__}", "{number", "{number:>999999}", "{0}"])
def test_a_string_may_fill_only_its_own_blanks(tmp_path, text):
    with pytest.raises(InputError, match=r"own.yaml:2 strings.word.specimen: .*\{number\}"):
        own(tmp_path, f"strings: {{word: {{specimen: '{text}'}}}}")


def test_a_misspelt_key_is_refused(tmp_path):
    with pytest.raises(InputError, match=r'own.yaml:2 strings.word.specimin: .*did you mean "specimen"'):
        own(tmp_path, "strings: {word: {specimin: Probeta}}")


def test_an_unknown_language_names_the_choices():
    with pytest.raises(InputError, match="choose from en, fa"):
        load_language("klingon")


def test_a_message_is_translated_with_its_numbers_and_the_messages_within_it(tmp_path):
    language = own(
        tmp_path,
        """messages:
  "Specimen {n}: {text}": "Probeta {n}: {text}"
  "B is {b}, under {least}.": "Se pide {least}; B es {b}."
  "Check it.": "Revísela."
""",
    )
    found = language.message("Specimen 2: B is 0.91, under 0.95. Check it. Or {else}.")
    assert found == "Probeta 2: Se pide 0.95; B es 0.91. Revísela. Or {else}."


def test_persian_has_the_usual_warnings():
    found = load_language("fa").message("Specimen 1: There are 8 readings; the method asks for 10 or more.")
    assert not any(letter.isascii() and letter.isalpha() for letter in found)
    assert all(number in for_terminal(found) for number in ("1", "8", "10"))
