"""The fatigue of a run's channels, in a form that pools over runs."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Warn, WindlangError
from windlang.stdlib.series.fatigue import equivalent_load, equivalent_loads_of, goodman_ranges, spread_over
from windlang.stdlib.series.missing import count_missing, warn_of_missing
from windlang.stdlib.series.rainflow import Count, Cycles, count_cycles, cycles_in_parts
from windlang.stdlib.series.runs import Channel, Picks, Run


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


class Damage(NamedTuple):
    channel: Channel
    slope: float
    parts: Floats  # what `measure` made of each part of the cycles; NaN for a channel without samples
    missing: int


def damages(
    counting: Counting, measure: Callable[[Cycles, int], float], least_cases: int, run: Run, warn: Warn
) -> list[Damage]:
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
            found.append(Damage(channel, item_for(counting.slopes, position), of_case, missing))
    warn_of_missing(dict.fromkeys((each.channel.title, each.missing) for each in found), rows, warn)
    return found


class EquivalentLoad(NamedTuple):
    channel: Channel
    slope: float
    cycles: float
    load: float

    def pooled(self, other: "EquivalentLoad", cycles: float | None) -> "EquivalentLoad":
        """The load that does the damage of both runs, in `cycles` or else in the cycles of both."""
        counts = np.array([self.cycles, other.cycles])
        total = cycles or float(counts.sum())
        both = equivalent_load(np.array([self.load, other.load]), counts, self.slope, total)
        return self._replace(cycles=total, load=both)


def equivalent_loads(counting: Counting, cycles: float | None, run: Run, warn: Warn) -> list[EquivalentLoad]:
    """Without `cycles`, there is one for each second that has samples."""
    seconds = 0.0 if cycles else run.duration(", or give cycles=", warn)
    found = []
    for channel, slope, load, missing in _in_one_cycle(counting, run, warn):
        number = cycles or seconds * (1 - missing / len(run.table))
        found.append(EquivalentLoad(channel, slope, number, spread_over(load, slope, number)))
    return found


def plain_equivalent_load(samples: Floats, counting: Counting, cycles: float) -> float | None:
    """The everyday case without a run's overhead. It is None where anything calls for `equivalent_loads`."""
    picks, slopes, half_weight, ultimates, fixed_means = counting
    if picks or slopes.ndim or half_weight == 1 or ultimates is not None or fixed_means.ndim or count_missing(samples):
        return None
    slope = float(slopes)
    load = spread_over(equivalent_loads_of([samples], [[slope]], half_weight)[0][0], slope, cycles)
    return load if load < math.inf else None


def _in_one_cycle(counting: Counting, run: Run, warn: Warn) -> list[tuple[Channel, float, float, int]]:
    """For each case its channel, its slope, the load that does its damage in one cycle, and its missing samples."""
    if counting.ultimates is not None or counting.half_weight == 1:

        def measure(counted: Cycles, position: int) -> float:
            return equivalent_load(counted.ranges, counted.counts, item_for(counting.slopes, position), 1)

        return [
            (channel, slope, equivalent_load(parts, np.ones(len(parts)), slope, 1), missing)
            for channel, slope, parts, missing in damages(counting, measure, 1, run, warn)
        ]
    channels, rows = run.channels(counting.picks), len(run.table)
    every = np.broadcast_to(counting.slopes, counting.cases(len(channels))).tolist()
    slopes = [every[first :: len(channels)] for first in range(len(channels))]
    histories = list(map(run.samples, channels))
    gaps = list(map(count_missing, histories))
    warn_of_missing(dict.fromkeys((each.title, gap) for each, gap in zip(channels, gaps, strict=True)), rows, warn)
    loads = equivalent_loads_of(histories, slopes, counting.half_weight)
    return [
        (channel, slope, load if missing < rows else math.nan, missing)
        for channel, its_slopes, its_loads, missing in zip(channels, slopes, loads, gaps, strict=True)
        for slope, load in zip(its_slopes, its_loads, strict=True)
    ]


def cycles_of_channel(picks: Picks, half_weight: float, run: Run, warn: Warn) -> tuple[Channel, Count]:
    """The cycles of one channel. The run is counted on its own, so it leaves no residue."""
    channel, *more = run.channels(picks)
    if more:
        raise WindlangError("RAINFLOW counts one channel", f'name it: RAINFLOW(x, "{more[0].title}")')
    run.warn_of_missing([channel], warn)
    return channel, Count(count_cycles(run.samples(channel), half_weight), np.empty(0))
