"""Numbers that PROPID, IECWind, Crunch and InflowWind themselves wrote. docs/validation.md has the sources."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.sessions import EXAMPLES
from support.wind import input_4, input_5, read


def test_propid_analyses_the_aerostar(script):
    """PROPID 5.4 (M. S. Selig and J. L. Tangler) on its manual's deck, to the last digit of files 40, 85 and 90."""
    script.run_file(EXAMPLES / "aerostar.ipt")
    power, lift, induction = (np.loadtxt(script.folder / f"FORT0{number}.DAT") for number in (40, 85, 90))
    assert list(power[1::7, 0]) == [8, 15, 22, 29, 36, 43, 50]  # mph
    assert_allclose(power[1::7, 1], [-0.0669, 15.8978, 51.4576, 69.9852, 64.0336, 60.5839, 58.9752], 0, 1.1e-4)
    assert_allclose(lift[1::2, 1], [1.0082, 1.2438, 1.0238, 0.9664, 0.9577], 0, 1.1e-4)
    assert_allclose(induction[1::2, 1], [0.2099, 0.4840, 0.4875, 0.5053, 0.5826], 0, 1.1e-4)


def test_propid_designs_the_aerostar_for_70_kw(script):
    """The chords that PROPID 5.4 dumped, over the radius, after the manual's first design."""
    script.run_file(EXAMPLES / "aerostar-rotor.ipt")
    script("DP 1 50.3 2.5 999 2\nNEWT1ISWP 300 70 8 40 1  1 1 1  2 999 100  .05 .1\nIDES")
    assert_allclose(script["rotor"].chord[1::4] / (26.25 * 0.3048), [0.127599, 0.087299, 0.047299], 0, 1e-5)


# Both are inputs of NREL's certification tests for FAST.
SWRT_GUST = input_4("EOG01", cut_out=0.0, inflow=8.0, start=8.0, step=0.01, hub=34.6189, diameter=5.8)
WINDPACT_TURN = input_4("ECD", rated=11.8, cut_out=27.5, start=6.0, step=0.1, hub=84.2876, diameter=70.0)


@pytest.mark.parametrize(
    ("text", "name", "row"),
    [
        # IECWind 5.01.02, for a turbine of class 1B with a 126 m rotor at 90 m
        (input_5("EOGr+2.0"), "EOGR+2.0", [33.0, 13.4, 0, 0, 0, 0.2, 0, -1.092]),
        (input_5("EOGr+2.0"), "EOGR+2.0", [35.3, 13.4, 0, 0, 0, 0.2, 0, 4.111]),
        (input_5("ECD+r"), "ECD+R", [35.1, 11.4, 32.571, 0, 0, 0.2, 0, 7.736]),
        (input_5("EDC-o"), "EDC-O", [36.0, 25, -23.952, 0, 0, 0.2, 0, 0]),
        (input_5("EWSV+12.0"), "EWSV+12.0", [36.1, 12, 0, 0, 0, 0.2, 0.990, 0]),
        (input_5("EWM50"), "EWM50", [0, 70, 0, 0, 0, 0.11, 0, 0]),
        # IECWind 4.12
        (SWRT_GUST, "EOG_01_R", [13.45, 11.883, 0, 2.774, 0, 0.2, 0, 7.853]),
        (WINDPACT_TURN, "ECD_00PR", [10.8, 11.8, 28.593, 0, 0, 0.2, 0, 7.029]),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_iecwind_writes_this_row(script, text, name, row):
    script.run_file(script.write("IEC.ipt", text))
    rows = np.loadtxt(script.folder / f"{name}.wnd", comments="!", ndmin=2, encoding="latin-1")
    assert_allclose(rows[np.abs(rows[:, 0] - row[0]).argmin()], row, 0, 0.0011)


def test_crunch_gives_these_statistics(script):
    """Crunch 3.02 (NREL) on the wind of FAST's certification test 12, which is a coherent gust with a turn.

    The channels are made again here as they were then: a wind file of three decimals, printed by FAST to four digits.
    """
    time, file_time = np.linspace(5, 20, 301), np.linspace(6, 16, 101)
    rise = (1 - np.cos(np.pi * (file_time - 6) / 10)) / 2
    speed = 11.8 + np.interp(time, file_time, np.round(15 * rise, 3))
    direction = np.radians(np.interp(time, file_time, np.round(720 / 11.8 * rise, 3)))
    channels = np.column_stack([time, speed * np.cos(direction), -speed * np.sin(direction)])
    np.savetxt(script.folder / "wind.csv", channels, fmt="%.3E", delimiter=",", header="Time,X,Y", comments="")

    found = script('LOAD "wind.csv"').value("STATS(data)")
    printed = {
        "minimum": [5, 11.8, -23.44],
        "mean": [12.5, 13.9073, -13.4287],
        "maximum": [20, 16.71, 0],
        "std": [4.3518, 1.5651, 9.5847],
        "skewness": [0, 0.5076, 0.2539],
        "kurtosis": [-1.2120, -1.0760, -1.6558],
        "crossing_rate": [0.0667, 0.0667, 0],
    }
    for statistic, values in printed.items():
        assert_allclose(found[statistic], values, 0, 1.1e-4, err_msg=statistic)


def test_inflowwind_samples_a_uniform_wind(tmp_path):
    """InflowWind (NREL), between rows that use all nine columns. The direction passes through 180 degrees."""
    rows = "6 10 25 0.5 0.3 0.14 -0.2 1.5 4\n11 12 170 -0.8 -0.25 0.11 0.4 -2 8\n15.5 14 -165 0.3 0.1 0.3 0.15 3 -6\n"
    wind, _ = read(tmp_path, rows, summary=None, ref_height=90, ref_length=126)
    samples = {  # t, x, y, z: u, v, w
        (6.52, 12.19, 24.899, 32.016): (8.501998, -7.154276, 1.223999),
        (8.15, -36.378, 47.454, 53.067): (0.450117, -9.725059, 0.915866),
        (9.78, -35.686, 21.502, 131.983): (-8.613496, -8.728514, 1.024461),
        (13.04, 27.538, -21.007, 151.102): (-16.155274, 0.376018, 0.164975),
        (14.67, -5.204, 0.404, 71.503): (-14.254816, 2.613391, -0.768236),
    }
    for point, velocity in samples.items():
        assert_allclose(wind.velocity(*point), velocity, 0, 1e-4)
