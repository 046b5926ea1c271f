"""Field density by sand replacement or core cutter, and relative compaction."""

from statistics import fmean

from analysis._methods import Result, Warnings, compaction, percent
from analysis._methods.density import check_air, check_possible, dense_state, density_at, water_content
from analysis._methods.rows import Row, block
from analysis._sheets import Source
from analysis._sheets.field_density import Calibration, Cutter, Pour, Sand, Sheet, Soil

_APPARATUS = {"sand_replacement": "sand", "core_cutter": "cutter"}
_SAND_DENSITIES = (1.0, 2.2)  # Mg/m³


def analyse(source: Source[Sheet], warnings: Warnings) -> Result:
    sheet, method = source.sheet, _method(source)
    soil: Row[Soil] = block(source, "soil")
    sand: Result = dict.fromkeys(("sand_density_mg_per_m3", "sand_in_cone_g", "sand_in_hole_g"))
    if method == "sand_replacement":
        density, cone, hole = _sand(block(source, "sand"), sheet.pour_agreement, warnings)
        sand = dict(zip(sand, (density, cone, hole), strict=True))
        volume, wet = hole / density, soil.need("wet_mass", "give the mass of all the soil from the hole")
    else:
        volume, wet = _core(block(source, "cutter"), soil)
    if (dry := soil.entry.dry_mass) and dry > wet:
        raise soil.error(f"{dry:g} g is above the {wet:g} g of wet soil in the cutter; check both", "dry_mass")
    water = wet / dry - 1 if dry else water_content(soil, sheet.tin_agreement, warnings)
    dry_density, proctor = wet / (1 + water) / volume, _compaction(source, warnings)
    gs = sheet.specific_gravity or proctor.get("specific_gravity")
    check_possible(block(source, _APPARATUS[method]), water, dry_density, gs)
    state = dense_state(water, dry_density, gs)
    check_air(state, "The soil", warnings)
    return {
        "method": method,
        **sand,
        "volume_cm3": volume,
        "wet_mass_g": wet,
        "dry_mass_g": wet / (1 + water),
        "specific_gravity": gs,
        **state,
        **_verdict(sheet, dry_density, proctor, warnings),
        "target": _target(source, water, gs, warnings),
        "overrides": [],
    }


def _method(source: Source[Sheet]) -> str:
    sheet = source.sheet
    given = [method for method, key in _APPARATUS.items() if getattr(sheet, key)]
    if sheet.method and sheet.method not in given:
        raise source.error((_APPARATUS[sheet.method],), f"missing; {sheet.method} needs it")
    if len(given) != 1:
        raise source.error(("cutter",) if given else (), "give either `sand` or `cutter`, one test to a sheet")
    return given[0]


def _poured(pour: Row[Pour] | Row[Sand] | Row[Calibration], cone: float = 0.0) -> float:
    """What left the apparatus, less what stayed in the cone."""
    poured = pour.need("before") - pour.need("after")
    if poured <= cone:
        raise pour.error(f"{poured:g} g of sand was poured, and the cone alone holds {cone:g} g; check the masses")
    return poured - cone


def _sand(sand: Row[Sand], agreement: float, warnings: Warnings) -> tuple[float, float, float]:
    """The sand's density, and its mass in the cone and in the hole."""

    def mean(values: list[float], what: str) -> float:
        if (off := max(abs(value / fmean(values) - 1) for value in values)) > agreement:
            warnings.add("calibration_scatter", f"One trial of {what} is {off:.1%} from the mean; repeat it.")
        return fmean(values)

    pours = [Row(pour, sand.holder, ("sand", "cone", n)) for n, pour in enumerate(sand.entry.cone)]
    trials = [Row(trial, sand.holder, ("sand", "calibration", n)) for n, trial in enumerate(sand.entry.calibration)]
    cone = mean(list(map(_poured, pours)), "the cone") if pours else sand.need("in_cone", "give it, or `cone`")
    if trials:
        density = mean([_calibrated(trial, cone) for trial in trials], "the sand's density")
    else:
        density = sand.need("density", "give it, or `calibration`")
    if not _SAND_DENSITIES[0] <= density <= _SAND_DENSITIES[1]:
        warnings.add("sand_density_unusual", f"A density of {density:.3g} Mg/m³ is unusual for poured sand: check it.")
    return density, cone, _poured(sand, cone)


def _calibrated(trial: Row[Calibration], cone: float) -> float:
    full = trial.entry.with_sand
    mass = full - trial.need("mass", "give the mass of the empty mould") if full else _poured(trial, cone)
    return mass / (trial.entry.capacity or trial.need("volume", "give it, or the diameter and height"))


def _core(cutter: Row[Cutter], soil: Row[Soil]) -> tuple[float, float]:
    """The volume, and the soil's mass: full cutter − empty cutter."""
    volume = cutter.entry.capacity or cutter.need("diameter", "give the diameter and height, or the volume")
    stated = soil.entry.wet_mass
    if stated and cutter.entry.with_soil is None:
        return volume, stated
    wet = cutter.need("with_soil") - cutter.need("mass", "give the mass of the empty cutter")
    if stated and abs(stated / wet - 1) > 0.01:
        raise soil.error(f"the cutter held {wet:g} g; give a part that was dried as a `tin`", "wet_mass")
    return volume, wet


def _compaction(source: Source[Sheet], warnings: Warnings) -> Result:
    """The result of the compaction sheet that this one names."""
    if (name := source.sheet.compaction) is None:
        return {}
    if source.sheet.max_dry_density:
        raise source.error(("compaction",), "gives the max_dry_density that is also stated; keep only one")
    if not (source.folder / name).is_file():
        raise source.error(("compaction",), f'no file "{name}"; paths count from the folder of this sheet')
    other, own = source.open(name), Warnings()
    if other.sheet.test != "compaction":
        raise source.error(("compaction",), f'"{name}" is a test of another kind; name a compaction sheet')
    result = compaction.analyse(other, own)
    for warning in own:
        warnings.add(warning["code"], f"{name}: {warning['message']}")
    return result


def _verdict(sheet: Sheet, dry_density: float, proctor: Result, warnings: Warnings) -> Result:
    """Relative compaction = ρ_d / ρ_d,max."""
    most = sheet.max_dry_density or proctor.get("max_dry_density_mg_per_m3")
    relative = dry_density / most if most else None
    if relative and not 0.5 <= relative <= sheet.highest_compaction:
        warnings.add(
            "compaction_unlikely",
            f"A relative compaction of {relative:.0%} is unlikely: check that the maximum is that of this soil.",
        )
    return {
        "max_dry_density_mg_per_m3": most,
        "optimum_water_content_pct": proctor.get("optimum_water_content_pct"),
        "relative_compaction_pct": percent(relative),
        "required_compaction_pct": percent(sheet.required_compaction),
        "passes": None if relative is None else round(relative, 9) >= round(sheet.required_compaction, 9),
    }


def _target(source: Source[Sheet], water: float, gs: float | None, warnings: Warnings) -> Result | None:
    """It can be reached only if it lies below the zero-air-voids line."""
    if (target := source.sheet.target) is None:
        return None
    water = water if target.water_content is None else target.water_content
    saturated = gs and density_at(water, gs)
    if not saturated:
        warnings.add("no_specific_gravity", "Without specific_gravity it is not known if the target can be reached.")
    elif target.dry_density >= saturated:
        warnings.add(
            "target_unreachable",
            f"At {water:.1%} of water no effort gives more than {saturated:.3f} Mg/m³; the target is "
            f"{target.dry_density:.3f}.",
        )
    return {
        "dry_density_mg_per_m3": target.dry_density,
        "water_content_pct": percent(water),
        "zero_air_density_mg_per_m3": saturated,
        "air_content_pct": percent(saturated and 1 - target.dry_density / saturated),
        "highest_water_content_pct": percent(gs and max(0.0, 1 / target.dry_density - 1 / gs)),
        "reachable": target.dry_density < saturated if saturated else None,
    }
