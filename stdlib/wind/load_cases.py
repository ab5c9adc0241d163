"""The wind conditions of the design load cases of IEC 61400-1, editions 3 and 4.

The cases that IECWind's input description names agree with it. The others were not checked against the standard.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import inclusive_range
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.wind.iec import IecTurbine, speed_text

_SPEED_STEP = 2.0  # m/s
_NEAR_RATED = ("r-2.0", "r", "r+2.0")


class LoadCase(NamedTuple):
    """Each name is a prefix and then one of `endings`. Without endings, a range of hub speeds follows the prefix."""

    situation: str
    prefixes: tuple[str, ...]
    endings: tuple[str, ...] = ()

    @property
    def is_turbulent(self) -> bool:
        return self.prefixes[0] in ("NTM", "ETM")


LOAD_CASES = {
    "1.1": LoadCase("power production", ("NTM",)),
    "1.2": LoadCase("power production, for fatigue", ("NTM",)),
    "1.3": LoadCase("power production in extreme turbulence", ("ETM",)),
    "1.4": LoadCase("power production in a gust that turns", ("ECD+", "ECD-"), _NEAR_RATED),
    "1.5": LoadCase("power production in extreme shear", ("EWSV+", "EWSV-", "EWSH+", "EWSH-")),
    "2.1": LoadCase("power production with a control fault", ("NTM",)),
    "2.2": LoadCase("power production with a protection or internal fault", ("NTM",)),
    "2.3": LoadCase("power production with an electrical fault", ("EOG",), (*_NEAR_RATED, "o")),
    "2.4": LoadCase("power production with a fault, for fatigue", ("NTM",)),
    "2.5": LoadCase("low-voltage ride-through (edition 4)", ("NWP",)),
    "3.1": LoadCase("start-up, for fatigue", ("NWP",)),
    "3.2": LoadCase("start-up in a gust", ("EOG",), ("i", *_NEAR_RATED, "o")),
    "3.3": LoadCase("start-up in a change of direction", ("EDC+", "EDC-"), ("i", *_NEAR_RATED, "o")),
    "4.1": LoadCase("normal stop, for fatigue", ("NWP",)),
    "4.2": LoadCase("normal stop in a gust", ("EOG",), (*_NEAR_RATED, "o")),
    "5.1": LoadCase("emergency stop", ("NTM",)),
    "6.1": LoadCase("parked; apply yaw errors of ±15 degrees", ("EWM",), ("50",)),
    "6.2": LoadCase("parked without the grid; apply yaw errors up to ±180 degrees", ("EWM",), ("50",)),
    "6.3": LoadCase("parked; apply yaw errors of ±30 degrees", ("EWM",), ("01",)),
    "6.4": LoadCase("parked, for fatigue", ("NTM",)),
    "7.1": LoadCase("parked with a fault", ("EWM",), ("01",)),
    "8.1": LoadCase("transport and repair", ("NTM",)),
    "8.2": LoadCase("transport and repair that last over a week", ("EWM",), ("01",)),
}


def hub_speeds(number: str, turbine: IecTurbine) -> list[float]:
    """The mean speeds of a case that has no endings, in m/s."""
    if number == "8.1":
        raise WindlangError("DLC 8.1 is at the maintenance speed that the maker states", "give it as speeds=")
    if number == "6.4":
        return list(map(float, np.arange(_SPEED_STEP, 0.7 * turbine.reference_speed - 1e-6, _SPEED_STEP)))
    cut_out = turbine.operating_speed("O")
    if number == "5.1":
        speeds = [turbine.operating_speed("R") + offset for offset in (-2, 0, 2)]
    else:
        speeds = inclusive_range(turbine.operating_speed("I"), cut_out, _SPEED_STEP).tolist()
    return [speed for speed in (*speeds, cut_out) if speed > 0]


def case_names(case: LoadCase, speeds: Sequence[float]) -> list[str]:
    endings = case.endings or dict.fromkeys(map(speed_text, speeds))
    return [prefix + ending for prefix in case.prefixes for ending in endings]


def usual_names(turbine: IecTurbine) -> list[str]:
    """The names of the load cases' deterministic winds, with the turbine's own three speeds for the ranges."""
    speeds = [speed for speed in (turbine.cut_in, turbine.rated, turbine.cut_out) if speed]
    cases = [case for case in LOAD_CASES.values() if not case.is_turbulent]
    return list(dict.fromkeys(name for case in cases for name in case_names(case, speeds)))
