"""The shrinkage limit. Water is taken at 1 g/cm³."""

from analysis._methods import Result, Warnings, percent
from analysis._methods.rows import Row, block
from analysis._sheets import Source
from analysis._sheets.shrinkage import Dish, Sheet, Wax

# Where each method's measure of the dry pat is written.
_MEASURES = {"mercury": ("mercury", "displaced_by_pat"), "wax": ("wax", "coated_pat"), "direct": ("pat", "volume")}


def analyse(source: Source[Sheet], warnings: Warnings) -> Result:
    """SL = w − (V − V₀) ρ_w / M_dry; R = M_dry / (V₀ ρ_w); volumetric shrinkage = (V − V₀) / V₀."""
    sheet, method = source.sheet, _method(source)
    dish: Row[Dish] = block(source, "dish")
    empty = dish.need("mass", "give the mass of the empty dish")
    wet, dry = dish.need("with_wet_soil") - empty, dish.need("with_dry_soil") - empty
    volume, piece = _dish_volume(source, dish), sheet.pat.piece_mass
    if volume <= wet - dry:
        raise dish.error(f"its {volume:.4g} cm3 cannot hold the {wet - dry:.4g} g of water lost; check its volume")
    if piece and round(piece - dry, 6) > 0:
        raise source.error(("pat", "piece_mass"), f"is above the whole dry pat's {dry:.4g} g; check both")
    dry_volume = _pat_volume(source, method, piece or dry) * dry / (piece or dry)
    water = wet / dry - 1
    limit = water - (volume - dry_volume) / dry
    if round(dry_volume - volume, 6) > 0:
        fault = f"the dry pat's {dry_volume:.4g} cm3 is more than the dish's {volume:.4g}; are they swapped?"
        raise source.error(_MEASURES[method], fault)
    if limit < 0:
        fault = f"the pat lost {volume - dry_volume:.4g} cm3 but only {wet - dry:.4g} g of water; check both volumes"
        raise source.error(_MEASURES[method], fault)
    if piece:
        warnings.add("approximate", "The pat cracked, and its volume is scaled from one piece: this is approximate.")
    implied = dry / (volume - (wet - dry))
    _check_paste(sheet, implied, limit, warnings)
    return {
        "method": method,
        "wet_mass_g": wet,
        "dry_mass_g": dry,
        "water_content_pct": percent(water),
        "wet_volume_cm3": volume,
        "dry_volume_cm3": dry_volume,
        "shrinkage_limit_pct": percent(limit),
        "shrinkage_ratio": dry / dry_volume,
        "volumetric_shrinkage_pct": percent(volume / dry_volume - 1),
        "implied_specific_gravity": implied,
        "approximate": piece is not None,
        "overrides": [],
    }


def _method(source: Source[Sheet]) -> str:
    """A volume that was read directly, as in a cylinder of mercury, serves any method."""
    sheet = source.sheet
    given = [method for method, (name, key) in _MEASURES.items() if getattr(getattr(sheet, name), key)]
    if not given:
        fault = "missing; give the dry pat's volume as pat.volume, mercury.displaced_by_pat or wax.coated_pat"
        raise source.error(_MEASURES[sheet.method or "direct"], fault)
    if len(given) > 1:
        raise source.error(_MEASURES[given[1]], f"the pat's volume is also found by {given[0]}; keep only one")
    if sheet.method and given[0] not in (sheet.method, "direct"):
        raise source.error(("method",), f"is {sheet.method}, but the readings are of {given[0]}; change it")
    return given[0]


def _dish_volume(source: Source[Sheet], dish: Row[Dish]) -> float:
    mercury, full = source.sheet.mercury, dish.entry.with_water
    if mercury.filling_dish is None:
        return full - dish.need("mass") if full else dish.need("volume", "give it, with_water or mercury.filling_dish")
    if full or dish.entry.volume:
        raise source.error(("mercury", "filling_dish"), "the dish's volume is also given under `dish`; keep only one")
    return mercury.filling_dish / mercury.density


def _pat_volume(source: Source[Sheet], method: str, mass: float) -> float:
    name, key = _MEASURES[method]
    measure = block(source, name).need(key)
    if method != "wax":
        return measure / source.sheet.mercury.density if method == "mercury" else measure
    wax: Row[Wax] = block(source, "wax")
    if measure <= mass:
        raise wax.error(f"is not above the bare pat's {mass:.4g} g; check both", "coated_pat")
    coated = wax.entry.displaced_water or measure - wax.need("coated_pat_in_water", "give it, or displaced_water")
    if (coat := (measure - mass) / wax.entry.density) >= coated:
        raise wax.error(f"the wax alone takes {coat:.4g} cm3 of the {coated:.4g} displaced; check the masses")
    return coated - coat


def _check_paste(sheet: Sheet, implied: float, limit: float, warnings: Warnings) -> None:
    """A saturated paste is solids and water alone, so its masses and volume give Gs."""
    low, high = sheet.usual_specific_gravity
    if gs := sheet.specific_gravity:
        low, high = gs * (1 - sheet.specific_gravity_tolerance), gs * (1 + sheet.specific_gravity_tolerance)
    if not low <= implied <= high:
        cause = "air in the paste, or an underfilled dish" if implied < low else "an overfilled dish"
        warnings.add("paste_suspect", f"The masses and the dish's volume imply a Gs of {implied:.2f}: {cause}?")
    if (plastic := sheet.sample.measured_plastic_limit) and limit > plastic:
        warnings.add("above_plastic_limit", f"The shrinkage limit is above the plastic limit of {plastic:.0%}.")
