"""Each test's result as rows of its AGS4 groups. A heading that begins with "_" is the group's own."""

from collections.abc import Callable, Iterator
from typing import Any

from analysis._methods import Result
from analysis._sheets import Source

Row = dict[str, Any]
Rows = Iterator[tuple[str, Row]]  # (group, row); a group's general row comes first
_CRITERIA = {"max_deviator": "Maximum deviator stress", "max_stress_ratio": "Maximum effective stress ratio"}


def _at(block: Any, *keys: str) -> Any:
    for key in keys:
        block = block.get(key) if block else None
    return block


def _picked(block: Result | None, **headings: str) -> Row:
    return {f"_{heading}": _at(block, *path.split(".")) for heading, path in headings.items()}


def _state(specimen: Result, water: str) -> Row:
    densities = {"BDEN": "bulk_density_mg_per_m3", "DDEN": "dry_density_mg_per_m3"}
    return _picked(specimen["initial"], **densities, **{water: "water_content_pct"})


def _condition(specimens: list[Result]) -> str | None:
    """The one that all share."""
    found = {each["specimen"]["condition"] for each in specimens}
    return (found.pop() or "").upper() if len(found) == 1 else None


def _oedometer(source: Source[Any], result: Result) -> Rows:
    specimen = result["specimen"]
    general = _picked(
        specimen,
        SDIA="diameter_mm",
        HIGT="height_mm",
        PDEN="specific_gravity",
        IVR="initial_void_ratio",
        MCI="initial_water_content_pct",
        MCF="final_water_content_pct",
        SATR="initial_saturation_pct",
        BDEN="initial_bulk_density_mg_per_m3",
        DDEN="initial_dry_density_mg_per_m3",
    )
    general |= {"_TYPE": "OEDOMETER", "_COND": _condition([result]), "SPEC_REF": specimen["id"]}
    yield "CONG", general | _picked(result, SPRS="flooding.swelling_pressure_kpa")
    for number, increment in enumerate(result["increments"], 1):
        row = _picked(
            increment,
            IVR="start_void_ratio",
            INCF="stress_kpa",
            INCE="void_ratio",
            INMV="mv_m2_per_mn",
            CVRT="root_time.cv_m2_per_year",
            CVLG="log_time.cv_m2_per_year",
            INSC="secondary_compression_index",
        )
        row["_STRN"] = increment["axial_strain_pct"] if increment["void_ratio"] is None else None
        if not increment["complete"]:
            row |= {"_INCE": None, "_STRN": None, "_REM": "The end of the increment was not read"}
        if number > 1 and not result["increments"][number - 2]["complete"]:
            row["_IVR"] = None  # it is the same last reading
        yield "CONS", row | {"_INCN": str(number)}


def _triaxial(source: Source[Any], result: Result) -> Rows:
    specimens = result["specimens"]
    if result["method"] == "UU" and all(_at(each, "failure", "pore_pressure_kpa") is None for each in specimens):
        yield "TRIG", {"_TYPE": "UU", "_COND": _condition(specimens)}
        for number, each in enumerate(specimens, 1):
            row = _picked(each, SLEN="specimen.height_mm", CU="cu_kpa", RATE="strain_rate_pct_per_min")
            cell = _at(each, "failure", "sigma3_kpa") if each["failure"] else each["cell_pressure_kpa"]
            yield "TRIT", _compressed(each, number) | row | {"_CELL": cell}
        return
    criterion = next(filter(None, (_at(each, "failure", "criterion") for each in specimens)), None)
    general = _picked(result["envelope"]["effective"], COH="cohesion_kpa", PHI="friction_angle_deg")
    general |= {"_TYPE": {"UU": "UUP"}.get(result["method"], result["method"]), "_COND": _condition(specimens)}
    yield "TREG", general | {"_FCR": "Chosen strain" if criterion == "strain" else _CRITERIA.get(criterion or "")}
    for number, each in enumerate(specimens, 1):
        yield "TRET", _compressed(each, number) | _effective(each)


def _compressed(each: Result, number: int) -> Row:
    row = _picked(
        each,
        SDIA="specimen.diameter_mm",
        FMC="final.water_content_pct",
        MODE="failure_mode",
        STRN="failure.axial_strain_pct",
        DEVF="failure.deviator_kpa",
        REM="specimen.id",
    )
    return row | _state(each, "IMC") | {"_TESN": str(number)}


def _effective(each: Result) -> Row:
    row = _picked(
        each,
        LEN="specimen.height_mm",
        CONP="effective_stress_kpa",
        BACK="back_pressure_kpa",
        CU="cu_kpa",
        CELL="cell_pressure_kpa",
        PWPF="failure.pore_pressure_kpa",
        STV="failure.volumetric_strain_pct",
        BVAL="saturation.b_value",
        IVR="initial.void_ratio",
        SATR="initial.saturation_pct",
        FILC="corrections.filter_strips_kpa",
    )
    if failure := each["failure"]:
        row["_CELL"] = failure["sigma3_kpa"] + each["back_pressure_kpa"]  # as it was read at failure
        if failure["excess_pore_pressure_kpa"] is not None:
            row["_PWPI"] = failure["pore_pressure_kpa"] - failure["excess_pore_pressure_kpa"]
    for heading, change, size in (
        ("_VERT", "height_change_mm", "height_mm"),
        ("_VOLM", "volume_change_cm3", "volume_cm3"),
    ):
        if _at(each, "consolidation", change) is not None and each["specimen"][size]:
            row[heading] = 100 * each["consolidation"][change] / each["specimen"][size]
    rate, applied = each["strain_rate_pct_per_min"], _at(each, "corrections", "membrane_applied")
    return row | {
        "_STRR": rate and 60 * rate,
        "_DRN": "Drained" if each["method"] == "CD" else "Undrained",
        "_MEMB": each["corrections"]["membrane_kpa"] if applied else None,
    }


def _unconfined(source: Source[Any], result: Result) -> Rows:
    for each in result["specimens"]:
        row = _picked(
            each,
            DIA="specimen.diameter_mm",
            SLEN="specimen.height_mm",
            RATE="strain_rate_pct_per_min",
            UCS="qu_kpa",
            STRA="failure.axial_strain_pct",
            MODE="failure_mode",
        )
        yield "LUCT", row | _state(each, "IWC") | {"_TYPE": _condition([each]), "SPEC_REF": each["specimen"]["id"]}


def _direct_shear(source: Source[Any], result: Result) -> Rows:
    specimens = result["specimens"]
    widths = [each["specimen"]["width_mm"] or each["specimen"]["diameter_mm"] for each in specimens]
    general = _picked(
        result["envelope"],
        PCOH="peak.cohesion_kpa",
        PHI="peak.friction_angle_deg",
        RCOH="residual.cohesion_kpa",
        RPHI="residual.friction_angle_deg",
    )
    kind = "LARGE SBOX" if any((width or 0) > 150 for width in widths) else "SMALL SBOX"
    method = result["method"] and f"{result['method'].capitalize()} test"
    yield "SHBG", general | {"_TYPE": kind, "_COND": _condition(specimens), "_CONS": method}
    for number, (each, width) in enumerate(zip(specimens, widths, strict=True), 1):
        row = _picked(
            each,
            NORM="normal_stress_kpa",
            DISP="shear_rate_mm_per_min",
            PEAK="failure.shear_stress_kpa",
            PDIS="failure.horizontal_displacement_mm",
            PDIN="failure.vertical_displacement_mm",
            RES="residual.shear_stress_kpa",
            REVS="residual.strokes",
            PVST="failure.normal_stress_kpa",
            PDEN="specimen.specific_gravity",
            IVR="initial.void_ratio",
            MCF="final.water_content_pct",
            DIA2="specimen.length_mm",
            HGT="specimen.height_mm",
            REM="specimen.id",
        )
        yield "SHBT", row | _state(each, "MCI") | {"_TESN": str(number), "_DIA1": width}


def _compaction(source: Source[Any], result: Result) -> Rows:
    rammer, mould, coarse = result["rammer_mass_kg"], result["mould_volume_cm3"], source.sheet.retained_20mm
    general = _picked(
        result, PDEN="specific_gravity", MAXD="max_dry_density_mg_per_m3", MCOP="optimum_water_content_pct"
    )
    general["_TYPE"] = rammer and ("2.5KG" if 2.4 <= rammer <= 2.7 else "4.5KG" if 4.4 <= rammer <= 5 else None)
    general["_MOLD"] = mould and ("1 LITRE" if 900 <= mould <= 1050 else "CBR" if 2100 <= mould <= 2400 else None)
    yield "CMPG", general | {"_TESN": "1", "_200": coarse and 100 * coarse}
    for number, point in enumerate(result["points"], 1):
        row = _picked(point, MC="water_content_pct", DDEN="dry_density_mg_per_m3")
        yield "CMPT", row | {"CMPG_TESN": "1", "_TESN": str(number), "_REM": None if point["used"] else "Left out"}


def _field_density(source: Source[Any], result: Result) -> Rows:
    row = _picked(result, IDEN="bulk_density_mg_per_m3", MC="water_content_pct")
    yield "IDEN", row | {"_TYPE": "SAND" if result["method"] == "sand_replacement" else "CORE"}


def _shrinkage(source: Source[Any], result: Result) -> Rows:
    row = _picked(result, SLIM="shrinkage_limit_pct", SHRA="shrinkage_ratio", MCI="water_content_pct")
    yield "LSLT", row | {"_IDEN": result["wet_mass_g"] / result["wet_volume_cm3"]}


ROWS: dict[str, Callable[[Source[Any], Result], Rows]] = {
    "oedometer": _oedometer,
    "triaxial": _triaxial,
    "unconfined": _unconfined,
    "direct_shear": _direct_shear,
    "compaction": _compaction,
    "field_density": _field_density,
    "shrinkage": _shrinkage,
}
