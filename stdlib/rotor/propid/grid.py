"""Lays out the blade elements of many operating points for the PROPID model."""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Bools, Floats, Ints
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.rotor.losses import hub_loss_exponent, tip_loss_exponent
from windlang.stdlib.rotor.propid.families import FamilyAirfoils, FamilyLookup
from windlang.stdlib.rotor.propid.lookup import Lookup, PolarsLookup, unscaled
from windlang.stdlib.rotor.propid.momentum import Annuli, Momentum, Options
from windlang.stdlib.rotor.propid.post_stall import broadside_drag
from windlang.stdlib.rotor.propid.segment_tables import SegmentAirfoils, SegmentLookup
from windlang.stdlib.rotor.solution import OperatingPoints
from windlang.stdlib.units import RPM

_FEWEST_SECTORS = 4  # in shear or with tilt
_PARKED = 1e-9  # the speed ratio of a rotor that stands still


class Setup(NamedTuple):
    momentum: Momentum
    airfoils: Ints  # for each rotor, which of the lookup's blades has its airfoils
    drag_factor: float


def prepare(rotors: Sequence[Rotor], options: Options) -> Setup:
    """Rotors whose chords give them the same airfoils share those."""
    airfoils, drag_factor = unscaled(rotors[0].airfoils)
    if not isinstance(airfoils, SegmentAirfoils | FamilyAirfoils):
        return Setup(Momentum(PolarsLookup(rotors), options), np.arange(len(rotors)), drag_factor)
    keys = [
        (broadside_drag(each), airfoils.shifts(each) if isinstance(airfoils, FamilyAirfoils) else ()) for each in rotors
    ]
    distinct = {key: number for number, key in enumerate(dict.fromkeys(keys))}
    broadside, shifts = zip(*distinct, strict=True)
    lookup: Lookup
    if isinstance(airfoils, FamilyAirfoils):
        lookup = FamilyLookup(airfoils, shifts, broadside)
    else:
        lookup = SegmentLookup(airfoils, broadside)
    return Setup(Momentum(lookup, options), np.array([distinct[key] for key in keys]), drag_factor)


def sector_azimuths(rotor: Rotor) -> Floats:
    """The middle of each sector, in degrees from the top."""
    count = max(rotor.sectors, _FEWEST_SECTORS if rotor.shear or rotor.tilt else 1)
    return (np.arange(count) + 0.5) * (360 / count)


def wind_ratio(rotor: Rotor, azimuth: float) -> Floats:
    """The wind at each station over that at the hub."""
    if not rotor.shear or not rotor.hub_height:
        return np.ones(len(rotor.radius))
    return np.asarray((1 + rotor.radius * np.cos(np.radians(azimuth)) / rotor.hub_height) ** rotor.shear)


class Grid:
    """The elements of some operating points, on the axes station, sector and point.

    Neighbours in that order have like angles of attack, which makes their tables quick to search.
    """

    def __init__(self, rotors: Sequence[Rotor], points: OperatingPoints, rows: slice, setup: Setup) -> None:
        which, first, momentum = points.rotor[rows], rotors[0], setup.momentum

        def each(name: str) -> Floats:
            values = np.array([getattr(rotor, name) for rotor in rotors], dtype=np.float64)
            values = values[which] if len(rotors) > 1 else values
            return values.T[:, None, :] if values.ndim == 2 else values

        self.tip_radius, self.blades, self.density = each("tip_radius"), each("blades"), each("density")
        self.wind, self.speed = points.wind[rows], points.rpm[rows] * RPM
        radius, cone, tilt = each("radius"), np.radians(each("cone")), np.radians(first.tilt)
        azimuths = sector_azimuths(first)
        around = np.radians(azimuths)[:, None]
        self.position, self.cos_cone = radius / self.tip_radius, np.cos(cone)
        self.tip_speed_ratio = np.where(self.wind > 0, self.speed * self.tip_radius * self.cos_cone / self.wind, 0)
        self.wind_ratio = np.transpose([wind_ratio(first, azimuth) for azimuth in azimuths])[:, :, None]
        self.weight = 2 * self.position * each("width") / (self.tip_radius * len(azimuths))
        self.solidity = self.blades * each("chord") / (2 * np.pi * radius * self.cos_cone)
        tip = tip_loss_exponent(self.blades, radius, self.tip_radius)
        hub = hub_loss_exponent(self.blades, radius, each("hub_radius"))
        self.shape = (len(first.radius), len(azimuths), len(which))
        exponents = [tip] * first.tip_loss + [hub] * (first.hub_loss and first.hub_radius > 0)
        loaded = reduce(np.logical_and, [each > 0 for each in (self.weight, *exponents)])
        self.loaded = np.broadcast_to(loaded & (self.wind > 0), self.shape)
        through_flow = self.cos_cone * np.cos(tilt) - np.sin(cone) * np.sin(tilt) * np.cos(around)
        section = self.pick(setup.airfoils[which] * self.shape[0] + np.arange(self.shape[0])[:, None, None]).astype(
            np.intp
        )
        self.annuli = Annuli(
            section,
            self.pick(np.maximum(self.tip_speed_ratio, _PARKED) * self.position / self.wind_ratio),
            self.pick(np.sin(tilt) * np.sin(around)),
            self.pick(through_flow),
            self.pick((points.pitch[rows] + each("twist") + 180) % 360 - 180),
            self.pick(self.solidity * (self.cos_cone / through_flow) ** 2),
            self.pick(self.solidity / 4 * (first.swirl & (self.speed > 0))),
            np.reshape([self.pick(each) for each in exponents], (len(exponents), len(section))),
            self.pick(self.wind_ratio * self.wind * each("chord") / each("viscosity")),
            momentum.lookup.stall_angle[section] + (np.inf if momentum.options.loss_past_stall else 0),
        )

    def pick(self, values: Floats | Ints) -> Floats:
        """The values of the loaded elements, in a row."""
        return np.broadcast_to(values, self.shape)[self.loaded].astype(np.float64, copy=False)

    def spread(self, values: Floats | Bools, elsewhere: float = 0.0) -> Floats:
        """The reverse of `pick`."""
        whole = np.full(self.shape, elsewhere)
        whole[self.loaded] = values
        return whole
