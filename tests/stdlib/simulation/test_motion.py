"""The equations of motion, against mechanics worked out here."""

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.spatial.transform import Rotation
from support.simulation import integral, swrt, with_swrt

from windlang.stdlib.wind.uniform import History, UniformWind

HINGE_AXIS = np.array([0.1378, -0.1392, 0.9806])
HINGE, TAIL_CENTRE = np.array([0.318, 0.106, 0.470]), np.array([1.7667, 0.106, 0.2668])
NO_AIR = "density=1e-12, flap_frequency=0"
NO_STOPS = "up_spring=0, up_damper=0, down_spring=0, down_damper=0, hinge_damper=0"


@pytest.fixture
def script(script):
    history = History.of(
        [0, 4, 7, 10, 14], speed=np.array([14, 18, 26, 26, 12]), direction=np.array([0, 0, 15, 30, 30])
    )
    script.session["gust"] = UniformWind("gust", history)
    return with_swrt(script)


def tail_position(furl, yaw=0.0):
    """Of the centre of mass in the ground frame, for angles in degrees."""
    axis = HINGE_AXIS / np.linalg.norm(HINGE_AXIS)
    furled = HINGE + Rotation.from_rotvec(np.multiply.outer(furl, axis), degrees=True).apply(TAIL_CENTRE - HINGE)
    return Rotation.from_rotvec(np.multiply.outer(yaw, [0, 0, 1]), degrees=True).apply(furled)


def test_geometry_and_inertias_match_the_check_values():
    turbine = swrt("fast_like")
    assert turbine.inertias == pytest.approx((101.10, 109.31, 147.59, 78.95), abs=0.01)
    assert turbine.hinge.axis == pytest.approx(HINGE_AXIS, abs=1e-4)
    assert turbine.nacelle.rotor_centre == pytest.approx((-0.7383, 0.106, 0.6189), abs=1e-4)


def test_the_tail_rests_where_the_down_stop_carries_its_weight(script):
    def moment(furl):
        lift = (tail_position(furl + 1e-4) - tail_position(furl - 1e-4))[2] / np.radians(2e-4)
        return 8000 * np.radians(2 - furl) - 86.64 * 9.81 * lift

    run = script.value("SIMULATE(swrt_a, 0, rpm=0, furl=10, duration=15)")
    assert run["TailFurl"][-1] == pytest.approx(brentq(moment, -5, 2), abs=2e-3)
    assert run["TailFurl"][-1] == pytest.approx(0.76, abs=0.01)
    assert run["RotThrust"][-1] == pytest.approx(0.199, abs=1e-3)  # the rotor's weight along the shaft


def test_a_swinging_tail_and_nacelle_keep_their_energy_and_angular_momentum(script):
    script(f'free = TURBINE(fast_like, {NO_AIR}, {NO_STOPS}, lock="speed")')
    run = script.value("SIMULATE(free, 0, rpm=0, furl=30, duration=6, step=0.001)")
    time, yaw, furl = run["Time"], run["NacYaw"], run["TailFurl"]
    place = tail_position(furl, yaw)
    velocity, yaw_rate, furl_rate = (np.gradient(each, time, axis=0) for each in (place, *np.radians([yaw, furl])))
    own_rate = furl_rate + HINGE_AXIS[2] * yaw_rate
    kinetic = (86.8 * np.sum(velocity**2, axis=1) + 147.59 * yaw_rate**2 + 78.95 * own_rate**2) / 2
    momentum = 86.8 * np.cross(place, velocity)[:, 2] + 147.59 * yaw_rate + 78.95 * own_rate * HINGE_AXIS[2]
    assert np.ptp(yaw) > 30
    assert np.ptp((kinetic + 86.8 * 9.81 * place[:, 2])[1:-1]) < 3e-3 * kinetic.max()
    assert np.abs(momentum[1:-1]).max() < 3e-3 * 147.59 * np.abs(yaw_rate).max()


def test_the_work_of_the_air_goes_to_the_generator_and_the_rotor_speed(script):
    run = script.value('SIMULATE(swrt_a, gust, rpm=150, duration=9, lock="yaw")')
    speed = run["RotSpeed"] * np.pi / 30
    from_air, to_grid = (integral(power, run["Time"]) for power in (run["RtAeroMxh"] * speed, 1000 * run["GenPwr"]))
    stored = 109.31 * (speed**2 - speed[0] ** 2) / 2
    assert stored[-1] > 0.3 * from_air[-1]
    assert from_air == pytest.approx(to_grid / 0.83 + stored, abs=3e-3 * from_air[-1])
    through_shaft = integral(1000 * run["RotPwr"], run["Time"])
    assert through_shaft == pytest.approx(to_grid / 0.83 + stored * 0.5 / 109.31, abs=1e-4 * from_air[-1])


def test_a_geared_rotor_runs_down_exponentially(script):
    script(f"""geared = TURBINE(fast_like, {NO_AIR}, generator_rpm=[0, 3000], generator_torque=[0, 30], gear_ratio=5,
                                gearbox_efficiency=0.9, lock=["yaw", "furl"])""")
    run = script.value("SIMULATE(geared, 0, rpm=200, duration=10)")
    rate = (30 / (3000 * np.pi / 30)) * 5**2 / 0.9 / (101.10 + 7.71 + 0.5 * 5**2)
    assert run["RotSpeed"] == pytest.approx(200 * np.exp(-rate * run["Time"]), rel=2e-4)
    assert run["GenTq"] == pytest.approx(run["RotSpeed"] * 5 * 0.01 / 1000)


def test_a_stiff_yaw_spring_shortens_the_step_and_rings_at_its_frequency(script):
    script(
        f"""sprung = TURBINE(TURBINE(fast_like.rotor, {NO_AIR}), nacelle_inertia=10, yaw_spring=4e5, yaw_neutral=3)"""
    )
    run = script.value("SIMULATE(sprung, 0, rpm=0, yaw=4, duration=2)")
    assert np.abs(run["NacYaw"] - 3).max() == pytest.approx(1, abs=0.05)
    fine = script.value("SIMULATE(sprung, 0, rpm=0, yaw=4, duration=0.1, step=2e-5)")
    assert fine["NacYaw"] == pytest.approx(3 + np.cos(200 * fine["Time"]), abs=5e-3)


def test_dry_friction_holds_the_tail_only_while_it_outweighs_gravity(script):
    weight = 86.8 * 9.81 * (tail_position(30.001) - tail_position(29.999))[2] / np.radians(0.002)
    held, slipping = (
        script.value(
            f'SIMULATE(TURBINE(fast_like, hinge_friction={share * weight}), 0, rpm=0, furl=30, duration=1, lock="yaw")'
        )
        for share in (1.05, 0.5)
    )
    assert held["TailFurl"] == pytest.approx(30, abs=1e-9)
    assert slipping["TailFurlA"][0] == pytest.approx(np.degrees(-0.5 * weight / 264.7), rel=1e-3)


def test_results_do_not_depend_on_the_time_step(script):
    usual, fine = (script.value(f"SIMULATE(swrt_a, gust, step={step}, output_step=0.1)") for step in (0.02, 0.002))
    assert np.ptp(fine["TailFurl"]) > 5
    for channel, tolerance in (("RotSpeed", 0.6), ("NacYaw", 0.3), ("TailFurl", 0.3), ("RotThrust", 0.01)):
        assert usual[channel] == pytest.approx(fine[channel], abs=tolerance), channel


@pytest.mark.parametrize(
    ("lock", "channel", "value"), [("speed", "RotSpeed", 220), ("yaw", "NacYaw", -7), ("furl", "TailFurl", 12)]
)
def test_a_locked_freedom_stays_while_the_others_move(script, lock, channel, value):
    run = script.value(f'SIMULATE(swrt_a, 12, rpm=220, yaw=-7, furl=12, duration=2, lock="{lock}")')
    assert run[channel] == pytest.approx(value)
    assert all(np.ptp(run[other]) > 0.5 for other in {"RotSpeed", "NacYaw", "TailFurl"} - {channel})


def test_the_fin_meets_the_wind_less_the_wake(script):
    script("""vane = TURBINE(fast_like, shaft_tilt=0, fin_tilt=0, fin_bank=0, lock=["speed", "yaw", "furl"], rpm=250)
    clear = SIMULATE(TURBINE(vane, fin_in_wake=FALSE), 12, yaw=-8, duration=0.1)
    near = SIMULATE(vane, 12, duration=0.1)
    far = SIMULATE(TURBINE(vane, wake_growth=TRUE), 12, duration=0.1)""")
    clear, sin, cos = script["clear"], np.sin(np.radians(8)), np.cos(np.radians(8))
    assert (clear["TFinAlpha"][0], clear["TFinCLift"][0], clear["TFinCDrag"][0]) == pytest.approx((8, 0.576, 0.063))
    assert 1000 * clear["TFinCPFy"] == pytest.approx(72 * 1.017 * (0.576 * cos + 0.063 * sin))
    assert script["near"]["TFinDnPrs"] == pytest.approx((12 - 2.75) ** 2 / 2, rel=3e-3)
    assert script["far"]["TFinDnPrs"] == pytest.approx((12 - 1.771 * 2.75) ** 2 / 2, rel=5e-3)


def test_the_turbine_starts_from_rest_with_the_wind_behind_it(script):
    run = script.value("SIMULATE(swrt_a, 10, rpm=0, yaw=170, duration=60, output_step=1)")
    ahead = script.value("SIMULATE(swrt_a, 10, duration=40, output_step=1)")
    assert run["NacYawErr"][-1] == pytest.approx(ahead["NacYawErr"][-1], abs=0.5)
    assert run["RotSpeed"][-1] == pytest.approx(ahead["RotSpeed"][-1], rel=0.01)
