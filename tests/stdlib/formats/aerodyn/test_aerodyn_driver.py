"""Saved rotors, run by the real AeroDyn."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.bem import RADIUS, sample_rotor, smooth_table, solved
from support.drivers import aerodyn_power
from support.sessions import EXAMPLES

from windlang.stdlib.rotor.geometry import Polar
from windlang.stdlib.rotor.polars import TabulatedAirfoils


def of_elements(count):
    radius = 1 + 9 * (np.arange(count) + 0.5) / count
    airfoils = TabulatedAirfoils((Polar((smooth_table(),)),) * count)
    blade = {"chord": 1 - 0.07 * radius, "twist": 30 / radius - 3, "airfoils": airfoils}
    return sample_rotor(radius=radius, width=np.full(count, 9 / count), **blade)


def with_a_step():
    table = smooth_table()
    return Polar((replace(table, alpha=np.where(table.alpha == 50, 40 + 1e-6, table.alpha)),))


ROTORS = {
    "coned, tilted and in shear": sample_rotor(cone=4, tilt=5, shear=0.2, hub_height=20),
    "five blades": sample_rotor(blades=5),
    "no hub": sample_rotor(hub_radius=0.0),
    "a pointed tip": sample_rotor(chord=np.append(1 - 0.07 * RADIUS[:-1], 0)),
    "stations a hair apart": sample_rotor(radius=np.append(1.0004, RADIUS[1:])),
    "eight elements": of_elements(8),
    "Reynolds numbers far apart": sample_rotor(Polar((smooth_table(1e5, 0.7, 2), smooth_table(1e7)))),
    "a step in the polar": sample_rotor(with_a_step()),
}


def assert_same_power(script, rotor, points):
    script.session["blade"] = rotor
    script('SAVE blade, "my #1.dat"')
    (script.folder / "my #1.dat").rename("my__1.dat")  # the driver's own input could not name it
    assert_allclose(
        aerodyn_power(script.folder, "my__1", rotor, points), solved(rotor, *np.transpose(points)).power, rtol=0.035
    )


@pytest.mark.parametrize("name", ROTORS)
def test_aerodyn_finds_the_same_power(script, name):
    assert_same_power(script, ROTORS[name], [(8, 40, 0), (10, 70, 2)])


@pytest.mark.parametrize(("deck", "rpm"), [("aerostar-rotor.ipt", 50.3), ("family-rotor.in", 20)])
def test_also_for_a_deck(script, deck, rpm):
    assert_same_power(script.run_file(EXAMPLES / deck), script["rotor"], [(7, rpm, 2), (11, rpm, 2)])


def test_where_it_cannot_saving_says_by_how_much(script):
    rotor = script.session["blade"] = of_elements(3)
    script('SAVE blade, "r.dat"')
    shortfall = 1 - aerodyn_power(script.folder, "r", rotor, [(8, 55, 0)])[0] / solved(rotor, 8, 55).power[0]
    said = float(script.warnings[0].split("about ")[1].split("% less")[0])
    assert said == pytest.approx(100 * shortfall, abs=1.5)
