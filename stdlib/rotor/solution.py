"""What a rotor model is given and what it returns. Sweeps, designs and reports need no more of either model."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Protocol

import numpy as np

from windlang.stdlib.arrays import Floats, Ints
from windlang.stdlib.errors import Progress, Warn, no_progress, python_warning
from windlang.stdlib.rotor.geometry import Rotor


@dataclass(frozen=True, eq=False)
class OperatingPoints:
    """Arrays of one length."""

    wind: Floats  # m/s at the hub
    rpm: Floats
    pitch: Floats  # degrees
    yaw: Floats  # degrees
    rotor: Ints  # which of the rotors each point runs, so that one solve gives every column of a Jacobian


@dataclass(frozen=True, eq=False)
class Elements:
    """Arrays of points by stations, for the last azimuth sector. A station without load holds 0, and a loss of 1."""

    alpha: Floats  # degrees
    inflow_angle: Floats  # degrees
    cl: Floats
    cd: Floats
    axial_induction: Floats
    swirl_induction: Floats
    loss: Floats  # Prandtl's tip factor times his hub factor
    reynolds: Floats
    power: Floats  # W, of one blade's element; under the PROPID model, its share from one sector
    cp: Floats  # the annulus's power over that of the wind through it
    ct: Floats  # the annulus's thrust over the wind's dynamic pressure on it


@dataclass(frozen=True, eq=False)
class Solution:
    """One value for each operating point."""

    tip_speed_ratio: Floats  # of the coned radius
    power: Floats  # W
    thrust: Floats  # N
    torque: Floats  # N m
    flap_moment: Floats  # N m, of one blade about the axis
    cp: Floats
    ct: Floats
    figure_of_merit: Floats  # shaft power over the power taken from the wind
    elements: Elements


def joined(blocks: Sequence[Solution]) -> Solution:
    """One solution of all the blocks' points, in their order."""

    def join(parts: Sequence[Solution | Elements]) -> dict[str, Floats]:
        names = [field.name for field in fields(parts[0]) if field.name != "elements"]
        return {name: np.concatenate([getattr(part, name) for part in parts]) for name in names}

    if len(blocks) == 1:
        return blocks[0]
    return Solution(**join(blocks), elements=Elements(**join([block.elements for block in blocks])))


class RotorModel(Protocol):
    def __call__(
        self,
        rotors: Sequence[Rotor],
        points: OperatingPoints,
        *,
        warn: Warn = python_warning,
        progress: Progress = no_progress,
    ) -> Solution:
        """Solve every element of every point at once. The rotors differ in their numbers only, not in their counts."""
