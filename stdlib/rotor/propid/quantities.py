"""The quantities that a design can prescribe and a report can list, in PROPID's units."""

import math
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.codes import Coded
from windlang.stdlib.errors import Warn, WindlangError
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.rotor.solution import OperatingPoints, Solution
from windlang.stdlib.units import FOOT, KILOWATT, MPH, POUND_FORCE, RPM

FOOT_POUND = FOOT * POUND_FORCE  # N m


class RotorQuantity(Coded):
    POWER = 200, "power (kW)"
    FIGURE_OF_MERIT = 201, "figure of merit"
    THRUST = 202, "thrust (lbf)"
    FLAP_MOMENT = 203, "flap moment of one blade (lbf ft)"
    HALF_CP = 204, "half the power coefficient"
    CP = 205, "power coefficient"
    TORQUE = 206, "torque (lbf ft)"
    TIP_SPEED = 207, "tip speed (ft/s)"
    PROPELLER_CT = 208, "thrust coefficient as of a propeller"


class PeakQuantity(Coded):
    POWER = 300, "peak power (kW)"
    WIND = 301, "wind speed at peak power (mph)"
    CP = 302, "peak power coefficient"
    FIGURE_OF_MERIT = 303, "peak figure of merit"
    TORQUE = 304, "peak torque (lbf ft)"


class LocalQuantity(Coded):
    CL = 500, "lift coefficient"
    AXIAL_INDUCTION = 501, "axial induction"
    ALPHA = 502, "angle of attack (deg)"
    FIGURE_OF_MERIT = 503, "local figure of merit"
    CP = 504, "local power coefficient"
    POWER = 505, "local power (kW)"
    CHORD_CL = 506, "chord/radius times lift coefficient"


class RelativeQuantity(Coded):
    CL = 100, "relative lift coefficient"
    AXIAL_INDUCTION = 101, "relative axial induction"
    ALPHA = 102, "relative angle of attack (deg)"
    FIGURE_OF_MERIT = 103, "relative local figure of merit"
    CP = 104, "relative local power coefficient"
    POWER = 105, "relative local power (kW)"
    CHORD_CL = 106, "relative chord/radius times lift coefficient"


def ratio(numerator: Floats, denominator: Floats) -> Floats:
    """A quotient that is 0 where a segment carries no load."""
    with np.errstate(all="ignore"):
        return np.where(denominator != 0, numerator / denominator, 0.0)


def tip_speed(rotor: Rotor, rpm: float) -> float:
    """In ft/s, without cone."""
    return rpm * RPM * rotor.tip_radius / FOOT


class Results(NamedTuple):
    """Some points of a solution, all of one rotor."""

    rotor: Rotor
    points: OperatingPoints
    solution: Solution
    rows: slice

    def last_point(self) -> OperatingPoints:
        wind, rpm, pitch = (values[self.rows][-1:] for values in (self.points.wind, self.points.rpm, self.points.pitch))
        return OperatingPoints(wind, rpm, pitch, np.zeros(1), np.zeros(1, np.intp))

    def total(self, quantity: RotorQuantity) -> Floats:
        """One value for each point."""
        rotor, solution, rows = self.rotor, self.solution, self.rows
        if quantity is RotorQuantity.TIP_SPEED:
            return self.points.rpm[rows] * tip_speed(rotor, 1.0)
        if quantity is RotorQuantity.PROPELLER_CT:
            scale = rotor.density * np.float64(2 * rotor.tip_radius) ** 4 * math.cos(math.radians(rotor.cone)) ** 2
            return ratio(solution.thrust[rows], scale * (self.points.rpm[rows] / 60) ** 2)
        values, unit = {
            RotorQuantity.POWER: (solution.power, KILOWATT),
            RotorQuantity.FIGURE_OF_MERIT: (solution.figure_of_merit, 1.0),
            RotorQuantity.THRUST: (solution.thrust, POUND_FORCE),
            RotorQuantity.FLAP_MOMENT: (solution.flap_moment, FOOT_POUND),
            RotorQuantity.HALF_CP: (solution.cp, 2.0),
            RotorQuantity.CP: (solution.cp, 1.0),
            RotorQuantity.TORQUE: (solution.torque, FOOT_POUND),
        }[quantity]
        return values[rows] / unit

    def local(self, quantity: LocalQuantity) -> Floats:
        """Points by segments."""
        elements, rows = self.solution.elements, self.rows
        match quantity:
            case LocalQuantity.CL:
                return elements.cl[rows]
            case LocalQuantity.AXIAL_INDUCTION:
                return elements.axial_induction[rows]
            case LocalQuantity.ALPHA:
                return elements.alpha[rows]
            case LocalQuantity.FIGURE_OF_MERIT:
                return ratio(elements.cp[rows], elements.ct[rows] * (1 - elements.axial_induction[rows]))
            case LocalQuantity.CP:
                return elements.cp[rows]
            case LocalQuantity.POWER:
                return elements.power[rows] / KILOWATT
            case LocalQuantity.CHORD_CL:
                return elements.cl[rows] * (self.rotor.chord / self.rotor.tip_radius)

    def peak(self, quantity: PeakQuantity, warn: Warn) -> float:
        """The vertex of a parabola through the highest point and its two neighbours.

        It is drawn over the wind speed, but for Cp over the tip speed ratio.
        """
        values = self.total(RotorQuantity["POWER" if quantity is PeakQuantity.WIND else quantity.name])
        over = self.solution.tip_speed_ratio if quantity is PeakQuantity.CP else self.points.wind / MPH
        top = int(np.nan_to_num(values, nan=-np.inf).argmax())
        if not 0 < top < len(values) - 1:
            message = f"the {quantity.meaning} lies at an end of its range of wind speeds"
            if quantity is PeakQuantity.WIND:
                raise WindlangError(message, "widen the range")
            warn(f"{message}, so the true peak may be higher", "widen the range")
            return float(values[top])
        (x0, x1, x2), (y0, y1, y2) = over[self.rows][top - 1 : top + 2], values[top - 1 : top + 2]
        with np.errstate(all="ignore"):
            bend = ((y2 - y1) / (x2 - x1) - (y1 - y0) / (x1 - x0)) / (x2 - x0)
            slope = (y1 - y0) / (x1 - x0) + bend * (x1 - x0)
            shift, rise = (-slope / (2 * bend), -(slope**2) / (4 * bend)) if -np.inf < bend < 0 else (0.0, 0.0)
        return float(x1 + shift if quantity is PeakQuantity.WIND else y1 + rise)
