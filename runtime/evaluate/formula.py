"""Compiled expressions and lists of channel equations, which run without a session."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from windlang.lang import nodes
from windlang.lang.parser import parse_expression
from windlang.lang.source import Span
from windlang.runtime.declare.registry import Declaration
from windlang.runtime.evaluate.closures import CONTEXT
from windlang.runtime.evaluate.compiler import Compiler, Dialect
from windlang.runtime.evaluate.context import Context
from windlang.runtime.places import placed
from windlang.runtime.values.fitting import for_channel
from windlang.runtime.values.model import Value, as_quantity, bare, is_numeric, noun
from windlang.runtime.values.quantity import Quantity
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Location, WindlangError
from windlang.stdlib.limits import DEFAULT_LIMITS, Limits
from windlang.stdlib.table import Table

if TYPE_CHECKING:
    from windlang.runtime.evaluate.blocks import Blocks

_Notice = tuple[str, str, Location | None]
_Earlier = Callable[[nodes.Expression, int], int | None]


class Formula:
    """An expression's tree and code. It keeps no values between evaluations, and pickles as its text."""

    def __init__(
        self,
        span: Span,
        dialect: Dialect,
        limits: Limits = DEFAULT_LIMITS,
        functions: Mapping[str, Declaration] | None = None,
    ) -> None:
        self.span = span
        self.dialect = dialect
        self.limits = limits
        with placed(span):
            limits.check("length", span.end - span.start, "characters")
            self.tree = parse_expression(span, nesting=limits.nesting)
            self.code = Compiler(dialect, None, functions).compile(self.tree)
            self.inputs = tuple(dict.fromkeys(_inputs(self.tree, frozenset())))
        calls = (node for node in nodes.walk(self.tree) if isinstance(node, nodes.Call))
        self.calls_host = bool(functions) and any(call.function.text.upper() in (functions or ()) for call in calls)

    def __reduce__(self) -> tuple[Any, ...]:
        return Formula, (self.span, self.dialect, self.limits)

    def evaluate(self, context: Context) -> Value:
        with placed(self.span):
            return self.code({**context.variables, CONTEXT: context})

    def evaluate_fast(self, context: Context) -> Value:
        """The same, in blocks where the channels are ordinary."""
        results = self.fast_path and self.fast_path.evaluate(context, self.evaluate)
        return results[0] if results else self.evaluate(context)

    @cached_property
    def fast_path(self) -> "FastPath | None":
        return FastPath.of([self], lambda tree, position: None)


class FastPath:
    """The block-wise evaluation of some formulas. It knows no units, so the general code checks those once."""

    def __init__(self, blocks: "Blocks", dialect: Dialect) -> None:
        self.blocks = blocks
        trees = blocks.graph.inputs.values()
        self.names = [name for tree in trees for name in _inputs(tree, frozenset())]
        self._reads = [Compiler(dialect).compile(tree) for tree in trees]
        self._last_units: tuple[object, list[_Notice] | None] = None, []

    @classmethod
    def of(cls, formulas: Sequence[Formula], earlier: _Earlier) -> "FastPath | None":
        from windlang.runtime.evaluate.blocks import Blocks
        from windlang.runtime.evaluate.graph import Graph, UnsuitedError

        if any(formula.calls_host for formula in formulas):
            return None
        try:
            return cls(Blocks(Graph([formula.tree for formula in formulas], earlier)), formulas[0].dialect)
        except (UnsuitedError, RecursionError):
            return None

    def evaluate(
        self, context: Context, general: Callable[[Context], object], *, has_labels: bool = False
    ) -> list[Floats] | None:
        frame = {**context.variables, CONTEXT: context}
        try:
            inputs = [read(frame) for read in self._reads]
        except WindlangError:
            return None
        units = [value.unit if type(value) is Quantity else None for value in inputs]
        if any(units) or has_labels:
            key = units, context.table and context.table.units
            last, notices = self._last_units
            if key != last:
                notices = None if any(unit and unit.stated for unit in units) else _unit_notices(general, context)
                self._last_units = key, notices
            if notices is None:
                return None
            for notice in notices:
                context.warn(*notice)
        return self.blocks.evaluate(list(map(bare, inputs)))


def _unit_notices(general: Callable[[Context], object], context: Context) -> list[_Notice] | None:
    """What the general code warns of on no rows at all, where only units can be at fault. None if it fails."""
    said: list[_Notice] = []

    def note(message: str, hint: str = "", location: Location | None = None) -> None:
        said.append((message, hint, location))

    def emptied(value: Value) -> Value:
        whole = as_quantity(value)
        return Quantity(whole.magnitude[:0], whole.unit) if isinstance(whole.magnitude, np.ndarray) else value

    variables = {name: emptied(value) for name, value in context.variables.items()}
    table = None if context.table is None else context.table.with_rows(slice(0))
    try:
        general(Context(variables, table, limits=context.limits, warn=note))
    except WindlangError:
        return None
    return said


class Equation(NamedTuple):
    title: str
    units: str
    formula: Formula


class Calculation:
    """Equations that each add a channel to a table, and may read the channels added before them."""

    def __init__(self, equations: Sequence[Equation]) -> None:
        self.equations = tuple(equations)
        self._last_path: tuple[object, FastPath | None] = None, None

    def __reduce__(self) -> tuple[Any, ...]:
        return Calculation, (self.equations,)

    def apply(self, context: Context) -> Table:
        """The context's table with the new channels."""
        table = context.table
        assert table is not None
        if not self.equations:
            return table
        path = self._fast_path(table, frozenset(context.variables))
        has_labels = self.equations[0].formula.dialect is not Dialect.CRUNCH
        columns = path and path.evaluate(context, self.apply_plainly, has_labels=has_labels)
        if not columns or len(columns[0]) != len(table):
            return self.apply_plainly(context)
        titles, units, _ = zip(*self.equations, strict=True)
        return replace(
            table, titles=(*table.titles, *titles), units=(*table.units, *units), columns=(*table.columns, *columns)
        )

    def apply_plainly(self, context: Context) -> Table:
        """One equation after another, which is what reports undefined rows and faults."""
        table = context.table
        assert table is not None
        for title, units, formula in self.equations:
            value = formula.evaluate(context.with_table(table))
            with placed(formula.span):
                if not is_numeric(bare(value)):
                    raise WindlangError(f"{title} must be a number or an array, not {noun(value)}")
                values, _ = for_channel(as_quantity(value), formula.span, title, units, context.warn)
                table = table.with_channel(title, units, np.asarray(values, dtype=np.float64))
        return table

    def _fast_path(self, table: Table, variables: frozenset[str]) -> FastPath | None:
        from windlang.runtime.evaluate.graph import UnsuitedError

        key, path = self._last_path
        if key == (table.titles, variables):
            return path
        titles = [equation.title for equation in self.equations]
        taken = {*map(str.upper, (*table.titles, *variables))}

        def earlier(tree: nodes.Expression, position: int) -> int | None:
            if isinstance(tree, nodes.ChannelNumber):
                added = tree.number - len(table.titles) - 1
                return added if 0 <= added < position and f"C{tree.number}" not in taken else None
            if not isinstance(tree, nodes.Name) or self.equations[position].formula.dialect is Dialect.CRUNCH:
                return None
            alike = [title for title in titles[:position] if title.upper() == tree.name.upper()]
            if alike and (alike != [tree.name] or tree.name.upper() in taken):
                raise UnsuitedError  # which of them is meant is for the general code to say
            return titles.index(tree.name) if alike else None

        path = FastPath.of([equation.formula for equation in self.equations], earlier)
        self._last_path = (table.titles, variables), path
        return path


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
