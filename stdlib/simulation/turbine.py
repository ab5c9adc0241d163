"""A rotor with what carries it: drivetrain, nacelle and tail. SI, with angles in degrees and speeds in rpm.

Places are in the nacelle frame, from the tower top: x downwind, y to the left looking downwind, z up.
"""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Location, WindlangError
from windlang.stdlib.rotor.geometry import Polar, Rotor
from windlang.stdlib.simulation.controller import Controller
from windlang.stdlib.simulation.structure import BladeStructure, Tower, check_beam
from windlang.stdlib.simulation.vectors import Vector, add, cross, direction, dot, scale, subtract

FREEDOMS = ("speed", "yaw", "furl", "pitch", "blades", "tower")
# The models of the rotor's loads: means over a revolution, or elements on each flexible blade.
DISC, BLADES = "disc", "blades"


class Blades(NamedTuple):
    pitch: float = 0.0
    blade_mass: float = 0.0  # of one blade
    blade_inertia: float = 0.0  # of one blade about the shaft
    flap_frequency: float = 0.0  # Hz, at rest; 0 is rigid
    torsion_stiffness: float = 0.0  # 0 is rigid
    cm: float | None = None  # for airfoils whose tables have no pitching moment
    inflow_moments: bool = True  # whether the inflow answers the moments on the disc
    skew_momentum: bool = True  # whether the wind across the disc counts in each blade's momentum balance


class Drivetrain(NamedTuple):
    """The generator's speed, torque and inertia are those on its own shaft."""

    generator_rpm: Floats | None = None
    generator_torque: Floats | None = None
    generator_efficiency: float = 1.0
    generator_inertia: float = 0.0
    gear_ratio: float = 1.0
    gearbox_efficiency: float = 1.0
    hub_inertia: float = 0.0
    shaft_spring: float = 0.0  # per radian of the rotor's shaft; 0 is rigid
    shaft_damper: float = 0.0

    def load_table(self) -> tuple[Floats, Floats]:
        """The generator's table as the rotor feels it: its own speeds in rpm, and the torques that hold it back."""
        assert self.generator_rpm is not None and self.generator_torque is not None
        torque, efficiency = self.generator_torque, self.gearbox_efficiency
        losses = np.where(torque > 0, 1 / efficiency, efficiency)
        return self.generator_rpm / self.gear_ratio, torque * self.gear_ratio * losses


class Nacelle(NamedTuple):
    overhang: float = 0.0  # along the shaft to the rotor's centre, negative upwind
    shaft_offset: float = 0.0
    shaft_height: float = 0.0
    shaft_tilt: float = 0.0  # negative raises an upwind rotor
    shaft_skew: float = 0.0
    hub_mass: float = 0.0
    hub_centre: float = 0.0  # of mass, along the shaft from the rotor's centre
    nacelle_inertia: float = 0.0  # about the yaw axis
    yaw_spring: float = 0.0
    yaw_damper: float = 0.0
    yaw_neutral: float = 0.0
    nacelle_mass: float = 0.0
    nacelle_centre: Vector = (0.0, 0.0, 0.0)  # of mass
    yaw_bearing_mass: float = 0.0
    yaw_drive: bool = False  # whether the spring stands for a drive, so that it is slack at any yaw that is asked for

    @property
    def shaft(self) -> Vector:
        return direction(self.shaft_skew, self.shaft_tilt)

    @property
    def rotor_centre(self) -> Vector:
        return add((0.0, self.shaft_offset, self.shaft_height), scale(self.overhang, self.shaft))


class Tail(NamedTuple):
    """The boom and its fin, at zero furl."""

    tail_mass: float = 0.0
    tail_centre: Vector = (0.0, 0.0, 0.0)  # of mass
    tail_inertia: float = 0.0  # about the hinge
    fin_area: float = 0.0
    fin_polar: Polar | None = None
    fin_centre: Vector = (0.0, 0.0, 0.0)  # of pressure
    fin_skew: float = 0.0
    fin_tilt: float = 0.0
    fin_bank: float = 0.0
    fin_in_wake: bool = True
    wake_growth: bool = False


class Hinge(NamedTuple):
    """Springs and dampers are per radian. Those of the stops act above the up angles and below the down angles."""

    hinge_point: Vector = (0.0, 0.0, 0.0)
    hinge_skew: float = 0.0
    hinge_tilt: float = 90.0
    hinge_spring: float = 0.0
    hinge_damper: float = 0.0
    hinge_friction: float = 0.0
    up_spring: float = 0.0
    up_spring_angle: float = 90.0
    up_damper: float = 0.0
    up_damper_angle: float = 90.0
    down_spring: float = 0.0
    down_spring_angle: float = 0.0
    down_damper: float = 0.0
    down_damper_angle: float = 0.0

    @property
    def axis(self) -> Vector:
        return direction(self.hinge_skew, self.hinge_tilt)


class Start(NamedTuple):
    """Where a run starts, and where a locked degree of freedom stays."""

    rpm: float | None = None
    yaw: float = 0.0
    furl: float = 0.0
    pitch: float | None = None  # under a controller; None is that of the operating point
    steady: bool = False  # whether a free speed starts at the operating point even though there is an `rpm`


class Inertias(NamedTuple):
    """In kg m^2."""

    blades: float  # about the shaft
    rotor: float  # all that turns with the shaft
    nacelle: float  # about the yaw axis, with the rotor and without the tail
    tail: float  # about the line through its centre of mass that is parallel to the hinge


@dataclass(frozen=True, eq=False)
class Turbine:
    """A degree of freedom moves if the turbine has the part for it and it is not `locked`."""

    rotor: Rotor
    blades: Blades = field(default_factory=Blades)
    drivetrain: Drivetrain = field(default_factory=Drivetrain)
    nacelle: Nacelle = field(default_factory=Nacelle)
    tail: Tail = field(default_factory=Tail)
    hinge: Hinge = field(default_factory=Hinge)
    start: Start = field(default_factory=Start)
    locked: frozenset[str] = frozenset()
    gravity: float = 9.81
    duration: float | None = None
    wind_file: tuple[str, Location] | None = (
        None  # as and where the model names it; read only when a run is given no wind
    )
    name: str = ""
    model: str = DISC
    structure: BladeStructure = BladeStructure()  # noqa: RUF009
    tower: Tower = Tower()  # noqa: RUF009
    controller: Controller | None = None
    inflow_file: tuple[str, Location] | None = None  # InflowWind's, which names an OpenFAST model's own wind

    @classmethod
    def holding(cls, rotor: Rotor) -> "Turbine":
        """A bare rotor on a shaft that has its tilt."""
        return cls(rotor, nacelle=Nacelle(shaft_tilt=0.0 - rotor.tilt), name=rotor.name)

    @property
    def has_generator(self) -> bool:
        return self.drivetrain.generator_rpm is not None or self.controller is not None

    @property
    def has_tail(self) -> bool:
        return bool(self.tail.fin_area or self.tail.tail_mass or self.tail.tail_inertia)

    @property
    def free(self) -> tuple[str, ...]:
        """Those of FREEDOMS that move."""
        structure, tower, by_blade = self.structure, self.tower, self.model == BLADES
        parts = (
            self.has_generator,
            self.nacelle.nacelle_inertia > 0,
            self.tail.tail_inertia > 0,
            by_blade and self.controller is not None and "speed" not in self.locked,
            by_blade and (structure.flap_stiffness is not None or structure.edge_stiffness is not None),
            by_blade and (tower.fore_aft_stiffness is not None or tower.side_stiffness is not None),
        )
        return tuple(name for name, has in zip(FREEDOMS, parts, strict=True) if has and name not in self.locked)

    @property
    def tower_top(self) -> float | None:
        """The yaw bearing's height above the ground."""
        return self.rotor.hub_height and self.rotor.hub_height - self.nacelle.rotor_centre[2]

    @property
    def total_top_mass(self) -> float:
        """Of all that the tower carries."""
        nacelle, blades = self.nacelle, self.rotor.blades * self.blades.blade_mass
        return nacelle.yaw_bearing_mass + nacelle.nacelle_mass + nacelle.hub_mass + blades + self.tail.tail_mass

    @property
    def inertias(self) -> Inertias:
        nacelle, drivetrain, count = self.nacelle, self.drivetrain, self.rotor.blades
        shaft, centre = nacelle.shaft, nacelle.rotor_centre
        hub = add(centre, scale(nacelle.hub_centre, shaft))
        blades = count * self.blades.blade_inertia
        about_yaw = (
            nacelle.nacelle_inertia
            + nacelle.hub_mass * math.hypot(hub[0], hub[1]) ** 2
            + count * self.blades.blade_mass * math.hypot(centre[0], centre[1]) ** 2
            + 0.5 * blades * (1 - shaft[2] ** 2)
        )
        swing = cross(self.hinge.axis, subtract(self.tail.tail_centre, self.hinge.hinge_point))
        tail = self.tail.tail_inertia - self.tail.tail_mass * dot(swing, swing) if self.tail.tail_inertia else 0.0
        rotor = blades + drivetrain.hub_inertia + drivetrain.generator_inertia * drivetrain.gear_ratio**2
        return Inertias(blades, rotor, about_yaw, tail)

    def check(self) -> None:
        """Refuse values that cannot belong together."""
        self._check_generator()
        self._check_structure()
        inertias, tail = self.inertias, self.tail
        if self.has_generator and inertias.rotor <= 0:
            raise WindlangError("a rotor that drives a generator needs inertia", "give blade_inertia or hub_inertia")
        if self.blades.flap_frequency and inertias.blades <= 0:
            raise WindlangError("blade flap needs the blade's inertia", "give blade_inertia")
        if inertias.tail < -1e-3 * tail.tail_inertia:
            least = tail.tail_inertia - inertias.tail
            hint = f"it is taken about the hinge, where the mass alone gives {least:.4g} kg m^2"
            raise WindlangError("the tail's inertia is too small for its mass", hint, argument="tail_inertia")
        if not tail.tail_inertia and self.hinge != Hinge():
            raise WindlangError("a tail that furls needs its inertia about the hinge", "give tail_inertia")
        if tail.fin_area and tail.fin_polar is None:
            raise WindlangError("a fin needs its lift and drag", "give fin_polar", argument="fin_area")
        if tail.fin_area and not any(tail.fin_centre):
            raise WindlangError("a fin needs its place", "give fin_centre=[x, y, z]", argument="fin_area")
        if self.hinge.up_spring and self.hinge.up_spring_angle < self.hinge.down_spring_angle:
            raise WindlangError("the up stop lies below the down stop", argument="up_spring_angle")

    def _check_structure(self) -> None:
        check_beam(self.structure)
        check_beam(self.tower)
        if self.tower.tower_mass_density is not None or self.tower.tower_diameter is not None:
            if self.tower_top is None:
                raise WindlangError("a tower needs its height", "give hub_height")
            if self.tower_top <= self.tower.tower_base:
                raise WindlangError("the tower's top does not lie above its base", "check hub_height and shaft_height")
        if self.structure.tip_mass and self.structure.blade_mass_density is None:
            raise WindlangError("tip_mass needs a blade to carry it", "give blade_mass_density", argument="tip_mass")
        if self.drivetrain.shaft_spring and not self.drivetrain.generator_inertia:
            raise WindlangError("a shaft that twists needs the generator's inertia", "give generator_inertia")

    def _check_generator(self) -> None:
        speeds, torques = self.drivetrain.generator_rpm, self.drivetrain.generator_torque
        if speeds is None and torques is None:
            return
        if speeds is None or torques is None or not 2 <= len(speeds) == len(torques):
            raise WindlangError("generator_rpm and generator_torque must be arrays of one length, 2 or more")
        if (speeds[1:] <= speeds[:-1]).any():
            raise WindlangError("generator_rpm must rise", argument="generator_rpm")
