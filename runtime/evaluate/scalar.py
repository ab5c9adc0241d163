"""The fast path for an expression on plain numbers: closures over `math`, with no numpy.

It handles only the ordinary case. For anything else (an array, a missing value, an overflow, a fault) it raises one
of `GIVE_UP` or returns something that is not finite, and the general code then gives the result or the error.
"""

import math
import operator
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from windlang.lang import nodes
from windlang.lang.nodes import Expression
from windlang.stdlib.maths import LARGEST_ANGLE

ScalarCode: TypeAlias = Callable[[Mapping[str, Any]], float]
GIVE_UP = (ArithmeticError, ValueError, KeyError)

_DEGREE = math.pi / 180
_CONSTANTS = {"PI": math.pi, "E": math.e}
# The function, and the factors on its argument and its result.
_FUNCTIONS: dict[str, tuple[Callable[[float], float], float, float]] = {
    **{
        name.upper(): (getattr(math, name), 1.0, 1.0)
        for name in ("sinh", "cosh", "tanh", "exp", "log", "log10", "sqrt")
    },
    **{name.upper(): (getattr(math, name), 1.0, 1.0) for name in ("sin", "cos", "tan", "asin", "acos", "atan")},
    **{f"{name.upper()}D": (getattr(math, name), _DEGREE, 1.0) for name in ("sin", "cos", "tan")},
    **{f"{name.upper()}D": (getattr(math, name), 1.0, 180 / math.pi) for name in ("asin", "acos", "atan")},
    "ABS": (math.fabs, 1.0, 1.0),
}
_LONGEST_CHAIN = 40  # each step is one more Python frame


def _divide(a: float, b: float) -> float:
    return a / b + (b - b)  # an infinite b must not pass as a result of 0


def _power(a: float, b: float) -> float:
    return math.pow(a, b) + (a - a) + (b - b) if a or b else math.nan


_OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": _divide, "^": _power}
_OF_TWO: dict[str, Callable[[float, float], float]] = {
    "ATAN2": lambda y, x: math.atan2(y, x) + (y - y) + (x - x) if x or y else math.nan,
    "ATAN2D": lambda y, x: math.degrees(_OF_TWO["ATAN2"](y, x)),
    "MOD": lambda a, p: a - p * math.trunc(a / p),
    "MODULO": lambda a, p: a - p * math.floor(a / p),
    "MAX": lambda a, b: max(a, b) + (a - a) + (b - b),
    "MIN": lambda a, b: min(a, b) + (a - a) + (b - b),
}


def compile_scalar(node: Expression) -> ScalarCode | None:
    """None if the expression has a part that this path does not handle."""
    try:
        return _compile(node)
    except (KeyError, RecursionError):
        return None


def _number(value: Any) -> float:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    raise ValueError


def _variable(node: Expression) -> str | None:
    if isinstance(node, nodes.ChannelNumber):
        return f"C{node.number}"
    return node.name if isinstance(node, nodes.Name) and node.name.upper() not in _CONSTANTS else None


def _compile(node: Expression) -> ScalarCode:
    if name := _variable(node):
        return lambda given: x if type(x := given[name]) is float else _number(x)
    match node:
        case nodes.Number(value):
            return lambda given: value
        case nodes.Name(typed):
            constant = _CONSTANTS[typed.upper()]
            # A channel of `data` may have this title, and would come first.
            return lambda given: _number(given[typed]) if typed in given or "data" in given else constant
        case nodes.Unary("+", operand):
            return _compile(operand)
        case nodes.Unary("-", operand):
            code = _compile(operand)
            return lambda given: -code(given)
        case nodes.Operation(first, steps) if len(steps) <= _LONGEST_CHAIN:
            code = _pair(_OPERATORS[steps[0].operator], first, _compile(first), steps[0].operand)
            for symbol, operand in steps[1:]:
                code = _pair(_OPERATORS[symbol], None, code, operand)
            return code
        case nodes.Call(function, (nodes.Argument(None, operand),)):
            return _function(operand, *_FUNCTIONS[function.text.upper()])
        case nodes.Call(function, (nodes.Argument(None, first), nodes.Argument(None, second))):
            return _pair(_OF_TWO[function.text.upper()], first, _compile(first), second)
    raise KeyError(type(node))


def _pair(
    apply: Callable[[float, float], float], first: Expression | None, left: ScalarCode, second: Expression
) -> ScalarCode:
    """A call costs more than the arithmetic, so a number or a variable is read in place."""
    right = _compile(second)
    if isinstance(second, nodes.Number):
        value = second.value
        return lambda given: apply(left(given), value)
    if name := first and _variable(first):
        if apply is operator.mul:
            return lambda given: (x if type(x := given[name]) is float else _number(x)) * right(given)
        return lambda given: apply(x if type(x := given[name]) is float else _number(x), right(given))
    return lambda given: apply(left(given), right(given))


def _function(operand: Expression, apply: Callable[[float], float], before: float, after: float) -> ScalarCode:
    code, name = _compile(operand), _variable(operand)
    low, high = -LARGEST_ANGLE, LARGEST_ANGLE

    def call(given: Mapping[str, Any]) -> float:
        if not name or type(x := given[name]) is not float:
            x = code(given)
        return apply(x * before) * after if low <= x <= high else math.nan

    return call
