"""The functions of Crunch's equations. Each works on a number, or on an array row by row."""

from collections.abc import Callable
from typing import Any

import numpy as np

from windlang.runtime.declare.declarations import declare
from windlang.runtime.declare.parameters import Many, Parameter
from windlang.runtime.declare.registry import Declaration
from windlang.runtime.evaluate import operators
from windlang.runtime.evaluate.context import Context
from windlang.runtime.library.core.arrays import present
from windlang.runtime.values.model import Value
from windlang.stdlib import maths

_DEGREE = np.pi / 180


def _declare(
    name: str,
    parameters: tuple[Parameter, ...],
    action: Callable[..., Value],
    apply: Callable[..., Any],
    description: str,
    arguments: str,
) -> None:
    example = f"PRINT {name}({arguments})"
    options: dict[str, Any] = {"is_function": True, "needs_session": False, "elementwise": apply, "module": __name__}
    declare(Declaration(name, parameters, action, description, example, **options))


def _apply(context: Context, name: str, apply: Callable[..., Any], values: tuple[Value, ...]) -> Value:
    assert context.span is not None
    return operators.elementwise(context, name, apply, values, context.span)


def _row_by_row(
    name: str, names: str, apply: Callable[..., Any], description: str, arguments: str, unit: str = ""
) -> None:
    def action(context: Context, *values: Value) -> Value:
        return _apply(context, name, apply, values)

    _declare(name, tuple(Parameter(each, unit=unit) for each in names.split()), action, apply, description, arguments)


def _extreme(name: str, word: str, apply: Callable[..., Any], reduce: Callable[..., Any]) -> None:
    def action(context: Context, values: tuple[Value, ...]) -> Value:
        if len(values) == 1 and isinstance(values[0], np.ndarray) and values[0].dtype.kind != "U":
            return reduce(present(context, name, values[0].astype(np.float64, copy=False).ravel()))
        return _apply(context, name, apply, values)

    description = (
        f"The {word} value of one array, or the {word} of several values in each row.\n\n"
        "In a Crunch job it always works within a row, so with one argument it changes nothing."
    )
    _declare(name, (Many(Parameter("x")),), action, apply, description, "[3, 1, 2]")


for _name, _word, _forward, _inverse in (
    ("SIN", "sine", np.sin, np.arcsin),
    ("COS", "cosine", np.cos, np.arccos),
    ("TAN", "tangent", np.tan, np.arctan),
):
    _row_by_row(_name, "x", maths.of_angle(_forward, 1.0), f"The {_word} of an angle in radians.", "PI/6", "rad")
    _row_by_row(
        f"{_name}D", "x", maths.of_angle(_forward, _DEGREE), f"The {_word} of an angle in degrees.", "30", "deg"
    )
    _row_by_row(f"A{_name}", "x", _inverse, f"The angle in radians whose {_word} is x.", "0.5")
    _row_by_row(f"A{_name}D", "x", maths.in_degrees(_inverse), f"The angle in degrees whose {_word} is x.", "0.5")

_row_by_row("ATAN2", "y x", maths.direction, "The direction of the point (x, y) in radians, up to ±PI.", "1, -1")
_row_by_row(
    "ATAN2D",
    "y x",
    maths.in_degrees(maths.direction),
    "The direction of the point (x, y) in degrees, up to ±180.",
    "1, -1",
)
_row_by_row("SINH", "x", np.sinh, "The hyperbolic sine.", "1")
_row_by_row("COSH", "x", np.cosh, "The hyperbolic cosine.", "1")
_row_by_row("TANH", "x", np.tanh, "The hyperbolic tangent.", "1")
_row_by_row("EXP", "x", np.exp, "E to the power x.", "1")
_row_by_row("LOG", "x", np.log, "The natural logarithm.", "E")
_row_by_row("LOG10", "x", np.log10, "The logarithm to base 10.", "1000")
_row_by_row("SQRT", "x", np.sqrt, "The square root.", "2")
_row_by_row("ROOT", "x n", maths.root, "The n-th root. A negative x needs an odd n.", "-8, 3")
_row_by_row("ABS", "x", np.abs, "The size without its sign.", "-3")
_row_by_row("INT", "x", np.trunc, "The whole part, towards zero.", "-2.7")
_row_by_row("NINT", "x", maths.nearest, "The nearest whole number; halves go away from zero.", "-2.5")
_row_by_row("CEILING", "x", np.ceil, "The smallest whole number that is not below x.", "2.1")
_row_by_row("FLOOR", "x", np.floor, "The largest whole number that is not above x.", "-2.1")
_row_by_row("MOD", "a p", maths.truncated_remainder, "The remainder of a/p, with the sign of a.", "-30, 360")
_row_by_row("MODULO", "a p", maths.floored_remainder, "The remainder of a/p, with the sign of p.", "-30, 360")
_row_by_row("DIM", "a b", maths.positive_difference, "a - b if that is positive, and otherwise 0.", "5, 3")
_row_by_row("SIGN", "a b", maths.with_sign, "The size of a with the sign of b; positive if b is 0.", "3, -1")
_extreme("MAX", "largest", maths.largest, np.max)
_extreme("MIN", "smallest", maths.smallest, np.min)
