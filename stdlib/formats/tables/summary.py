"""What `windlang check` shows of a table that was read: its time and its channels."""

import numpy as np

from windlang.stdlib.errors import Warn, WindlangError
from windlang.stdlib.series.clocks import find_clock
from windlang.stdlib.series.time_base import check_rising, describe_gaps, usual_step
from windlang.stdlib.table import Column, Table, is_text


def describe_time(table: Table, warn: Warn) -> str:
    """A fault in the time is a warning, since much can be done without one."""
    clock = find_clock(table)
    if clock is None:
        return "time: none; time= names its channel or gives its step"
    titles = ", ".join(table.titles[number - 1] for number in clock.numbers)
    try:
        times, how, _ = clock.read()
        check_rising(times)
    except WindlangError as error:
        warn(f"the time cannot be used: {error.message}", error.hint)
        return f"time: {titles}, which cannot be used as it is"
    if len(times) < 2:
        return f"time: {titles} ({how})"
    steps = describe_gaps(times) or f"steps of {usual_step(times):.6g} s"
    return f"time: {titles} ({how}), {times[-1] - times[0]:.10g} s long, with {steps}"


def describe_channels(table: Table) -> list[str]:
    """A line for each channel, with its number, title, units and range."""
    titles, units = (max(map(len, texts), default=0) for texts in (table.titles, table.units))
    return [
        f"{f'C{number}':<5} {title:<{titles}}  {f'[{unit}]' if unit else '':<{units + 2}}  {_contents(values)}"
        for number, (title, unit, values) in enumerate(table.channels(), 1)
    ]


def _contents(values: Column) -> str:
    if not len(values):
        return "nothing"
    if is_text(values):
        return f"text, from {str(values[0])[:30]!r}"
    missing = np.count_nonzero(np.isnan(values))
    span = f"{np.fmin.reduce(values):.6g} to {np.fmax.reduce(values):.6g}"
    return "nothing" if missing == len(values) else f"{span}, {missing:,} missing" if missing else span
