"""Load-duration distributions: the time, and the revolutions of a shaft, that a load spends at each level."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Bools, Floats
from windlang.stdlib.errors import Warn, WindlangError
from windlang.stdlib.limits import Limits
from windlang.stdlib.series.bins import Bins
from windlang.stdlib.series.lifetime import Exposure, Life
from windlang.stdlib.series.runs import Channel, Picks, Run
from windlang.stdlib.series.time_base import describe_gaps, steps_with_rows
from windlang.stdlib.units.conversion import label_conversion

_NUDGE = 1e-9  # of a bin: it keeps a load on an edge from rounding into the bin below


class LoadRange(NamedTuple):
    """What the first pass finds of a run."""

    channels: list[Channel]  # the load, and the shaft's speed if there is one
    lowest: float
    highest: float
    seconds: float  # that have values
    exposure: Exposure | None  # in a life


class Durations(NamedTuple):
    seconds: Floats
    revolutions: Floats


def load_range(load: Picks, shaft: Picks, life: Life | None, run: Run, warn: Warn) -> LoadRange:
    channels = [_one(run, load, "channel"), *([_one(run, shaft, "rpm")] if shaft else [])]
    run.duration()
    run.warn_of_missing(channels, warn)
    if gaps := describe_gaps(_times(run)):
        warn(f"the times have {gaps}, which count for no load")
    complete = _complete(run, channels)
    loads, seconds = run.samples(channels[0])[complete], float(_row_seconds(run)[complete].sum())
    if not len(loads):
        raise WindlangError(f"every value of {' or '.join(each.title for each in channels)} is missing")
    if shaft and not channels[1].units:
        warn(f"{channels[1].title} has no unit, and is taken to be in rpm")
    elif shaft and not label_conversion(channels[1].units, "rpm"):
        raise WindlangError(f"{channels[1].title} is in {channels[1].units}, which is no shaft's speed", argument="rpm")
    exposure = life.exposure(run, warn) if life else None
    return LoadRange(channels, float(loads.min()), float(loads.max()), seconds, exposure)


def load_bins(runs: Iterable[LoadRange], number: int, width: float | None, limits: Limits) -> Bins:
    """So many bins over the loads of all the runs, or else bins with edges at the multiples of `width`."""
    lows, highs = zip(*((run.lowest, run.highest) for run in runs), strict=True)
    if width is None:
        limits.check("array", 4 * number, "values")
        return Bins.spanning(min(lows), max(highs), number)
    low, high = min(lows) / width, max(highs) / width
    limits.check("array", 4 * (high - low + 2), "values")
    first, last = math.floor(low + _NUDGE), math.floor(high + _NUDGE) + 1
    return Bins(first * width, last * width, last - first)


def run_weights(runs: Mapping[int, LoadRange], life: Life | None, warn: Warn) -> dict[int, float]:
    """How many times over each run counts: once, or as often as fills its share of a life."""
    if life is None:
        return dict.fromkeys(runs, 1.0)
    shares = life.shares({at: run.exposure for at, run in runs.items() if run.exposure}, warn).tolist()
    return {at: share * life.seconds / run.seconds for (at, run), share in zip(runs.items(), shares, strict=True)}


def durations_in(bins: Bins, load: Picks, shaft: Picks, run: Run, warn: Warn) -> Durations:
    """The second pass. A shaft's revolutions count in either direction."""
    channels = [*run.channels(load), *(run.channels(shaft) if shaft else [])]
    complete = _complete(run, channels)
    loads, seconds = run.samples(channels[0])[complete], _row_seconds(run)[complete]
    with np.errstate(over="ignore"):
        rpm = np.abs(run.samples(channels[1])[complete]) if shaft else np.zeros(())
        if shaft and (in_rpm := label_conversion(channels[1].units, "rpm")):
            rpm = in_rpm(rpm)
        return Durations(bins.counts(loads, seconds), bins.counts(loads, seconds * rpm / 60))


def _row_seconds(run: Run) -> Floats:
    """Each row lasts half the step before it and half the step after. A gap counts as one usual step."""
    halves = steps_with_rows(_times(run)) / 2
    return np.convolve(halves, [1.0, 1.0]).astype(np.float64)


def _one(run: Run, picks: Picks, argument: str) -> Channel:
    channel, *more = run.channels(picks)
    if more:
        hint = f'name it: {argument}="{more[0].title}"'
        raise WindlangError(f"a load-duration distribution takes one {argument}", hint)
    return channel


def _complete(run: Run, channels: list[Channel]) -> Bools:
    return np.isfinite(run.samples(channels[0])) & np.isfinite(run.samples(channels[-1]))


def _times(run: Run) -> Floats:
    times = run.times()
    assert times is not None  # the run has a duration
    return times
