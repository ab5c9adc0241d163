"""FAST 7's blade file, of which the model takes the mass, the inertia and the first flap frequency."""

import math

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.formats.common.nrel_input import InputFile
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.simulation.turbine import Blades

_FRACTION, _MASS, _FLAP_STIFFNESS = 0, 3, 4  # columns
_PIECES = 200
_PASSES = 8  # each cuts the error of the mode's shape about fortyfold


def read_blade(file: InputFile, rotor: Rotor, tip_mass: float) -> Blades:
    """Mass and inertia are summed over the rotor's elements, as FAST does. `tip_mass` is in kg."""
    counter = file.find("NBlInpSt")
    after = range(counter, len(file.lines))
    first = next((at for at in after if file.lines[at].leading_numbers > 1), len(file.lines))
    rows = file.counted(counter, "blade stations", first=first)
    if surplus := file.row_after(rows[-1], _FLAP_STIFFNESS + 1):
        raise surplus.error(f"NBlInpSt is {len(rows)}, but the rows go on", "correct NBlInpSt")
    fractions = np.array([row.numbers(_FLAP_STIFFNESS + 1, "the blade table")[_FRACTION] for row in rows])
    if fractions[0] != 0 or (len(rows) > 1 and fractions[-1] != 1) or (np.diff(fractions) <= 0).any():
        raise rows[0].first.error("BlFract must rise from 0 to 1")
    masses = np.array([row.words[_MASS].number("BMassDen", above=0) for row in rows])
    stiffnesses = np.array([row.words[_FLAP_STIFFNESS].number("FlpStff", above=0) for row in rows])
    masses *= file.number("AdjBlMs", above=0)
    stiffnesses *= file.number("AdjFlSt", above=0) * file.number("FlStTunr(1)", above=0)

    length = rotor.tip_radius - rotor.hub_radius
    elements = np.interp((rotor.radius - rotor.hub_radius) / length, fractions, masses) * rotor.width
    inertia = np.sum(elements * rotor.radius**2) + tip_mass * rotor.tip_radius**2
    centres = (np.arange(_PIECES) + 0.5) / _PIECES
    pieces = np.interp(centres, fractions, masses) * length / _PIECES
    pieces[-1] += tip_mass
    return Blades(
        blade_mass=float(elements.sum()) + tip_mass,
        blade_inertia=float(inertia) * math.cos(math.radians(rotor.cone)) ** 2,
        flap_frequency=_first_frequency(pieces, np.interp(centres, fractions, stiffnesses), length / _PIECES),
    )


def _first_frequency(masses: Floats, stiffnesses: Floats, spacing: float) -> float:
    """In Hz, of a cantilever of equal pieces with these masses in kg and stiffnesses in N m^2, by Stodola's method."""

    def summed(values: Floats) -> Floats:
        return np.cumsum(values) - values / 2

    shape, compliance = np.ones(len(masses)), 1.0
    with np.errstate(all="ignore"):
        for _ in range(_PASSES):
            moments = summed(summed((masses * shape)[::-1]))[::-1] * spacing
            deflection = summed(summed(moments / stiffnesses)) * spacing**2
            shape, compliance = deflection / deflection[-1], deflection[-1]
        return float(1 / np.sqrt(compliance) / (2 * math.pi))
