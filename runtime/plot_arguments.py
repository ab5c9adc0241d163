"""Makes a figure of what follows PLOT. Arrays carry no names, so these come from the tables and the typed text."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from windlang.lang import nodes
from windlang.lang.nodes import Expression
from windlang.runtime import registry
from windlang.runtime.library.core.tables import channel_number
from windlang.runtime.pictures import figure_of
from windlang.runtime.places import error_at, excerpt, placed
from windlang.runtime.values import Value, items_of, noun
from windlang.runtime.workspace import Workspace
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.plots.figure import Figure
from windlang.stdlib.plots.views import Quantity, Trace, overlaid, panels_by_units, quantity, row_numbers, trace_in
from windlang.stdlib.table import Table

_UNIT_CONSTANTS = {"KW": "kW", "MPH": "mph", "FT": "ft", "LBF": "lbf"}


class Typed(NamedTuple):
    """A value, and the expression that gave it."""

    value: Value
    node: Expression
    name: str


class _Placed(NamedTuple):
    quantity: Quantity
    table: Table | None  # whose rows the values go with


def figure_of_arguments(workspace: Workspace, values: Sequence[Value]) -> Figure:
    """`values` are the unnamed arguments of the command under way."""
    written = [argument.value for argument in workspace.written_arguments]
    given = [Typed(value, node, excerpt(node.span)) for value, node in zip(values, written, strict=False)]
    first, rest = given[0], given[1:]
    if isinstance(first.value, Table) and rest and all(_is_pick(each.value) for each in rest):
        return _picked_channels(first.value, rest)
    if rest and (isinstance(first.value, np.ndarray) or _is_words(first.value)):
        x = _placed(workspace, first)
        return _arrays(x, [(_placed(workspace, y), y) for each in rest for y in _items(each)])
    items = [item for each in given for item in _items(each)]
    if isinstance(items[0].value, np.ndarray):
        return _arrays(None, [(_placed(workspace, y), y) for y in items])
    figures = [_figure(workspace, item) for item in items]
    return figures[0] if len(figures) == 1 else overlaid(figures, _distinct_names(items))


def _is_words(value: Value) -> bool:
    return type(value) is tuple and all(isinstance(item, str) for item in value)


def _is_pick(value: Value) -> bool:
    return isinstance(value, str | float | np.ndarray) or (type(value) is tuple and all(map(_is_pick, value)))


def _items(typed: Typed) -> list[Typed]:
    """The values in a list, or a value that is no list by itself."""
    value, node = typed.value, typed.node
    kind = registry.kind_of(value)
    if type(value) is not tuple and not (kind and kind.items and not isinstance(value, tuple(registry.PLOTTERS))):
        return [typed]
    values = list(items_of(value))
    if not values:
        raise error_at(node.span, "this list is empty, so there is nothing to draw")
    if isinstance(node, nodes.Items):
        listed = [Typed(item, own, excerpt(own.span)) for item, own in zip(values, node.items, strict=True)]
    else:
        inner = node.item if isinstance(node, nodes.Comprehension) else node
        listed = [Typed(item, inner, f"{excerpt(inner.span)} [{at}]") for at, item in enumerate(values, start=1)]
    return [item for each in listed for item in _items(each)]


def _figure(workspace: Workspace, typed: Typed) -> Figure:
    if isinstance(typed.value, str):
        hint = 'name a channel without quotes, or after its table: PLOT data, "title"; a file goes in file="name.png"'
        raise error_at(typed.node.span, "a string has no picture", hint)
    with placed(typed.node.span):
        return figure_of(workspace, typed.value)


def _distinct_names(items: Sequence[Typed]) -> list[str]:
    """Variables go by the user's names. Other values go by their own, where those tell them apart."""
    own = [item.name if item.name.isidentifier() else getattr(item.value, "name", "") for item in items]
    return own if all(own) and len(set(own)) == len(own) else [item.name for item in items]


def _picked_channels(table: Table, picks: Sequence[Typed]) -> Figure:
    """A lone pick is drawn against the table's own axis. Of several, the first is x."""
    chosen = []
    for pick in picks:
        with placed(pick.node.span):
            channels = items_of(pick.value) if isinstance(pick.value, np.ndarray | tuple) else [pick.value]
            chosen.append([quantity(table, channel_number(table, channel)) for channel in channels])
            if not chosen[-1]:
                raise WindlangError("this list is empty, so there is nothing to draw")
    x = chosen.pop(0)[0] if len(chosen) > 1 and len(chosen[0]) == 1 else None
    return Figure(table.name, panels_by_units([trace_in(table, y, x) for ys in chosen for y in ys]))


def _arrays(x: _Placed | None, ys: Sequence[tuple[_Placed, Typed]]) -> Figure:
    traces = []
    for (y, table), typed in ys:
        if x and len(x.quantity.values) != len(y.values):
            message = f"{y.name} has {len(y.values)} values, but {x.quantity.name} has {len(x.quantity.values)}"
            raise error_at(
                typed.node.span, message, "the first array is x; PLOT [a, b] draws each against its own axis"
            )
        table = (x.table or table) if x else table
        if table is not None:
            traces.append(trace_in(table, y, x.quantity if x else None))
        else:
            traces.append(Trace(x.quantity if x else row_numbers(len(y.values)), y))
    if len({trace.y.name for trace in traces}) < len(traces):  # the same channel of several tables
        traces = [
            each._replace(y=each.y._replace(name=typed.name)) for each, (_, typed) in zip(traces, ys, strict=True)
        ]
    return Figure("", panels_by_units(traces))


def _placed(workspace: Workspace, typed: Typed) -> _Placed:
    """Name an array: as the channel that it is, or else as it was typed."""
    values = np.array(typed.value) if _is_words(typed.value) else typed.value
    if not isinstance(values, np.ndarray) or values.ndim != 1:
        hint = 'write PLOT x, y with two arrays, or PLOT table, "x", "y"; a file goes in file="name.png"'
        raise error_at(typed.node.span, f"expected an array to draw, found {noun(values)}", hint)
    read = list(_tables_read(workspace, typed.node))
    held = [value for value in (workspace.table, *workspace.state.variables.values()) if isinstance(value, Table)]
    for table in (*read, *held):
        for channel in table.channels():
            if channel[2] is values:
                return _Placed(Quantity(*channel), table)
    source = next((table for table in read if len(table) == len(values) and _keeps_rows(typed.node)), None)
    return _Placed(Quantity(*_name_and_units(typed), values), source)


def _tables_read(workspace: Workspace, node: Expression) -> Iterator[Table]:
    """The tables whose channels an expression reads as they stand. A DEF's own variables are out of reach."""
    for part in nodes.walk(node):
        match part:
            case nodes.Field(target=nodes.Name(name)) | nodes.Index(target=nodes.Name(name)):
                with suppress(WindlangError):
                    if isinstance(value := workspace.lookup(name), Table):
                        yield value
            case nodes.ChannelNumber() if workspace.table is not None:
                yield workspace.table
            case nodes.Name(name) if workspace.table is not None and name not in workspace.state.variables:
                if workspace.table.matches(name):
                    yield workspace.table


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


def _name_and_units(typed: Typed) -> tuple[str, str]:
    """`sweep.power / KW` is power in kW. Other arithmetic has no known units, and stands as typed."""
    match typed.node:
        case nodes.Operation(first, (nodes.Step("/", nodes.Name(constant)),)) if constant in _UNIT_CONSTANTS:
            name = first.field.text if isinstance(first, nodes.Field) else excerpt(first.span)
            return name, _UNIT_CONSTANTS[constant]
    return typed.name, ""
