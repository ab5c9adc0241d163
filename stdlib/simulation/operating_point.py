"""The speed and pitch at which a rotor settles in a steady wind, by blade-element momentum theory."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import no_warning
from windlang.stdlib.rotor import bem
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.rotor.solution import OperatingPoints, Solution
from windlang.stdlib.simulation.turbine import Turbine

_OVERSPEED, _RUNAWAY = 1.25, 3.0  # of the rated speed
_TRIALS = 33  # in each of two passes, the second across one interval of the first


class OperatingPoint(NamedTuple):
    rpm: float
    pitch: float  # degrees


def axial_flow(rotor: Rotor, wind: ArrayLike, rpm: ArrayLike, pitch: ArrayLike) -> Solution:
    """The rotor facing an even wind in m/s. The arguments broadcast, and the solution is flat."""
    winds, rpms, pitches = (np.array(each, dtype=np.float64).ravel() for each in np.broadcast_arrays(wind, rpm, pitch))
    points = OperatingPoints(winds, rpms, pitches, np.zeros(len(winds)), np.zeros(len(winds), dtype=np.intp))
    return bem.solve([_facing(rotor)], points, warn=no_warning)


@lru_cache(maxsize=8)  # the solver keeps what it has prepared for each rotor object
def _facing(rotor: Rotor) -> Rotor:
    return replace(rotor, tilt=0.0, shear=0.0)


def balance(
    rotor: Rotor,
    wind: float,
    load: Callable[[Floats], Floats],
    top_rpm: float,
    pitch: float,
    max_pitch: float | None = None,
) -> OperatingPoint:
    """The fastest stable speed up to `top_rpm` at which the rotor's torque meets `load(rpm)`, in N m on its shaft.

    If it would run faster, it stays at `top_rpm`, and sheds the surplus by pitching from `pitch` towards `max_pitch`.
    """

    def surplus(rpm: Floats, pitches: Floats) -> Floats:
        return axial_flow(rotor, wind, rpm, pitches).torque - load(rpm)

    rpm = _last_fall(lambda rpms: surplus(rpms, np.array([pitch])), 0.0, top_rpm)
    if rpm == top_rpm and max_pitch is not None:
        pitch = _last_fall(lambda pitches: surplus(np.array([rpm]), pitches), pitch, max_pitch)
    return OperatingPoint(rpm, pitch)


def _last_fall(surplus: Callable[[Floats], Floats], low: float, high: float) -> float:
    """Where `surplus` last falls through 0: `high` if it ends above, and `low` if it is never above."""
    for _ in range(2):
        trials = np.linspace(low, high, _TRIALS)
        values = surplus(trials)
        above = np.flatnonzero(values > 0)
        if not above.size or above[-1] == _TRIALS - 1:
            return high if above.size else low
        (low, high), (before, after) = trials[above[-1] :][:2], values[above[-1] :][:2]
    return float(low + (high - low) * before / (before - after))


def operating_point(turbine: Turbine, wind: float) -> OperatingPoint:
    """Where a turbine settles in a wind along its shaft, in m/s. What is not free stays as it starts."""
    drivetrain, controller, free = turbine.drivetrain, turbine.controller, turbine.free
    if "speed" not in free:
        return OperatingPoint(turbine.start.rpm or 0.0, turbine.blades.pitch)

    def load(rpm: Floats) -> Floats:
        if controller is None:
            return np.asarray(np.interp(rpm, *drivetrain.load_table()))
        return controller.torque(rpm, drivetrain.generator_efficiency) / drivetrain.gearbox_efficiency

    rated = rated_rpm(turbine)
    if controller and "pitch" in free:
        return balance(turbine.rotor, wind, load, rated, controller.min_pitch, controller.max_pitch)
    # A rotor that stall holds near its rated speed could also run away, so the slower state is looked for first.
    for top_rpm in (rated, _OVERSPEED * rated, _RUNAWAY * rated if controller else drivetrain.load_table()[0][-1]):
        if (point := balance(turbine.rotor, wind, load, float(top_rpm), turbine.blades.pitch)).rpm < top_rpm:
            break
    return point


def rated_rpm(turbine: Turbine) -> float:
    """The controller's, or else where the generator's table first reaches its full torque."""
    if turbine.controller:
        return turbine.controller.rated_rpm
    speeds, torques = turbine.drivetrain.load_table()
    return float(speeds[np.argmax(torques)])
