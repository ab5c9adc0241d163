"""The statistics and extreme events of a run's channels, in a form that pools over runs."""

import math
from typing import NamedTuple

import numpy as np

from windlang.stdlib.errors import Warn, WindlangError, no_warning
from windlang.stdlib.series.missing import warn_of_missing
from windlang.stdlib.series.peaks import Extremes, extremes_of
from windlang.stdlib.series.run_fatigue import Counting, EquivalentLoad, equivalent_loads
from windlang.stdlib.series.runs import Channel, Picks, Run
from windlang.stdlib.series.statistics import Moments, Statistics, crossings_of, median_of, moments_of, rate_of


class Description(NamedTuple):
    channel: Channel
    moments: Moments
    statistics: Statistics  # with a crossing rate of NaN if there is no time
    median: float
    load: EquivalentLoad | None = None

    def pooled(self, other: "Description", cycles: float | None) -> "Description":
        """Both runs as one, which has no crossing rate or median. `cycles` is that of the DEL, if it was given."""
        moments = self.moments.pooled(other.moments)
        load = self.load if self.moments.samples else other.load
        if self.load and other.load and self.moments.samples and other.moments.samples:
            load = self.load.pooled(other.load, cycles)
        return Description(self.channel, moments, moments.statistics(math.nan), math.nan, load)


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


def describe_with_loads(
    picks: Picks, counting: Counting, cycles: float | None, run: Run, warn: Warn
) -> list[Description]:
    """Describe the picked channels and the counted ones, and give the counted ones their DEL."""
    loads = equivalent_loads(counting, cycles, run, no_warning)
    by_channel = {each.channel: each for each in loads}
    if len(by_channel) < len(loads):
        raise WindlangError("STATS gives one DEL for each channel", "DEL takes several exponents", argument="m")
    numbers = [each.number for each in dict.fromkeys([*run.channels(picks), *by_channel])]
    return [each._replace(load=by_channel.get(each.channel)) for each in describe(numbers, run, warn)]


class Events(NamedTuple):
    channels: list[Channel]
    others: list[Channel]
    extremes: list[Extremes | None]  # each record ends with the time, or NaN


def find_events(picks: Picks, others: Picks, run: Run, warn: Warn) -> Events:
    channels = run.channels(picks)
    beside = [each for each in (run.channels(others) if others else ()) if each not in channels]
    try:
        times = run.times()
    except WindlangError as error:
        if run.time is not None:
            raise
        times = None
        warn(f"the events have no time: {error.message}", error.hint)
    columns = [*map(run.samples, (*channels, *beside)), np.full(len(run.table), np.nan) if times is None else times]
    run.warn_of_missing(channels, warn)
    return Events(channels, beside, [extremes_of(run.samples(each), columns) for each in channels])
