"""What the "blades" model settles before it steps: what it must guess, its time step, and how many runs go together."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from windlang.stdlib.errors import Warn, WindlangError
from windlang.stdlib.simulation.aeroelastic.blade_modes import BladeModes, summed_up, with_guessed_structure
from windlang.stdlib.simulation.aeroelastic.local_wind import bytes_held
from windlang.stdlib.simulation.operating_point import rated_rpm
from windlang.stdlib.simulation.stepping import LIFT_SLOPE, STORM, longest_step
from windlang.stdlib.simulation.turbine import Turbine
from windlang.stdlib.units import RPM
from windlang.stdlib.wind.base import Wind

STRETCH = 1024  # steps whose wind is held in memory at once
LONGEST_STEP = 0.05  # s

_STEPS_A_TURN = 50
_DAMPED_STEP = 0.8  # of the time in which the air damps a mode; a step of 1 would be unstable
_ROUND_STEPS = (5.0, 4.0, 2.5, 2.0, 1.25, 1.0)
_LARGEST_BATCH = 200  # runs; more are no faster
_MOST_WIND = 8e8  # bytes
_MOST_BLADES = 24
_SAME_MASS = 0.05  # as a share


def completed(turbine: Turbine, warn: Warn) -> Turbine:
    """The turbine with a structure for its blades, saying what that took."""
    blades, rotor = turbine.blades, turbine.rotor
    if rotor.blades != int(rotor.blades) or rotor.blades > _MOST_BLADES:
        message = f'model="blades" needs a whole number of blades, up to {_MOST_BLADES}, not {rotor.blades:g}'
        raise WindlangError(message, 'model="disc" takes any number')
    if turbine.nacelle.overhang > 0:
        warn("this rotor is downwind, and the tower's shadow is left out", "its fatigue loads will be too low")
    hint = "give TURBINE blade_mass_density, flap_stiffness and edge_stiffness"
    if turbine.structure.blade_mass_density is None:
        if not blades.blade_mass:
            if blades.blade_inertia and "speed" in turbine.free:
                raise WindlangError('model="blades" needs the mass of the blades, not only their inertia', hint)
            warn("the blades have no mass, so their loads are those of the air alone", hint)
            return turbine
        warn("the blade's structure is guessed from its mass, inertia and flap frequency, and is rigid edgewise", hint)
        return with_guessed_structure(turbine)
    summed = summed_up(turbine)
    for name in ("blade_mass", "blade_inertia", "flap_frequency"):
        stated, found = getattr(blades, name), getattr(summed, name)
        if stated and not math.isclose(stated, found, rel_tol=_SAME_MASS):
            warn(f'{name} is {stated:.4g}, but model="blades" takes {found:.4g} from the structure', hint)
    return replace(turbine, blades=summed)


def working_speed(turbine: Turbine) -> float:
    """In rad/s: the rated speed, or the start if that is faster."""
    return max(turbine.start.rpm or 0.0, rated_rpm(turbine) if "speed" in turbine.free else 0.0) * RPM


def stable_step(turbine: Turbine) -> float:
    """The step in s that follows the forces that are stepped explicitly: the air's, and the tail's hinge."""
    rotor = turbine.rotor
    implicit = replace(
        turbine,
        nacelle=turbine.nacelle._replace(yaw_spring=0.0, yaw_damper=0.0),
        drivetrain=turbine.drivetrain._replace(generator_rpm=np.arange(2.0), generator_torque=np.zeros(2)),
        locked=turbine.locked | (set() if "speed" in turbine.free else {"speed"}),
    )
    step = longest_step(implicit)
    if "blades" in turbine.free:
        blade = BladeModes(turbine, spin := working_speed(turbine))
        shape, air_speed = blade.points(rotor.radius).shape[0], np.maximum(spin * rotor.radius, STORM)
        damping = shape * (rotor.density / 2 * LIFT_SLOPE * rotor.chord * rotor.width * air_speed) @ shape.T
        rates = np.linalg.eigvals(np.linalg.solve(blade.mass_matrix[6:, 6:], damping))
        step = min(step, _DAMPED_STEP / max(float(rates.real.max()), 1e-30))
    return step


def usual_step(turbine: Turbine) -> float:
    """A round number of seconds that is stable, and follows the blades round."""
    turn = 2 * math.pi / max(working_speed(turbine), 1e-9)
    if not (longest := min(LONGEST_STEP, turn / _STEPS_A_TURN, stable_step(turbine))) > 1e-30:
        return 0.0
    exponent = math.floor(math.log10(longest))
    return next((step for each in _ROUND_STEPS if (step := float(f"{each}e{exponent}")) <= longest), longest)


def largest_batch(turbine: Turbine, winds: Sequence[Wind], step: float) -> int:
    held = max((bytes_held(wind, turbine, STRETCH * step) for wind in winds), default=0.0)
    return max(1, min(_LARGEST_BATCH, int(_MOST_WIND / (held + 1))))
