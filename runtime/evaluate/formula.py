"""Compiled expressions and lists of channel equations, which run without a session."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from windlang.lang import nodes
from windlang.lang.parser import parse_expression
from windlang.lang.source import Span
from windlang.runtime.evaluate.compiler import Dialect, compile_expression
from windlang.runtime.evaluate.context import Context
from windlang.runtime.places import placed
from windlang.runtime.values.model import Value, is_numeric, noun
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.limits import DEFAULT_LIMITS, Limits
from windlang.stdlib.table import Table

if TYPE_CHECKING:
    from windlang.runtime.evaluate.channel_batch import Graph


class Formula:
    """An expression's tree and code. It keeps nothing between evaluations, and pickles as its text."""

    def __init__(self, span: Span, dialect: Dialect, limits: Limits = DEFAULT_LIMITS) -> None:
        self.span = span
        self.dialect = dialect
        self._limits = limits
        with placed(span):
            limits.check("length", span.end - span.start, "characters")
            self.tree = parse_expression(span, nesting=limits.nesting)
            self._code = compile_expression(self.tree, dialect)
            self.inputs = tuple(dict.fromkeys(_inputs(self.tree, frozenset())))

    def __reduce__(self) -> tuple[Any, ...]:
        return Formula, (self.span, self.dialect, self._limits)

    def evaluate(self, context: Context) -> Value:
        with placed(self.span):
            return self._code(context, {})

    def evaluate_fast(self, context: Context) -> Value:
        """The same, through the graph where the channels are long and ordinary."""
        with placed(self.span):
            results = self._graph.evaluate(lambda tree: _read(context, tree, self.dialect))
        return results[0] if results else self.evaluate(context)

    @cached_property
    def _graph(self) -> "Graph":
        from windlang.runtime.evaluate.channel_batch import Graph

        return Graph([self.tree], lambda tree, position: None)


class Equation(NamedTuple):
    title: str
    units: str
    formula: Formula


class Calculation:
    """Equations that each add a channel to a table, and may read the channels added before them."""

    def __init__(self, equations: Sequence[Equation]) -> None:
        self.equations = tuple(equations)
        self._graphs: dict[tuple[tuple[str, ...], frozenset[str]], Graph] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return Calculation, (self.equations,)

    def apply(self, context: Context) -> Table:
        """The context's table with the new channels."""
        table = context.table
        assert table is not None
        if not self.equations:
            return table
        with placed(self.equations[0].formula.span):
            dialect = self.equations[0].formula.dialect
            columns = self._graph(table, frozenset(context.variables)).evaluate(
                lambda tree: _read(context, tree, dialect)
            )
        if columns is None:
            return self.apply_plainly(context)
        added = ((title, units, column) for (title, units, _), column in zip(self.equations, columns, strict=True))
        return Table.of((*table.channels(), *added), table.name, table.views)

    def apply_plainly(self, context: Context) -> Table:
        """One equation after another, which is what reports undefined rows and faults."""
        table = context.table
        assert table is not None
        for title, units, formula in self.equations:
            value = formula.evaluate(context.with_table(table))
            with placed(formula.span):
                if not is_numeric(value):
                    raise WindlangError(f"{title} must be a number or an array, not {noun(value)}")
                table = table.with_channel(title, units, np.asarray(value, dtype=np.float64))
        return table

    def _graph(self, table: Table, variables: frozenset[str]) -> "Graph":
        from windlang.runtime.evaluate.channel_batch import Graph, UnsuitedError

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

        key = (table.titles, variables)
        graph = self._graphs.get(key) or Graph([equation.formula.tree for equation in self.equations], earlier)
        self._graphs = {key: graph}
        return graph


def _read(context: Context, tree: nodes.Expression, dialect: Dialect) -> Value:
    return compile_expression(tree, dialect)(context, {})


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
