"""The SWRT report's inflow analysis, on flows whose answers are known in closed form."""

import numpy as np
import pytest

from windlang import WindlangError, WindlangWarning, evaluate

pytestmark = pytest.mark.filterwarnings("error")

WAVE = np.sin(2 * np.pi * np.arange(400) / 40)
MAST = "heights=[2, 80], speeds=[5, 9], temperatures=[12, 11.8], pressure=812"


def sonic(beta, phi, along, upward):
    """A probe's view of a flow in a vertical plane that is turned by beta and tilted by phi."""
    beta, phi = np.radians([beta, phi])
    horizontal = along * np.cos(phi) - upward * np.sin(phi)
    return {
        "a": horizontal * np.cos(beta),
        "b": horizontal * np.sin(beta),
        "c": along * np.sin(phi) + upward * np.cos(phi),
    }


@pytest.mark.parametrize(("beta", "phi"), [(0, 0), (35, 4), (-174.9, -2), (120, 8)])
def test_a_turned_flow_is_turned_back(beta, phi):
    probe = sonic(beta, phi, 10 + 2 * WAVE, -0.5 * WAVE)
    summary, series = (evaluate(f"INFLOW(a, b, c, time=0.1).{table}", **probe) for table in ("summary", "series"))
    expected = {"beta": beta, "phi": phi, "speed": 10, "ustar": 0.5**0.5, "mean_tke": 4.25 / 4, "max_cotke": 0.5}
    assert {title: summary[title][0] for title in summary} == pytest.approx(expected)
    in_rows = {"u": 2 * WAVE, "v": 0 * WAVE, "w": -0.5 * WAVE, "uw": -(WAVE**2), "tke": 2.125 * WAVE**2}
    for title, values in in_rows.items():
        assert series[title] == pytest.approx(values, abs=1e-12)
    assert series["Time"][-1] == pytest.approx(39.9)


def test_all_three_stresses_make_the_coherent_energy():
    components = "INFLOW([11, 9], [2, -2], [3, -3])"
    found = [evaluate(f"{components}.{name}").tolist() for name in ("uw", "uv", "vw", "cotke")]
    assert found == [[3, 3], [2, 2], [6, 6], [3.5, 3.5]]


def test_save_writes_the_series(script):
    script('SAVE INFLOW([11, 9], [2, -2], [3, -3], time=0.5), "flow.csv"\nLOAD "flow.csv"')
    assert (script.value("Time").tolist(), script.value("cotke").tolist()) == ([0, 0.5], [3.5, 3.5])


def test_missing_rows_are_counted_and_stay_missing():
    with pytest.warns(WindlangWarning, match="1 of 3 rows"):
        tke = evaluate("INFLOW([11, 50, 9], [0, gap, 0], [0, 0, 0]).tke", gap=np.nan)
    np.testing.assert_equal(tke, [0.5, np.nan, 0.5])


def test_richardson_number_follows_the_report():
    upper_pressure = 812 - 0.0341416 * 812 / (11.9 + 273.16) * 78
    low, high = 285.16 * (1000 / 812) ** 0.286, 284.96 * (1000 / upper_pressure) ** 0.286
    expected = 9.81 / ((low + high) / 2) * (high - low) / 78 / (4 / 78) ** 2
    assert evaluate(f"RICHARDSON({MAST})") == pytest.approx(expected, rel=1e-9)
    assert evaluate(f"INFLOW(10 + s, 0*s, s, {MAST}).richardson", s=WAVE) == pytest.approx(expected, rel=1e-9)
    of_channels = "RICHARDSON([2, 80], [5 + s, 9 - s], [12 + s, 11.8], 812 + s)"
    assert evaluate(of_channels, s=WAVE) == pytest.approx(expected, rel=1e-9)


def test_the_dry_adiabatic_lapse_rate_is_neutral():
    assert evaluate("RICHARDSON([10, 110], [5, 9], [15, 15 - 0.976], 1013)") == pytest.approx(0, abs=2e-3)


def test_equal_speeds_take_the_reports_stand_in():
    with pytest.warns(WindlangWarning, match="speeds are equal"):
        calm = evaluate("RICHARDSON([10, 110], [5, 5], [15, 16], 1000)")
    assert calm == pytest.approx(evaluate("RICHARDSON([10, 110], [5, 5 + 100*SQRT(0.001)], [15, 16], 1000)"))


def test_heat_flux_is_the_covariance_where_potential_and_true_temperature_agree():
    mast = "heights=[2, 80], speeds=[5, 9], temperatures=[12, 12], pressure=1000"
    call = f"INFLOW(10 + 0*s, 0*s, 0.4*s, {mast}, sonic_temperature=12 + 0.5*s, sonic_height=2).heat_flux"
    assert evaluate(call, s=WAVE) == pytest.approx(0.1)


def test_shear_exponent_recovers_a_power_law():
    assert evaluate("SHEAR_EXPONENT(z, 7*(z/10)^0.14)", z=[10, 40, 80]) == pytest.approx(0.14)
    assert evaluate("SHEAR_EXPONENT([10, 40], [4 + s, 8 - s])", s=WAVE) == pytest.approx(0.5)


def test_a_gap_at_one_height_leaves_the_row_out_at_both():
    with pytest.warns(WindlangWarning, match="1 of 2 rows"):
        assert evaluate("SHEAR_EXPONENT([10, 40], [[4, gap], [8, 30]])", gap=np.nan) == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("RICHARDSON([2, 80], [5, 9], [285, 284], 812)", "temperatures must be below 100"),
        ("RICHARDSON([2, 80], [5, 9], [12, 11], 81200)", "pressure must be below 1200"),
        ("RICHARDSON([2, 80], [5, 9], [12, 11], 81.2)", "pressure must be above 300"),
        ("RICHARDSON([2, 2], [5, 9], [12, 11], 812)", "two different heights"),
        ("SHEAR_EXPONENT([10, 40], [0, 8])", "above 0"),
        ("SHEAR_EXPONENT([10, 40], [4, 5, 8])", "3 speeds for 2 heights"),
        ("INFLOW([1, -1], [0, 0], [1, 2])", "no mean wind"),
        ("INFLOW([8, 9], [0, 0], [1, 2], heights=[2, 80])", "speeds is not given"),
        ("INFLOW([8, 9], [0, 0], [1, 2]).richardson", "has no richardson"),
    ],
)
def test_wrong_units_and_incomplete_masts_are_refused(call, message):
    with pytest.raises(WindlangError, match=message):
        evaluate(call)
