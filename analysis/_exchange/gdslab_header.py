"""The lines above a GDSLAB file's readings. People type them, so each number may have its own decimal mark."""

import math
import re
from pathlib import Path
from typing import Any

from analysis._errors import InputError
from analysis._numerals import split_number
from analysis._tables.grid import text_grid
from analysis._tables.header import role_name

_DENSEST = 10.0  # g/cm³, well above any soil


class Header:
    def __init__(self, text: str, separator: str, path: Path) -> None:
        self._path = path
        self._facts: dict[str, str] = {}  # by their names without units
        for _, (key, *values) in text_grid(text + "-", str(path), separator=separator).head:
            # "Specific Gravity" comes twice: its value, then whether it was assumed or measured.
            fact, value = role_name(key.split("(")[0]), separator.join(values).strip(" ,;\t")
            if not self.text(fact) or (_number(value) and not self.number(fact)):
                self._facts[fact] = value
        self.height, self._diameter = self._size("height"), self._size("diameter")  # mm
        self.volume = math.pi * self._diameter**2 / 4 * self.height / 1000  # cm³

    def text(self, key: str) -> str | None:
        return self._facts.get(key)

    def number(self, key: str) -> float | None:
        return _number(self._facts.get(key, ""))

    def entries(self, notes: list[str]) -> dict[str, Any]:
        """Of the sheet. What cannot be read is named in `notes`."""

        def quantity(key: str, unit: str) -> str | None:
            number = self.number(key)
            if number is None and any(map(str.isdigit, typed := self._facts.get(key, ""))):
                name = key.replace("_", " ")
                notes.append(f'{self._path}: the {name}, "{typed}", is not a number of {unit}; add it to the sheet')
            if not number or number < 0:
                return None
            # "1,250" g may be either, but only one of the two fits the specimen's size.
            if unit == "g" and 1000 * number < _DENSEST * self.volume and _thousands(self._facts[key]):
                number *= 1000
            return f"{number:.10g} {unit}"

        text, depth, gravity = self.text, self.number("depth"), self.number("specific_gravity")
        return {
            "sample": {
                "project_id": text("job_reference"),
                "location": text("job_location"),
                "borehole": text("borehole"),
                "id": text("sample_name"),
                "depth": None if depth is None else f"{depth:g} m",
                "description": text("description_of_sample"),
                "sampled": _date(text("sample_date")),
            },
            "date": _date(text("date_of_test") or text("date_test_started")),
            "specimen": {
                "diameter": f"{self._diameter:g} mm",
                "height": f"{self.height:g} mm",
                "wet_mass": quantity("initial_mass", "g"),
                "dry_mass": quantity("initial_dry_mass", "g") or quantity("final_dry_mass", "g"),
                "final_wet_mass": quantity("final_mass", "g"),
                "specific_gravity": f"{gravity:g}" if gravity and 0.5 < gravity < 6 else None,
                "condition": _condition((text("specimen_type") or "").lower()),
            },
            "membrane": {"thickness": quantity("membrane_thickness", "mm")},
            "filter_strips": "yes" if (text("side_drains_used") or "").lower().startswith(("y", "j")) else None,
        }

    def _size(self, key: str) -> float:
        size = self.number(f"initial_{key}")
        if not size or not 0 < size < 1e4:
            missing = f'no "Initial {key.capitalize()} (mm)" in the header'
            raise InputError(f"{self._path}:1 {missing}; add it, as GDSLAB writes it")
        return size


def _number(text: str) -> float | None:
    """A lone mark is taken for a decimal one."""
    found = split_number(text, "," if "," in text else ".")
    return found[0] if found and found[1] in ("", "m", "mm", "g") else None


def _thousands(text: str) -> bool:
    """Whether its mark could set thousands apart."""
    return split_number(text, ",") != split_number(text, ".")


def _date(text: str | None) -> str | None:
    """The header asks for dd/mm/yyyy."""
    match = re.fullmatch(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})", text or "")
    return f"{match[3]}-{match[2]:0>2}-{match[1]:0>2}" if match and int(match[2]) <= 12 else text


def _condition(text: str) -> str | None:
    if text.startswith(("undis", "onger")):
        return "undisturbed"
    return "remoulded" if text.startswith(("dis", "remo", "geroerd")) else None
