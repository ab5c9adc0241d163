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
    """The winds are all of one `layout`."""
    if fields := [wind for wind in winds if isinstance(wind, FullField)]:
        return _Fields(fields, turbine, duration)
    return _Uniform([wind for wind in winds if isinstance(wind, UniformWind)], turbine)


def layout(wind: Wind) -> tuple[int, int]:
    """Winds can be read together if this is the same."""
    return (wind.grid.ny, wind.grid.nz) if isinstance(wind, FullField) else (0, 0)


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
        ny, nz = grids[0].ny, grids[0].nz
        self._points, self._strides = ny * nz, np.array([ny * nz, 1.0, ny])
        self._corners = (np.array(list(np.ndindex(2, 2, 2))) @ self._strides).astype(np.intp).tolist()
        # The stored numbers are interpolated, and unpacked afterwards. Components that a field lacks are 0.
        self._offset = single(
            np.transpose([field.plane.unpack(np.zeros(field.plane.stored.shape[-1])) for field in fields])
        )[:, None]
        self._factor = single(np.transpose([np.resize(field.plane.scale, 3) for field in fields]))[:, None]
        self._values = np.zeros((0, 4), np.float32)  # with a spare column, numpy fetches a row as one number
        self._fetched = np.zeros((8, 0, 0), np.complex128)

    def load(self, time: Floats) -> None:
        fields = self._fields
        if not self._values.size:  # the first stretch is the longest
            self._counts = np.array([_planes(field, self._reach, time[-1] - time[0]) for field in fields])
            self._first_value = (np.cumsum(self._counts) - self._counts) * self._points
            self._values = np.zeros((self._counts.sum() * self._points, 4), np.float32)
            sizes = np.array([self._counts, [field.grid.ny for field in fields], [field.grid.nz for field in fields]])
            self._last = np.nextafter(single(sizes[:, None] - 1), single(0))
        self._plane = np.transpose([field.step_at(time, 0.0) for field in fields])
        for run, (field, count) in enumerate(zip(fields, self._counts, strict=True)):
            first = math.floor(field.step_at(time[0], self._reach))
            stored = field.plane.stored.take(
                first + np.arange(count), axis=0, mode="wrap" if field.periodic else "clip"
            )
            self._plane[:, run] -= first
            for part, values in enumerate(stored.reshape(count * self._points, -1).T):
                self._values[self._first_value[run] :][: len(values), part] = values

    def at(self, number: int, places: Floats) -> Floats:
        self._origin[0] = self._plane[number]
        position = np.fmin(np.fmax(places * self._scale + self._origin, 0), self._last)
        before = np.floor(position)
        rows = (np.einsum("a,apr->pr", self._strides, before.astype(np.float64)) + self._first_value).astype(np.intp)
        if self._fetched.shape[1:] != rows.shape:  # kept, since fresh memory of this size is slow
            self._fetched = np.empty((8, *rows.shape), np.complex128)
        table = self._values.view(np.complex128).ravel()
        for corner, fetched in zip(self._corners, self._fetched, strict=True):
            table[corner:].take(rows, out=fetched, mode="clip")
        values: Floats = self._fetched.view(np.float32)
        for half, share in zip((4, 2, 1), np.repeat(position - before, 4, axis=-1), strict=True):
            near, values = values[:half], values[half:]
            values -= near
            values *= share
            values += near
        wind = np.ascontiguousarray(values.reshape(*rows.shape, 4).transpose(2, 0, 1)[:3])
        return wind * self._factor + self._offset
