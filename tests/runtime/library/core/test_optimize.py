"""SOLVE and MAXIMIZE."""

import pytest


def test_the_betz_limit_with_and_without_a_limit_on_thrust(script):
    script("DEF cp(a) = 4*a*(1 - a)^2\nDEF spare(a) = 0.75 - 4*a*(1 - a)")
    assert script.value("MAXIMIZE(cp, 0.1, low=0, high=0.5)") == pytest.approx(1 / 3, rel=1e-4)
    assert script.value("MAXIMIZE(cp, 0.1, low=0, high=0.5, limits=spare)") == pytest.approx(0.25, rel=1e-5)
    assert script.value("SOLVE(spare, 0, 0.5)") == pytest.approx(0.25)


def test_a_def_takes_the_array_or_its_values(script):
    script("DEF area(x) = x[1]*x[2]\nDEF fence(a, b) = 12 - a - 2*b\nDEF sides(x) = 5 - x")
    assert script.value("MAXIMIZE(area, [1, 1], low=0, limits=fence)") == pytest.approx([6, 3], rel=1e-3)
    assert script.value("MAXIMIZE(area, [1, 1], low=0, limits=[fence, sides])") == pytest.approx([5, 3.5], rel=1e-4)


def test_a_stated_unit_reaches_the_def_and_the_result(script):
    script("DEF gap(v) = v - 10[m/s]")
    assert script.value("SOLVE(gap, 1[mph], 30[m/s])") == pytest.approx(10 / 0.44704)
    assert script.value("UNIT(SOLVE(gap, 1[mph], 30[m/s]))") == "mph"
    assert not script.warnings


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("SOLVE(3, 0, 1)", "the name of a DEF"),
        ("SOLVE(line, 1, 2)", "does not change sign"),
        ("SOLVE(pair, -1, 2)", "must give one number, not 2"),
        ("SOLVE(missing, -1, 2)", "missing or infinite at -1"),
        ("MAXIMIZE(line, 1)", "did not converge"),
        ("MAXIMIZE(line, 1, high=0)", "between low and high"),
        ("MAXIMIZE(line, 1, low=[0, 0])", "low has 2 values"),
        ("MAXIMIZE(line, [])", "from 1 to 100 values"),
        ("MAXIMIZE(line, 1, high=9, limits=small)", "must give a number, not a boolean"),
    ],
)
def test_faults_are_refused_by_name(script, call, message):
    script("DEF line(x) = x\nDEF pair(x) = [x, x]\nDEF missing(x) = NAN\nDEF small(x) = x < 5")
    assert message in script.error(call).message
