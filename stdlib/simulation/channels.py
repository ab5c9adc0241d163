"""The channels that both models give, under the names and units of FAST's."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError, suggest
from windlang.stdlib.simulation.tail import Fin
from windlang.stdlib.simulation.turbine import BLADES, Turbine
from windlang.stdlib.simulation.vectors import Real
from windlang.stdlib.table import View
from windlang.stdlib.units import RPM

Channel: TypeAlias = tuple[str, str, Real]  # title, unit, and one value or one for each row

KILO = 1000.0


class Shaft(NamedTuple):
    """In SI. The generator's speed and torque are as on the rotor's side of the gearbox."""

    speed: Real
    thrust: Real
    torque: Real
    aerodynamic_thrust: Real
    aerodynamic_torque: Real
    generator_speed: Real
    drive_torque: Real


def chosen(titles: Sequence[str], wanted: Sequence[str] | None) -> list[str]:
    """Those of a run's `titles` that are `wanted`, in any letter case. None wants all, and the time is not counted."""
    known = {title.upper(): title for title in titles}
    for title in wanted or ():
        if title.upper() not in (*known, "TIME"):
            hint = suggest(title, titles, f"it has {', '.join(titles)}")
            raise WindlangError(f"this run has no channel {title}", hint, argument="channels")
    return list(dict.fromkeys(known[title.upper()] for title in wanted or titles if title.upper() != "TIME"))


def views(turbine: Turbine, titles: Sequence[str]) -> tuple[View, ...]:
    """None if the table was cut down to other `titles`."""
    moving = {"speed": "RotSpeed", "yaw": "NacYawErr", "furl": "TailFurl", "pitch": "BldPitch1"}
    if turbine.nacelle.yaw_drive:
        del moving["yaw"]
    last = ("RootMyb1", "TwrBsMyt" if turbine.tower_top else "RootMxb1")
    last = last if turbine.model == BLADES else ("RotPwr", "RotThrust")
    shown = ("TotWindV", *(moving[name] for name in turbine.free if name in moving), *last)
    return (View("Time", shown),) if set(shown) <= set(titles) else ()


def wind_channels(wind: Floats, yaw: Real) -> Iterator[Channel]:
    """`wind` has rows for u, v and w, and the yaw is in rad."""
    u, v, w = wind
    direction, yaw = np.degrees(np.arctan2(v, u)), np.degrees(yaw)
    yield "uWind", "m/s", u
    yield "vWind", "m/s", v
    yield "wWind", "m/s", w
    yield "TotWindV", "m/s", np.sqrt(u * u + v * v + w * w)
    yield "HorWndDir", "deg", direction
    yield "NacYaw", "deg", yaw
    yield "NacYawErr", "deg", direction - yaw - 360 * np.rint((direction - yaw) / 360)


def shaft_channels(turbine: Turbine, u: Floats, shaft: Shaft) -> Iterator[Channel]:
    rotor, drivetrain = turbine.rotor, turbine.drivetrain
    tip_speed = shaft.speed * rotor.tip_radius * math.cos(math.radians(rotor.cone))
    yield "RotSpeed", "rpm", shaft.speed / RPM
    yield "TSR", "-", np.where(np.abs(u) > 1e-9, tip_speed / u, 0.0)  # 0 in still air, as in FAST
    yield "RotThrust", "kN", shaft.thrust / KILO
    yield "RotTorq", "kN·m", shaft.torque / KILO
    yield "RotPwr", "kW", shaft.torque * shaft.speed / KILO
    yield "RtAeroFxh", "N", shaft.aerodynamic_thrust
    yield "RtAeroMxh", "N·m", shaft.aerodynamic_torque
    if turbine.has_generator:
        geared = _after_loss(shaft.drive_torque, drivetrain.gearbox_efficiency)
        yield "GenTq", "kN·m", geared / drivetrain.gear_ratio / KILO
        yield "GenPwr", "kW", _after_loss(geared * shaft.generator_speed, drivetrain.generator_efficiency) / KILO


def _after_loss(flow: Floats, efficiency: float) -> Floats:
    """What passes a lossy part. A motoring generator draws more than the rotor gets."""
    return np.where(flow > 0, flow * efficiency, flow / efficiency)


def tail_channels(furl: Real, rate: Real, acceleration: Real, hinge_moment: Real, fin: Fin) -> Iterator[Channel]:
    yield "TailFurl", "deg", np.degrees(furl)
    yield "TailFurlV", "deg/s", np.degrees(rate)
    yield "TailFurlA", "deg/s^2", np.degrees(acceleration)
    yield "TFrlBrM", "kN·m", -hinge_moment / KILO
    yield "TFinAlpha", "deg", np.degrees(fin.alpha)
    yield "TFinCLift", "-", fin.cl
    yield "TFinCDrag", "-", fin.cd
    yield "TFinDnPrs", "Pa", fin.pressure
    yield "TFinCPFx", "kN", fin.chord_force / KILO
    yield "TFinCPFy", "kN", fin.normal_force / KILO
