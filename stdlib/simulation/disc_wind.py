"""Reduces a wind to what the model feels: one velocity at the hub, and the gradient of the speed across the disc."""

import math
from abc import ABC, abstractmethod

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Warn, WindlangError
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.simulation.turbine import Turbine
from windlang.stdlib.wind.base import Wind
from windlang.stdlib.wind.field import FullField
from windlang.stdlib.wind.uniform import UniformWind

_RINGS, _SPOKES = 32, 64  # which cut the disc into pieces of equal area
_COVERED = math.sqrt(1 - 0.5 / _RINGS) * math.cos(math.pi / _SPOKES)  # of the radius: the outermost of those pieces
_SAME_HEIGHT = 0.05  # as a share of the rotor's


class DiscWind(ABC):
    name: str
    steady = False

    @abstractmethod
    def at(self, time: Floats) -> Floats:
        """Six rows in the ground frame: u, v and w in m/s, then the gradient along x, y and z in 1/s."""


def disc_wind_of(wind: Wind, turbine: Turbine, duration: float, warn: Warn) -> DiscWind:
    if isinstance(wind, FullField):
        return _DiscAverage(wind, turbine, duration)
    assert isinstance(wind, UniformWind)
    return _HubWind(wind, turbine, warn)


def check_cover(field: FullField, rotor: Rotor, height: float, duration: float) -> None:
    """Refuse a field that is too small for the unyawed disc at this height in m, or too short."""
    grid, reach = field.grid, _COVERED * rotor.tip_radius
    if reach > grid.half_width or height + reach > grid.top or height - reach < grid.bottom:
        message = f"a rotor of radius {rotor.tip_radius:.4g} m at a height of {height:.4g} m reaches outside"
        raise WindlangError(f"{message} {field.name}", f"its grid has {grid}", argument="wind")
    if not field.periodic and duration > field.duration + field.time_step:
        message = f"{field.name} lasts for {field.duration:g} s at the rotor, not {duration:g} s"
        raise WindlangError(message, "give a shorter duration=, or a periodic field", argument="duration")


class _HubWind(DiscWind):
    """A uniform wind at its reference height. The rotor's sizes stand in for any that it lacks."""

    def __init__(self, wind: UniformWind, turbine: Turbine, warn: Warn) -> None:
        rotor = turbine.rotor
        height = wind.ref_height or rotor.hub_height
        if height is None and "yaw" in turbine.free and wind.history.exponent.any():
            raise WindlangError(f"the shear of {wind.name} needs a hub height", "give TURBINE hub_height=")
        self.name, self._wind = wind.name, wind
        self.steady = not any(np.ptp(column) for column in wind.history[1:])
        self._height, self._length = height or math.inf, wind.ref_length or 2 * rotor.tip_radius
        if rotor.hub_height and abs(self._height - rotor.hub_height) > _SAME_HEIGHT * rotor.hub_height:
            message = f"the wind is that at {height:.4g} m, but the rotor's hub is at {rotor.hub_height:.4g} m"
            warn(message, "the rotor gets that wind as it is, not scaled to its own height")

    def at(self, time: Floats) -> Floats:
        now = self._wind.history.at(time % self._wind.duration if self._wind.periodic else time)
        direction = np.radians(now.direction)
        leftward = now.speed * now.horizontal_shear / self._length
        upward = now.speed * (now.exponent / self._height + now.vertical_shear / self._length)
        velocity = now.components(now.speed + now.gust)
        return np.array([*velocity, leftward * np.sin(direction), leftward * np.cos(direction), upward])


class _DiscAverage(DiscWind):
    """A field's mean over the unyawed disc at x = 0, and the plane that best fits its horizontal speed there."""

    def __init__(self, field: FullField, turbine: Turbine, duration: float) -> None:
        grid, rotor = field.grid, turbine.rotor
        height = rotor.hub_height or field.hub_height
        radius = rotor.tip_radius * np.sqrt((np.arange(_RINGS)[:, None] + 0.5) / _RINGS)
        azimuth = (np.arange(_SPOKES) + 0.5) * (2 * math.pi / _SPOKES)
        y, z = (radius * np.cos(azimuth)).ravel(), (radius * np.sin(azimuth)).ravel()
        check_cover(field, rotor, height, duration)

        # The field is linear between its points, so a sum over the disc is a weighted sum over them.
        across = np.maximum(1 - np.abs(y[:, None] - grid.y) / grid.dy, 0)
        upward = np.maximum(1 - np.abs(height + z[:, None] - grid.z) / grid.dz, 0)
        shares = np.full(len(y), 1 / len(y)), y / np.sum(y * y), z / np.sum(z * z)
        mean, by_y, by_z = (np.einsum("pz,py->zy", upward * share[:, None], across).ravel() for share in shares)
        steps = []
        for block in field.blocks():
            u, v, w = np.moveaxis(block[:, : len(mean)], -1, 0)
            speed = np.hypot(u, v)
            sums = (u * mean, v * mean, w * mean, 0 * u[:, :1], speed * by_y, speed * by_z)
            steps.append([each.sum(axis=1) for each in sums])
        self.name, self._period = field.name, field.duration if field.periodic else None
        self._time, self._rows = field.hub_series()["time"], np.concatenate(steps, axis=1)

    def at(self, time: Floats) -> Floats:
        return np.array([np.interp(time, self._time, row, period=self._period) for row in self._rows])
