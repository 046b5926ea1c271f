import matplotlib
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from analysis._report.content import Axis, Line, Pen, Plot
from analysis._report.drawing import HALF, MAIN, draw, lay_out


def on_page(plot, size=HALF):
    axes = lay_out(plot, size).axes[0]
    return [axes.transData.transform(line.get_xydata()) for line in axes.lines]


@pytest.mark.parametrize("size", [HALF, MAIN])
@pytest.mark.parametrize(("centre", "radius"), [(500, 20), (100, 100)])
def test_a_mohr_circle_is_round(size, centre, radius):
    turn = np.linspace(0, np.pi, 91)
    circle = Line(Pen.CURVE, centre + radius * np.cos(turn), radius * np.sin(turn))
    plot = Plot("mohr", "", Axis("σ", from_zero=True), Axis("τ", from_zero=True), [circle], one_scale=True)
    width, height = np.ptp(on_page(plot, size)[0], axis=0)
    assert width == pytest.approx(2 * height)


def test_settlement_runs_down_and_decades_are_even():
    line = Line(Pen.READINGS, [1, 10, 100], [0.1, 0.2, 0.3])
    steps = np.diff(on_page(Plot("", "", Axis("t", logarithmic=True), Axis("d", downwards=True), [line]))[0], axis=0)
    assert steps[0] == pytest.approx(steps[1])
    assert steps[0][0] > 0 > steps[0][1]


def test_series_differ_without_colour():
    lines = [Line(pen, [0, 1], [0, n], series=n) for pen in (Pen.READINGS, Pen.CURVE) for n in range(5)]
    drawn = lay_out(Plot("", "", Axis("x"), Axis("y"), lines), HALF).axes[0].lines
    assert len({(line.get_marker(), str(line._unscaled_dash_pattern)) for line in drawn}) == 10


def test_long_numbers_stay_clear_of_the_axis_s_name():
    figure = lay_out(Plot("", "", Axis("x"), Axis("Settlement"), [Line(Pen.POINTS, [0, 1], [0, -3e-6])]), HALF)
    renderer, axis = FigureCanvasAgg(figure).get_renderer(), figure.axes[0].yaxis
    name = axis.label.get_window_extent(renderer)
    assert 0 < name.x0 < name.x1 < min(each.get_window_extent(renderer).x0 for each in axis.get_ticklabels())


def test_long_words_and_many_series_stay_on_the_figure():
    lines = [Line(Pen.POINTS, [n], [1e3 * n], f"{n}: " + "a long label " * (1 + n % 3), n) for n in range(12)]
    figure = lay_out(Plot("", "a title " * 12, Axis("across " * 15), Axis("up " * 30), lines), HALF, titled=True)
    figure.set_dpi(600)  # letters are fitted to whole pixels
    drawn = figure.get_tightbbox(FigureCanvasAgg(figure).get_renderer())
    assert (drawn.min > -0.01).all()
    assert (drawn.max < figure.get_size_inches() + 0.01).all()


@pytest.mark.parametrize("values", [[], [np.nan], [0.0], [5.0, 5.0], [-1.0, 1e12]])
@pytest.mark.parametrize("logarithmic", [False, True])
def test_any_data_can_be_drawn(values, logarithmic):
    axis = Axis(r"$\notacommand$ costs $5", logarithmic=logarithmic)
    assert b"<svg" in draw(Plot("", "", axis, axis, [Line(Pen.READINGS, values, values, "_$x^$")]), "svg")


def test_a_notebooks_settings_neither_count_nor_change():
    plot = Plot("", "", Axis("x"), Axis("y"), [Line(Pen.READINGS, [0, 1], [0, 1])])
    usual = draw(plot, "svg")
    with matplotlib.rc_context({"axes.facecolor": "black"}):
        assert draw(plot, "svg") == usual
        assert matplotlib.rcParams["axes.facecolor"] == "black"
