"""A channel keeps the time of its own table, whatever is loaded later."""

import numpy as np
import pytest

# `wave` has a cycle of range 1 every 4 s, so for m = 1 its 1 Hz DEL is 1/4.
TWO_TABLES = """
n = RANGE(0, 200)
slow = TABLE(Time=2*n, x=6*n, wave=MOD(n, 2), units=["s", "m", "m"])
LOAD slow
kept = wave
LOAD TABLE(Time=n, x=n, units=["s", "m"])
DEF doubled(a) = 2*a
"""


@pytest.fixture
def two(script):
    return script(TWO_TABLES)


@pytest.mark.parametrize(
    "wave",
    [
        "kept",
        "slow.wave",
        "[slow][1][3]",
        "doubled(kept)/2",
        "ABS(-kept)",
        "WHERE(kept > 0.5, 1, 0)",
        "kept[slow.Time >= 100]",
        "kept[1:101]",
        "slow[21:].wave",
        "INTERP(kept, [0, 1], [0, 1])",
        "MOVING_AVERAGE(kept, 2)",
        "SELECT(slow, 'wave').wave",
        "TABLE(a=kept)[1:11].a",
        "CROSSTALK(kept, kept, [1, 0, 0, 1]).first",
    ],
)
def test_the_time_goes_with_the_values(two, wave):
    assert (two.value(f"DEL({wave}, m=1)"), two.warnings) == (pytest.approx(1 / 4), [])


def test_a_table_made_of_channels_has_their_time(two):
    assert two.value("DEL(TABLE(a=kept), m=1).del[1]") == pytest.approx(1 / 4)


def test_only_an_array_that_never_had_a_time_takes_the_current_one_in_silence(two):
    np.testing.assert_allclose(two.value("DERIVATIVE(5*n)"), 5)
    assert two.warnings == []
    two("a = DEL(SORT(kept), m=1)\nb = DEL(TABLE(y=n).y, m=1)")
    assert ["lost its time" in two.warnings[0], "table that has no time" in two.warnings[1]] == [True, True]
    assert "lost its time" in two.error("DEL(JOIN(kept, kept), m=1)").message


@pytest.mark.parametrize(
    "line",
    ["y = slow.x - x", "y = MAX(x, slow.x)", "y = x[slow.Time > 9]", "y = FIT(x, slow.x)", 'CHANNEL "y" = slow.x',
     "y = x[1:50] - x[101:150]"],
)  # fmt: skip
def test_combining_other_times_warns(two, line):
    (warning,) = two(line).warnings
    assert "different times" in warning


@pytest.mark.parametrize(
    "line",
    ["y = x[2:] - x[:200]", "y = INTERP(Time, slow.Time, slow.x) - x", 'y = x\nCHANNEL "z" = x\ny = y + z',
     "y = x - TABLE(Time=n/60, a=n, units=['min', 'm']).a"],
)  # fmt: skip
def test_the_same_times_or_a_lag_draw_no_warning(two, line):
    assert two(line).warnings == []


@pytest.mark.parametrize(
    "picked", ["kept[slow.Time <= 80 OR slow.Time >= 320]", "slow[slow.Time <= 80 OR slow.Time >= 320].wave"]
)
def test_rows_that_were_taken_out_are_no_time(two, picked):
    assert two.value(f"DEL({picked}, m=1)") == pytest.approx(1 / 4, rel=0.02)
    assert "238 s of 400 s have no rows" in two.warnings[0]


def test_a_slower_rate_and_rounded_times_are_no_gaps(script):
    for times in (np.r_[0:100:1, 100:301:5], np.round(np.arange(801) * 0.0125, 2)):
        script.session["data"] = script.session.call("TABLE", Time=times, ramp=times)
        assert script.value("DEL(ramp, m=1)") == pytest.approx(0.5)  # half a cycle, as high as the record is long
    assert script.warnings == []


def test_a_time_in_any_unit_becomes_seconds(script):
    script('t = TABLE(Time=[0, 1, 2], x=[0, 60, 120], units=["min", "m"])\nclock = t.Time')
    for time in ("", ", time=clock", ", time=1[min]", ", time=clock[1:3] + 5", ", time=60"):
        assert script.value(f"DERIVATIVE(t.x{time})").tolist() == pytest.approx([1, 1, 1])
    assert script.warnings == []


def test_a_time_that_stands_still_is_named(script):
    assert "in row 3" in script.error("LOAD TABLE(Time=[0, 1, 1, 2], x=[0, 1, 0, 1])\nDEL(x, m=4)").message


def test_a_lifetime_reads_its_wind_channel_in_its_own_unit(script):
    script("t = RANGE(0, 8)\nDEF run(v, unit) = TABLE(Time=t, Wind=v, Load=MOD(t, 2), units=['s', unit, 'kN'])")
    coverage = (
        'LIFETIME_DEL([run({}, "{unit}"), run({}, "{unit}")], m=4, wind="Wind", mean=6, channels="Load").coverage[1]'
    )
    rayleigh = np.exp(-np.pi / 4 * (np.array([2.5, 12.5]) / 6) ** 2)
    assert script.value(coverage.format(18, 36, unit="km/h")) == pytest.approx(rayleigh[0] - rayleigh[1])
