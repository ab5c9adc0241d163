"""The natural frequencies of a turbine's parts at rest, each on its own."""

import math
from dataclasses import replace

import numpy as np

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
    motions = np.zeros((2, 6))
    motions[0, 4], motions[1, 3] = tower.top_slope[0], -tower.top_slope[1]
    motions[:, :3] = np.eye(3)[:2] + motions[:, 3:] @ crossing(turbine.nacelle.rotor_centre)
    masses = *np.diag(blade.mass_matrix)[6:], *(tower.mass + np.diag(motions @ top @ motions.T))
    modes = zip(("flap", "edge", "fore_aft", "side"), (*blade.stiffness, *tower.stiffness), masses, strict=True)
    return {name: math.sqrt(stiffness / mass) / (2 * math.pi) if stiffness else 0.0 for name, stiffness, mass in modes}
