"""Watches every step for signs that a run has diverged, or has left the model's range."""

import math
from collections.abc import Sequence

import numpy as np

from windlang.stdlib.arrays import Bools, Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.simulation import concerns
from windlang.stdlib.simulation.aeroelastic.dynamics import AZIMUTH, FURL, YAW, Dynamics, Loads
from windlang.stdlib.simulation.aeroelastic.load_channels import Snapshot
from windlang.stdlib.simulation.concerns import Concern
from windlang.stdlib.simulation.load_table import TOP_SPEED
from windlang.stdlib.simulation.run import leaves_torque_table
from windlang.stdlib.simulation.stepping import runaway
from windlang.stdlib.simulation.turbine import Turbine
from windlang.stdlib.simulation.vectors import applied

_CALM = 1.0  # m/s, below which loads are too small to doubt


def signs_of(dynamics: Dynamics, loads: Loads, now: Snapshot) -> tuple[Floats, ...]:
    """What tells in each step whether the model holds. `concerns_met` takes them apart."""
    return (
        np.hypot(*applied(dynamics.blade.tip, now.deflection)).max(axis=0),
        now.rate[AZIMUTH],
        np.hypot(*applied(dynamics.tower.top, now.value[:YAW])),
        now.value[FURL],
        loads.tower_nearness.max(axis=(0, 1)),
        loads.disc.axial,
        loads.disc.cross,
        dynamics.elements.outer_angle,
        dynamics.elements.blocked,
    )


def refuse_divergence(turbine: Turbine, signs: Floats, names: Sequence[str], numbers: range, step: float) -> None:
    length = turbine.rotor.tip_radius - turbine.rotor.hub_radius
    if (lost := ~np.isfinite(signs).all(axis=0) | (signs[0] > length)).any():
        row, run = np.argwhere(lost)[0]
        why = ": a blade deflects by more than its length" if signs[0, row, run] > length else ""
        raise WindlangError(f"the run in {names[run]} diverges at {numbers[row] * step:.4g} s{why}", runaway("").hint)


def concerns_met(dynamics: Dynamics, signs: Floats) -> dict[Concern, Bools]:
    """By step and run."""
    turbine, rotor = dynamics.turbine, dynamics.turbine.rotor
    deflection, speed, sway, furl, nearness, axial, cross, outer_angle, blocked = signs
    wind, tip_speed = np.hypot(axial, cross), np.abs(speed) * rotor.tip_radius
    parked = (wind > _CALM) & (tip_speed < wind)
    working = (tip_speed > _CALM) & ~parked
    return {
        Concern.DOUBTFUL: working & (blocked > 1),
        Concern.COMPRESSIBLE: tip_speed > TOP_SPEED,
        Concern.OFF_TORQUE_TABLE: leaves_torque_table(turbine, speed),
        Concern.OVERTURNED: np.abs(furl) > math.pi,
        Concern.LARGE_DEFLECTION: deflection > concerns.MOST_DEFLECTION * (rotor.tip_radius - rotor.hub_radius),
        Concern.LARGE_SWAY: sway > concerns.MOST_SWAY * dynamics.tower.length,
        Concern.TOWER_STRIKE: nearness > 0.999,
        Concern.DEEP_STALL: working & (outer_angle > concerns.DEEP_STALL),
        Concern.PARKED: parked,
        Concern.LARGE_SKEW: working & (wind > _CALM) & (np.degrees(np.arctan2(cross, axial)) > concerns.MOST_SKEW),
        Concern.COARSE_STEP: np.degrees(np.abs(speed)) * dynamics.step > concerns.MOST_TURN,
    }
