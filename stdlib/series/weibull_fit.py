"""Fits a Weibull distribution to wind speeds. The scale has the unit of the speeds."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Warn, WindlangError
from windlang.stdlib.series.screening import complete_rows, refuse_outside

_LOWEST_SHAPE, _HIGHEST_SHAPE = 0.1, 100.0


class Weibull(NamedTuple):
    shape: float
    scale: float
    speeds: Floats  # that were fitted

    @property
    def mean(self) -> float:
        return self.scale * math.gamma(1 + 1 / self.shape)


def likeliest_weibull(speeds: Floats, warn: Warn) -> Weibull:
    """The maximum-likelihood fit. A speed of 0 has no likelihood, and is left out.

    Reference: M. J. M. Stevens and P. T. Smulders (1979), Wind Engineering 3(2).
    """
    speeds = _usable(speeds, warn)
    if calms := np.count_nonzero(speeds == 0):
        message = f"{calms} of {len(speeds)} speeds are 0 and are left out, so the fit is of the time with wind"
        warn(message, 'method="energy" counts them')
        speeds = speeds[speeds > 0]
    logarithms = np.log(speeds) - math.log(speeds.max())  # relative to the highest, no power overflows
    mean_logarithm = logarithms.mean()
    shape = _shape(lambda k: float(np.average(logarithms, weights=np.exp(k * logarithms)) - mean_logarithm) - 1 / k)
    return Weibull(shape, float(speeds.max() * np.exp(shape * logarithms).mean() ** (1 / shape)), speeds)


def energy_weibull(speeds: Floats, warn: Warn) -> Weibull:
    """The fit that has the speeds' mean cube, and so their energy, and their share of time above their mean.

    Reference: I. Troen and E. L. Petersen (1989), European Wind Atlas.
    """
    speeds = _usable(speeds, warn)
    ratios = speeds / speeds.max()
    mean, cube = float(ratios.mean()), float(np.mean(ratios**3))
    above = np.count_nonzero(ratios > mean) / len(ratios)

    def scale(shape: float) -> float:
        return math.exp((math.log(cube) - math.lgamma(1 + 3 / shape)) / 3)

    shape = _shape(lambda k: math.exp(-((mean / scale(k)) ** k)) - above)
    return Weibull(shape, scale(shape) * float(speeds.max()), speeds)


def _usable(speeds: Floats, warn: Warn) -> Floats:
    complete = complete_rows({"speed": speeds}, warn, at_least=2)
    refuse_outside(speeds, 0, math.inf, "speed", "wind speed")
    speeds = speeds[complete]
    if speeds.min(initial=math.inf, where=speeds > 0) >= speeds.max():
        raise WindlangError("a fit needs at least two different speeds above 0", argument="speed")
    return speeds


def _shape(residual: Callable[[float], float]) -> float:
    """The root of a residual that rises with the shape."""
    from scipy.optimize import brentq

    if not residual(_LOWEST_SHAPE) < 0 < residual(_HIGHEST_SHAPE):
        message = f"no Weibull distribution with a shape from {_LOWEST_SHAPE:g} to {_HIGHEST_SHAPE:g} fits these speeds"
        raise WindlangError(message, "look at their HISTOGRAM", argument="speed")
    return float(brentq(residual, _LOWEST_SHAPE, _HIGHEST_SHAPE, xtol=1e-13))
