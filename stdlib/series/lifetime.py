"""Weighs runs at several wind speeds, in m/s, into the fatigue of a whole life.

Reference: G. J. Hayman (2012), MLife Theory Manual, NREL.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from windlang.stdlib import weibull
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Warn, WindlangError
from windlang.stdlib.series.fatigue import equivalent_load
from windlang.stdlib.series.run_fatigue import Counting, EquivalentLoad, equivalent_loads
from windlang.stdlib.series.runs import Picks, Run
from windlang.stdlib.series.statistics import moments_of

SECONDS_A_YEAR = 365.25 * 86400


class RunLoads(NamedTuple):
    wind_speed: float
    duration: float  # s
    loads: list[EquivalentLoad]  # at one cycle a second


def run_loads(wind: Picks, counting: Counting, run: Run, warn: Warn) -> RunLoads:
    """The wind speed is the mean of the channel `wind`, or 0 without one."""
    speed = 0.0
    if wind:
        (channel,) = run.channels(wind)
        run.warn_of_missing([channel], warn)
        speed = moments_of(run.samples(channel)).mean
        if not speed >= 0:
            raise WindlangError(f"the mean of {channel.title} is {speed:g}, which is no wind speed", argument="wind")
    return RunLoads(speed, run.duration(), equivalent_loads(counting, None, run, warn))


def life_shares(runs: Sequence[RunLoads], edges: Floats | None, scale: float, shape: float, warn: Warn) -> Floats:
    """The share of a life in a Weibull wind that each run stands for. The runs of a bin divide it by duration."""
    speeds, durations = np.array([(run.wind_speed, run.duration) for run in runs]).T
    edges = _edges_between(speeds) if edges is None else edges
    if (outside := speeds[(speeds < edges[0]) | (speeds > edges[-1])]).size:
        message = f"a run's wind speed, {outside[0]:g} m/s, is outside the bins from {edges[0]:g} to {edges[-1]:g} m/s"
        raise WindlangError(message, "widen the edges, or leave the run out", argument="edges")
    bin_shares, bins = weibull.time_between(edges, scale, shape), np.searchsorted(edges[1:-1], speeds, side="right")
    shares: Floats = bin_shares[bins] * (durations / np.bincount(bins, durations)[bins])
    if (unserved := bin_shares.sum() - shares.sum()) > 1e-9:
        warn(f"wind bins without runs, {unserved:.2%} of the life, do no damage", "add runs, or widen the bins")
    return shares


def lifetime_loads(
    runs: Sequence[RunLoads], shares: Floats, years: float, cycles: float | None
) -> list[EquivalentLoad]:
    """Each channel's DEL over the life, in `cycles` cycles or else one a second."""
    life = years * SECONDS_A_YEAR
    number = cycles or life
    per_second = np.array([[each.load for each in run.loads] for run in runs]).T
    return [
        each._replace(cycles=number, load=equivalent_load(of_runs, shares, each.slope, number / life))
        for each, of_runs in zip(runs[-1].loads, per_second, strict=True)
    ]


def _edges_between(speeds: Floats) -> Floats:
    """Bins round the distinct wind speeds: edges halfway between them, and as far beyond the first and last."""
    centres = np.unique(speeds)
    if len(centres) < 2:
        raise WindlangError(f"every run has a wind speed of {centres[0]:g} m/s", "give the bins: edges=[low, high]")
    middles = centres[:-1] / 2 + centres[1:] / 2
    with np.errstate(over="ignore"):
        return np.concatenate([[max(2 * centres[0] - middles[0], 0)], middles, [2 * centres[-1] - middles[-1]]])
