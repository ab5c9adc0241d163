"""Corrigan's stall delay, as PROPID applies it: to the polar of each node of an airfoil family.

Reference: J. J. Corrigan and J. J. Schillings (1994), Empirical Model for Stall Delay Due to Rotation.
"""

from dataclasses import replace

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.rotor.geometry import PolarTable

LIFT_SLOPE = 2 * np.pi * np.pi / 180  # per degree, of a thin airfoil
_ROOT_RATIO = 0.5  # chord over radius at the first node, wherever that lies
_ROUNDING = 1e-9


def angle_shifts(exponent: float, most_lift: Floats, nodes: Floats, centres: Floats, chord: Floats) -> Floats:
    """How many degrees later each node stalls. A negative shift is for the caller to raise to 0.

    `nodes`, and the `centres` and `chord` of the segments, are fractions of the rotor's radius.
    """
    ratio = np.append(_ROOT_RATIO, _node_chords(nodes[1:], centres, chord) / nodes[1:])
    gradient = 0.1778 * np.maximum(ratio, 1e-12) ** 0.084
    return np.where(ratio > 0, most_lift / LIFT_SLOPE * ((gradient / 0.136) ** exponent - 1), 0.0)


def _node_chords(nodes: Floats, centres: Floats, chord: Floats) -> Floats:
    """Between centres this is one whole segment off. PROPID's numbers need the slip."""
    if len(centres) == 1:
        return np.full(len(nodes), chord[0])
    inner = np.clip(np.searchsorted(centres, nodes - _ROUNDING) - 1, 0, len(centres) - 2)
    slope = np.diff(chord)[inner] / np.diff(centres)[inner]
    start = np.where(nodes >= centres[-1] - _ROUNDING, chord[-1], chord[inner])
    return np.where(nodes <= centres[0] + _ROUNDING, chord[0], start + slope * (nodes - centres[inner + 1]))


def delayed(table: PolarTable, insertion_angle: float, shift: float) -> PolarTable:
    """The table with its rows, from the last one below `insertion_angle`, moved up along a thin airfoil's slope."""
    if insertion_angle > table.alpha[-1]:
        return table
    moved = np.arange(len(table.alpha)) >= np.searchsorted(table.alpha, insertion_angle) - 1
    return replace(table, alpha=table.alpha + shift * moved, cl=table.cl + LIFT_SLOPE * shift * moved)
