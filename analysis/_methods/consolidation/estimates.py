"""The three estimates as results: their numbers, and the lines and points that show how they were made."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from analysis._methods import Result
from analysis._methods.consolidation.constructions import TAYLOR, LogTime, RootTime
from analysis._methods.consolidation.record import Record
from analysis._methods.consolidation.smooth import Smooth
from analysis._methods.consolidation.terzaghi import T50, T90, T100, Fit
from analysis._units import YEAR

RATIOS = ("initial_ratio", "primary_ratio", "secondary_ratio")


def rounded(values: Iterable[float]) -> list[float]:
    """For drawing: six figures keep a result small."""
    return [float(f"{value:.6g}") + 0.0 for value in values]


@dataclass(frozen=True)
class Estimates:
    record: Record
    unit: str
    drainage_path: float | None

    def cv(self, time: float | None, time_factor: float = T50) -> float | None:
        """c_v = T H² / t, in m²/year."""
        return time_factor * self.drainage_path**2 / time * YEAR / 1e6 if time and self.drainage_path else None

    def series(self, time: Iterable[float], movement: Iterable[float]) -> Result:
        deformation = (self.record.sign * each for each in movement)
        return {"time_s": rounded(time), f"deformation_{self.unit}": rounded(deformation)}

    def root_time(self, made: RootTime | None, smooth: Smooth, t90: float | None) -> Result | None:
        """`t90` is the engineer's own, and moves the second line to pass through the curve there."""
        if t90 and made:
            made = RootTime(made.early, made.period, t90, float(smooth.at(t90))) if self._was_read(t90) else None
        if (t90 := made.t90 if made else t90) is None:
            return None
        result: Result = {"t90_s": t90, "t50_s": t90 * T50 / T90, "cv_m2_per_year": self.cv(t90, T90), "t100_s": None}
        if made is None:
            return result | self._undrawn("d0", "d90", "d100")
        t100, reach = smooth.reaches(made.d100), 1.1
        end = made.d0 + reach * (made.d90 - made.d0)
        early_end = t90 * (reach / TAYLOR) ** 2
        return result | {
            "t100_s": t100,
            "line_from_s": made.period[0],
            "line_to_s": made.period[1],
            **self._levels(d0=made.d0, d90=made.d90, d100=made.d100),
            **self._ratios(made.d0, made.d100),
            "lines": [
                self._line("early", (0, made.d0), (early_end, made.early.at(early_end**0.5))),
                self._line("taylor", (0, made.d0), (t90 * reach**2, end)),
            ],
            "points": self._points(("d0", 0.0, made.d0), ("t90", t90, made.d90), ("t100", t100, made.d100)),
        }

    def log_time(self, made: LogTime | None, smooth: Smooth, t50: float | None) -> Result | None:
        if (t50 := t50 or (made.t50 if made else None)) is None:
            return None
        result: Result = {"t50_s": t50, "cv_m2_per_year": self.cv(t50), "t100_s": None}
        if made is None or not self._was_read(t50):
            return result | self._undrawn("d0", "d50", "d100")
        d50, first, meeting = float(smooth.at(t50)), float(self.record.time[0]), np.log10(made.t100)
        top = meeting - 0.8 * (made.d100 - made.d0) / made.tangent.slope
        ends = {"tangent": (top, meeting + 0.15), "tail": (meeting - 0.5, np.log10(made.tail_end))}
        return result | {
            "t100_s": made.t100,
            **self._levels(d0=made.d0, d50=d50, d100=made.d100),
            **self._ratios(made.d0, made.d100),
            "lines": [
                *(
                    self._line(name, *((10**x, line.at(x)) for x in ends[name]))
                    for name, line in (("tangent", made.tangent), ("tail", made.tail))
                ),
                self._line("d0", (first, made.d0), (4 * made.t1, made.d0)),
                self._line("d50", (first, d50), (t50, d50)),
            ],
            "points": self._points(
                ("t1", made.t1, float(smooth.at(made.t1))),
                ("4t1", 4 * made.t1, float(smooth.at(4 * made.t1))),
                ("t50", t50, d50),
                ("t100", made.t100, made.d100),
            ),
        }

    def model_fit(self, fit: Fit, first: float, last: float) -> Result:
        low, high = fit.interval
        time = np.geomspace(first, last, 60)
        return {
            "t50_s": fit.t50,
            "t50_interval_s": [low, high],
            "t100_s": fit.t50 * T100 / T50,
            "cv_m2_per_year": self.cv(fit.t50),
            "cv_interval_m2_per_year": [self.cv(high), self.cv(low)] if self.drainage_path else None,
            **self._levels(d0=fit.zero, d100=fit.zero + fit.primary, creep_per_cycle=fit.creep),
            **self._ratios(fit.zero, fit.zero + fit.primary),
            f"rms_{self.unit}": fit.rms,
            "lines": [{"name": "fit", **self.series(time, fit(time))}],
            "points": self._points(("t50", fit.t50, float(fit(np.array([fit.t50]))[0]))),
        }

    def _was_read(self, time: float) -> bool:
        return bool(self.record.time[0] <= time <= self.record.time[-1])

    def _levels(self, **levels: float) -> Result:
        return {f"{name}_{self.unit}": self.record.sign * level for name, level in levels.items()}

    def _ratios(self, d0: float, d100: float) -> Result:
        """r₀, r_p and r_s; the reading before loading, d_i, is the zero of the movement."""
        final = float(self.record.movement[-1])
        if not self.record.has_zero or final <= 0:
            return dict.fromkeys(RATIOS)
        return dict(zip(RATIOS, (d0 / final, (d100 - d0) / final, 1 - d100 / final), strict=True))

    def _undrawn(self, *levels: str) -> Result:
        return dict.fromkeys([*(f"{name}_{self.unit}" for name in levels), *RATIOS]) | {"lines": [], "points": []}

    def _line(self, name: str, *ends: tuple[float, float]) -> Result:
        return {"name": name, **self.series(*zip(*ends, strict=True))}

    def _points(self, *points: tuple[str, float | None, float]) -> list[Result]:
        return [
            {"name": name, "time_s": time, **self._levels(deformation=movement)}
            for name, time, movement in points
            if time is not None
        ]
