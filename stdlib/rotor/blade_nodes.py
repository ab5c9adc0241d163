"""A rotor's blade as nodes from root to tip, for programs such as AeroDyn that sum loads by the trapezoid rule."""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats, Ints
from windlang.stdlib.errors import WindlangError, no_warning
from windlang.stdlib.rotor import bem
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.rotor.polars import TabulatedAirfoils
from windlang.stdlib.rotor.solution import OperatingPoints
from windlang.stdlib.rotor.stations import trapezoid_widths
from windlang.stdlib.units import RPM

_NEAREST = 1.1e-3  # m; OpenFAST's meshes refuse an element under a millimetre
_CLEAR = 1.01 * _NEAREST  # of the root and the tip, for a station that would be nearer
_NARROWEST = 1e-5  # chord, of the tip radius; AeroDyn refuses 0
_WIDEST_GAP, _THIRDS = 0.08, (1 / 3, 2 / 3)  # of the blade, and where nodes divide a wider one
_TOWARDS_AN_END = np.array([0.65, 0.35, 0.12])  # of the outermost station's distance from it
_TIP_SPEED_RATIOS = np.arange(1, 15, 0.5)
_WIND = 8.0  # m/s


class BladeNodes(NamedTuple):
    span: Floats  # m from the blade's root
    chord: Floats
    twist: Floats
    station: Ints  # the nearest, whose airfoil the node has


def stations_on_blade(rotor: Rotor) -> Ints:
    return np.flatnonzero((rotor.radius >= rotor.hub_radius) & (rotor.radius <= rotor.tip_radius))


def blade_nodes(rotor: Rotor) -> BladeNodes:
    """A node at each station outside the hub, at the root and at the tip.

    Where stations are the centres of elements, the trapezoid rule would lose load towards the ends and in wide gaps,
    so nodes are added there. Chord and twist are linear between stations, and level beyond them.
    """
    stations, length = stations_on_blade(rotor), rotor.tip_radius - rotor.hub_radius
    if not stations.size or length < 3 * _NEAREST:
        raise WindlangError("this rotor has no station between its hub and its tip")
    own = rotor.radius[stations] - rotor.hub_radius
    own = np.where((own > 0) & (own < length), np.clip(own, _CLEAR, length - _CLEAR), own)
    wanted = [0.0, length, *own]
    if (rotor.width[stations] > 1.05 * trapezoid_widths(own, 0.0, length)).any():
        for near, far in pairwise(own):
            wanted += [near + (far - near) * share for share in _THIRDS if far - near > _WIDEST_GAP * length]
        wanted += [*(own[0] * _TOWARDS_AN_END), *(length - (length - own[-1]) * _TOWARDS_AN_END)]
    kept: list[float] = []
    for span in wanted:
        if not kept or np.abs(np.subtract(kept, span)).min() >= _NEAREST:
            kept.append(span)
    spans = np.sort(kept)
    nearest = stations[np.searchsorted((own[:-1] + own[1:]) / 2, spans)]
    chord, twist = (np.interp(spans, own, values[stations]) for values in (rotor.chord, rotor.twist))
    return BladeNodes(spans, np.maximum(chord, _NARROWEST * rotor.tip_radius), twist, nearest)


def power_ratio(rotor: Rotor, nodes: BladeNodes) -> float:
    """The power summed over the nodes against the rotor's own, at its best tip-speed ratio with no pitch."""
    rotor, polars = replace(rotor, tilt=0.0, shear=0.0), rotor.airfoils.polars(rotor)
    radius = np.append(rotor.hub_radius + nodes.span[:-1], rotor.tip_radius)
    # The force is linear between nodes, which moves each node's lever arm towards its wider gap.
    gaps = np.diff(radius, prepend=radius[0], append=radius[-1])
    moment = radius * (gaps[1:] + gaps[:-1]) / 2 + np.diff(gaps**2) / 6
    on_nodes = replace(
        rotor,
        radius=radius,
        width=np.divide(moment, radius, out=np.zeros(len(radius)), where=radius > _NEAREST),
        chord=nodes.chord,
        twist=nodes.twist,
        airfoils=TabulatedAirfoils(tuple(polars[station] for station in nodes.station)),
    )
    zeros = np.zeros(len(_TIP_SPEED_RATIOS))
    rpm = _TIP_SPEED_RATIOS * _WIND / (rotor.tip_radius * RPM)
    points = OperatingPoints(zeros + _WIND, rpm, zeros, zeros, zeros.astype(np.intp))
    own, summed = (bem.solve([each], points, warn=no_warning).power for each in (rotor, on_nodes))
    best = own.argmax()
    return float(summed[best] / own[best]) if own[best] > 0 else 1.0
