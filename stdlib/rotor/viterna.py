"""Viterna's lift and drag in deep stall, drawn through one anchor on an airfoil's table. Angles are in degrees.

Reference: L. A. Viterna and D. C. Janetzke (1982), NASA TM-82944.
"""

import numpy as np

from windlang.stdlib.arrays import Floats

STUB_DRAG, DRAG_PER_ASPECT_RATIO = 1.11, 0.018


def broadside_drag(aspect_ratio: float) -> float:
    """The drag coefficient at 90 degrees."""
    return STUB_DRAG + DRAG_PER_ASPECT_RATIO * aspect_ratio


def sin_cos(alpha: Floats | float) -> tuple[Floats, Floats]:
    """Both from one tangent, which numpy computes several times faster than either."""
    half = np.tan(np.multiply(alpha, np.pi / 360))
    scale = 2 / (1 + half * half)
    return half * scale, scale - 1


def lift_excess(anchor: Floats | float, cl: Floats | float, broadside: Floats | float) -> Floats:
    """The coefficient that takes the lift through (`anchor`, `cl`)."""
    sin, cos = sin_cos(anchor)
    return (cl - broadside * sin * cos) * sin / np.maximum(cos * cos, 1e-12)


def drag_excess(anchor: Floats | float, cd: Floats | float, broadside: Floats | float) -> Floats:
    """The coefficient that takes the drag through (`anchor`, `cd`)."""
    sin, cos = sin_cos(anchor)
    return (cd - broadside * sin**2) / np.where(np.abs(cos) < 1e-6, 1e-6, cos)


def lift(alpha: Floats, broadside: Floats | float, excess: Floats | float) -> Floats:
    sin, cos = sin_cos(alpha)
    return (broadside * sin + excess * cos / np.where(sin == 0, 1e-3, sin)) * cos


def drag(alpha: Floats, broadside: Floats | float, excess: Floats | float) -> Floats:
    sin, cos = sin_cos(alpha)
    return broadside * sin**2 + excess * cos
