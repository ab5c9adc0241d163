"""The structure of the blades model, against beam theory and mechanics."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.transform import Rotation
from support.simulation import with_uniform_turbines

from windlang.stdlib.simulation.aeroelastic.blade_modes import BladeModes
from windlang.stdlib.simulation.aeroelastic.dynamics import AZIMUTH, TWIST, YAW
from windlang.stdlib.simulation.aeroelastic.local_wind import local_winds
from windlang.stdlib.simulation.aeroelastic.marching import Simulation
from windlang.stdlib.wind.uniform import History, UniformWind

VACUUM = "density=1e-12"
G = 9.81


@pytest.fixture
def script(script):
    return with_uniform_turbines(script)


def test_a_rigid_blades_root_carries_its_weight(script):
    run = script.value(f"SIMULATE(TURBINE(rigid, {VACUUM}), 0, rpm=30, pitch=30, duration=2)")
    weight_moment = 20 * G * 10**2 / 2 / 1000
    for number in (1, 2, 3):
        wanted = weight_moment * np.sin(np.pi * run["Time"] + (number - 1) * 2 * np.pi / 3)
        np.testing.assert_allclose(run[f"RootMxc{number}"], wanted, atol=1e-4 * weight_moment)
        np.testing.assert_allclose(run[f"RootMyb{number}"], wanted / 2, atol=1e-4 * weight_moment)
    np.testing.assert_allclose(run["TwrBsMyt"], -3 * 200 * G * 2 / 1000, rtol=1e-6)


def test_a_coned_blade_is_pulled_back_into_the_plane(script):
    turbine = script.value(f"TURBINE(rigid, {VACUUM})")
    script.session["coned"] = replace(turbine, rotor=replace(turbine.rotor, cone=5.0), gravity=0.0)
    run = script.value("SIMULATE(coned, 0, rpm=60, duration=0.1)")
    wanted = (2 * np.pi) ** 2 * np.sin(np.radians(10)) / 2 * 20 * (10**3 / 3 + 10**2 / 2)
    np.testing.assert_allclose(1000 * run["RootMyc1"], wanted, rtol=1e-5)


def test_a_uniform_beam_has_a_cantilevers_frequencies_and_sag(script):
    turbine, scale = script["flexible"], np.sqrt(2e6 / (20 * 10**4))
    assert script.value("[flexible.blade_mass, flexible.blade_inertia]") == pytest.approx(
        [200, 20 * 1330 / 3], rel=1e-4
    )
    found = 2 * np.pi * script.value("[flexible.flap_frequency, flexible.edge_frequency]")
    assert found == pytest.approx([3.516 * scale, 3.516 * 2 * scale], rel=1e-3)
    modes = BladeModes(turbine, 0.0)
    assert np.sqrt(modes.stiffness[1, 1] / modes.mass_matrix[7, 7]) == pytest.approx(22.034 * scale, rel=5e-3)
    run = script.value(f'SIMULATE(TURBINE(flexible, {VACUUM}), 0, rpm=0, pitch=45, duration=0.05, lock="tower")')
    # Its weight lies in the plane of the rotor, but the pitched blade sags more easily one way than the other.
    flap_sag, edge_sag = 20 * G * np.sin(np.radians(120)) * 10**4 / (8 * np.array([2e6, 8e6]))
    assert run["OoPDefl2"] == pytest.approx((flap_sag - edge_sag) / 2, rel=0.02)


def test_whirling_stiffens_a_blade_as_the_tables_say(script):
    """Wright, Smith, Thresher and Wang (1982): 4.7973 at a speed of 3, without a hub."""
    turbine, scale = script["flexible"], np.sqrt(2e6 / (20 * 10**4))
    turbine = replace(turbine, rotor=replace(turbine.rotor, hub_radius=0.0, tip_radius=10.0))
    modes = BladeModes(turbine, 3 * scale)
    stiffness = modes.stiffness[0, 0] + (3 * scale) ** 2 * modes.stiffening[0]
    assert np.sqrt(stiffness / modes.mass_matrix[6, 6]) == pytest.approx(4.7973 * scale, rel=2e-3)


def test_a_tower_with_its_own_mass_on_top_has_the_textbook_frequency(script):
    script("tower = TURBINE(blade, nacelle_mass=9000, tower_mass_density=300, fore_aft_stiffness=3e12)")
    found = 2 * np.pi * script.value("[tower.fore_aft_frequency, tower.side_frequency]")
    assert found == pytest.approx(1.5573 * np.sqrt(3e12 / (300 * 30**4)), rel=1e-3)
    assert "buckles" in script.error("SIMULATE(TURBINE(tower, fore_aft_stiffness=1e7), 5, rpm=9, duration=1)").message


def test_the_towers_base_carries_thrust_and_drag(script):
    script("light = TURBINE(blade, tower_diameter=2, tower_drag=0.6, overhang=-1000)")
    run = script.value("SIMULATE(light, 10, rpm=50, duration=0.1)")
    drag = 0.5 * 1.225 * 10**2 * 0.6 * 2 * 30
    np.testing.assert_allclose(1000 * run["TwrBsMyt"], 30 * run["RtAeroFxh"] + 15 * drag, rtol=1e-4)
    np.testing.assert_allclose(run["TwrBsMxt"], run["RotTorq"], rtol=1e-4)


def test_a_blade_feels_the_cylinders_flow_as_it_passes_the_tower(script):
    """The wind 2 m before a cylinder of radius 0.6 m is slower by 9 %."""
    options = "rpm=50, duration=0.6, step=0.002, dynamic_inflow=FALSE"
    passing = script.value(f"SIMULATE(TURBINE(blade, tower_diameter=1.2, overhang=-2), 8, {options})")["RootMyc1"]
    clear = script.value('SIMULATE(blade, [8, 0.91*8], rpm=50, duration=0.02, model="blades")')
    assert [passing[0], passing[-1]] == pytest.approx([run["RootMyc1"][0] for run in clear], rel=0.01)


@pytest.mark.parametrize(("rpm", "share"), [(0, 0.01), (20, 0.002)])
def test_energy_is_kept_without_air_or_damping(script, rpm, share):
    """The kinetic energy is that of points whose places are worked out here, and differenced in time."""
    script(f"""free = TURBINE(flexible, {VACUUM}, flap_damping=0, edge_damping=0, fore_aft_damping=0, side_damping=0,
        shaft_damper=0, generator_rpm=[0, 9000], generator_torque=[0, 0], rpm={rpm}, pitch=20, nacelle_inertia=5000,
        yaw_spring=1e6, hub_inertia=0, generator_inertia=1250, gear_ratio=1, shaft_spring=4e5)""")
    turbine, step = replace(script["free"], gravity=0.0), 0.002
    winds = local_winds([UniformWind("calm", History.of(0.0))], turbine, 1.0)
    winds.load(np.zeros(1))
    simulation = Simulation(turbine, winds, step)
    dynamics = simulation.dynamics
    dynamics.modes.value[:, :, 0] += [[0.15, -0.1, 0.0], [0.0, 0.01, 0.0], [0.05, 0.0, -0.03]]
    dynamics.frame.value[[0, 2, YAW, TWIST], 0] += 0.03, -0.02, 0.02, 0.03
    states = [simulation.step(0, dynamic_inflow=False)[1] for _ in range(300)]
    frame, modes = (
        np.array([each.value[:, 0] for each in states]),
        np.array([each.deflection[..., 0] for each in states]),
    )

    tower, points = dynamics.tower, dynamics.blade.points(np.arange(1.025, 11, 0.05))
    slopes, top = frame[:, :YAW] @ tower.top_slope.T, frame[:, :YAW] @ tower.top.T @ np.eye(2, 3)
    nacelle = Rotation.from_rotvec(slopes @ [[0, 1, 0], [-1, 0, 0]]) * Rotation.from_rotvec(
        np.outer(frame[:, YAW], [0, 0, 1])
    )
    hub = top + nacelle.apply([-2, 0, 0])

    def kinetic(mass, places):
        return 0.5 * mass * (np.gradient(places, step, axis=0) ** 2).reshape(len(places), -1).sum(axis=1)

    energy = kinetic(4000, top) + kinetic(500, hub) + kinetic(5000, frame[:, YAW])
    energy += kinetic(1250, frame[:, AZIMUTH] - frame[:, TWIST] - slopes[:, 1])
    for number, deflection in enumerate(np.moveaxis(modes, -1, 0)):
        lateral = np.einsum("ckn,tk->tnc", points.shape, deflection)
        radius = points.radius - np.einsum("kln,tk,tl->tn", points.slope_products, deflection, deflection) / 2
        turned = Rotation.from_rotvec(np.outer(frame[:, AZIMUTH] + number * 2 * np.pi / 3, [1, 0, 0]))
        axes = (nacelle * turned * Rotation.from_rotvec([0, 0, -np.radians(20)])).as_matrix()
        energy += kinetic(1.0, hub[:, None] + np.einsum("tij,tnj->tni", axes, np.dstack([lateral, radius])))
    rates = np.gradient(frame[:, :YAW], step, axis=0)
    energy += np.einsum("tk,kl,tl->t", rates, tower.mass, rates) / 2
    strain = np.einsum("tk,kl,tl->t", frame[:, :YAW], tower.stiffness, frame[:, :YAW]) / 2
    strain += np.einsum("tkb,kl,tlb->t", modes, dynamics.blade.stiffness, modes) / 2
    strain += (1e6 * frame[:, YAW] ** 2 + 4e5 * frame[:, TWIST] ** 2) / 2
    assert np.ptp(strain) > 400
    assert np.ptp((energy + strain)[1:-1]) < share * (energy + strain)[1]
