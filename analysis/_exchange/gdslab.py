"""GDSLAB's record of a triaxial test as a sheet. The file numbers its stages; what each was is told by what moved."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from analysis._errors import InputError
from analysis._exchange.csv_text import columns_text
from analysis._exchange.gdslab_header import Header
from analysis._exchange.imported import Imported, file_name
from analysis._roles import COLUMN_ROLES
from analysis._sheets.table import TableSpec
from analysis._tables import Array, Table, grid_table
from analysis._tables.grid import text_grid
from analysis._tables.header import role_name
from analysis._tables.numbers import NAME_THE_MARK

_COLUMNS = {
    "stage": ("Stage Number",),
    "time": ("Time since start of stage", "Time since start of test"),
    "cell_pressure": ("Radial Pressure", "Cell Pressure"),
    "back_pressure": ("Back Pressure",),
    "volume": ("Back Volume",),
    "axial_load": ("Load Cell", "Axial Force"),
    "pore_pressure": ("Pore Pressure",),
    "axial_displacement": ("Axial Displacement",),
}
_OPTIONAL = ("back_pressure", "volume", "pore_pressure")
_SAVE_AGAIN = "save the file again without thousands separators"
_STEP = 4.0  # kPa; a change of pressure or stress that was meant
_STILL = 5e-4  # of the specimen's volume; a controller moves this much with its valve shut
_SHEARED = 0.002  # of the height


@dataclass(frozen=True)
class Stage:
    number: int
    table: Table
    before: dict[str, float]  # the pressures that the stage before left

    def change(self, role: str) -> float:
        """Within the stage, since displacement and volume may be zeroed between stages."""
        return float(self.table[role][-1] - self.table[role][0]) if role in self.table else 0.0

    def last(self, role: str) -> float:
        return float(self.table[role][-1]) if role in self.table else 0.0

    def rise(self, role: str) -> float:
        """Of a pressure, which may have been stepped before the stage's first reading."""
        return self.last(role) - self.before.get(role, 0.0)


@dataclass
class Specimen:
    height: float  # mm
    volume: float  # cm³
    stages: list[tuple[str, Stage]] = field(default_factory=list)

    def kind(self, stage: Stage) -> str:
        table, area = stage.table, self.volume / self.height * 1e-3  # m²
        drained = abs(stage.change("volume")) > _STILL * self.volume
        travel = (table["axial_displacement"] - table["axial_displacement"][0]) / self.height
        stress = (table["axial_load"] - table["axial_load"][0]) / area
        effective = stage.rise("cell_pressure") - stage.rise("back_pressure")
        # Past the peak a shear goes on with no rise in load.
        goes_on = bool(self.stages) and self.stages[-1][0] == "shear" and abs(effective) < _STEP
        loaded = stress.max() > _STEP or (goes_on and travel[-1] > 0)
        if loaded and travel.max() > _SHEARED and abs(stage.change("cell_pressure")) < 3 * _STEP:
            return "shear"
        if travel[-1] < 0 and stress[-1] < -_STEP:
            return "unloading"
        if not drained and "pore_pressure" in table and stage.rise("cell_pressure") > _STEP:
            return "B check"
        if stage.change("volume") > _STILL * self.volume and (effective > _STEP or stage.rise("back_pressure") < _STEP):
            return "consolidation"
        return "saturation" if drained or stage.rise("back_pressure") > _STEP else "rest"


def gdslab_sheet(text: str, path: Path, notes: list[str]) -> Imported:
    header, table = _read(text, path)
    specimen = Specimen(header.height, header.volume)
    for stage in _stages(table):
        specimen.stages.append((specimen.kind(stage), stage))
    _settle_kinds(specimen.stages)
    sheet = Imported(file_name(path.stem, taken=set()), {"test": "triaxial"}, [f"Imported from {path.name}."])
    sheet.comments += [f"Stage {stage.number}: {kind}" for kind, stage in specimen.stages]
    records = list(_records(specimen, sheet))
    shears = [stage for kind, stage in specimen.stages if kind == "shear"]
    if not shears:
        notes.append(f"{path}: no stage is a shear in compression, so the sheet gives no strength")
    drained = any(np.ptp(stage.table.get("volume", 0.0)) > 4 * _STILL * specimen.volume for stage in shears)
    consolidated = any(kind == "consolidation" for kind, _ in specimen.stages)
    if shears and not drained and not consolidated and shears[0].before.get("back_pressure", 0.0) > _STEP:
        notes.append(f"{path}: no stage is a consolidation, so it is taken for UU; change `method` if it was CU")
    if header.number("depth") is None and (depth := header.text("depth")):
        sheet.comments.append(f"Depth: {depth}")
    sheet.data |= {
        "method": "CD" if drained else "CU" if consolidated else "UU",
        **header.entries(notes),
        "zero": "first_reading" if shears and _unloaded(shears[0]) and len(records) == 1 else None,
        **(records[0] if len(records) == 1 else {"specimens": records}),
    }
    return sheet


def _read(text: str, path: Path) -> tuple[Header, Table]:
    start = re.search(r'(?im)^ *"?Stage Number"? *([,;\t])', text)
    assert start
    skip = text.count("\n", 0, start.start())
    grid = text_grid(text, str(path), skip, start[1])
    titles = {role_name(title.split("(")[0]) for title in grid.head[0][1]}
    columns = {}
    for role, names in _COLUMNS.items():
        if name := next((name for name in names if role_name(name) in titles), None):
            columns[role] = name
        elif role not in _OPTIONAL:
            raise InputError(f'{path}:{skip + 1} no "{names[0]}" column; only triaxial tests can be imported')
    commas = any(re.fullmatch(r"\s*-?\d+,\d+\s*", cell) for _, cells in grid.head for cell in cells)
    points = any(re.fullmatch(r"\s*-?\d+\.\d+\s*", cell) for _, cells in grid.head for cell in cells)
    decimal = None if commas == points else "comma" if commas else "point"
    spec = TableSpec.model_validate({"file": path.name, "columns": columns, "decimal": decimal})
    try:
        table, _ = grid_table(grid, spec, COLUMN_ROLES)
    except InputError as error:  # an import has no sheet in which to name the decimal mark
        raise InputError(str(error).replace(NAME_THE_MARK, _SAVE_AGAIN)) from None
    # An unused channel reads 0.
    table = {role: column for role, column in table.items() if role not in _OPTIONAL or np.nan_to_num(column).any()}
    whole = np.isfinite(sum(table.values()))
    if not whole.any():
        raise InputError(f"{path}:{skip + 1} no readings under the header; is the test still to be run?")
    if "volume" in table:
        table["volume"] = -table["volume"]  # the controller's rises as water enters the specimen
    table = {role: column[whole] for role, column in table.items()}
    _check_thousands(table, path)
    return Header(text[: start.start()], start[1], path), table


def _check_thousands(table: Table, path: Path) -> None:
    """A mark that serves for both decimals and thousands shows in the clock: 990 s is followed by 1.02 s."""
    time, within_stage = table["time"], np.diff(table["stage"]) == 0
    before, after = time[:-1], 1000 * time[1:]
    falls = within_stage & (before >= 500) & (before < after) & (after <= 2 * before)
    if falls.any():
        index = falls.argmax()
        raise InputError(
            f"{path}: the time goes from {time[index]:g} s to {time[index + 1]:g} s, so one mark stands for both "
            f"decimals and thousands; {_SAVE_AGAIN}"
        )


def _stages(table: Table) -> Iterator[Stage]:
    edges = [0, *(np.flatnonzero(np.diff(table["stage"])) + 1), len(table["stage"])]
    for start, end in pairwise(edges):
        before = {role: float(column[max(0, start - 1)]) for role, column in table.items() if "pressure" in role}
        yield Stage(int(table["stage"][start]), {role: column[start:end] for role, column in table.items()}, before)


def _settle_kinds(stages: list[tuple[str, Stage]]) -> None:
    """Water that leaves before the back pressure is last raised is part of saturation, and what follows the last
    shear is the dismantling."""
    kinds = [kind for kind, _ in stages]
    first = kinds.index("shear") if "shear" in kinds else len(kinds)
    raised = [n for n in range(first) if kinds[n] == "saturation" and stages[n][1].rise("back_pressure") > _STEP]
    for index, (kind, stage) in enumerate(stages):
        if "shear" in kinds[:index] and "shear" not in kinds[index:]:
            stages[index] = "after the test", stage
        elif kind == "consolidation" and raised and index < raised[-1]:
            stages[index] = "saturation", stage
        elif kind == "B check" and "consolidation" in [kind for kind, _ in stages[:index]]:
            stages[index] = "cell pressure raised", stage


def _records(specimen: Specimen, sheet: Imported) -> Iterator[dict[str, Any]]:
    """One for each shear. In a multistage test each starts from the size that the stages before it left."""
    stages = specimen.stages
    begun = next((n for n, (kind, _) in enumerate(stages) if kind in ("consolidation", "shear")), len(stages))
    checks = [
        {
            "cell_pressure": f"{stage.before['cell_pressure']:g} kPa",
            "back_pressure": f"{stage.before.get('back_pressure', 0):g} kPa",
            "cell_increase": f"{stage.rise('cell_pressure'):.6g} kPa",
            "pore_increase": f"{stage.rise('pore_pressure'):.6g} kPa",
        }
        for kind, stage in stages[:begun]
        if kind == "B check"
    ]
    seconds = sum(stage.change("time") for _, stage in stages[:begun])
    saturation = {"time": f"{seconds:.10g} s" if checks else None, "b_checks": checks}
    starts = [n for n, (kind, _) in enumerate(stages) if kind == "shear" and (not n or stages[n - 1][0] != "shear")]
    for count, start in enumerate(starts or [len(stages)], 1):
        prefix = f"{sheet.name}-{count}" if starts[1:] else sheet.name
        record: dict[str, Any] = {"saturation": saturation}
        earlier = stages[begun:start]
        if drains := [stage for kind, stage in earlier if kind == "consolidation"]:
            sheet.tables[name := f"{prefix}-consolidation.csv"] = _table(
                _last_load(drains), ("volume", "pore_pressure")
            )
            record["consolidation"] = {"readings": name}
        if earlier:
            height, volume = (
                sum(stage.change(role) for _, stage in earlier) for role in ("axial_displacement", "volume")
            )
            # A ram that stood clear of the cap says nothing of the height.
            changes = {"height_change": f"{height:.6g} mm" if abs(height) > 0.01 else None}
            record["consolidation"] = record.get("consolidation", {}) | changes | {"volume_change": f"{volume:.6g} cm3"}
        end = next((n for n in range(start, len(stages)) if stages[n][0] != "shear"), len(stages))
        if shear := [stage for _, stage in stages[start:end]]:
            roles = ("axial_displacement", "axial_load", "cell_pressure", "pore_pressure", "volume")
            sheet.tables[name := f"{prefix}-shear.csv"] = _table(shear, roles)
            first = shear[0].table
            back = first["back_pressure"][0] if "back_pressure" in first and drains else None
            cell = np.median(first["cell_pressure"])
            record |= {"cell_pressure": f"{cell:g} kPa", "back_pressure": back and f"{back:g} kPa", "shear": name}
        yield record


def _last_load(drains: list[Stage]) -> list[Stage]:
    """A consolidation may go on over several stages at one effective stress."""
    stresses = [stage.last("cell_pressure") - stage.last("back_pressure") for stage in drains]
    first = len(drains) - 1
    while first and drains[first - 1].number + 1 == drains[first].number:
        if abs(stresses[first - 1] - stresses[-1]) > _STEP:
            break
        first -= 1
    return drains[first:]


def _table(stages: list[Stage], roles: tuple[str, ...]) -> str:
    columns: dict[str, Array] = {}
    for role in ("time", *roles):
        if role in stages[0].table:
            parts, reached = [], 0.0
            for stage in stages:
                column = stage.table[role]
                if role in ("time", "axial_displacement", "volume"):
                    column, reached = column - column[0] + reached, reached + stage.change(role)
                parts.append(column)
            columns[f"{role} ({COLUMN_ROLES[role].value})"] = np.concatenate(parts).round(7)
    return columns_text(columns)


def _unloaded(shear: Stage) -> bool:
    """Whether the first load is only the load cell's offset."""
    load = shear.table["axial_load"]
    return bool(load[0] < 0.05 * load.max())
