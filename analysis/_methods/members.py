"""The specimens of a strength sheet, wherever each is written: in place, in another sheet or in a run."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from importlib import import_module
from pathlib import Path
from typing import Any, Generic, TypeVar

from analysis._errors import InputError
from analysis._methods import Result, Warnings, check_run, note_override
from analysis._methods.rows import read_rows
from analysis._methods.specimen import check_final, check_proportions, check_specimen, describe_specimen, initial_state
from analysis._roles import COLUMN_ROLES
from analysis._sheets import Source
from analysis._sheets.strength import StrengthSheet, StrengthSpecimen
from analysis._sheets.table import TableSpec
from analysis._tables import Table, read_table
from analysis._units import Dimension
from analysis._yaml import Location

MOST_SPECIMENS = 200
MOST_DEPTH = 8  # of sets within sets

_STRESSES = ("deviator_stress", "axial_stress", "shear_stress")
READING_ROLES = {
    **COLUMN_ROLES,
    **dict.fromkeys((*_STRESSES, "excess_pore_pressure"), Dimension.STRESS),
    **dict.fromkeys(("stroke", "volumetric_strain"), Dimension.RATIO),
}
_FAILURE_ROLES = {
    **dict.fromkeys(_STRESSES, Dimension.STRESS),
    **dict.fromkeys(("cell_pressure", "back_pressure", "effective_stress", "pore_pressure"), Dimension.STRESS),
    **dict.fromkeys(("initial_pore_pressure", "normal_stress", "residual_shear_stress"), Dimension.STRESS),
    **dict.fromkeys(("axial_strain", "volumetric_strain"), Dimension.RATIO),
    **dict.fromkeys(("horizontal_displacement", "vertical_displacement"), Dimension.LENGTH),
    **dict.fromkeys(("diameter", "width", "length", "height"), Dimension.LENGTH),
    "normal_load": Dimension.FORCE,
}
_GAUGES = {"dial": "axial_displacement", "ring": "axial_load", "vertical_dial": "axial_displacement"}
_BOX_GAUGES = _GAUGES | {"dial": "horizontal_displacement", "ring": "shear_load"}
# A set that states one of these imposes it on the runs and sheets that it names, so that all are judged alike.
_JUDGEMENTS = (
    *("failure_criterion", "failure_strain_limit", "failure_limit", "failure_without_peak", "area_correction"),
    *("membrane", "filter_strips", "corrections", "saturated_b", "residual_agreement"),
)

S = TypeVar("S", bound=StrengthSheet)
E = TypeVar("E", bound=StrengthSpecimen)


@dataclass(frozen=True)
class Member(Generic[S, E]):
    """One specimen, with what it takes from the sheets above it."""

    entry: E
    sheet: S  # the settings that apply to it
    source: Source[Any]  # that holds it
    at: Location
    places: dict[str, tuple[Source[Any], Location]]  # where each key of the entry was written
    warnings: Warnings = field(default_factory=Warnings)
    overrides: list[str] = field(default_factory=list)

    @property
    def unfinished(self) -> bool:
        return self.sheet.run is not None and self.sheet.run.state != "completed"

    def place(self, key: str) -> tuple[Source[Any], Location]:
        beside = self.at or (("specimen",) if key in StrengthSpecimen.model_fields else ())
        return self.places.get(key, (self.source, (*beside, key)))

    def error(self, key: str, message: str) -> InputError:
        source, at = self.place(key)
        return source.error(at, message)

    def table(self, spec: TableSpec, key: str, *below: str) -> Table:
        source, at = self.place(key)
        worth = {name: value for name, value in getattr(self.entry, "divisions", None) or () if value}
        roles = READING_ROLES | dict.fromkeys(worth, Dimension.RATIO)
        table = read_table(source, spec, (*at, *below), roles=roles)
        meanings = _BOX_GAUGES if self.sheet.test == "direct_shear" and key == "shear" else _GAUGES
        for name in sorted(worth.keys() & table.keys()):
            if meanings[name] in table:
                raise self.error(key, f'"{name}" and another column both give {meanings[name]}; keep one')
            table[meanings[name]] = table.pop(name) * worth[name]
        return table

    def override(self, key: str, what: str) -> None:
        note_override(self.overrides, self.warnings, key, what)

    def dimensions(self) -> tuple[float, float]:
        """The first height and area."""
        height, area = self.entry.mean_height, self.entry.area
        if height is None or area is None:
            key = "height" if area else "width" if self.sheet.test == "direct_shear" else "diameter"
            raise self.error(key, "missing; stresses and strains cannot be found without it")
        return height, area


def members(source: Source[Any]) -> list[Member[Any, Any]]:
    found = []
    for member in _members(source, (source.path.resolve(),)):
        found.append(member)
        if len(found) > MOST_SPECIMENS:
            raise source.error(("specimens",), f"over {MOST_SPECIMENS} specimens; split the set")
    return found


def analyse_members(
    source: Source[Any], found: list[Member[S, E]], warnings: Warnings, analyse: Callable[[Member[S, E]], Result]
) -> tuple[list[Result], list[str]]:
    """Each specimen's result, and the overrides of all."""
    if not source.sheet.run and not any(_has_data(member.entry) for member in found):
        raise source.error((), "nothing to analyse; give `shear` readings, `failures` or `specimens`, or run it first")
    results, overrides = [], []
    runs: dict[tuple[str, str | None], int] = {}
    for index, member in enumerate(found):
        entry, sheet, run = member.entry, member.sheet, member.sheet.run
        if member.source is not source:
            check_run(member.source, member.warnings)
            if run and (first := runs.setdefault((run.id, run.started), index)) != index:
                member.warnings.add("repeated_specimen", f"It is the same run as specimen {first + 1}.")
        check_specimen(entry, sheet, member.warnings)
        check_proportions(entry, sheet.proportions, member.warnings)
        seen = {
            "failure_mode": entry.failure_mode,
            "failure_angle_deg": entry.failure_angle,
            "oversize_particle_mm": entry.oversize_particle,
        }
        origin = {"source": entry.source, "run": run and run.id}
        state = {"specimen": describe_specimen(entry), "initial": initial_state(entry)}
        own = analyse(member)
        check_final(own["final"], member.warnings)
        results.append(origin | state | own | seen)
        prefix = f"Specimen {index + 1}: " if len(found) > 1 else ""
        for warning in member.warnings:
            warnings.add(warning["code"], prefix + warning["message"])
        overrides += [f"specimens.{index}.{key}" for key in member.overrides]
    for key in ("borehole", "id"):
        names = {name.casefold(): name for member in found if (name := getattr(member.sheet.sample, key))}
        if len({"".join(filter(str.isalnum, name)) for name in names}) > 1:
            warnings.add("mixed_samples", f"The specimens are from different samples: {', '.join(names.values())}.")
            break
    return results, overrides


def _has_data(entry: Any) -> bool:
    return any(getattr(entry, key, None) is not None for key in ("shear", "consolidation", "saturation", *_STRESSES))


def _members(source: Source[Any], above: tuple[Path, ...]) -> Iterator[Member[Any, Any]]:
    sheet = source.sheet
    module = import_module(type(sheet).__module__)
    top = {key: getattr(sheet, key) for key in module.Record.model_fields if getattr(sheet, key) is not None}
    places: dict[str, tuple[Source[Any], Location]] = {key: (source, (key,)) for key in top}
    own = Member(module.Entry.model_construct(**top), sheet, source, (), places)
    common = _overlaid(own, sheet.specimen, source, ("specimen",))
    if sheet.specimen.source:
        raise source.error(("specimen", "source"), "name another run or sheet under `specimens`")
    failures = [row.entry for row in read_rows(source, "failures", module.Failure, _FAILURE_ROLES)]
    if not sheet.specimens and not failures:
        yield common
    elif common.entry.shear is not None:
        raise common.error("shear", "these readings belong to no specimen; move them into an entry of `specimens`")
    for key, entries in (("specimens", sheet.specimens), ("failures", failures)):
        for index, entry in enumerate(entries):
            if entry.source:
                yield from (_filled(member, common) for member in _named(source, entry, (key, index), above))
            else:
                yield replace(_overlaid(common, entry, source, (key, index)), at=(key, index))


def _named(source: Source[Any], entry: Any, at: Location, above: tuple[Path, ...]) -> Iterator[Member[Any, Any]]:
    path = (source.folder / entry.source).resolve()
    if path in above or len(above) > MOST_DEPTH:
        fault = "leads back to this set" if path in above else f"lies over {MOST_DEPTH} sets deep"
        raise source.error(at, f'"{entry.source}" {fault}; name the specimens\' own runs or sheets')
    if not path.is_file():
        raise source.error(at, f'no file "{entry.source}"; paths count from the folder of this sheet')
    other, sheet = source.open(entry.source), source.sheet
    if other.sheet.test != sheet.test:
        raise source.error(at, f'"{entry.source}" is a test of another kind ({other.sheet.test}); remove it')
    imposed = {key: getattr(sheet, key) for key in _JUDGEMENTS if key in source.written.data}
    if getattr(sheet, "method", None) and other.sheet.method is None:
        imposed["method"] = sheet.method
    for member in _members(other, (*above, path)):
        yield replace(_overlaid(member, entry, source, at), sheet=member.sheet.model_copy(update=imposed))


def _filled(member: Member[Any, Any], common: Member[Any, Any]) -> Member[Any, Any]:
    """The member, with what the set says of all its specimens wherever its own file is silent."""
    lacking = {key: place for key, place in common.places.items() if getattr(member.entry, key) in (None, ())}
    entry = member.entry.model_copy(update={key: getattr(common.entry, key) for key in lacking})
    try:
        entry.check_possible()
    except ValueError as error:
        raise common.source.error(("specimen",), f"with {member.entry.source}, {error}") from None
    return replace(member, entry=entry, places=member.places | lacking)


def _overlaid(member: Member[Any, Any], entry: Any, source: Source[Any], at: Location) -> Member[Any, Any]:
    """The member, with the keys that `entry` states in place of its own."""
    stated = {key: getattr(entry, key) for key in entry.model_fields_set if getattr(entry, key) is not None}
    for key in ("saturation", "consolidation"):
        if (block := stated.get(key)) and (below := getattr(member.entry, key)):
            stated[key] = below.model_copy(update={name: getattr(block, name) for name in block.model_fields_set})
    kind = type(entry) if isinstance(entry, type(member.entry)) else type(member.entry)
    combined = kind.model_construct(**dict(member.entry) | stated)
    try:
        combined.check_possible()
    except ValueError as error:
        raise source.error(at, str(error)) from None
    places = member.places | {key: (source, (*at, key)) for key in stated}
    if "consolidation" in member.places.keys() & stated.keys() and entry.consolidation.readings is None:
        places["consolidation"] = member.places["consolidation"]  # its table is still read from where it was named
    return Member(combined, member.sheet, member.source, member.at, places)
