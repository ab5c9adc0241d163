"""Reduces any wind to what the model feels: one velocity at the hub, and the gradient of the speed across the disc."""

import math

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Warn, WindlangError
from windlang.stdlib.simulation.turbine import Turbine
from windlang.stdlib.wind.base import Wind
from windlang.stdlib.wind.uniform import UniformWind

_RINGS, _SPOKES = 8, 16  # of equal area
_SAME_HEIGHT = 0.05  # as a share of the rotor's


class Inflow:
    """A uniform wind is taken at its own reference height. A full field is averaged over the unyawed disc."""

    def __init__(self, wind: Wind, turbine: Turbine, warn: Warn) -> None:
        rotor = turbine.rotor
        self.name = wind.name
        self._wind, self._radius, self._warn = wind, rotor.tip_radius, warn
        if not isinstance(wind, UniformWind):
            self._height = rotor.hub_height or wind.hub_height or 0.0
            return
        height = wind.hub_height or rotor.hub_height
        if height is None and "yaw" in turbine.free and wind.history.exponent.any():
            raise WindlangError(f"the shear of {wind.name} needs a hub height", "give TURBINE hub_height=")
        self._height = height or math.inf
        if rotor.hub_height and abs(self._height - rotor.hub_height) > _SAME_HEIGHT * rotor.hub_height:
            message = f"the wind is that at {height:.4g} m, but the rotor's hub is at {rotor.hub_height:.4g} m"
            warn(message, "the rotor gets that wind as it is, not scaled to its own height")

    def at(self, time: Floats) -> Floats:
        """Six rows in the ground frame: u, v and w in m/s, then the gradient along x, y and z in 1/s."""
        return self._uniform(self._wind, time) if isinstance(self._wind, UniformWind) else self._averaged(time)

    def _uniform(self, wind: UniformWind, time: Floats) -> Floats:
        now = wind.history.at(time % wind.duration if wind.periodic else time)
        length, direction = wind.ref_length or 2 * self._radius, np.radians(now.direction)
        leftward = now.speed * now.horizontal_shear / length
        upward = now.speed * (now.exponent / self._height + now.vertical_shear / length)
        velocity = now.components(now.speed + now.gust)
        return np.array([*velocity, leftward * np.sin(direction), leftward * np.cos(direction), upward])

    def _averaged(self, time: Floats) -> Floats:
        """The mean over the disc, and the plane that fits the horizontal speed by least squares."""
        ring = np.arange(_RINGS)[:, None]
        radius = self._radius * np.sqrt((ring + 0.5) / _RINGS)
        azimuth = (np.arange(_SPOKES) + 0.5 * (ring % 2)) * (2 * math.pi / _SPOKES)
        y, z = (radius * np.cos(azimuth)).ravel(), (radius * np.sin(azimuth)).ravel()
        u, v, w = self._wind.velocity(time[:, None], 0.0, y, self._height + z, warn=self._warn)
        speed = np.hypot(u, v)
        slopes = (np.sum(speed * offset, axis=1) / np.sum(offset * offset) for offset in (y, z))
        return np.array([u.mean(axis=1), v.mean(axis=1), w.mean(axis=1), 0 * time, *slopes])
