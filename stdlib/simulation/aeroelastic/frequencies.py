"""The natural frequencies of a turbine's parts at rest, each on its own."""

import math
from dataclasses import replace

import numpy as np

from windlang.stdlib.arrays import Bools, Floats
from windlang.stdlib.simulation.aeroelastic.blade_modes import BladeModes
from windlang.stdlib.simulation.aeroelastic.dynamics import nacelle_inertia
from windlang.stdlib.simulation.aeroelastic.tower_modes import TowerModes
from windlang.stdlib.simulation.turbine import BLADES, Turbine
from windlang.stdlib.simulation.vectors import crossing


def natural_frequencies(turbine: Turbine) -> dict[str, float]:
    """In Hz: a clamped blade's flap and edge, and the tower's two under a rigid nacelle and rotor. 0 is rigid."""
    turbine = replace(turbine, model=BLADES, locked=frozenset())
    blade, tower, blades = BladeModes(turbine, 0.0), TowerModes(turbine), turbine.blades
    top = nacelle_inertia(turbine) + turbine.rotor.blades * np.diag(
        [blades.blade_mass] * 3 + [0.0] + [blades.blade_inertia / 2] * 2  # the rotor is free to turn about x
    )
    tilts = np.column_stack([-tower.top_slope[1], tower.top_slope[0], np.zeros(len(tower.mass))])
    motions = np.hstack([tower.top.T @ np.eye(2, 3) + tilts @ crossing(turbine.nacelle.rotor_centre), tilts])
    tower_mass, flaps = tower.mass + motions @ top @ motions.T, np.arange(len(blade.stiffness)) < blade.flap_modes
    return {
        "flap": _lowest(blade.stiffness, blade.mass_matrix[6:, 6:], flaps),
        "edge": _lowest(blade.stiffness, blade.mass_matrix[6:, 6:], ~flaps),
        "fore_aft": _lowest(tower.stiffness, tower_mass, tower.directions[0] > 0),
        "side": _lowest(tower.stiffness, tower_mass, tower.directions[1] > 0),
    }


def _lowest(stiffness: Floats, mass: Floats, modes: Bools) -> float:
    if not modes.any():
        return 0.0
    compliances = np.linalg.eigvals(np.linalg.solve(stiffness[modes][:, modes], mass[modes][:, modes]))
    return 1 / math.sqrt(compliances.real.max()) / (2 * math.pi)
