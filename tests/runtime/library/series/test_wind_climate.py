import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import windlang
from windlang.runtime.session.pictures import figure_of
from windlang.stdlib.limits import DEFAULT_LIMITS
from windlang.stdlib.plots import image, terminal, views


def test_a_rose_counts_by_sector_and_speed(script):
    script("""LOAD TABLE(V=[1, 5, 5, 9, 4, 0, 0.2, 3], D=[350, 44.9, 45, 360, -90, 180, 180, 315], units=["m/s", "deg"])
rose = WIND_ROSE(V, D, sectors=4, edges=[0.5, 4, 8])""")
    rose = script["rose"]
    assert rose.titles == ("direction", "count", "mean", "frequency", "0.5 to 4 m/s", "4 to 8 m/s", "from 8 m/s")
    expected = [[0, 4, 4.5, 50, 25, 12.5, 12.5], [90, 1, 5, 12.5, 0, 12.5, 0], [180, 0, np.nan, 0, 0, 0, 0]]
    assert_allclose(np.transpose(rose.columns), [*expected, [270, 1, 4, 12.5, 0, 12.5, 0]])
    assert rose.name == "wind rose of V, 25 % calm"


def test_a_rose_agrees_with_numpys_histogram_and_leaves_out_missing_rows():
    random = np.random.default_rng(1)
    speed, direction = 8 * random.weibull(2, 5000), random.uniform(0, 360, 5000)
    speed[0] = direction[1] = np.nan
    with pytest.warns(windlang.WindlangWarning, match="2 of 5000 rows"):
        rose = windlang.evaluate("WIND_ROSE(v, d, 16)", v=speed, d=direction)
    edges = [float(title.split()[0]) for title in rose.titles[4:-1]] + [float(rose.titles[-1].split()[1]), 1e9]
    counts, *_ = np.histogram2d((direction[2:] + 11.25) % 360, speed[2:], [np.linspace(0, 360, 17), edges])
    assert_allclose(np.transpose(rose.columns[4:]), 100 * counts / 4998)


def test_a_rose_is_drawn_clockwise_from_north():
    rose = windlang.evaluate("WIND_ROSE([1, 1, 5, 5], [90, 90, 90, 180], 4, [0, 2])")
    figure = views.table_figure(rose, DEFAULT_LIMITS)
    (axes,) = image.lay_out(figure).axes
    outer = axes.containers[1][1]  # the faster class, from the east
    assert (outer.get_y(), outer.get_height()) == (50, 25)
    (x, y), centre = axes.transData.transform([(outer.get_center()[0], 75), (0, 0)])
    assert x > centre[0] and y == pytest.approx(centre[1])
    rows = [line for line in terminal.draw(figure, 80, 30, colour=False, unicode=False).splitlines() if "*" in line]
    assert np.argmin([row.index("*") for row in rows]) > 0.6 * len(rows)  # the southern sector reaches furthest west


def test_the_likelihood_fit_is_scipys(script):
    script.session["v"] = speeds = 8.5 * np.random.default_rng(2).weibull(2.2, 3000)
    shape, _, scale = stats.weibull_min.fit(speeds, floc=0)
    script("site = WEIBULL_FIT(JOIN(v, 0))")
    found = script.value("[site.shape, site.scale, site.mean, site.count]")
    assert_allclose(found, [shape, scale, stats.weibull_min.mean(shape, 0, scale), 3000], rtol=1e-4)
    assert "1 of 3001 speeds are 0" in script.warnings[0]


def test_the_energy_fit_keeps_the_mean_cube_and_the_time_above_the_mean(script):
    script.session["v"] = speeds = np.append(np.random.default_rng(3).gamma(4, 2, 2000), np.zeros(50))
    script('site = WEIBULL_FIT(v, "energy")')
    fitted = stats.weibull_min(script.value("site.shape"), 0, script.value("site.scale"))
    assert_allclose([fitted.moment(3), fitted.sf(speeds.mean())], [np.mean(speeds**3), np.mean(speeds > speeds.mean())])
    bars, line = figure_of(None, script["site"]).panels[0].curves
    assert_allclose(line.y, fitted.pdf(line.x), atol=1e-4)
    assert math.isclose(bars.y.sum() * np.diff(bars.x)[0], 1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("WIND_ROSE([5, -999], [10, 20])", "speed is -999 in row 2"),
        ("WIND_ROSE([5, 6], [10, 9999])", "direction is 9999 in row 2"),
        ("WIND_ROSE([5, 6], [10])", "direction has 1 values"),
        ("WIND_ROSE([5, 6], [10, 20], edges=[4, 2])", "rising"),
        ("WIND_ROSE([5], [10], 360, RANGE(1, 1e6))", "the limit is"),
        ("WEIBULL_FIT([5, -999])", "speed is -999"),
        ("WEIBULL_FIT([0, 5, 5])", "two different speeds"),
        ("WEIBULL_FIT([5, 5.001, 5.002])", "no Weibull distribution"),
    ],
)
def test_what_is_no_wind_is_refused(script, call, message):
    assert message in script.error(call).message
