"""A rotor's loads on a grid of flows, read by linear interpolation. Only the parts that runs reach are ever solved.

The axes are the advance angle atan(V / (Omega R)), the skew of the wind from the shaft, and the speed
sqrt(V^2 + (Omega R)^2), which carries the Reynolds number and the elastic twist. Forces and moments are stored over the
square of that speed and the rest over the speed, so the table stays finite at standstill and in still air.
"""

import math
from functools import lru_cache
from itertools import product

import numpy as np

from windlang.stdlib.arrays import Floats, Ints
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.simulation.disc import Disc, DiscLoads
from windlang.stdlib.simulation.turbine import Blades
from windlang.stdlib.simulation.vectors import ARRAYS, Maths, Real

TOP_SPEED = 256.0  # m/s. Above it the air's compressibility matters, and the last nodes hold.

# The advance angle and the speed are even in their square roots, which puts the nodes where rotors work.
_SHAPE = (160, 37, 20)
_LAST = tuple(count - 1.0 for count in _SHAPE)
_STRIDES = (_SHAPE[1] * _SHAPE[2], _SHAPE[2], 1)
_CORNERS = np.array([np.dot(corner, _STRIDES) for corner in product((0, 1), repeat=3)])
# Nodes are solved in fixed blocks, so that their values do not depend on which run came first.
_BLOCK = (8, 3, 1)
_SLOWEST = 0.1  # m/s, standing in for 0
_CALM = 1.0  # m/s, below which loads are too small to doubt
_SPEED_POWERS = np.array([2, 2, 2, 2, 2, 2, 1, 1, 1, 0])  # for each of DiscLoads


class LoadTable:
    def __init__(self, disc: Disc, tip_radius: float) -> None:
        self._disc, self._tip_radius = disc, tip_radius
        self._values = np.zeros((math.prod(_SHAPE), len(DiscLoads._fields)))
        self._solved = np.zeros(math.prod(_SHAPE), dtype=bool)
        self._ready = np.zeros(math.prod(_SHAPE), dtype=bool)  # cells, by their first node

    def look_up(self, axial: Real, cross: Real, spin: Real, maths: Maths) -> tuple[DiscLoads, Real]:
        """The loads in a wind of `axial` and `cross` speed in m/s at `spin` in rad/s, and the air speed at the tip."""
        wind_squared, tip_speed = axial * axial + cross * cross, spin * self._tip_radius
        speed_squared = wind_squared + tip_speed * tip_speed
        speed = maths.sqrt(speed_squared)
        advance = maths.sqrt(maths.atan2(maths.sqrt(wind_squared), tip_speed) / math.pi)
        i, x = _cell(advance, 0, maths)
        j, y = _cell(maths.atan2(cross, axial) / math.pi, 1, maths)
        k, z = _cell(maths.sqrt(speed / TOP_SPEED), 2, maths)
        cells = i * _STRIDES[0] + j * _STRIDES[1] + k
        if not maths.every(self._ready[cells]):
            self._prepare(cells)

        weights = np.array([xy * w for xy in _pairs(x, y) for w in (1 - z, z)])
        corners = self._values.take(np.add.outer(_CORNERS, cells), axis=0)
        corners *= weights[..., None]
        values = maths.unpack(np.add.reduce(corners).T)
        loads = [value * speed_squared for value in values[:6]] + [value * speed for value in values[6:9]]
        return DiscLoads._make([*loads, values[9] * (speed > _CALM)]), speed

    def solve(self, axial: Floats, cross: Floats, spin: Floats) -> tuple[DiscLoads, Real]:
        """The same without the table, for arrays that hold one flow throughout."""
        speed = math.hypot(axial[0], cross[0], spin[0] * self._tip_radius)
        if speed < _CALM:
            return self.look_up(axial, cross, spin, ARRAYS)
        return self._disc.solve(axial[:1], cross[:1], spin[:1]), np.full(1, speed)

    def _prepare(self, cells: Real) -> None:
        cells = np.unique(cells)
        nodes = np.add.outer(_CORNERS, cells)
        missing = np.array(np.unravel_index(nodes[~self._solved[nodes]], _SHAPE)).T
        for first in np.unique(missing - missing % _BLOCK, axis=0):
            self._solve_block(
                [np.arange(count)[at : at + size] for count, at, size in zip(_SHAPE, first, _BLOCK, strict=True)]
            )
        self._ready[cells] = True

    def _solve_block(self, axes: list[Ints]) -> None:
        i, j, k = (index.ravel() for index in np.meshgrid(*axes))
        advance, skew = math.pi * (i / _LAST[0]) ** 2, math.pi * j / _LAST[1]
        speed = np.maximum(TOP_SPEED * (k / _LAST[2]) ** 2, _SLOWEST)
        wind, spin = speed * np.sin(advance), speed * np.cos(advance) / self._tip_radius
        loads = self._disc.solve(wind * np.cos(skew), wind * np.sin(skew), spin)
        nodes = np.ravel_multi_index((i, j, k), _SHAPE)
        self._values[nodes] = np.transpose(loads) / speed[:, None] ** _SPEED_POWERS
        self._solved[nodes] = True


def _cell(share: Real, axis: int, maths: Maths) -> tuple[Real, Real]:
    """The cell that lies at a share of an axis, and how far into it."""
    position = maths.least(_LAST[axis], share * _LAST[axis])
    cell = maths.whole(maths.least(_LAST[axis] - 1, position))
    return cell, position - cell


def _pairs(x: Real, y: Real) -> tuple[Real, Real, Real, Real]:
    return (1 - x) * (1 - y), (1 - x) * y, x * (1 - y), x * y


def load_table(rotor: Rotor, blades: Blades) -> LoadTable:
    return _cached(rotor, blades.pitch, blades.torsion_stiffness, blades.cm)


@lru_cache(maxsize=4)  # rotors never change, and a script runs the same one in wind after wind
def _cached(rotor: Rotor, pitch: float, torsion_stiffness: float, cm: float | None) -> LoadTable:
    return LoadTable(Disc(rotor, pitch, torsion_stiffness, cm), rotor.tip_radius)
