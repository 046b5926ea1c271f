"""A stable mass from a balance, into a sheet or a run."""

from pathlib import Path
from typing import Any

from analysis import InputError
from analysis._documents import Document
from analysis._errors import suggest
from analysis._sheets import RUN_SUFFIX, make_source
from analysis._units import Dimension, to_inside
from daq._amending import amend_anywhere, find_run
from daq._clock import Clock
from daq._editing import changed, edit_file, value_at
from daq._engine.station import open_instruments
from daq._errors import WorkError
from daq._lab import Lab
from daq._runs.file import open_run_file
from drivers import DriverError

POINT = "mass"


def find_balance(lab: Lab, name: str | None) -> str:
    balances = [each for each, spec in lab.instruments.items() if POINT in spec.profile.points]
    if name in balances or (name is None and len(balances) == 1):
        return name or balances[0]
    if not balances:
        example = "balance: {bus: BUS, profile: mettler-sics}"
        raise InputError(f'{lab.path} has no instrument with a "{POINT}" point; add one, like "{example}"')
    found = f'no balance "{name}"' if name else "more than one balance, so give --balance"
    raise InputError(f"{lab.path} has {found}; {suggest(name or '', balances)}")


async def stable_mass(lab: Lab, balance: str, patience: float) -> float:
    """In g."""
    try:
        grams = to_inside(1, lab.instruments[balance].profile.points[POINT].unit or "", Dimension.MASS)
    except ValueError:
        raise InputError(f'{lab.path}: {balance}.{POINT} has no unit of mass; add one, such as "unit: g"') from None
    async with open_instruments(lab, Clock()) as instruments:
        try:
            return grams * await instruments[balance].read_stable(POINT, patience)
        except DriverError as error:
            raise WorkError(f"{balance} gives no mass: {error}") from None


class Destination:
    """An entry of a sheet or a run. It is looked at before the weighing, so that a slip wastes none."""

    def __init__(self, target: str, key: str, lab: Path, *, replace: bool) -> None:
        self._target, self._key, self._keys, self._lab = target, key, tuple(key.split(".")), lab
        path = Path(target)
        self._is_sheet = path.suffix in (".yaml", ".yml") or (path.is_file() and path.suffix != RUN_SUFFIX)
        data: dict[str, Any]
        if self._is_sheet:
            data = Document.read(path).data
        else:
            with open_run_file(find_run(target, lab).path) as run:
                data = run.sheet().data
        changed(data, self._keys, "0 g")
        if isinstance(old := value_at(data, self._keys), dict | list):
            raise InputError(f"{target} {key}: holds several entries; name one mass, like specimen.dry_mass")
        if old is not None and not replace:
            raise InputError(f'{target} {key}: is already "{old}"; give --replace to weigh it again')
        self.old: str | None = old

    def write(self, mass: str) -> list[str]:
        """Gives warnings."""
        try:
            if not self._is_sheet:
                return amend_anywhere(self._target, {self._key: mass}, self._lab)
            path = Path(self._target)
            edit_file(path, {self._keys: mass}, lambda sheet: make_source(sheet, path))
        except (InputError, WorkError) as error:
            raise type(error)(f"{error}\nThe balance read {mass}, which is not saved.") from None
        except OSError as error:
            raise WorkError(f"{self._target}: {error.strerror}. The balance read {mass}, which is not saved.") from None
        return []
