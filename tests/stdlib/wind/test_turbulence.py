"""Generated fields against the standard's statistics.

Each Fourier term of a point is a sum of unit waves with independent phases. Relative to its target, its power then
has a variance of at most 1, and so has the co-spectrum of two points. Terms are independent across frequencies and
seeds. That gives each estimate's standard error, and the tests allow four of them.
"""

import tracemalloc

import numpy as np
import pytest
from pytest import approx
from support.sessions import Script
from support.wind import TURBINE

import windlang
from windlang.runtime.session import events
from windlang.stdlib.wind import turbulence

SEEDS, DURATION, STEP, SPEED, SPACING = 20, 600, 0.5, 12, 10
SIGMAS = 2.044 * np.array([1, 0.8, 0.5])
FREQUENCY = np.arange(1, 600) / DURATION
BANDS = [slice(0, 15), slice(15, 60), slice(60, 200), slice(200, None)]


def kaimal(component):
    passage = 42 * (8.1, 2.7, 0.66)[component] / SPEED
    return SIGMAS[component] ** 2 * 4 * passage / (1 + 6 * FREQUENCY * passage) ** (5 / 3)


def sampled(folder, options=""):
    """Velocities by seed, component, time, y and z, on a grid of 3 by 3."""
    script = Script(folder)(TURBINE)
    t, y, z = np.ix_(np.arange(0, DURATION, STEP), [-SPACING, 0, SPACING], [90 - SPACING, 90, 90 + SPACING])
    call = f"TURBULENCE({SPEED}, step={STEP}, ny=3, width={2 * SPACING}, height={2 * SPACING}{options}, seed="
    return np.array([script.value(f"{call}{seed})").velocity(t, 0, y, z) for seed in range(SEEDS)])


def whitened(series, component):
    """Fourier terms whose power is 1 where the spectrum is Kaimal's."""
    return np.fft.rfft(series)[:, 1:600] * np.sqrt(2 * STEP**2 / DURATION / kaimal(component))


def assert_in_each_band(estimates, target):
    for band in BANDS:
        errors = (estimates - target)[:, band]
        assert abs(errors.mean()) < 4 / np.sqrt(errors.size)


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return sampled(tmp_path_factory.mktemp("plain"), ", scaled=FALSE")


def test_means_and_standard_deviations(tmp_path):
    fields = sampled(tmp_path)
    assert fields[:, 0].mean(axis=1) == approx(np.tile(SPEED * (np.array([80, 90, 100]) / 90) ** 0.2, (SEEDS, 3, 1)))
    assert fields[:, :, :, 1, 1].std(axis=2) == approx(np.tile(SIGMAS, (SEEDS, 1)), rel=1e-5)
    for component, sigma in enumerate(SIGMAS):
        shares = kaimal(component) / kaimal(component).sum()
        variances = fields[:, component].var(axis=1).mean(axis=0) / sigma**2
        assert np.abs(variances - 1).max() < 4 * np.sqrt((shares**2).sum() / SEEDS)


@pytest.mark.parametrize("component", range(3))
def test_the_spectrum_is_kaimals(plain, component):
    for y, z in ((0, 0), (1, 1), (2, 1)):
        assert_in_each_band(np.abs(whitened(plain[:, component, :, y, z], component)) ** 2, 1)


@pytest.mark.parametrize(("first", "second"), [((1, 1), (1, 2)), ((0, 2), (1, 2)), ((0, 0), (2, 1))])
def test_u_has_the_standards_coherence_and_v_and_w_have_none(plain, first, second):
    distance = SPACING * np.hypot(*np.subtract(first, second))
    coherence = np.exp(-12 * np.hypot(FREQUENCY * distance / SPEED, 0.12 * distance / (8.1 * 42)))
    for component, target in enumerate((coherence, 0, 0)):
        one, other = (whitened(plain[:, component, :, y, z], component) for y, z in (first, second))
        assert_in_each_band((one * other.conj()).real, target)


def test_leaving_out_negligible_coherence_changes_nothing(script, monkeypatch):
    call = "TURBULENCE(8, duration=30, ny=4, nz=3)"
    fast = script(TURBINE).value(call)
    monkeypatch.setattr(turbulence, "_NEGLIGIBLE_COHERENCE", 1e-300)
    monkeypatch.setattr(turbulence, "_VALUES_A_BLOCK", 1)
    assert np.abs(fast.plane.stored - script.value(call).plane.stored).max() < 2e-6


def test_a_seed_gives_the_same_hub_series_at_a_point_and_on_a_grid(script):
    script(TURBINE)
    calls = ("seed=3", "seed=3, ny=5", "seed=4")
    point, grid, other = (script.value(f"TURBULENCE(12, duration=60, {call}).hub") for call in calls)
    for channel in ("time", "u", "v", "w"):
        assert point[channel] == approx(grid[channel], abs=1e-5)
    assert np.abs(point["u"] - other["u"]).max() > 1
    advances = [event for event in script.events if isinstance(event, events.Advance)]
    assert advances[-1].done == advances[-1].total


@pytest.mark.parametrize(
    ("call", "mean", "sigma"),
    [('12, model="ETM"', 12, 3.12256), ("10, intensity=0.15", 10, 1.5), ("EWM(1)", 40, 4.4), ("7, intensity=0", 7, 0)],
)
def test_each_model_at_one_point(script, call, mean, sigma):
    wind = script(TURBINE).value(f"TURBULENCE({call}, duration=50.05)")
    u = wind.velocity(0.05 * np.arange(1001, 2002), 0, 30, 90)[0]  # its second period
    assert (u.mean(), u.std()) == approx((mean, sigma), abs=1e-5)


@pytest.mark.parametrize(("points", "warnings"), [("ny=3", 0), ("ny=2, nz=3", 1), ("ny=1, nz=4", 1)])
def test_a_grid_that_misses_the_hub_warns(script, points, warnings):
    assert len(script(f"{TURBINE}\nfield = TURBULENCE(12, duration=2, {points})").warnings) == warnings


def test_a_given_intensity_needs_no_turbine(script):
    field = script.value("TURBULENCE(9, intensity=0.1, hub_height=30, width=20, ny=3, duration=10, shear=0)")
    assert field.grid.z.tolist() == [20, 30, 40]
    assert field.plane.stored[..., 0].mean(axis=0) == approx(np.full((3, 3), 9), abs=1e-4)


@pytest.mark.parametrize("name", ["point.hh", "point.bts"])
def test_a_point_can_be_saved(script, name):
    script(f'{TURBINE}\nwind = TURBULENCE(12, duration=10)\nSAVE wind, "{name}"')
    time = np.arange(0, 10.01, 0.05)
    again = windlang.read_wind(script.folder / name).velocity(time, 0, 0, 90)
    assert np.array(again) == approx(np.array(script["wind"].velocity(time, 0, 0, 90)), abs=2e-4)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("ny=1000", "grid points"),
        ("ny=1e15", "grid points"),
        ("duration=1e9", "values"),
        ("duration=0.1", "4 steps"),
        ("ny=3, height=180", "reaches the ground"),
        ("width=100", "needs a grid"),
        ("intensity=15", "at most 1"),
        ('intensity=0.1, model="ETM"', "not both"),
    ],
)
def test_refusals_come_before_any_allocation(script, options, words):
    script(TURBINE)
    tracemalloc.start()
    error = script.error(f"TURBULENCE(12, {options})")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert words in error.message
    assert peak < 20e6


def test_tower_points_go_on_down_with_the_profile_and_the_coherence(script):
    field = script(TURBINE).value("TURBULENCE(12, ny=3, nz=5, height=40, duration=3000, step=1)")
    heights = np.array([70, 60, 50, 10])
    u = field.velocity(np.arange(3000)[:, None], 0, 0, heights)[0]
    assert u.mean(axis=0) == pytest.approx(12 * (heights / 90) ** 0.2, rel=1e-4)
    assert u.std(axis=0) == pytest.approx(0.14 * (0.75 * 12 + 5.6), rel=0.15)
    on_grid = np.corrcoef(u[:, 0], field.velocity(np.arange(3000), 0, 0, 80)[0])[0, 1]
    assert np.diag(np.corrcoef(u.T), 1)[:2] == pytest.approx(on_grid, abs=0.06)


@pytest.mark.parametrize("condition", ['DLC("1.3", speeds=[12])[1]', "EWM(50)"])
def test_a_condition_keeps_the_rotor_that_it_was_made_for(script, condition):
    script(f"{TURBINE}\nc = {condition}\nIEC hub_height=30, diameter=20")
    assert script.value("TURBULENCE(c, ny=3, duration=1).y") == pytest.approx([-69.3, 0, 69.3])
