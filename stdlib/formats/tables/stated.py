"""Applies `missing=`, `dayfirst=` and `time=` to a table, whatever it was read from."""

import re
from dataclasses import replace

import numpy as np

from windlang.stdlib.errors import Warn, WindlangError, listed
from windlang.stdlib.formats.common.numbers import parse_number
from windlang.stdlib.formats.tables.headings import bare_units, title_and_units
from windlang.stdlib.formats.tables.options import ReadOptions
from windlang.stdlib.series.clocks import find_clock
from windlang.stdlib.series.stamps import first_stamp, with_iso_dates
from windlang.stdlib.table import Table


def as_stated(table: Table, options: ReadOptions, warn: Warn) -> Table:
    if options.dayfirst is not None:
        columns = (
            with_iso_dates(each, dayfirst=options.dayfirst) if each.dtype.kind == "U" and first_stamp(each) else each
            for each in table.columns
        )
        table = replace(table, columns=tuple(columns))
    if isinstance(options.time, float):
        table = _with_step(table, options.time)
    elif options.time:
        table = _timed_by(table, options.time)
    if options.missing:
        table = _without_marks(table, options.missing, warn)
    if options.time and (clock := find_clock(table)):
        clock.read()  # a time that was asked for must be one that can be read
    return table


def _with_step(table: Table, step: float) -> Table:
    """The new channel comes last, so that the others keep their numbers."""
    title = next(title for title in ("Time", "Elapsed", f"Elapsed{len(table.titles)}") if not table.matches(title))
    with np.errstate(over="ignore"):
        return replace(table.with_channel(title, "s", step * np.arange(len(table))), timed_by=(title,))


def _timed_by(table: Table, names: tuple[str, ...]) -> Table:
    """Each name is a title or such as C3, and may state the channel's units: `clock [ms]`."""
    units, titles = list(table.units), []
    for name in names:
        title, stated = (name, "") if table.matches(name) else title_and_units(name)
        counted = None if table.matches(title) else re.fullmatch("[Cc]([0-9]{1,6})", title)
        number = table.number(int(counted[1]) if counted else title)
        if len(table.matches(table.titles[number - 1])) > 1:
            message = f"several channels are titled {table.titles[number - 1]}"
            raise WindlangError(message, "give the time a title of its own, or give its step", argument="time")
        titles.append(table.titles[number - 1])
        units[number - 1] = bare_units(stated) or units[number - 1]
    return replace(table, units=tuple(units), timed_by=tuple(titles))


def _without_marks(table: Table, marks: tuple[float | str, ...], warn: Warn) -> Table:
    """The time is left alone, since it may well pass through 9999."""
    numbers = np.array([parse_number(mark) if isinstance(mark, str) else mark for mark in marks])
    numbers = np.append(numbers, numbers[np.abs(numbers) < 3e38].astype(np.float32))  # as binary files hold them
    clock, columns, amid = find_clock(table), list(table.columns), []
    for at, values in enumerate(table.columns):
        if values.dtype.kind != "f" or (clock and at + 1 in clock.numbers):
            continue
        if (marked := np.isin(values, numbers)).any():
            columns[at] = rest = np.where(marked, np.nan, values)
            if ((values[marked] > np.fmin.reduce(rest)) & (values[marked] < np.fmax.reduce(rest))).any():
                amid.append(table.titles[at])
    if amid:
        message = f"missing= also takes values that lie among the others, and so may be real, in {listed(amid)}"
        warn(message, "to blank one channel only, use WHERE(x == 999, NAN, x)")
    return replace(table, columns=tuple(columns))
