"""The functions of single channels, against scipy and closed forms."""

import math
from functools import reduce

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal, stats

import windlang
from windlang.stdlib.series.statistics import Moments, moments_of

NOISE = np.random.default_rng(1).gamma(2, size=2001)


def value(text, **variables):
    return windlang.evaluate(text, **variables)


@pytest.mark.parametrize(("scale", "offset"), [(1, 0), (1, 1e8), (1e200, 0), (1e-200, 0)])
def test_moments_against_scipy(scale, offset):
    found, n = value("STATS(x, time=0.1)", x=NOISE * scale + offset), len(NOISE)
    assert_allclose(found["mean"], NOISE.mean() * scale + offset)
    assert_allclose(found["median"], np.median(NOISE) * scale + offset)
    assert_allclose(found["std"], NOISE.std(ddof=1) * scale)
    assert_allclose(found["skewness"], stats.skew(NOISE) * ((n - 1) / n) ** 1.5, rtol=1e-6)
    assert_allclose(found["kurtosis"], stats.kurtosis(NOISE, fisher=False) * ((n - 1) / n) ** 2 - 3, rtol=1e-6)


def test_the_crossing_rate_of_a_sine_is_its_frequency():
    time = np.linspace(0, 10, 1001)
    found = value("STATS(x, time=t)", x=np.cos(2 * np.pi * 1.5 * time), t=time)
    assert_allclose(found["crossing_rate"], 1.5)
    assert "crossing_rate" not in value("STATS([1, 2, 4, 9])")
    assert value("STATS([1, 2, 4, 9])")["median"] == 3


def test_pooled_moments_are_those_of_the_whole():
    parts = [NOISE[:5], np.array([np.nan]), np.full(4, 7.0), NOISE[5:] + 30]
    pooled = reduce(Moments.pooled, map(moments_of, parts))
    assert_allclose(pooled, moments_of(np.concatenate(parts)), rtol=1e-12)


def test_statistics_say_what_they_leave_out(script):
    found = script.value("STATS(TABLE(a=[1, NAN, 3], b=[NAN, NAN, NAN], c=0.1))")
    assert_array_equal(found["missing"], [1, 3, 0])
    assert_array_equal(found["mean"], [2, np.nan, 0.1])
    assert [found[title][2] for title in ("range", "std", "skewness", "kurtosis")] == [0] * 4
    assert script.warnings == ["missing values are left out: 1 of a, 3 of b, in 3 rows"]


@pytest.mark.parametrize("edges", [{"low": 2}, {"high": 0.3}, {"low": 2, "high": 0.3}])
def test_the_filter_is_a_butterworth_edge_or_two_run_both_ways_from_rest(edges):
    sections = np.vstack([signal.butter(1, cut_off, kind, fs=20, output="sos") for kind, cut_off in edges.items()])
    expected = signal.sosfilt(sections, signal.sosfilt(sections, NOISE)[::-1])[::-1]
    arguments = ", ".join(f"{kind}_pass={cut_off}" for kind, cut_off in edges.items())
    assert_allclose(value(f"FILTER(x, {arguments}, time=0.05)", x=NOISE), expected, atol=1e-10)


def test_the_filter_warns_of_a_large_mean_and_keeps_gaps(script):
    found = script.value("FILTER([100, 101, NAN, 101, 100], low_pass=0.2, time=1)")
    assert_array_equal(np.isnan(found), [False, False, True, False, False])
    assert "spoils both ends" in script.warnings[0]
    assert "Nyquist" in script.error("FILTER([1, 2], low_pass=0.6, time=1)").message


@pytest.mark.parametrize("window", [1, 2, 7, 2001, 5000])
def test_moving_average_against_a_loop(window):
    expected = [NOISE[max(0, row + 1 - window) : row + 1].mean() for row in range(len(NOISE))]
    assert_allclose(value("MOVING_AVERAGE(x, p, time=0.1)", x=NOISE, p=window / 10), expected)


def test_a_spike_or_a_gap_spoils_no_later_average(script):
    found = script.value("MOVING_AVERAGE([1e30, 1, 3, NAN, 5, 7], 2, time=1)")
    assert_array_equal(found[2:], [2, 3, 5, 6])


def test_crosstalk_and_load_rose():
    pair = value("CROSSTALK([1, 0], [0, 1], [1, 2, 3, 4])")
    assert_array_equal([pair["first"], pair["second"]], [[1, 2], [3, 4]])
    rose = value("LOAD_ROSE([1, 0], [0, 2], 3)")
    assert rose.titles == ("Sector01", "Sector02", "Sector03")
    assert_allclose(rose.columns, [[0.75**0.5, 1], [0, 2], [-(0.75**0.5), 1]], atol=1e-15)


def test_azimuth_average_and_periodic_part(script):
    script("x = [1, 3, 10, 20]\nangle = [10, 390, -170, 180]")
    found = script.value("AZIMUTH_AVERAGE(x, angle, bins=2)")
    assert_array_equal(found.columns, [[20, 185], [2, 15], [2, 2]])
    assert_allclose(script.value("PERIODIC_PART(x, angle, bins=2)"), 2 + 13 * np.array([80, 60, 100, 90]) / 180)
    assert_array_equal(script.value("AZIMUTH_AVERAGE(x, angle, bins=4).mean"), [2, np.nan, 15, np.nan])
    assert "2 of the 4 azimuth bins are empty" in script.warnings[0]


def test_peaks_by_slope_and_by_threshold():
    history = np.array([5, 5, 1, 4, 4, 2, 6, 6, 0.0])
    turns = value("PEAKS(x, time=0.5)", x=history)
    assert_array_equal(turns["row"], [3, 5, 6, 8])
    assert_array_equal(turns["time"], [1, 2, 2.5, 3.5])
    assert turns["kind"].tolist() == ["trough", "peak", "trough", "peak"]
    assert_array_equal(value("PEAKS(x, above=4, below=2).row", x=history), [1, 3, 7, 9])
    assert len(value("PEAKS([1, 1, 1])")) == 0


def test_the_peak_finder_recovers_the_top_of_a_parabola():
    samples = 9 - (np.arange(5.0) - 2.3) ** 2
    assert_allclose(value("FIT_PEAKS(x)", x=samples), np.where(np.arange(5) == 2, 9, samples))


def test_histogram_against_numpy(script):
    found = value("HISTOGRAM(x, bins=13)", x=NOISE)
    density, edges = np.histogram(NOISE, 13, density=True)
    assert_allclose([found["centre"], found["density"]], [(edges[1:] + edges[:-1]) / 2, density])
    assert_array_equal(script.value("HISTOGRAM([-1, 0.1, 0.3, 0.7], 4, 0, 0.4).count"), [1, 1, 0, 2])
    assert script.warnings == ["2 values outside 0 to 0.4 count in the end bins"]


def test_extrapolation_of_a_symmetric_load_is_the_gaussian_peak_factor():
    time = np.linspace(0, 100, 20001)
    load = 3 + np.cos(2 * np.pi * time)
    found = value("EXTRAPOLATE(x, hours=2, quantile=0.9, time=t)", x=load, t=time)
    root = math.sqrt(2 * math.log(7200))
    assert_allclose(found["expected"], 3 + 0.5**0.5 * (root + 0.5772 / root), rtol=1e-4)
    assert_allclose(found["quantile"], 3 + 0.5**0.5 * math.sqrt(2 * math.log(7200 / -math.log(0.9))), rtol=1e-4)


def test_an_extrapolated_maximum_never_falls_as_the_time_grows(script):
    """A thrust that saturates at rated wind has a skewness near -1, where the Hermite parabola turns over."""
    script.session["x"] = -np.random.default_rng(2).gamma(4, size=6000)
    hours = [1e-4, 2e-4, 1e-3, 3e-3, 1, 8766]
    found = np.array([script.value(f"EXTRAPOLATE(x, hours={each}, time=0.1).expected[1]") for each in hours])
    assert np.isnan(found[[0, -2, -1]]).all()
    assert -4 < found[1] < found[2] < found[3]
    assert "too few crossings" in script.warnings[0]
    assert "skewness is so negative" in script.warnings[-1]


@pytest.mark.parametrize(
    "call",
    [
        "STATS(t, channels=many, time=1)",
        "STATS(t, m=4, fatigue=many, time=1)",
        "EXTRAPOLATE(t, 1, channels=many, time=1)",
        "DEL(t, 4, 1, channels=many)",
        "DEL(t, many, 1)",
        "MINER(t, 4, 1, 1, channels=many)",
        "LIFETIME_DEL([t, t], 4, [4, 8], 7, channels=many, time=1)",
        f"RAINFLOW([{', '.join('t' * 200)}], bins=4)",
    ],
    ids=lambda call: call[:30],
)
def test_naming_a_channel_or_a_table_over_and_over_counts_against_the_limit(call):
    table = windlang.Table.of([("a", "", np.sin(np.arange(2000)))])
    with pytest.raises(windlang.WindlangError, match="the limit is"):
        windlang.compile(call, limits={"array": 100_000})(t=table, many=np.ones(200))


def test_results_take_the_units_of_the_current_table(script):
    script('LOAD TABLE(Time=[0, 1, 2], Load=[1, 5, 2], units=["s", "kN"])')
    assert script.value("RAINFLOW(Load)").units == ("kN", "kN", "")
    assert script.value("HISTOGRAM(Load)").units == ("kN", "", "1/(kN)")


@pytest.mark.parametrize(
    "text",
    ["HISTOGRAM([1, 2], 1e12)", "RAINFLOW([1, 2], bins=1e6, mean_bins=1e6)", "AZIMUTH_AVERAGE([1], [1], 1e12)"],
)
def test_huge_requests_are_refused(text):
    with pytest.raises(windlang.WindlangError, match="the limit is"):
        value(text)


@pytest.mark.filterwarnings("error::RuntimeWarning", "ignore::windlang.stdlib.errors.WindlangWarning")
@pytest.mark.parametrize(
    "samples",
    [[], [1], [2, 2, 2], [np.nan] * 3, [1, np.inf, -np.inf, 2], [1e308, -1e308] * 40, [5e-324, 0, 5e-324], [1e308] * 2],
    ids=lambda samples: str(samples[:3]),
)
def test_odd_samples_give_a_result_or_a_plain_error(samples):
    calls = """STATS(x, m=4, time=1); STATS([TABLE(a=x), TABLE(a=-x)], aggregate=TRUE, m=3, cycles=1); EXTREMES(x)
        EXTRAPOLATE(x, 1, time=1); RAINFLOW(x); RAINFLOW(x, bins=3, mean_bins=3, half_weight=1); DEL(x, 0.001, time=1)
        DEL(x, 1e300, 1e-300, ultimate=1e308); MINER(x, 4, 1e-300, 1); FILTER(x, 0.1, time=1); PEAKS(x, 0, 0)
        MOVING_AVERAGE(x, 1e300, time=1e-300); CROSSTALK(x, x, [9, 9, 9, 9]); LOAD_ROSE(x, x, 4); HISTOGRAM(x)
        AZIMUTH_AVERAGE(x, x); PERIODIC_PART(x, x); FIT_PEAKS(x); GOODMAN(x, x, 1.7e308); DEL(RAINFLOW(x), 4, 1)
        LIFETIME_DEL([TABLE(a=x), TABLE(a=-x)], 4, [0, 1e308], 1e-300, years=1e308, time=1e300)
        LIFETIME_DEL([TABLE(a=x), TABLE(a=x/2)], 4, "a", 8, time=1e-320); STATS(x, time=1e308)"""
    for call in calls.replace("\n", ";").split(";"):
        try:
            assert value(call.strip(), x=np.array(samples, float)) is not None
        except windlang.WindlangError as error:
            assert error.line == 1


@pytest.mark.parametrize(("unit", "in_a_second"), [("ms", 1e3), ("us", 1e6), ("ns", 1e9)])
def test_unix_stamps_finer_than_seconds_need_their_unit(unit, in_a_second):
    stamps = (1.7e9 + np.arange(5.0)) * in_a_second
    with pytest.raises(windlang.WindlangError, match="too large to be seconds"):
        value("DERIVATIVE(x, time=t)", x=3 * np.arange(5.0), t=stamps)
    assert_allclose(value(f"DERIVATIVE(x, time=t*1[{unit}])", x=3 * np.arange(5.0), t=stamps), 3, rtol=1e-6)
