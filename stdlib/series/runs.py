"""A run: one table of time series, as the analyses of one run or many see it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Warn, WindlangError
from windlang.stdlib.series.missing import count_missing, warn_of_missing
from windlang.stdlib.series.time_base import check_rising, describe_gaps, steps_with_rows, time_channel
from windlang.stdlib.table import Table

Picks = Sequence[str | int] | None  # channels by title or number; None is all that hold numbers


class Channel(NamedTuple):
    number: int
    title: str
    units: str


class Run(NamedTuple):
    """A table, and its times if they are not its own: an array of them, or their step, in s."""

    table: Table
    time: Floats | None

    def channels(self, picks: Picks) -> list[Channel]:
        table = self.table
        numeric = [number for number, column in enumerate(table.columns, 1) if column.dtype.kind == "f"]
        numbers = numeric if picks is None else list(map(table.number, picks))
        for number in set(numbers).difference(numeric):
            raise WindlangError(f"the channel {table.titles[number - 1]} holds text, not numbers")
        if not numbers or not len(table):
            raise WindlangError("there are no numbers to analyse")
        return [Channel(number, table.titles[number - 1], table.units[number - 1]) for number in numbers]

    def samples(self, channel: Channel) -> Floats:
        return self.table[channel.number]

    @np.errstate(over="ignore")
    def times(self) -> Floats | None:
        if self.time is None:
            return time_channel(self.table)
        if self.time.ndim and len(self.time) != len(self.table):
            raise WindlangError(f"there are {len(self.time)} times for {len(self.table)} values", argument="time")
        return self.time if self.time.ndim else self.time * np.arange(len(self.table))

    def duration(self, hint: str = "", warn: Warn | None = None) -> float:
        """The time from the first row to the last, in s, without the gaps where rows were lost or taken out."""
        times = self.times()
        if times is None or len(times) < 2:
            message = "this needs the duration, and there " + ("is no time channel" if times is None else "is one row")
            raise WindlangError(message, f"give the times or their step in s: time=0.05{hint}")
        check_rising(times)
        whole, gaps = float(times[-1] - times[0]), float((np.diff(times) - steps_with_rows(times)).sum())
        if gaps and warn:
            message = f"{gaps:.6g} s of {whole:.6g} s have no rows, and do not count as time"
            warn(message, f"there are {describe_gaps(times)}; the rows on both sides of one are joined")
        return whole - gaps

    def warn_of_missing(self, channels: Sequence[Channel], warn: Warn) -> None:
        counts = ((each.title, count_missing(self.samples(each))) for each in dict.fromkeys(channels))
        warn_of_missing(counts, len(self.table), warn)
