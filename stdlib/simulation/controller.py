"""The torque and pitch laws of a variable-speed, pitch-regulated turbine.

Reference: J. Jonkman, S. Butterfield, W. Musial and G. Scott (2009), NREL/TP-500-38060, section 7.
"""

import math
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Bools, Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.units import RPM

_FULL_POWER_SPEED = 0.99  # of the rated speed
_PITCHED = math.radians(1)  # beyond the least pitch, from where the power is held at any speed


class Controller(NamedTuple):
    """Speeds are the rotor's in rpm, and torques the generator's times the gear ratio in N m. Angles are in degrees."""

    rated_power: float  # W, electrical
    rated_rpm: float
    torque_gain: float  # N m/rpm^2
    proportional_gain: float  # deg/rpm, at the least pitch
    integral_gain: float  # deg/(rpm s)
    gain_halving_pitch: float  # beyond the least pitch
    cut_in_rpm: float  # the torque is 0 up to here
    tracking_rpm: float  # and on its parabola from here
    slip: float  # of the line that leads from the parabola to full power
    overload: float  # the most torque, over the rated one
    torque_rate: float  # rated torques a second
    min_pitch: float
    max_pitch: float
    pitch_rate: float  # deg/s
    filter_frequency: float  # Hz, of the low pass on the speed

    def check(self) -> None:
        if not self.cut_in_rpm <= self.tracking_rpm < _FULL_POWER_SPEED * self.rated_rpm:
            speeds = f"they are {self.cut_in_rpm:.4g}, {self.tracking_rpm:.4g} and {self.rated_rpm:.4g}"
            raise WindlangError("cut_in_rpm, tracking_rpm and rated_rpm must rise in that order", speeds)
        if self.min_pitch > self.max_pitch:
            raise WindlangError("min_pitch lies above max_pitch", argument="min_pitch")

    def rated_torque(self, efficiency: float) -> float:
        return self.rated_power / efficiency / (self.rated_rpm * RPM)

    def torque(self, rpm: Floats, efficiency: float, pitched: Bools | bool = False) -> Floats:
        """The torque that the law asks of a generator with this `efficiency`."""
        rated, full_speed = self.rated_torque(efficiency), _FULL_POWER_SPEED * self.rated_rpm
        full_power = rated * self.rated_rpm / np.maximum(rpm, self.rated_rpm / self.overload)
        ramp = (rpm - self.cut_in_rpm) / max(self.tracking_rpm - self.cut_in_rpm, 1e-9)
        parabola = self.torque_gain * np.maximum(rpm, self.tracking_rpm) ** 2 * np.minimum(np.maximum(ramp, 0), 1)
        line = rated / _FULL_POWER_SPEED * (1 + (rpm / full_speed - 1) * (1 + 1 / self.slip))
        return np.where(pitched, full_power, np.minimum(np.maximum(parabola, line), full_power))


def _nrel_5mw() -> Controller:
    """The report gives its constants on the generator's shaft, in rad/s."""
    ratio, rated_torque = 97.0, 5_296_610 / 122.9096
    per_rpm = ratio * RPM
    return Controller(
        rated_power=5_296_610 * 0.944,
        rated_rpm=122.9096 / per_rpm,
        torque_gain=2.332287 * per_rpm**2 * ratio,
        proportional_gain=math.degrees(0.01882681 * per_rpm),
        integral_gain=math.degrees(0.008068634 * per_rpm),
        gain_halving_pitch=math.degrees(0.1099965),
        cut_in_rpm=70.16224 / per_rpm,
        tracking_rpm=91.21091 / per_rpm,
        slip=0.1,
        overload=47_402.91 / rated_torque,
        torque_rate=15_000 / rated_torque,
        min_pitch=0.0,
        max_pitch=90.0,
        pitch_rate=8.0,
        filter_frequency=0.25,
    )


NREL_5MW = _nrel_5mw()


def scaled_baseline(rated_power: float, rated_rpm: float) -> Controller:
    """The NREL 5 MW's controller for another rating, with each of its times the same number of revolutions."""
    base, pace = NREL_5MW, rated_rpm / NREL_5MW.rated_rpm
    return base._replace(
        rated_power=rated_power,
        rated_rpm=rated_rpm,
        torque_gain=base.torque_gain * rated_power / base.rated_power / pace**3,
        proportional_gain=base.proportional_gain / pace,
        cut_in_rpm=base.cut_in_rpm * pace,
        tracking_rpm=base.tracking_rpm * pace,
        torque_rate=base.torque_rate * pace,
        pitch_rate=base.pitch_rate * pace,
        filter_frequency=base.filter_frequency * pace,
    )


class ControlLoop:
    """A controller at work in many runs, called every `step` s. `pitch` is in rad and `torque` in N m."""

    def __init__(self, controller: Controller, efficiency: float, step: float, rpm: Floats, pitch: Floats) -> None:
        self._law, self._efficiency, self._step = controller, efficiency, step
        self._least, self._most = math.radians(controller.min_pitch), math.radians(controller.max_pitch)
        self._memory = math.exp(-2 * math.pi * controller.filter_frequency * step)
        self._rpm, self.pitch = rpm, pitch
        self._integral = (pitch - self._least) / self._gain()  # rad, before the gain's schedule
        self.torque = controller.torque(rpm, efficiency, pitch >= self._least + _PITCHED)

    def update(self, rpm: Floats, *, pitching: bool) -> None:
        law, step = self._law, self._step
        self._rpm = self._memory * self._rpm + (1 - self._memory) * rpm
        wanted = law.torque(self._rpm, self._efficiency, pitching and self.pitch >= self._least + _PITCHED)
        most = law.torque_rate * law.rated_torque(self._efficiency) * step
        self.torque = self.torque + _within(wanted - self.torque, -most, most)
        if pitching:
            error, gain, travel = self._rpm - law.rated_rpm, self._gain(), self._most - self._least
            self._integral = _within(self._integral + math.radians(law.integral_gain) * step * error, 0, travel / gain)
            command = _within(gain * (math.radians(law.proportional_gain) * error + self._integral), 0, travel)
            most = math.radians(law.pitch_rate) * step
            self.pitch = self.pitch + _within(self._least + command - self.pitch, -most, most)

    def _gain(self) -> Floats:
        return 1 / (1 + np.maximum(self.pitch - self._least, 0) / math.radians(self._law.gain_halving_pitch))


def _within(values: Floats, least: float, most: float | Floats) -> Floats:
    return np.minimum(np.maximum(values, least), most)  # a third of np.clip's cost on short arrays
