"""Spectra, bins, blocks, slopes, resampling, fits and directions, against scipy and closed forms."""

import numpy as np
import pytest
from scipy import signal, stats

from windlang import Table, WindlangError, WindlangWarning, evaluate

pytestmark = pytest.mark.filterwarnings("error")

RANDOM = np.random.default_rng(11)
TIME = np.arange(1800) * 0.05
NOISE = RANDOM.normal(size=len(TIME))
RUN = Table.of([("Time", "s", TIME), ("Flap", "kN-m", 3 + NOISE), ("Wind", "m/s", 8 + np.sin(TIME))])


def with_gap(values, *rows):
    values = np.array(values, dtype=float)
    values[list(rows)] = np.nan
    return values


@pytest.mark.parametrize(
    ("arguments", "length", "overlap"),
    [("", 400, 200), (", segment=10, overlap=0.75", 200, 150), (", segment=5.05", 101, 50), (", segment=90", 1800, 0)],
)
def test_psd_is_scipys_welch(arguments, length, overlap):
    found = evaluate(f"PSD(Flap{arguments})", RUN)
    frequency, density = signal.welch(RUN["Flap"], 20, nperseg=length, noverlap=overlap)
    assert (found["frequency"], found["psd"]) == (pytest.approx(frequency), pytest.approx(density))
    assert found.units == ("Hz", "(kN-m)^2/Hz")


def test_psd_of_a_sine_integrates_to_its_variance():
    found = evaluate("PSD(x, segment=10, time=0.05)", x=3 * np.sin(2 * np.pi * 2 * TIME))
    assert found["frequency"][found["psd"].argmax()] == pytest.approx(2)
    assert found["psd"].sum() * 0.1 == pytest.approx(4.5)


def test_psd_leaves_out_segments_with_missing_values():
    with pytest.warns(WindlangWarning, match="1 values are missing, so 1 of 8 segments"):
        found = evaluate("PSD(x, time=0.05)", x=with_gap(NOISE, 5))
    assert found["psd"] == pytest.approx(signal.welch(NOISE[200:], 20, nperseg=400)[1])


@pytest.mark.parametrize(
    "times",
    [
        ("Time", "min", TIME / 60),
        ("time_ms", "", TIME * 1000),
        ("Elapsed", "sec", TIME),
        ("Timestamp", "", (np.datetime64("2024-02-29T23:59") + (TIME * 1000).round().astype("m8[ms]")).astype(str)),
    ],
)
def test_time_is_found_and_turned_into_seconds(times):
    table = Table.of([times, ("x", "", 2 * TIME)])
    assert evaluate("DERIVATIVE(x)", table) == pytest.approx(np.full(len(TIME), 2))


def test_a_time_channel_that_is_named_keeps_its_units():
    table = Table.of([("x", "", [0, 36, 72]), ("Age", "h", [0, 1, 2])])
    assert evaluate("DERIVATIVE(x, time=Age)", table) == pytest.approx([0.01] * 3)


def test_bins_are_scipys():
    wind, power = RUN["Wind"], RUN["Flap"]
    found = evaluate("BIN(Wind, Flap)", RUN)
    edges = np.arange(6.75, 9.3, 0.5)
    assert found["centre"].tolist() == [7, 7.5, 8, 8.5, 9]
    assert found["x"] == pytest.approx(stats.binned_statistic(wind, wind, "mean", edges)[0])
    for title, statistic in {
        "count": "count",
        "minimum": "min",
        "mean": "mean",
        "maximum": "max",
        "std": stats.tstd,
    }.items():
        assert found[title] == pytest.approx(stats.binned_statistic(wind, power, statistic, edges)[0])
    assert found.units == ("m/s", "m/s", "", *["kN-m"] * 4)


def test_a_bin_holds_its_lower_edge_and_thin_bins_can_be_left_out():
    found = evaluate("BIN([0.15, 0.2, 0.25, 0.34, 9], [1, 3, 5, 9, 0], width=0.1, min_count=2)")
    assert (found["centre"], found["mean"].tolist()) == (pytest.approx([0.2, 0.3]), [2, 7])


def test_block_statistics_of_a_channel_and_of_a_table():
    blocks = RUN["Flap"].reshape(3, 600)
    one, every = evaluate("BLOCK_STATS(Flap, 30)", RUN), evaluate("BLOCK_STATS(run, 30)", run=RUN)
    assert (one["Time"].tolist(), every["count"].tolist()) == ([0, 30, 60], [600] * 3)
    expected = [blocks.mean(1), blocks.min(1), blocks.max(1), blocks.std(1, ddof=1)]
    np.testing.assert_allclose([one[title] for title in ("mean", "minimum", "maximum", "std")], expected)
    np.testing.assert_allclose([every[f"Flap{suffix}"] for suffix in ("", "_min", "_max", "_std")], expected)


def test_the_closing_row_of_a_run_makes_no_block():
    assert evaluate("BLOCK_STATS(RANGE(0, 20), 10, time=1)")["mean"].tolist() == [4.5, 14.5]


def test_derivative_is_exact_for_a_parabola_at_uneven_times():
    times = np.array([0, 1, 2.1, 3, 4.4, 5])
    assert evaluate("DERIVATIVE(3*t^2 - t, time=t)", t=times) == pytest.approx(6 * times - 1)


def test_derivative_is_not_spoilt_by_times_that_were_printed_short():
    times = 5 + np.arange(2000) * 0.00625
    assert evaluate("DERIVATIVE(x, time=t)", x=7 * times, t=times.round(3)) == pytest.approx(np.full(2000, 7), rel=1e-5)


def test_resampling_draws_straight_lines():
    table = Table.of([("Load", "kN", [0, 10, 30]), ("Time", "s", [1, 2, 3.5])])
    found = evaluate("RESAMPLE(run, 0.5)", run=table)
    assert (found.titles, found.units) == (("Time", "Load"), ("s", "kN"))
    assert found["Time"].tolist() == [1, 1.5, 2, 2.5, 3, 3.5]
    assert found["Load"] == pytest.approx([0, 5, 10, 50 / 3, 70 / 3, 30])


def test_resampling_leaves_out_every_part_of_a_date():
    found = evaluate("RESAMPLE(TABLE(Year=2024, Month=[1, 2], Day=[31, 1], Hour=[23, 0], Wind=[4, 6]), 1800)")
    assert found.titles == ("Time", "Wind")
    assert found["Wind"].tolist() == [4, 5, 6]


def test_missing_values_stay_missing_in_slopes_and_resampling():
    with pytest.warns(WindlangWarning, match="leaves 3 slopes missing"):
        slope = evaluate("DERIVATIVE(x, time=1)", x=with_gap(range(7), 3))
    np.testing.assert_allclose(slope, with_gap([1] * 7, 2, 3, 4))
    with pytest.warns(WindlangWarning, match="stay missing"):
        found = evaluate("RESAMPLE(x, 0.05, time=0.1)", x=with_gap(range(5), 2))
    np.testing.assert_allclose(found["x"], with_gap(np.arange(9) / 2, 3, 4, 5))


def test_a_line_is_scipys():
    expected = stats.linregress(RUN["Wind"], RUN["Flap"] + RUN["Wind"])
    for call in ("FIT(Wind, Flap + 1*Wind)", "REGRESSION(Flap + 1*Wind, Wind)"):
        assert evaluate(f"{call}.coefficients", RUN) == pytest.approx([expected.intercept, expected.slope])
        assert evaluate(f"{call}.errors", RUN) == pytest.approx([expected.intercept_stderr, expected.stderr])
        assert evaluate(f"{call}.r2", RUN) == pytest.approx(expected.rvalue**2)


def test_a_polynomial_is_numpys():
    y = 2 - TIME + 0.01 * TIME**3 + NOISE
    coefficients, covariance = np.polyfit(TIME, y, 3, cov=True)
    assert evaluate("FIT(x, y, degree=3).coefficients", x=TIME, y=y) == pytest.approx(coefficients[::-1])
    assert evaluate("FIT(x, y, degree=3).errors", x=TIME, y=y) == pytest.approx(np.diag(covariance)[::-1] ** 0.5)


def test_a_polynomial_far_from_zero_still_fits():
    assert evaluate("FIT(1.7e9 + t, t^3, degree=3).fitted", t=np.arange(9.0)) == pytest.approx(
        np.arange(9) ** 3, abs=1e-6
    )


def test_multiple_regression_solves_the_normal_equations():
    terms = np.column_stack([np.ones(len(TIME)), RUN["Wind"], TIME])
    y = terms @ [1, 2, -0.1] + NOISE
    expected = np.linalg.solve(terms.T @ terms, terms.T @ y)
    residuals = y - terms @ expected
    variance = residuals @ residuals / (len(y) - 3)
    found = evaluate("REGRESSION(y, Wind, Time).terms", RUN, y=y)
    assert found["term"].tolist() == ["constant", "Wind", "Time"]
    assert found["coefficient"] == pytest.approx(expected)
    assert found["error"] == pytest.approx(np.diag(variance * np.linalg.inv(terms.T @ terms)) ** 0.5)
    assert evaluate("REGRESSION(y, Wind, Time).r2", RUN, y=y) == pytest.approx(1 - residuals.var() / y.var())
    assert evaluate("REGRESSION(y, Wind, Time).residuals", RUN, y=y) == pytest.approx(residuals)


def test_directions_are_scipys():
    angles = (355 + 25 * NOISE) % 360
    assert evaluate("CIRCULAR_MEAN(x)", x=angles) == pytest.approx(stats.circmean(angles, 360))
    assert evaluate("CIRCULAR_STD(x)", x=angles) == pytest.approx(stats.circstd(angles, 360))
    assert evaluate("CIRCULAR_MEAN([350, 10])") == pytest.approx(0, abs=1e-9)
    assert evaluate("CIRCULAR_STD([77, 77, 77])") == pytest.approx(0, abs=1e-9)
    # For two directions 30 degrees either side, Yamartino's epsilon is sin 30.
    assert evaluate('CIRCULAR_STD([330, 30], "yamartino")') == pytest.approx(30 * (1 + 0.1547005 / 8))


@pytest.mark.parametrize(
    ("call", "warning"),
    [
        ("BIN([1, 1, 1], [2, 4, gap])", "1 of 3 rows have missing values"),
        ("BIN([1, 1, 5], [2, 4, 6])", "1 bins have only one row"),
        ("FIT([1, 2, 3, gap], [2, 4, 7, 1])", "1 of 4 rows have missing values"),
        ("FIT([1, 2], [2, 4])", "errors are missing"),
        ("FIT([1, 2, 3], [0.1, 0.1, 0.1])", "r2 is missing"),
        ("CIRCULAR_MEAN([10, gap])", "1 of 2 rows have missing values"),
        ("BLOCK_STATS([1, 2, gap, 4, 5, 6], 3, time=1)", "missing values are left out: 1 of x"),
        ("BLOCK_STATS(RANGE(1, 8), 3, time=1)", "last 2 rows do not fill a block"),
        ("BLOCK_STATS(RANGE(1, 6), 3, time=[0, 1, 2, 6, 7, 8])", "1 gaps among steps of 1 s"),
        ("DERIVATIVE([1, 2, 3, 4], time=[0, 1, 2, 9])", "bridges 1 gaps"),
        ("RESAMPLE(SIN(RANGE(0, 99)), 5, time=1)", "too long to follow"),
        ('BLOCK_STATS(TABLE(Time=[0, 1], Yaw=[359, 1], units=["s", "deg"]), 2)', "jump by a turn"),
        ('RESAMPLE(TABLE(Time=[0, 1], x=[1, 2], Case="a"), 1)', "text are left out: Case"),
    ],
)
def test_nothing_is_passed_over_in_silence(call, warning):
    with pytest.warns(WindlangWarning, match=warning):
        evaluate(call, gap=np.nan)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("PSD(RANGE(1, 9))", "no current table"),
        ("PSD(RANGE(1, 9), time=[0, 1, 2, 3, 5, 6, 7, 8, 9])", "uneven: 2 s after row 4"),
        ("PSD(RANGE(1, 9), segment=256, time=1)", "segment must be from 4 s to the 9 s"),
        ("PSD(RANGE(1, 1e6), segment=1e5, overlap=0.99999, time=1)", "limit"),
        ("DERIVATIVE([1, 2, 3], time=[0, 1, 1])", "time must rise"),
        ("DERIVATIVE([1, 2, 3], time=[0, 1])", "2 times for 3 values"),
        ("DERIVATIVE([1], time=1)", "at least 2 rows"),
        ("DERIVATIVE([0, 1e100], time=1e-300)", "overflows"),
        ('DERIVATIVE([1, 2], time=TABLE(t=["01/02/2024", "01/03/2024"]).t)', "cannot tell the time"),
        ("RESAMPLE([1, 2], 1e-12, time=1)", "limit"),
        ("BLOCK_STATS([1, 2, 3], 600, time=1)", "less than a period"),
        ("BIN([1, 2], [1, 2, 3])", "y has 3 values, but x has 2"),
        ("BIN([1, 2], [1, 2], width=1e-300)", "too small"),
        ("FIT([1, 1, 2], [1, 2, 3], degree=2)", "3 different values"),
        ("REGRESSION([1, 5, 2, 8], [1, 2, 3, 4], [3, 5, 7, 9])", "not independent"),
        ("REGRESSION([1, 5, 2], [4, 4, 4])", "x1 is constant"),
        ("CIRCULAR_MEAN([0, 180])", "cancel out"),
    ],
)
def test_what_has_no_answer_is_refused(call, message):
    with pytest.raises(WindlangError, match=message):
        evaluate(call)


def test_results_show_and_plot(script):
    script.session["data"] = RUN
    script("fit = FIT(Wind, Flap)\nPRINT fit")
    assert script.tables[0]["units"].tolist() == ["kN-m", "(kN-m)/(m/s)"]
    assert "over 1800 rows" in script.text
    script("FOR result IN [fit, PSD(Flap), BIN(Wind, Flap), BLOCK_STATS(data, 10)]\nPLOT result\nEND")
    assert not script.warnings


@pytest.mark.parametrize(
    ("title", "unit", "turn", "warns"),
    [
        ("A", "Degree", 360, True),
        ("A", "radians", 2 * np.pi, True),
        ("WindDir", "", 360, True),
        ("Dir", "kN", 360, False),
        ("A", "", 360, False),
    ],
)
def test_averaging_an_angle_that_jumps_by_a_turn_warns(script, title, unit, turn, warns):
    script(f'LOAD TABLE(Time=RANGE(0, 3), {title}=[0.02, 0.98, 0.03, 0.97]*{turn}, units=["s", "{unit}"])')
    for call in ("BLOCK_STATS(data, 2)", f"MOVING_AVERAGE({title}, 2)", f"BIN(Time, {title}, 10)"):
        script.value(call)
    assert sum("jump by a turn" in warning for warning in script.warnings) == 3 * warns
