"""Saved winds, sampled by the real InflowWind."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.drivers import inflowwind_velocities
from support.wind import TURBINE, UNIFORM, bladed, bts, read

# The last two are below a default grid, on the tower of the NREL 5 MW turbine.
POINTS = [[0, 0, 90], [5, 30, 120], [-3, -60, 30], [0, 0, 17], [0, 1, 8.5]]


def largest_gap(folder, name, wind, points=POINTS, start=8.3, step=1.7):
    rows = inflowwind_velocities(folder, name, points, start=start, step=step, steps=8)
    assert len(rows) >= 8 * len(points)
    return np.abs(np.transpose(wind.velocity(*rows[:, :4].T)) - rows[:, 4:]).max()


@pytest.mark.parametrize(
    ("wind", "name"),
    [
        *((condition, "w.wnd") for condition in ("EOGr", "ECD+r", "EDC-o", "EWSH+12.0", "EWSV-12.0", "EWM50")),
        ("TURBULENCE(12, duration=30)", "w.hh"),
        *(
            (f"TURBULENCE(12, {grid})", name)
            for grid in ("duration=10, ny=9", "duration=10.05, ny=4, nz=3")
            for name in ("w.wnd", "w.bts")
        ),
    ],
)
def test_inflowwind_gives_the_same_speeds(script, wind, name):
    script(f'{TURBINE}, inflow=5\nw = {wind}\nSAVE w, "{name}"')
    assert largest_gap(script.folder, name, script["w"]) < 0.002  # m/s; a field is rounded to 16 bits


@pytest.mark.parametrize(("content", "name"), [(bts(tower=2), "w.wnd"), (bladed(), "w.bts")], ids=["bts", "Bladed"])
def test_also_for_a_converted_field_that_is_not_periodic(script, content, name):
    script.session["w"] = field = read(script.folder, content)[0]
    script(f'SAVE w, "{name}"')
    assert largest_gap(script.folder, name, field, [[0, 3, 44], [1, -8, 57]], start=0, step=0.05) < 0.002


def test_included_rows_and_padded_commas_read_alike(script):
    script.write("rows/start.txt", UNIFORM)
    wind, _ = read(script.folder, "@rows/start.txt\n20  ,9  ,0  ,0  ,0  ,0.1  ,2*0\n", "w.wnd", None, ref_height=90)
    assert largest_gap(script.folder, "w.wnd", wind) < 1e-4
    assert_allclose(wind.history.speed, [10.5, 12.5, 9])
