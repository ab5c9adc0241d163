"""The rotor's loads: against published check values, against the BEM model, and the table against direct solutions."""

from dataclasses import replace

import numpy as np
import pytest
from support.sessions import EXAMPLES
from support.simulation import swrt

from windlang.stdlib.simulation.disc import Disc
from windlang.stdlib.simulation.load_table import LoadTable
from windlang.stdlib.simulation.vectors import ARRAYS, FLOATS
from windlang.stdlib.wind.uniform import History, UniformWind

SPIN = 250 * np.pi / 30


def solved(disc, wind, skew, spin):
    wind, skew, spin = np.broadcast_arrays(np.atleast_1d(wind), np.radians(skew), spin)
    return disc.solve(wind * np.cos(skew), wind * np.sin(skew), spin)


@pytest.mark.parametrize(
    ("skew", "expected"),
    [(0, (1209, 0, 314.4, 0, 0, 2.75, 420, 279)), (30, (1044, -18.3, 224.1, 59.7, 126.9, 2.06, 418, 290))],
)
def test_check_values_of_an_independent_implementation(skew, expected):
    loads = solved(Disc(swrt("fast_like").rotor, 11.44), 12.0, skew, SPIN)
    found = np.ravel([loads.thrust, *loads[2:9]])
    assert found == pytest.approx(expected, rel=4e-3, abs=1e-6)
    assert not loads.doubt.any()


def test_elastic_twist_unloads_the_rotor_like_a_pitch_between_nothing_and_the_tip_twist():
    rotor = swrt().rotor
    twisting = solved(Disc(rotor, 11.44, 2140, -0.22), 12.0, 0, SPIN).thrust
    rigid, by_half, by_tip = (solved(Disc(rotor, 11.44 + more), 12.0, 0, SPIN).thrust for more in (0, 0.65, 1.3))
    assert by_tip < twisting < by_half < rigid


def test_cone_lowers_the_thrust_and_steadies_a_rotor_that_leans_downwind():
    flat, coned = (solved(Disc(replace(swrt().rotor, cone=cone), 11.44), 12.0, 0, SPIN) for cone in (0, 10))
    assert coned.force_along == pytest.approx(0, abs=1e-9)
    assert coned.thrust < flat.thrust
    upwind, downwind = (solved(Disc(replace(swrt().rotor, cone=cone), 11.44), 12.0, 20, SPIN) for cone in (10, -10))
    # Blades that lean upwind meet more wind on the downstream side of the disc, which turns it further out of the wind.
    assert upwind.moment_across < downwind.moment_across


def test_the_table_is_as_close_to_direct_solutions_as_the_docs_say():
    disc = Disc(swrt().rotor, 11.44, 2140, -0.22)
    wind, skew, spin = np.array([[6.3, 4, 13], [12.2, 17, 26], [21.7, 52, 41], [9, 171, 3], [15, 33, 0]], float).T
    direct = solved(disc, wind, skew, spin)
    axial, cross = wind * np.cos(np.radians(skew)), wind * np.sin(np.radians(skew))
    read, _ = LoadTable(disc, 2.9).look_up(axial, cross, spin, ARRAYS)
    for name, share in (("thrust", 0.01), ("torque", 0.01), ("induced", 0.01), ("moment_across", 0.04)):
        exact = getattr(direct, name)
        assert getattr(read, name) == pytest.approx(exact, abs=share * np.abs(exact).max()), name


def test_the_table_does_not_depend_on_what_was_read_before():
    fresh, used = (LoadTable(Disc(swrt().rotor, 11.44), 2.9) for _ in range(2))
    used.look_up(np.linspace(8, 14, 9), np.linspace(0, 3, 9), np.full(9, 25.0), ARRAYS)
    assert used.look_up(11.0, 2.0, 24.0, FLOATS) == fresh.look_up(11.0, 2.0, 24.0, FLOATS)


AEROSTAR = f'INCLUDE "{EXAMPLES / "aerostar-rotor.ipt"}"\n'
TAPERED = f"""r = LINSPACE(1, 20, 14)
rotor = ROTOR(r, 1.9 - 0.07*r, 40/(r + 1) - 2, READ_POLAR("{EXAMPLES / "swrt" / "sh3052.csv"}"),
              blades=3, hub_radius=1, tip_radius=20, {{}})
"""


@pytest.mark.parametrize(
    ("rotor", "rpm", "pitch"),
    [
        (AEROSTAR, 50.3, 2.5),
        (AEROSTAR, 50.3, -2),
        (AEROSTAR + "CONE 12\n", 70, 0),
        (TAPERED.format("cone=15"), 25, 5),
        (TAPERED.format("cone=-6, hub_loss=FALSE, tip_loss=FALSE"), 32, 2),
        (TAPERED.format("swirl=FALSE"), 18, 9),
    ],
    ids=["aerostar", "deep stall", "coned aerostar", "cone", "no losses", "no swirl"],
)
def test_axial_wind_agrees_with_the_bem_model_when_steady_and_through_the_table(script, rotor, rpm, pitch):
    script.session["ramp"] = UniformWind("ramp", History.of([0, 19], speed=np.array([6, 25])))
    script(f"""{rotor}
speeds = RANGE(6, 25, 0.5)
steady = SIMULATE(rotor, speeds, rpm={rpm}, pitch={pitch}, duration=0.1)
rising = SIMULATE(rotor, ramp, rpm={rpm}, pitch={pitch}, output_step=0.5)
bem = PERFORMANCE(rotor, wind=speeds, rpm={rpm}, pitch={pitch}, model="bem")""")
    for channel, column in (("RotPwr", "power"), ("RotThrust", "thrust")):
        expected = script["bem"][column] / 1000
        for found in ([run[channel][-1] for run in script["steady"]], script["rising"][channel]):
            np.testing.assert_allclose(found, expected, atol=0.02 * expected.max())


def test_steady_wind_agrees_with_the_bem_model_where_the_lift_falls_off_a_cliff(script):
    script("""polar = TABLE(alpha=[-10, 11, 15, 15.01, 27], cl=[-0.6, 1.5, 1.5, 0.8, 1.1],
                 cd=[0.02, 0.02, 0.05, 0.2, 0.5])
r = LINSPACE(1.5, 7.5, 7)
blade = ROTOR(r, 1.3 - 0.08*r, 10 - 1.2*r, polar, blades=3, hub_radius=1, tip_radius=8)
speeds = RANGE(6, 16, 0.2)
power = [run.RotPwr[1] FOR run IN SIMULATE(blade, speeds, rpm=50, pitch=2, duration=0.1)]
bem = PERFORMANCE(blade, wind=speeds, rpm=50, pitch=2, model="bem")""")
    expected = script["bem"]["power"] / 1000
    assert np.diff(expected).min() < -0.05 * expected.max()
    np.testing.assert_allclose(script["power"], expected, atol=0.02 * expected.max())


def test_an_overloaded_rotor_either_agrees_with_the_bem_model_or_warns(script):
    script(AEROSTAR + 'bem = PERFORMANCE(rotor, wind=RANGE(2, 25), rpm=84, pitch=-1, model="bem")')
    expected, warned = script["bem"]["thrust"] / 1000, []
    for speed, thrust in zip(range(2, 10), expected, strict=False):
        script.session.warnings.clear()
        found = script.value(f"SIMULATE(rotor, {speed}, rpm=84, pitch=-1, duration=0.1).RotThrust[1]")
        warned.append(any("momentum theory breaks down" in warning for warning in script.warnings))
        assert warned[-1] or found == pytest.approx(thrust, abs=0.02 * expected.max())
    assert (warned[0], warned[-1]) == (True, False)
