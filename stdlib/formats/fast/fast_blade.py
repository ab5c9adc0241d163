"""FAST 7's blade file, of which the disc model takes the mass, the inertia and the first flap frequency."""

import math

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.formats.common.nrel_input import InputFile
from windlang.stdlib.formats.fast.fast_structure import column, station_rows
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.simulation.turbine import Blades

_MASS, _FLAP_STIFFNESS = 3, 4  # columns
_PIECES = 200
_PASSES = 8  # each cuts the error of the mode's shape about fortyfold


def read_blade(file: InputFile, rotor: Rotor, tip_mass: float) -> Blades:
    """Mass and inertia are summed over the rotor's elements, as FAST does. `tip_mass` is in kg."""
    fractions, rows = station_rows(file, "NBlInpSt", "BlFract", _FLAP_STIFFNESS + 1)
    masses = column(file, rows, _MASS, "BMassDen", "AdjBlMs")
    stiffnesses = column(file, rows, _FLAP_STIFFNESS, "FlpStff", "AdjFlSt", "FlStTunr(1)")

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
