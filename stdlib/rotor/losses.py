"""Prandtl's tip and hub loss factors.

Reference: H. Glauert (1935), Airplane Propellers, in Aerodynamic Theory IV, chapter VII.
"""

import numpy as np

from windlang.stdlib.arrays import Floats


def tip_loss_exponent(blades: float | Floats, radius: Floats, tip_radius: float | Floats) -> Floats:
    """The part of the tip factor that the flow does not change. Lengths are in any one unit."""
    return blades * (tip_radius - radius) / (2 * radius)


def hub_loss_exponent(blades: float | Floats, radius: Floats, hub_radius: float | Floats) -> Floats:
    """The same for the hub. It is infinite, which means no loss, where there is no hub."""
    with np.errstate(divide="ignore"):
        return blades * (radius - hub_radius) / (2 * hub_radius)


def prandtl_factor(exponent: Floats, sin_inflow: Floats) -> Floats:
    """The loss factor from 0 to 1, given one of the exponents above and the sine of the inflow angle."""
    return 2 / np.pi * np.arccos(np.exp(-exponent / np.maximum(np.abs(sin_inflow), 1e-12)))
