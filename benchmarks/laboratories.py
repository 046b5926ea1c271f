"""Agreement with the answers of commercial laboratories in the UK, from their own points.

Contains data supplied by Natural Environment Research Council; public sector information licensed under the Open
Government Licence v3.0. Every case counts, and one that we refuse or cannot fit is a disagreement.
"""

import csv
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from analysis import InputError
from analysis._documents import Document
from analysis._methods import Result, analyse_source
from analysis._sheets import make_source

DATA = Path(__file__).resolve().parents[2] / "shared" / "data" / "uk-laboratories"
Row = dict[str, str]


def cases(folder: Path, name: str) -> Iterator[tuple[Row, list[Row]]]:
    def rows(part: str) -> list[Row]:
        with (folder / f"{name}_{part}.csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    points = defaultdict(list)
    for point in rows("points"):
        points[point["case"]].append(point)
    return ((case, points[case["case"]]) for case in rows("cases"))


def analysed(**sheet: Any) -> Result:
    try:
        return analyse_source(make_source(Document("case", sheet), Path("case.yaml")))
    except InputError:
        return {}


def written(point: Row, unit: str, **headings: str) -> Row:
    return {key: f"{point[heading]} {unit}" for key, heading in headings.items() if point[heading]}


def near(found: float | None, theirs: str, tolerance: float) -> bool:
    return found is not None and abs(found - float(theirs)) <= tolerance + 1e-9


def same_envelope(result: Result, kind: str, cohesion: str, angle: str) -> bool:
    ours = result.get("envelope", {}).get(kind) or {}
    return near(ours.get("friction_angle_deg"), angle, 1.5) and near(ours.get("cohesion_kpa"), cohesion, 5)


def compaction(folder: Path) -> Iterator[bool]:
    for case, points in cases(folder, "compaction"):
        rows = [written(p, "%", water_content="CMPT_MC") | written(p, "Mg/m3", dry_density="CMPT_DDEN") for p in points]
        result = analysed(test="compaction", points=rows)
        density, water = result.get("max_dry_density_mg_per_m3"), result.get("optimum_water_content_pct")
        yield near(density, case["CMPG_MAXD"], 0.02) and near(water, case["CMPG_MCOP"], 2)


def shear_box(folder: Path) -> Iterator[bool]:
    for case, points in cases(folder, "shearbox"):
        rows = [written(point, "kPa", normal_stress="SHBT_NORM", shear_stress="SHBT_PEAK") for point in points]
        yield same_envelope(analysed(test="direct_shear", failures=rows), "peak", case["SHBG_PCOH"], case["SHBG_PHI"])


def effective_triaxial(folder: Path) -> Iterator[bool]:
    headings = {"cell_pressure": "TRET_CELL", "effective_stress": "TRET_CONP", "deviator_stress": "TRET_DEVF"}
    headings |= {"initial_pore_pressure": "TRET_PWPI", "pore_pressure": "TRET_PWPF"}
    for case, points in cases(folder, "triaxial_effective"):
        rows = [written(point, "kPa", **headings) for point in points]
        # One specimen gives an angle only if the cohesion is fixed, as an engineer would write in the sheet.
        envelope = {"effective": {"cohesion": "0 kPa"}} if len(rows) == 1 else {}
        result = analysed(test="triaxial", method=case["TREG_TYPE"][:2], failures=rows, envelope=envelope)
        yield same_envelope(result, "effective", case["TREG_COH"], case["TREG_PHI"])


def compressibility(folder: Path) -> Iterator[bool]:
    """Each increment's m_v: within 10 %, or half of the last figure that the laboratory printed."""
    for _, points in cases(folder, "oedometer"):
        points = sorted((point for point in points if point["CONS_INCE"]), key=lambda point: int(point["CONS_INCN"]))
        # The next increment's first void ratio is printed to more places than this one's last.
        ends = [point["CONS_IVR"] for point in points[1:]] + [""]
        curve = [{"stress": "0 kPa", "void_ratio": points[0]["CONS_IVR"]}] if points[0]["CONS_IVR"] else []
        for point, end in zip(points, ends, strict=True):
            curve.append({"stress": f"{point['CONS_INCF']} kPa", "void_ratio": end or point["CONS_INCE"]})
        ours = analysed(test="oedometer", curve=curve).get("increments") or [{}] * len(points)
        for point, increment in zip(points, ours, strict=True):
            if theirs := point["CONS_INMV"]:
                rounding = 0.5 * 10 ** -len(theirs.partition(".")[2])
                yield near(increment.get("mv_m2_per_mn"), theirs, max(0.1 * abs(float(theirs)), rounding))


def measure(folder: Path = DATA) -> list[tuple[str, str, str]]:
    figures = []
    for name, target, compare in (
        ("Compaction within 0.02 Mg/m³ and 2 % of water", "42 of 45", compaction),
        ("Shear box within 1.5° and 5 kPa", "94 of 113", shear_box),
        ("Effective triaxial sets within 1.5° and 5 kPa", "none", effective_triaxial),
        ("m_v of oedometer increments within 10 %", "none", compressibility),
    ):
        agreed = list(compare(folder)) if folder.is_dir() else []
        figures.append((name, target, f"{sum(agreed)} of {len(agreed)}" if agreed else "skipped: no data"))
    return figures


if __name__ == "__main__":
    for name, target, found in measure(*map(Path, sys.argv[1:2])):
        print(f"{name}: {found} (target: {target})")
