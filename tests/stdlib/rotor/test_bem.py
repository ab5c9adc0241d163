import importlib
from dataclasses import fields, replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.bem import plain_loads, points, sample_rotor, smooth_table, solved
from support.sessions import ROOT

from windlang import WindlangError
from windlang.stdlib.rotor import bem
from windlang.stdlib.rotor.geometry import Polar, PolarTable, Rotor
from windlang.stdlib.rotor.polars import TabulatedAirfoils

RPM_PER_RATIO = 30 / np.pi  # in a wind of 10 m/s, at a tip radius of 10 m
FRICTIONLESS = Polar((PolarTable(0, np.array([-180.0, -20, 20, 180]), np.array([0, -2.0, 2, 0]), np.zeros(4)),))
BY_REYNOLDS = Polar((smooth_table(4e5, 0.8, 2), smooth_table(1e6, 0.95, 1.3), smooth_table(2e6)))


def designed(ratio, inflow_and_chord, swirl, count=400):
    """A rotor without losses whose elements all work at a lift coefficient of 1, which is at 10 degrees."""
    radius = (np.arange(count) + 0.5) * 10 / count
    inflow, chord = inflow_and_chord(radius, ratio * radius / 10)
    blade = (radius, np.full(count, 10 / count), chord, np.degrees(inflow) - 10)
    return Rotor(10, 0, 3, *blade, TabulatedAirfoils((FRICTIONLESS,) * count), tip_loss=False, swirl=swirl)


def betz(radius, local_ratio):
    inflow = np.arctan(2 / (3 * local_ratio))
    return inflow, 8 * np.pi * radius * np.sin(inflow) / (3 * 3 * local_ratio)


def glauert(radius, local_ratio):
    inflow = 2 / 3 * np.arctan(1 / local_ratio)
    return inflow, 8 * np.pi * radius * (1 - np.cos(inflow)) / 3


def test_betz_rotor_reaches_the_limit_and_no_operating_point_passes_it():
    rotor = designed(7, betz, swirl=False)
    best = solved(rotor, 10, 7 * RPM_PER_RATIO)
    assert_allclose([best.cp[0], best.ct[0]], [16 / 27, 8 / 9], rtol=1e-10)
    assert_allclose(best.elements.axial_induction, 1 / 3, rtol=1e-10)
    assert_allclose([best.elements.cp[0], best.elements.ct[0]], np.full((2, 400), [[16 / 27], [8 / 9]]), rtol=1e-10)
    assert best.figure_of_merit[0] == pytest.approx(1)
    ratio, pitch = np.meshgrid(np.linspace(3, 9, 7), np.linspace(-1, 5, 7))
    assert solved(rotor, 10, ratio * RPM_PER_RATIO, pitch).cp.max() <= 16 / 27 + 1e-12


# Glauert's optimum, as in table 3.2 of Manwell, McGowan and Rogers, Wind Energy Explained.
@pytest.mark.parametrize(("ratio", "cp"), [(1, 0.416), (1.5, 0.477), (2.5, 0.533), (5, 0.570), (10, 0.585)])
def test_ideal_rotor_with_swirl_has_glauerts_solution(ratio, cp):
    found = solved(designed(ratio, glauert, swirl=True), 10, ratio * RPM_PER_RATIO)
    assert found.cp[0] == pytest.approx(cp, abs=0.0015)
    a = found.elements.axial_induction
    assert_allclose(found.elements.swirl_induction, (1 - 3 * a) / (4 * a - 1), rtol=1e-7)
    assert_allclose(found.elements.alpha, 10, rtol=1e-9)


@pytest.mark.parametrize(
    ("changes", "yaw"),
    [
        ({}, 0),
        ({"tip_loss": False, "swirl": False}, 0),
        ({"hub_loss": False, "cone": 8}, 0),
        ({"polar": BY_REYNOLDS}, 0),
        ({"tilt": 10}, 0),
        ({}, 35),
        ({"polar": BY_REYNOLDS, "cone": -6, "tilt": 7, "shear": 0.2, "hub_height": 14, "sectors": 5}, -20),
    ],
)
def test_loads_equal_those_of_a_plain_solver(changes, yaw):
    rotor = sample_rotor(**changes)
    sectors = changes.get("sectors", 8 if yaw or rotor.tilt else 1)
    for ratio, pitch in ((2, 3), (7, 0), (13, -3), (9, 20)):
        found = solved(rotor, 10, ratio * RPM_PER_RATIO, pitch, yaw)
        expected = plain_loads(rotor, 10, ratio * RPM_PER_RATIO, pitch, yaw, sectors)
        assert_allclose([found.thrust[0], found.torque[0]], expected, rtol=1e-9)
        disc = 0.5 * 1.225 * np.pi * (10 * np.cos(np.radians(rotor.cone))) ** 2
        assert_allclose([found.ct[0], found.cp[0]], [expected[0] / disc / 100, expected[1] * ratio / disc / 1000])


def test_a_heavy_rotor_without_drag_is_a_propeller_brake():
    rotor = sample_rotor(FRICTIONLESS)
    found = solved(rotor, 10, 20 * RPM_PER_RATIO, -10)
    braking = found.elements.inflow_angle < 0
    assert braking.any()
    assert (found.elements.axial_induction[braking] > 1).all()
    assert_allclose([found.thrust[0], found.torque[0]], plain_loads(rotor, 10, 20 * RPM_PER_RATIO, -10, sectors=1))


def test_a_parked_rotor_feels_the_undisturbed_wind():
    rotor = sample_rotor(twist=np.zeros(8))
    found, table = solved(rotor, 30, 0, 80), smooth_table()
    force = 0.5 * 1.225 * 30**2 * rotor.chord * rotor.width
    assert found.thrust[0] == pytest.approx(3 * force.sum() * table.cd[table.alpha == 10][0])
    assert found.flap_moment[0] == pytest.approx(force @ rotor.radius * table.cd[table.alpha == 10][0])
    assert found.torque[0] == pytest.approx(3 * force @ rotor.radius * table.cl[table.alpha == 10][0])
    assert found.power[0] == 0


def test_wind_from_behind_is_the_mirror_image():
    rotor, table = sample_rotor(), smooth_table()
    upside_down = Polar((PolarTable(0, -table.alpha[::-1], -table.cl[::-1], table.cd[::-1]),))
    ahead, behind = solved(rotor, 10, 60, 2), solved(sample_rotor(upside_down, twist=-rotor.twist), 10, 60, -2, 180)
    assert_allclose([behind.thrust, behind.power], [-ahead.thrust, ahead.power])


def test_a_rotor_in_still_air_takes_power():
    with pytest.warns(match="still air"):
        found = solved(sample_rotor(), [0, 1e-4, 0], [60, 60, 0], 20)
    assert found.power[0] < 0
    assert found.power[0] == pytest.approx(found.power[1], rel=1e-3)
    assert (found.thrust[2], found.power[2]) == (0, 0)
    assert np.isnan(found.cp[0])


def test_flow_in_the_plane_of_the_rotor_is_no_fault():
    rotor, heard = sample_rotor(width=np.arange(8.0)), []
    found = bem.solve(
        [rotor], points([0, 10, 10], [60, 0, 60], 0, [0, 90, -90]), warn=lambda message, *rest: heard.append(message)
    )
    assert np.isfinite([found.power, found.thrust]).all()
    assert ["still air" in message for message in heard] == [True]


def test_no_element_in_any_flow_has_its_air_running_backwards():
    random = np.random.default_rng(0)
    wild = points(*random.uniform([0, -150, -180, -180], [30, 150, 180, 180], (3000, 4)).T)
    found = bem.solve([sample_rotor(tilt=5, cone=3)], wild, warn=lambda *message: None)
    assert (found.elements.reynolds >= 0).all()
    assert np.isfinite([found.power, found.thrust]).all()


def test_the_solution_is_smooth_enough_to_difference():
    power = solved(sample_rotor(), 10, 65, 1 + 1e-6 * np.arange(50)).power
    assert_allclose(np.diff(power), np.diff(power).mean(), rtol=1e-4)


def test_many_points_and_rotors_at_once_equal_each_alone():
    rotors = [sample_rotor(BY_REYNOLDS), sample_rotor(blades=2, cone=4, density=1.0, tip_radius=10.5)]
    count = 2500
    rpm, pitch, which = np.linspace(5, 130, count), np.arange(count) % 31 - 3, np.arange(count) % 2
    together = bem.solve(rotors, points(10, rpm, pitch, rotor=which))
    for row in range(0, count, 83):
        alone = solved(rotors[which[row]], 10, rpm[row], pitch[row])
        assert_allclose([together.cp[row], together.thrust[row]], [alone.cp[0], alone.thrust[0]], rtol=1e-9)
        for field in fields(alone.elements):
            expected = getattr(alone.elements, field.name)[0]
            assert_allclose(getattr(together.elements, field.name)[row], expected, rtol=1e-8, atol=1e-10)


def test_a_station_without_width_carries_nothing():
    whole = sample_rotor()
    found = solved(replace(whole, width=whole.width * (np.arange(8) > 0)), 10, 60)
    assert (found.elements.cl[0, 0], found.elements.loss[0, 0]) == (0, 1)
    assert found.power[0] == pytest.approx(3 * solved(whole, 10, 60).elements.power[0, 1:].sum())


def test_shear_needs_the_blade_above_ground():
    with pytest.raises(WindlangError, match="hub height"):
        solved(sample_rotor(shear=0.2, hub_height=9), 10, 60)


def test_agreement_with_ccblade(monkeypatch):
    pytest.importorskip("wisdem")
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    comparison = importlib.import_module("ccblade_agreement")
    for case in comparison.CASES.values():
        assert max(comparison.largest_differences(5, **case)) < 0.001


def test_a_rotor_never_gives_more_power_than_the_wind_does_work_on_it():
    grid = np.meshgrid([0, 1e-6, 0.01, 0.3, 3], [-100, 20, 100], np.arange(-180, 180, 4.0))
    found = bem.solve([sample_rotor()], points(*grid), warn=lambda *message: None)
    assert (found.power <= found.thrust * grid[0].ravel() + 1e-6).all()
    assert (found.elements.reynolds >= 0).all()
