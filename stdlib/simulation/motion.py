"""The equations of motion for rotor speed, yaw and furl, in SI with angles in rad.

docs/simulation-theory.md derives them.
"""

import math
from typing import NamedTuple

from windlang.stdlib.simulation.disc import DiscLoads
from windlang.stdlib.simulation.load_table import load_table
from windlang.stdlib.simulation.tail import NO_BODY, NO_FIN, Body, Fin, TailModel
from windlang.stdlib.simulation.turbine import Turbine
from windlang.stdlib.simulation.vectors import Maths, Real, Vector, cross, direction, dot, scale, subtract, yawed
from windlang.stdlib.units import RPM

_TINY = 1e-30  # keeps 0/0 at 0 in still air


class State(NamedTuple):
    speed: Real
    yaw: Real
    yaw_rate: Real
    furl: Real
    furl_rate: Real


class Response(NamedTuple):
    """The accelerations in one state, and the loads behind them."""

    speed_acceleration: Real
    yaw_acceleration: Real
    furl_acceleration: Real
    loads: DiscLoads
    tip_air_speed: Real
    drive_torque: Real  # with which the generator, or the lock, holds the rotor back
    hinge_moment: Real
    fin: Fin


class Motion:
    """One turbine's equations. `step` is the time in s within which dry friction may bring the tail to rest."""

    def __init__(self, turbine: Turbine, step: float, maths: Maths) -> None:
        rotor, nacelle, drivetrain = turbine.rotor, turbine.nacelle, turbine.drivetrain
        self._turbine, self._step, self._maths = turbine, step, maths
        self._speed_free, self._yaw_free, self._furl_free = (name in turbine.free for name in ("speed", "yaw", "furl"))
        self._table = load_table(rotor, turbine.blades)
        self._tail = TailModel(turbine, maths) if turbine.has_tail else None
        self._inertias = turbine.inertias

        # The shaft's frame: along it, level and to its left, and upward in the plane of the disc.
        self._shaft, self._left = nacelle.shaft, direction(nacelle.shaft_skew + 90, 0.0)
        self._up = cross(self._shaft, self._left)
        swing = cross((0.0, 0.0, 1.0), nacelle.rotor_centre)  # the hub's velocity for a unit yaw rate
        self._hub_swing = dot(swing, self._shaft), dot(swing, self._left), dot(swing, self._up)

        self._wake = scale(wake_factor(turbine), self._shaft)
        self._flap_squared = (2 * math.pi * turbine.blades.flap_frequency) ** 2
        self._stiffening = 0.19 + 1.57 * rotor.hub_radius / (rotor.tip_radius - rotor.hub_radius)
        if drivetrain.generator_rpm is not None:
            self._drive_speeds = drivetrain.generator_rpm * RPM / drivetrain.gear_ratio
            self._drive_torques = drivetrain.load_table()[1]

    def respond(self, state: State, wind: Vector, gradient: Vector, *, steady: bool = False) -> Response:
        """`wind` at the hub is in m/s and the `gradient` of its speed in 1/s, both in the ground frame.

        If the arrays hold one `steady` state throughout, its loads are solved exactly and not interpolated.
        """
        maths, shaft_z = self._maths, self._shaft[2]
        speed, yaw, yaw_rate, furl, furl_rate = state
        cos, sin = maths.cos(yaw), maths.sin(yaw)
        wind, gradient = yawed(wind, cos, sin), yawed(gradient, cos, sin)
        spin, swing = speed + yaw_rate * shaft_z, self._hub_swing
        axial = dot(wind, self._shaft) - yaw_rate * swing[0]
        left, up = dot(wind, self._left) - yaw_rate * swing[1], dot(wind, self._up) - yaw_rate * swing[2]
        flow = axial, maths.sqrt(left * left + up * up), spin
        loads, tip_air_speed = self._table.solve(*flow) if steady else self._table.look_up(*flow, maths)
        drive_torque = loads.torque
        if self._speed_free:
            drive_torque = maths.interpolate(speed, self._drive_speeds, self._drive_torques)

        fin, body, hinge_moment = NO_FIN, NO_BODY, 0.0
        if self._tail:
            cos, sin = maths.cos(furl), maths.sin(furl)
            fin = self._tail.fin(subtract(wind, scale(loads.induced, self._wake)), cos, sin, yaw_rate, furl_rate)
            body = self._tail.body(cos, sin, yaw_rate, furl_rate)
            hinge_moment = self._tail.hinge_moment(furl, furl_rate)

        yaw_moment = 0.0
        if self._yaw_free:
            nacelle = self._turbine.nacelle
            bearing = nacelle.yaw_spring * (yaw - math.radians(nacelle.yaw_neutral)) + nacelle.yaw_damper * yaw_rate
            rotor = self._rotor_moment(loads, (axial, left, up), gradient, spin, yaw_rate)
            yaw_moment = rotor + shaft_z * drive_torque + fin.yaw_moment + body.yaw_moment - bearing
        furl_moment = fin.furl_moment + body.furl_moment + hinge_moment
        yaw_acceleration, furl_acceleration, friction = self._swing(body, yaw_moment, furl_moment, furl_rate)
        speed_acceleration = 0.0
        if self._speed_free:
            speed_acceleration = (loads.torque - drive_torque) / self._inertias.rotor - shaft_z * yaw_acceleration
        accelerations = speed_acceleration, yaw_acceleration, furl_acceleration
        return Response(*accelerations, loads, tip_air_speed, drive_torque, hinge_moment - friction, fin)

    def _rotor_moment(self, loads: DiscLoads, flow: Vector, gradient: Vector, spin: Real, yaw_rate: Real) -> Real:
        """The rotor's moment about the yaw axis, apart from its torque's. `flow` is in the shaft's frame."""
        maths, swing, level = self._maths, self._hub_swing, self._up[2]
        axial, left, up = flow
        across, total = maths.sqrt(left * left + up * up), maths.sqrt(dot(flow, flow))
        cos, sin = left / (across + _TINY), up / (across + _TINY)  # of the cross flow's direction in the disc
        force_left = loads.force_along * cos - loads.force_across * sin
        force_up = loads.force_along * sin + loads.force_across * cos
        damping, relief = loads.frozen_damping, 1.0
        if self._turbine.blades.inflow_moments:
            damping = loads.damping
            ratio = maths.least(1.0, maths.most(0.0, damping / (abs(loads.frozen_damping) + _TINY)))
            relief = maths.most(ratio, 1.0 * (loads.frozen_damping <= 0))
        facing = axial / (total + _TINY)
        gradient_left = facing * dot(gradient, self._left) + yaw_rate * level
        gradient_up = facing * dot(gradient, self._up)
        moment_up = relief * (loads.moment_along * sin + loads.moment_across * cos) - damping * gradient_left
        if self._flap_squared:
            inertia = self._inertias.blades
            moment_left = relief * (loads.moment_along * cos - loads.moment_across * sin) + damping * gradient_up
            moment_left = moment_left - inertia * spin * yaw_rate * level
            stiffness = 0.5 * inertia * (self._flap_squared + self._stiffening * spin * spin)
            lag = maths.most(0.0, damping) * spin / stiffness
            moment_up = (moment_up + lag * moment_left) / (1 + lag * lag)
        return level * moment_up + dot((loads.thrust, force_left, force_up), swing)

    def _swing(self, body: Body, yaw_moment: Real, furl_moment: Real, furl_rate: Real) -> tuple[Real, Real, Real]:
        """Solve the coupled pair for the yaw and furl accelerations, and the moment of dry friction in the hinge."""
        yaw_inertia = self._inertias.nacelle + body.yaw_inertia
        furl_acceleration = friction = 0.0
        if self._furl_free:
            inertia = self._turbine.tail.tail_inertia
            if self._yaw_free:
                share = body.coupling / yaw_inertia
                inertia, furl_moment = inertia - share * body.coupling, furl_moment - share * yaw_moment
            if most := self._turbine.hinge.hinge_friction:
                # No more than stops the tail, so that it sticks and does not chatter.
                stopping = furl_moment + inertia * furl_rate / self._step
                friction = self._maths.least(most, self._maths.most(-most, stopping))
            furl_acceleration = (furl_moment - friction) / inertia
        yaw_acceleration = (yaw_moment - body.coupling * furl_acceleration) / yaw_inertia if self._yaw_free else 0.0
        return yaw_acceleration, furl_acceleration, friction


def wake_factor(turbine: Turbine) -> float:
    """The induced velocity at the fin over that at the disc. It grows as in a vortex cylinder."""
    tail = turbine.tail
    behind = tail.fin_centre[0] - turbine.nacelle.rotor_centre[0]
    growth = behind / math.hypot(behind, turbine.rotor.tip_radius) if tail.wake_growth else 0.0
    return 1 + growth if tail.fin_in_wake else 0.0
