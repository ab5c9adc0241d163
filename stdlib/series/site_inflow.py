"""Turbulence and stability from a sonic anemometer and a mast.

Speeds are in m/s, heights in m, temperatures in degrees C and pressures in hPa.

Reference: D. Corbus and M. Meadors (2005), Small Wind Research Turbine, NREL/TP-500-38550, Appendix C.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Warn, WindlangError, python_warning
from windlang.stdlib.series.screening import complete_rows, overflow_refused

_GRAVITY = 9.81  # m/s^2
_ZERO_CELSIUS = 273.16  # K, as the report has it
_GRAVITY_OVER_GAS_CONSTANT = 0.0341416  # K/m
_POISSON_EXPONENT = 0.286
_REFERENCE_PRESSURE = 1000.0
_SQUARED_SHEAR_IN_CALM = 1e-3  # 1/s^2, the report's stand-in for none


@dataclass(frozen=True, eq=False)
class RotatedFlow:
    """A record turned into its mean flow. The arrays have an item for each row, which is NaN where one was missing."""

    beta: float  # deg, from the first axis to the mean flow, towards the second
    phi: float  # deg, of the mean flow above the horizontal
    speed: float  # the mean along the flow
    u: Floats  # along the flow, less `speed`
    v: Floats
    w: Floats

    @property
    def uw(self) -> Floats:
        return self.u * self.w

    @property
    def uv(self) -> Floats:
        return self.u * self.v

    @property
    def vw(self) -> Floats:
        return self.v * self.w

    @property
    def tke(self) -> Floats:
        """Turbulent kinetic energy for each unit of mass."""
        return 0.5 * (self.u**2 + self.v**2 + self.w**2)

    @property
    def cotke(self) -> Floats:
        """Its coherent part."""
        return 0.5 * np.hypot(np.hypot(self.uw, self.uv), self.vw)

    @property
    def friction_velocity(self) -> float:
        return math.sqrt(abs(np.nanmean(self.uw)))


@overflow_refused()
def turbulence(u: Floats, v: Floats, w: Floats, warn: Warn = python_warning) -> RotatedFlow:
    """Turn a sonic anemometer's components, two horizontal and one up, into the mean flow."""
    complete = complete_rows({"u": u, "v": v, "w": w}, warn, at_least=2)
    u, v, w = (np.where(complete, component, np.nan) for component in (u, v, w))
    horizontal = np.hypot(u, v)
    mean_u, mean_v, mean_w, mean_horizontal = (float(np.nanmean(each)) for each in (u, v, w, horizontal))
    if math.hypot(mean_u, mean_v) <= 1e-9 * mean_horizontal:
        raise WindlangError("there is no mean wind to turn the components into", "give them with their means")
    beta, phi = math.atan2(mean_v, mean_u), math.atan2(mean_w, mean_horizontal)
    downwind = u * math.cos(beta) + v * math.sin(beta)
    if reversed_rows := np.count_nonzero(downwind < 0):
        warn(f"in {reversed_rows} rows the wind blows against the mean flow, and the method takes it as with the flow")
    along = np.abs(downwind) * math.cos(phi) + w * math.sin(phi)
    across = v * math.cos(beta) - u * math.sin(beta)
    upward = w * math.cos(phi) - horizontal * math.sin(phi)
    speed = float(np.nanmean(along))
    return RotatedFlow(math.degrees(beta), math.degrees(phi), speed, along - speed, across, upward)


@overflow_refused()
def richardson_number(
    heights: Sequence[float],
    speeds: Sequence[float],
    temperatures: Sequence[float],
    pressure: float,
    warn: Warn = python_warning,
) -> float:
    """The gradient Richardson number from means at two heights, `pressure` being at the first. Above 0 is stable."""
    if not len(heights) == len(speeds) == len(temperatures) == 2 or heights[0] == heights[1]:
        raise WindlangError("the Richardson number needs two different heights, with a speed and a temperature at each")
    rise = heights[1] - heights[0]
    first = float(potential_temperature(np.asarray(temperatures[0]), 0, temperatures[0], pressure))
    second = float(potential_temperature(np.asarray(temperatures[1]), rise, temperatures[0], pressure))
    squared_shear = (np.float64(speeds[1] - speeds[0]) / rise) ** 2
    if not squared_shear:
        warn(f"the speeds are equal, so the square of the shear is taken as {_SQUARED_SHEAR_IN_CALM} /s^2")
    return float(2 * _GRAVITY / (first + second) * (second - first) / (squared_shear or _SQUARED_SHEAR_IN_CALM) / rise)


def potential_temperature(temperature: Floats, rise: float, base_temperature: float, base_pressure: float) -> Floats:
    """In K, of air that is `rise` m above a level whose temperature and pressure are known."""
    layer = (temperature + base_temperature) / 2 + _ZERO_CELSIUS
    pressure = base_pressure * (1 - _GRAVITY_OVER_GAS_CONSTANT * rise / layer)
    return (temperature + _ZERO_CELSIUS) * (_REFERENCE_PRESSURE / pressure) ** _POISSON_EXPONENT


def heat_flux(flow: RotatedFlow, potential: Floats, warn: Warn = python_warning) -> float:
    """The mean of w' times the fluctuation of the `potential` temperature beside the anemometer, in K m/s."""
    complete = complete_rows({"w": flow.w, "sonic_temperature": potential}, warn, at_least=2)
    return float(np.mean(flow.w[complete] * (potential[complete] - potential[complete].mean())))


def shear_exponent(heights: Sequence[float], speeds: Sequence[float]) -> float:
    """The exponent of the power law through mean speeds, by least squares in their logarithms."""
    if len(heights) != len(speeds):
        raise WindlangError(f"there are {len(speeds)} speeds for {len(heights)} heights", argument="speeds")
    if min((*heights, *speeds), default=0) <= 0:
        raise WindlangError("a power law needs heights and mean speeds above 0")
    logs = np.log(heights)
    if not np.ptp(logs):
        raise WindlangError("the shear exponent needs at least two different heights", argument="heights")
    logs -= logs.mean()
    return float(logs @ np.log(speeds) / (logs @ logs))
