"""A result laid out for a spreadsheet: single values with their units, and tables with a row for each part."""

import re
from collections.abc import Iterator
from typing import Any

from analysis._methods import Result

Cell = str | float | bool | None
# By the ending of a key; longer ones first.
_UNITS = {
    unit.lower().replace("1/", "per_").replace("/", "_per_").replace("%", "pct"): unit
    for units in ("m2/year m2/MN Mg/m3 kN/m3 kJ/m3 mm/min %/min m/s 1/MPa", "kPa MPa kN % deg degC mm mm2 cm3 g kg s")
    for unit in units.split()
}
# What is there to be drawn, or is laid out elsewhere.
_LEFT_OUT = {"curve", "compression_curve", "readings", "left_out", "constructions", "air_void_lines"}
_LEFT_OUT |= {"line", "lines", "points"}
PARTS = ("increments", "specimens", "points")


def single_values(result: Result) -> list[tuple[str, Cell, str]]:
    """(name, value, unit)."""
    return list(_flat({key: value for key, value in result.items() if key not in (*PARTS, "warnings")}, ""))


def part_table(result: Result) -> tuple[str, list[list[Cell]]] | None:
    """The increments, specimens or points, under their titles."""
    name = next((name for name in PARTS if result.get(name)), None)
    if name is None:
        return None
    rows = [
        {"number": number}
        | {f"{title} ({unit})" if unit else title: value for title, value, unit in _flat(part, "") if value is not None}
        for number, part in enumerate(result[name], 1)
    ]
    titles = list(dict.fromkeys(title for row in sorted(rows, key=len, reverse=True) for title in row))
    titles.sort(key=lambda title: bool(re.search(r"\.\d+\.", title)))  # B checks and strokes go last
    return name, [list(titles), *([row.get(title) for title in titles] for row in rows)]


def _flat(block: dict[str, Any], above: str) -> Iterator[tuple[str, Cell, str]]:
    for key, value in block.items():
        ending = next((ending for ending in _UNITS if key.endswith(f"_{ending}")), "")
        name, unit = above + key.removesuffix(f"_{ending}"), _UNITS.get(ending, "")
        if key in _LEFT_OUT or value is None or value == []:
            continue
        if isinstance(value, dict):
            yield from _flat(value, f"{name}.")
        elif not isinstance(value, list):
            yield name, value, unit
        elif isinstance(value[0], dict):
            yield from _flat({str(number): item for number, item in enumerate(value, 1)}, f"{name}.")
        elif unit and len(value) == 2:
            yield from ((f"{name}.low", value[0], unit), (f"{name}.high", value[1], unit))
        else:
            yield name, ", ".join(map(str, value)), unit
