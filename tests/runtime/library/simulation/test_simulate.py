"""SIMULATE and TURBINE as a script meets them."""

import numpy as np
import pytest
from support.sessions import Script
from support.simulation import swrt, with_swrt

from windlang.runtime.session import events
from windlang.stdlib.simulation.disc_wind import disc_wind_of
from windlang.stdlib.simulation.run import FEWEST_AS_ARRAYS
from windlang.stdlib.wind.field import FullField, Grid, Packed
from windlang.stdlib.wind.uniform import History, UniformWind

IEC = 'IEC class=2, category="A", hub_height=25, diameter=5.8, cut_in=3, rated=13, cut_out=25, start=1\n'


@pytest.fixture
def script(script):
    return with_swrt(script)


def field(u, *, periodic=True, width=8.0):
    """Four steps of 0.5 s of `u(step, y, z)`, with z from the hub."""
    grid = Grid(41, 41, width / 40, width / 40, 25 - width / 2)
    stored = np.zeros((4, 41, 41, 3))
    stored[..., 0] = u(np.arange(4)[:, None, None], grid.y, grid.z[:, None] - 25)
    return FullField("field", grid, 0.5, 10.0, 25.0, periodic, Packed(stored, np.ones(3), np.zeros(3)))


def test_a_turbulent_condition_is_no_wind_yet(script):
    assert "TURBULENCE" in script(IEC).error('SIMULATE(swrt_a, DLC("1.2"))').hint


def test_a_fixed_speed_run_follows_an_iec_gust(script):
    run = script(IEC + "gust = EOGr+2.0").value("SIMULATE(swrt_a.rotor, gust, rpm=250, pitch=11.44, duration=12)")
    assert (len(run), run["Time"][-1], run.name) == (601, 12, script["gust"].name)
    assert run["uWind"] == pytest.approx(script["gust"].velocity(run["Time"], 0, 0, 25)[0])
    assert run["RotTorq"] == pytest.approx(run["RtAeroMxh"] / 1000)
    assert run["RotPwr"] == pytest.approx(run["RotTorq"] * 250 * np.pi / 30)
    assert run["TSR"] == pytest.approx(250 * np.pi / 30 * 2.9 / run["uWind"])
    assert run["RotThrust"].argmax() == run["uWind"].argmax()
    units = dict(zip(run.titles, run.units, strict=True))
    assert [units[name] for name in ("RotSpeed", "RotThrust", "RotTorq", "RotPwr")] == ["rpm", "kN", "kN·m", "kW"]
    assert "TailFurl" not in run
    assert not script.warnings


def test_a_wind_from_the_right_gives_a_positive_yaw_error(script):
    script.session["wind"] = UniformWind("veered", History.of(0, speed=10, direction=-20))
    run = script.value("SIMULATE(swrt_a.rotor, wind, rpm=200, yaw=5, duration=1)")
    assert (run["HorWndDir"][0], run["NacYawErr"][0]) == pytest.approx((20, 15))


def test_a_uniform_winds_gradient_is_that_of_its_velocity():
    history = History.of(0, speed=10, direction=30, horizontal_shear=0.2, exponent=0.3, vertical_shear=0.1, gust=2)
    wind = UniformWind("sheared", history, 25.0, 5.8)
    places = np.array([0, 0, 25]) + 1e-3 * np.array([np.eye(3), -np.eye(3)])
    above, below = np.hypot(*wind.velocity(0, *np.moveaxis(places, -1, 0))[:2])
    assert disc_wind_of(wind, swrt(), 1, None).at(np.zeros(1))[3:, 0] == pytest.approx((above - below) / 2e-3)


def test_a_full_field_is_averaged_over_the_disc():
    wind = field(lambda step, y, z: 10 + step + 0.3 * y - 0.2 * z + 0.5 * (y**2 + z**2))
    u, _, _, _, by_y, by_z = disc_wind_of(wind, swrt(), 9, None).at(np.array([0, 0.75, 1.75, 2.5]))
    assert u == pytest.approx(10 + np.array([0, 1.5, 1.5, 1]) + 0.5 * 2.9**2 / 2, abs=0.01)
    assert (by_y[0], by_z[0]) == pytest.approx((0.3, -0.2))


def test_a_field_that_is_too_small_or_too_short_is_refused(script):
    script.session["small"] = field(lambda step, y, z: 10, width=5)
    script.session["short"] = field(lambda step, y, z: 10, periodic=False)
    assert "reaches outside" in script.error("SIMULATE(swrt_a, small)").message
    assert "lasts for 1.1 s" in script.error("SIMULATE(swrt_a, short, duration=5)").message
    assert script.value("SIMULATE(swrt_a, short)")["Time"][-1] == pytest.approx(1.1)


def assert_same(runs, others):
    for run, other in zip(runs, others, strict=True):
        assert run.titles == other.titles
        np.testing.assert_allclose(run.columns, other.columns, rtol=1e-10, atol=1e-10)


def test_a_run_is_the_same_alone_in_a_list_and_in_other_processes(script, tmp_path):
    text = f"""{IEC}
    winds = [TURBULENCE(14, seed=n, duration=4 - 2*(n == 2)) FOR n IN RANGE(0, {FEWEST_AS_ARRAYS + 1})]
    turbine = TURBINE(swrt_a, hinge_friction=5, rpm=280)
    together = SIMULATE(turbine, winds)"""
    script(text + "\nalone = [SIMULATE(turbine, wind) FOR wind IN winds]")
    assert [run["Time"][-1] for run in script["together"][:4]] == [4, 4, 2, 4]
    assert_same(script["together"], script["alone"])
    assert_same(with_swrt(Script(tmp_path, jobs=2))(text)["together"], script["alone"])


def test_runs_get_names_of_their_own_and_an_empty_list_gives_none(script):
    runs = script.value("SIMULATE(swrt_a.rotor, [8, 9, 8], rpm=200, duration=1)")
    assert [run.name for run in runs] == ["8 m/s 1", "9 m/s", "8 m/s 3"]
    assert len(script.value("SIMULATE(swrt_a, [])")) == 0


def test_rows_can_be_thinned_without_changing_the_motion(script):
    every, thinned = (script.value(f"SIMULATE(swrt_a, 12, duration=2{more})") for more in ("", ", output_step=0.5"))
    assert_same([every.with_rows(slice(None, None, 25))], [thinned])


def test_progress_runs_to_its_end(script):
    script("run = SIMULATE(swrt_a, 12, duration=50)")
    done = [event.done / event.total for event in script.events if isinstance(event, events.Advance)]
    assert done == sorted(done)
    assert (done[0], done[-1]) == (0, 1)
    assert len(done) > 3


@pytest.mark.parametrize(
    ("call", "warning"),
    [
        ("swrt_a.rotor, 10, rpm=1000", "where the load table ends"),
        ("TURBINE(swrt_a, generator_rpm=[0, 150], generator_torque=[0, 100]), [9, 10]", "1 more run, the generator's"),
        ("TURBINE(swrt_a, torsion_stiffness=3, cm=0.3), 10", "does not converge"),
        ("swrt_a.rotor, 2, rpm=300, pitch=0", "momentum theory breaks down"),
        ("swrt_a, 10, step=0.1", "step of 0.1 s is long"),
        ("TURBINE(swrt_a, hub_height=60), NWP10.0", "the rotor's hub is at 60 m"),
        ("TURBINE(swrt_a, up_spring=0), 0, furl=200", "past 180 degrees"),
        ("ROTOR([1, 2], 0.2, 5, swrt_a.rotor.polars[1], 2, 0.5, 2.5), 10, rpm=200", "fewer than three blades"),
    ],
)
def test_leaving_the_models_range_warns(script, call, warning):
    script(f"{IEC}run = SIMULATE({call}, duration=0.2)")
    assert any(warning in said for said in script.warnings), script.warnings


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("SIMULATE(swrt_a.rotor, 10, duration=1)", "rpm is missing"),
        ("SIMULATE(swrt_a, duration=1)", "wind is missing"),
        ("SIMULATE(swrt_a, 10)", "duration is missing"),
        ('SIMULATE(swrt_a, "gust.wnd")', "wind must be a wind"),
        ("SIMULATE(swrt_a, [10, -1], duration=1)", "at least 0"),
        ('SIMULATE(swrt_a, 10, duration=1, lock="teeter")', "one of speed, yaw, furl"),
        ("SIMULATE(swrt_a, 10, duration=1e9)", "the limit is"),
        ("SIMULATE(swrt_a, 10, duration=1, step=1e-12, output_step=1)", "the limit is"),
        ("SIMULATE(swrt_a, RANGE(1, 20, 0.001), duration=600)", "the limit is"),
        ("SIMULATE(swrt_a, LINSPACE(1, 20, 2e6), duration=1)", "runs, and the limit is"),
        ("SIMULATE(swrt_a, 30, duration=3000, step=3)", "grows beyond any bound"),
        ("SIMULATE(TURBINE(swrt_a.rotor, torsion_stiffness=2000), 9, rpm=9, duration=1)", "needs the pitching moment"),
        ("TURBINE(swrt_a, generator_efficiency=83)", "at most 1"),
        ("TURBINE(swrt_a, generator_rpm=[0, 1])", "arrays of one length"),
        ("TURBINE(swrt_a, generator_rpm=[1, 0], generator_torque=[0, 1])", "must rise"),
        ("TURBINE(swrt_a, tail_inertia=100)", "too small for its mass"),
        ("TURBINE(swrt_a, fin_centre=[1, 2])", "[x, y, z]"),
        ("TURBINE(swrt_a.rotor, generator_rpm=[0, 1], generator_torque=[0, 1])", "needs inertia"),
        ("TURBINE(swrt_a.rotor, fin_area=1)", "needs its lift and drag"),
        ("TURBINE(swrt_a.rotor, hinge_spring=10)", "needs its inertia"),
    ],
)
def test_faults_are_refused_by_name(script, call, message):
    assert message in script.error(call).message


def test_a_turbine_shows_itself_and_is_changed_only_in_its_copy(script):
    script('changed = TURBINE(swrt_a, pitch=9, lock="furl")\nPRINT changed')
    assert "free to move: speed, yaw\n" in script.text
    assert script.value("[swrt_a.pitch, changed.pitch, changed.fin_centre[1]]") == pytest.approx([11.44, 9, 2.7674])
    assert script.value("TURBINE(changed, lock=[]).free") == ("speed", "yaw", "furl")
