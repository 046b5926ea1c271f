"""The course of consolidation under one load: how far it has gone, and c_v three ways."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analysis._methods import Result
from analysis._methods.consolidation import constructions
from analysis._methods.consolidation.estimates import Estimates
from analysis._methods.consolidation.knocks import mend_by_neighbours, mend_by_theory
from analysis._methods.consolidation.progress import Progress, judge, judge_few
from analysis._methods.consolidation.record import SAME_TIME, OverrideError, Record, make_record
from analysis._methods.consolidation.smooth import Smooth, smooth_curve
from analysis._methods.consolidation.terzaghi import LEAST_READINGS, T50, T90, T100, Fit, fit_terzaghi
from analysis._sheets.curve import CurveOverride, Method, overridden_keys
from analysis._tables import Array

__all__ = ["OverrideError", "analyse_curve", "ends_wild", "primary_progress"]

Warn = Callable[[str, str], None]
METHODS: tuple[Method, ...] = ("model_fit", "root_time", "log_time")  # in order of preference
POOR_FIT = 0.015  # misfit, as a share of the primary movement
DISAGREEMENT = 2.0  # between the largest and the smallest c_v
_UNIT_WORDS = {"cm3": "cm³", "pct": "%"}


@dataclass(frozen=True)
class _Curve:
    record: Record
    smooth: Smooth | None
    progress: Progress


def primary_progress(times: ArrayLike, values: ArrayLike) -> Result:
    """What a running stage needs to know of its curve, in any unit of deformation.

    `state` is "finished" (with `t50_s` and `t100_s`), "unfinished", "too_fast" or "unclear".
    """
    curve = _examine(times, values, CurveOverride())
    progress, fit = curve.progress, curve.progress.fit
    state: str = progress.state
    if len(curve.record.time) < LEAST_READINGS:
        state = "unfinished"
    elif progress.quickens_after or state in ("lost_in_creep", "no_movement"):
        state = "unclear"
    elif state != "unfinished" and any(knock.time >= curve.record.time[-2] for knock in curve.record.knocks):
        state = "unclear"  # the next readings will show whether it was a knock, or the soil moving on
    t50 = fit.t50 if fit and state == "finished" else None
    return {
        "state": state,
        "t50_s": t50,
        "t100_s": t50 and t50 * T100 / T50,
        "provisional_t50_s": fit.t50 if fit and fit.interval[1] < 2 * fit.interval[0] else t50,
    }


def ends_wild(times: Array, values: Array, override: CurveOverride) -> bool:
    """Whether the last reading is one that the curve leaves out, so that it must not give the final size either."""
    if len(times) < LEAST_READINGS:
        return False
    last = times[-1] - (override.load_at or 0.0)
    before, step = np.diff(values[-3:])
    in_step = abs(step) < 0.005 * np.ptp(values) or (step * before > 0 and abs(step) < 1.5 * abs(before))
    if in_step and not override.leave_out:
        return False  # which spares most curves a second fit
    try:
        return any(time == last for time, _ in _examine(times, values, override).record.left_out)
    except OverrideError:
        return False  # analyse_curve reports it, with its place


def analyse_curve(
    times: ArrayLike,
    values: ArrayLike,
    *,
    unit: str = "mm",
    drainage_path: float | None = None,
    override: CurveOverride | None = None,
    prefer: Method = "model_fit",
    warn: Warn = lambda code, message: None,
) -> Result:
    """`times` count from the load, and a value at time zero is the one before it. `unit` ends the keys of deformations.

    Raises OverrideError for an override that the readings cannot follow.
    """
    override = override or CurveOverride()
    curve = _examine(times, values, override)
    record, progress = curve.record, curve.progress
    shown = Estimates(record, unit, drainage_path)
    estimates = _estimates(curve, override, shown)
    own = [name for name in METHODS if (estimate := estimates[name]) and estimate["overridden"]]
    if override.use and not estimates[override.use]:
        raise OverrideError("use", f"this curve allows no {override.use} estimate; give its times, or use another")
    method = override.use or next((name for name in (*own, prefer, *METHODS) if estimates[name]), None)
    reported = estimates[method] or {} if method else {}
    flags = _flags(curve, estimates, _UNIT_WORDS.get(unit, unit))
    for code, message in flags:
        warn(code, message)
    zero = [0.0] if record.has_zero else []
    return {
        "state": progress.state,
        "reason": progress.reason,
        "unit": unit,
        "method": method,
        **{key: reported.get(key) for key in ("t50_s", "t100_s", "cv_m2_per_year")},
        "bounds": {
            "t50_at_least_s": None if method else progress.at_least,
            "t50_at_most_s": None if method else progress.at_most,
            "cv_at_least_m2_per_year": None if method else shown.cv(progress.at_most),
            "cv_at_most_m2_per_year": None if method else shown.cv(progress.at_least),
        },
        **estimates,
        "secondary": _secondary(curve, override, unit),
        "overridden": bool(overridden_keys(override)),
        "flags": list(dict.fromkeys(code for code, _ in flags)),
        "readings": shown.series([*zero, *record.time], [*zero, *record.movement]),
        "left_out": shown.series(*(zip(*record.left_out[:100], strict=True) if record.left_out else ((), ()))),
        f"gauge_jump_{unit}": record.sign * sum(knock.size for knock in record.knocks if knock.lasting) + 0.0,
    }


def _examine(times: ArrayLike, values: ArrayLike, override: CurveOverride) -> _Curve:
    record = make_record(times, values, override.load_at or 0.0)
    for time in override.leave_out:
        distance = np.abs(record.time / time - 1)
        if not (distance <= SAME_TIME).any():
            raise OverrideError("leave_out", f"there is no reading at {time:g} s; give the time of one")
        record = record.leaving_out(distance == distance.min())
    mend = override.knocks == "mend"
    record = (mend_by_neighbours(record) if mend else record).thinned()
    if len(record.time) < LEAST_READINGS:
        return _Curve(record, smooth_curve(record, None) if len(record.time) > 1 else None, judge_few(record))
    fit = fit_terzaghi(record.time, record.movement, record.least_noise)
    if mend:
        record, fit = mend_by_theory(record, fit)
    smooth = smooth_curve(record, fit)
    return _Curve(record, smooth, judge(record, fit, smooth))


def _estimates(curve: _Curve, override: CurveOverride, shown: Estimates) -> dict[str, Result | None]:
    record, smooth, progress = curve.record, curve.smooth, curve.progress
    own = {name: bool(overridden_keys(getattr(override, name))) for name in METHODS}
    if smooth is None:
        for name in filter(own.__getitem__, METHODS):
            raise OverrideError(name, "there are no readings to draw it on; remove it")
        return dict.fromkeys(METHODS)
    primary = record.only(record.time <= (progress.quickens_after or np.inf))
    fitted, fit = primary, progress.fit if _past_t90(progress, record) else None
    guide = fit
    if own["model_fit"]:
        fitted = record.only(record.within(override.model_fit, "model_fit", LEAST_READINGS))
        fit = fit_terzaghi(fitted.time, fitted.movement, record.least_noise)
        guide = guide or fit
    root = constructions.root_time(record, smooth, guide, override.root_time)
    log, drawn = None, override.log_time.tangent.given or override.log_time.tail.given or override.log_time.t1
    if progress.state == "finished" or drawn:
        log = constructions.log_time(record if drawn else primary, smooth, guide, override.log_time)
        if drawn and not (log or override.log_time.t50):
            raise OverrideError("log_time", "these give no t₅₀; set its t1, tangent and tail, or give t50 itself")
    estimates = {
        "root_time": shown.root_time(root, smooth, override.root_time.t90),
        "log_time": shown.log_time(log, smooth, override.log_time.t50),
        "model_fit": shown.model_fit(fit, fitted.time[0], fitted.time[-1]) if fit else None,
    }
    return {name: estimates[name] and {**(estimates[name] or {}), "overridden": own[name]} for name in METHODS}


def _past_t90(progress: Progress, record: Record) -> bool:
    """A record that stops between t₉₀ and the tail still fixes t₅₀, though not by log time."""
    if progress.state == "finished" or progress.fit is None:
        return progress.state == "finished"
    low, high = progress.fit.interval
    return progress.at_least is not None and high < 1.3 * low and high * T90 / T50 < record.time[-1]


def _secondary(curve: _Curve, override: CurveOverride, unit: str) -> Result | None:
    progress, start = curve.progress, None
    if progress.state == "finished" and progress.fit:
        start = constructions.TAIL_FROM * progress.fit.t50
    elif progress.state in ("too_fast", "lost_in_creep"):
        start = constructions.TAIL_FROM * (progress.at_most or 0.0)
    if (found := constructions.secondary(curve.record, start, override.secondary)) is None:
        return None
    line, time = found
    return {
        f"per_cycle_{unit}": curve.record.sign * line.slope,
        "from_s": time[0],
        "to_s": time[-1],
        "overridden": override.secondary.given,
    }


def _flags(curve: _Curve, estimates: dict[str, Result | None], unit: str) -> list[tuple[str, str]]:
    record, progress, flags = curve.record, curve.progress, []
    if progress.reason:
        flags.append((f"primary_{progress.state}", progress.reason))
    for knock in record.knocks[:5]:
        size = f"{record.sign * knock.size:+.3g} {unit}"
        if knock.lasting:
            flags.append(("gauge_jump", f"The gauge jumped by {size} at {knock.time:.7g} s; the curve is closed up."))
        else:
            flags.append(("wild_reading", f"The reading at {knock.time:.7g} s is {size} off the curve, and left out."))
    if progress.quickens_after:
        after = f"{progress.quickens_after:.0f} s"
        flags.append(("creep_quickens", f"The curve steepens again after {after}; c_v is from the part before."))
    if estimates["model_fit"] and progress.fit and _fits_poorly(progress.fit, curve):
        flags.append(("poor_fit", "The curve is not of Terzaghi's shape, so its c_v is approximate."))
    elif (fit := estimates["model_fit"]) and fit["t50_interval_s"][1] > DISAGREEMENT * fit["t50_interval_s"][0]:
        flags.append(("cv_uncertain", "The 95 % interval of c_v spans more than a factor of two."))
    times = [estimate["t50_s"] for estimate in estimates.values() if estimate]
    if times and max(times) > DISAGREEMENT * min(times):
        flags.append(("estimates_disagree", f"The estimates of c_v differ {max(times) / min(times):.1f}-fold."))
    return flags


def _fits_poorly(fit: Fit, curve: _Curve) -> bool:
    noise = curve.smooth.noise if curve.smooth else 0.0
    return fit.rms > max(POOR_FIT * fit.primary, 2 * noise)
