"""A specimen's state before and after a test, and the rules for its size and preparation."""

from statistics import fmean

from analysis._methods import Result, Warnings, percent
from analysis._sheets.common import BaseSheet, Specimen
from analysis._sheets.strength import Proportions

MOST_SATURATION = 1.05  # weighing and trimming errors explain this much
_MOST_FINAL_SATURATION = 1.25  # a specimen swells and drinks as it is taken out
_AGREEMENT = 0.05  # of two ways to one void ratio or water content
_ROUNDING = 1.02  # a 38 by 75.5 mm specimen is in proportion


def describe_specimen(specimen: Specimen) -> Result:
    """What a report says of the specimen as it was set up. What is not known is None."""
    height, width = specimen.mean_height, specimen.mean_width
    return {
        "id": specimen.id,
        "condition": specimen.condition,
        "diameter_mm": width if specimen.diameter else None,
        "width_mm": width if specimen.width else None,
        "length_mm": fmean(specimen.length or specimen.width) if specimen.width else None,
        "height_mm": height,
        "area_mm2": specimen.area,
        "volume_cm3": specimen.volume,
        "height_to_width": height / width if height and width else None,
        "specific_gravity": specimen.specific_gravity,
        "dry_mass_g": specimen.solids_mass,
        "water_content_from": specimen.water_content_from,
        "largest_particle_mm": specimen.largest_particle,
        "target_dry_density_mg_per_m3": _target_density(specimen),
        "target_relative_compaction_pct": percent(specimen.target_relative_compaction),
        "curing_time_s": specimen.curing_time,
    }


def initial_state(specimen: Specimen) -> Result:
    water_content, dry_density = specimen.water_content, specimen.initial_dry_density
    if specimen.wet_mass and specimen.solids_mass:
        water_content = specimen.wet_mass / specimen.solids_mass - 1
    elif water_content is None and specimen.bulk_density and dry_density:
        water_content = specimen.bulk_density / dry_density - 1
    bulk = specimen.wet_mass / specimen.volume if specimen.wet_mass and specimen.volume else specimen.bulk_density
    return soil_state(water_content, dry_density, specimen.specific_gravity, specimen.void_ratio, bulk)


def final_state(specimen: Specimen, volume_ratio: float | None) -> Result:
    """The state after the test, at `volume_ratio` times the first volume."""
    water_content = specimen.final_water_content
    if specimen.final_wet_mass and specimen.solids_mass:
        water_content = specimen.final_wet_mass / specimen.solids_mass - 1
    density, void_ratio = _compressed(specimen, volume_ratio)
    return soil_state(water_content, density, specimen.specific_gravity, void_ratio)


def consolidated_state(specimen: Specimen, volume_ratio: float | None, *, saturated: bool = False) -> Result:
    """The state before shear. It cannot be weighed, so its water content is known only if it is `saturated`."""
    (density, void_ratio), gs = _compressed(specimen, volume_ratio), specimen.specific_gravity
    return soil_state(void_ratio / gs if saturated and void_ratio and gs else None, density, gs, void_ratio)


def _compressed(specimen: Specimen, volume_ratio: float | None) -> tuple[float | None, float | None]:
    """The dry density and void ratio."""
    density, void_ratio = specimen.initial_dry_density, specimen.void_ratio
    if not volume_ratio:
        return None, None
    return density and density / volume_ratio, void_ratio and (1 + void_ratio) * volume_ratio - 1


def soil_state(
    water_content: float | None,
    dry_density: float | None,
    gs: float | None,
    void_ratio: float | None = None,
    bulk_density: float | None = None,
) -> Result:
    """Phase relations: ρ = ρ_d (1 + w), e = Gs ρ_w / ρ_d − 1, S = w Gs / e."""
    if void_ratio is None and gs and dry_density:
        void_ratio = gs / dry_density - 1
    if dry_density is None and gs and void_ratio:
        dry_density = gs / (1 + void_ratio)
    if bulk_density is None and dry_density and water_content is not None:
        bulk_density = dry_density * (1 + water_content)
    saturation = water_content * gs / void_ratio if water_content is not None and gs and void_ratio else None
    return {
        "water_content_pct": percent(water_content),
        "bulk_density_mg_per_m3": bulk_density,
        "dry_density_mg_per_m3": dry_density,
        "void_ratio": void_ratio,
        "saturation_pct": percent(saturation),
    }


def check_specimen(specimen: Specimen, sheet: BaseSheet, warnings: Warnings) -> None:
    """Warn of scattered measurements, more water than voids, and remoulding that missed its target."""
    for name in ("diameter", "width", "length", "height"):
        sizes = getattr(specimen, name) or (1.0,)
        mean = fmean(sizes)
        worst = max(sizes, key=lambda size: abs(size - mean))
        if (off := abs(worst / mean - 1)) > sheet.dimension_tolerance:
            warnings.add("dimension_scatter", f"A {name} of {worst:g} mm is {off:.1%} from the mean of {mean:.4g} mm.")
    if (saturation := initial_state(specimen)["saturation_pct"] or 0) > 100 * MOST_SATURATION:
        warnings.add(
            "saturation_over_100",
            f"The initial saturation comes to {saturation:.0f} %: check the masses, dimensions and specific gravity.",
        )
    _check_agreement(specimen, sheet, warnings)
    target, density = _target_density(specimen), specimen.initial_dry_density
    if target and density and abs(density / target - 1) > sheet.density_tolerance:
        warnings.add("density_off_target", f"The dry density is {density:.3f} Mg/m³, for a target of {target:.3f}.")
    group = (sheet.sample.classification or "").upper().replace("/", "-").split("-")
    needed = max(sheet.curing_times.get(symbol.strip(), 0.0) for symbol in group)
    if specimen.curing_time is not None and specimen.curing_time < needed:
        warnings.add(
            "curing_short",
            f"It was cured for {specimen.curing_time / 3600:g} h; {sheet.sample.classification} soil needs "
            f"{needed / 3600:g} h.",
        )


def _check_agreement(specimen: Specimen, sheet: BaseSheet, warnings: Warnings) -> None:
    stated, density, gs = specimen.initial_void_ratio, specimen.initial_dry_density, specimen.specific_gravity
    if stated and density and gs and specimen.solids_mass and abs(gs / density / (1 + stated) - 1) > _AGREEMENT:
        message = f"The masses give a void ratio of {gs / density - 1:.3f}; the stated {stated:g} is used."
        warnings.add("values_disagree", message)
    if specimen.wet_mass and specimen.dry_mass and (water := specimen.water_content) is not None:
        weighed = specimen.wet_mass / specimen.dry_mass - 1
        if abs((1 + weighed) / (1 + water) - 1) > _AGREEMENT:
            message = f"The masses give a water content of {weighed:.1%}, which is used in place of {water:.1%}."
            warnings.add("values_disagree", message)
    liquid, plastic = sheet.sample.liquid_limit, sheet.sample.measured_plastic_limit
    if liquid and plastic and plastic > liquid:
        warnings.add("values_disagree", "The plastic limit is above the liquid limit; are they swapped?")


def check_final(state: Result, warnings: Warnings) -> None:
    if (saturation := state["saturation_pct"] or 0) > 100 * _MOST_FINAL_SATURATION:
        message = f"The final saturation comes to {saturation:.0f} %: check the final mass and the readings."
        warnings.add("saturation_over_100", message)


def check_proportions(specimen: Specimen, rules: Proportions, warnings: Warnings) -> None:
    width, height, across = specimen.mean_width, specimen.mean_height, "diameter" if specimen.diameter else "width"
    particle = max(specimen.largest_particle or 0.0, getattr(specimen, "oversize_particle", None) or 0.0)
    large = rules.large_width and width and width >= rules.large_width
    width_to_particle = (rules.large_width_to_particle if large else None) or rules.width_to_particle
    for name, size, least, particles in (
        (across, width, rules.least_width, width_to_particle),
        ("height", height, rules.least_height, rules.height_to_particle),
    ):
        if size and least and size < least:
            warnings.add(
                "specimen_too_small", f"The {name} is {size:.4g} mm; the method asks for {least:g} mm or more."
            )
        if size and particles and size < particles * particle:
            warnings.add(
                "particle_too_large",
                f"The {name} is {size / particle:.1f} times the largest particle; the method asks for {particles:g}.",
            )
    low, high = rules.height_to_width
    if width and height and not low / _ROUNDING <= height / width <= high * _ROUNDING:
        wanted = f"{low:g} to {high:g}" if low else f"at most {high:g}"
        warnings.add("specimen_proportions", f"Height/{across} is {height / width:.2f}; the method asks for {wanted}.")


def _target_density(specimen: Specimen) -> float | None:
    if specimen.target_dry_density is None and specimen.target_relative_compaction and specimen.max_dry_density:
        return specimen.target_relative_compaction * specimen.max_dry_density
    return specimen.target_dry_density
