"""Operating conditions as PROPID's lines give them: design points, wind units and sweeps."""

from collections.abc import Mapping
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.codes import Coded
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.rotor.solution import OperatingPoints, Solution
from windlang.stdlib.units import FOOT, MPH, RPM

DUMMY = 999  # what a deck types for a value that is not used
_FAINTEST_WIND = 1e-9  # m/s; coefficients divide by its cube
Setting: TypeAlias = Literal["rpm", "pitch", "wind"]
SETTING_NAMES: Mapping[Setting, str] = {"rpm": "rotor speed", "pitch": "pitch", "wind": "wind speed"}


class MissingInputError(WindlangError):
    """`needs` names the keywords that give what is missing. If one of them failed, this is no news."""

    def __init__(self, message: str, hint: str, *needs: str) -> None:
        super().__init__(message, hint)
        self.needs = needs


class WindUnit(Coded):
    FEET_PER_SECOND = 0, "ft/s"
    METRES_PER_SECOND = 1, "m/s"
    MILES_PER_HOUR = 2, "mph"
    TIP_SPEED_RATIO = 3, "tip speed ratio"


_SPEEDS = {WindUnit.FEET_PER_SECOND: FOOT, WindUnit.METRES_PER_SECOND: 1.0, WindUnit.MILES_PER_HOUR: MPH}


class DesignPoint(NamedTuple):
    rpm: float
    pitch: float  # degrees
    wind: float
    unit: WindUnit


DesignPoints: TypeAlias = Mapping[int, DesignPoint]


class PointNumbers(NamedTuple):
    """Which design point gives each of the three conditions."""

    rpm: int
    pitch: int
    wind: int


def read_point(points: DesignPoints, number: int, setting: Setting) -> float:
    """One value of a design point, which has to be there and not be the dummy."""
    if number not in points:
        known = f"the design points are {', '.join(map(str, sorted(points)))}" if points else "a DP line gives one"
        raise MissingInputError(f"there is no design point {number} to give the {SETTING_NAMES[setting]}", known, "DP")
    value: float = getattr(points[number], setting)
    if value == DUMMY:
        message = f"the {SETTING_NAMES[setting]} of design point {number} is the dummy value 999"
        raise WindlangError(message, "put a real value on its DP line, or name another design point")
    return value


def wind_speed(wind: Floats, unit: WindUnit, rotor: Rotor, rpm: Floats | float) -> Floats:
    """Wind values as typed, in m/s. A tip speed ratio is that of the coned radius."""
    if unit is not WindUnit.TIP_SPEED_RATIO:
        speed = wind * _SPEEDS[unit]
    elif (wind < 1e-9).any() or not np.all(rpm):
        raise WindlangError("a tip speed ratio gives the wind only if it and the rotor speed are above 0")
    else:
        speed = rpm * RPM * rotor.tip_radius * np.cos(np.radians(rotor.cone)) / wind
    if (faint := (speed > 0) & (speed < _FAINTEST_WIND)).any():
        raise WindlangError(f"a wind of {speed[faint][0]:.3g} m/s is too faint to analyse", "still air is a wind of 0")
    return speed


class Sweep(NamedTuple):
    """Every wind value for each curve of a family. At most one of `pitch` and `speed` has several values."""

    wind: Floats  # as typed
    unit: WindUnit
    pitch: Floats
    speed: Floats  # rpm, or with `follows_wind` the tip speed ratio of the radius without cone
    follows_wind: bool = False

    @property
    def curves(self) -> int:
        return len(self.pitch) * len(self.speed)

    def points(self, rotor: Rotor) -> OperatingPoints:
        """The curves one after another."""
        pitch, speed, typed = (grid.ravel() for grid in np.meshgrid(self.pitch, self.speed, self.wind, indexing="ij"))
        wind = wind_speed(typed, self.unit, rotor, speed)
        rpm = speed * wind / (rotor.tip_radius * RPM) if self.follows_wind else speed
        return OperatingPoints(wind, rpm, pitch, np.zeros(len(wind)), np.zeros(len(wind), np.intp))


class Analysis(NamedTuple):
    """A sweep and what came of it."""

    rotor: Rotor
    sweep: Sweep
    points: OperatingPoints
    solution: Solution

    def by_curve(self, values: Floats) -> Floats:
        """One value for each point, as a row for each curve."""
        return values.reshape(self.sweep.curves, -1)
