"""A language: one YAML file of strings. What a file leaves out is said in English."""

import re
from dataclasses import dataclass
from datetime import UTC, date, datetime
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Literal

from pydantic import Field

from analysis._config import CONFIG
from analysis._documents import Document
from analysis._errors import InputError, suggest
from analysis._fields import Model
from analysis._report.lettering import embedded, plain, subscripted, with_symbols
from analysis._report.phrases import Phrases

FOLDER = CONFIG / "languages"
DEFAULT = "en"
_EPOCH = 226895  # the ordinal of the first day of the Solar Hijri calendar


class LanguageFile(Model):
    code: str = Field(pattern="^[a-z]{2,3}$")
    direction: Literal["ltr", "rtl"] = "ltr"
    calendar: Literal["gregorian", "solar_hijri"] = "gregorian"
    strings: dict[str, dict[str, str]] = Field(default_factory=dict)
    messages: dict[str, str] = Field(default_factory=dict)


@dataclass(frozen=True)
class Language:
    code: str
    right_to_left: bool
    solar_hijri: bool
    strings: dict[str, str]  # by "group.name"
    phrases: Phrases

    def say(self, key: str, /, **values: object) -> str:
        filling = {name: self.inline(str(value)) for name, value in values.items()}
        return subscripted(self.strings[key]).format_map(filling)

    def term(self, group: str, name: str) -> str:
        """A word from a result or a sheet; one with no translation stands as it is."""
        if f"{group}.{name}" in self.strings:
            return self.say(f"{group}.{name}")
        words = plain(name)
        return words.replace("_", " ").capitalize() if re.fullmatch("[a-z0-9_]+", words) else words

    def message(self, text: str) -> str:
        """A warning or an event, which is recorded in English."""
        translated = self.phrases.translate(plain(text), self.inline)
        direction = "\u200f" if self.right_to_left else ""
        return with_symbols(plain(text) if translated is None else direction + translated)

    def inline(self, text: str) -> str:
        return embedded(text) if self.right_to_left else text

    def date(self, text: str) -> str:
        """An ISO date or time, with its Solar Hijri date where the language has one. Other text is left alone."""
        if not re.match(r"(19|2\d)\d\d-\d\d-\d\d", text):
            return plain(text)
        try:
            moment = datetime.fromisoformat(text)
        except ValueError:
            return plain(text)
        if moment.tzinfo:
            moment = moment.astimezone(UTC)
        written = moment.date().isoformat()
        if self.solar_hijri:
            written = f"{_solar_hijri(moment.date())} ({written})"
        if len(text) > len("2000-01-01"):
            written += f" {moment:%H:%M}" + (" UTC" if moment.tzinfo else "")
        return written


def _solar_hijri(day: date) -> str:
    """By the 33-year cycle, with its eight leap years."""

    def new_year(year: int) -> int:
        return _EPOCH + 365 * (year - 1) + (8 * year + 21) // 33

    year = day.year - 621 - (day.toordinal() < new_year(day.year - 621))
    days = day.toordinal() - new_year(year)
    month, rest = divmod(days, 31) if days < 186 else divmod(days - 6, 30)
    return f"{year}/{month + 1:02}/{rest + 1:02}"


def built_in_languages() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.yaml"))


def load_language(name: str, folder: Path = Path()) -> Language:
    """A built-in language by its code, or a user's own file."""
    if name in built_in_languages():
        return _built_in(name)
    if not (folder / name).is_file():
        raise InputError(f'no language or file "{name}"; {suggest(name, built_in_languages())}')
    return _read(folder / name, _built_in(DEFAULT).strings)


@cache
def _built_in(name: str) -> Language:
    return _read(FOLDER / f"{name}.yaml", None if name == DEFAULT else _built_in(DEFAULT).strings)


def _read(path: Path, english: dict[str, str] | None) -> Language:
    document = Document.read(path)
    file = document.validate(LanguageFile)
    strings = dict(english or {})
    for group, entries in file.strings.items():
        for name, text in entries.items():
            key = f"{group}.{name}"
            if english and (fault := _fault(text, english[key]) if key in english else _misspelt(key, english)):
                raise document.error(("strings", group, name), fault)
            if not english or key in english:
                strings[key] = plain(text)
    for sentence, text in file.messages.items():
        if fault := Phrases.fault(sentence) or _fault(text, sentence):
            raise document.error(("messages", sentence), fault)
    phrases = Phrases({sentence: plain(text) for sentence, text in file.messages.items()})
    return Language(file.code, file.direction == "rtl", file.calendar == "solar_hijri", strings, phrases)


def _misspelt(key: str, english: dict[str, str]) -> str | None:
    """A key like none of ours is passed over: it may belong to another version."""
    if not (close := get_close_matches(key, english, n=1, cutoff=0.85)):
        return None
    group, _, name = close[0].partition(".")
    return f'unknown key; did you mean "{name}" under "{group}"?'


def _fault(text: str, english: str) -> str | None:
    allowed = _blanks(english)
    try:
        if _blanks(text) <= allowed:
            return None
    except ValueError:
        pass
    names = ", ".join(f"{{{name}}}" for name, _, _ in sorted(allowed))
    return f"the only braces it may hold are {names}" if names else "take out its braces"


def _blanks(text: str) -> set[tuple[str, str | None, str | None]]:
    return {(name, form, kind) for _, name, form, kind in Formatter().parse(text) if name is not None}
