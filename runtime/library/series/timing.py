"""The `time=` argument that time-series functions share, and the time that their values have without it."""

from typing import Any

import numpy as np

from windlang.runtime.declare.parameters import Numbers
from windlang.runtime.evaluate.context import Context
from windlang.runtime.places import excerpt
from windlang.runtime.values.model import Value
from windlang.runtime.values.quantity import Quantity, labelled
from windlang.runtime.values.timeline import NO_ORDER, Timeline, timeline_of
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.series.clocks import seconds_in
from windlang.stdlib.series.time_base import check_rising, even_step, find_time, seconds_of_stamps
from windlang.stdlib.table import Table

_HINT = "give the times or their step in s: time=0.05"
_UNIX_MILLISECONDS = 6.3e11  # from 1990 on; as seconds, it would be 20,000 years


class Time(Numbers):
    """A step, an array of times, or a channel of time stamps. Any unit of time becomes seconds."""

    expected = "a time step or an array of times"

    def prepare(self, value: Quantity) -> Quantity:
        timeline, seconds = value.timeline, seconds_in(value.label)
        if seconds:
            with np.errstate(over="ignore"):
                return Quantity(value.magnitude * seconds, labelled("s"), timeline, value.title)
        clock = find_time(timeline.table) if timeline and value.title else None
        if timeline and clock and timeline.table.titles[clock[0] - 1] == value.title:
            times = timeline.seconds()
            assert times is not None
            return Quantity(times, labelled("s"), timeline, value.title)
        return value

    def convert(self, value: Value) -> Any:
        if isinstance(value, np.ndarray) and value.dtype.kind == "U":
            return seconds_of_stamps(value)
        time = super().convert(value)
        if time.ndim == 0 and time <= 0:
            raise self.refuse(value, "above 0")
        if time.ndim and time.size and time.flat[0] > _UNIX_MILLISECONDS:
            hint = "state their unit, such as time=stamps*1[ms], or count from the first"
            raise WindlangError(f"times from {time.flat[0]:.4g} are too large to be seconds", hint)
        return time


TIME = Time("time", unit="s", shares_rows=False, default=None, about="the times, or their step; by default its own")


def times_of(context: Context, time: Floats | None, rows: int, argument: str = "x") -> Floats:
    """The rising times, in s, of the `rows` samples of an argument."""
    if time is None:
        time = own_times(context, rows, argument)
        if time is None:
            raise WindlangError(f"this needs the time, and {_why_no_time(context, rows, argument)}", _HINT)
    elif time.ndim == 0:
        with np.errstate(over="ignore"):
            time = time * np.arange(rows)
    elif len(time) != rows:
        raise WindlangError(f"there are {len(time)} times for {rows} values", argument="time")
    check_rising(time)
    return time


def step_of(context: Context, time: Floats | None, rows: int) -> float:
    """The time step in s, for an analysis that needs even steps. Uneven ones are an error."""
    return float(time) if time is not None and time.ndim == 0 else even_step(times_of(context, time, rows))


def own_times(context: Context, rows: int, argument: str = "x", *, is_needed: bool = True) -> Floats | None:
    """The times that an argument brings. An array that never had any takes those of the current table.

    So does one that lost them, or whose table has none, but only where a time `is_needed`, and with a warning.
    """
    own = _timeline(context, argument)
    times = own.seconds() if own else None
    if times is not None or isinstance(context.given.get(argument), Table) or (own and not is_needed):
        return times
    times = context.timeline.seconds() if context.timeline else None
    if times is None or len(times) != rows:
        return None
    if own:
        written = excerpt(context.spans[argument])
        context.warn(f"{written} {_how_untimed(own)}, so it is given the time of the current table", _HINT)
    return times


def _timeline(context: Context, argument: str) -> Timeline | None:
    value = context.given.get(argument)
    return timeline_of(value) if isinstance(value, Table) else context.argument(argument).timeline


def _how_untimed(timeline: Timeline) -> str:
    return "lost its time when its rows were rearranged" if timeline is NO_ORDER else "is from a table that has no time"


def _why_no_time(context: Context, rows: int, argument: str) -> str:
    own, table = _timeline(context, argument), context.table
    if own is NO_ORDER:
        return f"{excerpt(context.spans[argument])} {_how_untimed(own)}"
    if own or (table is not None and len(table) == rows):
        return "the table has no channel titled Time"
    if table is None:
        return "there is no current table to take it from"
    return f"these {rows} values have none, while the current table has {len(table)} rows"
