"""A wind that changes everywhere at once: InflowWind's uniform (hub-height) wind."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from windlang.stdlib.arrays import Floats, frozen
from windlang.stdlib.errors import Warn, WindlangError, python_warning
from windlang.stdlib.table import Table
from windlang.stdlib.wind.base import Fact, Wind, as_points, turbulence_table, velocity_table

_MOST_EVEN_STEPS = 1_000_000


class History(NamedTuple):
    """The columns of a uniform wind file. Times rise, and directions change by at most 180 degrees a row."""

    time: Floats  # s
    speed: Floats  # m/s, horizontal, at the reference height
    direction: Floats  # degrees, clockwise from above
    vertical_speed: Floats  # m/s
    horizontal_shear: Floats  # change of speed over the reference length, relative to `speed`
    exponent: Floats  # of the power law
    vertical_shear: Floats  # linear, like the horizontal one
    gust: Floats  # m/s, not sheared
    upflow: Floats  # degrees

    @classmethod
    def of(cls, time: ArrayLike, **columns: float | Floats) -> "History":
        """Name the columns that are not zero. A single value fills its column."""
        times = np.array(time, dtype=np.float64, ndmin=1)
        zeros = dict.fromkeys(cls._fields[1:], 0.0)
        filled = {name: frozen(np.zeros(len(times)) + values) for name, values in (zeros | columns).items()}
        return cls(frozen(times), **filled)

    def at(self, time: Floats) -> "History":
        """Each column interpolated linearly. The first and last rows hold outside their times."""
        return History(time, *(np.asarray(np.interp(time, self.time, column)) for column in self[1:]))

    def components(self, speed: Floats) -> tuple[Floats, Floats, Floats]:
        """u, v and w where the sheared speed with its gust is `speed`."""
        direction, upflow = np.radians(self.direction), np.radians(self.upflow)
        horizontal = speed * np.cos(upflow) - self.vertical_speed * np.sin(upflow)
        vertical = speed * np.sin(upflow) + self.vertical_speed * np.cos(upflow)
        return horizontal * np.cos(direction), 0.0 - horizontal * np.sin(direction), vertical


@dataclass(frozen=True, eq=False, repr=False)
class UniformWind(Wind):
    """The shears refer to `ref_height` and `ref_length`, in m, which a file need not state.

    The last row of a `periodic` wind repeats the first.
    """

    name: str
    history: History
    ref_height: float | None = None
    ref_length: float | None = None
    notes: tuple[str, ...] = ("uniform wind",)  # what it is, then where it came from
    facts: tuple[Fact, ...] = ()
    periodic: bool = False

    @property
    def hub_height(self) -> float | None:
        return self.ref_height

    @property
    def duration(self) -> float:
        return max(float(self.history.time[-1]), 0.0) if len(self.history.time) > 1 else 0.0

    def for_rotor(self, hub_height: float, diameter: float) -> "UniformWind":
        return replace(self, ref_height=self.ref_height or hub_height, ref_length=self.ref_length or diameter)

    def velocity(
        self, t: ArrayLike, x: ArrayLike, y: ArrayLike, z: ArrayLike, *, warn: Warn = python_warning
    ) -> tuple[Floats, Floats, Floats]:
        """The components u, v and w in m/s, at times in s and places in m. The arguments broadcast.

        Reference: the uniform wind of NREL's InflowWind. There is no wind at or below the ground.
        """
        (time, downwind, left, height), shape = as_points(t, x, y, z)
        now = self.history.at(time % self.duration if self.periodic else time)
        aloft = np.broadcast_to(height > 0, shape)
        with np.errstate(all="ignore"):
            speed = now.speed * self._shear_factor(now, downwind, left, np.where(height > 0, height, 1.0)) + now.gust
            u, v, w = (np.where(aloft, component, 0.0) for component in now.components(speed))
        if not np.isfinite(u).all():
            raise WindlangError(f"the shear of {self.name} overflows here", "check its exponent and reference sizes")
        return u[()], v[()], w[()]

    def _shear_factor(self, now: History, x: Floats, y: Floats, z: Floats) -> Floats:
        factor = np.ones(())
        if self.history.exponent.any():
            factor = (z / self._height()) ** now.exponent
        if self.history.vertical_shear.any():
            factor = factor + now.vertical_shear * (z - self._height()) / self._length()
        if self.history.horizontal_shear.any():
            direction = np.radians(now.direction)
            factor = factor + now.horizontal_shear * (y * np.cos(direction) + x * np.sin(direction)) / self._length()
        return factor

    def _height(self) -> float:
        if self.ref_height is None:
            hint = "read it with ref_height= set to the hub height that it was made for, in m"
            raise WindlangError(f"{self.name} has vertical shear, and does not state its reference height", hint)
        return self.ref_height

    def _length(self) -> float:
        if self.ref_length is None:
            hint = "read it with ref_length= set to the rotor diameter that it was made for, in m"
            raise WindlangError(f"{self.name} has linear shear, and does not state its reference length", hint)
        return self.ref_length

    def at_hub(self, time: Floats) -> Table:
        """The wind at the reference height, which need not be known."""
        now = self.history.at(time)
        return velocity_table(self.name, time, *now.components(now.speed + now.gust))

    def hub_series(self) -> Table:
        time = self.history.time
        steps = np.diff(time)
        if len(steps) and steps.max() > 1.01 * steps.min():
            span = time[-1] - time[0]
            shortest = max(steps.min(), span / _MOST_EVEN_STEPS)
            time = np.linspace(time[0], time[-1], int(np.ceil(span / shortest - 1e-3)) + 1)
        return self.at_hub(time[:-1] if self.periodic else time)

    def reference_facts(self) -> list[Fact]:
        sizes = (("reference height (hub)", self.ref_height), ("reference length (rotor diameter)", self.ref_length))
        return [Fact(label, size, "m") for label, size in sizes if size is not None]

    def summary(self) -> list[str | Table]:
        lines = [*self.notes[1:], *map(str, (*self.facts, *self.reference_facts()))]
        title = f"{self.name}: {self.notes[0]}"
        if self.facts and not self.periodic:
            return [title, *(f"  {line}" for line in lines)]
        time, series = self.history.time, self.hub_series()
        rows = f"{len(time)} rows from {time[0]:g} to {time[-1]:g} s" if len(time) > 1 else "steady"
        lines.append(f"{rows}, periodic" if self.periodic else rows)
        for channel, unit in (("speed", "m/s"), ("direction", "deg")):
            values = series[channel]
            lines.append(f"{channel} from {values.min():.5g} to {values.max():.5g} {unit}")
        if self.ref_height is None:
            lines.append("no reference height is stated")
        return [title, *(f"  {line}" for line in lines), turbulence_table(series)]
