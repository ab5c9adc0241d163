"""The Weibull distribution of a site's wind speeds. Speeds and the scale share one unit."""

import math
from typing import TypeVar

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError

_Speed = TypeVar("_Speed", float, Floats)


def site_scale(mean: _Speed | None, scale: _Speed | None, shape: float) -> _Speed:
    """The scale of a site that is given by either its mean wind speed or its scale."""
    if mean is not None and scale is None:
        return mean / math.gamma(1 + 1 / shape)
    if scale is None or mean is not None:
        raise WindlangError("give the site's wind once: as mean= or as scale=")
    return scale


@np.errstate(all="ignore")
def time_above(wind: Floats | float, scale: Floats | float, shape: float) -> Floats:
    """The share of the time that the wind spends above each speed."""
    return np.asarray(np.exp(-(np.divide(wind, scale) ** shape)))


def time_between(edges: Floats, scale: float, shape: float) -> Floats:
    """The share of the time that the wind spends between each pair of rising speeds."""
    return -np.diff(time_above(edges, scale, shape))
