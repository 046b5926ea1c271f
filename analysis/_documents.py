"""A user's YAML file, which remembers the line of everything in it so that errors can name the place."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, get_args

from analysis._errors import InputError
from analysis._numerals import split_number
from analysis._text import read_text
from analysis._yaml import Location, parse_yaml

if TYPE_CHECKING:
    from pydantic import BaseModel

M = TypeVar("M", bound="BaseModel")
MAX_BYTES = 4 * 2**20


@dataclass(frozen=True)
class Document:
    name: str
    data: dict[str, Any]
    places: dict[Location, str] = field(default_factory=dict)
    prefix: Location = ()  # where `data` stands in its file

    @classmethod
    def read(cls, path: Path) -> Document:
        return cls.parse(read_text(path, limit=MAX_BYTES), str(path))

    @classmethod
    def parse(cls, text: str, name: str) -> Document:
        data, places = parse_yaml(text, name)
        if not isinstance(data, dict):
            raise InputError(f'{name}:1 expected lines like "key: value"; `soildaq init` writes files to start from')
        return cls(name, data, places)

    def describe(self, at: Location, message: str) -> str:
        known = next((at[:end] for end in range(len(at), -1, -1) if at[:end] in self.places), ())
        path = ".".join(map(str, self.prefix + at))
        return f"{self.places.get(known, self.name)} {path}{': ' if path else ''}{message}"

    def error(self, at: Location, message: str) -> InputError:
        return InputError(self.describe(at, message))

    def section(self, *at: str | int) -> Document:
        data: Any = self.data
        for key in at:
            data = data[key]
        if not isinstance(data, dict):
            raise self.error(at, 'expected "key: value" entries here')
        places = {where[len(at) :]: place for where, place in self.places.items() if where[: len(at)] == at}
        return Document(self.name, data, places, self.prefix + at)

    def over(self, defaults: Document) -> Document:
        """This document, with whatever it leaves out taken from `defaults`."""
        return Document(self.name, merged(defaults.data, self.data), defaults.places | self.places, self.prefix)

    def without(self, *keys: str) -> Document:
        return Document(self.name, {k: v for k, v in self.data.items() if k not in keys}, self.places, self.prefix)

    def validate(self, model: type[M]) -> M:
        """Read the data as `model`; one error lists every fault."""
        from pydantic import ValidationError

        try:
            return model.model_validate(self.data)
        except ValidationError as error:
            faults = error.errors()
        if (data := self._respelt(faults)) != self.data:
            return replace(self, data=data).validate(model)
        # A list is not short just because its entries are faulty.
        inside = {fault["loc"][:end] for fault in faults for end in range(len(fault["loc"]))}
        faults = [fault for fault in faults if fault["type"] != "too_short" or fault["loc"] not in inside]
        messages = dict.fromkeys(self._fault(fault, model) for fault in faults[:200])
        raise InputError("\n".join(list(messages)[:20]))

    def _respelt(self, faults: list[Any]) -> Any:
        """The data, with "2,70" and "۲٫۷" as 2.7 wherever a bare number belongs, and keywords as they are listed."""
        data = self.data
        for fault in faults:
            at, text = self._own(fault["loc"])
            if fault["type"] in ("float_parsing", "int_parsing") and isinstance(text, str):
                try:
                    found = split_number(text)
                except ValueError as error:
                    raise self.error(at, str(error)) from None
                if found and not found[1]:
                    data = _replaced(data, at, f"{found[0]:.15g}")
            elif fault["type"] == "literal_error" and isinstance(text, str):
                data = _replaced(data, at, keyword(text, re.findall(r"'(.*?)'", fault["ctx"]["expected"])))
        return data

    def _fault(self, fault: Any, model: type[BaseModel]) -> str:
        at, data = self._own(fault["loc"])
        if fault["type"] == "missing":
            return self.describe((*at, fault["loc"][-1]), "missing; add it")
        if fault["type"] == "extra_forbidden":
            close = get_close_matches(str(fault["loc"][-1]).lower(), set(_keys(model, set())) - {fault["loc"][-1]}, n=1)
            return self.describe(at, "unknown key; " + (f'did you mean "{close[0]}"?' if close else "remove it"))
        if fault["type"] == "value_error":
            return self.describe(at, str(fault["ctx"]["error"]))
        if fault["type"] == "too_short":
            least = fault["ctx"]["min_length"]
            return self.describe(at, f"has too few entries; give at least {'one' if least == 1 else least}")
        message = fault["msg"].removeprefix("Input ").split(" or instance of")[0]
        message = message.replace("valid dictionary", '"key: value" block').replace("valid tuple", "list")
        return self.describe(at, f'found "{data}"; it {message}' if isinstance(data, str) else message)

    def _own(self, location: Location) -> tuple[Location, Any]:
        """The part of a pydantic location that the user wrote, and what stands there."""
        at: Location = ()
        data: Any = self.data
        for key in location:
            in_list = isinstance(data, list) and isinstance(key, int) and key < len(data)
            if in_list or (isinstance(data, dict) and key in data):
                at, data = (*at, key), data[key]
        return at, data


def keyword(text: str, choices: Iterable[str]) -> str:
    """The choice that `text` spells in any letter case, with spaces or hyphens for underscores; or else `text`."""

    def plain(word: str) -> str:
        return re.sub(r"[\s_-]+", "_", word.strip().casefold())

    return next((choice for choice in choices if plain(choice) == plain(text)), text)


def merged(defaults: Any, own: Any) -> Any:
    if isinstance(defaults, dict) and isinstance(own, dict):
        return defaults | {key: merged(defaults.get(key), value) for key, value in own.items()}
    return own


def _replaced(data: Any, at: Location, value: str) -> Any:
    if not at:
        return value
    copy = data.copy()
    copy[at[0]] = _replaced(data[at[0]], at[1:], value)
    return copy


def _keys(annotation: Any, seen: set[int]) -> Iterator[str]:
    if id(annotation) not in seen:
        seen.add(id(annotation))
        if isinstance(annotation, type):
            for name, info in getattr(annotation, "model_fields", {}).items():
                yield info.alias or name
                yield from _keys(info.annotation, seen)
        for argument in get_args(annotation):
            yield from _keys(argument, seen)
