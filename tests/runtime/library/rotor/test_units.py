import pytest
from support.sessions import EXAMPLES
from support.wind import TURBINE

START = f'INCLUDE "{EXAMPLES / "aerostar-rotor.ipt"}"\nDP 1 50.3 2.5 16 2\n{TURBINE}\n'


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("NEWT1ISWP 300 0.07[MW]  8 40 1  1 1 999  1 7 999  0.3048[m] 100[W]", "= 70,|at most 1, to within 0.1"),
        ("NEWT1IDP 202 4448.2216152605[N]  1 1 1  1 3 1  0.1[rad]", "= 1000,|at most 5.72958"),
        ("NEWT1IDP 206 1.3558179483314[kN-m]  1 1 1  3 999 100  2[deg]", "= 1000,|at most 2"),
        (
            "NEWT2SDDP 102 9 9 8 1\n1 0.01[rad]\n1 1 1  2 100  0.1[rad] 0.001[rad]",
            "= 0.572958,|5.72958, to within 0.0572958",
        ),
    ],
)
def test_a_design_takes_stated_units_in_those_of_its_codes(script, line, said):
    script(START + line)
    assert all(part in script.text for part in said.split("|"))


@pytest.mark.parametrize(
    ("expression", "unit"),
    [
        ("rotor.chord", "m"),
        ("rotor.polars[5].alpha", "deg"),
        ("AEP([4, 25], [1000, 1000], mean=7)", "kWh"),
        ("NTM(20[mph])", "m/s"),
        ("EWM(50).sigma", "m/s"),
        ("TURBULENCE(9, ny=3, duration=1).step", "s"),
    ],
)
def test_results_and_fields_know_their_units(script, expression, unit):
    assert script(START).value(f"UNIT({expression})") == unit


def test_a_fraction_of_the_radius_is_no_length(script):
    assert "radius" in script.error(START + "HUB 0.5[m]").message
