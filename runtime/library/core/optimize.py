"""SOLVE and MAXIMIZE, which search with a DEF."""

from typing import Any

import numpy as np

from windlang.runtime.declare.declarations import function
from windlang.runtime.declare.parameters import ANY_UNIT, Callback, Number, Numbers
from windlang.runtime.declare.results import Like
from windlang.runtime.session.workspace import Workspace
from windlang.runtime.values.model import FunctionValue, Value, noun, plain
from windlang.runtime.values.quantity import quantity
from windlang.stdlib import optimize
from windlang.stdlib.arrays import Floats, frozen
from windlang.stdlib.errors import WindlangError

_MOST_VARIABLES = 100


class Callbacks(Callback):
    """One DEF or a list of them, as a tuple."""

    def convert(self, value: Value) -> Any:
        return tuple(map(super().convert, value if isinstance(value, tuple) else (value,)))


def _numbers(workspace: Workspace, definition: FunctionValue, *arguments: Any, hint: str = "") -> Floats:
    """What a DEF gives, which must be finite numbers."""
    result = plain(workspace.call(definition, *arguments))
    if not isinstance(result, float | np.ndarray) or np.asarray(result).dtype != np.float64:
        raise WindlangError(f"{definition.name} must give a number, not {noun(result)}", hint)
    if not np.isfinite(result).all():
        shown = ", ".join(f"{value:.6g}" for value in np.hstack([plain(each) for each in arguments]))
        raise WindlangError(f"{definition.name} is missing or infinite at {shown}", "keep the search from going there")
    return np.atleast_1d(result)


def _one_number(workspace: Workspace, definition: FunctionValue, *arguments: object) -> float:
    if len(values := _numbers(workspace, definition, *arguments)) != 1:
        raise WindlangError(f"{definition.name} must give one number, not {len(values)}")
    return float(values[0])


@function(
    "SOLVE",
    Callback("f", about="it takes one number, and gives one"),
    Number("low", unit=ANY_UNIT, at_least=-1e300, at_most=1e300),
    Number("high", like="low", at_least=-1e300, at_most=1e300),
    gives=Like("low"),
    example="DEF surplus(wind) = 0.5*1.225*200*0.45*wind^3 - 50000\nPRINT SOLVE(surplus, 3, 25)",
    needs_session=True,
)
def solve(workspace: Workspace, f: FunctionValue, low: float, high: float) -> float:
    """The number between low and high at which a DEF gives 0. It must have opposite signs at those two."""
    unit = workspace.argument("low").unit
    return optimize.root(lambda x: _one_number(workspace, f, quantity(x, unit)), low, high)


@function(
    "MAXIMIZE",
    Callback("f", about="it takes an array like start, or a number for each of its values, and gives one number"),
    Numbers("start", unit=ANY_UNIT, at_least=-1e100, at_most=1e100),
    Numbers("low", like="start", default=None, about="one bound for all values, or one for each"),
    Numbers("high", like="start", default=None),
    Callbacks("limits", default=(), about="a DEF like f, or a list of them, whose results must all stay at 0 or more"),
    gives=Like("start"),
    example="DEF cp(a) = 4*a*(1 - a)^2\nDEF spare(a) = 0.8 - 4*a*(1 - a)\n"
    "PRINT MAXIMIZE(cp, 0.1, low=0, high=0.5), MAXIMIZE(cp, 0.1, low=0, high=0.5, limits=spare)",
    needs_session=True,
)
def maximize(
    workspace: Workspace,
    f: FunctionValue,
    start: Floats,
    low: Floats | None,
    high: Floats | None,
    limits: tuple[FunctionValue, ...],
) -> Floats:
    """The number or array at which a DEF is greatest. It climbs from start, so it finds the nearest peak.

    Write a limit as what is left of it: `DEF spare(x) = 30000 - moment(x)`. A search that does not converge, or cannot
    keep the limits, is an error that says where it ended.
    """
    if not 1 <= start.size <= _MOST_VARIABLES:
        raise WindlangError(f"start must have from 1 to {_MOST_VARIABLES} values, not {start.size}", argument="start")
    least, most = _bound("low", low, -np.inf, start), _bound("high", high, np.inf, start)
    if ((start < least) | (start > most)).any():
        raise WindlangError("start must lie between low and high", argument="start")

    unit = workspace.argument("start").unit

    def arguments(definition: FunctionValue, place: Floats) -> list[Any]:
        whole = start.ndim and not len(definition.names) == len(place) > 1
        return [quantity(each, unit) for each in ([frozen(place)] if whole else place.tolist())]

    def margins(place: Floats) -> Floats:
        hint = "write what is left of the limit: 100 - x, and not x < 100"
        return np.hstack([[], *(_numbers(workspace, each, *arguments(each, place), hint=hint) for each in limits)])

    best = optimize.maximum(
        lambda place: _one_number(workspace, f, *arguments(f, place)), margins, start.ravel(), least, most
    )
    return best.reshape(start.shape)


def _bound(name: str, given: Floats | None, otherwise: float, start: Floats) -> Floats:
    if given is not None and given.size not in (1, start.size):
        raise WindlangError(f"{name} has {given.size} values, and start has {start.size}", argument=name)
    return np.broadcast_to(otherwise if given is None else given, start.size).astype(np.float64)
