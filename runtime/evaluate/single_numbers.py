"""Operators and functions on single numbers that have units, as in a loop over a channel.

The rules on units cost far more than the arithmetic. So each place in an expression tries them once on sample numbers,
and while its units stay the same it only calculates. A warning or a conversion takes the rules each time.
"""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

from windlang.runtime.evaluate.closures import NO_ANSWER, Frame
from windlang.runtime.evaluate.context import Context
from windlang.runtime.evaluate.operators import ARITHMETIC
from windlang.runtime.values.model import Value, bare
from windlang.runtime.values.quantity import Quantity, ValueUnit
from windlang.stdlib.errors import WindlangError

OnPair: TypeAlias = Callable[[float, float], float]
ByRules: TypeAlias = Callable[[Context, Value, Value], Value]
_SAMPLES = 1 / math.pi, math.sqrt(0.5)  # no conversion leaves their sum, product or power as it is


def remembering_units(
    symbol: str, apply: OnPair, by_rules: ByRules, context_of: Callable[[Frame], Context]
) -> Callable[[Frame, Value, Value], Value]:
    """Code that gives what `by_rules` gives. `apply` is the same on plain numbers. A function has no `symbol`."""
    is_power = symbol == "^"
    last: tuple[Any, ...] = (None, None, "", None, None)  # replaced whole, since threads share it

    def general(frame: Frame, left: Value, right: Value) -> Value:
        nonlocal last
        a, left_unit, title = (left.magnitude, left.unit, left.title) if type(left) is Quantity else (left, None, "")
        b, right_unit = (right.magnitude, right.unit) if type(right) is Quantity else (right, None)
        if type(a) is float and type(b) is float and (left_unit or right_unit):
            known = last
            if (
                known[0] is not left_unit
                or known[1] is not right_unit
                or known[2] != title
                or (is_power and known[3] != b)
            ):
                samples = (_SAMPLES[0], b) if is_power else _SAMPLES
                found = _sample_result(symbol, apply, by_rules, samples, (left_unit, right_unit), title)
                known = last = left_unit, right_unit, title, b, found
            if (sample := known[4]) is not None:
                try:
                    result = apply(a, b)
                    if result - result == 0.0:
                        return Quantity(result, sample.unit, None, sample.title) if type(sample) is Quantity else result
                except NO_ANSWER:
                    pass
        return by_rules(context_of(frame), left, right)

    return general


def _sample_result(
    symbol: str,
    apply: OnPair,
    by_rules: ByRules,
    samples: tuple[float, float],
    units: tuple[ValueUnit | None, ValueUnit | None],
    title: str,
) -> Value | None:
    """None unless the rules only give the result its unit."""
    if symbol not in ARITHMETIC and any(unit and unit.stated for unit in units):
        return None  # a comparison or a rounded number would not show the conversion
    warnings: list[object] = []
    left, right = (
        Quantity(number, unit, None, title) if unit else number for number, unit in zip(samples, units, strict=True)
    )
    try:
        result = by_rules(Context(warn=lambda *notice: warnings.append(notice)), left, right)
        number, expected = bare(result), apply(*samples)
    except (WindlangError, *NO_ANSWER):
        return None
    is_same = (
        isinstance(number, float | bool)
        and type(number) is type(expected)
        and math.isclose(number, expected, rel_tol=1e-14)
    )
    return result if is_same and not warnings and (expected or symbol != "^") else None
