"""Lift and drag beyond an airfoil's table. Angles are in degrees.

Reference: L. A. Viterna and D. C. Janetzke (1982), NASA TM-82944.
"""

from dataclasses import replace

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.codes import Coded
from windlang.stdlib.rotor.geometry import Polar, PolarTable, Rotor
from windlang.stdlib.rotor.polars import extended

_STUB_DRAG, _DRAG_PER_ASPECT_RATIO = 1.11, 0.018
_DEEP_STALL = 30.0  # degrees, from which the angles that PROPID does not cover are mirrored


class PostStall(Coded):
    FLAT_PLATE = 0, "flat plate"
    VITERNA = 1, "Viterna"


def broadside_drag(rotor: Rotor) -> float:
    """Viterna's drag coefficient at 90 degrees, with PROPID's measure of the blade's aspect ratio."""
    chord = 0.2 * float(rotor.chord[0]) + 0.8 * float(rotor.chord[-1])
    return _STUB_DRAG + _DRAG_PER_ASPECT_RATIO * rotor.tip_radius / max(chord, 1e-6 * rotor.tip_radius)


def _sin_cos(alpha: Floats) -> tuple[Floats, Floats]:
    """Both from one tangent, which numpy computes several times faster than either."""
    half = np.tan(alpha * (np.pi / 360))
    scale = 2 / (1 + half * half)
    return half * scale, scale - 1


def lift_excess(anchor: Floats, cl: Floats, broadside: Floats) -> Floats:
    """The coefficient that takes Viterna's lift through (`anchor`, `cl`)."""
    sin, cos = _sin_cos(anchor)
    return (cl - broadside * sin * cos) * sin / np.maximum(cos * cos, 1e-12)


def viterna_lift(alpha: Floats, broadside: Floats, excess: Floats) -> Floats:
    sin, cos = _sin_cos(alpha)
    return (broadside * sin + excess * cos / np.where(sin == 0, 1e-3, sin)) * cos


def viterna_drag(alpha: Floats, broadside: Floats, anchor: Floats, cd: Floats) -> Floats:
    (sin, cos), (anchor_sin, anchor_cos) = _sin_cos(alpha), _sin_cos(anchor)
    excess = (cd - broadside * anchor_sin**2) / np.where(np.abs(anchor_cos) < 1e-6, 1e-6, anchor_cos)
    return broadside * sin**2 + excess * cos


def flat_plate(alpha: Floats) -> tuple[Floats, Floats]:
    """Lift and drag. PROPID has 0.238 where textbooks have 0.283."""
    sin, cos = _sin_cos(alpha)
    normal = np.abs(sin) / (0.222 * np.abs(sin) + 0.238)
    normal = np.where(alpha > 0, np.minimum(normal, 1.98), -np.minimum(normal, 1.17))
    return normal * cos, normal * sin


def sample_angles(lowest: float, *knots: Floats) -> Floats:
    """The given angles from `lowest` up to 90 degrees, with enough between them to follow the curves of stall."""
    angles = np.concatenate([[lowest], *knots, np.arange(0.5, _DEEP_STALL, 0.5), np.arange(_DEEP_STALL, 91)])
    # Knots that differ only by rounding would make a table that seems to repeat an angle.
    angles = np.sort(angles[(angles >= lowest) & (angles <= 90)])
    return np.compress(np.append(True, np.diff(angles) > 1e-4), angles)


def whole_circle(table: PolarTable) -> PolarTable:
    """A table that ends at 90 degrees, with the other angles added as for any polar."""
    attached = table.alpha <= max(_DEEP_STALL, table.alpha[0])
    core = replace(table, alpha=table.alpha[attached], cl=table.cl[attached], cd=table.cd[attached])
    aspect_ratio = (float(table.cd[-1]) - _STUB_DRAG) / _DRAG_PER_ASPECT_RATIO
    whole = extended(Polar((core,)), aspect_ratio).tables[0]
    below, above = whole.alpha < table.alpha[0], whole.alpha > table.alpha[-1]
    alpha, cl, cd = (
        np.concatenate([outer[below], own, outer[above]])
        for outer, own in ((whole.alpha, table.alpha), (whole.cl, table.cl), (whole.cd, table.cd))
    )
    return PolarTable(table.reynolds, alpha, cl, cd)
