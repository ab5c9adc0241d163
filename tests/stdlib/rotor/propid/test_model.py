import math

import numpy as np
import pytest
from support.propid import AEROSTAR, DRAG, LIFT, at_point, plain_totals, small_rotor

from windlang.stdlib.units import KILOWATT, MPH, POUND_FORCE

CURVES = "RPM_FIXED 70\nPITCH_SWEEP 0 8 4\nWIND_SWEEP 12 48 3 2\n2D_SWEEP\n"


@pytest.mark.parametrize(
    "lines",
    [
        {},
        {"IBR": 0},
        {"TIPMODE": 2},
        {"IBR": 0, "TIPMODE": 2, "TIPON": 1},
        {"ISTL": 0, "USEAP": 0},
        {"CONE": 12, "SH": 6, "WEXP": 0.2, "HH": 1.6},
    ],
    ids=str,
)
def test_batched_iteration_equals_the_plain_one(script, lines):
    changes = "".join("TIPON\n" if name == "TIPON" else f"{name} {value}\n" for name, value in lines.items())
    sweep = script(small_rotor() + changes + CURVES)["sweep"]
    plain = np.array(
        [plain_totals(70, p, v / MPH, **lines) for p, v in zip(sweep["pitch"], sweep["wind"], strict=True)]
    )
    np.testing.assert_allclose(sweep["power"] / KILOWATT, plain[:, 0], rtol=1e-7, atol=1e-7)
    np.testing.assert_allclose(sweep["thrust"] / POUND_FORCE, plain[:, 1], rtol=1e-7, atol=1e-7)


def test_leaps_follow_an_element_that_crawls(script):
    lift = [(-8, -0.85), (0, 0.006), (8, 0.9), (13, 1.1)]
    power, _, passes = plain_totals(70, 0, 18, lift)
    assert passes > 500
    assert script(small_rotor(lift) + at_point(70, 0, 18))["sweep"]["power"][0] / KILOWATT == pytest.approx(power, 1e-8)


def test_a_large_sweep_equals_its_points_solved_apart(script):
    whole = script(AEROSTAR + "RPM_FIXED 50\nPITCH_SWEEP 0 9.9 0.1\nWIND_SWEEP 8 47.5 0.5 2\n2D_SWEEP")["sweep"]
    for row in (0, 3333, 7999):
        script(at_point(50, f"{whole['pitch'][row]:.17g}", f"{whole['wind'][row] / MPH:.17g}"))
        assert script["sweep"]["power"][0] == pytest.approx(whole["power"][row], rel=1e-9)


def test_power_and_its_coefficient_agree_but_for_cone_and_the_horsepower(script):
    sweep = script(AEROSTAR + at_point(50.3, 2.5, 20))["sweep"]
    foot_pounds = sweep["cp"][0] * 0.5 * 0.002378 * (20 * 88 / 60) ** 3 * math.pi * 26.25**2 / math.cos(math.radians(4))
    assert sweep["power"][0] / KILOWATT == pytest.approx(foot_pounds * 0.746 / 550)
    assert 3 * script["span"]["power"].sum() == pytest.approx(sweep["power"][0])
    assert script.warnings == []


def test_a_symmetric_airfoil_gets_its_lift(script):
    span = script(small_rotor([(-10, -1.1), (0, 0), (10, 1.1), (13, 1.2)]) + at_point(70, 0, 14))["span"]
    attached = span["alpha"] < 10
    assert attached.sum() >= 3
    np.testing.assert_allclose(span["cl"][attached], 0.11 * span["alpha"][attached])
    assert script["sweep"]["cp"][0] > 0.3
    assert "differ from PROPID" in script.warnings[0]


def test_a_cylinder_stops_on_the_first_pass(script):
    span = script(small_rotor([(-10, 0), (10, 0)], [(-10, 0.5), (10, 0.5)]) + at_point(70, 0, 18))["span"]
    assert not span["alpha"].any() and not span["cl"].any() and not span["axial_induction"].any()
    assert (span["cd"] == 0.5).all()
    assert script.warnings == []


@pytest.mark.parametrize(
    ("lines", "point", "words"),
    [
        ("CONE 4", (70, 0, 18), None),
        ("CONE 20", (70, 0, 18), f"coned 20 degrees by {math.cos(math.radians(20)) ** -3 - 1:.1%}"),
        ("HH 3\nWEXP 0.05", (70, 0, 18), None),
        ("HH 1.2\nWEXP 0.4", (70, 0, 18), "shear twice"),
        ("", (70, 25, 12), "below their table"),
        ("IBR 0", (70, -6, 5), "stops the wind"),
        ("", (70, 0, 0), "still air"),
    ],
)
def test_an_oddity_is_reported_once_and_only_where_it_matters(script, lines, point, words):
    script(f"{small_rotor()}{lines}\n{at_point(*point)}")
    assert [words in each for each in script.warnings] == ([True] if words else [])


def test_a_parked_rotor_has_thrust_but_no_power(script):
    sweep = script(small_rotor() + at_point(0, 0, 30))["sweep"]
    assert sweep["power"][0] == 0 and sweep["thrust"][0] > 0 and sweep["torque"][0] > 0


def test_tables_for_other_models_match_the_lookup(script):
    span = script(small_rotor() + "RPM_FIXED 70\nPITCH_FIXED 0\nWIND_SWEEP 12 90 6 2\n1D_SWEEP")["span"]
    table = script["rotor"].airfoils.polars(script["rotor"])[0].tables[0]
    assert (table.alpha[0], table.alpha[-1]) == (-180, 180) and (np.diff(table.alpha) > 0).all()
    assert span["alpha"].max() > 55
    np.testing.assert_allclose(np.interp(span["alpha"], table.alpha, table.cl), span["cl"], atol=1e-3)
    np.testing.assert_allclose(np.interp(span["alpha"], table.alpha, table.cd), span["cd"], atol=1e-3)
    assert np.interp(LIFT[0][0] - 1, table.alpha, table.cl) > -1
    assert table.cd.min() == min(cd for _, cd in DRAG)


def test_the_two_models_agree_without_propids_oddities(script):
    propid = script(AEROSTAR + "TIPMODE 2\nTIPON\nCONE 0\n" + at_point(50.3, 2.5, 18))["sweep"]["power"][0]
    bem = script("ROTOR_MODEL bem\n2D_SWEEP")["sweep"]["power"][0]
    assert bem != propid and bem == pytest.approx(propid, rel=0.01)
