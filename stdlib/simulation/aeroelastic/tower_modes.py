"""The tower's fore-aft and side modes, its drag, and the flow round it. SI, in the ground frame.

Arrays have the directions x and y first, or the modes, of which the fore-aft ones come first.
"""

import numpy as np
from numpy.polynomial import legendre

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.simulation.aeroelastic.beam import Beam, Bending, side_by_side
from windlang.stdlib.simulation.structure import along
from windlang.stdlib.simulation.turbine import Turbine
from windlang.stdlib.simulation.vectors import applied, single

_DRAG_POINTS = 5


def tower_beam(turbine: Turbine) -> Beam:
    """Without what it carries."""
    tower = turbine.tower
    density = np.zeros(1) if tower.tower_mass_density is None else tower.tower_mass_density
    return Beam((turbine.tower_top or 0.0) - tower.tower_base, tower.tower_stations, density, tower.elements)


class TowerModes:
    """Up to two modes each way. A rigid tower has none."""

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

        loaded, (fractions, masses) = beam._replace(end_mass=turbine.total_top_mass), beam.lumps
        fore_aft = side = loaded.bending(None, None, 0.0)
        if "tower" in turbine.free:
            fore_aft = loaded.bending(
                tower.fore_aft_stiffness, tower.fore_aft_shape, tower.fore_aft_damping, tower.second_fore_aft
            )
            side = loaded.bending(tower.side_stiffness, tower.side_shape, tower.side_damping, tower.second_side)
        shapes = fore_aft.shapes + side.shapes
        self.directions = np.repeat(np.eye(2), (len(fore_aft.shapes), len(side.shapes)), axis=1)
        self.mass = side_by_side(beam.modal_mass(fore_aft.shapes), beam.modal_mass(side.shapes))
        self.damping = side_by_side(fore_aft.damping, side.damping)
        self.stiffness = side_by_side(*(_softened(loaded, each, turbine.gravity) for each in (fore_aft, side)))
        if shapes and np.linalg.eigvalsh(self.stiffness)[0] <= 0:
            raise WindlangError("the tower buckles under the weight on it", "check its stiffness, which is in N m^2")

        # For a unit of each mode, in each direction:
        self.top = self.directions * [shape(1.0) for shape in shapes]
        self.top_slope = self.directions * [shape.deriv()(1.0) / beam.length for shape in shapes]
        self._moved_mass = self.directions * [masses @ shape(fractions) for shape in shapes]
        self._moved_moment = self.directions * [
            masses @ (shape(fractions) * fractions) * beam.length for shape in shapes
        ]
        self._drag_shape = self.directions[:, :, None] * np.reshape(
            [shape(nodes) for shape in shapes], (len(shapes), len(nodes))
        )

    def drag(self, wind: Floats, rate: Floats) -> Floats:
        """The force at each of `heights`, in the `wind` there."""
        flow = wind[:2] - np.einsum("ckn,kr->cnr", self._drag_shape, rate)
        return np.asarray(flow * (self._drag * np.sqrt(flow[0] * flow[0] + flow[1] * flow[1])))

    def modal_force(self, drag: Floats) -> Floats:
        return np.asarray(np.einsum("ckn,cnr->kr", self._drag_shape, drag))

    def base_moment(self, force: Floats, moment: Floats, drag: Floats, modes: Floats, acceleration: Floats) -> Floats:
        """About x and y, from the `force` and `moment` on the displaced top, and the tower's own drag and mass."""
        leaning = self.length * force[:2] - applied(self.top, modes) * force[2]
        leaning += self._gravity * applied(self._moved_mass, modes) - applied(self._moved_moment, acceleration)
        leaning += np.einsum("n,cnr->cr", self.heights - self._base, drag)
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


def _softened(beam: Beam, bending: Bending, gravity: float) -> Floats:
    """The stiffness less that which the weight takes, since every mass sinks as the tower bends."""
    fractions, masses = beam.lumps
    slopes = [shape.deriv() for shape in bending.shapes]
    sinking = [masses @ (one * other).integ()(fractions) for one in slopes for other in slopes]
    return np.asarray(bending.stiffness - gravity / beam.length * np.reshape(sinking, bending.stiffness.shape))
