"""A rotor in PROPID's terms: feet and slugs, lengths as fractions of the radius, and equal segments."""

from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Bools, Floats
from windlang.stdlib.rotor.geometry import Airfoils, Rotor
from windlang.stdlib.rotor.propid.curves import extrapolated
from windlang.stdlib.units import FOOT, SLUG_PER_CUBIC_FOOT

_ROUNDING = 1e-9  # of the radius


class Stations(NamedTuple):
    """Where a rotor that no deck describes has its stations, as fractions of the radius."""

    position: Floats
    width: Floats


class DeckRotor(NamedTuple):
    """As in PROPID, what a deck has not set is 0."""

    radius: float = 0.0  # ft
    hub: float = 0.0
    blades: float = 0.0
    chord: Floats = np.zeros(0)
    twist: Floats = np.zeros(0)  # degrees, like the next two
    cone: float = 0.0
    tilt: float = 0.0
    hub_height: float = 0.0
    shear: float = 0.0
    sectors: int = 1
    first_segment: int = 0
    last_segment: int = 0  # 0 stands for the tip's
    density: float = 0.0  # slug/ft^3
    viscosity: float = 1.5723e-4  # ft^2/s, whatever the density
    tip_loss: bool = False
    hub_loss: bool = False
    swirl: bool = False
    stations: Stations | None = None  # None: equal segments from the axis to the tip
    name: str = ""

    @property
    def centres(self) -> Floats:
        """r/R of each segment, as if the hub cut none."""
        return self.stations.position if self.stations else (np.arange(len(self.chord)) + 0.5) / len(self.chord)

    @property
    def outside_hub(self) -> Bools:
        count = len(self.chord)
        reach = self.stations.position if self.stations else np.arange(1, count + 1) / count
        return reach > self.hub + _ROUNDING

    @property
    def included(self) -> Bools:
        """The segments from IS1 to IS2."""
        number = np.arange(1, len(self.chord) + 1)
        return (number >= self.first_segment) & (number <= (self.last_segment or len(self.chord)))

    @property
    def blade_area(self) -> float:
        """Of one blade, in ft^2, over all segments."""
        width = self.stations.width if self.stations else 1 / len(self.chord)
        return float(np.sum(self.chord * width)) * self.radius**2

    @property
    def solidity(self) -> float:
        return self.blades * self.blade_area / (np.pi * self.radius**2)

    @property
    def aspect_ratio(self) -> float:
        return self.radius**2 / max(self.blade_area, 1e-300)

    def twist_at(self, position: float) -> float:
        return float(extrapolated(np.array([position]), self.centres, self.twist)[0])

    def spans(self) -> Stations:
        """The middle and width of what each segment has outside the hub. One that is not used has no width."""
        outside = self.outside_hub
        if self.stations:
            return Stations(self.stations.position, self.stations.width * (outside & self.included))
        outer = np.arange(1, len(self.chord) + 1) / len(self.chord)
        inner = np.maximum(outer - 1 / len(self.chord), np.where(outside, self.hub, 0))
        return Stations((inner + outer) / 2, (outer - inner) * (outside & self.included))

    def rotor(self, airfoils: Airfoils) -> Rotor:
        tip_radius, (position, width) = self.radius * FOOT, self.spans()
        return Rotor(
            tip_radius=tip_radius,
            hub_radius=self.hub * tip_radius,
            blades=self.blades,
            radius=position * tip_radius,
            width=width * tip_radius,
            chord=self.chord * tip_radius,
            twist=self.twist,
            airfoils=airfoils,
            cone=self.cone,
            tilt=self.tilt,
            hub_height=self.hub_height * tip_radius or None,
            shear=self.shear,
            sectors=self.sectors,
            density=self.density * SLUG_PER_CUBIC_FOOT,
            viscosity=self.viscosity * FOOT**2,
            tip_loss=self.tip_loss,
            hub_loss=self.hub_loss,
            swirl=self.swirl,
            name=self.name,
        )


def deck_rotor_of(rotor: Rotor) -> DeckRotor:
    """The reverse of `DeckRotor.rotor`. Stations that lie as PROPID's segments do become segments again."""
    own = Stations(rotor.radius / rotor.tip_radius, rotor.width / rotor.tip_radius)
    deck_rotor = DeckRotor(
        radius=rotor.tip_radius / FOOT,
        hub=rotor.hub_radius / rotor.tip_radius,
        blades=rotor.blades,
        chord=rotor.chord / rotor.tip_radius,
        twist=rotor.twist,
        cone=rotor.cone,
        tilt=rotor.tilt,
        hub_height=(rotor.hub_height or 0.0) / rotor.tip_radius,
        shear=rotor.shear,
        sectors=rotor.sectors,
        density=rotor.density / SLUG_PER_CUBIC_FOOT,
        viscosity=rotor.viscosity / FOOT**2,
        tip_loss=rotor.tip_loss,
        hub_loss=rotor.hub_loss,
        swirl=rotor.swirl,
        name=rotor.name,
    )
    used = np.flatnonzero(rotor.width > 0)
    if len(used):
        first = int(used[0]) + 1 if deck_rotor.outside_hub[: used[0]].any() else 0
        last = int(used[-1]) + 1 if used[-1] + 1 < len(rotor.width) else 0
        segmented = deck_rotor._replace(first_segment=first, last_segment=last)
        if np.allclose(segmented.spans(), own, rtol=0, atol=_ROUNDING):
            return segmented
    return deck_rotor._replace(stations=own)
