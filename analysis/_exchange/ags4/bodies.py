"""Each test's AGS4 rows as the entries of its sheet. None where there is nothing to analyse."""

from itertools import pairwise
from typing import Any

from pydantic import ValidationError

from analysis._exchange.ags4.reading import Record
from analysis._exchange.csv_text import csv_text
from analysis._exchange.imported import Imported, without_blanks
from analysis._sheets.common import Specimen
from analysis._units import Dimension, from_inside

Entries = dict[str, Any]
LENGTH, STRESS, RATIO, DENSITY = Dimension.LENGTH, Dimension.STRESS, Dimension.RATIO, Dimension.DENSITY
_DIMENSIONS = {"density": DENSITY, "content": RATIO, "strain": RATIO, "ratio": RATIO, "stress": STRESS}
_DIMENSIONS |= {"pressure": STRESS}
_CV = Dimension.DIFFUSIVITY


def _entries(record: Record, **headings: str) -> Entries:
    """The last word of a key tells its dimension."""
    found = {
        key: record.quantity(f"_{heading}", _DIMENSIONS.get(key.rpartition("_")[2], LENGTH))
        for key, heading in headings.items()
    }
    return dict(without_blanks(found))


def _positive(record: Record, heading: str, dimension: Dimension) -> str | None:
    """Programs write 0 for what was not measured."""
    return record.quantity(heading, dimension) if (record.number(heading) or 0) > 0 else None


def _gravity(record: Record) -> str | None:
    gravity = record.value("_PDEN", DENSITY)
    return f"{gravity:.10g}" if gravity and 0.5 < gravity < 6 else None


def _specimen(record: Record, condition: str, **headings: str) -> Entries:
    """Values that contradict the others are left out, so that the test's own points still analyse."""
    given = _entries(record, **headings, bulk_density="BDEN", dry_density="DDEN", initial_void_ratio="IVR")
    given |= {"specific_gravity": _gravity(record)}
    kept: Entries = {}
    for key, value in without_blanks(given).items():
        try:
            Specimen.model_validate(kept | {key: value})
        except ValidationError:
            if float(value.split()[0]):
                record.note(f"{key} of {value} is impossible, alone or beside the other values, and is left out")
        else:
            kept[key] = value
    word = condition.lower()
    remoulded = word.startswith(("remo", "recomp", "recon", "dist"))
    return kept | {"condition": "undisturbed" if word.startswith("undist") else "remoulded" if remoulded else None}


def _complete(points: list[Record], *headings: str) -> list[Record]:
    kept = []
    for point in points:
        if missing := [point.name(heading) for heading in headings if point.number(heading) is None]:
            point.note(f"no {missing[0]}, so the row is left out")
        else:
            kept.append(point)
    return kept


def _measured(points: list[Record], heading: str) -> list[Record]:
    """Without the rows of zeros that programs write for points that were not tested."""
    for point in points:
        if point.number(heading) == 0:
            point.note(f"{point.name(heading)} is 0, so the row is left out")
    return [point for point in points if point.number(heading) != 0]


def oedometer(general: Record, points: list[Record], sheet: Imported) -> Entries | None:
    points = _complete(points, "_INCF")
    ends = [_end_void_ratio(point, after) for point, after in pairwise([*points, None]) if point]
    strains = [point.number("_STRN") for point in points]
    if all(value is None for value in ends + strains):
        return None
    columns: dict[str, list[Any]] = {
        "stress (kPa)": [point.value("_INCF", STRESS) for point in points],
        "void_ratio": ends,
        "axial_strain (%)": strains,
        "root_time_cv (m2/year)": [_per_year(point, "_CVRT") for point in points],
        "log_time_cv (m2/year)": [_per_year(point, "_CVLG") for point in points],
        "secondary_compression_index": [point.number("_INSC") for point in points],
    }
    columns = {title: cells for title, cells in columns.items() if any(cell is not None for cell in cells)}
    sheet.tables[name := f"{sheet.name}.csv"] = csv_text([list(columns), *zip(*columns.values(), strict=True)])
    sizes = {"diameter": "SDIA", "height": "HIGT", "water_content": "MCI", "final_water_content": "MCF"}
    specimen = {"id": general.text("SPEC_REF")} | _specimen(general, general.text("_COND"), **sizes)
    # The first increment starts from this, which flooding may have changed since the specimen was measured.
    if (start := _positive(points[0], "_IVR", RATIO)) and points[0].text("_INCN").lstrip("0") in ("", "1"):
        specimen["initial_void_ratio"] = start
    return {"specimen": specimen, "swelling_pressure": _positive(general, "_SPRS", STRESS), "curve": name}


def _end_void_ratio(point: Record, after: Record | None) -> float | None:
    """The next increment's first void ratio is the same one, and often has more decimals."""
    end, finer = point.number("_INCE") or None, after.number("_IVR") if after else None
    if end is None or not finer:
        return end or finer or None
    places = len(point.text("_INCE").replace(",", ".").partition(".")[2])
    return finer if abs(finer - end) <= 0.56 * 10**-places else end


def _per_year(point: Record, heading: str) -> float | None:
    value = point.value(heading, _CV)
    return float(f"{from_inside(value, 'm2/year', _CV):.8g}") if value and value > 0 else None


def compaction(general: Record, points: list[Record], sheet: Imported) -> Entries | None:
    points = _measured(_complete(points, "_MC", "_DDEN"), "_DDEN")
    rows = [_entries(point, water_content="MC", dry_density="DDEN") for point in points]
    rammer = {"2.5KG": "2.5 kg", "4.5KG": "4.5 kg"}.get(general.text("_TYPE").upper().replace(" ", ""))
    entries = {
        "effort": {"rammer": None if general.text("_SHET") else rammer},
        "specific_gravity": _gravity(general),
        "retained_20mm": general.quantity("_200", RATIO),
    }
    return entries | {"points": rows} if rows else None


def direct_shear(general: Record, points: list[Record], sheet: Imported) -> Entries | None:
    failures = []
    for point in _measured(_complete(points, "_NORM", "_PEAK"), "_PEAK"):
        across = {"width": "DIA1", "length": "DIA2"} if point.text("_DIA2") else {"diameter": "DIA1"}
        specimen = _specimen(point, general.text("_COND"), **across, height="HGT", **_waters("MCI", "MCF"))
        failure = _entries(
            point,
            normal_stress="PVST" if point.number("_PVST") else "NORM",
            shear_stress="PEAK",
            horizontal_displacement="PDIS",
            vertical_displacement="PDIN",
        )
        failure["residual_shear_stress"] = _positive(point, "_RES", STRESS)
        failure["strokes"] = point.text("_REVS") if point.text("_REVS").isdigit() and point.number("_REVS") else None
        failures.append(failure | {"shear_rate": _positive(point, "_DISP", Dimension.SPEED)} | specimen)
    stated = {"quick test": "quick", "slow test": "slow", "residual test": "residual"}.get(
        general.text("_CONS").lower()
    )
    residual = any(failure["residual_shear_stress"] for failure in failures)
    return {"method": stated or ("residual" if residual else None), "failures": failures} if failures else None


def _waters(initial: str, final: str) -> dict[str, str]:
    return {"water_content": initial, "final_water_content": final}


def _cylinders(general: Record, points: list[Record], length: str) -> list[Entries]:
    """The stages of a multistage test are one specimen, which is described only once."""
    specimens = [
        _specimen(point, general.text("_COND"), diameter="SDIA", height=length, **_waters("IMC", "FMC"))
        for point in points
    ]
    if general.text("_TYPE").upper().endswith("M"):
        described = next((specimen for specimen in specimens if "diameter" in specimen), {})
        specimens = [described | specimen for specimen in specimens]
    return [
        {"axial_strain": _positive(point, "_STRN", RATIO), "failure_mode": point.text("_MODE")} | specimen
        for point, specimen in zip(points, specimens, strict=True)
    ]


def effective_triaxial(general: Record, points: list[Record], sheet: Imported) -> Entries | None:
    kind = general.text("_TYPE").upper()
    if kind.endswith("E") and kind.startswith("C"):
        general.note(f"{kind} is a test in extension, which is not analysed")
        return None
    points = [p for p in _complete(points, "_DEVF") if p.number("_CONP") is not None or _complete([p], "_CELL")]
    points = _measured(points, "_DEVF")
    drainage = {point.text("_DRN").lower() for point in points}
    if kind.startswith("UU"):
        method = "UU"
    elif kind.startswith(("CU", "CIU", "CAU")) or "undrained" in drainage:
        method = "CU"
    elif kind.startswith(("CD", "CID", "CAD")) or "drained" in drainage:
        method = "CD"
    else:
        method = "CU" if any(point.text("_PWPF") for point in points) else "CD"
        general.note(f'TREG_TYPE "{kind}" does not tell the drainage; {method} is taken, from the pore pressures')
    failures = []
    for point, specimen in zip(points, _cylinders(general, points, "LEN"), strict=True):
        failure = _entries(point, cell_pressure="CELL", back_pressure="BACK", deviator_stress="DEVF")
        failure |= _entries(point, initial_pore_pressure="PWPI", pore_pressure="PWPF", volumetric_strain="STV")
        if not {"cell_pressure", "back_pressure"} <= failure.keys():
            failure["effective_stress"] = _positive(point, "_CONP", STRESS)
        if method == "CD" and "pore_pressure" not in failure and "initial_pore_pressure" in failure:
            failure["pore_pressure"] = failure["initial_pore_pressure"]
        failure["strain_rate"] = _positive(point, "_STRR", Dimension.STRAIN_RATE)
        failures.append(failure | {"saturation": {"b_value": _b_value(point)}} | specimen)
    return {"method": method, "failures": failures} if failures else None


def _b_value(point: Record) -> str | None:
    """Some laboratories give it as a percentage, without saying so."""
    b = point.value("_BVAL", RATIO) or 0.0
    return f"{b:.10g} %" if b > 2 else _positive(point, "_BVAL", RATIO)


def total_triaxial(general: Record, points: list[Record], sheet: Imported) -> Entries | None:
    unconfined = general.text("_TYPE").upper() == "UNC"
    points = [point for point in points if point.number("_CU") or _complete([point], "_DEVF")]
    points = _measured(points if unconfined else _complete(points, "_CELL"), "_DEVF")
    failures = []
    for point, specimen in zip(points, _cylinders(general, points, "SLEN"), strict=True):
        stress = point.quantity("_DEVF", STRESS) or f"{2 * (point.value('_CU', STRESS) or 0):.10g} kPa"
        failure = (
            {"axial_stress": stress}
            if unconfined
            else _entries(point, cell_pressure="CELL") | {"deviator_stress": stress}
        )
        failures.append(failure | {"strain_rate": _positive(point, "_RATE", Dimension.STRAIN_RATE)} | specimen)
    return ({"test": "unconfined"} if unconfined else {"method": "UU"}) | {"failures": failures} if failures else None


def unconfined(general: Record, points: list[Record], sheet: Imported) -> Entries | None:
    failures = [
        {
            "id": point.text("SPEC_REF"),
            "axial_stress": point.quantity("_UCS", STRESS),
            "axial_strain": _positive(point, "_STRA", RATIO),
            "strain_rate": _positive(point, "_RATE", Dimension.STRAIN_RATE),
            "failure_mode": point.text("_MODE"),
            **_specimen(point, point.text("_TYPE"), diameter="DIA", height="SLEN", water_content="IWC"),
        }
        for point in _complete(points, "_UCS")
    ]
    return {"failures": failures} if failures else None


def bench(general: Record, points: list[Record], sheet: Imported) -> Entries | None:
    """The dictionary has headings only for these tests' answers. Our own exports carry the masses too."""
    return {} if general.text("_SHET") else None
