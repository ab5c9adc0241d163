"""Turns points along a blade into stations that each stand for a width of it."""

import numpy as np

from windlang.stdlib.arrays import Floats

_END_SHIFT = 0.01  # of the length from the first point to the last
_SAME_RADIUS = 1e-9  # of the tip radius


def trapezoid_stations(points: Floats, hub_radius: float, tip_radius: float) -> tuple[Floats, Floats]:
    """The radii and widths that make a sum over stations the trapezoid rule, with no load at the hub and the tip.

    A point on the hub or the tip would carry nothing, so it moves in by 1 % of the blade, or half way to its
    neighbour if that is less. Both rules are CCBlade's.
    """
    radius = points.copy()
    most = _END_SHIFT * (points[-1] - points[0])
    if len(points) > 1 and points[0] <= hub_radius + _SAME_RADIUS * tip_radius:
        radius[0] += min(most, (points[1] - points[0]) / 2)
    if len(points) > 1 and points[-1] >= tip_radius * (1 - _SAME_RADIUS):
        radius[-1] -= min(most, (points[-1] - points[-2]) / 2)
    return radius, trapezoid_widths(radius, hub_radius, tip_radius)


def trapezoid_widths(points: Floats, start: float, end: float) -> Floats:
    padded = np.concatenate([[start], points, [end]])
    return np.asarray((padded[2:] - padded[:-2]) / 2)


def lies_on_blade(points: Floats, hub_radius: float, tip_radius: float) -> bool:
    """Whether rising points lie from hub to tip, allowing for rounding."""
    slack = _SAME_RADIUS * tip_radius
    return bool(points[0] >= hub_radius - slack and points[-1] <= tip_radius + slack)
