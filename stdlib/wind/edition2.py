"""The 25 winds of edition 2, under the names that IECWind 4 gives their files."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from windlang.stdlib.errors import Warn, python_warning
from windlang.stdlib.limits import DEFAULT_LIMITS, Limits
from windlang.stdlib.wind.iec import IecTurbine
from windlang.stdlib.wind.iec_conditions import Condition, condition_wind
from windlang.stdlib.wind.uniform import UniformWind

_CLOSING_TIME = 600.0  # s; IECWind 4 repeats its last row there
_EXTREME_YAW = 15.0  # degrees


class Group(NamedTuple):
    """What line 1 of an input asks for. Signs are P, N or _, and speeds R (rated), O (cut-out) or _."""

    family: str
    years: int
    signs: str
    speeds: str
    checked: bool = False  # against files that IECWind 4 wrote


GROUPS = {
    "EOG01": Group("EOG", 1, "_", "RO", checked=True),
    "EOG50": Group("EOG", 50, "_", "RO"),
    "EDC01": Group("EDC", 1, "PN", "RO", checked=True),
    "EDC50": Group("EDC", 50, "PN", "RO"),
    "ECG": Group("ECG", 0, "_", "R"),
    "ECD": Group("ECD", 0, "PN", "R", checked=True),
    "EWSV": Group("EWSV", 0, "_", "RO"),
    "EWSH": Group("EWSH", 0, "PN", "RO"),
    "EWM50": Group("EWM", 50, "PN", "_"),
    "EWM01": Group("EWM", 1, "PN", "_"),
}


class Member(NamedTuple):
    group: Group
    sign: str
    speed: str

    @property
    def name(self) -> str:
        return f"{self.group.family:_<4}{self.group.years:02}{self.sign}{self.speed}"


def members(group: Group) -> list[Member]:
    return [Member(group, sign, speed) for speed in group.speeds for sign in group.signs]


MEMBERS = {member.name: member for group in GROUPS.values() for member in members(group)}


def member_wind(
    turbine: IecTurbine,
    member: Member,
    *,
    whole_steps: bool = False,
    warn: Warn = python_warning,
    limits: Limits = DEFAULT_LIMITS,
) -> UniformWind:
    group, sign = member.group, -1 if member.sign == "N" else 1
    if group.family == "EWM":
        speed, yaw = turbine.extreme_gust(group.years), sign * _EXTREME_YAW
    else:
        speed, yaw = turbine.operating_speed(member.speed), 0.0
    condition = Condition(member.name, group.family, speed, sign, group.years, yaw)
    wind = condition_wind(turbine, condition, whole_steps=whole_steps, warn=warn, limits=limits)
    if not group.checked:
        wind = replace(wind, notes=(*wind.notes, "follows the standard's formula, unchecked against IECWind 4"))
    if wind.history.time[-1] >= _CLOSING_TIME - 1e-6:
        warn(f"the transient lasts past {_CLOSING_TIME:g} s, so IECWind's closing row at that time is left out")
        return wind
    return replace(wind, history=wind.history.at(np.append(wind.history.time, _CLOSING_TIME)))
