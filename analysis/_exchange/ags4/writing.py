"""Several sources' results as one AGS4 file."""

import csv
import datetime
import io
import re
import zlib
from collections import defaultdict
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import cache
from importlib.metadata import version
from importlib.resources import files
from itertools import count
from typing import Any

from analysis._errors import InputError
from analysis._exchange.ags4.carried import carried_text
from analysis._exchange.ags4.dictionary import EDITION, GROUPS, OWN, SPECIMEN_KEYS, TYPES, UNITS
from analysis._exchange.ags4.needs import ags4_text, missing_keys, text_change
from analysis._exchange.ags4.rows import ROWS, Row
from analysis._exchange.analysed import Analysed
from analysis._methods import Result
from analysis._numerals import plain_digits
from analysis._sheets.common import Sample

UNKNOWN = "UNKNOWN"
_CHILDREN = ("CONS", "CMPT", "SHBT", "TRET", "TRIT")
_PROJECT = {"_ID": "project_id", "_NAME": "project", "_LOC": "location", "_CLNT": "client"}


class Transfer:
    """The file's groups, as text, while sources are added."""

    def __init__(self) -> None:
        self.groups: dict[str, list[dict[str, str]]] = defaultdict(list)
        self.notes: list[str] = []
        self._project: dict[str, str] = {}
        self._taken: set[tuple[str, ...]] = set()
        self._laboratory: str | None = None
        self._name = ""

    def add(self, analysed: Analysed) -> None:
        source, sheet, sample = analysed.source, analysed.source.sheet, analysed.sample
        self._name = str(source.path)
        if missing := missing_keys(sheet.test, sample):
            self._note(f"AGS4 needs {missing}; the export has {UNKNOWN} or a blank instead")
        self._add_project(sample)
        place = {"LOCA_ID": self._key(sample.borehole, "sample.borehole") or UNKNOWN}
        depth = None if sample.depth is None else sample.depth / 1000
        self._put("LOCA", place, once=True)
        if sheet.test != "field_density":
            kind = self._key(sample.type, "sample.type").replace("+", "&")
            place |= {"SAMP_TOP": _text(depth, "2DP"), "SAMP_REF": self._key(sample.id, "sample.id"), "SAMP_TYPE": kind}
            self._put("SAMP", place, once=True)
            self._add_limits(sample, place)
        result = _reached(analysed)
        common, keys, first = self._common(analysed, result), Row(), None
        for group, row in ROWS[sheet.test](source, result):
            if group == "IDEN":
                keys = {**place, "_DPTH": depth, "_TESN": self._reference(group, place, sample.id, "sample.id")}
            elif group not in _CHILDREN:
                keys = place | {"SPEC_REF": self._reference(group, place, row.get("SPEC_REF"), "specimen.id")}
                keys["SPEC_DPTH"], first = place["SAMP_TOP"], first or keys["SPEC_REF"]
            self._put(group, ({} if group in _CHILDREN else common | {"_SET": first}) | row | keys)

    def _common(self, analysed: Analysed, result: Result) -> Row:
        sheet, sample, runs = analysed.source.sheet, analysed.sample, analysed.runs
        simulated = any(each.simulated for each in runs)
        remarks = [self._carry(sheet.remarks, "remarks"), "Simulated test." if simulated else ""]
        remarks += [ags4_text(warning["message"]) for warning in analysed.result["warnings"]]
        laboratory = self._carry(runs[0].laboratory if runs else None, "the laboratory's name")
        self._laboratory = self._laboratory or laboratory
        return {
            "SPEC_DESC": self._carry(sample.description, "sample.description"),
            "_REM": " ".join(filter(None, remarks)),
            "_METH": self._carry(analysed.source.standard.name, "standard"),
            **dict.fromkeys(("_LAB", "_CONT"), laboratory),
            "_DATE": _iso_date(sheet.date),
            "TEST_STAT": ", ".join(sorted({run.state.capitalize() for run in runs})),
            "_SHET": carried_text(sheet.test, _carried(analysed, result)),
        }

    def _add_project(self, sample: Sample) -> None:
        for heading, key in _PROJECT.items():
            value = (self._key if heading == "_ID" else self._carry)(getattr(sample, key), f"sample.{key}")
            if value and (first := self._project.setdefault(heading, value)) != value:
                clash = f'sample.{key} is "{value}", but an earlier source has "{first}"'
                if heading == "_ID":
                    raise InputError(f"{self._name}: {clash}; an AGS4 file holds one project, so export them apart")
                self._note(f"{clash}, which is the one written")

    def _add_limits(self, sample: Sample, place: dict[str, str]) -> None:
        liquid, plastic = (limit and 100 * limit for limit in (sample.liquid_limit, sample.measured_plastic_limit))
        if (liquid or sample.plastic_limit) and (key := ("LLPL", *place.values())) not in self._taken:
            self._taken.add(key)
            index = int(_text(liquid, "0DP")) - int(_text(plastic, "0DP")) if liquid and plastic else None
            self._put("LLPL", place | {"_LL": liquid, "_PL": plastic or sample.plastic_limit, "_PI": index})

    def _reference(self, group: str, place: dict[str, str], given: str | None, field: str) -> str:
        """One that no other row of the group has on this sample."""
        own = self._key(given, field)
        choices = (f"{own}/{n}" if own and n > 1 else own or str(n) for n in count(1))
        reference = next(choice for choice in choices if (group, *place.values(), choice) not in self._taken)
        self._taken.add((group, *place.values(), reference))
        return reference

    def _note(self, message: str) -> None:
        if (note := f"{self._name}: {message}") not in self.notes:
            self.notes.append(note)

    def _carry(self, text: str | None, field: str) -> str:
        if text and (change := text_change(text)):
            self._note(f"{field}: {change}")
        return ags4_text(text or "")

    def _key(self, text: str | None, field: str) -> str:
        """Two names must not become one."""
        written = ags4_text(text or "")
        if text and written.count("?") > text.count("?"):
            written += f"-{zlib.crc32(text.encode()):08X}"
            self._note(f'{field}: AGS4 carries only one line of ASCII, so this is written as "{written}"')
            return written
        return self._carry(text, field)

    def _put(self, group: str, row: Row, *, once: bool = False) -> None:
        cells = {}
        for name, heading in GROUPS[group].items():
            value = row.get(name, row.get(name.removeprefix(group)))
            if isinstance(value, str):
                value = self._carry(value, {"_MODE": "failure_mode", "_REM": "specimen.id"}.get(name[4:], name))
                value = value.replace("+", "&") if heading.type == "PA" else value  # "+" joins two codes
            cells[name] = _text(value, heading.type)
        if not (once and cells in self.groups[group]):
            self.groups[group].append(cells)

    def finish(self, today: datetime.date) -> str:
        """The text of the file, with the groups that define whatever the others use."""
        software = f"soildaq {version('soildaq')}"
        self._put("PROJ", {"_ID": UNKNOWN} | self._project)
        transmission = {"_ISNO": "1", "_DATE": today.isoformat(), "_PROD": self._laboratory or software}
        transmission |= {"_STAT": "Draft", "_DESC": f"Laboratory test results from {software}", "_AGS": EDITION}
        self._put("TRAN", transmission | {"_RECV": self._project.get("_CLNT", UNKNOWN), "_DLIM": "|", "_RCON": "+"})
        for group, name in self._written():
            if name in OWN:
                kind, unit = GROUPS[group][name]
                defined = {"_TYPE": "HEADING", "_GRP": group, "_HDNG": name, "_STAT": "OTHER"}
                self._put("DICT", defined | {"_DTYP": kind, "_DESC": OWN[name], "_UNIT": unit})
        for group, name in self._written():
            for code in {row[name]: 0 for row in self.groups[group] if row[name] and GROUPS[group][name].type == "PA"}:
                meaning = _abbreviations().get((name, code), code)
                self._put("ABBR", {"_HDNG": name, "_CODE": code, "_DESC": meaning}, once=True)
        headings = [GROUPS[group][name] for group, name in self._written()]
        for kind in sorted({heading.type for heading in headings}):
            self._put("TYPE", {"_TYPE": kind, "_DESC": TYPES[kind]})
        for unit in sorted({heading.unit for heading in headings} - {""}):
            self._put("UNIT", {"_UNIT": unit, "_DESC": UNITS[unit]})
        return "\r\n".join(self._group_text(group) for group in GROUPS if self.groups[group])

    def _headings(self, group: str) -> list[str]:
        """Its keys, and those that some row fills."""
        keys = (*SPECIMEN_KEYS, "IDEN_DPTH")
        return [name for name in GROUPS[group] if name in keys or any(row[name] for row in self.groups[group])]

    def _written(self) -> list[tuple[str, str]]:
        return [(group, name) for group in GROUPS if self.groups[group] for name in self._headings(group)]

    def _group_text(self, group: str) -> str:
        names, text = self._headings(group), io.StringIO()
        writer = csv.writer(text, quoting=csv.QUOTE_ALL)
        writer.writerows([["GROUP", group], ["HEADING", *names]])
        writer.writerow(["UNIT", *(GROUPS[group][name].unit for name in names)])
        writer.writerow(["TYPE", *(GROUPS[group][name].type for name in names)])
        writer.writerows(["DATA", *(row[name] for name in names)] for row in self.groups[group])
        return text.getvalue()


def ags4_file(sources: Sequence[Analysed]) -> tuple[str, list[str]]:
    """Its text, and what it lacks or had to change."""
    transfer = Transfer()
    for analysed in sources:
        transfer.add(analysed)
    return transfer.finish(datetime.date.today()), transfer.notes


def _reached(analysed: Analysed) -> Result:
    """The result, without the strengths that an unfinished run did not reach: a database would take them as true."""
    if not analysed.members:
        return analysed.result
    specimens = [dict(each) for each in analysed.result["specimens"]]
    for member, each in zip(analysed.members, specimens, strict=True):
        if member.unfinished and each["failure"] and each["failure"]["kind"] == "last_reading":
            each |= dict.fromkeys(("failure", "qu_kpa", "cu_kpa"))
        if member.unfinished and each.get("residual") and each["residual"]["settled"] is False:
            each["residual"] = None
    return analysed.result | {"specimens": specimens}


def _renumbered(left_out: Sequence[int], kept: Sequence[int]) -> list[int]:
    """An import passes over the rows that have no result, and counts the others from 1."""
    return [kept.index(number) + 1 for number in left_out if number in kept]


def _carried(analysed: Analysed, result: Result) -> dict[str, Any]:
    data, sheet = dict(analysed.source.written.data), analysed.source.sheet
    if data.get("compaction") and result["max_dry_density_mg_per_m3"]:  # named by a field density sheet
        data["max_dry_density"] = f"{result['max_dry_density_mg_per_m3']:.4f} Mg/m3"
        data["specific_gravity"] = result["specific_gravity"]
    if isinstance(data.get("overrides"), dict):  # those of the time curves need their readings
        data["overrides"] = {key: value for key, value in data["overrides"].items() if key != "increments"}
        kept = [each["number"] for each in result["increments"] if each["complete"]]
        data["overrides"]["leave_out"] = _renumbered(sheet.overrides.leave_out, kept)
    if isinstance(data.get("envelope"), dict):
        kept = [number for number, each in enumerate(result["specimens"], 1) if each["failure"]]
        data["envelope"] = {
            kind: data["envelope"][kind] | {"leave_out": _renumbered(override.leave_out, kept)}
            for kind, override in sheet.envelope
            if data["envelope"].get(kind)
        }
    return data


def _iso_date(text: str | None) -> str | None:
    try:
        date = datetime.date.fromisoformat(plain_digits(text or "")[:10])
    except ValueError:
        return None
    return date.isoformat() if 1900 < date.year < 2200 else None


def _text(value: Any, kind: str) -> str:
    if value is None or isinstance(value, str):
        # Readers that cut a line at "," are misled by a comma beside a quotation mark, or at the start of a field.
        return re.sub(r'(?:^|(?<="))(?=,)|(?<=,)(?=["|]|$)', " ", value or "")
    exact = Decimal(f"{value:.12g}")  # a half is rounded up, as in the report
    if kind.endswith("DP"):
        return f"{exact.quantize(Decimal(1).scaleb(-int(kind[0])), ROUND_HALF_UP):zf}"
    if kind.endswith("SF"):
        rounded = Context(int(kind[0]), ROUND_HALF_UP).plus(exact)
        return f"{rounded:z.{max(0, int(kind[0]) - 1 - rounded.adjusted())}f}"
    return f"{value:.4g}"


@cache
def _abbreviations() -> dict[tuple[str, str], str]:
    """The standard meanings, from the dictionary that python-ags4 ships."""
    path = files("python_ags4") / f"Standard_dictionary_v{EDITION.replace('.', '_')}.ags"
    section = path.read_bytes().decode(errors="replace").partition('\n"GROUP","ABBR"')[2].partition('\n"GROUP"')[0]
    return {(row[1], row[2]): ags4_text(row[3]) for row in csv.reader(section.splitlines()) if row[:1] == ["DATA"]}
