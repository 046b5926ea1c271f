"""An AGS4 file's laboratory tests as sheets, one for each test or set."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from analysis._errors import InputError
from analysis._exchange.ags4 import bodies
from analysis._exchange.ags4.carried import carried_data
from analysis._exchange.ags4.dictionary import SAMPLE_KEYS, SPECIMEN_KEYS
from analysis._exchange.ags4.reading import Record, read_groups
from analysis._exchange.imported import Imported, file_name
from analysis._units import Dimension

MAX_SHEETS = 10_000
Body = Callable[[Record, list[Record], Imported], dict[str, Any] | None]
# Each general group's test, the group of its points, and the headings that hold the laboratory's own answers.
_TESTS: dict[str, tuple[str, str, Body, tuple[str, ...]]] = {
    "CONG": ("oedometer", "CONS", bodies.oedometer, ()),
    "CMPG": ("compaction", "CMPT", bodies.compaction, ("_MAXD", "_MCOP")),
    "SHBG": ("direct_shear", "SHBT", bodies.direct_shear, ("_PCOH", "_PHI", "_RCOH", "_RPHI")),
    "TREG": ("triaxial", "TRET", bodies.effective_triaxial, ("_COH", "_PHI")),
    "TRIG": ("triaxial", "TRIT", bodies.total_triaxial, ()),
    "LUCT": ("unconfined", "LUCT", bodies.unconfined, ()),
    "IDEN": ("field_density", "", bodies.bench, ("_IDEN", "_MC")),
    "LSLT": ("shrinkage", "", bodies.bench, ("_SLIM", "_SHRA")),
}
_SETS = ("SHBG", "TREG", "TRIG")
Test = tuple[Record, list[Record]]


def ags4_sheets(text: str, path: Path, notes: list[str]) -> list[Imported]:
    groups = read_groups(text, str(path), notes)
    project = next(iter(groups.get("PROJ", ())), None)
    limits = {record.key(SAMPLE_KEYS): record for record in groups.get("LLPL", ())}
    sheets, taken = list[Imported](), set[str]()
    for group, (test, _, body, answers) in _TESTS.items():
        for general, points in _tests(groups, group):
            depth = general.text("SAMP_TOP") or general.text("IDEN_DPTH")
            words = test.replace("_", "-"), general.text("LOCA_ID"), depth and f"{depth}m"
            sheet = Imported(file_name(*words, taken=taken), {"test": test}, _comments(general, path, answers))
            if (data := body(general, points, sheet)) is None:
                general.note(f"{group} for {' '.join(filter(None, words[1:]))} has no measurements to import")
                taken.discard(sheet.name.casefold())
                continue
            sheet.data["sample"] = _sample(project, general, limits.get(general.key(SAMPLE_KEYS)))
            sheet.data |= {"date": general.text("_DATE"), "remarks": general.text("_REM")} | data
            sheet.data |= carried_data(sheet.data["test"], general.text("_SHET"))
            sheets.append(sheet)
            if len(sheets) > MAX_SHEETS:
                raise InputError(f"{path}: over the limit of {MAX_SHEETS:,} tests; split the file")
    if not sheets:
        found = ", ".join(list(groups)[:30])
        raise InputError(
            "\n".join(
                [*notes[:10], f"{path}: no test to import among its groups ({found}); ask for the laboratory's file"]
            )
        )
    return sheets


def _tests(groups: dict[str, list[Record]], group: str) -> list[Test]:
    child = _TESTS[group][1]
    if not child:
        return [(record, []) for record in groups.get(group, ())]
    keys = {"CMPG": (*SPECIMEN_KEYS, "CMPG_TESN"), "LUCT": (*SAMPLE_KEYS, "LUCT_SET")}.get(group, SPECIMEN_KEYS)
    points: dict[tuple[str, ...], list[Record]] = defaultdict(list)
    for record in groups.get(child, ()):
        points[record.key(keys)].append(record)
    generals = {record.key(keys): record for record in reversed(groups.get(group, ()))}
    for key, (first, *_) in points.items():
        if key not in generals:
            first.note(f"{child} has no {group} row; it is imported without one")
            shared = {name: cell for name, cell in first.cells.items() if name[:4] != child}
            generals[key] = Record(group, first.place, shared, first.units, first.notes)
    tests = [(general, _in_order(points[key])) for key, general in generals.items()]
    tests.sort(key=lambda test: int(test[0].place.rpartition(":")[2]))
    return list(_joined(tests, _TESTS[group][3])) if group in _SETS else tests


def _in_order(points: list[Record]) -> list[Record]:
    """By their numbers, without the rows that hold nothing but keys and a remark."""

    def rank(point: Record) -> tuple[int, str]:
        number = point.text("_INCN") or point.text("_TESN")
        return len(number), number

    filled = [p for p in points if any(c for name, c in p.cells.items() if name[:4] == p.group and name[4:] != "_REM")]
    return sorted(filled, key=rank)


def _joined(tests: list[Test], answers: tuple[str, ...]) -> Iterator[Test]:
    """Some laboratories give each specimen of a set its own general row, and repeat the set's answer in each."""
    alike: dict[tuple[str, ...], list[Test]] = defaultdict(list)
    for general, points in tests:
        if len(points) == 1:
            alike[general.key((*SAMPLE_KEYS, "_TYPE", "_COND", *answers))].append((general, points))
        else:
            yield general, points
    for singles in alike.values():
        general, points = singles[0][0], [point for _, (point,) in singles]
        numbered = len({point.text("_TESN") for point in points}) == len(points)
        if numbered or any(map(general.text, answers)):
            yield general, _in_order(points)
        else:
            yield from singles


def _comments(general: Record, path: Path, answers: tuple[str, ...]) -> list[str]:
    comments = [f"Imported from {path.name}, line {general.place.rpartition(':')[2]}."]
    for title, headings in (("", ("SAMP_ID", "SPEC_REF", "_TYPE", "_METH", "_LAB")), ("Reported: ", answers)):
        given = [f"{general.name(h)} {general.text(h)} {general.unit(h)}".strip() for h in headings if general.text(h)]
        comments += [title + "; ".join(given)] if given else []
    return comments


def _sample(project: Record | None, general: Record, limits: Record | None) -> dict[str, str | None]:
    def known(record: Record | None, heading: str) -> str | None:
        return record.text(heading) if record and record.text(heading) != "UNKNOWN" else None

    in_situ, plastic = general.group == "IDEN", limits and limits.text("_PL").upper() != "NP"
    return {
        "project": known(project, "_NAME"),
        "project_id": known(project, "_ID"),
        "client": known(project, "_CLNT"),
        "location": known(project, "_LOC"),
        "borehole": known(general, "LOCA_ID"),
        "id": general.text("_TESN") if in_situ else general.text("SAMP_REF") or general.text("SAMP_ID"),
        "type": general.text("SAMP_TYPE"),
        "depth": general.quantity("_DPTH" if in_situ else "SAMP_TOP", Dimension.LENGTH),
        "description": general.text("SPEC_DESC"),
        "liquid_limit": limits.quantity("_LL", Dimension.RATIO) if limits else None,
        "plastic_limit": (limits.quantity("_PL", Dimension.RATIO) if plastic else "NP") if limits else None,
    }
