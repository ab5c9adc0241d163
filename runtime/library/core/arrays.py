"""Making, reducing and picking from arrays."""

from collections.abc import Callable
from typing import Any

import numpy as np

from windlang.runtime.declare.declarations import function
from windlang.runtime.declare.parameters import Array, Many, Number, Numbers, Parameter, Whole
from windlang.runtime.evaluate import operators
from windlang.runtime.evaluate.context import Context
from windlang.runtime.values.model import Value, collect, is_numeric, items_of, noun, size_of
from windlang.stdlib.arrays import Bools, Floats, inclusive_range
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.table import Table

_SAMPLES = Numbers("x", missing=True)


class Booleans(Parameter):
    expected = "TRUE, FALSE or an array of them"

    def convert(self, value: Value) -> Any:
        if not is_numeric(value) or np.asarray(value).dtype.kind != "b":
            raise self.refuse(value, hint="compare it: x > 0")
        return np.asarray(value)


def present(context: Context, name: str, samples: Floats, at_least: int = 1) -> Floats:
    """The samples that are not missing, with a warning that says how many a statistic leaves out."""
    samples = np.atleast_1d(samples)
    missing = np.isnan(samples)
    if count := np.count_nonzero(missing):
        samples = samples[~missing]
    if len(samples) < at_least or (count and not len(samples)):
        raise WindlangError(
            f"{name} needs at least {max(at_least, 1)} values that are not missing, and has {len(samples)}"
        )
    if count:
        context.warn(
            f"{name} left out {count} missing values of {len(missing)}, the first in row {np.argmax(missing) + 1}"
        )
    return samples


def _reduced(context: Context, name: str, reduce: Callable[[Floats], Any], samples: Floats, at_least: int = 1) -> float:
    with np.errstate(all="ignore"):
        result = float(reduce(present(context, name, samples, at_least)))
    if not np.isfinite(result):
        raise WindlangError(f"{name} overflows", "the values are too large, or one is infinite")
    return result


@function("RANGE", Number("first"), Number("last"), Number("step", default=1.0), example="PRINT RANGE(-2, 4, 1.5)")
def number_range(context: Context, first: float, last: float, step: float) -> Floats:
    """Numbers from first in whole steps, up to and including last. It is empty if the steps lead away from last."""
    if step == 0 and first != last:
        raise WindlangError("a step of 0 never reaches the last value", argument="step")
    return np.empty(0) if (last - first) * step < 0 else inclusive_range(first, last, step, context.limits)


@function("LINSPACE", Number("first"), Number("last"), Whole("count", at_least=1), example="PRINT LINSPACE(0, 1, 5)")
def evenly_spaced(context: Context, first: float, last: float, count: int) -> Floats:
    """A number of evenly spaced values from first to last."""
    context.limits.check("array", count, "values")
    if not np.isfinite(last - first):
        raise WindlangError("the distance from first to last overflows")
    return np.linspace(first, last, count)


@function("LEN", Parameter("x"), example="PRINT LEN([4, 5, 6])")
def length(context: Context, value: Value) -> int:
    """The number of items in an array or list, rows in a table, or characters in a string."""
    if isinstance(value, np.ndarray | str | Table):
        return len(value)
    try:
        return len(tuple(items_of(value)))
    except WindlangError:
        raise WindlangError(f"{noun(value)} has no length", argument="x") from None


@function("SUM", _SAMPLES, example="PRINT SUM([1, 2, 3])")
def total(context: Context, samples: Floats) -> float:
    """The sum of an array. Of booleans, it counts those that are TRUE."""
    return _reduced(context, "SUM", np.sum, samples, 0)


@function("MEAN", _SAMPLES, example="PRINT MEAN([1, 2, 6])")
def mean(context: Context, samples: Floats) -> float:
    """The arithmetic mean of an array."""
    return _reduced(context, "MEAN", np.mean, samples)


@function("MEDIAN", _SAMPLES, example="PRINT MEDIAN([1, 2, 6])")
def median(context: Context, samples: Floats) -> float:
    """The middle value of an array."""
    return _reduced(context, "MEDIAN", np.median, samples)


@function("STD", _SAMPLES, example="PRINT STD([1, 2, 6])")
def deviation(context: Context, samples: Floats) -> float:
    """The standard deviation of an array, over N - 1 as in Crunch."""
    return _reduced(context, "STD", lambda kept: np.std(kept, ddof=1), samples, 2)


@function("ARGMAX", Array("x", missing=True), example="PRINT ARGMAX([4, 9, 2])")
def position_of_largest(context: Context, samples: Floats) -> int:
    """The position of the first largest value, counting from 1."""
    return int(np.argmax(samples == present(context, "ARGMAX", samples).max())) + 1


@function("ARGMIN", Array("x", missing=True), example="PRINT ARGMIN([4, 9, 2])")
def position_of_smallest(context: Context, samples: Floats) -> int:
    """The position of the first smallest value, counting from 1."""
    return int(np.argmax(samples == present(context, "ARGMIN", samples).min())) + 1


@function("ALL", Booleans("conditions"), example="PRINT ALL([1, 2] > 0)")
def every(context: Context, conditions: Bools) -> bool:
    """Whether every item is TRUE."""
    return bool(conditions.all())


@function("ANY", Booleans("conditions"), example="PRINT ANY([1, 2] > 1)")
def some(context: Context, conditions: Bools) -> bool:
    """Whether at least one item is TRUE."""
    return bool(conditions.any())


@function("ISNAN", _SAMPLES, example="PRINT ISNAN([1, NAN])")
def is_missing(context: Context, samples: Floats) -> Bools:
    """Whether each value is missing."""
    return np.isnan(samples)


@function(
    "WHERE", Booleans("condition"), Parameter("then"), Parameter("otherwise"), example="PRINT WHERE([1, 5] > 2, 1, 0)"
)
def where(context: Context, condition: Bools, then: Value, otherwise: Value) -> Value:
    """In each row, one value where the condition holds and another where it does not. Both are always computed."""
    if condition.ndim == 0 and not (isinstance(then, np.ndarray) or isinstance(otherwise, np.ndarray)):
        return then if condition else otherwise
    assert context.span is not None
    picker = condition if condition.ndim else bool(condition)
    return operators.elementwise(context, "WHERE", np.where, (picker, then, otherwise), context.span)


@function(
    "INTERP",
    Numbers("x", missing=True),
    Array("xs"),
    Array("ys", missing=True),
    example="PRINT INTERP(5, [4, 8], [10, 30])",
)
def interpolate(context: Context, x: Floats, xs: Floats, ys: Floats) -> Any:
    """The value at x on straight lines through the points (xs, ys). Outside xs the end values hold, with a warning."""
    if len(xs) != len(ys) or not len(xs):
        raise WindlangError(
            f"xs has {len(xs)} values and ys has {len(ys)}", "they are the two coordinates of the points"
        )
    if xs[0] > xs[-1]:
        xs, ys = xs[::-1], ys[::-1]
    if (xs[1:] <= xs[:-1]).any():
        raise WindlangError("xs must only rise or only fall", "pick one curve, with no value twice", argument="xs")
    if outside := np.count_nonzero((x < xs[0]) | (x > xs[-1])):
        context.warn(f"INTERP holds its end values for {outside} of x outside {xs[0]:g} to {xs[-1]:g}")
    return np.interp(x, xs, ys)


@function("JOIN", Many(Parameter("x")), example="PRINT JOIN([1, 2], 3, [4])")
def join(context: Context, parts: tuple[Value, ...]) -> Value:
    """One array or list from the items of several, and from single values."""
    context.limits.check("array", size_of(parts), "values")
    if all(is_numeric(part) and np.ndim(part) <= 1 for part in parts):
        return np.hstack(parts)
    groups = [items_of(part) if isinstance(part, np.ndarray | tuple) else (part,) for part in parts]
    return collect([item for group in groups for item in group])
