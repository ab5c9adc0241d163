"""What `windlang.compile` returns: expressions that a host program calls with its own data."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from windlang.lang.builder import CHANNEL_NUMBER
from windlang.lang.source import Source
from windlang.runtime import discovery
from windlang.runtime.declare import registry
from windlang.runtime.evaluate.compiler import Dialect
from windlang.runtime.evaluate.context import Context
from windlang.runtime.evaluate.formula import Calculation, Equation, Formula
from windlang.runtime.evaluate.scalar import GIVE_UP, compile_scalar
from windlang.runtime.places import placed
from windlang.runtime.values.model import Value, to_value
from windlang.stdlib.errors import Warn, WindlangError, python_warning
from windlang.stdlib.limits import DEFAULT_LIMITS, Limits
from windlang.stdlib.table import Table

Equations: TypeAlias = Sequence[tuple[str, str, str]]  # title, units and equation of each channel


class Expression:
    """A compiled expression: reusable, thread-safe and picklable. `inputs` names what it reads."""

    def __init__(self, text: str, limits: Limits = DEFAULT_LIMITS) -> None:
        self.text = text
        self._limits = limits
        self._formula = _formula(text, "<expression>", limits)
        self._scalar = compile_scalar(self._formula.tree)
        self.inputs = _without_constants(self._formula.inputs)

    def __repr__(self) -> str:
        return f"windlang.compile({self.text!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Expression, (self.text, self._limits)

    def __call__(self, data: Any = None, /, **variables: Any) -> Any:
        """Evaluate on `data` (an array of rows by channels, a DataFrame, a mapping or a Table) and named values."""
        if data is None and (scalar := self._scalar):
            try:
                result = scalar(variables)
                if result - result == 0.0:
                    return result
            except GIVE_UP:
                pass
        return self.evaluate(data, variables, python_warning)

    def evaluate(self, data: Any, variables: Mapping[str, Any], warn: Warn) -> Any:
        """The same as calling it, with warnings sent to `warn(message, hint, location)`."""
        formula = self._formula
        with placed(formula.span):
            if data is None and "data" not in self.inputs:
                data = variables.get("data")
            if isinstance(data, Mapping):
                data, variables = None, {**_numbered(data), **variables}
            table = None if data is None else _as_table(data)
            given = _given(variables, formula.inputs, table)
        context = Context(given, table, limits=self._limits, warn=warn)
        arrays = [each for each in (*given.values(), *(table.columns if table else ())) if isinstance(each, np.ndarray)]
        return _handed_over(formula.evaluate_fast(context) if arrays else formula.evaluate(context), arrays)


class Channels:
    """A compiled list of channel equations: reusable, thread-safe and picklable."""

    def __init__(self, equations: Equations, limits: Limits = DEFAULT_LIMITS) -> None:
        if not all(isinstance(each, list | tuple) and [*map(type, each)] == [str] * 3 for each in equations):
            raise WindlangError("each channel is three strings: title, units and equation")
        self._limits = limits
        self._calculation = Calculation(
            [Equation(title, units, _formula(text, f"<{title}>", limits)) for title, units, text in equations]
        )
        self._reads = tuple(dict.fromkeys(name for each in self._calculation.equations for name in each.formula.inputs))
        titles = {title for title, _, _ in equations}
        self.inputs = tuple(name for name in _without_constants(self._reads) if name not in titles)

    def __call__(self, data: Any, /, **variables: Any) -> Table:
        """`data` as a Table, with the channels added."""
        if isinstance(data, Mapping):
            table = Table.of((str(title), "", to_value(values)) for title, values in data.items())
        else:
            table = _as_table(data)
        self._limits.check("array", len(table) * len(self._calculation.equations), "values")
        return self._calculation.apply(Context(_given(variables, self._reads, None), table, limits=self._limits))


def cached_expression(text: str) -> Expression:
    return _cached(text) if isinstance(text, str) else Expression(text)


_cached = lru_cache(maxsize=256)(Expression)


def _formula(text: str, name: str, limits: Limits) -> Formula:
    if not isinstance(text, str):
        raise WindlangError(f"an expression is a string, not a {type(text).__name__}")
    return Formula(Source(text.replace("\r", " "), name).whole, Dialect.EMBEDDED, limits)


def _without_constants(names: Iterable[str]) -> tuple[str, ...]:
    discovery.load_core()
    constants = {name for name, built_in in registry.VARIABLES.items() if built_in.constant}
    return tuple(name for name in names if name.upper() not in constants)


def _numbered(data: Mapping[Any, Any]) -> dict[str, Any]:
    """A mapping's values by name. They are C1, C2 and so on in their order, unless it numbers them itself."""
    named = {f"C{key}" if isinstance(key, int) else str(key): value for key, value in data.items()}
    if any(map(CHANNEL_NUMBER.fullmatch, named)):
        return named
    return {f"C{number}": value for number, value in enumerate(data.values(), start=1)} | named


def _given(variables: Mapping[str, Any], reads: Sequence[str], table: Table | None) -> dict[str, Value]:
    """Convert only what is read, so that a host can pass all that it has. The other names still serve for hints."""
    needed = {*reads, *(name.lower() for name in reads if CHANNEL_NUMBER.fullmatch(name))}
    draws = any(name.upper() == "RAND" for name in reads)  # it takes its length from the arrays
    given: dict[str, Value] = {"data": table} if table is not None else {}
    for name, value in variables.items():
        if name in needed and value is None:
            raise WindlangError(f"{name} is None", "pass a number or an array; NaN stands for a missing value")
        given[name] = to_value(value) if name in needed or (draws and np.ndim(value)) else None
    return given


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


def _handed_over(result: Value, inputs: Sequence[Value]) -> Any:
    """An array result is the caller's own to change, so it is writable and never a view of an input."""
    if not isinstance(result, np.ndarray):
        return result
    owner = result if result.base is None else result.base
    if not (isinstance(owner, np.ndarray) and owner.flags.writeable and owner.size == result.size):
        return result.copy()
    if any(np.may_share_memory(each, result) for each in inputs):
        return result.copy()
    result.flags.writeable = True
    return result
