"""PROPID's lift and drag beyond an airfoil's table. Angles are in degrees."""

from dataclasses import replace

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.codes import Coded
from windlang.stdlib.rotor import viterna
from windlang.stdlib.rotor.geometry import Polar, PolarTable, Rotor
from windlang.stdlib.rotor.polars import extended

_DEEP_STALL = 30.0  # degrees, from which the angles that PROPID does not cover are mirrored


class PostStall(Coded):
    FLAT_PLATE = 0, "flat plate"
    VITERNA = 1, "Viterna"


def broadside_drag(rotor: Rotor) -> float:
    """Viterna's drag coefficient at 90 degrees, with PROPID's measure of the blade's aspect ratio."""
    chord = 0.2 * float(rotor.chord[0]) + 0.8 * float(rotor.chord[-1])
    return viterna.broadside_drag(rotor.tip_radius / max(chord, 1e-6 * rotor.tip_radius))


def flat_plate(alpha: Floats) -> tuple[Floats, Floats]:
    """Lift and drag. PROPID has 0.238 where textbooks have 0.283."""
    sin, cos = viterna.sin_cos(alpha)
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
    aspect_ratio = (float(table.cd[-1]) - viterna.STUB_DRAG) / viterna.DRAG_PER_ASPECT_RATIO
    whole = extended(Polar((core,)), aspect_ratio).tables[0]
    below, above = whole.alpha < table.alpha[0], whole.alpha > table.alpha[-1]
    alpha, cl, cd = (
        np.concatenate([outer[below], own, outer[above]])
        for outer, own in ((whole.alpha, table.alpha), (whole.cl, table.cl), (whole.cd, table.cd))
    )
    return PolarTable(table.reynolds, alpha, cl, cd)
