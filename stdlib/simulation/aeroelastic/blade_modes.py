"""A blade that bends in two flap modes and one edge mode, in its own pitched frame. SI throughout.

x is downwind at zero pitch, y towards the trailing edge, and z along the blade from the rotor's centre. Arrays have a
vector's components or the modes first, then any points along the blade, then the blades, then the runs.

Reference: the twisted mode shapes are those of NREL's ElastoDyn.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.simulation.aeroelastic.beam import Beam, Bending, side_by_side
from windlang.stdlib.simulation.structure import BladeStructure, along
from windlang.stdlib.simulation.turbine import Blades, Turbine
from windlang.stdlib.simulation.vectors import crossing

_MASS_POINTS = 6
_GRID = np.linspace(0, 1, 401)  # fractions of the length, on which the shapes are integrated


class Bent(NamedTuple):
    place: Floats
    velocity: Floats  # within the blade's frame
    shortening: Floats  # how fast each mode draws a point inward


class BladePoints(NamedTuple):
    """Points along the blade, and how each mode moves them."""

    radius: Floats
    shape: Floats  # by x and y, mode and point
    slope: Floats
    slope_products: Floats  # by two modes and point: the integral from the root of their slopes' product

    def bend(self, deflection: Floats, rate: Floats) -> Bent:
        place, velocity = np.empty((2, 3, len(self.radius), *deflection.shape[1:]), self.radius.dtype)
        np.einsum("ckn,kbr->cnbr", self.shape, deflection, out=place[:2])
        np.einsum("ckn,kbr->cnbr", self.shape, rate, out=velocity[:2])
        shortening = np.einsum("kln,lbr->knbr", self.slope_products, deflection)
        np.add(self.radius[:, None, None], np.einsum("knbr,kbr->nbr", shortening, -0.5 * deflection), out=place[2])
        np.einsum("knbr,kbr->nbr", shortening, -rate, out=velocity[2])
        return Bent(place, velocity, shortening)

    def resultants(self, bent: Bent, forces: Floats, part: slice) -> Floats:
        """The sum of `forces` on a `part` of the points, their moment about the centre, and their work on each mode."""
        totals = np.empty((6 + len(bent.shortening), *forces.shape[2:]), forces.dtype)
        np.add.reduce(forces, axis=1, out=totals[:3])
        levers = np.einsum("inbr,jnbr->ijbr", bent.place[:, part], forces)
        for row, (one, other) in enumerate(((1, 2), (2, 0), (0, 1)), start=3):
            np.subtract(levers[one, other], levers[other, one], out=totals[row])
        lateral = np.einsum("ckn,cnbr->kbr", self.shape[:, :, part], forces[:2])
        np.subtract(lateral, np.einsum("knbr,nbr->kbr", bent.shortening[:, part], forces[2]), out=totals[6:])
        return totals


class BladeModes:
    """`spin` in rad/s is the speed for which shapes are worked out. The flap modes come first."""

    def __init__(self, turbine: Turbine, spin: float) -> None:
        rotor, structure = turbine.rotor, turbine.structure
        beam = _beam(turbine, structure)._replace(spin=spin, root_radius=rotor.hub_radius)
        self._root, self._length = rotor.hub_radius, beam.length
        twist = np.interp(self._root + beam.length * _GRID, rotor.radius, rotor.twist)
        if structure.structural_twist is not None:
            twist = along(structure.structural_twist, structure.blade_stations, _GRID)
        cos, sin = np.cos(np.radians(twist)), np.sin(np.radians(twist))
        flap, edge = (
            _flap(beam, structure),
            beam.bending(structure.edge_stiffness, structure.edge_shape, structure.edge_damping),
        )
        if "blades" not in turbine.free:
            flap = edge = beam.bending(None, None, 0.0)
        self.flap_modes = len(flap.shapes)
        self.stiffness = side_by_side(flap.stiffness, edge.stiffness)
        self.damping = side_by_side(flap.damping, edge.damping)
        curvature = np.zeros((2, len(self.stiffness), len(_GRID)))
        for mode, shape in enumerate(flap.shapes + edge.shapes):
            direction = (cos, -sin) if mode < self.flap_modes else (sin, cos)
            curvature[:, mode] = shape.deriv(2)(_GRID) / beam.length**2 * np.array(direction)
        self._slope = self._from_root(curvature)
        self.tip = self.points(np.array([rotor.tip_radius])).shape[:, :, 0]

        fractions, self.masses = beam.few_lumps(_MASS_POINTS)
        self.lumps = lumps = self.points(self._root + beam.length * fractions)
        # Each mass's velocity for a unit rate of the frame's six motions and of the modes.
        partial = np.zeros((len(fractions), 3, 6 + len(self.stiffness)))
        partial[:, :, :3] = np.eye(3)
        partial[:, :, 3:6] = -lumps.radius[:, None, None] * crossing((0.0, 0.0, 1.0))
        partial[:, :2, 6:] = np.moveaxis(lumps.shape, -1, 0)
        self.mass_matrix = np.einsum("n,nci,ncj->ij", self.masses, partial, partial)
        # What a unit spin, squared, adds to each mode's stiffness.
        self.stiffening = np.einsum("n,kkn->k", self.masses * lumps.radius, lumps.slope_products)

    def points(self, radius: Floats) -> BladePoints:
        fractions = (radius - self._root) / self._length
        products = np.einsum("ckg,clg->klg", self._slope, self._slope)
        curves = self._from_root(self._slope), self._slope, self._from_root(products)
        # A row for each point, with the weights of its two neighbours on the grid.
        weights = np.maximum(1 - np.abs(np.clip(fractions, 0, 1)[:, None] - _GRID) / _GRID[1], 0)
        return BladePoints(radius, *(each @ weights.T for each in curves))

    def _from_root(self, values: Floats) -> Floats:
        """The running integral along the last axis."""
        sums = np.cumsum(values, axis=-1) - (values + values[..., :1]) / 2
        return np.asarray(sums * self._length * _GRID[1])


def _beam(turbine: Turbine, structure: BladeStructure) -> Beam:
    length = turbine.rotor.tip_radius - turbine.rotor.hub_radius
    density = np.zeros(1) if structure.blade_mass_density is None else structure.blade_mass_density
    return Beam(length, structure.blade_stations, density, structure.elements, structure.tip_mass)


def _flap(beam: Beam, structure: BladeStructure) -> Bending:
    return beam.bending(structure.flap_stiffness, structure.flap_shape, structure.flap_damping, structure.second_flap)


def summed_up(turbine: Turbine) -> Blades:
    """The turbine's `blades`, with the mass, the inertia and the flap frequency that its structure gives."""
    rotor, structure = turbine.rotor, turbine.structure
    beam, frequency = _beam(turbine, structure), 0.0
    fractions, masses = beam.lumps
    levers = (rotor.hub_radius + beam.length * fractions) * math.cos(math.radians(rotor.cone))
    if structure.flap_stiffness is not None:
        flap = _flap(beam, structure)
        frequency = math.sqrt(flap.stiffness[0, 0] / beam.modal_mass(flap.shapes)[0, 0])
    return turbine.blades._replace(
        blade_mass=float(masses.sum()),
        blade_inertia=float(masses @ levers**2),
        flap_frequency=frequency / (2 * math.pi),
    )


def with_guessed_structure(turbine: Turbine) -> Turbine:
    """The reverse of `summed_up`: a mass that tapers exponentially, and a uniform flap stiffness."""
    blades, stations = turbine.blades, np.linspace(0, 1, 21)

    def having(structure: BladeStructure) -> Turbine:
        return replace(turbine, structure=structure)

    tapers = np.linspace(-12, 12, 49)
    trials = [summed_up(having(BladeStructure(blade_mass_density=np.exp(taper * stations)))) for taper in tapers]
    spreads = [trial.blade_inertia / trial.blade_mass for trial in trials]
    taper = np.interp(blades.blade_inertia / blades.blade_mass, spreads, tapers) if blades.blade_inertia else 0.0
    unit = BladeStructure(blade_mass_density=np.exp(taper * stations), flap_stiffness=np.ones(1))
    found = summed_up(having(unit))
    heavier = blades.blade_mass / found.blade_mass
    stiffness = heavier * (blades.flap_frequency / found.flap_frequency) ** 2
    return having(
        turbine.structure._replace(
            blade_stations=None,
            blade_mass_density=heavier * np.exp(taper * stations),
            flap_stiffness=np.full(1, stiffness) if stiffness else None,
        )
    )
