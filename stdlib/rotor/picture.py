"""The natural pictures of a rotor and of a polar."""

import numpy as np

from windlang.stdlib.plots.figure import Curve, Figure, Panel
from windlang.stdlib.rotor.geometry import Polar, PolarTable, Rotor

_PITCH_AXIS = 0.25  # of the chord, behind the leading edge, in the picture of the planform


def rotor_figure(rotor: Rotor) -> Figure:
    radius, leading = rotor.radius, _PITCH_AXIS * rotor.chord
    outline = Curve(np.r_[radius, radius[::-1], radius[0]], np.r_[leading, (leading - rotor.chord)[::-1], leading[0]])
    planform = Panel("radius (m)", "planform (m)", (outline,))
    return Figure(rotor.name or "Rotor", (planform, Panel("radius (m)", "twist (deg)", (Curve(radius, rotor.twist),))))


def polar_figure(polar: Polar) -> Figure:
    def panel(name: str) -> Panel:
        curves = tuple(Curve(table.alpha, getattr(table, name), reynolds_label(table)) for table in polar.tables)
        return Panel("angle of attack (deg)", name, curves)

    return Figure(polar.name or "Polar", (panel("cl"), panel("cd")))


def reynolds_label(table: PolarTable) -> str:
    return f"Re {table.reynolds:,.0f}" if table.reynolds else ""
