"""The tower's first fore-aft and side modes, its drag, and the flow round it. SI, in the ground frame.

A mode's coordinate is the top's displacement, along x or y. Arrays have those two directions first.
"""

import math

import numpy as np
from numpy.polynomial import legendre

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.simulation.aeroelastic.beam import Beam
from windlang.stdlib.simulation.structure import along
from windlang.stdlib.simulation.turbine import Turbine
from windlang.stdlib.simulation.vectors import single

_DRAG_POINTS = 5


def tower_beam(turbine: Turbine) -> Beam:
    """Without what it carries."""
    tower = turbine.tower
    density = np.zeros(1) if tower.tower_mass_density is None else tower.tower_mass_density
    return Beam((turbine.tower_top or 0.0) - tower.tower_base, tower.tower_stations, density, tower.elements)


class TowerModes:
    """A direction that is rigid has no stiffness."""

    def __init__(self, turbine: Turbine) -> None:
        tower, beam, self._gravity = turbine.tower, tower_beam(turbine), turbine.gravity
        self.length, self._base = beam.length, tower.tower_base
        nodes, weights = legendre.leggauss(_DRAG_POINTS)
        nodes, weights = (nodes + 1) / 2, weights / 2
        if tower.tower_diameter is None:
            nodes, self._drag, self._radii = nodes[:0], np.zeros((0, 1)), None
        else:
            drag = 1.0 if tower.tower_drag is None else along(tower.tower_drag, tower.tower_stations, nodes)
            areas = along(tower.tower_diameter, tower.tower_stations, nodes) * weights * beam.length
            self._drag = (0.5 * turbine.rotor.density * drag * areas)[:, None]
            stations = np.linspace(0, 1, 21)
            radii = along(tower.tower_diameter, tower.tower_stations, stations) / 2
            self._radii = self._base + beam.length * stations, radii
        self.heights, self._parts_wind = self._base + beam.length * nodes, tower.tower_flow

        self.mass, self.stiffness, self.damping, self.top_slope = np.zeros((4, 2))
        self._moved_mass, self._moved_moment = np.zeros((2, 2, 1))
        self._drag_shape = np.zeros((2, len(nodes), 1))
        loaded, (fractions, masses) = beam._replace(end_mass=turbine.total_top_mass), beam.lumps
        modes = (
            (tower.fore_aft_stiffness, tower.fore_aft_shape, tower.fore_aft_damping),
            (tower.side_stiffness, tower.side_shape, tower.side_damping),
        )
        for mode, (stiffness, given, damping) in enumerate(modes):
            if stiffness is None or "tower" not in turbine.free:
                continue
            shape = loaded.first_mode(stiffness, given)
            bending = beam.modal_stiffness(shape, stiffness)
            sinking = (shape.deriv() ** 2).integ()(fractions) / beam.length
            self.mass[mode], self.top_slope[mode] = beam.modal_mass(shape), shape.deriv()(1.0) / beam.length
            self.stiffness[mode] = bending - turbine.gravity * loaded.lumps[1] @ sinking
            self.damping[mode] = 2 * damping * math.sqrt(bending * loaded.modal_mass(shape))
            self._moved_mass[mode] = masses @ shape(fractions)
            self._moved_moment[mode] = masses @ (shape(fractions) * fractions) * beam.length
            self._drag_shape[mode, :, 0] = shape(nodes)
            if self.stiffness[mode] <= 0:
                raise WindlangError(
                    "the tower buckles under the weight on it", "check its stiffness, which is in N m^2"
                )

    def drag(self, wind: Floats, rate: Floats) -> Floats:
        """The force at each of `heights`, in the `wind` there."""
        flow = wind[:2] - self._drag_shape * rate[:, None]
        return np.asarray(flow * (self._drag * np.sqrt(flow[0] * flow[0] + flow[1] * flow[1])))

    def modal_force(self, drag: Floats) -> Floats:
        return np.asarray(np.add.reduce(drag * self._drag_shape, axis=1))

    def base_moment(self, force: Floats, moment: Floats, drag: Floats, top: Floats, acceleration: Floats) -> Floats:
        """About x and y, from the `force` and `moment` on the displaced `top`, and the tower's own drag and mass."""
        leaning = self.length * force[:2] + top * (self._gravity * self._moved_mass - force[2])
        leaning += (
            np.add.reduce(drag * (self.heights - self._base)[:, None], axis=1) - self._moved_moment * acceleration
        )
        return np.array([moment[0] - leaning[1], moment[1] + leaning[0]])

    def disturb(self, wind: Floats, places: Floats) -> Floats:
        """Add a cylinder's potential flow to the `wind`, in place. Returns each place's (radius / distance) squared."""
        x, y, height = places
        if self._radii is None:
            return np.zeros((1, *height.shape[1:]))
        radius = single(np.interp(height, *self._radii, right=0.0))
        xx, yy, radius_squared = x * x, y * y, radius * radius
        inverse = 1 / np.maximum(xx + yy, radius_squared + 1e-12)
        nearness = radius_squared * inverse
        if self._parts_wind:
            strength = nearness * inverse
            cos, sin = strength * (xx - yy), strength * 2 * x * y
            along_x, along_y = wind[0] * cos + wind[1] * sin, wind[1] * cos - wind[0] * sin
            wind[0] -= along_x
            wind[1] += along_y
        return np.asarray(nearness)
