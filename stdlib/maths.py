"""The operators and functions of Crunch's equations that numpy does not have as they are.

Arguments broadcast. A result is NaN or infinite where it is undefined, and NaN wherever an argument is NaN.

Reference: the equation parser of Crunch (M. L. Buhl, NREL).
"""

from collections.abc import Callable
from functools import reduce
from typing import Any, TypeAlias

import numpy as np

from windlang.stdlib.arrays import Floats

Real: TypeAlias = float | Floats
LARGEST_ANGLE = 1e15  # beyond it, rounding leaves no digit of a sine right


def power(base: Real, exponent: Real) -> Any:
    if np.ndim(exponent) == 0 and exponent in (2, 3):  # the commonest powers, at a tenth of the cost
        square = np.square(base)
        return square if exponent == 2 else square * base
    result = np.power(base, exponent)
    if np.ndim(exponent) == 0 and exponent > 0:
        return result
    return np.where(((base == 0) & (exponent == 0)) | np.isnan(base) | np.isnan(exponent), np.nan, result)


def of_angle(function: Callable[[Real], Any], unit: float) -> Callable[[Real], Any]:
    """`function` of an angle in a `unit` that is given in radians."""

    def apply(angle: Real) -> Any:
        result = function(angle * unit)
        too_large = np.abs(angle) > LARGEST_ANGLE
        return np.where(too_large, np.nan, result) if too_large.any() else result

    return apply


def in_degrees(function: Callable[..., Any]) -> Callable[..., Any]:
    return lambda *arguments: np.degrees(function(*arguments))


def direction(y: Real, x: Real) -> Any:
    """The four-quadrant arctangent, which the origin does not have."""
    return np.where((y == 0) & (x == 0), np.nan, np.arctan2(y, x))


def nearest(x: Real) -> Any:
    """Round halves away from zero. Adding 0.5 first would round 0.49999999999999994 up."""
    whole = np.trunc(x)
    return whole + np.trunc(2 * (x - whole))


def truncated_remainder(a: Real, p: Real) -> Any:
    return a - p * np.trunc(np.divide(a, p))


def floored_remainder(a: Real, p: Real) -> Any:
    return a - p * np.floor(np.divide(a, p))


def positive_difference(a: Real, b: Real) -> Any:
    return np.maximum(np.subtract(a, b), 0.0)


def with_sign(a: Real, b: Real) -> Any:
    """abs(a) with the sign of b, where both zeros count as positive."""
    return np.abs(a) * np.where(b == 0, 1.0, np.sign(b))


def root(x: Real, n: Real) -> Any:
    """The real n-th root, which a negative x has only for an odd n."""
    size = np.power(np.abs(x), np.divide(1.0, n))
    undefined = (n == 0) | ((x < 0) & (np.mod(n, 2) != 1)) | np.isnan(n)
    return np.where(undefined, np.nan, np.where(x < 0, -size, size))


def largest(*values: Real) -> Any:
    return reduce(np.maximum, values)


def smallest(*values: Real) -> Any:
    return reduce(np.minimum, values)
