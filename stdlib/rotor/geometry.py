"""The rotor and its airfoil tables, as both rotor models and the simulation see them."""

from dataclasses import dataclass
from typing import Protocol

from windlang.stdlib.arrays import Floats


@dataclass(frozen=True, eq=False)
class PolarTable:
    """Coefficients at one Reynolds number, against rising angles of attack in degrees."""

    reynolds: float  # 0 where it is not known
    alpha: Floats
    cl: Floats
    cd: Floats
    cm: Floats | None = None


@dataclass(frozen=True, eq=False)
class Polar:
    """One airfoil: its tables by rising Reynolds number."""

    tables: tuple[PolarTable, ...]
    name: str = ""


class Airfoils(Protocol):
    """A blade's airfoils. PROPID's depend on the blade itself, through its aspect ratio and stall delay."""

    def polars(self, rotor: "Rotor") -> tuple[Polar, ...]:
        """One polar for each station, with every table reaching from -180 to 180 degrees."""


@dataclass(frozen=True, eq=False)
class Rotor:
    """A rotor and the air that it works in, in SI with angles in degrees.

    Radii run along the blade from the rotor's centre, so cone does not shorten them. Loads are sums over the
    stations, each of which stands for its `width` of blade. A station of width 0 carries no load.
    """

    tip_radius: float
    hub_radius: float
    blades: float
    radius: Floats
    width: Floats
    chord: Floats
    twist: Floats  # positive towards feather, and added to the pitch
    airfoils: Airfoils
    cone: float = 0.0
    tilt: float = 0.0
    hub_height: float | None = None
    shear: float = 0.0  # the wind's power-law exponent
    sectors: int = 1  # azimuths to average over; a model takes more where the flow is not axial
    density: float = 1.225
    viscosity: float = 1.4607e-5  # kinematic, of the standard atmosphere at sea level
    tip_loss: bool = True
    hub_loss: bool = True
    swirl: bool = True
    name: str = ""
