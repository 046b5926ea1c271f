"""Single readings of shear that no specimen could give: a slip of the pen, a dropout, a logger's error code.

A lone high load is not among them. It may be a brittle peak, so it stays, and the failure point warns of it.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from analysis._methods import Warnings
from analysis._tables import Array, Table

_LEAST_ROWS = 6
_OUT_OF_ORDER = 0.03  # of the whole movement; less is noise or backlash
_LEAST_JUMP = {"pore_pressure": 10.0, "excess_pore_pressure": 10.0, "volume": 0.5}  # kPa, cm³


def without_wild(table: Table, movement: str, load: str, warnings: Warnings) -> Table:
    """A wild movement or load takes its row with it; any other becomes a gap."""
    if len(table[movement]) < _LEAST_ROWS:
        return table
    wild = {movement: _out_of_order(table[movement]), load: _reversed(table[load])}
    wild |= {role: _lone(table[role], least) for role, least in _LEAST_JUMP.items() if role in table}
    for role, found in wild.items():
        if rows := np.flatnonzero(found).tolist():
            more = f" So are {len(rows) - 1} more." if rows[1:] else ""
            what = f"The {role.replace('_', ' ')} of reading {rows[0] + 1}"
            warnings.add("wild_reading", f"{what} is far from its neighbours, and is left out.{more}")
    keep = ~(wild.pop(movement) | wild.pop(load))
    table = table | {role: np.where(found, np.nan, table[role]) for role, found in wild.items() if found.any()}
    return table if keep.all() else {role: column[keep] for role, column in table.items()}


def _beyond_neighbours(values: Array) -> tuple[Array, Array]:
    """How far each lies outside the two beside it, and the values with that taken off."""
    tamed = values.copy()
    tamed[1:-1] = np.clip(values[1:-1], np.minimum(values[:-2], values[2:]), np.maximum(values[:-2], values[2:]))
    return np.abs(values - tamed), tamed


def _out_of_order(movement: Array) -> NDArray[np.bool_]:
    """The readings on both sides carry on in one direction, which they do not where a shear box turns back."""
    off, tamed = _beyond_neighbours(movement)
    wild = np.zeros(len(movement), bool)
    rows = np.flatnonzero(off > _OUT_OF_ORDER * np.ptp(tamed))
    around = sliding_window_view(np.pad(movement, 2, mode="edge"), 5)[rows][:, [0, 1, 3, 4]]
    steps = np.diff(around, axis=1)
    onwards = (steps >= 0).all(axis=1) | (steps <= 0).all(axis=1)
    wild[rows] = onwards & (off[rows] > np.maximum(np.abs(steps[:, 1]), 2 * np.abs(steps[:, 0])))
    return wild


def _reversed(load: Array) -> NDArray[np.bool_]:
    """Against the sign of both its neighbours, and larger than any true load."""
    _, tamed = _beyond_neighbours(load)
    wild: NDArray[np.bool_] = (load * tamed < 0) & (np.abs(load) > 2 * np.abs(tamed).max())
    return wild


def _lone(column: Array, least: float) -> NDArray[np.bool_]:
    """Off by twice the range of all the rest. Among few readings, a true peak can be."""
    wild, known = np.zeros(len(column), bool), np.isfinite(column)
    if known.sum() >= 2 * _LEAST_ROWS:
        off, tamed = _beyond_neighbours(column[known])
        wild[known] = off > max(least, 2 * float(np.ptp(tamed)))
    return wild
