"""The tail's share of the equations of motion: its fin, its hinge and its mass.

Reference: the fin and the hinge are those of FAST 7 (J. Jonkman and M. Buhl, NREL); the rest is Lagrange's equations.
"""

import math
from typing import NamedTuple

import numpy as np

from windlang.stdlib.rotor.polars import extended
from windlang.stdlib.simulation.turbine import Turbine
from windlang.stdlib.simulation.vectors import (
    Maths,
    Real,
    Vector,
    add,
    cross,
    direction,
    dot,
    scale,
    subtract,
    turning,
    yawed,
)

_FIN_ASPECT_RATIO = 1.0  # sets the drag broadside on, where the fin's own table stops short of that


class Fin(NamedTuple):
    alpha: Real  # rad
    cl: Real
    cd: Real
    pressure: Real  # Pa
    chord_force: Real  # N
    normal_force: Real  # N
    yaw_moment: Real  # N m
    furl_moment: Real  # N m


class Body(NamedTuple):
    """The tail's terms of the mass matrix in kg m^2, and the moments of its weight and its motion in N m."""

    yaw_inertia: Real
    coupling: Real
    yaw_moment: Real
    furl_moment: Real


NO_FIN = Fin(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
NO_BODY = Body(0.0, 0.0, 0.0, 0.0)


class TailModel:
    """Angles are in rad and rates in rad/s. `cos` and `sin` are those of the furl angle."""

    def __init__(self, turbine: Turbine, maths: Maths) -> None:
        tail, hinge = turbine.tail, turbine.hinge
        self._maths, self._hinge, self._axis = maths, hinge, hinge.axis
        self._mass, self._weight = tail.tail_mass, tail.tail_mass * turbine.gravity
        self._own_inertia = max(turbine.inertias.tail, 0.0)
        self._half_density, self._area = turbine.rotor.density / 2, tail.fin_area
        self._up_spring_angle, self._up_damper_angle, self._down_spring_angle, self._down_damper_angle = map(
            math.radians,
            (hinge.up_spring_angle, hinge.up_damper_angle, hinge.down_spring_angle, hinge.down_damper_angle),
        )

        tilt, bank, skew = map(math.radians, (tail.fin_tilt, tail.fin_bank, tail.fin_skew))
        unskewed = -math.sin(tilt) * math.sin(bank), math.cos(bank), math.cos(tilt) * math.sin(bank)
        chord, normal = direction(tail.fin_skew, tail.fin_tilt), yawed(unskewed, math.cos(skew), -math.sin(skew))
        to_fin, to_mass = subtract(tail.fin_centre, hinge.hinge_point), subtract(tail.tail_centre, hinge.hinge_point)
        self._chord, self._normal, self._to_fin, self._to_mass = (
            turning(vector, self._axis) for vector in (chord, normal, to_fin, to_mass)
        )
        # The fin turns as a whole, so its levers about the hinge never change.
        swing = cross(self._axis, to_fin)
        self._chord_lever, self._normal_lever = dot(swing, chord), dot(swing, normal)

        self._alphas = self._cls = self._cds = np.zeros(1)
        if tail.fin_polar:
            table = extended(tail.fin_polar, _FIN_ASPECT_RATIO).tables[0]
            self._alphas, self._cls, self._cds = np.radians(table.alpha), np.array(table.cl), np.array(table.cd)

    def fin(self, wind: Vector, cos: Real, sin: Real, yaw_rate: Real, furl_rate: Real) -> Fin:
        """The fin's flow and loads in a wind in m/s, given in the nacelle frame with the wake taken off."""
        maths, hinge = self._maths, self._hinge.hinge_point
        chord, normal, to_fin = self._chord(cos, sin), self._normal(cos, sin), self._to_fin(cos, sin)
        x, y = hinge[0] + to_fin[0], hinge[1] + to_fin[1]
        chord_arm, normal_arm = x * chord[1] - y * chord[0], x * normal[1] - y * normal[0]  # about the yaw axis
        along = dot(wind, chord) - yaw_rate * chord_arm - furl_rate * self._chord_lever
        across = dot(wind, normal) - yaw_rate * normal_arm - furl_rate * self._normal_lever
        alpha = maths.atan2(across, along)
        cl, cd = maths.interpolate(alpha, self._alphas, self._cls), maths.interpolate(alpha, self._alphas, self._cds)
        speed_squared = along * along + across * across
        factor = self._half_density * self._area * maths.sqrt(speed_squared)
        chord_force, normal_force = factor * (cd * along - cl * across), factor * (cd * across + cl * along)
        yaw_moment = chord_force * chord_arm + normal_force * normal_arm
        furl_moment = chord_force * self._chord_lever + normal_force * self._normal_lever
        pressure = self._half_density * speed_squared
        return Fin(alpha, cl, cd, pressure, chord_force, normal_force, yaw_moment, furl_moment)

    def body(self, cos: Real, sin: Real, yaw_rate: Real, furl_rate: Real) -> Body:
        axis, hinge, mass = self._axis, self._hinge.hinge_point, self._mass
        to_mass = self._to_mass(cos, sin)
        x, y = hinge[0] + to_mass[0], hinge[1] + to_mass[1]
        swing = cross(axis, to_mass)  # the mass's velocity for a unit furl rate; for a unit yaw rate it is (-y, x, 0)
        inward = cross(axis, swing)
        outward_swing = x * swing[0] + y * swing[1]
        # Of the centripetal and Coriolis accelerations, only these do work.
        yaw_acceleration = furl_rate * (2 * yaw_rate * outward_swing + furl_rate * (x * inward[1] - y * inward[0]))
        furl_acceleration = -yaw_rate * yaw_rate * outward_swing
        return Body(
            mass * (x * x + y * y) + self._own_inertia * axis[2] * axis[2],
            mass * (x * swing[1] - y * swing[0]) + self._own_inertia * axis[2],
            -mass * yaw_acceleration,
            -mass * furl_acceleration - self._weight * swing[2],
        )

    def on_tower_top(self, fin: Fin, cos: Real, sin: Real) -> tuple[Vector, Vector]:
        """The fin's force, and the moment of that and of the tail's weight, in the nacelle frame."""
        hinge = self._hinge.hinge_point
        force = add(scale(fin.chord_force, self._chord(cos, sin)), scale(fin.normal_force, self._normal(cos, sin)))
        weighing = cross(add(hinge, self._to_mass(cos, sin)), (0.0, 0.0, -self._weight))
        return force, add(cross(add(hinge, self._to_fin(cos, sin)), force), weighing)

    def hinge_moment(self, furl: Real, furl_rate: Real) -> Real:
        """The moment of the springs and dampers on the tail, in N m."""
        hinge, maths = self._hinge, self._maths
        springs = (
            hinge.hinge_spring * furl
            + hinge.up_spring * maths.most(0.0, furl - self._up_spring_angle)
            + hinge.down_spring * maths.least(0.0, furl - self._down_spring_angle)
        )
        damper = (
            hinge.hinge_damper
            + hinge.up_damper * (furl > self._up_damper_angle)
            + hinge.down_damper * (furl < self._down_damper_angle)
        )
        return -springs - damper * furl_rate
