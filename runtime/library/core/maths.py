"""The functions of Crunch's equations. Each works on a number, or on an array row by row."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from windlang.runtime.declare.declarations import declare
from windlang.runtime.declare.parameters import ANY_UNIT, Many, Parameter
from windlang.runtime.declare.registry import Declaration, OnFloats
from windlang.runtime.declare.results import OWN
from windlang.runtime.evaluate import quantities
from windlang.runtime.evaluate.context import Context
from windlang.runtime.evaluate.quantities import UnitRule, alike, of_first, of_pure_number
from windlang.runtime.library.core.arrays import present
from windlang.runtime.values.model import Value, as_quantity
from windlang.runtime.values.quantity import quantity
from windlang.stdlib import maths

_DEGREE = np.pi / 180


def _declare(
    name: str,
    parameters: tuple[Parameter, ...],
    action: Callable[..., Value],
    description: str,
    arguments: str,
    **options: Any,
) -> None:
    options |= {"is_function": True, "needs_session": False, "module": __name__, "gives": OWN}
    declare(Declaration(name, parameters, action, description, f"PRINT {name}({arguments})", **options))


def _row_by_row(
    name: str,
    names: str,
    apply: Callable[..., Any],
    on_floats: OnFloats | None,
    rule: UnitRule,
    description: str,
    arguments: str,
    unit: str = ANY_UNIT,
) -> None:
    def action(context: Context, *values: Value) -> Value:
        return quantities.elementwise(
            context, name, apply, rule, values, [context.spans[each] for each in names.split()]
        )

    parameters = tuple(Parameter(each, unit=unit, keeps_units=True) for each in names.split())
    _declare(name, parameters, action, description, arguments, elementwise=apply, on_floats=on_floats)


def _extreme(
    name: str, word: str, apply: Callable[..., Any], of_two: Callable[..., float], reduce: Callable[..., Any]
) -> None:
    def action(context: Context, values: tuple[Value, ...]) -> Value:
        first = as_quantity(values[0])
        if len(values) == 1 and isinstance(first.magnitude, np.ndarray) and first.magnitude.dtype.kind != "U":
            samples = present(context, name, first.magnitude.astype(np.float64, copy=False).ravel())
            return quantity(float(reduce(samples)), first.unit)
        return quantities.elementwise(context, name, apply, alike, values, context.spans_of_many)

    description = (
        f"The {word} value of one array, or the {word} of several values in each row.\n\n"
        "In a Crunch job it always works within a row, so with one argument it changes nothing."
    )
    parameters = (Many(Parameter("x", unit=ANY_UNIT, keeps_units=True)),)
    _declare(name, parameters, action, description, "[3, 1, 2]", elementwise=apply, on_floats=OnFloats(of_two, 2))


def _direction(y: float, x: float) -> float:
    return math.atan2(y, x) if x or y else math.nan


def _rounded(rounding: Callable[[float], int]) -> OnFloats:
    return OnFloats(lambda x: math.copysign(rounding(x), x))


for _name, _word in (("SIN", "sine"), ("COS", "cosine"), ("TAN", "tangent")):
    _forward, _inverse = getattr(np, _name.lower()), getattr(np, f"arc{_name.lower()}")
    for _end, _unit, _units, _size, _sample in (
        ("", "rad", "radians", 1.0, "PI/6"),
        ("D", "deg", "degrees", _DEGREE, "30"),
    ):
        _row_by_row(
            _name + _end,
            "x",
            maths.of_angle(_forward, _size),
            OnFloats(getattr(math, _name.lower()), before=_size),
            quantities.of_angle(_name + _end, _unit),
            f"The {_word} of an angle in {_units}.",
            _sample,
            _unit,
        )
        _row_by_row(
            f"A{_name}{_end}",
            "x",
            maths.in_degrees(_inverse) if _end else _inverse,
            OnFloats(getattr(math, f"a{_name.lower()}"), after=180 / math.pi if _end else 1.0),
            of_pure_number(_unit),
            f"The angle in {_units} whose {_word} is x.",
            "0.5",
        )

_row_by_row(
    "ATAN2",
    "y x",
    maths.direction,
    OnFloats(_direction, 2),
    quantities.of_direction("rad"),
    "The direction of the point (x, y) in radians, up to ±PI.",
    "1, -1",
)
_row_by_row(
    "ATAN2D",
    "y x",
    maths.in_degrees(maths.direction),
    OnFloats(lambda y, x: math.degrees(_direction(y, x)), 2),
    quantities.of_direction("deg"),
    "The direction of the point (x, y) in degrees, up to ±180.",
    "1, -1",
)
for _name, _description, _sample in (
    ("SINH", "The hyperbolic sine.", "1"),
    ("COSH", "The hyperbolic cosine.", "1"),
    ("TANH", "The hyperbolic tangent.", "1"),
    ("EXP", "E to the power x.", "1"),
    ("LOG", "The natural logarithm.", "E"),
    ("LOG10", "The logarithm to base 10.", "1000"),
):
    _on_floats = OnFloats(getattr(math, _name.lower()))
    _row_by_row(_name, "x", getattr(np, _name.lower()), _on_floats, of_pure_number(""), _description, _sample)

_row_by_row("SQRT", "x", np.sqrt, OnFloats(math.sqrt), quantities.of_root, "The square root.", "2")
_row_by_row("ROOT", "x n", maths.root, None, quantities.of_root, "The n-th root. A negative x needs an odd n.", "-8, 3")
_row_by_row("ABS", "x", np.abs, OnFloats(math.fabs), of_first, "The size without its sign.", "-3")
for _name, _apply, _rounding, _description, _sample in (
    ("INT", np.trunc, math.trunc, "The whole part, towards zero.", "-2.7"),
    (
        "NINT",
        maths.nearest,
        lambda x: int(x) + int(2 * (x - int(x))),
        "The nearest whole number; halves go away from zero.",
        "-2.5",
    ),
    ("CEILING", np.ceil, math.ceil, "The smallest whole number that is not below x.", "2.1"),
    ("FLOOR", np.floor, math.floor, "The largest whole number that is not above x.", "-2.1"),
):
    _row_by_row(_name, "x", _apply, _rounded(_rounding), of_first, _description, _sample)

_row_by_row(
    "MOD",
    "a p",
    maths.truncated_remainder,
    OnFloats(lambda a, p: a - p * math.trunc(a / p), 2),
    alike,
    "The remainder of a/p, with the sign of a.",
    "-30, 360",
)
_row_by_row(
    "MODULO",
    "a p",
    maths.floored_remainder,
    OnFloats(lambda a, p: a - p * math.floor(a / p), 2),
    alike,
    "The remainder of a/p, with the sign of p.",
    "-30, 360",
)
_row_by_row(
    "DIM",
    "a b",
    maths.positive_difference,
    OnFloats(lambda a, b: max(a - b, 0.0), 2),
    quantities.of_difference,
    "a - b if that is positive, and otherwise 0.",
    "5, 3",
)
_row_by_row(
    "SIGN",
    "a b",
    maths.with_sign,
    OnFloats(lambda a, b: -abs(a) if b < 0 else abs(a), 2),
    of_first,
    "The size of a with the sign of b; positive if b is 0.",
    "3, -1",
)
_extreme("MAX", "largest", maths.largest, max, np.max)
_extreme("MIN", "smallest", maths.smallest, min, np.min)
