"""The controller's laws, against those of NREL/TP-500-38060, and its tuning."""

import numpy as np
import pytest
from support.simulation import with_uniform_turbines

from windlang.stdlib.simulation.controller import NREL_5MW, ControlLoop

RPM = 30 / np.pi / 97  # of the rotor, for a rad/s of the generator


@pytest.mark.parametrize(
    ("speed", "pitched", "torque"),
    [
        (60, False, 0),
        (80.686575, False, 2.332287 * 91.21091**2 / 2),
        (110, False, 2.332287 * 110**2),
        (120.5, False, 5_296_610 / 121.6805 * (120.5 * 1.1 / 121.6805 - 1) / 0.1),
        (130, False, 5_296_610 / 130),
        (115, True, 5_296_610 / 115),
        (100, True, 47_402.91),
    ],
)
def test_the_published_torque_law(speed, pitched, torque):
    assert NREL_5MW.torque(np.array(speed * RPM), 0.944, pitched) / 97 == pytest.approx(torque, rel=1e-5)


def test_the_published_pitch_law_and_its_rate():
    step, pitch = 0.01, np.array([0.2, 0.2])
    loop = ControlLoop(NREL_5MW, 0.944, step, np.full(2, 122.9096 * RPM), pitch)
    loop.update(np.array([124.9096, 200]) * RPM, pitching=True)
    error = 2 * (1 - np.exp(-1.570796 * step))
    change = (0.01882681 + 0.008068634 * step) * error / (1 + 0.2 / 0.1099965)
    assert loop.pitch - pitch == pytest.approx([change, np.radians(8) * step], rel=1e-5)


def test_a_tuned_controller_tracks_the_best_power_coefficient(script):
    with_uniform_turbines(script)
    surface = script.value(
        'PERFORMANCE(blade, 6, tsr=RANGE(4, 12, 0.1), pitch=RANGE(-6, 6, 0.5), grid=TRUE, model="bem")'
    )
    run = script.value('SIMULATE(controlled, 5.5, duration=0.1, lock=["blades", "tower"])')
    assert 1000 * run["GenPwr"][0] / (0.5 * 1.225 * np.pi * 11**2 * 5.5**3) == pytest.approx(
        surface["cp"].max(), rel=0.01
    )


def test_a_tuned_controller_calms_an_overspeed(script):
    """Its loop has half the rotor's frequency and a damping of 0.7, which leaves 5 % after about 2 s."""
    run = with_uniform_turbines(script).value("SIMULATE(controlled, 16, rpm=53, duration=5)")
    assert np.abs(run["RotSpeed"][run["Time"] > 4] - 50).max() < 0.3


def test_named_values_replace_the_sources(script):
    assert script.value('CONTROLLER("NREL5MW", pitch_rate=4)') == NREL_5MW._replace(pitch_rate=4)
    script("own = CONTROLLER(rated_power=1e5, rated_rpm=24.2, torque_gain=1, proportional_gain=2, integral_gain=3)")
    assert script.value("[own.integral_gain, own.filter_frequency]") == pytest.approx([3, 0.5], rel=1e-5)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("CONTROLLER(flexible, rated_rpm=50)", "rated_power is missing"),
        ("CONTROLLER(rated_power=1e5, rated_rpm=50)", "torque_gain, proportional_gain, integral_gain are missing"),
        ("CONTROLLER(flexible, rated_power=5e6, rated_rpm=50)", "never reaches"),
        ("CONTROLLER(TURBINE(blade), rated_power=1e5, rated_rpm=50)", "inertia"),
        ("CONTROLLER(blade, rated_power=1e5, rated_rpm=50)", "a controller or a turbine"),
        ('CONTROLLER("nrel5mw", rated_rpm=8)', "must rise in that order"),
        ('CONTROLLER("nrel15mw")', "one of nrel5mw"),
    ],
)
def test_faults_are_refused_by_name(script, call, message):
    assert message in with_uniform_turbines(script).error(call).message
