import math

import numpy as np
import pytest
import rainflow
from numpy.testing import assert_allclose, assert_array_equal
from support.crunch import ASTM

import windlang

ASTM_CYCLES = {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}  # its table of counts by range


def value(text, **variables):
    return windlang.evaluate(text, x=np.array(ASTM, float), **variables)


def astm_damage(slope):
    return sum(count * size**slope for size, count in ASTM_CYCLES.items())


@pytest.mark.parametrize("slope", [1, 3, 4, 6.5, 8, 10])
def test_del_of_the_astm_history(slope):
    expected = (astm_damage(slope) / 5) ** (1 / slope)
    assert value("DEL(x, m=m, cycles=5)", m=slope) == pytest.approx(expected)
    assert value("DEL(RAINFLOW(x), m, 5)", m=slope) == pytest.approx(expected)


def test_del_of_a_long_history_against_the_rainflow_package():
    history = np.round(30 * np.random.default_rng(2).normal(size=230_000))
    expected = [(sum(n * size**m for size, n in rainflow.count_cycles(history)) / 600) ** (1 / m) for m in (4,)]
    assert_allclose(value("DEL(h, m=[4], cycles=600)", h=history), expected, rtol=1e-12)


def test_a_one_hertz_sine_has_its_own_range_as_del(script):
    script("t = RANGE(0, 50, 0.05)\nLOAD TABLE(Time=t, Load=7 + 3*COS(2*PI*t), Flat=1)")
    assert_allclose(script.value("DEL(Load, m=[3, 12])"), 6)
    table = script.value('DEL(data, m=[4, 10], channels=["Load", 3])')
    assert_allclose([table["m"], table["cycles"], table["del"]], [[4, 10], [50, 50], [6, 0]])
    assert script.value("DEL(Load, m=4, ultimate=21)") == pytest.approx(6 * 21 / 14)
    assert script.value("DEL(Load, m=4, ultimate=21, fixed_mean=7)") == pytest.approx(6)
    assert "reaches the ultimate load" in script.error("DEL(Load, m=4, ultimate=6)").message


def test_del_over_a_gap_goes_by_the_time_that_has_samples(script):
    script("t = RANGE(0, 100, 0.05)\nload = WHERE(t > 50, NAN, COS(2*PI*t))")
    assert script.value("DEL(load, m=4, time=t)") == pytest.approx(2, rel=1e-3)
    assert "1000 of x" in script.warnings[0]


def test_miner_sum_with_and_without_a_knee():
    assert value("MINER(x, m=3, strength=5, cycles=1000)") == pytest.approx(astm_damage(3) / 125 / 1000)
    knee = sum(count * (size / 5) ** (3 if size > 5 else 5) for size, count in ASTM_CYCLES.items()) / 1000
    assert value("MINER(x, 3, 5, 1000, m2=5)") == pytest.approx(knee)
    assert_allclose(value("MINER(RAINFLOW(x), 3, [5, 10], 1)"), [astm_damage(3) / 125, astm_damage(3) / 1000])


def test_goodman():
    assert_allclose(value("GOODMAN(10, [0, 50, -50], ultimate=100)"), [10, 20, 20])


def test_binned_cycles():
    assert_array_equal(value("RAINFLOW(x, bins=3)").columns, [[1.5, 4.5, 7.5], [0, 2, 2]])
    matrix = value("RAINFLOW([TABLE(a=x), TABLE(a=x)], bins=2, mean_bins=2)")
    assert_array_equal(matrix.columns, [[2.25, 2.25, 6.75, 6.75], [-0.5, 0.5] * 2, [2, 2, 0, 4]])


def test_lifetime_del_weights_bins_by_weibull_and_runs_by_duration(script):
    script("""
DEF run(wind, size, seconds)
  t = RANGE(0, seconds, 0.25)
  RETURN TABLE(Time=t, Wind=wind, Load=size/2*COS(2*PI*t))
END
runs = [run(5.9, 1, 10), run(6.2, 2, 30), run(10, 5, 10)]""")

    def beyond(speed):
        return math.exp(-math.pi / 4 * (speed / 7) ** 2)

    damage = (beyond(4) - beyond(8)) * (0.25 * 1 + 0.75 * 2**4) + (beyond(8) - beyond(12)) * 5**4
    for wind in ('"Wind"', "[6, 6, 10]", '"Wind", edges=[4, 8, 12]'):
        found = script.value(f'LIFETIME_DEL(runs, m=4, wind={wind}, mean=7, channels="Load")')
        assert_allclose([found["del"], found["coverage"]], [[damage**0.25], [beyond(4) - beyond(12)]])
    found = script.value('LIFETIME_DEL(runs, 4, "Wind", scale=14/SQRT(PI), years=25, cycles=1e7, channels=3)')
    assert_allclose(found["del"], (damage * 25 * 365.25 * 86400 / 1e7) ** 0.25)
    assert script.warnings == []
    script('LIFETIME_DEL(runs, 4, "Wind", 7, edges=[4, 8, 12, 25])')
    assert f"{beyond(12) - beyond(25):.2%} of the life" in script.warnings[0]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("DEL(x, m=4)", "needs the duration"),
        ("DEL(RAINFLOW(x), m=4)", "no duration"),
        ("DEL(TABLE(a=x, b=x, c=x), m=[4, 10], cycles=1)", "2 values do not fit 3 channels"),
        ("DEL(x, 4, 1, fixed_mean=3)", "needs the ultimate load"),
        ("DEL(x*NAN, 4, 1)", "every value is missing"),
        ("RAINFLOW(TABLE(a=x, b=x))", "one channel"),
        ("LIFETIME_DEL([TABLE(a=x)], 4, [8], 7, time=1)", "every run has a wind speed of 8"),
        ('DEL(["secret.out"], 4)', "needs a session"),
    ],
)
@pytest.mark.filterwarnings("ignore::windlang.stdlib.errors.WindlangWarning")
def test_mistakes(call, message):
    with pytest.raises(windlang.WindlangError, match=message):
        value(call)
