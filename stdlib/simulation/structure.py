"""The mass and stiffness along a blade and a tower, in SI with angles in degrees.

Stations are fractions of the length, from the root or the base. An array has a value at each station and is linear
between them. Without stations its values are evenly spaced, so a single value is a uniform beam.
"""

from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError

FINE = 200  # elements, where a model does not say how many to sum over


class SecondMode(NamedTuple):
    shape: Floats | None = None
    damping: float | None = None  # None is the first mode's
    tuner: float = 1.0  # a factor on its stiffness


class BladeStructure(NamedTuple):
    """A direction without a stiffness is rigid. A shape that is None is worked out from the mass and the stiffness."""

    blade_stations: Floats | None = None
    blade_mass_density: Floats | None = None
    flap_stiffness: Floats | None = None
    edge_stiffness: Floats | None = None
    structural_twist: Floats | None = None  # None is the rotor's twist
    flap_damping: float = 0.005  # of critical
    edge_damping: float = 0.005
    tip_mass: float = 0.0
    flap_shape: Floats | None = None  # the coefficients of x^2 to x^6, as in ElastoDyn
    edge_shape: Floats | None = None
    second_flap: SecondMode | None = SecondMode()  # None leaves it out
    elements: int = FINE


class Tower(NamedTuple):
    """It reaches from `tower_base` above the ground to the yaw bearing. Directions and shapes are as for a blade."""

    tower_stations: Floats | None = None
    tower_mass_density: Floats | None = None
    fore_aft_stiffness: Floats | None = None
    side_stiffness: Floats | None = None
    fore_aft_damping: float = 0.005  # of critical, with the mass on top
    side_damping: float = 0.005
    tower_diameter: Floats | None = None
    tower_drag: Floats | None = None  # the coefficient; None is 1
    tower_base: float = 0.0
    tower_flow: bool = True  # whether the blades feel the wind part round it
    fore_aft_shape: Floats | None = None
    side_shape: Floats | None = None
    second_fore_aft: SecondMode | None = SecondMode()
    second_side: SecondMode | None = SecondMode()
    elements: int = FINE


def along(values: Floats, stations: Floats | None, fractions: Floats) -> Floats:
    """One of a beam's arrays at these fractions of its length."""
    if stations is None or len(values) == 1:
        stations = np.linspace(0, 1, len(values))
    return np.asarray(np.interp(fractions, stations, values))


def check_beam(beam: BladeStructure | Tower) -> None:
    """Refuse arrays that do not fit the stations, and a stiffness without a mass."""
    (stations_name, stations), (mass_name, mass), *others = beam._asdict().items()
    if stations is not None and (
        len(stations) < 2 or stations[0] != 0 or stations[-1] != 1 or (np.diff(stations) <= 0).any()
    ):
        hint = "they are fractions of the length"
        raise WindlangError(f"{stations_name} must rise from 0 to 1", hint, argument=stations_name)
    for name, values in ((mass_name, mass), *others):
        if not isinstance(values, np.ndarray) or name.endswith("_shape"):
            continue
        if stations is not None and len(values) not in (1, len(stations)):
            message = f"{name} has {len(values)} values, but there are {len(stations)} {stations_name}"
            raise WindlangError(message, "give one for each station, or a single number", argument=name)
        if name.endswith("_stiffness") and mass is None:
            raise WindlangError(f"{name} needs a mass to move", f"give {mass_name}", argument=name)
