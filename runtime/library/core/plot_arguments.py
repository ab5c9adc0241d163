"""Makes a figure of what follows PLOT."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from windlang.lang import nodes
from windlang.lang.nodes import Expression
from windlang.runtime.declare import registry
from windlang.runtime.library.core.current_table import channel_number
from windlang.runtime.places import error_at, excerpt, placed
from windlang.runtime.session.pictures import figure_of
from windlang.runtime.session.workspace import Workspace
from windlang.runtime.values import kinds
from windlang.runtime.values.model import Value, as_quantity, bare, items_of, noun
from windlang.runtime.values.timeline import NO_ORDER
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.plots.figure import Figure
from windlang.stdlib.plots.views import AxisValues, Trace, overlaid, panels_by_units, quantity, row_numbers, trace_in
from windlang.stdlib.table import Table


class Typed(NamedTuple):
    """A value, and the expression that gave it."""

    value: Value
    node: Expression
    name: str


class NamedArray(NamedTuple):
    quantity: AxisValues
    table: Table | None  # whose rows the values go with


def figure_of_arguments(workspace: Workspace, values: Sequence[Value]) -> Figure:
    """`values` are the unnamed arguments of the command under way."""
    written = [argument.value for argument in workspace.written_arguments]
    given = [Typed(value, node, excerpt(node.span)) for value, node in zip(values, written, strict=False)]
    first, rest = given[0], given[1:]
    if isinstance(first.value, Table) and rest and all(_is_pick(each.value) for each in rest):
        return _picked_channels(first.value, rest)
    if rest and (isinstance(bare(first.value), np.ndarray) or _is_words(first.value)):
        return _arrays(first, [y for each in rest for y in _items(each)])
    items = [item for each in given for item in _items(each)]
    if isinstance(bare(items[0].value), np.ndarray):
        return _arrays(None, items)
    figures = [_figure(workspace, item) for item in items]
    return figures[0] if len(figures) == 1 else overlaid(figures, _distinct_names(items))


def _is_words(value: Value) -> bool:
    return type(value) is tuple and all(isinstance(item, str) for item in value)


def _is_pick(value: Value) -> bool:
    return isinstance(bare(value), str | float | np.ndarray) or (type(value) is tuple and all(map(_is_pick, value)))


def _items(typed: Typed) -> list[Typed]:
    """The values in a list, or a value that is no list by itself."""
    value, node = typed.value, typed.node
    kind = kinds.kind_of(value)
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
            channels = items_of(picked) if isinstance(picked := bare(pick.value), np.ndarray | tuple) else [picked]
            chosen.append([quantity(table, channel_number(table, channel)) for channel in channels])
            if not chosen[-1]:
                raise WindlangError("this list is empty, so there is nothing to draw")
    x = chosen.pop(0)[0] if len(chosen) > 1 and len(chosen[0]) == 1 else None
    return Figure(table.name, panels_by_units([trace_in(table, y, x) for ys in chosen for y in ys]))


def _arrays(first: Typed | None, others: Sequence[Typed]) -> Figure:
    """Arrays against the `first`, or without one each against its own axis."""
    x = _named(first) if first else None
    ys = [_named(typed) for typed in others]
    ambiguous = len({y.name for y, _ in ys}) < len(ys)  # the same channel of several tables
    traces = []
    for (y, table), typed in zip(ys, others, strict=True):
        if x and len(x.quantity.values) != len(y.values):
            message = f"{y.name} has {len(y.values)} values, but {x.quantity.name} has {len(x.quantity.values)}"
            hint = "the first array is x; PLOT [a, b] draws each against its own axis"
            raise error_at(typed.node.span, message, hint)
        y = y._replace(name=typed.name) if ambiguous else y
        table = x.table if x and x.table is not None else table
        if table is None:
            traces.append(Trace(x.quantity if x else row_numbers(len(y.values)), y))
        else:
            traces.append(trace_in(table, y, x.quantity if x else None))
    return Figure("", panels_by_units(traces))


def _named(typed: Typed) -> NamedArray:
    """An array goes by its channel's title, or else as it was typed. Its axis has its unit, if that is known."""
    value = as_quantity(np.array(typed.value) if _is_words(typed.value) else typed.value)
    if not isinstance(value.magnitude, np.ndarray) or value.magnitude.ndim != 1:
        hint = 'write PLOT x, y with two arrays, or PLOT table, "x", "y"; a file goes in file="name.png"'
        raise error_at(typed.node.span, f"expected an array to draw, found {noun(value)}", hint)
    table = None
    if value.timeline and value.timeline is not NO_ORDER:
        whole, rows = value.timeline.table, value.timeline.rows
        table = whole if rows is None else whole.with_rows(rows) if (rows[1:] > rows[:-1]).all() else None
    values = value.magnitude
    if table is not None and value.title in table and len(table.matches(value.title)) == 1:
        # The table's views know its channels by identity, so a picked part is taken from the picked table.
        own = table[value.title]
        values = own if np.array_equal(own, values, equal_nan=own.dtype.kind == values.dtype.kind == "f") else values
    return NamedArray(AxisValues(value.title or typed.name, value.label, values), table)
