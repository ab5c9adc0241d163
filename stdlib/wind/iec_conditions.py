"""The deterministic wind conditions of IEC 61400-1, as uniform winds.

Reference: NREL's IECWind, version 5 for editions 3 and 4 and version 4 for edition 2.
"""

import math
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Warn, WindlangError, python_warning
from windlang.stdlib.limits import DEFAULT_LIMITS, Limits
from windlang.stdlib.wind.base import Fact
from windlang.stdlib.wind.iec import EXTREME_EXPONENT, OFFSHORE_EXPONENT, IecTurbine, turbulence_scale
from windlang.stdlib.wind.uniform import History, UniformWind

TITLES = {
    "ECD": "extreme coherent gust with direction change",
    "ECG": "extreme coherent gust",
    "EDC": "extreme direction change",
    "EOG": "extreme operating gust",
    "EWM": "steady extreme wind",
    "EWSH": "extreme horizontal wind shear",
    "EWSV": "extreme vertical wind shear",
    "NWP": "normal wind profile",
}

_COHERENT_GUST = 15.0  # m/s
_GUST_FACTORS = {1: 4.8, 50: 6.4}  # the standard's β, by the years between recurrences
_PULSES = ("EOG", "EWSH", "EWSV")  # which peak half way
_NEAR = 0.005  # of the transient. IECWind's 0.1 s stays within that, and misses the EOG's peak by 0.1 %.
_STILL_AIR = 1e-3  # m/s


class Condition(NamedTuple):
    name: str
    family: str  # a key of TITLES
    speed: float  # m/s at the hub
    sign: int = 1
    years: int = 0  # between recurrences, where the standard offers two
    yaw: float = 0.0  # degrees, of a steady wind


class _Transient(NamedTuple):
    """What departs from the steady wind, for a phase that runs from 0 to 1 over `period` seconds."""

    period: float
    facts: list[Fact]
    gust: float = 0.0  # m/s, the size of the operating gust
    rise: float = 0.0  # m/s
    turn: float = 0.0  # degrees
    shear: float = 0.0  # half of the peak


def condition_wind(
    turbine: IecTurbine,
    condition: Condition,
    *,
    whole_steps: bool = False,
    warn: Warn = python_warning,
    limits: Limits = DEFAULT_LIMITS,
) -> UniformWind:
    """The wind of one condition. Its reference height is the hub's, and its reference length the diameter.

    Where the steps miss a transient's end or its peak, that gets a row of its own. `whole_steps` gives IECWind 4's
    rows instead.
    """
    speed, family = condition.speed, condition.family
    if speed < 0:
        raise WindlangError(f"{condition.name} has a hub speed below zero")
    exponent = EXTREME_EXPONENT if family == "EWM" else turbine.shear
    facts = [Fact("hub speed", speed, "m/s")]
    if family in ("NWP", "EWM"):
        transient, time, phase = _Transient(0.0, []), np.zeros(1), np.zeros(1)
        facts += [Fact("direction", condition.yaw, "deg")] if condition.yaw else []
    else:
        transient = _transient(turbine, condition, warn)
        limits.check("array", (transient.period / turbine.step + 3) * len(History._fields), "values")
        if whole_steps:
            elapsed = _whole_steps(turbine.step, transient.period, condition.name, warn)
        else:
            elapsed = _steps_to_the_end(turbine.step, transient.period, has_peak=family in _PULSES)
        time, phase = _rows(turbine, elapsed, transient.period)
        facts += [Fact("start", turbine.start, "s"), Fact("length of the transient", transient.period, "s")]
    facts += [*transient.facts, Fact("power-law exponent", exponent), Fact("inflow angle", turbine.inflow, "deg")]

    ramp, pulse = (1 - np.cos(np.pi * phase)) / 2, 1 - np.cos(2 * np.pi * phase)
    gust = transient.rise * ramp - 0.37 * transient.gust * np.sin(3 * np.pi * phase) * pulse
    inflow = math.radians(turbine.inflow)
    history = History.of(
        time,
        speed=speed * math.cos(inflow),
        direction=condition.yaw + transient.turn * ramp,
        vertical_speed=(speed + gust) * math.sin(inflow),
        horizontal_shear=transient.shear * pulse if family == "EWSH" else 0.0,
        exponent=exponent,
        vertical_shear=transient.shear * pulse if family == "EWSV" else 0.0,
        gust=gust * math.cos(inflow),
    )
    notes = [(f"{condition.years}-year " if condition.years else "") + TITLES[family], turbine.designation]
    notes += ["the exponent is that of IEC 61400-3 (offshore)"] if exponent == OFFSHORE_EXPONENT else []
    return UniformWind(condition.name, history, turbine.hub_height, turbine.diameter, tuple(notes), tuple(facts))


def _whole_steps(step: float, period: float, name: str, warn: Warn) -> Floats:
    elapsed = step * np.arange(math.floor(period / step + 0.5) + 1, dtype=np.float64)
    if abs(elapsed[-1] / period - 1) > _NEAR:
        message = f"{name} stops after {elapsed[-1]:g} s of its {period:g} s, as in IECWind 4, and holds that row"
        warn(message, "choose a time step that divides the transient")
    return elapsed


def _steps_to_the_end(step: float, period: float, *, has_peak: bool) -> Floats:
    elapsed = np.append(step * np.arange(math.ceil(period / step - 1e-3), dtype=np.float64), period)
    misses_peak = has_peak and np.abs(elapsed / period - 0.5).min() > _NEAR
    return np.union1d(elapsed, period / 2) if misses_peak else elapsed


def _rows(turbine: IecTurbine, elapsed: Floats, period: float) -> tuple[Floats, Floats]:
    """The times and phases of the rows: one undisturbed row at zero, then the transient."""
    time, phase = turbine.start + elapsed, elapsed / period
    return (np.insert(time, 0, 0.0), np.insert(phase, 0, 0.0)) if turbine.start > 0 else (time, phase)


def _transient(turbine: IecTurbine, condition: Condition, warn: Warn) -> _Transient:
    scale = turbulence_scale(turbine.hub_height, turbine.edition)
    if condition.family in ("ECD", "ECG"):
        return _coherent_gust(turbine, condition)
    sigma = turbine.normal_turbulence(condition.speed)
    # A large rotor averages out part of the turbulence.
    felt_sigma = sigma / (1 + 0.1 * turbine.diameter / scale)
    if condition.family == "EOG":
        transient = _operating_gust(turbine, condition, felt_sigma)
    elif condition.family == "EDC":
        transient = _direction_change(turbine, condition, felt_sigma, warn)
    else:
        transient = _shear(turbine, condition, sigma * (turbine.diameter / scale) ** 0.25)
    return transient._replace(facts=[*transient.facts, Fact("turbulence scale", scale, "m")])


def _gust_facts(speed: float, peak: float, time: float) -> list[Fact]:
    return [
        Fact("peak gust", peak, "m/s"),
        Fact("peak speed", speed + peak, "m/s"),
        Fact("time of the peak", time, "s"),
    ]


def _operating_gust(turbine: IecTurbine, condition: Condition, felt_sigma: float) -> _Transient:
    if turbine.edition == 2:
        size, period = _GUST_FACTORS[condition.years] * felt_sigma, 14.0 if condition.years == 50 else 10.5
    else:
        yearly_gust = turbine.extreme_gust(1)
        if condition.speed > yearly_gust:
            message = f"{condition.name} starts above the one-year extreme wind of {yearly_gust:g} m/s"
            raise WindlangError(message, "the gust would turn upside down: check the reference speed")
        size, period = min(1.35 * (yearly_gust - condition.speed), 3.3 * felt_sigma), 10.5
    return _Transient(period, _gust_facts(condition.speed, 0.74 * size, turbine.start + period / 2), gust=size)


def _direction_change(turbine: IecTurbine, condition: Condition, felt_sigma: float, warn: Warn) -> _Transient:
    factor = _GUST_FACTORS[condition.years] if turbine.edition == 2 else 4.0
    angle, period = factor * math.degrees(math.atan2(felt_sigma, condition.speed)), 6.0
    if angle > 180:
        warn(f"{condition.name} is limited to the standard's 180 degrees; IECWind turns by {angle:.1f}")
    turn = condition.sign * min(angle, 180.0)
    facts = [Fact("direction change", turn, "deg"), Fact("time of the peak", turbine.start + period, "s")]
    return _Transient(period, facts, turn=turn)


def _coherent_gust(turbine: IecTurbine, condition: Condition) -> _Transient:
    period = 10.0
    facts = _gust_facts(condition.speed, _COHERENT_GUST, turbine.start + period)
    if condition.family == "ECG":
        return _Transient(period, facts, rise=_COHERENT_GUST)
    if condition.speed > turbine.reference_speed:
        raise WindlangError(f"{condition.name} starts above the reference speed of {turbine.reference_speed:g} m/s")
    turn = condition.sign * 720 / max(condition.speed, 4.0)
    return _Transient(period, [*facts, Fact("direction change", turn, "deg")], rise=_COHERENT_GUST, turn=turn)


def _shear(turbine: IecTurbine, condition: Condition, scaled_sigma: float) -> _Transient:
    if condition.speed < _STILL_AIR:
        raise WindlangError(f"{condition.name} has no wind to shear", "the shear is relative to the hub speed")
    shear, period = condition.sign * (2.5 + 0.2 * _GUST_FACTORS[50] * scaled_sigma) / condition.speed, 12.0
    facts = [Fact("peak linear shear", 2 * shear), Fact("time of the peak", turbine.start + period / 2, "s")]
    return _Transient(period, facts, shear=shear)
