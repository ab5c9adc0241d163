"""The energy that a power curve yields in a year."""

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.units import KILOWATT
from windlang.stdlib.weibull import time_above

HOURS_PER_YEAR = 8760


def annual_energy(wind: Floats, power: Floats, scale: Floats, shape: float) -> Floats:
    """The yield in kWh for each Weibull `scale` in m/s, of a curve of `power` in W against rising `wind` in m/s.

    The curve is straight between its points and 0 outside them. The integral is exact: by parts, each piece gives its
    rise in power times the mean of `time_above` over it, which is an incomplete gamma function.
    """
    from scipy.special import gamma, gammainc

    scales = scale[..., None]
    above = time_above(wind, scales, shape)
    with np.errstate(all="ignore"):
        areas = np.diff(scales * gamma(1 + 1 / shape) * gammainc(1 / shape, (wind / scales) ** shape))
        # The mean lies between the values at the ends, which settles a piece of little or no width.
        means = np.fmin(np.fmax(areas / np.diff(wind), above[..., 1:]), above[..., :-1])
    mean_power = power[0] * above[..., 0] - power[-1] * above[..., -1] + means @ np.diff(power)
    return np.asarray(mean_power * HOURS_PER_YEAR / KILOWATT)
