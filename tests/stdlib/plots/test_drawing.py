"""Figures in the terminal and in files."""

import re
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.plots import one_curve
from support.sessions import windlang_command

from windlang import WindlangError
from windlang.stdlib.plots.figure import Curve, Figure, Matrix, Panel
from windlang.stdlib.plots.image import lay_out, write_image
from windlang.stdlib.plots.preparation import drawable
from windlang.stdlib.plots.scales import Scale
from windlang.stdlib.plots.terminal import draw

# An old matplotlib calls names that a new pyparsing deprecates, with a warning that is also a UserWarning.
pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning", "default::DeprecationWarning")

RAMP = np.array([0.0, 1.0])
HOSTILE = "_$\\nosuch{$ <b>&\x1b[2J\x07"


def plain(figure, width=80):
    return draw(figure, width, 24, colour=False, unicode=False)


def rows_of(text):
    """The number beside each row of a plain panel, and the row."""
    return [(number.strip(), row) for number, row in re.findall(r"^(.{7}) [|+](?![-+]{20})(.*)$", text, re.MULTILINE)]


def labelled(text):
    curves = (Curve(RAMP, RAMP, text), Curve(RAMP, -RAMP, text))
    cells = Matrix(RAMP, RAMP, np.eye(2), text)
    return Figure(text, (Panel(text, text, curves, x_names=(text,)), Panel(text, text, matrix=cells)), text)


def test_points_stand_level_with_their_numbers():
    text = plain(one_curve([0, 50, 100], [0, 10, 4], "points"))
    marks = {number: row.index("*") + 9 for number, row in rows_of(text) if "*" in row}
    numbers = text.splitlines()[-2]
    assert text.splitlines()[0].split() == ["y", "0", "to", "10"]
    assert marks.keys() == {"0", "10", "4"}
    assert (marks["0"], marks["10"], marks["4"]) == (numbers.index("0"), (9 + 78) // 2, numbers.index("100") + 1)


@pytest.mark.parametrize(
    ("scale", "texts"),
    [
        (Scale(0, 1), ["0", "0.2", "0.4", "0.6", "0.8", "1"]),
        (Scale(2.4, 3.6), ["2.4", "2.6", "2.8", "3", "3.2", "3.4", "3.6"]),
        (Scale(-1e7, 3e7), ["-1e+07", "0", "1e+07", "2e+07", "3e+07"]),
        (Scale(-2, 1, log=True), ["0.01", "0.1", "1", "10"]),
        (Scale(0, 1.5, log=True), ["1", "2", "5", "10", "20"]),
    ],
)
def test_axes_are_marked_with_round_numbers_in_their_true_places(scale, texts):
    places, written = zip(*scale.ticks(7), strict=True)
    values = np.array(texts, dtype=float)
    assert list(written) == texts
    assert places == pytest.approx(((np.log10(values) if scale.log else values) - scale.low) / (scale.high - scale.low))


def test_dots_fall_in_the_characters_that_marks_would():
    figure = one_curve(*np.random.default_rng(3).random((2, 60)), "points")
    dots, marks = (draw(figure, 80, 24, colour=False, unicode=unicode).splitlines()[1:-3] for unicode in (True, False))
    assert [re.sub(r"\S", "*", row[9:]) for row in dots] == [row[9:] for row in marks]


def test_a_missing_value_leaves_a_gap():
    ((_, row),) = [each for each in rows_of(plain(one_curve(range(5), [1, 1, np.nan, 1, 1]))) if "*" in each[1]]
    assert [len(run) for run in re.findall(r"\*+| +", row)] == [18, 34, 18]


def test_a_value_between_two_gaps_gets_a_marker():
    (line,) = lay_out(one_curve(range(5), [1, 1, np.nan, 2, np.inf])).axes[0].lines
    assert line.get_markevery() == [3]
    np.testing.assert_array_equal(line.get_ydata(), [1, 1, np.nan, 2, np.nan])


@pytest.mark.parametrize("log_x", [False, True])
def test_thinning_keeps_the_extremes_of_every_pixel_and_the_gaps(log_x):
    x, y = np.arange(1.0, 100_001), np.random.default_rng(1).normal(size=100_000)
    y[50_000] = np.nan
    (thin,) = drawable(one_curve(x, y, log_x=log_x).panels[0], 100).curves
    assert len(thin.x) < 420
    assert np.isnan(thin.y).sum() == 1
    pixels = np.floor(100 * (np.log10(x) / 5 if log_x else (x - 1) / 99_999))
    for pixel in np.unique(pixels):
        assert {np.nanmin(y[pixels == pixel]), np.nanmax(y[pixels == pixel])} <= set(thin.y)


def test_thinning_points_keeps_outliers():
    x, y = np.random.default_rng(2).normal(size=(2, 50_000))
    x[123], y[123] = 40, 0.5
    (thin,) = drawable(one_curve(x, y, "points").panels[0], 100).curves
    assert len(thin.x) < 3000
    assert (thin.x.max(), thin.y.max(), thin.y.min()) == (40, y.max(), y.min())


def test_a_line_that_cannot_be_thinned_becomes_points():
    x, y = np.random.default_rng(2).random((2, 50_000))
    assert drawable(one_curve(x, y).panels[0], 100).curves[0].style == "points"
    assert drawable(one_curve(np.sort(x), y).panels[0], 100).curves[0].style == "line"


def test_one_rare_cell_of_a_large_matrix_shows_in_its_corner():
    values = np.zeros((300, 300))
    values[0, 0], values[-2, -2] = 1000, 0.5
    centres = np.arange(300.0)
    rows = [row for _, row in rows_of(plain(Figure("", (Panel("x", "y", matrix=Matrix(centres, centres, values)),))))]
    assert (rows[0], rows[-1], "".join(rows[1:-1])) == (" " * 69 + ".", "#", "")


def test_curves_differ_by_colour_or_else_by_mark():
    figure = Figure("", (Panel("x", "y", (Curve(RAMP, RAMP, "up"), Curve(RAMP, 1 - RAMP, "down"))),))
    *body, legend = draw(figure, 80, 24, colour=True, unicode=True).splitlines()
    down, up = re.findall(r"\x1b\[3\dm", body[1])[0], re.findall(r"\x1b\[3\dm", body[1])[-1]
    assert up != down
    assert re.findall(r"(\x1b\[3\dm)\S+ (\w+)", legend) == [(up, "up"), (down, "down")]
    text = draw(figure, 80, 24, colour=False, unicode=True)
    assert "\x1b" not in text
    assert text.endswith("** up   ++ down")


@pytest.mark.parametrize("width", [30, 47, 80, 200])
def test_a_plot_fits_the_terminal_and_obeys_nothing_in_its_labels(width):
    text = plain(labelled(HOSTILE + "²" * 300), width)
    assert text.isascii()
    assert all(line.isprintable() and len(line) <= width for line in text.split("\n"))


def test_users_text_is_drawn_as_it_is(tmp_path):
    write_image(labelled(HOSTILE), tmp_path / "a.svg")  # as mathtext, \nosuch would be an error
    assert ElementTree.parse(tmp_path / "a.svg").getroot().tag.endswith("svg")
    legend = lay_out(labelled("_$a$")).axes[0].get_legend()
    assert [text.get_text() for text in legend.get_texts()] == ["_$a$"] * 2


def test_characters_that_the_font_lacks_give_one_warning():
    warnings = []
    sheet = lay_out(labelled("a\U00020000"), lambda message, hint: warnings.append(message))
    assert (sheet.get_suptitle(), warnings) == ("a?", ["the picture's font lacks \U00020000, so ? stands there"])


def test_stacked_panels_cover_the_whole_of_each_curve():
    panels = (one_curve([-50, 100], RAMP).panels[0], one_curve([0, 1], RAMP).panels[0])
    top, bottom = (axes.get_xlim() for axes in lay_out(Figure("", panels)).axes)
    assert top == bottom
    assert top[0] <= -50 < 100 <= top[1]


@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.SVG", b"<?xml"), ("in/a.pdf", b"%PDF")])
def test_the_extension_picks_the_format(script, name, start):
    script(f'PLOT [1, 2], file="{name}"')
    assert (script.folder / name).read_bytes().startswith(start)


def test_a_picture_that_cannot_be_written_leaves_nothing(tmp_path):
    (tmp_path / "a.png").mkdir()
    with pytest.raises(WindlangError, match="cannot write"):
        write_image(one_curve(RAMP, RAMP), tmp_path / "a.png")
    assert [path.name for path in tmp_path.rglob("*")] == ["a.png"]


def test_the_host_keeps_its_matplotlib_as_it_was(tmp_path):
    program = """
import sys, windlang
session = windlang.Session()
session.run("PLOT [1, 2]")
assert "matplotlib" not in sys.modules
import matplotlib
before = repr(dict.items(matplotlib.rcParams))
session.run('PLOT [1, 2], file="a.png"')
assert "matplotlib.pyplot" not in sys.modules and repr(dict.items(matplotlib.rcParams)) == before
"""
    done = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (0, "")


@st.composite
def odd_figures(draw_one):
    points = np.array(draw_one(st.lists(st.tuples(st.floats(), st.floats()), max_size=5))).reshape(-1, 2)
    flags = draw_one(st.fixed_dictionaries(dict.fromkeys(("log_x", "log_y", "equal_scales"), st.booleans())))
    x, y = points.T
    style = draw_one(st.sampled_from(["line", "points", "bars", "matrix"]))
    if style != "matrix":
        return one_curve(x, y, style, **flags)
    centres, first = np.unique(x[np.isfinite(x)], return_index=True)
    return Figure("", (Panel("x", "y", matrix=Matrix(centres, RAMP, np.tile(y[first], (2, 1))), **flags),))


@settings(derandomize=True, deadline=None, max_examples=200)
@given(odd_figures())
def test_any_numbers_draw_in_the_terminal(figure):
    text = plain(figure)
    assert "no values" in text or any(row.strip() for _, row in re.findall(r"^(.*?) [|+](.*)", text, re.MULTILINE)[:-1])


@settings(derandomize=True, deadline=None, max_examples=15)
@given(odd_figures())
def test_any_numbers_draw_to_a_file(tmp_path_factory, figure):
    path = tmp_path_factory.mktemp("odd") / "a.svg"
    write_image(figure, path)
    assert path.read_bytes().rstrip().endswith(b"</svg>")


def test_panels_of_one_family_have_one_legend():
    panel = Panel("x", "y", (Curve(RAMP, RAMP, "up"), Curve(RAMP, -RAMP, "down")))
    alike, unlike = Figure("", (panel, panel)), Figure("", (panel, panel._replace(curves=panel.curves[::-1])))
    assert (plain(alike).count("down"), plain(unlike).count("down")) == (1, 2)
    assert [axes.get_legend() is None for figure in (alike, unlike) for axes in lay_out(figure).axes] == [1, 1, 0, 0]
    assert len(lay_out(alike).legends) == 1


def test_a_count_is_marked_in_whole_numbers():
    figure = one_curve([0, 1, 2], [9, 3, 1])
    assert plain(figure).splitlines()[-2].split() == ["0", "1", "2"]
    assert not (lay_out(figure).axes[0].get_xticks() % 1).any()


def test_a_picture_is_written_whatever_backend_the_environment_names(tmp_path, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "not_installed")
    (tmp_path / "plot.wind").write_text('PLOT [1, 2], file="curve.svg"')
    assert windlang_command("run", tmp_path / "plot.wind", "--out", tmp_path).returncode == 0
    assert b"<svg" in (tmp_path / "curve.svg").read_bytes()
