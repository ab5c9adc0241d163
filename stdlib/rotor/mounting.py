"""What a rotor needs beyond its blade, gathered from arguments and from files that each give a part of it."""

from dataclasses import replace
from typing import NamedTuple

from windlang.stdlib.errors import Location, Warn
from windlang.stdlib.rotor.geometry import Rotor

_USUAL_BLADES = 3


class Mounting(NamedTuple):
    """In SI, with `Rotor`'s signs. None stands for not given."""

    blades: float | None = None
    hub_radius: float | None = None
    tip_radius: float | None = None
    cone: float | None = None
    tilt: float | None = None
    hub_height: float | None = None
    shear: float | None = None
    density: float | None = None
    viscosity: float | None = None

    def otherwise(self, other: "Mounting") -> "Mounting":
        return Mounting._make(theirs if own is None else own for own, theirs in zip(self, other, strict=True))

    def mounted(self, blade: Rotor) -> Rotor:
        """The rotor with all of this but the radii, which its stations have fixed."""
        return replace(
            blade,
            blades=self.blades or _USUAL_BLADES,
            cone=self.cone or 0.0,
            tilt=self.tilt or 0.0,
            hub_height=self.hub_height,
            shear=self.shear or 0.0,
            density=self.density or Rotor.density,
            viscosity=self.viscosity or Rotor.viscosity,
        )

    def warn_of_defaults(self, source: str, other_remedy: str, place: Location, warn: Warn) -> None:
        assumed = {
            f"{_USUAL_BLADES} blades": self.blades is None,
            "no cone": self.cone is None,
            "the air of sea level": None in (self.density, self.viscosity),
        }
        if listed := " and ".join(what for what, missing in assumed.items() if missing):
            hint = f"give blades=, cone=, density= or viscosity={other_remedy}"
            warn(f"{source} does not say, so the rotor is given {listed}", hint, place)
