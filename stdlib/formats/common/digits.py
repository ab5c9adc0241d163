"""Writes whole arrays of numbers as characters, for the F, E, D and ES formats.

Each value becomes a rounded integer, and each character position is then filled for all values at once. The few
values that this cannot settle, such as exact ties and those that overflow, are left to the caller.
"""

from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from windlang.stdlib.arrays import Bools, Floats

_BLANK, _MINUS, _POINT, _ZERO = b" -.0"
_LARGEST_POWER = 120
_LARGEST_EXPONENT = 98  # a third digit changes the layout
_LARGEST_INTEGER = 1e18
_SPLITTER = 2.0**27 + 1


def fill_fixed(planes: NDArray[np.uint8], values: Floats, decimals: int) -> Bools:
    """Write `values` in fixed point into `planes`, one plane a character. Returns which of them are done."""
    with np.errstate(all="ignore"):
        integers, done = _rounded(np.abs(values), np.full(1, decimals))
    return done & _fill_digits(planes, integers, np.signbit(values), decimals)


def fill_exponential(
    planes: NDArray[np.uint8], values: Floats, decimals: int, *, whole_digits: int, letter: str, exponent_digits: int
) -> Bools:
    """As `fill_fixed`, with an exponent, and one digit (ES) or none (E) before the point."""
    end = len(planes) - exponent_digits - 2
    if end < decimals + 2:
        return np.zeros(values.shape, bool)
    digits = whole_digits + decimals
    with np.errstate(all="ignore"):
        sizes = np.abs(values)
        is_zero = sizes == 0
        exponents = np.floor(np.log10(sizes + is_zero)).astype(np.int16)
        integers, done = _rounded(sizes, digits - 1 - exponents)
    # The logarithm can be off by one beside a power of ten, which shows once there are many digits.
    least = 10 ** (digits - 1) + (digits > 12)
    done &= ((integers >= least) & (integers < 10**digits)) | is_zero
    if not whole_digits:
        exponents += ~is_zero
    magnitudes = np.abs(exponents)
    done &= magnitudes.view(np.uint16) <= min(_LARGEST_EXPONENT, 10**exponent_digits - 1)
    planes[end] = ord(letter)
    planes[end + 1] = (exponents < 0) * np.uint8(2) + np.uint8(ord("+"))
    _fill_zero_padded(planes[end + 2 :], magnitudes.astype(np.uint8))
    return done & _fill_digits(planes[:end], integers, np.signbit(values), decimals)


def _rounded(sizes: Floats, powers: NDArray[Any]) -> tuple[NDArray[Any], Bools]:
    """`sizes * 10**powers` to the nearest integer, and where that is certain."""
    high, low = _powers_of_ten()
    places = powers + _LARGEST_POWER
    scaled = sizes * high.take(places, mode="clip")
    done = scaled < _LARGEST_INTEGER
    if not done.all():
        scaled[~done] = 0
    nearest, largest = np.rint(scaled), scaled.max()
    integers = nearest.astype(np.uint32 if largest < 1e9 else np.uint64)
    close = np.flatnonzero(np.abs(scaled - nearest) > 0.5 - 4e-16 * largest)
    if len(close):
        places = places.take(close, mode="clip")
        product = scaled.take(close)
        rest = _product_error(sizes.take(close), high.take(places, mode="clip"), product)
        rest += sizes.take(close) * low.take(places, mode="clip") + (product - nearest.take(close))
        steps = np.rint(rest)
        integers.put(close, integers.take(close).astype(np.int64) + steps.astype(np.int64))
        done.put(close, done.take(close) & (np.abs(rest - steps) < 0.5 - 1e-13))
    return integers, done


def _product_error(a: Floats, b: Floats, product: Floats) -> Floats:
    """Exactly what rounding took from `a * b` (T. J. Dekker, 1971, Numerische Mathematik 18)."""
    a_high, b_high = (_SPLITTER * each - (_SPLITTER * each - each) for each in (a, b))
    a_low, b_low = a - a_high, b - b_high
    return ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low


@cache
def _powers_of_ten() -> tuple[Floats, Floats]:
    """Each power as the nearest float, and what that leaves over."""
    exact = [Fraction(10) ** power for power in range(-_LARGEST_POWER, _LARGEST_POWER + 1)]
    return np.array([float(each) for each in exact]), np.array([float(each - Fraction(float(each))) for each in exact])


def _fill_digits(planes: NDArray[np.uint8], integers: NDArray[Any], negative: Bools, decimals: int) -> Bools:
    """Write integers with a point before their last `decimals` digits. Returns which of them fit."""
    point = len(planes) - decimals - 1
    if point < 1:
        return np.zeros(integers.shape, bool)
    planes[point] = _POINT
    left = _fill_zero_padded(planes[point - 1 : point], _fill_zero_padded(planes[point + 1 :], integers))
    for plane in planes[: point - 1][::-1]:
        has_digit = left > 0
        takes_sign = negative & ~has_digit
        plane[...] = takes_sign * np.uint8(_MINUS - _BLANK) + np.uint8(_BLANK)
        if has_digit.any():
            higher = left // 10
            plane += ((left - 10 * higher).astype(np.uint8) + np.uint8(_ZERO - _BLANK)) * has_digit
            left = higher
        negative = negative & has_digit
    fits: Bools = (left == 0) & ~negative
    return fits


def _fill_zero_padded(planes: NDArray[np.uint8], integers: NDArray[Any]) -> NDArray[Any]:
    """Write the last digits of integers, and return what is left of them."""
    for plane in planes[::-1]:
        higher = integers // 10
        np.add((integers - 10 * higher).astype(np.uint8), _ZERO, out=plane)
        integers = higher
    return integers
