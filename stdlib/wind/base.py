"""What every wind can do, whatever it came from."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Warn, WindlangError, python_warning
from windlang.stdlib.table import Table, View

_FARTHEST = 1e12  # s or m; well short of where arithmetic on a place would overflow


class Fact(NamedTuple):
    """One statistic of a wind, in SI."""

    label: str
    value: float
    unit: str = ""

    def __str__(self) -> str:
        return f"{self.label} = {self.value + 0.0:.6g} {self.unit}".rstrip()


class Wind(ABC):
    """A velocity field in the ground frame: x downwind, y to the left looking downwind, z up from the ground."""

    name: str

    @abstractmethod
    def velocity(
        self, t: ArrayLike, x: ArrayLike, y: ArrayLike, z: ArrayLike, *, warn: Warn = python_warning
    ) -> tuple[Floats, Floats, Floats]:
        """The components u, v and w in m/s, at times in s and places in m. The arguments broadcast."""

    @property
    @abstractmethod
    def hub_height(self) -> float | None:
        """The height that the wind was made for, in m. None for a uniform file that does not say."""

    @property
    @abstractmethod
    def duration(self) -> float:
        """The last time that the wind describes, in s: 0 for a steady wind, one period for a periodic one."""

    @abstractmethod
    def hub_series(self) -> Table:
        """The wind at the hub in even steps: time, u, v, w, horizontal speed, and direction in degrees."""

    @abstractmethod
    def summary(self) -> list[str | Table]:
        """A description for people, as lines of text and tables. The first line is its title."""

    def for_rotor(self, hub_height: float, diameter: float) -> "Wind":
        """This wind, with the rotor's sizes in m standing in for any reference height and length that it lacks."""
        return self

    def __repr__(self) -> str:
        return f"<Wind {self.name}>"

    def _repr_html_(self) -> str:
        from windlang.stdlib.plots.html import parts_html

        return parts_html(self.summary())


def as_points(t: ArrayLike, x: ArrayLike, y: ArrayLike, z: ArrayLike) -> tuple[list[Floats], tuple[int, ...]]:
    """The four coordinates as arrays that are not yet broadcast, and the shape that they broadcast to."""
    try:
        coordinates = [np.asarray(values, dtype=np.float64) for values in (t, x, y, z)]
    except (TypeError, ValueError):
        raise WindlangError("t, x, y and z must be numbers, or arrays of them") from None
    try:
        shape = np.broadcast_shapes(*(values.shape for values in coordinates))
    except ValueError:
        sizes = ", ".join(" by ".join(map(str, values.shape)) or "1" for values in coordinates)
        raise WindlangError(f"t, x, y and z have {sizes} values", "make them equally long, or single") from None
    for name, values in zip("txyz", coordinates, strict=True):
        if not (np.abs(values) < _FARTHEST).all():
            raise WindlangError(f"{name} has values that are missing, infinite or beyond {_FARTHEST:g}", argument=name)
    return coordinates, shape


def velocity_table(name: str, time: Floats, u: Floats, v: Floats, w: Floats) -> Table:
    """A series of velocities. Direction is positive clockwise from above, as in wind files, and has no jumps."""
    direction = np.unwrap(np.degrees(np.arctan2(-v, u)), period=360) + 0.0
    channels = [("time", "s", time), ("u", "m/s", u), ("v", "m/s", v + 0.0), ("w", "m/s", w)]
    channels += [("speed", "m/s", np.hypot(u, v)), ("direction", "deg", direction)]
    return Table.of(channels, name, [View("time", ("speed", "direction"))])


def turbulence_table(series: Table) -> Table:
    """Mean, standard deviation and intensity of each component. Intensity is relative to the mean horizontal wind."""
    means = np.array([series[component].mean() for component in "uvw"])
    deviations = np.array([series[component].std() for component in "uvw"])
    channels = [("component", "", np.array(list("uvw"))), ("mean", "m/s", means.round(4) + 0.0)]
    channels.append(("std", "m/s", deviations.round(4)))
    if (mean_speed := np.hypot(means[0], means[1])) > 1e-6:
        channels.append(("intensity", "%", (100 * deviations / mean_speed).round(3)))
    return Table.of(channels, "measured at the hub")
