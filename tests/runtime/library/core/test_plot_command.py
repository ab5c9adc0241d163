"""What PLOT makes of its arguments."""

import numpy as np
import pytest
from support.plots import plotted
from support.sessions import EXAMPLES, Script

from windlang.runtime.embed.session import interpreter_of
from windlang.runtime.session.pictures import illustrate
from windlang.stdlib.table import Table, View

RUN = 'LOAD TABLE(Time=[0, 1, 2], Thrust=[5, 7, 6], Drag=[1, 2, 3], Speed=[50, 51, 53], units=["s", "kN", "kN", "rpm"])'
FAMILY = Table.of(
    [("wind", "m/s", [4, 8, 4, 8]), ("pitch", "deg", [2, 2, -1, -1]), ("power", "W", [1000, 8000, 2000, 9000])],
    "sweep",
    [View("wind", ("power",), "pitch")],
)


def axes(figure):
    return [(panel.x_label, panel.y_label) for panel in figure.panels]


def curves(figure):
    return [(each.label, each.x.tolist(), each.y.tolist()) for panel in figure.panels for each in panel.curves]


@pytest.mark.parametrize(
    "what", ["Thrust", "C2", "data.Thrust", "data[2]", 'data, "Thrust"', "data, 2", 'data, 1, "thrust"']
)
def test_a_channel_goes_against_time_with_its_name_and_units(script, what):
    figure = plotted(script, f"{RUN}\nPLOT {what}")
    assert axes(figure) == [("Time (s)", "Thrust (kN)")]
    assert curves(figure) == [("", [0, 1, 2], [5, 7, 6])]


@pytest.mark.parametrize("what", ["Speed, Thrust", 'data, "Speed", "Thrust"'])
def test_the_first_of_two_is_x(script, what):
    figure = plotted(script, f"{RUN}\nPLOT {what}")
    assert axes(figure) == [("Speed (rpm)", "Thrust (kN)")]
    assert curves(figure) == [("", [50, 51, 53], [5, 7, 6])]


@pytest.mark.parametrize(
    "what",
    [
        "data",
        "Time, Thrust, Drag, Speed",
        "[Thrust, Drag, Speed]",
        'data, ["Thrust", "Drag", "Speed"]',
        "data, [2, 3, 4]",
    ],
)
def test_channels_share_a_panel_when_they_share_units(script, what):
    figure = plotted(script, f"{RUN}\nPLOT {what}")
    assert axes(figure) == [("Time (s)", "Thrust, Drag (kN)"), ("Time (s)", "Speed (rpm)")]
    assert [label for label, _, _ in curves(figure)] == ["Thrust", "Drag", ""]


def test_arithmetic_keeps_the_time_but_claims_no_units(script):
    assert axes(plotted(script, f"{RUN}\nPLOT ABS(Thrust)*2")) == [("Time (s)", "ABS(Thrust)*2")]


@pytest.mark.parametrize("what", ["SORT(Thrust)", "Thrust[[3, 1, 2]]", "[9, 8, 7]", "Time"])
def test_values_that_are_not_a_history_go_against_their_rows(script, what):
    (panel,) = plotted(script, f"{RUN}\nPLOT {what}").panels
    assert (panel.x_label, panel.curves[0].x.tolist()) == ("row", [1, 2, 3])


def test_time_need_not_be_the_first_channel(script):
    figure = plotted(script, "PLOT TABLE(Load=[4, 2, 3], Time=[0, 1, 2])")
    assert axes(figure) == [("Time", "Load")]


@pytest.mark.parametrize("what", ["t", "t.power", "t.wind, t.power", 't, "wind", "power"'])
def test_a_family_splits_into_its_curves(script, what):
    script.session["t"] = FAMILY
    figure = plotted(script, f"PLOT {what}")
    assert axes(figure) == [("wind (m/s)", "power (W)")]
    assert curves(figure) == [("pitch 2 deg", [4, 8], [1000, 8000]), ("pitch -1 deg", [4, 8], [2000, 9000])]


def test_a_family_survives_a_change_of_units(script):
    script.session["t"] = FAMILY
    figure = plotted(script, "PLOT t.wind, t.power / KW")
    assert axes(figure) == [("wind (m/s)", "power (kW)")]
    assert [y for _, _, y in curves(figure)] == [[1, 8], [2, 9]]


def test_across_a_family_the_old_axis_tells_the_curves_apart(script):
    script.session["t"] = FAMILY
    figure = plotted(script, "PLOT t.pitch, t.power")
    assert curves(figure) == [("wind 4 m/s", [2, -1], [1000, 2000]), ("wind 8 m/s", [2, -1], [8000, 9000])]


def test_a_view_whose_title_is_there_twice_is_passed_over(script):
    script.session["t"] = FAMILY.with_channel("power", "kW", 1.0)
    assert [y for _, y in axes(plotted(script, "PLOT t"))] == ["pitch (deg)", "power (W)", "power (kW)"]


def test_a_matrix_view_puts_each_row_in_its_cell(script):
    channels = [("mean", "kN", [1, 3, 1]), ("range", "kN", [20, 20, 10]), ("cycles", "", [5, 6, 7])]
    script.session["t"] = Table.of(channels, views=[View("mean", ("range", "cycles"), style="matrix")])
    (panel,) = plotted(script, "PLOT t").panels
    assert (panel.matrix.x.tolist(), panel.matrix.y.tolist()) == ([1, 3], [10, 20])
    np.testing.assert_array_equal(panel.matrix.values, [[7, np.nan], [5, 6]])


def test_a_wide_table_says_what_it_leaves_out(script):
    script.session["t"] = Table.of((f"ch{number}", f"u{number}", [0, 1]) for number in range(10))
    figure = plotted(script, "PLOT t")
    assert len(figure.panels) == 6
    assert "3 of 9 channels (ch7, ch8, ch9)" in figure.note


def test_one_measured_channel_against_another_is_a_cloud_of_points(script):
    script("t = RANGE(0, 100, 0.1)")
    assert plotted(script, "PLOT SIN(t), COS(3*t)").panels[0].curves[0].style == "points"
    assert plotted(script, "PLOT SIN(t/16), COS(t/16)").panels[0].curves[0].style == "line"


def test_strings_name_bars(script):
    (panel,) = plotted(script, 'PLOT ["flap", "edge"], [3, 5]').panels
    assert (panel.x_names, panel.curves[0].style) == (("flap", "edge"), "bars")


@pytest.mark.parametrize(
    ("what", "names"), [("a, b", ["a", "b"]), ("[a, b]", ["a", "b"]), ("[a.y, b.y]", ["a.y", "b.y"])]
)
def test_tables_are_drawn_over_one_another(script, what, names):
    figure = plotted(script, f"a = TABLE(x=[1, 2], y=[3, 4])\nb = TABLE(x=[1, 2, 3], y=[5, 6, 7])\nPLOT {what}")
    assert len(figure.panels) == 1
    assert curves(figure) == [(names[0], [1, 2], [3, 4]), (names[1], [1, 2, 3], [5, 6, 7])]


def test_a_function_plots_its_own_variables(script):
    figure = plotted(script, "DEF show(t)\n  PLOT t.x, t.y\nEND\nshow(TABLE(x=[1, 2], y=[3, 4]))")
    assert (axes(figure), curves(figure)) == ([("x", "y")], [("", [1, 2], [3, 4])])


def test_options_replace_what_was_found(script):
    options = 'title="T", x_label="X", y_label="Y", labels=["one", 2], style="points", log_y=TRUE'
    figure = plotted(script, f"{RUN}\nPLOT Time, [Thrust*k FOR k IN [1, 2]], {options}")
    (panel,) = figure.panels
    assert (figure.title, panel.x_label, panel.y_label, panel.log_x, panel.log_y) == ("T", "X", "Y", False, True)
    assert [(curve.label, curve.style) for curve in panel.curves] == [("one", "points"), ("2", "points")]


def test_a_logarithmic_axis_warns_of_negative_values(script):
    assert script("PLOT [1, -2, -3], log_y=TRUE").warnings == [
        "a logarithmic axis cannot show negative values, so 2 are left out"
    ]


@pytest.mark.parametrize(
    ("line", "message", "column"),
    [
        ("PLOT 3", "a number has no picture", 6),
        ('PLOT "Thrust"', "a string has no picture", 6),
        ("PLOT Time, [1, 2]", "[1, 2] has 2 values, but Time has 3", 12),
        ('PLOT Time, Thrust, "a.png"', "expected an array to draw, found a string", 20),
        ('PLOT data, "Time", "Trust"', "there is no channel titled Trust", 20),
        ("PLOT data, Thrust", "there is no channel 5", 12),
        ('PLOT Thrust, file="a.jpg"', "a picture cannot be saved as 'a.jpg'", 14),
        ('PLOT Thrust, labels=["a", "b"]', "labels has 2 entries, but there are 1 curves", 14),
        ('PLOT TABLE(name=["a", "b"])', "this table has no channel of numbers to draw", 6),
    ],
)
def test_errors_point_at_the_argument(script, line, message, column):
    error = script(RUN).error(line)
    assert (error.message, error.column) == (message, column)


def test_illustrations_are_written_only_when_asked_for(tmp_path):
    for plots in (False, True):
        illustrate(interpreter_of(Script(tmp_path, plots=plots).session).workspace, "a/b", FAMILY)
        assert [path.name for path in tmp_path.iterdir()] == ["a_b.png"] * plots


def test_the_winds_of_a_load_case_go_by_their_names(script):
    script('IEC class=2, category="A", hub_height=18, diameter=16, cut_in=4, rated=13, cut_out=25')
    speed, _ = plotted(script, 'PLOT DLC("1.4")').panels
    assert {curve.label for curve in speed.curves} == {f"ECD{s}R{by}" for s in "+-" for by in ("-2.0", "", "+2.0")}


@pytest.mark.parametrize(
    ("what", "labels"),
    [
        ("sweep.wind, sweep.power", ("wind (m/s)", "power (W)")),
        ("sweep.cp", ("tsr", "cp")),
        ('sweep, "thrust"', ("wind (m/s)", "thrust (N)")),
    ],
)
def test_a_rotors_sweep_has_a_curve_for_each_pitch(script, what, labels):
    script.run_file(EXAMPLES / "aerostar-rotor.ipt")("RPM_FIXED 50\nPITCH_SWEEP 0 2 2\nWIND_SWEEP 5 9 2 1\n2D_SWEEP")
    figure = plotted(script, f"PLOT {what}")
    assert axes(figure) == [labels]
    assert [(label, len(x)) for label, x, _ in curves(figure)] == [("pitch 0 deg", 3), ("pitch 2 deg", 3)]


def test_curves_in_one_unit_share_a_panel(script):
    figure = plotted(script, f"{RUN}\nPLOT [Thrust - 1, Thrust, Speed, Thrust/Speed, 1000*Thrust]")
    assert [y for _, y in axes(figure)] == [
        "Thrust - 1, Thrust (kN)",
        "Speed (rpm)",
        "Thrust/Speed (kN/rpm)",
        "1000*Thrust",
    ]
    assert [curve.label for curve in figure.panels[0].curves] == ["Thrust - 1", "Thrust"]
    assert axes(plotted(script, "PLOT [Thrust, SORT(Thrust)]")) == [
        ("Time (s)", "Thrust (kN)"),
        ("row", "SORT(Thrust) (kN)"),
    ]
