"""Water content and density at the bench, and what follows from them."""

from statistics import fmean
from typing import Any

from analysis._methods import Result, Warnings, percent
from analysis._methods.rows import Row
from analysis._methods.specimen import soil_state
from analysis._sheets.common import POSSIBLE_DENSITIES

UNIT_WEIGHT = 9.81  # kN/m³ for each Mg/m³


def water_content(soil: Row[Any], agreement: float, warnings: Warnings, prefix: str = "") -> float:
    """w = (M_wet − M_dry) / M_dry, or the mean of several tins."""
    if soil.entry.water_content is not None:
        return float(soil.entry.water_content)
    if not soil.entry.tins and soil.entry.tin_and_wet_soil is None and soil.entry.tin_and_dry_soil is None:
        raise soil.error("no water content; give water_content, or tin, tin_and_wet_soil and tin_and_dry_soil")
    found = []
    for tin in [Row(tin, soil.holder, (*soil.at, "tins", n)) for n, tin in enumerate(soil.entry.tins)] or [soil]:
        dry = tin.need("tin_and_dry_soil")
        found.append((tin.need("tin_and_wet_soil") - dry) / (dry - tin.need("tin", "add it, or 0 g if it was tared")))
    if max(found) - min(found) > agreement:
        warnings.add("tins_disagree", f"{prefix}The tins give {min(found):.1%} to {max(found):.1%} of water.")
    return fmean(found)


def density_at(water: Any, gs: float, air: float = 0.0) -> Any:
    """An air-void line: ρ_d = ρ_w Gs (1 − A) / (1 + w Gs)."""
    return gs * (1 - air) / (1 + water * gs)


def check_possible(place: Row[Any], water: float, dry_density: float, gs: float | None) -> None:
    if not POSSIBLE_DENSITIES[0] <= dry_density <= POSSIBLE_DENSITIES[1]:
        raise place.error(f"no soil has a dry density of {dry_density:.3g} Mg/m3; check the units")
    if gs and dry_density >= gs:
        raise place.error(
            f"a dry density of {dry_density:.3f} Mg/m3 gives a void ratio of {gs / dry_density - 1:.2f}; "
            "check the masses, the volume and Gs"
        )
    if water * dry_density >= 1:
        raise place.error(
            f"{100 * water:.4g} % of water at a dry density of {dry_density:.3f} Mg/m3 is more than the soil's whole "
            "volume; check the units"
        )


def dense_state(water: float, dry_density: float, gs: float | None) -> Result:
    """With γ = 9.81 ρ, and the air content A = 1 − ρ_d (1 / Gs + w) / ρ_w."""
    return soil_state(water, dry_density, gs) | {
        "bulk_unit_weight_kn_per_m3": UNIT_WEIGHT * dry_density * (1 + water),
        "dry_unit_weight_kn_per_m3": UNIT_WEIGHT * dry_density,
        "air_content_pct": percent(gs and 1 - dry_density / density_at(water, gs)),
        "zero_air_density_mg_per_m3": gs and density_at(water, gs),
    }


def check_air(state: Result, what: str, warnings: Warnings) -> None:
    if (state["air_content_pct"] or 0.0) < -1e-6:
        warnings.add(
            "above_zero_air",
            f"{what} lies above the zero-air-voids line (saturation {state['saturation_pct']:.1f} %), which is "
            "impossible: check Gs, the water content and the volume.",
        )
