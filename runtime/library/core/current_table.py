"""Making tables, and the current table."""

from typing import Any

import numpy as np

from windlang.lang.nodes import Form
from windlang.runtime.declare.declarations import command, function, value_kind, variable
from windlang.runtime.declare.parameters import Many, Named, Parameter, Tabular, Text
from windlang.runtime.evaluate.context import Context
from windlang.runtime.session.workspace import CurrentTable, Workspace
from windlang.runtime.values.model import Value, is_numeric, items_of, noun, text_of
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.table import Table

_SAMPLE = "LOAD TABLE(Time=[0, 1, 2], Speed=[4, 5, 7])"


class ChannelValues(Parameter):
    """What can fill a channel: a number, a string, an array, or a list of strings."""

    expected = "a number, a string, an array or a list of strings"

    def convert(self, value: Value) -> Any:
        labels = type(value) is tuple and all(isinstance(item, str) for item in value)
        if not (labels or isinstance(value, float | bool | str | np.ndarray)):
            raise self.refuse(value)
        return np.asarray(value)


@value_kind(Table, "a table")
def show_table(table: Table) -> list[Table]:
    return [table]


def _make_current(workspace: Workspace, table: Value) -> None:
    if not isinstance(table, Table):
        raise WindlangError(f"data is the current table, so it cannot be {noun(table)}", "choose another name")
    workspace.put(CurrentTable(table))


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
def add_channel(workspace: Workspace, title: str, units: str, values: Any) -> None:
    """Add a calculated channel to the current table."""
    table = current_table(workspace)
    if title in table:
        hint = f"reach them as C{table.matches(title)[0]} and C{len(table.titles) + 1}"
        workspace.warn(f"there is already a channel titled {title}", hint, workspace.location("title"))
    elif title in workspace.state.variables:
        workspace.warn(f"the variable {title} hides this channel", f"write data.{title} for the channel")
    workspace.put(CurrentTable(table.with_channel(title, units, values)))


@function(
    "TABLE",
    Named(ChannelValues("title")),
    Parameter("units", default=None, about="a list with one string for each channel"),
    example='PRINT TABLE(wind=[4, 8], power=[1.5, 12], units=["m/s", "kW"])',
)
def make_table(context: Context, channels: dict[str, Any], units: Value) -> Table:
    """A table with a channel for each named array. A single value fills its channel."""
    units = ("",) * len(channels) if units is None else (units,) if isinstance(units, str) else units
    if type(units) is not tuple or len(units) != len(channels) or not all(isinstance(unit, str) for unit in units):
        raise WindlangError(f"units must be a list of {len(channels)} strings", argument="units")
    rows = next((len(values) for values in channels.values() if values.ndim), 1)
    context.limits.check("array", rows * len(channels), "values")
    columns = tuple(values if values.ndim else np.full(rows, values) for values in channels.values())
    return Table(tuple(channels), units, columns)


@function(
    "SELECT",
    Tabular("table"),
    Many(Parameter("pick", about="a title, a channel number, a list of them, or a condition on the rows")),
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
        table = table.with_channels(numbers)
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
