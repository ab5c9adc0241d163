"""A full field: velocities on a grid of y and z for each time step, frozen and carried downwind at the mean speed."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from windlang.stdlib.arrays import Floats, Ints
from windlang.stdlib.errors import Warn, WindlangError, python_warning
from windlang.stdlib.table import Table
from windlang.stdlib.wind.base import Wind, as_points, turbulence_table, velocity_table

_EDGE = 1e-3  # of a cell or step: how far outside a point still counts as on the edge
_POINTS_A_BLOCK = 16_384
_VALUES_A_BLOCK = 1_000_000


class Grid(NamedTuple):
    """Evenly spaced points, centred on y = 0. Lengths are in m."""

    ny: int
    nz: int
    dy: float
    dz: float
    bottom: float

    @property
    def half_width(self) -> float:
        return (self.ny - 1) * self.dy / 2

    @property
    def top(self) -> float:
        return self.bottom + (self.nz - 1) * self.dz

    @property
    def y(self) -> Floats:
        return np.linspace(-self.half_width, self.half_width, self.ny)

    @property
    def z(self) -> Floats:
        return np.linspace(self.bottom, self.top, self.nz)

    def __str__(self) -> str:
        return f"y from {0 - self.half_width:g} to {self.half_width:g} m, z from {self.bottom:g} to {self.top:g} m"


class Packed(NamedTuple):
    """Velocities as they are stored, so that a large file can stay on disk: `stored * scale + offset` is in m/s.

    The first axis of `stored` is time and the last the component. Components that it lacks are zero.
    """

    stored: NDArray[Any]
    scale: Floats
    offset: Floats

    def unpack(self, values: NDArray[Any]) -> Floats:
        present = values.shape[-1]
        velocities = np.zeros((*values.shape[:-1], 3))
        velocities[..., :present] = values * self.scale[:present] + self.offset[:present]
        return velocities

    def interpolate(self, *axes: "_Between") -> Floats:
        """Linear in each axis. The result has a row of u, v and w for each point."""
        total = np.zeros((len(axes[0].share), self.stored.shape[-1]))
        for corner in product(*(((axis.before, 1 - axis.share), (axis.after, axis.share)) for axis in axes)):
            positions, weights = zip(*corner, strict=True)
            total += self.stored[positions] * np.prod(weights, axis=0)[:, None]
        return self.unpack(total)


class _Between(NamedTuple):
    """Neighbours along one axis, and the share of the second."""

    before: Ints
    after: Ints
    share: Floats

    @classmethod
    def of(cls, position: Floats, count: int, *, wraps: bool = False) -> "_Between":
        position = position % count if wraps else np.clip(position, 0, count - 1)
        before = np.minimum(position.astype(np.intp), count - 1)
        after = (before + 1) % count if wraps else np.minimum(before + 1, count - 1)
        return cls(before, after, position - before)


@dataclass(frozen=True, eq=False, repr=False)
class FullField(Wind):
    """`plane` is indexed by step, z, y and component. `tower` has points from the grid's bottom down, dz apart."""

    name: str
    grid: Grid
    time_step: float  # s
    mean_speed: float  # m/s, at which the field travels
    reference_height: float  # m, of the hub
    periodic: bool
    plane: Packed
    tower: Packed | None = None
    origin: str = "full field"

    @property
    def hub_height(self) -> float:
        return self.reference_height

    @property
    def steps(self) -> int:
        return len(self.plane.stored)

    @property
    def tower_points(self) -> int:
        return int(self.tower.stored.shape[1]) if self.tower else 0

    @property
    def duration(self) -> float:
        return self.steps * self.time_step if self.periodic else max(self._usable_times(0.0)[1], 0.0)

    @property
    def _first_plane(self) -> float:
        """The x of step 0 at t = 0. A field that is not periodic starts downwind, to cover a yawed rotor."""
        return 0.0 if self.periodic else self.grid.half_width

    def _usable_times(self, x: float) -> tuple[float, float]:
        first = (x - self._first_plane) / self.mean_speed
        return first, first + (self.steps - 1) * self.time_step

    def blocks(self) -> Iterator[Floats]:
        """All the velocities, a few steps at a time, by step, point and component. The tower's points come last."""
        count = max(1, _VALUES_A_BLOCK // (3 * (self.grid.ny * self.grid.nz + self.tower_points)))
        parts = (self.plane, self.tower) if self.tower else (self.plane,)
        for first in range(0, self.steps, count):
            velocities = [part.unpack(part.stored[first : first + count]) for part in parts]
            yield np.concatenate([each.reshape(len(each), -1, 3) for each in velocities], axis=1)

    def extremes(self) -> tuple[Floats, Floats]:
        """The lowest and the highest u, v and w anywhere."""
        found = np.array([[(part.min(), part.max()) for part in np.moveaxis(block, -1, 0)] for block in self.blocks()])
        return found[..., 0].min(axis=0), found[..., 1].max(axis=0)

    def velocity(
        self, t: ArrayLike, x: ArrayLike, y: ArrayLike, z: ArrayLike, *, warn: Warn = python_warning
    ) -> tuple[Floats, Floats, Floats]:
        """The components u, v and w in m/s, at times in s and places in m. The arguments broadcast.

        Reference: NREL's InflowWind, with linear interpolation. There is no wind at or below the ground.
        """
        coordinates, shape = as_points(t, x, y, z)
        spread = [np.broadcast_to(values, shape).flat for values in coordinates]
        result = np.zeros((3, len(spread[0])))
        past_last_step = False
        for first in range(0, result.shape[1], _POINTS_A_BLOCK):
            block = [values[first : first + _POINTS_A_BLOCK] for values in spread]
            aloft = np.flatnonzero(block[3] > 0)
            time, downwind, left, height = (values[aloft] for values in block)
            step = self._step(time, downwind)
            past_last_step |= bool((step > self.steps - 1 + _EDGE).any())
            result[:, first + aloft] = self._sample(step, left, height).T
        if past_last_step and not self.periodic:
            warn(f"{self.name} is sampled less than a step past its end, where its last step is held")
        u, v, w = result.reshape(3, *shape)
        return u, v, w

    def step_at(self, time: Floats, x: Floats | float) -> Floats:
        """Which step, with its fraction, passes x in m at a time in s. It may lie outside the record."""
        return (time + (self._first_plane - x) / self.mean_speed) / self.time_step

    def _step(self, time: Floats, x: Floats) -> Floats:
        step = self.step_at(time, x)
        if not self.periodic and (outside := (step < -_EDGE) | (step >= self.steps)).any():
            at = outside.argmax()
            first, last = self._usable_times(float(x[at]))
            message = f"{self.name} has no wind for t = {time[at]:g} s: at x = {x[at]:g} m it lasts from"
            hint = (
                f"a field that is not periodic starts half its width downwind, "
                f"which takes {self._first_plane / self.mean_speed:.3g} s off its end"
            )
            raise WindlangError(f"{message} {first:g} to {last:g} s", hint, argument="t")
        return step

    def _sample(self, step: Floats, y: Floats, z: Floats) -> Floats:
        grid = self.grid
        column, row = (y + grid.half_width) / grid.dy, (z - grid.bottom) / grid.dz
        below = row < -_EDGE
        beside = ~below & ((column < -_EDGE) | (column > grid.ny - 1 + _EDGE))
        if (outside := beside | (row > grid.nz - 1 + _EDGE) | (below & (self.tower is None))).any():
            at = outside.argmax()
            message = f"y = {y[at]:g} m, z = {z[at]:g} m is outside the grid of {self.name}, which has {grid}"
            hint = "only a field with tower points reaches below its grid; tower= reads a .twr" if below[at] else ""
            raise WindlangError(message, hint, argument="y" if beside[at] else "z")
        velocities = self.plane.interpolate(self._when(step), _Between.of(row, grid.nz), _Between.of(column, grid.ny))
        if self.tower and below.any():
            on_tower = self.tower.interpolate(self._when(step[below]), _Between.of(-row[below], self.tower_points))
            lowest = grid.bottom - (self.tower_points - 1) * grid.dz
            velocities[below] = on_tower * (z[below] / np.maximum(z[below], lowest))[:, None]
        return velocities

    def _when(self, step: Floats) -> _Between:
        return _Between.of(step, self.steps, wraps=self.periodic)

    def _series(self, y: float, z: float) -> Table:
        """Every step at one place of the grid, with the time at which it passes x = 0."""
        steps = np.arange(self.steps, dtype=np.float64)
        parts = np.split(steps, range(_POINTS_A_BLOCK, self.steps, _POINTS_A_BLOCK))
        velocities = np.concatenate(
            [self._sample(part, np.full(len(part), y), np.full(len(part), z)) for part in parts]
        )
        return velocity_table(self.name, self._usable_times(0.0)[0] + steps * self.time_step, *velocities.T)

    @property
    def _measuring_height(self) -> float:
        return min(max(self.hub_height, self.grid.bottom), self.grid.top)

    def hub_series(self) -> Table:
        return self._series(0.0, self._measuring_height)

    def summary(self) -> list[str | Table]:
        grid, height = self.grid, self._measuring_height
        lasts = f"periodic, repeats every {self.duration:g} s"
        lasts = lasts if self.periodic else f"not periodic, usable at x = 0 until {self.duration:g} s"
        lines = [
            f"grid of {grid.ny} by {grid.nz} points: {grid}",
            *([f"{self.tower_points} tower points below the grid"] if self.tower else []),
            f"{self.steps} steps of {self.time_step:g} s, {lasts}",
            f"hub height {self.hub_height:g} m, mean speed {self.mean_speed:g} m/s",
        ]
        if abs(height - self.hub_height) > _EDGE * grid.dz:
            lines.append(f"the hub is outside the grid, so its series is taken at z = {height:g} m")
        y, z = float(grid.y[np.abs(grid.y).argmin()]), float(grid.z[np.abs(grid.z - height).argmin()])
        if abs(y) > _EDGE * grid.dy or abs(z - height) > _EDGE * grid.dz:
            deviation = self._series(y, z)["u"].std()
            lines.append(
                f"the hub lies between points, which smooths it: at the nearest, u has a std of {deviation:.4g} m/s"
            )
        return [f"{self.name}: {self.origin}", *(f"  {line}" for line in lines), turbulence_table(self.hub_series())]
