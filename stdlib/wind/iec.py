"""A turbine's class and site, and the wind statistics that IEC 61400-1 derives from them.

The figures are those of NREL's IECWind, TurbSim and WEIS. docs/validation.md says which of them were checked, and how.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeVar

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError

_Speed = TypeVar("_Speed", float, Floats)

IECWIND_FEET_PER_METRE = 3.2808  # the exact foot would move the last digit of IECWind's files
LAND_EXPONENT = 0.2
OFFSHORE_EXPONENT = 0.14
EXTREME_EXPONENT = 0.11
STEEPEST_INFLOW = 8.0  # degrees

_REFERENCE_SPEEDS = {"1": 50.0, "2": 42.5, "3": 37.5, "4": 30.0}  # m/s
_TROPICAL_SPEED = 57.0  # m/s
_INTENSITIES = {"A+": 0.18, "A": 0.16, "B": 0.14, "C": 0.12}
_EDITION_2_TURBULENCE = {"A": (0.18, 2.0), "B": (0.16, 3.0)}  # the intensity at 15 m/s, and the slope parameter


@dataclass(frozen=True)
class IecTurbine:
    """Lengths are in m and speeds in m/s. An input of IECWind 4 may leave operating speeds unknown."""

    wind_class: str  # "1" to "4", "1T" to "3T" where there are tropical cyclones, or "S"
    category: str  # "A+", "A", "B", "C" or "S"
    hub_height: float
    diameter: float
    cut_in: float | None
    rated: float | None
    cut_out: float | None
    start: float = 10.0  # s of steady wind before a transient
    step: float = 0.1  # s between the rows of a transient
    inflow: float = 0.0  # degrees, upward
    shear: float = LAND_EXPONENT
    edition: int = 3
    v_ref: float | None = None  # class S states these two
    v_ave: float | None = None
    i_ref: float | None = None  # and category S this one

    def faults(self) -> Iterator[WindlangError]:
        """What contradicts the edition or the other values. Each error's `argument` names the value at fault."""
        if self.edition == 2 and self.wind_class.endswith("T"):
            yield WindlangError("edition 2 has no class T", "write edition=4", argument="class")
        if self.edition != 2 and self.wind_class == "4":
            hint = 'write edition=2, or class="S" with v_ref'
            yield WindlangError("only edition 2 has a class 4", hint, argument="class")
        if self.edition == 2 and self.category not in _EDITION_2_TURBULENCE:
            yield WindlangError("edition 2 has the categories A and B only", argument="category")
        if self.wind_class == "S" and self.v_ref is None:
            yield WindlangError("class S needs v_ref, its reference speed in m/s", argument="class")
        if self.category == "S" and self.i_ref is None:
            yield WindlangError("category S needs i_ref, its turbulence intensity at 15 m/s", argument="category")
        if self.hub_height <= self.diameter / 2:
            message = "the hub height must be more than half the diameter"
            yield WindlangError(message, "the blades would strike the ground", argument="hub_height")
        for lower, upper, name in ((self.cut_in, self.rated, "rated"), (self.rated, self.cut_out, "cut_out")):
            if lower is not None and upper is not None and lower >= upper:
                below = "cut-in" if name == "rated" else "rated"
                message = f"the {name.replace('_', '-')} speed must be above the {below} speed"
                yield WindlangError(message, "cut-in, rated and cut-out speeds rise in that order", argument=name)

    def operating_speed(self, letter: str) -> float:
        """The speed that a condition's name calls I (cut-in), R (rated) or O (cut-out)."""
        name = {"I": "cut_in", "R": "rated", "O": "cut_out"}[letter]
        speed: float | None = getattr(self, name)
        if speed is None:
            raise WindlangError(f"the turbine's input gave no {name.replace('_', '-')} speed", f"write IEC {name}=...")
        return speed

    @property
    def reference_speed(self) -> float:
        """Vref: the ten-minute mean that recurs every fifty years."""
        if self.wind_class == "S":
            assert self.v_ref is not None
            return self.v_ref
        return _TROPICAL_SPEED if self.wind_class.endswith("T") else _REFERENCE_SPEEDS[self.wind_class]

    @property
    def average_speed(self) -> float:
        """Vave: the annual mean. Tropical cyclones do not change it."""
        if self.wind_class == "S":
            return self.v_ave or 0.2 * self.reference_speed
        return 0.2 * _REFERENCE_SPEEDS[self.wind_class[0]]

    @property
    def reference_intensity(self) -> float:
        """Iref, of editions 3 and 4."""
        if self.category == "S":
            assert self.i_ref is not None
            return self.i_ref
        return _INTENSITIES[self.category]

    def normal_turbulence(self, speed: _Speed) -> _Speed:
        """NTM: the standard deviation of u at a mean hub speed, both in m/s."""
        if self.edition == 2:
            intensity, slope = _EDITION_2_TURBULENCE[self.category]
            return intensity * (15 + slope * speed) / (slope + 1)
        return self.reference_intensity * (0.75 * speed + 5.6)

    def extreme_turbulence(self, speed: _Speed) -> _Speed:
        """ETM: the standard deviation of u at a mean hub speed, both in m/s."""
        if self.edition == 2:
            raise WindlangError("edition 2 has no extreme turbulence model", "write IEC edition=3")
        c = 2.0  # m/s
        return c * self.reference_intensity * (0.072 * (self.average_speed / c + 3) * (speed / c - 4) + 10)

    def extreme_mean(self, years: int) -> float:
        """The ten-minute mean at the hub that recurs every 50 years or every year."""
        yearly = 0.75 if self.edition == 2 else 0.8
        return self.reference_speed * (1.0 if years == 50 else yearly)

    def extreme_gust(self, years: int) -> float:
        """Ve50 or Ve1: the steady extreme wind at the hub."""
        return 1.4 * self.extreme_mean(years)

    @property
    def designation(self) -> str:
        stated_speed = f" (Vref {self.v_ref:g} m/s)" if self.wind_class == "S" else ""
        stated_intensity = f" (Iref {self.i_ref:g})" if self.category == "S" else ""
        return (
            f"IEC 61400-1 edition {self.edition}, class {self.wind_class}{stated_speed}, "
            f"category {self.category}{stated_intensity}"
        )


def turbulence_scale(hub_height: float, edition: int) -> float:
    """The standard's length scale Λ at a hub height, both in m."""
    return 0.7 * min(hub_height, 30.0 if edition == 2 else 60.0)


def speed_text(speed: float) -> str:
    """A speed as it stands in a name: 8.0, 11.4 or 3.962."""
    whole, _, fraction = f"{speed:.3f}".partition(".")
    return f"{whole}.{fraction.rstrip('0') or '0'}"
