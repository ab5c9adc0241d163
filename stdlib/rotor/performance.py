"""A rotor's power and thrust over any number of operating points, as a table."""

import numpy as np

from windlang.stdlib.errors import Progress, Warn, no_progress, python_warning
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.rotor.solution import OperatingPoints, RotorModel
from windlang.stdlib.table import Table, View

_ELEMENTS_AT_ONCE = 100_000  # a solution holds every element, and only its totals are kept
_TITLES = ("wind", "rpm", "pitch", "tsr", "power", "thrust", "torque", "cp", "ct")
_UNITS = ("m/s", "rpm", "deg", "-", "W", "N", "N-m", "-", "-")


def performance(
    rotor: Rotor,
    points: OperatingPoints,
    model: RotorModel,
    views: tuple[View, ...] = (),
    *,
    warn: Warn = python_warning,
    progress: Progress = no_progress,
) -> Table:
    """One row for each point, with the channels of a sweep."""
    count, size = len(points.wind), max(1, _ELEMENTS_AT_ONCE // len(rotor.radius))
    totals = np.empty((6, count))
    for start in range(0, count, size):
        rows = slice(start, start + size)
        part = OperatingPoints(*(values[rows] for values in vars(points).values()))
        found = model([rotor], part, warn=warn)
        totals[:, rows] = found.tip_speed_ratio, found.power, found.thrust, found.torque, found.cp, found.ct
        if count > size:
            progress(min(start + size, count), count)
    columns = (points.wind, points.rpm, points.pitch, *totals)
    return Table(_TITLES, _UNITS, columns, "PERFORMANCE", views)
