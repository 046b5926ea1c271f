"""Finding a table's header among title rows, and what each column measures and in which unit."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches

from analysis._errors import InputError, suggest
from analysis._numerals import plain_digits
from analysis._roles import CHANNEL_ROLES, RECORDED
from analysis._sheets.table import Column, TableSpec
from analysis._tables.grid import HEAD, MAX_COLUMNS, Grid, is_number
from analysis._units import Dimension, everyday_factor

GAPS = frozenset(("", "-", "--", "---", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none"))
# Other names, which count only where no column has the role's own.
_ALSO = {
    "time": "elapsed_time elapsed clock_time clock time_of_day timestamp date_time datetime utc زمان ساعت",
    "date": "تاریخ",
    "increment": "increment_no increment_number load_step",
    "stress": "applied_stress effective_stress vertical_stress effective_vertical_stress تنش",
    "axial_displacement": "settlement vertical_displacement نشست",
    "axial_strain": "vertical_strain strain کرنش",
    "axial_load": "axial_force",
    "shear_load": "shear_force",
    "horizontal_displacement": "shear_displacement",
    "pore_pressure": "pore_water_pressure pwp",
    "volume": "volume_change",
    "void_ratio": "voids_ratio",
    "water_content": "moisture_content",
}
# Vaguer names, which count only with a unit that fits: "Load (kPa)" is a stress, and "Load (N)" a force.
_WITH_UNIT = {
    "stress": "pressure applied_pressure vertical_pressure load applied_load فشار",
    "axial_displacement": "axial_deformation vertical_deformation displacement deformation compression dial_reading "
    "dial_gauge_reading dial_gauge dial تغییر_شکل",
    "axial_load": "load force load_cell نیرو",
    "horizontal_displacement": "horizontal_deformation",
    "shear_load": "horizontal_load horizontal_force",
    "vertical_stress": "normal_stress",
    "excess_pore_pressure": "excess_pore_water_pressure excess_pwp",
}
_VAGUE = 100  # their rank, after every other name
_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]\s*", re.DOTALL)
_LETTERS = str.maketrans("يك", "یک")  # Windows-1256 has only the Arabic forms


@dataclass(frozen=True)
class Place:
    index: int
    title: str
    unit: str | None
    scale: float = 1.0
    headed_unit: str | None = None  # the file's own, where the sheet states one too


@dataclass(frozen=True)
class Layout:
    columns: dict[str, Place]
    first: int  # the row of the grid's head at which the readings begin
    width: int
    headers: list[list[str]]  # a logger that is restarted writes them again

    @property
    def listed(self) -> str:
        return _listed(self.headers[0]) if self.headers else ""


def role_name(text: str) -> str:
    text = unicodedata.normalize("NFKC", plain_digits(text)).translate(_LETTERS).casefold()
    text = text.replace("√", "root ")  # worksheets have "√time" beside "time"
    return re.sub(r"[\W_]+", "_", text).strip("_")


def is_comment(cells: list[str]) -> bool:
    first = cells[0].lstrip() if cells else ""
    return first.startswith("#") and not re.fullmatch(r"#(N/A|[A-Z/0]+[!?]|#{3,})", first)  # Excel's errors


def find_layout(grid: Grid, spec: TableSpec, roles: Mapping[str, Dimension]) -> Layout:
    rows = [[plain_digits(cell).strip() for cell in cells] for _, cells in grid.head]
    if not any(map(any, rows)):
        raise InputError(f"{grid.name}: empty; is it the right file?")
    if max(map(len, rows)) > MAX_COLUMNS:
        raise InputError(f"{grid.name}: over the limit of {MAX_COLUMNS} columns; is it the right file?")
    wanted = {role: _position(grid, column) or column.column for role, column in (spec.columns or {}).items()}
    names = {role: name for role, name in wanted.items() if isinstance(name, str)}
    indices = {role: position - 1 for role, position in wanted.items() if isinstance(position, int)}
    if wanted and not names:
        first = _first_readings(grid, rows, list(indices.values()))
        above = [row for row in rows[:first] if any(row) and not is_comment(row)][-2:]
        headers = [row for row in above if sum(map(bool, row)) >= len(indices) and not any(map(is_number, row))]
        headers = headers if headers[-1:] == above[-1:] else []
        width = max(map(_width, headers), default=len(rows[first]))
        found = {role: (index, _headed_unit(headers, index)) for role, index in indices.items()}
    else:
        at, found = _header(grid, rows if names else [_without_extras(rows[0]), *rows[1:]], names, roles)
        headers, first, width = [rows[at]], at + 1, _width(rows[at])
        found |= {role: (index, _headed_unit(headers, index)) for role, index in indices.items()}
        below = next((index for index in range(first, len(rows)) if any(rows[index])), None)
        if below is not None and _is_units(rows[below], found, roles):
            headers, first = [*headers, rows[below]], below + 1
            found = {role: (index, unit or _bare(_cell(rows[below], index))) for role, (index, unit) in found.items()}
    columns = {}
    for role, (index, unit) in found.items():
        if index >= width and (grid.separator or headers):
            raise InputError(f"{grid.name}: no column {index + 1} for {role}; the table has {width}")
        title = " ".join(_cell(headers[0], index).split()) if headers else ""
        stated = (spec.columns or {}).get(role)
        if stated and stated.unit is not None:
            columns[role] = Place(index, title or f"column {index + 1}", stated.unit, stated.scale, unit)
        else:
            columns[role] = Place(index, title or f"column {index + 1}", unit, stated.scale if stated else 1.0)
    return Layout(columns, first, width, headers)


def _without_extras(row: list[str]) -> list[str]:
    """In a run's own table, a channel with no role is only logged, whatever its name may suggest."""
    names = [_split(cell)[0] for cell in row]
    if tuple(names[: len(RECORDED)]) != RECORDED:
        return row
    return [cell if name in (*RECORDED, *CHANNEL_ROLES) else "" for cell, name in zip(row, names, strict=True)]


def _position(grid: Grid, column: Column) -> int | None:
    if not re.fullmatch(r"\d{1,6}", column.column):
        return None
    if int(column.column) == 0:
        raise InputError(f"{grid.name}: no column 0; columns count from 1")
    return int(column.column)


def _cell(row: list[str], index: int) -> str:
    return row[index] if index < len(row) else ""


def _width(row: list[str]) -> int:
    return max((index + 1 for index, cell in enumerate(row) if cell), default=0)


def _listed(row: list[str]) -> str:
    return ", ".join(f'"{" ".join(cell.split())[:40]}"' for cell in [cell for cell in row if cell][:12])


def _bare(unit: str) -> str | None:
    return unit.strip("()[] ") or None


def _split(title: str) -> tuple[str, str | None]:
    match = _BRACKETED.fullmatch(title) if len(title) < 200 else None
    return (match[1], _bare(match[2])) if match else (title, None)


def _headed_unit(headers: list[list[str]], index: int) -> str | None:
    units = [_split(_cell(row, index))[1] for row in headers] + [_bare(_cell(row, index)) for row in headers[1:]]
    return next(filter(None, units), None)


def _first_readings(grid: Grid, rows: list[list[str]], indices: list[int]) -> int:
    before = None
    for at, row in enumerate(rows):
        cells = [_cell(row, index) for index in indices]
        if is_comment(row) or not any(row):
            continue
        numbers = sum(map(is_number, cells))
        if numbers and all(is_number(cell) or cell.lower() in GAPS for cell in cells) and len(row) > max(indices):
            if before is not None:
                raise InputError(
                    f"{grid.name}:{grid.head[before][0]} {_listed(rows[before])} is neither a header nor a row of "
                    f"numbers; mend it, or add `skip: {grid.head[before][0]}` beside `file` if it is a title"
                )
            return at
        before = at if numbers and len(row) > max(indices) else None
    raise InputError(f"{grid.name}: no row has numbers in columns {', '.join(str(i + 1) for i in indices)}; check them")


def _is_units(row: list[str], found: Mapping[str, tuple[int, str | None]], roles: Mapping[str, Dimension]) -> bool:
    cells = {role: _bare(_cell(row, index)) or "" for role, (index, _) in found.items() if role in roles}
    if any(re.fullmatch(r"[-+(]?[\d.,٫:/ -]*\d[)-]?", cell) for cell in cells.values()):
        return False
    known = any(everyday_factor(cell, roles[role]) for role, cell in cells.items() if cell != "-")
    return known or (sum(map(bool, row)) > 1 and not any(map(is_number, row)))


def _header(
    grid: Grid, rows: list[list[str]], names: Mapping[str, str], roles: Mapping[str, Dimension]
) -> tuple[int, dict[str, tuple[int, str | None]]]:
    """The row that names the most columns, and each role's column and unit."""
    best: dict[str, list[tuple[int, int, str | None]]] = {}
    at, read = 0, False
    for index, row in enumerate(rows):
        if 2 * sum(map(is_number, row)) > sum(map(bool, row)):
            read = bool(best)
            continue
        matches: dict[str, list[tuple[int, int, str | None]]] = {}
        for column, cell in enumerate(row):
            stacked = f"{_cell(rows[index - 1], column)} {cell}" if index else cell
            for title in dict.fromkeys((cell, stacked.strip())) if cell else ():
                if named := _named(title, names) if names else _recognised(title, roles):
                    for role, rank, unit in named:
                        matches.setdefault(role, []).append((rank, column, unit))
                    break
        if len(matches) > len(best) or (matches and len(matches) == len(best) and not read and row != rows[at]):
            at, best, read = index, matches, False
    if not best.keys() - {"date"} or names.keys() - best.keys():
        raise _no_header(grid, rows, at if best else None, [names[role] for role in names if role not in best])
    found = {}
    for role, candidates in best.items():
        (rank, column, unit), *others = sorted(candidates, key=lambda candidate: candidate[:2])
        if others and others[0][0] == rank and role != "date":
            raise InputError(
                f"{grid.name}:{grid.head[at][0]} columns {column + 1} and {others[0][1] + 1} are both {role}; "
                "rename one, or choose by position in `columns`"
            )
        found[role] = column, unit
    if not names:
        _check_spelling(f"{grid.name}:{grid.head[at][0]}", rows[at], found, roles)
    return at, found


def _named(title: str, names: Mapping[str, str]) -> list[tuple[str, int, str | None]]:
    name, unit = _split(title)
    found = []
    for role, wanted in names.items():
        key = role_name(wanted) or None
        alike = [title.casefold() == wanted.casefold(), role_name(title) == key, role_name(name) == key]
        if any(alike):
            found.append((role, alike.index(True), unit))
    return found


def _recognised(title: str, roles: Mapping[str, Dimension]) -> list[tuple[str, int, str | None]]:
    """The role that a header names, how far it is from the role's own name, and its unit."""
    title = title[:200]
    readings = [_split(title)]
    readings += [(title[: cut.start()], title[cut.end() :]) for cut in re.finditer(r"[\s,/_]+", title)][:6]
    for loose, (text, unit) in enumerate(readings):
        name = role_name(text)
        own = [name] if name in roles or name == "date" else []
        others = [role for role, also in _ALSO.items() if name in also.split() and (role in roles or role == "date")]
        for role in own or others:
            if not loose or (role in roles and everyday_factor(unit or "", roles[role]) and unit != "1"):
                rank = 0 if own else 2 + _ALSO[role].split().index(name) * 2
                # "Time" is the time of day where "Elapsed time (s)" stands beside it.
                return [(role, rank + bool(loose) + (3 if role == "time" and not unit else 0), unit)]
        for role, names in _WITH_UNIT.items() if unit and not own else ():
            if role in roles and name in names.split() and everyday_factor(unit or "", roles[role]):
                return [(role, _VAGUE + names.split().index(name), unit)]
    return []


def _check_spelling(
    place: str, row: list[str], found: Mapping[str, tuple[int, str | None]], roles: Mapping[str, Dimension]
) -> None:
    """A misspelt header would drop its column, and the result would change without a word."""
    used = {index for index, _ in found.values()}
    for index, title in enumerate(row):
        name = role_name(_split(title)[0])
        if index not in used and name not in roles and not re.search(r"\d|_.$", name):
            for role in get_close_matches(name, roles.keys() - found.keys(), n=1, cutoff=0.9):
                raise InputError(
                    f'{place} unknown header "{title}"; did you mean "{role}"? Rename it, or give `columns`'
                )


def _no_header(grid: Grid, rows: list[list[str]], at: int | None, missing: list[str]) -> InputError:
    texts = [index for index, row in enumerate(rows) if any(row) and not any(map(is_number, row))]
    at = max(texts, key=lambda index: sum(map(bool, rows[index])), default=None) if at is None else at
    if at is None:
        return InputError(
            f"{grid.name}: no header in the first {HEAD} rows; give `columns` by position, like "
            "`columns: {time: {column: 1, unit: min}}`"
        )
    place, row = f"{grid.name}:{grid.head[at][0]}", rows[at]
    unreadable = any("\ufffd" in cell for cell in row) or not all(name.isascii() for name in missing)
    hint = "; if its letters look wrong, add `encoding` beside `file`" if unreadable else ""
    if missing:
        return InputError(f'{place} no column "{missing[0]}"; {suggest(missing[0], filter(None, row[:20]))}{hint}')
    return InputError(
        f'{place} none of the headers {_listed(row)} is known; write them like "time (min)", or give `columns`{hint}'
    )
