"""How often the wind comes from each direction at each speed. Directions are in degrees, clockwise from north."""

import math
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Warn, WindlangError
from windlang.stdlib.series.bins import Bins
from windlang.stdlib.series.screening import complete_rows, refuse_outside

_MOST_CLASSES = 8


class WindRose(NamedTuple):
    directions: Floats  # the centre of each sector
    edges: Floats  # where each class of speed starts; the last has no end
    counts: Floats  # a row for each sector, and a column for each class
    mean_speeds: Floats  # NaN for an empty sector
    rows: int  # with both values, calms included


def wind_rose(speeds: Floats, directions: Floats, sectors: int, edges: Floats | None, warn: Warn) -> WindRose:
    """The first sector is centred on north. Sectors and classes include their lower edge.

    A calm, with a speed of 0 or below the first edge, has no direction and is in no sector.
    """
    complete = complete_rows({"speed": speeds, "direction": directions}, warn)
    refuse_outside(speeds, 0, math.inf, "speed", "wind speed")
    refuse_outside(directions, -360, 720, "direction", "direction in degrees")
    speeds, directions = speeds[complete], directions[complete]
    if edges is None:
        edges = _round_edges(float(np.quantile(speeds, 0.99)))
    elif not len(edges) or (edges[1:] <= edges[:-1]).any():
        raise WindlangError("edges must be rising wind speeds", argument="edges")
    blowing = (speeds > 0) & (speeds >= edges[0])
    speeds, width = speeds[blowing], 360 / sectors
    sector = Bins(0, 360, sectors).positions((directions[blowing] + width / 2) % 360)
    cells = sector * len(edges) + edges.searchsorted(speeds, side="right") - 1
    counts = np.bincount(cells, minlength=sectors * len(edges)).reshape(sectors, -1).astype(np.float64)
    with np.errstate(invalid="ignore"):
        means = np.bincount(sector, speeds, sectors) / counts.sum(axis=1)
    return WindRose(width * np.arange(sectors, dtype=np.float64), edges, counts, means, len(blowing))


def _round_edges(highest: float) -> Floats:
    """Edges from 0 in a round step, the last class holding `highest`."""
    least = max(highest, 1.0) / _MOST_CLASSES
    decade = 10.0 ** math.floor(math.log10(least))
    step = next(decade * digit for digit in (1, 2, 3, 4, 5, 10) if decade * digit >= least)
    return np.round(step * np.arange(max(math.ceil(highest / step), 1), dtype=np.float64), 9)
