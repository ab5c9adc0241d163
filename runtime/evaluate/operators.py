"""Operators on plain values. An undefined result is an error on numbers, and NaN with one warning in arrays."""

import math
import operator
from collections.abc import Callable, Sequence
from typing import Any, cast

import numpy as np

from windlang.lang.source import Span
from windlang.runtime.evaluate.context import Context
from windlang.runtime.places import error_at, excerpt, location_of
from windlang.runtime.values.model import Value, is_numeric, noun, text_of
from windlang.stdlib import maths
from windlang.stdlib.arrays import Bools, Floats, frozen

ARITHMETIC: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": maths.power,
}
COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def _power(base: float, exponent: float) -> float:
    """As `maths.power` gives it, to the last bit for squares and cubes."""
    if exponent == 2 or exponent == 3:
        return base * base if exponent == 2 else base * base * base
    return math.pow(base, exponent) if (base or exponent) and base == base and exponent == exponent else math.nan


# On two floats. Where one raises or gives no finite number, `binary` has the answer or the error.
ON_FLOATS: dict[str, Callable[[float, float], float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": _power,
    **COMPARISONS,
}


def binary(context: Context, symbol: str, left: Value, right: Value, span: Span) -> Value:
    if type(left) is float and type(right) is float and symbol in ON_FLOATS:
        try:
            if math.isfinite(result := ON_FLOATS[symbol](left, right)):
                return result
        except (ArithmeticError, ValueError):
            pass
    if symbol in COMPARISONS:
        return _compare(context, symbol, left, right, span)
    if symbol in ("AND", "OR"):
        first, second = _logical(left, span), _logical(right, span)
        _check_shapes(context, (first, second), span)
        return _result(first & second if symbol == "AND" else first | second)
    if symbol == "+" and isinstance(left, str) and isinstance(right, str):
        context.limits.check("array", len(left) + len(right), "characters")
        return left + right
    return elementwise(context, symbol, ARITHMETIC[symbol], (left, right), span)


def unary(symbol: str, value: Value, span: Span) -> Value:
    if symbol == "NOT":
        return _result(np.logical_not(_logical(value, span)))
    number = _numeric(value, symbol, span)
    return _result(-number) if symbol == "-" else number


def elementwise(
    context: Context, name: str, function: Callable[..., Any], values: Sequence[Value], span: Span
) -> Value:
    """Apply an array function row by row. A row that comes in missing goes out missing, without a second warning."""
    operands = [_numeric(value, name, span) for value in values]
    _check_shapes(context, operands, span)
    with np.errstate(all="ignore"):
        result = np.asarray(function(*operands))
    finite = np.isfinite(result)
    if finite.all():
        return _result(result)
    undefined = ~finite
    for operand in operands:
        undefined &= ~np.isnan(operand)
    if not undefined.any():
        return _result(result)
    first = int(np.argmax(undefined))
    row = [float(np.broadcast_to(operand, result.shape).flat[first]) for operand in operands]
    reason = _reason(name, row, float(result.flat[first]))
    if result.ndim == 0:
        raise error_at(span, f"{excerpt(span)} has no value: {reason}", "check the values that go into it")
    count = f"{np.count_nonzero(undefined)} of {result.size} rows"
    message = f"{excerpt(span)} has no value in {count}, first in row {first + 1}: {reason}"
    context.warn(message, "those rows are NaN", location_of(span))
    return _result(np.where(undefined, np.nan, result))


def _reason(name: str, row: list[float], result: float) -> str:
    if name in ("/", "MOD", "MODULO") and row[1] == 0:
        return "division by zero"
    texts = [text_of(value) for value in row]
    if name in ARITHMETIC:
        written = f" {name} ".join(f"({text})" if text.startswith("-") else text for text in texts)
    else:
        written = f"{name}({', '.join(texts)})"
    return f"{written} {'overflows' if math.isinf(result) and all(row) else 'is undefined'}"


def _result(result: Any) -> Value:
    if isinstance(result, np.ndarray) and result.ndim:
        return frozen(result)
    return cast(Value, result.item() if isinstance(result, np.generic | np.ndarray) else result)


def _numeric(value: Value, name: str, span: Span) -> float | Floats:
    if not is_numeric(value):
        raise error_at(span, f"{name} needs numbers or arrays, not {noun(value)}", _NUMERIC_HINTS.get(noun(value), ""))
    if isinstance(value, np.ndarray):
        return value.astype(np.float64, copy=False)
    return float(value)


_NUMERIC_HINTS = {
    "a string": 'to put a number into text, write "x = {x:.2f}"',
    "a function": "call it: f(x)",
    "a table": "pick a channel: table.title",
    "a wind": "a condition name has no blanks, as in EOGr+2.0; VELOCITY gives a wind's numbers",
}


def _logical(value: Value, span: Span) -> bool | Bools:
    if not (isinstance(value, bool) or (isinstance(value, np.ndarray) and value.dtype.kind == "b")):
        raise error_at(span, f"AND, OR and NOT need TRUE or FALSE, not {noun(value)}", "compare it: x != 0")
    return value


def _is_text(value: Value) -> bool:
    return isinstance(value, str) or (isinstance(value, np.ndarray) and value.dtype.kind == "U")


def _compare(context: Context, symbol: str, left: Value, right: Value, span: Span) -> Value:
    if not ((is_numeric(left) and is_numeric(right)) or (_is_text(left) and _is_text(right))):
        raise error_at(span, f"cannot compare {noun(left)} with {noun(right)}")
    _check_shapes(context, (left, right), span)
    return _result(COMPARISONS[symbol](left, right))


def _check_shapes(context: Context, operands: Sequence[Value], span: Span) -> None:
    shapes = [operand.shape for operand in operands if isinstance(operand, np.ndarray)]
    if len(set(shapes)) < 2:
        return
    try:
        # Only a host program makes arrays of more dimensions, and it means them to broadcast.
        if all(len(shape) == 1 for shape in shapes):
            raise ValueError(shapes)
        size = math.prod(np.broadcast_shapes(*shapes))
    except ValueError:
        sizes = " and ".join("x".join(map(str, shape)) for shape in dict.fromkeys(shapes))
        raise error_at(span, f"these arrays differ in length: {sizes}", "arrays combine row by row") from None
    context.limits.check("array", size, "values")
