"""Making, reducing and picking from arrays."""

from collections.abc import Callable, Sequence
from functools import reduce
from itertools import chain
from operator import add
from typing import Any

import numpy as np

from windlang.lang.source import Span
from windlang.runtime.declare.declarations import function
from windlang.runtime.declare.parameters import ANY_UNIT, Array, Many, Number, Numbers, Parameter, Whole
from windlang.runtime.declare.results import COUNT, OWN, Like
from windlang.runtime.evaluate import quantities
from windlang.runtime.evaluate.context import Context
from windlang.runtime.values.fitting import in_one_unit
from windlang.runtime.values.model import Value, as_quantity, bare, collect, is_numeric, items_of, noun, size_of
from windlang.runtime.values.quantity import Quantity, quantity
from windlang.runtime.values.timeline import NO_ORDER
from windlang.runtime.values.unit_algebra import range_of
from windlang.stdlib.arrays import Bools, Floats, frozen, inclusive_range
from windlang.stdlib.errors import WindlangError, no_warning
from windlang.stdlib.table import Table

_SAMPLES = Numbers("x", unit=ANY_UNIT, missing=True)
_ARRAY = Array("x", unit=ANY_UNIT, missing=True)
_ENDS = Number("first", unit=ANY_UNIT), Number("last", like="first")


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


def _reduced(
    context: Context, name: str, statistic: Callable[[Floats], Any], samples: Floats, at_least: int = 1
) -> float:
    with np.errstate(all="ignore"):
        result = float(statistic(present(context, name, samples, at_least)))
    if not np.isfinite(result):
        raise WindlangError(f"{name} overflows", "the values are too large, or one is infinite")
    return result


@function(
    "RANGE", *_ENDS, Number("step", like="first", default=1.0), gives=Like("first"), example="PRINT RANGE(-2, 4, 1.5)"
)
def number_range(context: Context, first: float, last: float, step: float) -> Floats:
    """Numbers from first in whole steps, up to and including last. It is empty if the steps lead away from last."""
    if step == 0 and first != last:
        raise WindlangError("a step of 0 never reaches the last value", argument="step")
    return np.empty(0) if (last - first) * step < 0 else inclusive_range(first, last, step, context.limits)


@function("LINSPACE", *_ENDS, Whole("count", at_least=1), gives=Like("first"), example="PRINT LINSPACE(0, 1, 5)")
def evenly_spaced(context: Context, first: float, last: float, count: int) -> Floats:
    """A number of evenly spaced values from first to last."""
    context.limits.check("array", count, "values")
    if not np.isfinite(last - first):
        raise WindlangError("the distance from first to last overflows")
    return np.linspace(first, last, count)


@function("LEN", Parameter("x", unit=ANY_UNIT), gives=COUNT, example="PRINT LEN([4, 5, 6])")
def length(context: Context, value: Value) -> int:
    """The number of items in an array or list, rows in a table, or characters in a string."""
    if isinstance(value, np.ndarray | str | tuple | Table):
        return len(value)
    try:
        return len(tuple(items_of(value)))
    except WindlangError:
        raise WindlangError(f"{noun(value)} has no length", argument="x") from None


@function("SUM", _SAMPLES, gives=Like("x"), example="PRINT SUM([1, 2, 3])")
def total(context: Context, samples: Floats) -> float:
    """The sum of an array. Of booleans, it counts those that are TRUE."""
    return _reduced(context, "SUM", np.sum, samples, 0)


@function("MEAN", _SAMPLES, gives=Like("x"), example="PRINT MEAN([1, 2, 6])")
def mean(context: Context, samples: Floats) -> float:
    """The arithmetic mean of an array."""
    return _reduced(context, "MEAN", np.mean, samples)


@function("MEDIAN", _SAMPLES, gives=Like("x"), example="PRINT MEDIAN([1, 2, 6])")
def median(context: Context, samples: Floats) -> float:
    """The middle value of an array."""
    return _reduced(context, "MEDIAN", np.median, samples)


@function("STD", _SAMPLES, gives=Like("x", range_of), example="PRINT STD([1, 2, 6])")
def deviation(context: Context, samples: Floats) -> float:
    """The standard deviation of an array, over N - 1 as in Crunch."""
    return _reduced(context, "STD", lambda kept: np.std(kept, ddof=1), samples, 2)


@function("ARGMAX", _ARRAY, gives=COUNT, example="PRINT ARGMAX([4, 9, 2])")
def position_of_largest(context: Context, samples: Floats) -> int:
    """The position of the first largest value, counting from 1."""
    return int(np.argmax(samples == present(context, "ARGMAX", samples).max())) + 1


@function("ARGMIN", _ARRAY, gives=COUNT, example="PRINT ARGMIN([4, 9, 2])")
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


@function("ISNAN", _SAMPLES, keeps_rows="x", example="PRINT ISNAN([1, NAN])")
def is_missing(context: Context, samples: Floats) -> Bools:
    """Whether each value is missing."""
    return np.isnan(samples)


@function(
    "WHERE",
    Booleans("condition"),
    *(Parameter(name, unit=ANY_UNIT, keeps_units=True) for name in ("then", "otherwise")),
    gives=OWN,
    example="PRINT WHERE([1, 5] > 2, 1, 0)",
)
def where(context: Context, condition: Bools, then: Value, otherwise: Value) -> Value:
    """In each row, one value where the condition holds and another where it does not. Both are always computed."""
    if condition.ndim == 0 and not any(isinstance(bare(each), np.ndarray) for each in (then, otherwise)):
        return then if condition else otherwise

    def rule(context: Context, values: Sequence[Quantity], spans: Sequence[Span]) -> quantities.Operands:
        magnitudes, unit = quantities.alike(context, values[1:], spans[1:])
        return quantities.Operands([values[0].magnitude, *magnitudes], unit)

    spans = [context.spans[name] for name in ("condition", "then", "otherwise")]
    return quantities.elementwise(
        context, "WHERE", np.where, rule, (context.given["condition"], then, otherwise), spans
    )


@function(
    "INTERP",
    Numbers("x", like="xs", missing=True, shares_rows=False),
    Array("xs", unit=ANY_UNIT),
    Array("ys", unit=ANY_UNIT, missing=True),
    gives=Like("ys"),
    keeps_rows="x",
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


@function(
    "JOIN", Many(Parameter("x", unit=ANY_UNIT, keeps_units=True)), gives=OWN, example="PRINT JOIN([1, 2], 3, [4])"
)
def join(context: Context, parts: tuple[Value, ...]) -> Value:
    """One array or list from the items of several, and from single values."""
    members = list(map(as_quantity, parts))
    if all(is_numeric(each.magnitude) and np.ndim(each.magnitude) <= 1 for each in members):
        context.limits.check("array", size_of(parts), "values")
        if Quantity not in map(type, parts):
            return np.hstack([each.magnitude for each in members])
        is_one_unit = any(each.unit and each.unit.stated for each in members) or all(each.timeline for each in members)
        # Results of all kinds are joined for printing, so only channels and stated values need be alike.
        magnitudes, unit = in_one_unit(members, context.spans_of_many, context.warn if is_one_unit else no_warning)
        timeline = NO_ORDER if any(each.timeline for each in members) else None
        is_labelled = is_one_unit or all(each.unit or not np.size(each.magnitude) for each in members)
        return quantity(frozen(np.hstack(magnitudes)), unit if is_labelled else None, timeline)
    context.limits.check("array", sum(len(part) if type(part) is tuple else size_of(part) for part in parts), "values")
    groups = (items_of(part) if isinstance(bare(part), np.ndarray | tuple) else (part,) for part in parts)
    # Adding tuples is the faster for JOIN(list, item) in a loop, but quadratic in the number of parts.
    return collect(reduce(add, map(tuple, groups)) if len(parts) < 4 else tuple(chain.from_iterable(groups)))
