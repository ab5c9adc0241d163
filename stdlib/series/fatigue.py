"""Fatigue from counted cycles: Goodman's correction, damage-equivalent loads and Miner's sum.

Loads are ranges, peak to peak, in any unit. Reference: G. J. Hayman (2012), MLife Theory Manual, NREL.
"""

import math
from collections.abc import Sequence

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.series.rainflow import Cycles, Ranges, ranges_of_each


@np.errstate(over="ignore", invalid="ignore")
def goodman_ranges(ranges: Floats, means: Floats, ultimate: float, fixed_mean: float = 0.0) -> Floats:
    """The ranges about `fixed_mean` that do the same damage, given the load at which the part fails at once."""
    largest = max(float(np.abs(means).max(initial=0)), abs(fixed_mean))
    if largest >= ultimate:
        message = f"a mean load of {largest:g} in size reaches the ultimate load, {ultimate:g}"
        raise WindlangError(message, "give the ultimate load in the units of the channel", argument="ultimate")
    corrected: Floats = ranges * ((ultimate - abs(fixed_mean)) / (ultimate - np.abs(means)))
    return corrected


@np.errstate(all="ignore")
def equivalent_load(ranges: Floats, counts: Floats, slope: float, cycles: float) -> float:
    """The range that does, in `cycles` cycles, the damage of all these, on an S-N curve of Wöhler exponent `slope`."""
    largest = ranges.max(initial=0)
    if largest == 0:
        return 0.0
    # Relative to the largest, no power overflows.
    damage = np.einsum("i,i", _power(ranges / largest, slope), counts)
    return float(largest * (damage / cycles) ** (1 / slope))


@np.errstate(all="ignore")
def equivalent_loads_of(
    histories: Sequence[Floats], slopes: Sequence[Sequence[float]], half_weight: float
) -> list[list[float]]:
    """Each history's equivalent load in one cycle, at each of its slopes. `half_weight` must be below 1."""
    loads = []
    for parts, its_slopes in zip(ranges_of_each(histories), slopes, strict=True):
        found = [[_in_one_cycle(part, half_weight, slope) for slope in its_slopes] for part in parts]
        if len(found) > 1:
            by_slope = zip(np.transpose(found), its_slopes, strict=True)
            found = [[equivalent_load(of_parts, np.ones(len(found)), slope, 1) for of_parts, slope in by_slope]]
        loads.append(found[0])
    return loads


def spread_over(load: float, slope: float, cycles: float) -> float:
    """The range that does in `cycles` cycles what `load` does in one."""
    try:
        return load and load * math.pow(cycles, -1 / slope)
    except (OverflowError, ValueError):
        return load * math.inf


def _in_one_cycle(ranges: Ranges, half_weight: float, slope: float) -> float:
    values, closed = ranges
    if not len(values):
        return 0.0
    largest = values[values.argmax()]
    damages = _power(values / largest, slope)
    damages[closed:] *= half_weight
    return float(largest * np.add.reduce(damages) ** (1 / slope))


def _power(ratios: Floats, exponent: float) -> Floats:
    """Raise in place. An even exponent, the usual kind, is brought down by squaring, which is several times faster."""
    while exponent % 2 == 0:
        ratios *= ratios
        exponent /= 2
    return ratios if exponent == 1 else np.power(ratios, exponent, out=ratios)


@np.errstate(over="ignore", invalid="ignore")
def miner_sum(cycles: Cycles, slope: float, strength: float, life: float, lower_slope: float | None = None) -> float:
    """The damage, where 1 is failure, on the S-N curve that endures `life` cycles of the range `strength`.

    With `lower_slope`, that point is a knee, and smaller ranges follow the second exponent.
    """
    ratios = cycles.ranges / strength
    return float(np.sum(cycles.counts * ratios ** np.where(ratios < 1, lower_slope or slope, slope)) / life)
