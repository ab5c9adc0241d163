"""`windlang.evaluate` and `windlang.compile`. Both are safe on a stranger's text."""

from collections.abc import Mapping
from typing import Any, cast, overload

from windlang.runtime.embed.expression import Channels, Equations, Expression, cached_expression
from windlang.runtime.embed.host_functions import HostFunctions
from windlang.stdlib.limits import DEFAULT_LIMITS


@overload
def compile(
    text: str, *, limits: Mapping[str, float] | None = None, functions: HostFunctions | None = None
) -> Expression: ...
@overload
def compile(
    text: Equations, *, limits: Mapping[str, float] | None = None, functions: HostFunctions | None = None
) -> Channels: ...
def compile(
    text: str | Equations, *, limits: Mapping[str, float] | None = None, functions: HostFunctions | None = None
) -> Expression | Channels:
    """Compile an expression once, to call it often. `limits` raises or lowers the bounds on its size.

    `functions` adds the host's own by name. They get plain numbers and arrays, and come before the built-in ones.

    A list of (title, units, equation) compiles to a callable that returns its data as a Table with those channels
    added. Each equation may read the ones before it.
    """
    bounds = DEFAULT_LIMITS.changed(limits)
    return (
        Channels(text, bounds, functions)
        if isinstance(text, list | tuple)
        else Expression(cast(str, text), bounds, functions)
    )


def evaluate(text: str, data: Any = None, /, **variables: Any) -> Any:
    """The value of an expression: a float, or an array with one value for each row.

    `data` is an array of rows by channels, a frame of pandas, polars, pyarrow or xarray, a mapping or a Table.
    Its channels are C1, C2 and so on, and their titles. Named values come before titles, and titles before constants.
    """
    return cached_expression(text)(data, **variables)
