"""The channels of the "blades" model, under OpenFAST's names and in its frames and units."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.simulation.aeroelastic.dynamics import AZIMUTH, FURL, TWIST, YAW, Accelerations, Dynamics, Loads
from windlang.stdlib.simulation.channels import KILO, Channel, Shaft, shaft_channels, tail_channels, wind_channels
from windlang.stdlib.simulation.tail import Fin
from windlang.stdlib.simulation.vectors import applied, crossed

# OpenFAST's names for what FAST 7 and the disc model call otherwise. A table has both, on one array.
SYNONYMS = {"Wind1VelX": "uWind", "Wind1VelY": "vWind", "Wind1VelZ": "wWind"}


class Snapshot(NamedTuple):
    """What the channels are made of. Rows can be joined along the axis of the runs."""

    value: Floats
    rate: Floats
    acceleration: Floats
    deflection: Floats
    pitch: Floats
    drive_torque: Floats
    on_roots: Floats
    aerodynamic: Floats
    on_nacelle: Floats
    blade_axes: Floats
    to_ground: Floats
    partials: Floats
    drag: Floats
    hub_wind: Floats
    tail: Floats  # the hinge's moment, then the fields of Fin

    @classmethod
    def of(cls, dynamics: Dynamics, loads: Loads, found: Accelerations, pitch: Floats, torque: Floats) -> "Snapshot":
        frame = dynamics.frame
        state = frame.value, frame.rate + dynamics.step / 2 * found.frame, found.frame, dynamics.modes.value
        forces = found.on_roots, loads.aerodynamic, loads.on_nacelle
        frames = loads.blade_axes, loads.to_ground, loads.partials
        tail = np.array([loads.hinge_moment - found.friction, *loads.fin])
        return cls(*state, pitch, torque, *forces, *frames, loads.drag, loads.hub_wind, tail)

    @classmethod
    def joined(cls, rows: Sequence["Snapshot"]) -> "Snapshot":
        return cls._make(np.concatenate(parts, axis=-1) for parts in zip(*rows, strict=True))


def load_channels(dynamics: Dynamics, now: Snapshot) -> Iterator[Channel]:
    """All but the time."""
    turbine = dynamics.turbine
    on_hub = _from_blades(now.on_roots, now.blade_axes)
    yield from wind_channels(now.hub_wind, now.value[YAW])
    yield from shaft_channels(turbine, now.hub_wind[0], _shaft(dynamics, now, on_hub))
    yield "Azimuth", "deg", np.degrees(now.value[AZIMUTH]) % 360
    yield "BldPitch1", "deg", np.degrees(now.pitch)
    yield from _blades(dynamics, now)
    if turbine.tower_top:
        yield from _tower(dynamics, now, on_hub)
    if turbine.has_tail:
        furl = now.value[FURL], now.rate[FURL], now.acceleration[FURL]
        yield from tail_channels(*furl, now.tail[0], Fin(*now.tail[1:]))


def _from_blades(on_blades: Floats, axes: Floats) -> Floats:
    """The blades' total force and moment in the nacelle's frame."""
    return np.asarray(np.einsum("ijbr,pibr->bpjr", axes, on_blades.reshape(2, 3, *axes.shape[2:])).sum(axis=0))


def _shaft(dynamics: Dynamics, now: Snapshot, on_hub: Floats) -> Shaft:
    turbine, shaft = dynamics.turbine, dynamics.shaft
    thrust, torque = (on_hub * shaft).sum(axis=1)
    aero_thrust, aero_torque = (_from_blades(now.aerodynamic, now.blade_axes) * shaft).sum(axis=1)
    linear, angular = (np.einsum("dsr,dr->sr", now.partials, now.acceleration[:TWIST]).reshape(2, 3, -1) * shaft).sum(
        axis=1
    )
    thrust -= turbine.nacelle.hub_mass * (linear + turbine.gravity * (now.to_ground[2] * shaft).sum(axis=0))
    torque -= turbine.drivetrain.hub_inertia * angular
    drive_torque = now.drive_torque if "speed" in turbine.free else torque
    speed = now.rate[AZIMUTH]
    return Shaft(speed, thrust, torque, aero_thrust, aero_torque, speed - now.rate[TWIST], drive_torque)


def _blades(dynamics: Dynamics, now: Snapshot) -> Iterator[Channel]:
    rotor, loads = dynamics.turbine.rotor, now.on_roots / KILO
    cos, sin = np.cos(now.pitch), np.sin(now.pitch)
    edge, flap = loads[3] + rotor.hub_radius * loads[1], loads[4] - rotor.hub_radius * loads[0]
    x, y = applied(dynamics.blade.tip, now.deflection)
    for stem, unit, by_blade in (
        ("RootMxb", "kN·m", edge),
        ("RootMyb", "kN·m", flap),
        ("RootMxc", "kN·m", cos * edge + sin * flap),
        ("RootMyc", "kN·m", cos * flap - sin * edge),
        ("OoPDefl", "m", cos * x + sin * y),
        ("IPDefl", "m", (cos * y - sin * x)[:1]),
    ):
        yield from ((f"{stem}{number}", unit, values) for number, values in enumerate(by_blade, start=1))


def _tower(dynamics: Dynamics, now: Snapshot, on_hub: Floats) -> Iterator[Channel]:
    moving = np.einsum("dsr,dr->sr", now.partials[:-1], now.acceleration[:AZIMUTH])
    force, moment = (now.on_nacelle - applied(dynamics.nacelle_inertia, moving)).reshape(2, 3, -1) + on_hub
    moment += crossed(dynamics.centre, force) - dynamics.shaft * np.einsum(
        "d,dr->r", dynamics.flywheel, now.acceleration
    )
    force, moment = np.einsum("gjr,pjr->pgr", now.to_ground, np.array([force, moment]))
    about_x, about_y = dynamics.tower.base_moment(force, moment, now.drag, now.value[:YAW], now.acceleration[:YAW])
    fore_aft, side = applied(dynamics.tower.top, now.value[:YAW])
    yield "TTDspFA", "m", fore_aft
    yield "TTDspSS", "m", side
    yield "TwrBsMxt", "kN·m", about_x / KILO
    yield "TwrBsMyt", "kN·m", about_y / KILO
