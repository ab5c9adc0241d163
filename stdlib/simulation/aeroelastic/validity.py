"""Watches a batch for signs that a run has diverged, or has left the model's range."""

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
from windlang.stdlib.simulation.vectors import applied

_EVERY = 4  # steps
_CALM = 1.0  # m/s, below which loads are too small to doubt


class Watch:
    """`names` are those of the runs."""

    def __init__(self, dynamics: Dynamics, names: Sequence[str]) -> None:
        self._dynamics, self._names = dynamics, names
        self._signs: list[tuple[Floats, ...]] = []
        self._times: list[float] = []
        self._nearness: Floats | None = None
        self._met: set[tuple[Concern, int]] = set()

    def note(self, number: int, loads: Loads, now: Snapshot) -> None:
        """A blade passes the tower within a step. All else changes slowly, and is not looked at in every one."""
        dynamics, nearness = self._dynamics, loads.tower_nearness
        self._nearness = nearness if self._nearness is None else np.maximum(self._nearness, nearness)
        if number % _EVERY == 0:
            tip, top = applied(dynamics.blade.tip, now.deflection), applied(dynamics.tower.top, now.value[:YAW])
            motion = np.hypot(*tip).max(axis=0), now.rate[AZIMUTH], np.hypot(*top), now.value[FURL]
            self._signs.append((*motion, loads.disc.axial, loads.disc.cross, *dynamics.elements.stall_and_blockage()))
            self._times.append(number * dynamics.step)

    def judge(self) -> None:
        """Go through what was noted. A run that has diverged is an error."""
        signs, rotor = np.transpose(self._signs, (1, 0, 2)), self._dynamics.turbine.rotor
        too_far = signs[0] > rotor.tip_radius - rotor.hub_radius
        if (lost := ~np.isfinite(signs).all(axis=0) | too_far).any():
            row, run = np.argwhere(lost)[0]
            why = ": a blade deflects by more than its length" if too_far[row, run] else ""
            raise WindlangError(
                f"the run in {self._names[run]} diverges at {self._times[row]:.4g} s{why}", runaway("").hint
            )
        assert self._nearness is not None
        found = {Concern.TOWER_STRIKE: self._nearness.max(axis=0) > 0.999, **_concerns(self._dynamics, signs)}
        for concern, met in found.items():
            if met.any():
                self._met.update((concern, run) for run in np.flatnonzero(met.any(axis=0)).tolist())
        self._signs, self._times = [], []

    def concerns_of(self, run: int) -> tuple[Concern, ...]:
        return tuple(concern for concern in Concern if (concern, run) in self._met)


def _concerns(dynamics: Dynamics, signs: Floats) -> dict[Concern, Bools]:
    """By step and run."""
    turbine, rotor = dynamics.turbine, dynamics.turbine.rotor
    deflection, speed, sway, furl, axial, cross, outer_angle, blocked = signs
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
        Concern.DEEP_STALL: working & (outer_angle > concerns.DEEP_STALL),
        Concern.PARKED: parked,
        Concern.LARGE_SKEW: working & (wind > _CALM) & (np.degrees(np.arctan2(cross, axial)) > concerns.MOST_SKEW),
        Concern.COARSE_STEP: np.degrees(np.abs(speed)) * dynamics.step > concerns.MOST_TURN,
    }
