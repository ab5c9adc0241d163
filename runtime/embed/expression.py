"""What `windlang.compile` returns: expressions that a host program calls with its own data."""

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from windlang.lang.builder import CHANNEL_NUMBER
from windlang.lang.source import Source
from windlang.runtime import discovery
from windlang.runtime.declare import registry
from windlang.runtime.embed.host_functions import HostFunctions, declared_functions
from windlang.runtime.embed.host_values import HostFrame, frame_of, from_host, warn_of_other_indexes
from windlang.runtime.evaluate.closures import Code
from windlang.runtime.evaluate.compiler import Dialect
from windlang.runtime.evaluate.context import Context
from windlang.runtime.evaluate.formula import Calculation, Equation, Formula
from windlang.runtime.places import placed
from windlang.runtime.values.model import Value, as_quantity, bare, plain
from windlang.runtime.values.timeline import untimed
from windlang.stdlib.errors import Warn, WindlangError, python_warning
from windlang.stdlib.limits import DEFAULT_LIMITS, Limits
from windlang.stdlib.table import Table

Equations: TypeAlias = Sequence[tuple[str, str, str]]  # title, units and equation of each channel


class Expression:
    """A compiled expression: reusable, thread-safe and picklable. `inputs` names what it reads."""

    def __init__(self, text: str, limits: Limits = DEFAULT_LIMITS, functions: HostFunctions | None = None) -> None:
        self.text = text
        self._limits = limits
        self._functions = dict(functions) if functions else None
        self._formula = _formula(text, "<expression>", limits, functions)
        # None while calls bring arrays. A wrong guess costs only time.
        self._on_numbers: Code | None = self._formula.code
        self.inputs = _without_constants(self._formula.inputs)

    def __repr__(self) -> str:
        return f"windlang.compile({self.text!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Expression, (self.text, self._limits, self._functions)

    def __call__(self, data: Any = None, /, **variables: Any) -> Any:
        """Evaluate on `data` (an array of rows by channels, a frame, a mapping or a Table) and named values."""
        if data is None and (code := self._on_numbers) is not None:
            try:
                result = code(variables)
                if type(result) is float or type(result) is bool:
                    return result
            except (KeyError, ArithmeticError, RecursionError, WindlangError):
                pass
        return self._on_arrays(data, variables)

    def _on_arrays(self, data: Any, variables: dict[str, Any]) -> Any:
        path = self._formula.fast_path if data is None and not self._on_numbers else None
        if path and (found := path.blocks.evaluate([*map(variables.get, path.names)])):
            return found[0]
        result = self.evaluate(data, variables, python_warning)
        had_numbers = all(isinstance(variables.get(name), float | int) for name in self.inputs)
        self._on_numbers = self._formula.code if had_numbers else None
        return result

    def evaluate(self, data: Any, variables: Mapping[str, Any], warn: Warn) -> Any:
        """The same as calling it, with warnings sent to `warn(message, hint, location)`."""
        value, context = value_of(self, data, variables, warn)
        columns = context.table.columns if context.table is not None else ()
        return handed_over(value, [*map(bare, context.variables.values()), *columns])


def value_of(expression: Expression, data: Any, variables: Mapping[str, Any], warn: Warn) -> tuple[Value, Context]:
    """An expression's value with its unit, for the shell. It is no part of the public API."""
    formula = expression._formula
    with placed(formula.span):
        if data is None and "data" not in formula.inputs:
            data = variables.get("data")
        if _is_mapping(data):
            data, variables = None, {**_numbered(data), **variables}
        context = _context(formula, data, variables, warn)
    has_arrays = context.table is not None or any(
        isinstance(bare(each), np.ndarray) for each in context.variables.values()
    )
    return formula.evaluate_fast(context) if has_arrays else formula.evaluate(context), context


class Channels:
    """A compiled list of channel equations: reusable, thread-safe and picklable."""

    def __init__(
        self, equations: Equations, limits: Limits = DEFAULT_LIMITS, functions: HostFunctions | None = None
    ) -> None:
        if not all(isinstance(each, list | tuple) and [*map(type, each)] == [str] * 3 for each in equations):
            raise WindlangError("each channel is three strings: title, units and equation")
        self._limits = limits
        self._functions = dict(functions) if functions else None
        self._calculation = Calculation(
            [
                Equation(title, units, _formula(text, f"<{title}>", limits, functions))
                for title, units, text in equations
            ]
        )
        self._reads = tuple(dict.fromkeys(name for each in self._calculation.equations for name in each.formula.inputs))
        titles = {title for title, _, _ in equations}
        self.inputs = tuple(name for name in _without_constants(self._reads) if name not in titles)

    def __reduce__(self) -> tuple[Any, ...]:
        equations = [(title, units, formula.span.text) for title, units, formula in self._calculation.equations]
        return Channels, (equations, self._limits, getattr(self, "_functions", None))  # the first release had none

    def __call__(self, data: Any, /, **variables: Any) -> Table:
        """`data` as a Table, with the channels added."""
        if _is_mapping(data):
            warn_of_other_indexes(data.items(), python_warning)
            columns = {str(title): as_quantity(from_host(values)) for title, values in data.items()}
            data = Table.of((title, column.label, column.magnitude) for title, column in columns.items())
        table = data if isinstance(data, Table) else _frame(data).table
        self._limits.check("array", len(table) * len(self._calculation.equations), "values")
        context = Context(_given(variables, self._reads), table, limits=self._limits)
        return untimed(self._calculation.apply(context))


def cached_expression(text: str) -> Expression:
    return _cached(text) if isinstance(text, str) else Expression(text)


_cached = lru_cache(maxsize=256)(Expression)


def _formula(text: str, name: str, limits: Limits, functions: HostFunctions | None) -> Formula:
    if not isinstance(text, str):
        raise WindlangError(f"an expression is a string, not a {type(text).__name__}")
    return Formula(Source(text.replace("\r", " "), name).whole, Dialect.EMBEDDED, limits, declared_functions(functions))


def _without_constants(names: Iterable[str]) -> tuple[str, ...]:
    discovery.load_core()
    constants = {name for name, built_in in registry.VARIABLES.items() if built_in.constant}
    return tuple(name for name in names if name.upper() not in constants)


def _is_mapping(data: Any) -> bool:
    return isinstance(data, Mapping) and not isinstance(data, Table) and not frame_of(data)


def _numbered(data: Mapping[Any, Any]) -> dict[str, Any]:
    """A mapping's values by name. They are C1, C2 and so on in their order, unless it numbers them itself."""
    named = {f"C{key}" if isinstance(key, int) else str(key): value for key, value in data.items()}
    if any(map(CHANNEL_NUMBER.fullmatch, named)):
        return named
    return {f"C{number}": value for number, value in enumerate(data.values(), start=1)} | named


def _context(formula: Formula, data: Any, variables: Mapping[str, Any], warn: Warn) -> Context:
    """Only what is read is converted, so that a host can pass all that it has."""
    reads, given = formula.inputs, _given(variables, formula.inputs)
    context = Context(given, limits=formula.limits, warn=warn)
    context.span, context.other_names = formula.span, variables
    frame = None if data is None or isinstance(data, Table) else _frame(data)
    if len(given) + (frame is not None) > 1:
        warn_of_other_indexes([("the data", frame), *((name, variables[name]) for name in given)], context.warn)
    if frame is None or "data" in reads or _draws(reads):
        context.table = frame.table if frame else data
        if context.table is not None:
            given.setdefault("data", context.table)
        return context
    context.timeline = frame.timeline
    for name in reads:
        if name in given or (name.lower() in given and CHANNEL_NUMBER.fullmatch(name)):
            continue
        if (at := _position(name, frame.titles)) is not None:
            given[name] = frame.channel(at)
            if CHANNEL_NUMBER.fullmatch(name):
                context.warn_of_title(frame.titles, at + 1, formula.span)
        elif context.table is None and (name not in registry.VARIABLES or name in frame.titles):
            context.table = Table.of((title, "", ()) for title in frame.titles)  # for the error, which lists them
    return context


def _position(name: str, titles: tuple[str, ...]) -> int | None:
    """Where the one column is that a name means, by the rules of `Context.lookup`."""
    if number := CHANNEL_NUMBER.fullmatch(name):
        return int(number[1]) - 1 if 1 <= int(number[1]) <= len(titles) else None
    if name not in titles and not (name in registry.VARIABLES and registry.VARIABLES[name].constant):
        name, titles = name.upper(), tuple(map(str.upper, titles))
    return titles.index(name) if titles.count(name) == 1 else None


def _draws(reads: Sequence[str]) -> bool:
    return any(name.upper() == "RAND" for name in reads)


def _given(variables: Mapping[str, Any], reads: Sequence[str]) -> dict[str, Value]:
    needed = [*reads, *(name.lower() for name in reads if CHANNEL_NUMBER.fullmatch(name))]
    if _draws(reads):  # it takes its length from the arrays
        needed += [name for name, value in variables.items() if name != "data" and np.ndim(value)]
    for name in needed:
        if variables.get(name, 0) is None:
            raise WindlangError(f"{name} is None", "pass a number or an array; NaN stands for a missing value")
    return {name: from_host(variables[name]) for name in needed if name in variables}


def _frame(data: Any) -> HostFrame:
    if frame := frame_of(data):
        return frame
    value = plain(from_host(data))
    try:
        rows = np.asarray(value, dtype=np.float64)
    except (ValueError, TypeError):
        rows = np.empty(())
    if rows.ndim != 2:
        hint = "pass a DataFrame, a mapping, a Table or a 2-D array; one record is [[...]] and one channel is C1=..."
        raise WindlangError("data must have rows and channels", hint)
    return HostFrame((f"C{number}" for number in range(1, rows.shape[1] + 1)), lambda at: rows[:, at])


def handed_over(value: Value, inputs: Sequence[object]) -> Any:
    """An array result is the caller's own to change, so it is writable and never a view of an input."""
    result = plain(value)
    if not isinstance(result, np.ndarray):
        return result
    owner = result if result.base is None else result.base
    if not (isinstance(owner, np.ndarray) and owner.flags.writeable and owner.size == result.size):
        return result.copy()
    if any(isinstance(each, np.ndarray) and np.may_share_memory(each, result) for each in inputs):
        return result.copy()
    result.flags.writeable = True
    return result
