"""What PROPID makes of a power curve: a cap on it, and the energy of a year."""

import math
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.rotor.energy import HOURS_PER_YEAR
from windlang.stdlib.rotor.propid.design_points import Analysis
from windlang.stdlib.units import KILOWATT
from windlang.stdlib.weibull import time_between


class PowerCap(NamedTuple):
    power: float = math.inf  # kW
    marks_corner: bool = False  # whether a row is added where a curve first meets the cap


class PowerCurves(NamedTuple):
    """Wind values as typed, and a row for each curve."""

    wind: Floats
    power: Floats  # kW
    rpm: Floats


def capped_curves(analysis: Analysis, cap: PowerCap) -> PowerCurves:
    """With a marked corner, a variable-speed rotor also keeps from there on the speed that it has reached."""
    wind = analysis.sweep.wind
    power, rpm = analysis.by_curve(analysis.solution.power / KILOWATT), analysis.by_curve(analysis.points.rpm)
    if not cap.marks_corner:
        return PowerCurves(wind, np.minimum(power, cap.power), rpm)
    # Places are counted in rows, so that a corner is a fraction and the wind may run either way.
    rows = np.arange(len(wind), dtype=np.float64)
    corners = [_first_crossing(curve, cap.power) for curve in power]
    places = np.union1d(rows, [corner for corner in corners if corner < math.inf])
    held = corners if analysis.sweep.follows_wind else [math.inf] * len(power)
    return PowerCurves(
        np.interp(places, rows, wind),
        np.minimum([np.interp(places, rows, curve) for curve in power], cap.power),
        np.array([np.interp(np.minimum(places, last), rows, curve) for curve, last in zip(rpm, held, strict=True)]),
    )


def _first_crossing(power: Floats, cap: float) -> float:
    over = int((power > cap).argmax())
    if over == 0:
        return 0.0 if power[0] > cap else math.inf
    return over - float((power[over] - cap) / (power[over] - power[over - 1]))


def annual_energy(wind: Floats, power: Floats, cut_out: float, scale: float, shape: float) -> float:
    """The kWh of a year from a curve in kW, by the trapezoid rule. All three speeds are in one unit.

    As in PROPID, negative power counts, and so does the whole of an interval that starts below `cut_out`.
    """
    shares = time_between(wind, scale, shape) * (wind[:-1] < cut_out)
    return HOURS_PER_YEAR * float(np.sum((power[:-1] + power[1:]) / 2 * shares))
