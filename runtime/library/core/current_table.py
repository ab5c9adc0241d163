"""Making tables, and the current table."""

from typing import Any

import numpy as np

from windlang.lang.nodes import Form
from windlang.runtime.declare.declarations import command, function, value_kind, variable
from windlang.runtime.declare.parameters import ANY_UNIT, Many, Named, Parameter, Tabular, Text
from windlang.runtime.evaluate.context import Context
from windlang.runtime.session.workspace import CurrentTable, Workspace
from windlang.runtime.values.fitting import for_channel, in_one_time, warn_of_other_times
from windlang.runtime.values.model import Value, as_quantity, bare, is_numeric, items_of, noun, size_of, text_of
from windlang.runtime.values.quantity import Quantity
from windlang.runtime.values.timeline import timed, timeline_of
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.table import Table

_SAMPLE = "LOAD TABLE(Time=[0, 1, 2], Speed=[4, 5, 7])"


class ChannelValues(Parameter):
    """What can fill a channel: a number, a string, an array, or a list of strings. It keeps its unit."""

    expected = "a number, a string, an array or a list of strings"

    def __init__(self, name: str) -> None:
        super().__init__(name, unit=ANY_UNIT, keeps_units=True)

    def convert(self, value: Value) -> Quantity:
        if type(value) is tuple and all(isinstance(item, str) for item in value):
            return Quantity(np.asarray(value), None)
        if type(value) is tuple and all(isinstance(bare(item), float) for item in value):
            raise WindlangError(f"the numbers of {self.name} have different units", "a channel has one unit")
        if not isinstance(bare(value), float | bool | str | np.ndarray):
            raise self.refuse(value)
        return as_quantity(value)


@value_kind(Table, "a table")
def show_table(table: Table) -> list[Table]:
    return [table]


def _make_current(workspace: Workspace, table: Value) -> None:
    if not isinstance(table, Table):
        raise WindlangError(f"data is the current table, so it cannot be {noun(table)}", "choose another name")
    workspace.table = table


@variable("data", assign=_make_current)
def current_table(workspace: Workspace) -> Table:
    """The current table, whose channels are C1, C2 and their titles. LOAD or assigning to it sets it."""
    if workspace.table is None:
        raise WindlangError("there is no current table", 'LOAD one first: LOAD "run.outb"')
    return workspace.table


@command(
    "CHANNEL",
    Text("title"),
    Text("units"),
    ChannelValues("values"),
    form=Form.CHANNEL,
    example=f'{_SAMPLE}\nCHANNEL "Pressure" "Pa" = 0.5*1.225*Speed^2\nPRINT data',
)
def add_channel(workspace: Workspace, title: str, units: str, values: Quantity) -> None:
    """Add a calculated channel to the current table. Without units, it has those that follow from its equation."""
    table = current_table(workspace)
    if title in table:
        hint = f"reach them as C{table.matches(title)[0]} and C{len(table.titles) + 1}"
        workspace.warn(f"there is already a channel titled {title}", hint, workspace.location("title"))
    elif title in workspace.state.variables:
        workspace.warn(f"the variable {title} hides this channel", f"write data.{title} for the channel")
    span = workspace.spans["values"]
    column, units = for_channel(values, span, title, units, workspace.warn)
    workspace.limits.check("array", len(table) * len(column) if isinstance(column, str) else 0, "characters")
    workspace.put(CurrentTable(table.with_channel(title, units, column)))
    if values.timeline:
        warn_of_other_times(values.timeline, span, timeline_of(table), "the current table", workspace.warn)


@function(
    "TABLE",
    Named(ChannelValues("title")),
    Parameter("units", keeps_units=True, default=None, about="a list with one string for each channel"),
    example='PRINT TABLE(wind=[4, 8], power=[1.5, 12], units=["m/s", "kW"])',
)
def make_table(context: Context, channels: dict[str, Quantity], units: Any) -> Table:
    """A table with a channel for each named array. A single value fills its channel.

    A channel for which `units` has none takes the unit of its values.
    """
    units = ("",) * len(channels) if units is None else (units,) if isinstance(units, str) else units
    if type(units) is not tuple or len(units) != len(channels) or not all(isinstance(unit, str) for unit in units):
        raise WindlangError(f"units must be a list of {len(channels)} strings", argument="units")
    spans, columns = context.spans_of_many, []
    for (title, value), label, span in zip(channels.items(), units, spans, strict=True):
        values, label = for_channel(value, span, title, label, context.warn)
        columns.append((title, label, np.asarray(values)))
    rows = next((len(values) for _, _, values in columns if values.ndim), 1)
    size = sum(rows * size_of(values.reshape(-1)[:1]) for _, _, values in columns)
    context.limits.check("array", size, "values")
    table = Table.of(
        (title, label, values if values.ndim else np.full(rows, values)) for title, label, values in columns
    )
    return timed(table, in_one_time(list(channels.values()), spans, context.warn))


@function(
    "SELECT",
    Tabular("table"),
    Many(Parameter("pick", unit="-", about="a title, a channel number, a list of them, or a condition on the rows")),
    example=f'{_SAMPLE}\nPRINT SELECT(data, "Speed", Time >= 1)',
)
def select(context: Context, table: Table, picks: tuple[Value, ...]) -> Table:
    """Part of a table: the channels named by title or number, and the rows where every condition holds."""
    numbers, rows = [], None
    for pick in picks:
        if isinstance(pick, np.ndarray) and pick.dtype.kind == "b":
            if pick.shape != (len(table),):
                raise WindlangError(f"the condition has {pick.size} rows, but the table has {len(table)}")
            rows = pick if rows is None else rows & pick
        else:
            channels = items_of(pick) if isinstance(pick, np.ndarray | tuple) else (pick,)
            numbers += [channel_number(table, channel) for channel in channels]
    if numbers:
        context.limits.check("array", len(table) * len(numbers) if len(numbers) > len(table.titles) else 0, "values")
        table = timed(table.with_channels(numbers), timeline_of(table))
    return table if rows is None else table.with_rows(rows)


def channel_number(table: Table, channel: Value) -> int:
    """The number of a channel that a script gives by title or by number."""
    if isinstance(channel, str):
        return table.number(channel)
    if type(channel) is not float or not channel.is_integer():
        found = text_of(channel) if is_numeric(channel) and np.ndim(channel) == 0 else noun(channel)
        raise WindlangError(f"expected a channel's title or number, found {found}", "put a title in quotes")
    return table.number(int(channel))


@function("TITLES", Tabular("table"), example=f"{_SAMPLE}\nPRINT TITLES(data)")
def titles(context: Context, table: Table) -> tuple[str, ...]:
    """The titles of a table's channels, as a list."""
    return table.titles


@function("UNITS", Tabular("table"), example=f"{_SAMPLE}\nPRINT UNITS(data)")
def units_of(context: Context, table: Table) -> tuple[str, ...]:
    """The units of a table's channels, as a list."""
    return table.units
