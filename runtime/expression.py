"""Embedded expressions and Crunch's equations: compiled once, then evaluated without a session."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from windlang.lang import nodes
from windlang.lang.builder import CHANNEL_NUMBER
from windlang.lang.parser import parse_expression
from windlang.lang.source import Source, Span
from windlang.runtime import registry
from windlang.runtime.compiler import Dialect, compile_expression
from windlang.runtime.context import Context
from windlang.runtime.places import placed
from windlang.runtime.values import Value, to_value
from windlang.stdlib.errors import Warn, WindlangError, python_warning
from windlang.stdlib.limits import DEFAULT_LIMITS, Limits
from windlang.stdlib.table import Table


class Formula:
    """An expression's tree and code. It keeps nothing between evaluations, and pickles as its text."""

    def __init__(self, span: Span, dialect: Dialect, limits: Limits = DEFAULT_LIMITS) -> None:
        self.span = span
        self._dialect = dialect
        self._limits = limits
        with placed(span):
            limits.check("length", span.end - span.start, "characters")
            self.tree = parse_expression(span, nesting=limits.nesting)
            self._code = compile_expression(self.tree, dialect)
            self.inputs = tuple(dict.fromkeys(_inputs(self.tree, frozenset())))

    def __reduce__(self) -> tuple[Any, ...]:
        return Formula, (self.span, self._dialect, self._limits)

    def evaluate(self, context: Context) -> Value:
        with placed(self.span):
            return self._code(context, {})


class Expression:
    """A compiled expression: reusable, thread-safe and picklable. `inputs` names what it reads."""

    def __init__(self, text: str, limits: Limits = DEFAULT_LIMITS) -> None:
        if not isinstance(text, str):
            raise WindlangError(f"an expression is a string, not a {type(text).__name__}")
        self.text = text
        self._limits = limits
        self._formula = Formula(Source(text.replace("\r", " "), "<expression>").whole, Dialect.EMBEDDED, limits)
        registry.load_core()
        self.inputs = tuple(name for name in self._formula.inputs if not _is_constant(name))

    def __repr__(self) -> str:
        return f"windlang.compile({self.text!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Expression, (self.text, self._limits)

    def __call__(self, data: Any = None, /, **variables: Any) -> Any:
        """Evaluate on `data` (an array of rows by channels, a DataFrame, a mapping or a Table) and named values."""
        return self.evaluate(data, variables, python_warning)

    def evaluate(self, data: Any, variables: Mapping[str, Any], warn: Warn) -> Any:
        with placed(self._formula.span):
            if data is None and "data" in variables and "data" not in self.inputs:
                data = variables["data"]
            given, table = self._surroundings(data, variables)
        result = self._formula.evaluate(Context(given, table, limits=self._limits, warn=warn))
        return _handed_over(result, (*given.values(), *(table.columns if table is not None else ())))

    def _surroundings(self, data: Any, variables: Mapping[str, Any]) -> tuple[dict[str, Value], Table | None]:
        read = self._formula.inputs
        table = None
        if isinstance(data, Mapping):
            variables = {**{f"C{key}" if isinstance(key, int) else key: data[key] for key in data}, **variables}
            if not any(map(CHANNEL_NUMBER.fullmatch, map(str, variables))):
                variables = {**{f"C{number}": value for number, value in enumerate(data.values(), 1)}, **variables}
        elif data is not None:
            table = _as_table(data)
        # What is not read is not converted, so that a host can pass all it has. Its name still serves for hints.
        needed = {*read, *(name.lower() for name in read if CHANNEL_NUMBER.fullmatch(name))}
        everything = any(name.upper() == "RAND" for name in read)
        given = {
            str(name): to_value(value) if everything or name in needed else None for name, value in variables.items()
        }
        for name in needed & given.keys():
            if given[name] is None:
                raise WindlangError(f"{name} is None", "pass a number or an array; NaN stands for a missing value")
        if table is not None:
            given.setdefault("data", table)
            if given["data"] is None:
                given["data"] = table
        return given, table


@lru_cache(maxsize=256)
def cached_expression(text: str) -> Expression:
    return Expression(text)


def _is_constant(name: str) -> bool:
    found = registry.VARIABLES.get(name.upper())
    return found is not None and found.constant


def _inputs(node: object, bound: frozenset[str]) -> list[str]:
    match node:
        case nodes.Name(name):
            return [] if name in bound else [name]
        case nodes.ChannelNumber(number):
            return [f"C{number}"]
        case nodes.Comprehension(item, variable, over, condition):
            return _inputs(over, bound) + _inputs((item, condition), bound | {variable.text})
        case tuple() if not isinstance(node, Span):
            return [name for child in node for name in _inputs(child, bound)]
    return []


def _as_table(data: Any) -> Table:
    if isinstance(data, np.ndarray) and data.dtype.names:
        return Table.of((name, "", data[name]) for name in data.dtype.names)
    value = to_value(data)
    if isinstance(value, Table):
        return value
    try:
        rows = np.asarray(value, dtype=np.float64)
    except (ValueError, TypeError):
        rows = np.empty(())
    if rows.ndim != 2:
        hint = "pass a DataFrame, a mapping, a Table or a 2-D array; one record is [[...]] and one channel is C1=..."
        raise WindlangError("data must have rows and channels", hint)
    return Table.of((f"C{number}", "", column) for number, column in enumerate(rows.T, start=1))


def _handed_over(result: Value, inputs: tuple[Value, ...]) -> Any:
    """An array result is the caller's own to change, so it is writable and never a view of an input."""
    if not isinstance(result, np.ndarray):
        return result
    owner = result.base
    fresh = isinstance(owner, np.ndarray) and owner.flags.writeable and owner.shape == result.shape
    if fresh and not any(isinstance(each, np.ndarray) and np.may_share_memory(each, result) for each in inputs):
        return owner
    return result.copy()
