"""What the analyses of many runs keep of each one. A digest is small, so memory follows one run."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Warn, WindlangError
from windlang.stdlib.series.fatigue import equivalent_load, goodman_ranges
from windlang.stdlib.series.missing import count_missing, warn_of_missing
from windlang.stdlib.series.peaks import Extremes, extremes_of
from windlang.stdlib.series.rainflow import Cycles, cycles_in_parts
from windlang.stdlib.series.statistics import Moments, Statistics, crossings_of, median_of, moments_of, rate_of
from windlang.stdlib.series.time_base import check_rising, time_channel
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

    def duration(self, hint: str = "") -> float:
        """The time from the first row to the last, in s."""
        times = self.times()
        if times is None or len(times) < 2:
            message = "this needs the duration, and there " + ("is no time channel" if times is None else "is one row")
            raise WindlangError(message, f"give the times or their step in s: time=0.05{hint}")
        check_rising(times)
        return float(times[-1] - times[0])

    def warn_of_missing(self, channels: Sequence[Channel], warn: Warn) -> None:
        counts = ((each.title, count_missing(self.samples(each))) for each in dict.fromkeys(channels))
        warn_of_missing(counts, len(self.table), warn)


class Description(NamedTuple):
    channel: Channel
    moments: Moments
    statistics: Statistics  # with a crossing rate of NaN if there is no time
    median: float


def describe(picks: Picks, run: Run, warn: Warn) -> list[Description]:
    channels, duration = run.channels(picks), None
    try:
        duration = run.duration() if run.times() is not None and len(run.table) > 1 else None
    except WindlangError as error:
        if run.time is not None:
            raise
        warn(f"there are no crossing rates: {error.message}", error.hint)
    found = []
    for channel in channels:
        samples = np.ascontiguousarray(run.samples(channel))
        moments, rate = moments_of(samples), math.nan
        if duration:
            rate = rate_of(crossings_of(samples, moments.mean).upward, duration, moments.samples, moments.missing)
        statistics = moments.statistics(rate) if duration else moments.statistics(0)._replace(crossing_rate=math.nan)
        found.append(Description(channel, moments, statistics, median_of(samples)))
    warn_of_missing(((each.channel.title, each.moments.missing) for each in found), len(run.table), warn)
    return found


class Events(NamedTuple):
    channels: list[Channel]
    others: list[Channel]
    extremes: list[Extremes | None]  # each record ends with the time, or NaN


def find_events(picks: Picks, others: Picks, run: Run, warn: Warn) -> Events:
    channels = run.channels(picks)
    beside = [each for each in (run.channels(others) if others else ()) if each not in channels]
    times = run.times()
    columns = [*map(run.samples, (*channels, *beside)), np.full(len(run.table), np.nan) if times is None else times]
    run.warn_of_missing(channels, warn)
    return Events(channels, beside, [extremes_of(run.samples(each), columns) for each in channels])


class Counting(NamedTuple):
    """How to count the cycles of some channels. Each array has one value for all, or one for each channel."""

    picks: Picks
    slopes: Floats
    half_weight: float
    ultimates: Floats | None  # for Goodman's correction
    fixed_means: Floats

    def corrected(self, cycles: Cycles, position: int) -> Cycles:
        if self.ultimates is None:
            return cycles
        ultimate, fixed_mean = item_for(self.ultimates, position), item_for(self.fixed_means, position)
        return cycles._replace(ranges=goodman_ranges(cycles.ranges, cycles.means, ultimate, fixed_mean))

    def cases(self, channels: int, others: int = 1) -> int:
        """How many results there are: one for each channel, or for a single channel one for each value.

        `others` is the number of values of a further argument.
        """
        sizes = {others, *(each.size for each in (self.slopes, self.ultimates, self.fixed_means) if each is not None)}
        if len((sizes | {channels}) - {1}) > 1 or 0 in sizes:
            message = f"{' and '.join(map(str, sorted(sizes - {1})))} values do not fit {channels} channels"
            raise WindlangError(message, "give one value for all the channels, or one for each")
        return max(*sizes, channels)


def item_for(values: Floats, position: int) -> float:
    return float(values.flat[position % values.size])


class Wear(NamedTuple):
    channel: Channel
    slope: float
    parts: Floats  # what `measure` made of each part of the cycles; NaN for a channel without samples
    missing: int


def measure_wear(
    counting: Counting, measure: Callable[[Cycles, int], float], least_cases: int, run: Run, warn: Warn
) -> list[Wear]:
    """Count each channel once, and give `measure` its cycles with the position of each case that is about it."""
    channels, rows, found = run.channels(counting.picks), len(run.table), []
    cases = counting.cases(len(channels), least_cases)
    for first, channel in enumerate(channels):
        positions = range(first, cases, len(channels))
        missing = count_missing(run.samples(channel))
        parts = [
            [measure(counting.corrected(cycles, at), at) if missing < rows else math.nan for at in positions]
            for cycles in cycles_in_parts(run.samples(channel), counting.half_weight)
        ]
        for position, of_case in zip(positions, np.transpose(parts), strict=True):
            found.append(Wear(channel, item_for(counting.slopes, position), of_case, missing))
    warn_of_missing(dict.fromkeys((each.channel.title, each.missing) for each in found), rows, warn)
    return found


class EquivalentLoad(NamedTuple):
    channel: Channel
    slope: float
    cycles: float
    load: float


def equivalent_loads(counting: Counting, cycles: float | None, run: Run, warn: Warn) -> list[EquivalentLoad]:
    """Without `cycles`, there is one for each second that has samples."""
    seconds = 0.0 if cycles else run.duration(", or give cycles=")

    def in_one_cycle(counted: Cycles, position: int) -> float:
        return equivalent_load(counted.ranges, counted.counts, item_for(counting.slopes, position), 1)

    found = []
    for channel, slope, parts, missing in measure_wear(counting, in_one_cycle, 1, run, warn):
        number = cycles or seconds * (1 - missing / len(run.table))
        found.append(EquivalentLoad(channel, slope, number, equivalent_load(parts, np.ones(len(parts)), slope, number)))
    return found
