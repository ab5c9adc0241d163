"""Tunes a controller to a turbine, from its rotor's Cp surface and its inertia.

Reference: J. Jonkman, S. Butterfield, W. Musial and G. Scott (2009), NREL/TP-500-38060, section 7.
"""

import math

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.rotor.geometry import Rotor
from windlang.stdlib.rotor.polar_lookup import PolarLookup
from windlang.stdlib.simulation.controller import Controller, scaled_baseline
from windlang.stdlib.simulation.operating_point import axial_flow, balance
from windlang.stdlib.simulation.turbine import Turbine
from windlang.stdlib.units import RPM

# The speed loop's frequency over the rated speed, and its damping ratio: the NREL 5 MW's 0.6 rad/s and 0.7.
_FREQUENCY, _DAMPING = 0.6 / (12.1 * RPM), 0.7
_TIP_SPEED_RATIOS = np.arange(1.0, 16.01, 0.25)
_PITCHES = np.arange(-10.0, 20.1, 1.0)  # degrees
_ABOVE_RATED = np.linspace(1.02, 2.2, 5)  # winds over the rated one, for the schedule
_PROBE = 0.5  # degrees of pitch, either way


def tuned(turbine: Turbine, rated_power: float, rated_rpm: float, min_pitch: float | None = None) -> Controller:
    """`rated_power` is electrical, in W. Without a `min_pitch` in degrees, it is that of the highest Cp."""
    rotor, drivetrain, speed = turbine.rotor, turbine.drivetrain, rated_rpm * RPM
    if (inertia := turbine.inertias.rotor) <= 0:
        raise WindlangError("the pitch gains depend on the rotor's inertia", "give TURBINE blade_mass_density")
    base = scaled_baseline(rated_power, rated_rpm)
    winds = speed * rotor.tip_radius / _TIP_SPEED_RATIOS
    pitches = _PITCHES if min_pitch is None else np.array([min_pitch])
    surface = axial_flow(rotor, winds[:, None], rated_rpm, pitches)
    best = int(np.argmax(surface.cp))
    pitch = float(pitches[best % len(pitches)])

    torque = base.rated_torque(drivetrain.generator_efficiency) / drivetrain.gearbox_efficiency
    torques = surface.torque.reshape(len(winds), -1)[:, best % len(pitches)]
    if not (enough := np.flatnonzero(torques >= torque)).size:
        most = rated_power * torques.max() / torque
        message = f"at {rated_rpm:g} rpm this rotor never reaches {rated_power:g} W: it gives at most {most:.3g} W"
        raise WindlangError(message, "lower rated_power, or raise rated_rpm", argument="rated_power")
    pair = slice(enough[-1], enough[-1] + 2)
    strong = _ABOVE_RATED * np.interp(torque, torques[pair][::-1], winds[pair][::-1])
    held = np.array([balance(rotor, wind, lambda rpm: torque + 0 * rpm, rated_rpm, pitch, 90).pitch for wind in strong])
    shed = _torque_shed(rotor, strong, rated_rpm, held)
    growth, at_least_pitch = np.polyfit(held - pitch, shed, 1) if np.ptp(held) else (0.0, shed.mean())
    at_least_pitch = max(at_least_pitch, shed.max() / 10)  # a rotor near stall hardly answers its first degrees
    if not at_least_pitch > 0:
        raise WindlangError("pitching to feather does not lower this rotor's torque", "give the gains by name")
    frequency = _FREQUENCY * speed
    return base._replace(
        torque_gain=float(surface.torque[best]) * drivetrain.gearbox_efficiency / rated_rpm**2,
        proportional_gain=float(2 * _DAMPING * frequency * inertia * RPM / at_least_pitch),
        integral_gain=float(frequency**2 * inertia * RPM / at_least_pitch),
        gain_halving_pitch=float(at_least_pitch / max(growth, at_least_pitch / 90)),
        min_pitch=pitch,
    )


def _torque_shed(rotor: Rotor, winds: Floats, rpm: float, pitches: Floats) -> Floats:
    """In N m for a degree of pitch, before the wake has answered."""
    elements, polars = axial_flow(rotor, winds, rpm, pitches).elements, PolarLookup(rotor.airfoils.polars(rotor))
    inflow = np.radians(elements.inflow_angle)
    (more_cl, more_cd), (cl, cd) = (polars(elements.alpha + step, elements.reynolds) for step in (_PROBE, -_PROBE))
    change = ((more_cl - cl) * np.sin(inflow) - (more_cd - cd) * np.cos(inflow)) / (2 * _PROBE)
    air_speed = elements.reynolds * rotor.viscosity / np.where(rotor.chord > 0, rotor.chord, np.inf)
    lever = rotor.radius * math.cos(math.radians(rotor.cone))
    forces = 0.5 * rotor.density * air_speed**2 * rotor.chord * rotor.width * change
    return np.asarray(rotor.blades * np.sum(forces * lever, axis=1))
