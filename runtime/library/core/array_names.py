"""An array carries no name or units. PLOT finds them in the table that it belongs to, or in the text as typed."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from windlang.lang import nodes
from windlang.lang.nodes import Expression
from windlang.runtime.declare import registry
from windlang.runtime.places import excerpt
from windlang.runtime.session.workspace import Workspace
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.plots.views import Quantity, quantity
from windlang.stdlib.table import Column, Table

_UNIT_CONSTANTS = {"KW": "kW", "MPH": "mph", "FT": "ft", "LBF": "lbf"}


class NamedArray(NamedTuple):
    quantity: Quantity
    table: Table | None  # whose rows the values go with


class ArrayNames:
    """Names the arrays of one command. A DEF's own variables are out of its reach, so those stand as typed."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._tables: dict[str, Table | None] = {}

    def find(self, values: Column, node: Expression, typed: str) -> NamedArray:
        read = list(self._tables_read(node))
        workspace = self._workspace
        held = [value for value in (workspace.table, *workspace.state.variables.values()) if isinstance(value, Table)]
        # `sweep` is made anew for each read, so its channels are only equal to those that were given.
        if isinstance(node, nodes.Field) and isinstance(node.target, nodes.Name) and read:
            numbers = read[0].matches(node.field.text)
            if numbers and np.array_equal(read[0][numbers[0]], values, equal_nan=values.dtype.kind == "f"):
                return NamedArray(quantity(read[0], numbers[0]), read[0])
        for table in (*read, *held):
            for channel in table.channels():
                if channel[2] is values:
                    return NamedArray(Quantity(*channel), table)
        source = next((table for table in read if len(table) == len(values) and _keeps_rows(node)), None)
        return NamedArray(Quantity(*(_in_other_units(node) or (typed, "")), values), source)

    def _tables_read(self, node: Expression) -> Iterator[Table]:
        """The tables whose channels an expression names."""
        current, variables = self._workspace.table, self._workspace.state.variables
        for part in nodes.walk(node):
            match part:
                case nodes.Field(target=nodes.Name(name)) | nodes.Index(target=nodes.Name(name)):
                    if (table := self._table_called(name)) is not None:
                        yield table
                case nodes.ChannelNumber() if current is not None:
                    yield current
                case nodes.Name(name) if current is not None and name not in variables and current.matches(name):
                    yield current

    def _table_called(self, name: str) -> Table | None:
        if name not in self._tables:
            self._tables[name] = None
            with suppress(WindlangError):
                value = self._workspace.lookup(name)
                self._tables[name] = value if isinstance(value, Table) else None
        return self._tables[name]


def _keeps_rows(node: Expression) -> bool:
    """Whether each value stays in its row, as in 2*x or a filtered x. SORT(x) against time would be false."""
    for part in nodes.walk(node):
        match part:
            case nodes.Call(function=word):
                called = registry.find_function(word.text)
                if not (called and (called.elementwise or called.name == "WHERE" or called.area == "series")):
                    return False
            case nodes.Index(position=position) if not isinstance(position, nodes.String | nodes.Number):
                return False
    return True


def _in_other_units(node: Expression) -> tuple[str, str] | None:
    """`sweep.power / KW` is power in kW. Other arithmetic has no known units."""
    match node:
        case nodes.Operation(first, (nodes.Step("/", nodes.Name(constant)),)) if constant in _UNIT_CONSTANTS:
            name = first.field.text if isinstance(first, nodes.Field) else excerpt(first.span)
            return name, _UNIT_CONSTANTS[constant]
    return None
