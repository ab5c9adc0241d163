import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad
from scipy.stats import weibull_min
from support.bem import RADIUS, plain_loads, sample_rotor, smooth_table
from support.sessions import EXAMPLES

BLADE = "ROTOR(r, 1 - 0.07*r, 30/r - 3, foil, blades=3, hub_radius=1, tip_radius=10"


@pytest.fixture
def session(script):
    table = smooth_table()
    for name, values in (("r", RADIUS), ("a", table.alpha), ("cl", table.cl), ("cd", table.cd)):
        script.session[name] = values
    return script(f"foil = TABLE(alpha=a, cl=cl, cd=cd)\nblade = {BLADE})\nROTOR_MODEL bem")


def test_performance_of_a_rotor_from_arrays(session):
    found = session.value(f"PERFORMANCE({BLADE}, cone=4, tilt=5, shear=0.1, hub_height=20), 9, 60, 2, yaw=10)")
    thrust, torque = plain_loads(sample_rotor(cone=4, tilt=5, shear=0.1, hub_height=20), 9, 60, 2, yaw=10)
    assert found.titles == ("wind", "rpm", "pitch", "tsr", "power", "thrust", "torque", "cp", "ct", "yaw")
    assert_allclose([found[name][0] for name in ("thrust", "torque", "power")], [thrust, torque, torque * 2 * np.pi])


def test_the_current_rotor_sweeps_as_performance_says(session):
    session("rotor = blade\nRPM_FIXED 60\nPITCH_FIXED 2\nWIND_SWEEP 6 12 3 1\n2D_SWEEP")
    found = session.value("PERFORMANCE(rotor, wind=[6, 9, 12], rpm=60, pitch=2)")
    assert (found.titles, found.units) == (session["sweep"].titles, session["sweep"].units)
    assert_allclose(found.columns, session["sweep"].columns)


def test_model_overrides_the_sessions(session):
    expected = session.value("PERFORMANCE(blade, 9, 60).power")
    session("ROTOR_MODEL propid")
    assert session.value('PERFORMANCE(blade, 9, 60, model="bem").power') == expected
    assert session.value("PERFORMANCE(blade, 9, 60).power") != expected


def test_arrays_pair_up_or_make_a_grid(session):
    paired = session.value("PERFORMANCE(blade, wind=[8, 9], rpm=[50, 60], pitch=1)")
    grid = session.value("PERFORMANCE(blade, wind=[8, 9], rpm=[50, 60], pitch=[1, 2, 3], grid=TRUE)")
    assert_allclose([grid["wind"], grid["rpm"]], [[8, 9] * 6, [50, 50, 60, 60] * 3])
    assert_allclose(grid["pitch"], np.repeat([1, 2, 3], 4))
    assert_allclose(grid["power"][[0, 3]], paired["power"])
    assert "grid=TRUE" in session.error("PERFORMANCE(blade, wind=[8, 9], rpm=[50, 60, 70])").hint


def test_tip_speed_ratio_is_that_of_the_coned_radius(session):
    found = session.value(f"PERFORMANCE({BLADE}, cone=60), wind=10, tsr=6)")
    assert_allclose([found["tsr"][0], found["rpm"][0]], [6, 12 * 30 / np.pi])
    assert session.value(f"PERFORMANCE({BLADE}, cone=60), wind=10, rpm=12*30/PI).tsr[1]") == pytest.approx(6)


def test_a_long_sweep_is_solved_in_parts_that_fit_together(session):
    found = session.value("PERFORMANCE(blade, wind=10, rpm=LINSPACE(20, 80, 13001))")
    assert_allclose(found["power"][[0, 6500, -1]], session.value("PERFORMANCE(blade, 10, [20, 50, 80]).power"))


def test_still_air_warns_of_its_missing_coefficients(session):
    assert np.isnan(session.value("PERFORMANCE(blade, [0, 5], 60).cp")).tolist() == [True, False]
    assert "still air" in session.warnings[0]


def test_widths_are_the_trapezoid_rule_or_given(session):
    session("b = ROTOR([1, 4, 9.9, 10], 1, 0, foil, 3, 1, 10)")
    assert_allclose(session.value("b.radius"), [1.09, 4, 9.9, 9.95])
    assert_allclose(session.value("b.width"), [1.5, 4.405, 2.975, 0.05])
    assert_allclose(session.value("ROTOR([2.5, 5.5, 8.5], 1, 0, foil, 3, 1, 10, width=3).width"), [3, 3, 3])


def test_a_rotor_shows_itself(session):
    session("PRINT blade, blade.polars[1]")
    assert "3 blades, tip radius 10 m, hub radius 1 m" in session.text
    assert "-180 to 180 deg" in session.text
    assert_allclose(session.tables[0]["chord"], 1 - 0.07 * RADIUS)


def test_a_polar_that_stops_before_stall_is_pointed_out(session):
    session("ROTOR(r, 1, 0, TABLE(alpha=[0, 8], cl=[0.3, 1.1], cd=0.01), 3, 1, 10)")
    assert "ends at 8 degrees" in session.warnings[0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("ROTOR([3, 2], 1, 0, foil, 3, 1, 10)", "must rise"),
        ("ROTOR([3, 12], 1, 0, foil, 3, 1, 10)", "beyond the hub or the tip"),
        ("ROTOR([3, 8], [1, 1, 1], 0, foil, 3, 1, 10)", "3 values for 2 stations"),
        ("ROTOR([3, 8], 1, 0, foil, 3, 1, 10, width=5)", "add up to 10 m"),
        ('ROTOR([3, 8], 1, 0, "foil.csv", 3, 1, 10)', "must be a polar"),
        (f"{BLADE}, shear=0.2)", "hub height"),
        ("PERFORMANCE(blade, wind=8)", "rpm= or as tsr="),
        (f"PERFORMANCE({BLADE}, density=1e308), 8, 60)", "too large"),
        ("PERFORMANCE(blade, RANGE(1, 1e5), RANGE(1, 1e5), grid=TRUE)", "the limit is 1,000,000"),
        ("PERFORMANCE(blade, LINSPACE(1, 9, 1000001), 60)", "the limit is 1,000,000"),
        ("AEP([4, 25], [1, 1])", "mean= or as scale="),
        ("AEP([4, 25, 4, 25], [1, 1, 2, 2], mean=7)", "must rise"),
        ('AEP(TABLE(wind=[4, 25], power=1, units=["m/s", "kN"]), mean=7)', "no known unit"),
        ("AEP(TABLE(wind=[4, 25], power=[1, NAN]), mean=7)", "missing"),
    ],
)
def test_faults(session, text, words):
    assert words in session.error(text).message


def test_aep_is_the_integral_of_the_curve(script):
    wind, power = [3, 7, 12, 20, 20, 30], [500, 4e3, 2e4, 2e4, 5e3, 5e3]
    density = weibull_min(1.7, scale=8).pdf
    expected = 8.76 * quad(lambda v: np.interp(v, wind, power) * density(v), 3, 30, points=wind[1:-1])[0]
    assert script.value(f"AEP({wind}, {power}, scale=8, shape=1.7)") == pytest.approx(expected, rel=1e-9)
    mean = 8 * math.gamma(1 + 1 / 1.7)
    assert_allclose(script.value(f"AEP({wind}, {power}, mean=[{mean}, {mean}], shape=1.7)"), [expected] * 2)
    assert not script.warnings


@pytest.mark.parametrize(
    "curve",
    [
        "TABLE(wind=[4, 25], power=2000)",
        'TABLE(Power=2, Wind=[4, 25]/MPH, units=["kW", "mph"])',
        'TABLE(V=[4, 25], GenPwr=0.002, units=["m/s", "MW"])',
        'READ_TABLE("curve.csv")',
        "TABLE(wind_speed_kmh=[14.4, 90], power_kW=2)",
    ],
)
def test_aep_heeds_a_tables_units(script, curve):
    script.write("curve.csv", "Wind speed (m/s),Output (kW)\n4,2\n25,2\n")
    running = math.exp(-math.pi / 4 * (4 / 7) ** 2) - math.exp(-math.pi / 4 * (25 / 7) ** 2)
    assert script.value(f"AEP({curve}, mean=7)") == pytest.approx(8760 * 2 * running)


def test_aep_says_when_it_finds_no_unit(script):
    script("AEP(TABLE(wind=[4, 25], NetPower=2), mean=7)")
    assert script.warnings == ["NetPower has no unit, so it is taken in W"]


def test_aep_warns_of_negative_power_and_a_short_curve(script):
    script("AEP([2, 10], [-100, 5000], mean=8)")
    assert ["negative power" in script.warnings[0], "ends at 10 m/s" in script.warnings[1]] == [True, True]


def test_a_rotor_can_be_built_again_from_its_fields(script):
    script(f'INCLUDE "{EXAMPLES / "aerostar-rotor.ipt"}"\nHUB 0.2\nHH 0\nBN 2.5\nLTIP 0\nr = rotor')
    names = ("radius", "chord", "twist", "polars", "blades", "hub_radius", "tip_radius", "width", "cone", "hub_height")
    names += ("density", "viscosity", "tip_loss", "hub_loss", "swirl")
    script(f"copy = ROTOR({', '.join(f'{name}=r.{name}' for name in names)})")
    script('DEF power(x) = PERFORMANCE(x, wind=9, rpm=50, model="bem").power[1]')
    assert script.value("power(copy)") == pytest.approx(script.value("power(r)"))
