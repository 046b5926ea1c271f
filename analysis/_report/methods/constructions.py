"""One consolidation curve against √t and log t, with the lines and points of its constructions."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from analysis._report.content import Line, Pen, Plot
from analysis._report.voice import Data, Plane, Voice

_MEASURES = {"mm": "deformation_mm", "cm3": "volume_change_cm3", "pct": "axial_strain_pct"}
_PAST_T90 = 6  # the √t plot ends at this multiple of t₉₀, or its straight part would be a sliver
_GUIDES = ("d0", "d50", "d100")


class _Curve:
    def __init__(self, curve: Data, voice: Voice, across: str, spread: Callable[[Any], Any]) -> None:
        self.curve, self.voice, self._spread = curve, voice, spread
        self.plane, self._key = Plane(voice, across, _MEASURES[curve["unit"]]), f"deformation_{curve['unit']}"

    def line(self, pen: Pen, part: Data, label: str = "", series: int = 0) -> Line:
        time, values = np.atleast_1d(np.array(part["time_s"], float), np.array(part[self._key], float))
        return self.plane.line(pen, self._spread(time), values, label, series)

    def readings(self) -> Iterator[Line]:
        yield self.line(Pen.READINGS, self.curve["readings"])
        if (left_out := self.curve["left_out"]) and left_out["time_s"]:
            yield self.line(Pen.LEFT_OUT, left_out, self.voice.say("line.left_out"))

    def construction(self, estimate: Data | None) -> Iterator[Line]:
        if estimate is None:
            return
        drawn = [line for line in estimate["lines"] if line["name"] not in _GUIDES]
        for series, line in enumerate(drawn):
            yield self.line(Pen.CONSTRUCTION, line, self.voice.language.term("line", line["name"]), series)
        levels = (self.line(Pen.GUIDE, line) for line in estimate["lines"] if line["name"] in _GUIDES)
        yield from (replace(level, whole=True) for level in levels)
        looks = {"t90": 0, "t50": 0, "t100": 1, "d0": 2}
        for point in estimate["points"]:
            name, label = point["name"], ""
            if name == "d0":
                label = self.voice.heading("d0").symbol
            elif name in looks:
                label = self.voice.equation(f"{name}_s", point["time_s"])
            elif name == "t1":
                label = self.voice.say("line.pair")
            yield self.line(Pen.PICK, point, label, looks.get(name, 3))


def construction_plots(curve: Data, voice: Voice, name: str, title: str) -> list[Plot]:
    """Side by side. A curve that allows no construction is drawn all the same."""
    if not curve.get("readings") or sum(time > 0 for time in curve["readings"]["time_s"]) < 2:
        return []
    root = _Curve(curve, voice, "root_time_root_s", np.sqrt)
    log = _Curve(curve, voice, "time_s", lambda time: np.where(time > 0, time, np.nan))
    last = max(curve["readings"]["time_s"])
    taylor = curve["root_time"]
    end = max(_PAST_T90 * taylor["t90_s"], 1.2 * (taylor["t100_s"] or 0)) if taylor else last
    up_to = voice.scaled(root.plane.x, [np.sqrt(end)])[0] if end < last else None
    fit = curve["model_fit"]
    fitted = [log.line(Pen.GUIDE, line, voice.say("line.fit"), 3) for line in fit["lines"]] if fit else []
    down = voice.axis(root.plane.y, downwards=True)
    return [
        Plot(
            f"{name}-root-time",
            _title(title, "root_time", curve, voice),
            voice.axis(root.plane.x, from_zero=True, up_to=up_to),
            down,
            [*root.readings(), *root.construction(curve["root_time"])],
        ),
        Plot(
            f"{name}-log-time",
            _title(title, "log_time", curve, voice),
            voice.axis(log.plane.x, logarithmic=True),
            down,
            [*log.readings(), *log.construction(curve["log_time"]), *fitted],
        ),
    ]


def _title(title: str, method: str, curve: Data, voice: Voice) -> str:
    estimate = curve[method]
    ending = (
        "plot.no_construction" if not estimate else "plot.by_hand" if estimate["overridden"] else "plot.constructed"
    )
    return voice.say(ending, title=title, method=voice.say(f"estimate.{method}"))
