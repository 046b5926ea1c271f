"""Plots as SVG or PNG. Black and white carries every distinction; colour only helps."""

import io
import math
import re
import threading
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis as PlotAxis
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from matplotlib.ticker import FixedFormatter, FixedLocator, FuncFormatter, NullFormatter

from analysis._report.content import Axis, Line, Pen, Plot
from analysis._report.lettering import for_plot
from analysis._report.numbers import Rounding, Unit, rounded

# Points, at the size they are printed: (width, height of the frame).
MAIN, WIDE, HALF = (510, 270), (510, 190), (250, 140)
_LEFT, _RIGHT, _TOP, _BELOW, _TITLE = 46, 10, 6, 31, 16
_TEXT, _KEY = 7.5, 7.0
_MARKED = 45  # beyond this many readings the markers would merge, so only some are drawn

_COLOURS = ("#12355b", "#a63a1e", "#25683c", "#6a3d8f", "#7a5c00", "#333333")
_MARKERS = "os^Dv<>ph"
_DASHES = ("-", (0, (5, 2)), (0, (6, 1.5, 1, 1.5)), (0, (1, 1.3)), (0, (9, 2)), (0, (4, 1.2, 1, 1.2, 1, 1.2)))
_STYLE: Any = {
    "font.family": "DejaVu Sans",
    "font.size": _TEXT,
    "axes.linewidth": 0.6,
    "svg.hashsalt": "soildaq",
}
_ONE_AT_A_TIME = threading.Lock()  # matplotlib's settings belong to the whole process


def draw(plot: Plot, kind: str, *, main: bool = False, titled: bool = False, right_to_left: bool = False) -> bytes:
    """`kind` is svg or png. The settings of a notebook or a matplotlibrc neither count nor change."""
    with _ONE_AT_A_TIME, matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        figure = lay_out(
            plot, MAIN if main else WIDE if plot.wide else HALF, titled=titled, right_to_left=right_to_left
        )
        picture = io.BytesIO()
        figure.savefig(picture, format=kind, dpi=220, metadata={"Date": None} if kind == "svg" else None)
    return picture.getvalue()


def lay_out(plot: Plot, size: tuple[int, int], *, titled: bool = False, right_to_left: bool = False) -> Figure:
    # The margins are worked out here: matplotlib's own layout would draw each plot twice.
    width, frame_height = size
    labels = [for_plot(line.label) for line in plot.lines if line.label]
    # With its marker after it, an entry could be taken for the next one's.
    spacing = 2.6 if right_to_left else 1.2
    columns = _key_columns(labels, width, spacing)
    below = _BELOW + math.ceil(len(labels) / columns) * _KEY * 1.55 + (4 if labels else 0)
    x, y = _limits(plot)
    up = frame_height / (28 if plot.one_scale else 20)
    numbers = [] if plot.y.logarithmic else _even_ticks(y, up).values()
    left = max([_LEFT, *(_width(number, _KEY) + 19 for number in numbers)])
    frame_width, height = width - left - _RIGHT, below + frame_height + _TOP + (_TITLE if titled else 0)
    figure = Figure(figsize=(width / 72, height / 72))
    axes = figure.add_axes((left / width, below / height, frame_width / width, frame_height / height))
    if plot.one_scale:
        scale = max((x[1] - x[0]) / frame_width, (y[1] - y[0]) / frame_height)
        x, y = (x[0], x[0] + scale * frame_width), (y[0], y[0] + scale * frame_height)
    axes.set(xscale="log" if plot.x.logarithmic else "linear", yscale="log" if plot.y.logarithmic else "linear")
    axes.set(xlim=x, ylim=y[::-1] if plot.y.downwards else y)
    handles = [_stroke(axes, line) for line in plot.lines]
    _rule(axes.xaxis, plot.x, x, frame_width / 28)
    _rule(axes.yaxis, plot.y, y, up)
    for axis, label, room in ((axes.xaxis, plot.x.label, frame_width), (axes.yaxis, plot.y.label, frame_height + 10)):
        axis.set_label_text(for_plot(label), fontsize=_fitting(for_plot(label), _TEXT, room))
    axes.xaxis.set_label_coords(0.5, -17 / frame_height)
    axes.yaxis.set_label_coords((11 - left) / frame_width, 0.5)
    if titled:
        title = for_plot(plot.title)
        figure.text(0.5, 1 - 12 / height, title, ha="center", fontsize=_fitting(title, 8.5, width - 10))
    if labels:
        figure.legend(
            [handle for handle, line in zip(handles, plot.lines, strict=True) if line.label],
            labels,
            loc="lower center",
            ncols=columns,
            frameon=False,
            fontsize=min(_fitting(label, _KEY, width - 40) for label in labels),
            borderaxespad=0,
            columnspacing=spacing,
            handlelength=2.4,
            handletextpad=0.5,
            labelspacing=0.35,
            markerfirst=not right_to_left,
        )
    return figure


def _width(text: str, size: float) -> float:
    letters = re.sub(r"\$_\\mathrm{(.*?)}\$", r"\1", text)
    return float(text_to_path.get_text_width_height_descent(letters, FontProperties(size=size), False)[0])


def _fitting(text: str, size: float, room: float) -> float:
    return min(size, size * room / max(_width(text, size), 1))


def _key_columns(labels: list[str], room: float, spacing: float) -> int:
    widths = np.array([_width(label, _KEY) + (2.9 + spacing) * _KEY for label in labels])
    for columns in range(min(len(labels), 5), 1, -1):
        if sum(part.max() for part in np.array_split(widths, columns)) - spacing * _KEY <= room - 8:
            return math.ceil(len(labels) / math.ceil(len(labels) / columns))  # the fewest that need no more rows
    return 1


def _stroke(axes: Axes, line: Line) -> Any:
    index = line.series
    colour, marker, dashes = (looks[index % len(looks)] for looks in (_COLOURS, _MARKERS, _DASHES))
    points = {"marker": marker, "ms": 3.2, "mew": 0.7, "mfc": "white", "color": colour, "zorder": 3}
    looks: dict[Pen, dict[str, Any]] = {
        Pen.READINGS: points | {"lw": 0.9, "markevery": 0.04 if len(line.x) > _MARKED else None},
        Pen.POINTS: points | {"ls": "none", "ms": 4.5},
        Pen.LEFT_OUT: {"color": _COLOURS[1], "ls": "none", "marker": "x", "ms": 4.5, "mew": 0.9, "zorder": 4},
        Pen.CURVE: {"color": colour, "ls": dashes, "lw": 0.9},
        Pen.FIT: {"color": "black", "ls": dashes, "lw": 1.2},
        Pen.CONSTRUCTION: {"color": _COLOURS[1], "ls": _DASHES[(index + 1) % len(_DASHES)], "lw": 0.85, "zorder": 4},
        Pen.GUIDE: {"color": "#666666", "ls": dashes, "lw": 0.6},
        Pen.PICK: {"color": "black", "ls": "none", "marker": marker, "ms": 4.6, "mew": 0, "zorder": 5},
    }
    x, y = np.asarray(line.x, float), np.asarray(line.y, float)
    known = np.isfinite(x) & np.isfinite(y)
    # A pick on an axis shows whole.
    cut = line.pen is not Pen.PICK or bool((x > axes.get_xlim()[1]).any())
    return axes.plot(x[known], y[known], clip_on=cut, **looks[line.pen])[0]


def _limits(plot: Plot) -> tuple[tuple[float, float], tuple[float, float]]:
    """The frame holds the readings and the picks. Lines drawn through them may run out of it."""
    drawn_through = (Pen.CONSTRUCTION, Pen.GUIDE, Pen.FIT)
    framed = [line for line in plot.lines if line.whole or line.pen not in drawn_through] or plot.lines
    x = np.concatenate([np.asarray(line.x, float) for line in framed])
    y = np.concatenate([np.asarray(line.y, float) for line in framed])
    seen = np.isfinite(x) & np.isfinite(y) & (x <= (plot.x.up_to or math.inf))
    seen &= ((x > 0) | (not plot.x.logarithmic)) & ((y > 0) | (not plot.y.logarithmic))
    return _span(x[seen], plot.x, 0.04), _span(y[seen], plot.y, 0.2 if plot.one_scale else 0.08)


def _span(values: Any, axis: Axis, margin: float) -> tuple[float, float]:
    low, high = (float(values.min()), float(values.max())) if len(values) else (1.0, 1.0)
    if axis.logarithmic:
        low, high = math.log10(low), math.log10(high)
        spare = max((high - low) * margin, (1.1 - (high - low)) / 2)
        return 10 ** (low - spare), 10 ** (high + spare)
    if axis.from_zero:
        # Noise about zero does not move the axis off it.
        low, high = (0 if low > -0.003 * high else min(low, 0)), max(high, 0)
    spare = (high - low) * margin if high - low > 1e-9 else abs(high) * margin or 1
    return (0 if axis.from_zero and low == 0 else low - spare), axis.up_to or high + spare


def _rule(ruler: PlotAxis, axis: Axis, span: tuple[float, float], most: float) -> None:
    if axis.logarithmic:
        decades = range(math.floor(math.log10(span[0])), math.ceil(math.log10(span[1])) + 1)
        length = math.log10(span[1] / span[0])
        steps = (1, 2, 5) if length * 3 <= most else (1,)
        major = [step * 10.0**power for power in decades[:: math.ceil(length / most / 1.3)] for step in steps]
        minor = [step * 10.0**power for power in decades for step in range(1, 10)] if length < 12 else []
        ruler.set_major_locator(FixedLocator([tick for tick in major if span[0] <= tick <= span[1]]))
        ruler.set_minor_locator(FixedLocator([]))
        ruler.set_minor_formatter(NullFormatter())
        ruler.set_major_formatter(FuncFormatter(lambda value, _: _power_label(value)))
        # One collection draws ten times as fast as a tick for each line.
        axes: Any = ruler.axes
        lines, across = (axes.vlines, "x") if ruler is axes.xaxis else (axes.hlines, "y")
        transform = getattr(axes, f"get_{across}axis_transform")()
        lines(minor, 0, 1, transform=transform, color="#e4e4e4", lw=0.35, zorder=0)
    else:
        ticks = _even_ticks(span, most)
        ruler.set_major_locator(FixedLocator(list(ticks)))
        ruler.set_major_formatter(FixedFormatter(list(ticks.values())))
    ruler.grid(color="#c8c8c8", lw=0.4)
    ruler.set_tick_params(length=2.5, width=0.6, pad=2, labelsize=_KEY)


def _even_ticks(span: tuple[float, float], most: float) -> dict[float, str]:
    least = (span[1] - span[0]) / most
    power = math.floor(math.log10(least))
    gap = next(gap for step in (1, 2, 5, 10) if (gap := step * 10.0**power) >= least)
    ticks = gap * np.arange(math.floor(span[0] / gap), math.ceil(span[1] / gap) + 1)
    places = max(0, -math.floor(math.log10(gap) + 1e-6))
    return {tick: f"{tick:z.{places}f}".replace("-", "−") for tick in ticks if span[0] <= tick <= span[1]}


def _power_label(value: float) -> str:
    return rounded(value, Unit(""), Rounding(figures=1)).removeprefix("1×")
