"""The `time=` argument that time-series functions share."""

import math
from contextlib import suppress
from typing import Any

import numpy as np

from windlang.runtime.declare.parameters import Numbers
from windlang.runtime.evaluate.context import Context
from windlang.runtime.values.model import Value
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.series.clocks import seconds_in
from windlang.stdlib.series.time_base import check_rising, even_step, seconds_of_stamps, time_channel
from windlang.stdlib.table import Table


class Time(Numbers):
    """A step in s, an array of times in s, or a channel of ISO time stamps."""

    expected = "a time step or an array of times"

    def convert(self, value: Value) -> Any:
        if isinstance(value, np.ndarray) and value.dtype.kind == "U":
            return seconds_of_stamps(value)
        time = super().convert(value)
        if time.ndim == 0 and time <= 0:
            raise self.refuse(value, "above 0")
        return time


TIME = Time(
    "time", unit="s", default=None, about="the times, or their step; by default the time of the channel's table"
)


def times_of(context: Context, time: Floats | None, rows: int, table: Table | None = None) -> Floats:
    """The rising times of `rows` samples, in s. Without `time` they are those of `table`, or as `timed_by` says."""
    if time is None:
        time = _default_times(timed_by(context, rows) if table is None else table, rows)
    elif time.ndim == 0:
        with np.errstate(over="ignore"):
            time = time * np.arange(rows)
    elif len(time) != rows:
        raise WindlangError(f"there are {len(time)} times for {rows} values", argument="time")
    else:
        time = _in_seconds(time, context.owner_of(time) if table is None else table)
    check_rising(time)
    return time


def timed_by(context: Context, rows: int) -> Table | None:
    """The table whose time a call's arrays go with: the one that they are channels of, or else the current one."""
    owner = context.owner_of(*context.arguments)
    if owner is not None:
        return owner
    tables = [table for table in (context.table, *context.recent_tables) if table is not None and len(table) == rows]
    if tables and tables[0] is context.table and (ours := _duration(tables[0])):
        others = filter(None, map(_duration, tables[1:]))
        if not all(math.isclose(ours, theirs, rel_tol=1e-6) for theirs in others):
            message = "this takes the current table's time, but another table of the same length has other steps"
            context.warn(message, "give the times or their step: time=other.Time")
    return context.table


def _duration(table: Table) -> float | None:
    with suppress(WindlangError):
        times = time_channel(table)
        return float(times[-1]) - float(times[0]) if times is not None and len(times) else None
    return None


def step_of(context: Context, time: Floats | None, rows: int, table: Table | None = None) -> float:
    """The time step in s, for an analysis that needs even steps. Uneven ones are an error."""
    return float(time) if time is not None and time.ndim == 0 else even_step(times_of(context, time, rows, table))


def _in_seconds(time: Floats, table: Table | None) -> Floats:
    """A channel of the table may be in minutes or hours."""
    units = next((units for _, units, column in table.channels() if column is time), "") if table is not None else ""
    with np.errstate(over="ignore"):
        return time * (seconds_in(units) or 1.0)


def _default_times(table: Table | None, rows: int) -> Floats:
    hint = "give the times or their step in s: time=0.05"
    if table is None:
        raise WindlangError("this needs the time, and there is no current table to take it from", hint)
    if len(table) != rows:
        raise WindlangError(f"this needs the time of {rows} values, but the current table has {len(table)} rows", hint)
    times = time_channel(table)
    if times is None:
        raise WindlangError("this needs the time, and the table has no channel titled Time", hint)
    return times
