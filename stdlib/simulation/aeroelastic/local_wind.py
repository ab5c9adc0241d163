"""The wind at moving points, for many runs at once. Places and velocities are by component, point and run, in SI."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.simulation.disc_wind import check_cover
from windlang.stdlib.simulation.turbine import Turbine
from windlang.stdlib.simulation.vectors import single
from windlang.stdlib.wind.base import Wind
from windlang.stdlib.wind.field import FullField
from windlang.stdlib.wind.uniform import History, UniformWind

_LOWEST = 1e-3  # m, standing in for the ground in the power law


class LocalWinds(ABC):
    """Holds a stretch of time, since whole fields may not fit in memory."""

    hub_height: Floats  # of each run

    @abstractmethod
    def load(self, time: Floats) -> None:
        """Make ready for these times in s."""

    @abstractmethod
    def at(self, number: int, places: Floats) -> Floats:
        """The wind at the loaded time of this number."""


def local_winds(winds: Sequence[Wind], turbine: Turbine, duration: float) -> LocalWinds:
    """The winds are all fields, or all uniform."""
    if fields := [wind for wind in winds if isinstance(wind, FullField)]:
        return _Fields(fields, turbine, duration)
    return _Uniform([wind for wind in winds if isinstance(wind, UniformWind)], turbine)


def bytes_held(wind: Wind, turbine: Turbine, stretch: float) -> float:
    """For a stretch of so many seconds."""
    if not isinstance(wind, FullField):
        return 0.0
    return 16.0 * wind.grid.ny * wind.grid.nz * _planes(wind, _reach(turbine), stretch)


def _reach(turbine: Turbine) -> float:
    """How far from the tower a blade can be, at any yaw."""
    return turbine.rotor.tip_radius + math.hypot(*turbine.nacelle.rotor_centre[:2])


def _planes(field: FullField, reach: float, stretch: float) -> int:
    return math.ceil((stretch + 2 * reach / field.mean_speed) / field.time_step) + 3


class _Uniform(LocalWinds):
    """As `UniformWind.velocity`. The rotor's sizes stand in for any that a wind lacks."""

    def __init__(self, winds: Sequence[UniformWind], turbine: Turbine) -> None:
        rotor, self._winds = turbine.rotor, winds
        for wind in winds:
            if not (rotor.hub_height or wind.ref_height) and wind.history.exponent.any():
                raise WindlangError(f"the shear of {wind.name} needs a hub height", "give TURBINE hub_height=")
        diameter = 2 * rotor.tip_radius
        self.hub_height = np.array([rotor.hub_height or wind.ref_height or diameter for wind in winds])
        self._height = single([wind.ref_height or hub for wind, hub in zip(winds, self.hub_height, strict=True)])
        self._length = single([wind.ref_length or diameter for wind in winds])

    def load(self, time: Floats) -> None:
        histories = [wind.history.at(time % wind.duration if wind.periodic else time) for wind in self._winds]
        self._rows = np.ascontiguousarray(single(histories).T)

    def at(self, number: int, places: Floats) -> Floats:
        now, (x, y, z) = History(*self._rows[number]), places
        direction = np.radians(now.direction)
        leftward = y * np.cos(direction) + x * np.sin(direction)
        linear = (now.vertical_shear * (z - self._height) + now.horizontal_shear * leftward) / self._length
        profile = np.exp(now.exponent * np.log(np.maximum(z, _LOWEST) / self._height))
        return np.array(now.components(now.speed * (profile + linear) + now.gust))


class _Fields(LocalWinds):
    """As `FullField.velocity`, except that a point beyond the grid or the record gets the nearest wind within."""

    def __init__(self, fields: Sequence[FullField], turbine: Turbine, duration: float) -> None:
        self._fields, self._reach = fields, _reach(turbine)
        self.hub_height = np.array([turbine.rotor.hub_height or field.hub_height for field in fields])
        for field, height in zip(fields, self.hub_height, strict=True):
            check_cover(field, turbine.rotor, height, duration)
        grids = [field.grid for field in fields]
        # A place's x, y and z, times these, plus the origin, count planes, columns and rows.
        scales = [(-1 / (f.mean_speed * f.time_step), 1 / f.grid.dy, 1 / f.grid.dz) for f in fields]
        self._scale = single(np.transpose(scales))[:, None]
        origins = [(0.0, grid.half_width / grid.dy, -grid.bottom / grid.dz) for grid in grids]
        self._origin = single(np.transpose(origins))[:, None]
        self._strides = np.transpose([(grid.ny * grid.nz, 1, grid.ny) for grid in grids])[:, None]
        self._corners = np.einsum("ca,apr->cpr", np.array(list(np.ndindex(2, 2, 2))), self._strides)

    def load(self, time: Floats) -> None:
        fields = self._fields
        counts = np.array([_planes(field, self._reach, time[-1] - time[0]) for field in fields])
        ends = np.cumsum(counts * self._strides[0, 0])
        self._first_value = ends - counts * self._strides[0, 0]
        self._values = np.zeros((ends[-1], 4), np.float32)  # with a spare column, numpy fetches a row as one number
        self._plane = np.transpose([field.step_at(time, 0.0) for field in fields])
        for run, (field, count) in enumerate(zip(fields, counts, strict=True)):
            first, (stored, scale, offset) = math.floor(field.step_at(time[0], self._reach)), field.plane
            stored = stored.take(first + np.arange(count), axis=0, mode="wrap" if field.periodic else "clip")
            self._plane[:, run] -= first
            for part in range(stored.shape[-1]):
                unpacked = stored[..., part].ravel() * single(scale[part]) + single(offset[part])
                self._values[self._first_value[run] : ends[run], part] = unpacked
        sizes = np.array([counts, [field.grid.ny for field in fields], [field.grid.nz for field in fields]])
        self._last = np.nextafter(single(sizes[:, None] - 1), single(0))

    def at(self, number: int, places: Floats) -> Floats:
        self._origin[0] = self._plane[number]
        position = np.fmin(np.fmax(places * self._scale + self._origin, 0), self._last)
        before = np.floor(position)
        shares = np.repeat(position - before, 4, axis=-1)
        rows = np.einsum("apr,ar->pr", before.astype(np.intp), self._strides[:, 0]) + self._first_value
        values: Floats = self._values.view(np.complex128).take(self._corners + rows).view(np.float32)
        for half, share in zip((4, 2, 1), shares, strict=True):
            near, values = values[:half], values[half:]
            values -= near
            values *= share
            values += near
        return np.ascontiguousarray(values.reshape(*places.shape[1:], 4).transpose(2, 0, 1)[:3])
