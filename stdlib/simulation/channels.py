"""A run as a table, under the names and units of FAST's output channels."""

import math
from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.simulation.motion import Response, State
from windlang.stdlib.simulation.turbine import Turbine
from windlang.stdlib.simulation.vectors import Real
from windlang.stdlib.table import View
from windlang.stdlib.units import RPM

Channel: TypeAlias = tuple[str, str, Real]  # title, unit, and one value or one for each row

_KILO = 1000.0


def channels(turbine: Turbine, wind: Floats, state: State, response: Response) -> Iterator[Channel]:
    """All but the time. `wind` has rows for u, v and w."""
    yield from _wind(wind, state)
    yield from _shaft(turbine, wind[0], state, response)
    if turbine.has_tail:
        yield from _tail(state, response)


def views(turbine: Turbine) -> tuple[View, ...]:
    moving = {"speed": "RotSpeed", "yaw": "NacYawErr", "furl": "TailFurl"}
    return (View("Time", ("TotWindV", *(moving[name] for name in turbine.free), "RotPwr", "RotThrust")),)


def _wind(wind: Floats, state: State) -> Iterator[Channel]:
    u, v, w = wind
    direction, yaw = np.degrees(np.arctan2(v, u)), np.degrees(state.yaw)
    yield "uWind", "m/s", u
    yield "vWind", "m/s", v
    yield "wWind", "m/s", w
    yield "TotWindV", "m/s", np.sqrt(u * u + v * v + w * w)
    yield "HorWndDir", "deg", direction
    yield "NacYaw", "deg", yaw
    yield "NacYawErr", "deg", direction - yaw - 360 * np.rint((direction - yaw) / 360)


def _shaft(turbine: Turbine, u: Floats, state: State, response: Response) -> Iterator[Channel]:
    rotor, drivetrain, loads = turbine.rotor, turbine.drivetrain, response.loads
    tip_speed = state.speed * rotor.tip_radius * math.cos(math.radians(rotor.cone))
    weight = (turbine.nacelle.hub_mass + rotor.blades * turbine.blades.blade_mass) * turbine.gravity
    torque = (
        response.drive_torque + drivetrain.generator_inertia * drivetrain.gear_ratio**2 * response.speed_acceleration
    )
    yield "RotSpeed", "rpm", state.speed / RPM
    yield "TSR", "-", np.where(np.abs(u) > 1e-9, tip_speed / u, 0.0)  # 0 in still air, as in FAST
    yield "RotThrust", "kN", (loads.thrust - weight * turbine.nacelle.shaft[2]) / _KILO
    yield "RotTorq", "kN·m", torque / _KILO
    yield "RotPwr", "kW", torque * state.speed / _KILO
    yield "RtAeroFxh", "N", loads.thrust
    yield "RtAeroMxh", "N·m", loads.torque
    if turbine.has_generator:
        geared = _after_loss(response.drive_torque, drivetrain.gearbox_efficiency)
        yield "GenTq", "kN·m", geared / drivetrain.gear_ratio / _KILO
        yield "GenPwr", "kW", _after_loss(geared * state.speed, drivetrain.generator_efficiency) / _KILO


def _after_loss(flow: Floats, efficiency: float) -> Floats:
    """What passes a lossy part. A motoring generator draws more than the rotor gets."""
    return np.where(flow > 0, flow * efficiency, flow / efficiency)


def _tail(state: State, response: Response) -> Iterator[Channel]:
    fin = response.fin
    yield "TailFurl", "deg", np.degrees(state.furl)
    yield "TailFurlV", "deg/s", np.degrees(state.furl_rate)
    yield "TailFurlA", "deg/s^2", np.degrees(response.furl_acceleration)
    yield "TFrlBrM", "kN·m", -response.hinge_moment / _KILO
    yield "TFinAlpha", "deg", np.degrees(fin.alpha)
    yield "TFinCLift", "-", fin.cl
    yield "TFinCDrag", "-", fin.cd
    yield "TFinDnPrs", "Pa", fin.pressure
    yield "TFinCPFx", "kN", fin.chord_force / _KILO
    yield "TFinCPFy", "kN", fin.normal_force / _KILO
