"""Which rows of which table an array goes with, and so at which times it was sampled."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from operator import is_
from typing import Any

import numpy as np
from numpy.typing import NDArray

from windlang.stdlib.arrays import Floats, Ints
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.table import Table


class Timeline:
    """`rows` count from 0, and None is all of them. A table that is costly to make can be given as its maker."""

    __slots__ = ("_table", "rows")

    def __init__(self, table: Table | Callable[[], Table], rows: Ints | None = None) -> None:
        self._table = table
        self.rows = rows

    @property
    def table(self) -> Table:
        if not isinstance(self._table, Table):
            self._table = self._table()
        return self._table

    def seconds(self) -> Floats | None:
        """The time of each row, or None if the table has none."""
        from windlang.stdlib.series.time_base import time_channel

        times = time_channel(self.table)
        return times if times is None or self.rows is None else times[self.rows]

    def picked(self, rows: Ints) -> "Timeline":
        return self if self is NO_ORDER else Timeline(self._table, rows if self.rows is None else self.rows[rows])

    def first_difference(self, other: "Timeline") -> tuple[int, float, float] | None:
        """The first row, from 1, at which two equally long arrays differ in time, with both times."""
        if self._is_of_same_table(other) and self._overlaps_evenly(other):
            return None
        with suppress(WindlangError):
            ours, theirs = self.seconds(), other.seconds()
            if ours is not None and theirs is not None and len(ours) == len(theirs) > 1:
                with np.errstate(all="ignore"):
                    # Times that were printed with few digits stray by a part of a step.
                    apart = np.abs(ours - theirs) > abs(ours[-1] - ours[0]) / (len(ours) - 1) / 4
                if apart.any():
                    row = int(apart.argmax())
                    return row + 1, float(ours[row]), float(theirs[row])
        return None

    def _is_of_same_table(self, other: "Timeline") -> bool:
        """CHANNEL makes a new table, which begins with the channels of the old one."""
        if self._table is other._table:
            return True
        ours, theirs = self.table.columns, other.table.columns
        return bool(ours and theirs) and all(map(is_, ours, theirs))

    def _overlaps_evenly(self, other: "Timeline") -> bool:
        """The same rows, or a lag that is meant, as in x[2:n] - x[1:n-1]."""
        if self.rows is None or other.rows is None:
            return self.rows is other.rows
        lags = self.rows - other.rows
        return not len(lags) or bool((lags == lags[0]).all() and abs(lags[0]) < len(lags))


NO_ORDER = Timeline(Table((), (), ()))  # of an array that had a time, and lost it by sorting or joining


@dataclass(frozen=True, eq=False, repr=False)
class TimedTable(Table):
    """A table with no time channel, whose rows were made one for one from rows that have a time."""

    timeline: Timeline = NO_ORDER

    def with_rows(self, rows: slice | NDArray[Any]) -> Table:
        picked = super().with_rows(rows)
        assert isinstance(picked, TimedTable)
        return replace(picked, timeline=self.timeline.picked(np.arange(len(self))[rows]))


def timeline_of(table: Table) -> Timeline:
    return table.timeline if type(table) is TimedTable and not _has_time(table) else Timeline(table)


def timed(table: Table, timeline: Timeline | None) -> Table:
    """A table whose rows go with a timeline, unless it has a time of its own."""
    if timeline is None or _has_time(table) or not _has_time(timeline.table):
        return table
    return TimedTable(**_contents(table), timeline=timeline)


def untimed(table: Table) -> Table:
    return Table(**_contents(table)) if type(table) is TimedTable else table


def _contents(table: Table) -> dict[str, Any]:
    return {field.name: getattr(table, field.name) for field in fields(Table)}


def _has_time(table: Table) -> bool:
    from windlang.stdlib.series.time_base import find_time

    return find_time(table) is not None
