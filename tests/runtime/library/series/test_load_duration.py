import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.crunch import write_data


def test_a_sine_spends_its_time_by_the_arcsine_law(script):
    script("t = RANGE(0, 3600, 0.05)")
    script('LOAD TABLE(Time=t, Torque=SIND(t/10), Speed=0*t + PI, units=["s", "kN-m", "rad/s"])')
    found = script.value('LOAD_DURATION(data, "Torque", bins=4, rpm="Speed")')
    hours = np.diff(np.arcsin([-1, -0.5, 0, 0.5, 1])) / np.pi
    assert found.units == ("kN-m", "h", "h", "")
    assert_allclose(found["load"], [-0.75, -0.25, 0.25, 0.75])
    assert_allclose([found["hours"], found["cumulative_hours"]], [hours, [1, 2 / 3, 1 / 2, 1 / 3]], atol=1e-4)
    assert_allclose(found["revolutions"], 1800 * hours, atol=0.1)


def test_rows_last_as_long_as_their_steps_and_gaps_count_for_nothing(script):
    script.session["x"] = np.array([0.3, 0.1, np.nan, 0.1, 0.25, 0.25])
    found = script.value("LOAD_DURATION(x, width=0.1, time=[0, 2, 4, 7, 100, 102])")
    assert_allclose([found["load"], 3600 * found["hours"]], [[0.15, 0.25, 0.35], [2 + 2.5, 2 + 1, 1]])
    assert len(script.warnings) == 2


def test_runs_add_up_or_are_weighted_into_a_life(script):
    write_data(script, "a.out", Wind=[5] * 3, Load=[1, 1, 1])
    write_data(script, "b.out", Wind=[15] * 5, Load=[3, 3, 3, np.nan, 3])
    call = 'LOAD_DURATION(FILES("*.out"), "Load", bins=2{}).hours'
    assert_allclose(3600 * script.value(call.format("")), [1, 1.5])
    above = np.exp(-np.pi / 4 * (np.array([0, 10, 20]) / 7) ** 2)  # Rayleigh
    assert_allclose(script.value(call.format(', wind="Wind", mean=7, years=25')), -np.diff(above) * 25 * 8766)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("data", "takes one channel"),
        ("[1, 2, 3, 4]", "needs the duration"),
        ("Load, bins=3, width=1", "once"),
        ("Load, width=1e-300", "the limit is"),
        ("Load, years=25", "site's wind"),
        ("Load, mean=8", "do not know their wind"),
        ('data, "Load", rpm="Load"', "no shaft's speed"),
    ],
)
def test_a_call_that_cannot_be_right_is_refused(script, arguments, message):
    script('LOAD TABLE(Time=[0, 1, 2], Load=[1, 2, 3], units=["s", "kN"])')
    assert message in script.error(f"LOAD_DURATION({arguments})").message
