"""Runs of the blades model: its aerodynamics, its winds, its stepping and its warnings."""

import numpy as np
import pytest
from support.sessions import Script
from support.simulation import with_swrt, with_uniform_turbines

from windlang.stdlib.simulation.aeroelastic.local_wind import local_winds

SITE = 'IEC class=2, category="A", hub_height=30, diameter=22, cut_in=4, rated=11, cut_out=25, start=0'


@pytest.fixture
def script(script):
    return with_uniform_turbines(script)(SITE)


def test_steady_loads_are_those_of_bem(script):
    """From the turbulent wake at 4 m/s to stall at 14."""
    runs = script.value('SIMULATE(blade, [4, 7, 10, 14], rpm=50, pitch=1, duration=0.5, model="blades")')
    wanted = script.value('PERFORMANCE(blade, wind=[4, 7, 10, 14], rpm=50, pitch=1, model="bem")')
    for channel, name in (("RtAeroFxh", "thrust"), ("RtAeroMxh", "torque")):
        assert [run[channel][-1] for run in runs] == pytest.approx(wanted[name], rel=2e-3)
    assert any("no mass" in warning for warning in script.warnings)


def test_a_turbine_with_a_tail_moves_as_in_the_disc_model(script):
    with_swrt(script)
    options = "12, rpm=240, yaw=-5, furl=1, duration=1, output_step=0.1"
    disc, blades = (script.value(f'SIMULATE(swrt_a, {options}, model="{model}")') for model in ("disc", "blades"))
    for channel, tolerance in (("RotSpeed", 1.5), ("NacYaw", 1), ("TailFurl", 0.3), ("RotThrust", 0.05)):
        np.testing.assert_allclose(blades[channel], disc[channel], atol=tolerance)
    assert any("structure is guessed" in warning for warning in script.warnings)


def test_the_wake_answers_a_step_in_the_wind_late(script):
    script.write("step.wnd", "0 7 0 0 0 0 0 0\n0.1 7 0 0 0 0 0 0\n0.101 8 0 0 0 0 0 0\n")
    call = 'SIMULATE(rigid, READ_WIND("step.wnd"), rpm=50, pitch=9, duration={}, step=0.04{}).RtAeroFxh'
    lagging, prompt = script.value(call.format(12, "")), script.value(call.format(0.5, ", dynamic_inflow=FALSE"))
    before, after = script.value('PERFORMANCE(blade, wind=[7, 8], rpm=50, pitch=9, model="bem").thrust')
    assert [prompt[0], prompt[-1], lagging[0], lagging[-1]] == pytest.approx([before, after] * 2, rel=3e-3)
    assert lagging[5] - before > 1.2 * (after - before)


@pytest.mark.parametrize("wind", ["EWSH+12.0", "ECD+r", "TURBULENCE(9, ny=5, nz=7, duration=8)", 'READ_WIND("a.bts")'])
def test_points_get_the_wind_that_is_there(script, wind):
    script('SAVE TURBULENCE(9, ny=5, nz=3, duration=8, step=0.25), "a.bts"')
    wind, times = script.value(wind), np.array([0.0, 3.3, 9.1])
    places = np.random.default_rng(1).uniform(-11, 11, (3, 50, 1)) + np.array([0, 0, 30])[:, None, None]
    winds = local_winds([wind], script["rigid"], 10.0)
    winds.load(times)
    for number, time in enumerate(times):
        np.testing.assert_allclose(winds.at(number, np.float32(places)), wind.velocity(time, *places), atol=1e-4)


def test_a_run_depends_neither_on_its_batch_nor_on_the_jobs(script, tmp_path):
    winds = "[TURBULENCE(13, seed=2, ny=5, duration=5), EOGr+2.0, TURBULENCE(8, ny=3, duration=4), 6]"
    batch = script.value(f"SIMULATE(controlled, {winds}, duration=1)")
    alone = [script.value(f"SIMULATE(controlled, {winds}[{number}], duration=1)") for number in (1, 2)]
    spread = with_uniform_turbines(Script(tmp_path, jobs=2))(SITE).value(f"SIMULATE(controlled, {winds}, duration=1)")
    for one, other in [*zip(alone, batch, strict=False), *zip(spread, batch, strict=True)]:
        assert one.name == other.name
        np.testing.assert_allclose(one.columns, other.columns, rtol=1e-9, atol=1e-9)


def test_a_shorter_step_changes_little(script):
    call = "SIMULATE(controlled, TURBULENCE(13, ny=5, duration=20), duration=4, output_step=0.04{})"
    usual, fine = script.value(call.format("")), script.value(call.format(", step=0.008"))
    for channel in ("RootMyb1", "RootMxb1", "TwrBsMyt", "BldPitch1", "RotSpeed"):
        for figure in (np.mean, np.std, np.max):
            assert figure(usual[channel]) == pytest.approx(figure(fine[channel]), abs=0.03 * np.ptp(fine[channel]))


def test_a_run_starts_at_its_operating_point(script):
    light, strong = script.value("SIMULATE(controlled, [6, 16], duration=3)")
    assert not script.warnings
    assert np.ptp(light["RotSpeed"]) < 0.01 * light["RotSpeed"][0]
    assert np.ptp(light["BldPitch1"]) == 0
    assert strong["RotSpeed"] == pytest.approx(50, rel=0.01)
    assert strong["GenPwr"] == pytest.approx(100, rel=0.01)
    assert np.ptp(strong["BldPitch1"]) < 0.5
    assert np.ptp(strong["TTDspFA"]) < 0.2 * strong["TTDspFA"].mean()
    told = script.value("SIMULATE(controlled, 16, rpm=44, pitch=20, duration=0.1)")
    assert (told["RotSpeed"][0], told["BldPitch1"][0]) == pytest.approx((44, 20))


@pytest.mark.parametrize(
    ("lock", "still"), [("pitch", "BldPitch1"), ("blades", "OoPDefl1"), ("tower", "TTDspFA"), ("speed", "RotSpeed")]
)
def test_a_lock_holds_its_part_alone(script, lock, still):
    run = script.value(f'SIMULATE(controlled, 14, rpm=53, pitch=5, duration=0.3, lock="{lock}")')
    held = {name for name in ("BldPitch1", "OoPDefl1", "TTDspFA", "RotSpeed") if np.ptp(run[name]) == 0}
    assert held == ({still, "BldPitch1"} if lock == "speed" else {still})


@pytest.mark.parametrize(
    ("call", "concern"),
    [
        ("TURBINE(flexible, flap_stiffness=5e4), 11, rpm=25", "deflects by over 15%"),
        ("TURBINE(flexible, fore_aft_stiffness=7e7), 11, rpm=50", "tower's top deflects"),
        ("TURBINE(flexible, overhang=-0.7), 11, rpm=50", "strikes the tower"),
        ("flexible, 25, rpm=30", "deep stall"),
        ("flexible, 30, rpm=0, pitch=90", "parked"),
        ("flexible, 10, rpm=50, yaw=60", "over 45 degrees"),
        ("rigid, 10, rpm=50, step=0.1", "in one time step"),
        ("rigid, 1.5, rpm=100, pitch=-4", "momentum theory breaks down"),
        ("TURBINE(flexible, overhang=2), 10, rpm=50", "shadow"),
        ("TURBINE(flexible, blade_mass=500), 10, rpm=50", "blade_mass is 500"),
    ],
)
def test_leaving_the_models_range_is_named(script, call, concern):
    script(f"run = SIMULATE({call}, duration=0.3)")
    assert any(concern in warning for warning in script.warnings)


def test_a_run_that_diverges_fails_by_name(script):
    error = script.error(
        "SIMULATE(TURBINE(flexible, blade_mass_density=0.2, flap_stiffness=1e4), 9, rpm=50, duration=4, step=0.04)"
    )
    assert "the run in 9 m/s diverges at" in error.message


def test_only_the_channels_asked_for_are_kept(script):
    whole = script.value("SIMULATE(flexible, 9, rpm=50, duration=0.2)")
    few = script.value('SIMULATE(flexible, 9, rpm=50, duration=0.2, channels=["rootmyb2", "Wind1VelX"])')
    assert (few.titles, few.units) == (("Time", "RootMyb2", "Wind1VelX"), ("s", "kN·m", "m/s"))
    np.testing.assert_array_equal(few["RootMyb2"], whole["RootMyb2"])
    assert script.value('SIMULATE(blade, 9, rpm=50, duration=0.2, channels="RotPwr")').titles == ("Time", "RotPwr")
    assert script.value('SIMULATE(rigid, 9, rpm=50, duration=0.1, channels="Time")').titles == ("Time",)


def test_damping_alone_leaves_a_stated_mass(script):
    assert script.value("TURBINE(TURBINE(blade, blade_mass=90), flap_damping=0.03).blade_mass") == 90


def test_model_still_names_the_first_argument(script):
    assert script.value("SIMULATE(model=blade, wind=8, rpm=50, duration=0.1)").titles[-1] == "RtAeroMxh"
    models = script.value("[TURBINE(model=blade).model, rigid.model, TURBINE(rigid, model='DISC').model]")
    assert list(models) == ["disc", "blades", "disc"]


def test_a_new_rotor_keeps_the_structure(script):
    script("long = ROTOR([2, 12], 0.5, 0, blade.polars[1], blades=3, hub_radius=1, tip_radius=13)")
    assert script.value("TURBINE(flexible, rotor=long).blade_mass") == pytest.approx(240)
    assert "stretched" in script.warnings[0]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("TURBINE(blade, flap_stiffness=1e6)", "needs a mass"),
        ("TURBINE(rigid, blade_stations=[0, 0.5, 1], flap_stiffness=[2, 1])", "has 2 values, but there are 3"),
        ("TURBINE(rigid, blade_stations=[1, 11])", "at most 1"),
        ("TURBINE(rigid, blade_stations=[0.1, 1])", "must rise from 0 to 1"),
        ("TURBINE(rigid, blade_stations=[])", "must rise from 0 to 1"),
        ("TURBINE(rigid, edge_stiffness=[1e6, 0])", "above 0"),
        ("TURBINE(flexible, flap_stiffness=1e-320)", "next to nothing"),
        ("TURBINE(blade, tip_mass=5)", "needs a blade"),
        ("TURBINE(rigid, shaft_spring=1e6)", "generator's inertia"),
        ("TURBINE(flexible, shaft_height=31)", "above its base"),
        ("TURBINE(model='blades')", "source is missing"),
        ("TURBINE(blade, model='blade')", 'model must be "blades" or "disc"'),
        ("SIMULATE(rigid, 8, rpm=50, duration=1, model='beam')", "one of blades, disc"),
        ("SIMULATE(rigid, 8, duration=1)", "rpm is missing"),
        ("SIMULATE(blade, 8, rpm=50, duration=1, dynamic_inflow=TRUE)", "no dynamic inflow"),
        ("SIMULATE(rigid, 8, rpm=50, duration=0.1, channels='RootMyb4')", "no channel RootMyb4"),
        ("SIMULATE(rigid, TURBULENCE(8, ny=3, width=15, duration=2), rpm=50)", "reaches outside"),
    ],
)
def test_faults_are_refused_by_name(script, call, message):
    assert message in script.error(call).message


def test_a_steep_generator_holds_its_speed_at_the_usual_step(script):
    """Its slope alone would stop the generator's inertia in a fortieth of a step."""
    script("induction = TURBINE(flexible, generator_rpm=[1240, 1260], generator_torque=[-4000, 4000])")
    run = script.value("SIMULATE(induction, 9, duration=1)")
    assert run["RotSpeed"].mean() == pytest.approx((1250 + 1000 * run["GenTq"].mean() / 400) / 25, rel=1e-3)
    assert run["GenTq"] == pytest.approx(run["RtAeroMxh"].mean() / 25e3, rel=0.1)


def test_friction_holds_a_tail_that_it_can(script):
    call = 'SIMULATE(TURBINE(swrt_a, hinge_friction={}), 10, rpm=200, furl=30, duration=0.1, model="blades").TailFurl'
    stuck, sliding = (with_swrt(script).value(call.format(most)) for most in (5000, 5))
    assert np.ptp(stuck) < 1e-6 < 0.05 < np.ptp(sliding)
