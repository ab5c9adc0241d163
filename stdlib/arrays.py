"""Array types and small helpers that every area shares."""

import math
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from windlang.stdlib.errors import WindlangError
from windlang.stdlib.limits import DEFAULT_LIMITS, Limits

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.intp]
Bools: TypeAlias = NDArray[np.bool_]
_Array = TypeVar("_Array", bound=NDArray[Any])


def frozen(array: _Array) -> _Array:
    """A read-only view, which leaves the owner's array as it is."""
    if not array.flags.writeable:
        return array
    view = array.view()
    view.flags.writeable = False
    return view


def is_whole(values: float | Floats) -> Any:
    """Whether numbers are whole but for rounding, as 0.3/0.1 is."""
    with np.errstate(invalid="ignore"):
        return np.abs(values - np.rint(values)) <= 1e-12 * np.minimum(np.abs(values) + 1, 1e9)


def inclusive_range(
    first: float, last: float, step: float, limits: Limits = DEFAULT_LIMITS, limit: str = "array"
) -> Floats:
    """Whole steps from `first` that do not pass `last`, allowing for rounding. A step of 0 gives `first` alone."""
    steps = (last - first) / step if step else 0.0
    limits.check(limit, max(steps, 0) + 1, "values")
    if steps < -1e-9:
        raise WindlangError(f"steps of {step:g} never lead from {first:g} to {last:g}", "change the step's sign")
    rounding = min(1e-9 + 4e-16 * max(abs(first), abs(last)) / abs(step), 0.5) if step else 0.0
    values = np.arange(math.floor(steps + rounding) + 1, dtype=np.float64)
    scale = _decimal_scale(first, step, max(abs(first), abs(last)))
    values = first + step * values if scale == 1 else (round(first * scale) + round(step * scale) * values) / scale
    if step and abs(values[-1] - last) <= rounding * abs(step):
        values[-1] = last
    return values


def _decimal_scale(first: float, step: float, largest: float) -> float:
    """The power of ten that makes both whole, or 1. Counting in whole numbers makes three steps of 0.1 equal 0.3."""
    for scale in (10.0**decimals for decimals in range(10)):
        if max(largest, abs(step)) * scale > 1e15:
            break
        if round(first * scale) / scale == first and round(step * scale) / scale == step:
            return scale
    return 1.0
