"""The closures that expressions compile to. Each tries plain floats first, and hands anything else to `general`.

A call of a closure costs more than the arithmetic, so an operand that is a number or a variable is read in place.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

from numpy import ndarray

from windlang.runtime.declare.registry import OnFloats
from windlang.runtime.evaluate.operators import ON_FLOATS
from windlang.runtime.values.model import Value
from windlang.runtime.values.quantity import Quantity, quantity
from windlang.stdlib.maths import LARGEST_ANGLE

# Variables by name. The other keys cannot be names.
Frame: TypeAlias = dict[str, Any]
OUTER = "<outer>"  # in a script, the frame round this one; the session's variables are the outermost
CONTEXT = "<context>"  # outside a session, the context of this evaluation

Code: TypeAlias = Callable[[Frame], Value]
_LOW, _HIGH = -LARGEST_ANGLE, LARGEST_ANGLE
NO_ANSWER = (ArithmeticError, ValueError)


class Operand(NamedTuple):
    code: Code
    name: str = ""  # if it is a variable
    number: float | None = None  # if it is written out


_General: TypeAlias = Callable[[Frame, Value, Value], Value]


def operation(symbol: str, left: Operand, right: Operand, general: _General) -> Code:
    if right.number is not None:
        is_square = symbol == "^" and right.number == 2
        return _squared(left, general) if is_square else _with_number(ON_FLOATS[symbol], left, right.number, general)
    code = _with_any(ON_FLOATS[symbol], left, right, general)
    return _times(left.name, right.code, general, code) if symbol == "*" and left.name and not right.name else code


def _with_number(apply: Callable[[float, float], float], left: Operand, number: float, general: _General) -> Code:
    code, name, written = left

    def operate(frame: Frame) -> Value:
        a: Any = frame.get(name) if name else written
        if type(a) is float or type(a := code(frame)) is float:
            try:
                result = apply(a, number)
                if result - result == 0.0:  # so it is finite
                    return result
            except NO_ANSWER:
                pass
        return general(frame, a, number)

    return operate


def _squared(base: Operand, general: _General) -> Code:
    code, name, _ = base

    def operate(frame: Frame) -> Value:
        a: Any = frame.get(name) if name else None
        if (type(a) is float or type(a := code(frame)) is float) and (result := a * a) < math.inf:
            return result
        return general(frame, a, 2.0)

    return operate


def _with_any(apply: Callable[[float, float], float], left: Operand, right: Operand, general: _General) -> Code:
    (left_code, left_name, left_number), (right_code, right_name, _) = left, right

    def operate(frame: Frame) -> Value:
        a: Any = frame.get(left_name) if left_name else left_number
        if type(a) is not float and type(a := left_code(frame)) is not float:
            return general(frame, a, right_code(frame))
        b: Any = frame.get(right_name) if right_name else None
        if type(b) is float or type(b := right_code(frame)) is float:
            try:
                result = apply(a, b)
                if result - result == 0.0:
                    return result
            except NO_ANSWER:
                pass
        return general(frame, a, b)

    return operate


def _times(name: str, right: Code, general: _General, otherwise: Code) -> Code:
    """A variable times something else, the commonest step of an equation."""

    def operate(frame: Frame) -> Value:
        a = frame.get(name)
        if type(a) is not float:
            return otherwise(frame)
        b = right(frame)
        return result if type(b) is float and (result := a * b) - result == 0.0 else general(frame, a, b)

    return operate


def negation(operand: Code, general: Callable[[Value], Value]) -> Code:
    return lambda frame: -value if type(value := operand(frame)) is float else general(value)


def on_pair(on_floats: OnFloats) -> Callable[[float, float], float]:
    """A function as `function_call` applies it, or NaN where that would not. One of one number ignores the second."""
    apply, arguments, before, after = on_floats
    if arguments == 1:
        return lambda x, _: apply(x * before) * after if _LOW <= x <= _HIGH else math.nan
    return lambda x, y: apply(x, y) if _LOW <= x <= _HIGH and _LOW <= y <= _HIGH else math.nan


def function_call(
    on_floats: OnFloats,
    operands: list[Operand],
    general: _General,
    name: str,
    hidden: set[str] | None,
    own: Code,
) -> Code:
    """A built-in function, until a script defines its `name` and so adds that to `hidden`. Then `own` runs."""
    apply, _, before, after = on_floats
    (first, first_name, _), second = operands[0], operands[-1].code

    def of_one(frame: Frame) -> Value:
        if hidden and name in hidden:
            return own(frame)
        x: Any = frame.get(first_name)
        if (type(x) is float or type(x := first(frame)) is float) and _LOW <= x <= _HIGH:
            try:
                return apply(x * before) * after
            except NO_ANSWER:
                pass
        return general(frame, x, 0.0)

    def of_name(frame: Frame) -> Value:
        """The same for a host's calls on numbers, where even the variables that a closure holds are a cost."""
        try:
            x = frame[first_name]
            if type(x) is float and _LOW <= x <= _HIGH:
                return apply(x * before) * after
        except (KeyError, *NO_ANSWER):
            pass
        return of_one(frame)

    def of_two(frame: Frame) -> Value:
        if hidden and name in hidden:
            return own(frame)
        x, y = first(frame), second(frame)
        if type(x) is float and type(y) is float and _LOW <= x <= _HIGH and _LOW <= y <= _HIGH:
            try:
                if math.isfinite(result := apply(x, y)):
                    return result
            except NO_ANSWER:
                pass
        return general(frame, x, y)

    return of_two if len(operands) > 1 else of_name if hidden is None and first_name else of_one


def item(target: Code, position: Operand, general: _General) -> Code:
    position_code, position_name, position_number = position

    def pick(frame: Frame) -> Value:
        array = target(frame)
        at: Any = frame.get(position_name) if position_name else position_number
        if type(at) is not float and type(at := position_code(frame)) is not float:
            return general(frame, array, at)
        if type(array) is ndarray and array.ndim == 1 and 0.0 < at <= len(array) and at.is_integer():
            found: Value = array.item(int(at) - 1)
            return found
        if type(array) is Quantity:
            values = array.magnitude
            if type(values) is ndarray and values.ndim == 1 and 0.0 < at <= len(values) and at.is_integer():
                number, unit = values.item(int(at) - 1), array.unit
                make = Quantity if type(number) is float and unit and unit.label else quantity
                return make(number, unit, None, array.title)
        return general(frame, array, at)

    return pick
