"""`windlang.evaluate` and `windlang.compile`. Both are safe on a stranger's text."""

from collections.abc import Mapping
from typing import Any

from windlang.runtime.expression import Expression, cached_expression
from windlang.stdlib.limits import DEFAULT_LIMITS


def compile(text: str, *, limits: Mapping[str, float] | None = None) -> Expression:
    """Compile an expression once, to call it often. `limits` raises or lowers the bounds on its size."""
    return Expression(text, DEFAULT_LIMITS.changed(limits))


def evaluate(text: str, data: Any = None, /, **variables: Any) -> Any:
    """The value of an expression: a float, or an array with one value for each row.

    `data` is an array of rows by channels, a DataFrame, a mapping or a Table. Its channels are C1, C2 and so on,
    and their titles. Named values come before titles, and titles before constants.
    """
    return cached_expression(text)(data, **variables)
