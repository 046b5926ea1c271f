"""One step of load: the specimen before and after it, and what follows from the two."""

from dataclasses import dataclass

import numpy as np

from analysis._methods import Result, percent
from analysis._methods.consolidation import analyse_curve
from analysis._sheets.oedometer import Sheet
from analysis._units import GRAVITY, YEAR

UNIT_WEIGHT_OF_WATER = GRAVITY  # kN/m³


@dataclass(frozen=True)
class Level:
    """The specimen at one moment. What its height or its void ratio would give is None while they are unknown."""

    settlement: float | None = None
    strain: float | None = None
    void_ratio: float | None = None

    @property
    def volume(self) -> float | None:
        """In proportion to the specimen's: only ratios of it mean anything."""
        if self.void_ratio is not None:
            return 1 + self.void_ratio
        return None if self.strain is None else 1 - self.strain


@dataclass(frozen=True)
class Scale:
    height: float | None
    void_ratio: float | None

    def level(
        self, *, settlement: float | None = None, strain: float | None = None, void_ratio: float | None = None
    ) -> Level:
        """From any one of the three: ε = ΔH / H₀ and e = e₀ − ε (1 + e₀)."""
        if strain is None and settlement is not None and self.height:
            strain = settlement / self.height
        if strain is None and void_ratio is not None and self.void_ratio:
            strain = (self.void_ratio - void_ratio) / (1 + self.void_ratio)
        if settlement is None and strain is not None and self.height:
            settlement = strain * self.height
        if void_ratio is None and strain is not None and self.void_ratio:
            void_ratio = self.void_ratio - strain * (1 + self.void_ratio)
        return Level(settlement, strain, void_ratio)


@dataclass(frozen=True)
class Step:
    number: int
    previous_stress: float
    stress: float
    start: Level
    end: Level
    curve: Result
    duration: float | None = None
    deflection: float = 0.0
    complete: bool = True
    stated_secondary_index: float | None = None


def no_curve() -> Result:
    return analyse_curve([], []) | {"state": "no_readings", "reason": "There are no timed readings.", "flags": []}


def frame_deflection(sheet: Sheet, before: float, after: float, deformation: float) -> float:
    """The frame's share of an increment, if it is large enough to subtract. Beyond the table it is extended."""
    table = {0.0: 0.0} | {row.stress: row.deflection for row in sheet.frame_deflection}
    if len(table) < 2:
        return 0.0
    stresses, deflections = np.array(list(table)), np.array(list(table.values()))
    stiffness = (deflections[-1] - deflections[-2]) / (stresses[-1] - stresses[-2])
    at = np.array([before, after])
    change = float(np.diff(np.interp(at, stresses, deflections) + np.maximum(at - stresses[-1], 0) * stiffness)[0])
    return change if abs(change) > sheet.frame_deflection_above * abs(deformation) else 0.0


def drainage_path(sheet: Sheet, start: Level, end: Level) -> float | None:
    """Half the mean height in the increment, or all of it with one drained face."""
    known = [level.settlement for level in (start, end) if level.settlement is not None]
    if sheet.specimen.mean_height is None or not known:
        return None
    return (sheet.specimen.mean_height - sum(known) / len(known)) / (2 if sheet.drainage == "double" else 1)


def describe_step(step: Step, sheet: Sheet, scale: Scale, greatest_before: float) -> Result:
    start, end, rise = step.start, step.end, step.stress - step.previous_stress
    kind = "unloading" if rise < 0 else "reloading" if step.stress <= greatest_before else "loading"
    av = mv = None
    if abs(rise) <= 1e-6 * step.stress:
        kind = "held"
    elif step.complete and start.volume and end.volume:
        initial = scale.level(strain=0.0).volume if end.strain is not None else None
        volume = start.volume if sheet.mv_void_ratio == "start" else initial
        change = 1000 * (start.volume - end.volume) / rise  # per MPa
        av, mv = None if end.void_ratio is None else change, change / volume if volume else None
    cv, secondary = step.curve["cv_m2_per_year"], step.curve["secondary"]
    creep = Level()
    if secondary:
        in_mm = "per_cycle_mm" in secondary
        creep = (
            scale.level(settlement=secondary["per_cycle_mm"])
            if in_mm
            else Level(strain=secondary["per_cycle_pct"] / 100)
        )
    return {
        "number": step.number,
        "stress_kpa": step.stress,
        "previous_stress_kpa": step.previous_stress,
        "kind": kind,
        "complete": step.complete,
        "duration_s": step.duration,
        "settlement_mm": end.settlement,
        "change_mm": None if end.settlement is None or start.settlement is None else end.settlement - start.settlement,
        "frame_deflection_mm": step.deflection,
        "height_mm": scale.height - end.settlement if scale.height and end.settlement is not None else None,
        "axial_strain_pct": percent(end.strain),
        "start_void_ratio": start.void_ratio,
        "void_ratio": end.void_ratio,
        "av_per_mpa": av,
        "mv_m2_per_mn": mv,
        "drainage_path_mm": drainage_path(sheet, start, end),
        "permeability_m_per_s": cv / YEAR * mv / 1000 * UNIT_WEIGHT_OF_WATER if cv and mv and mv > 0 else None,
        "secondary_compression_index": (
            creep.strain * (1 + scale.void_ratio)
            if creep.strain is not None and scale.void_ratio
            else step.stated_secondary_index
        ),
        "secondary_strain_pct": percent(creep.strain),
        **step.curve,
    }
