"""Weighs runs at several wind speeds, in m/s, into a whole life.

Reference: G. J. Hayman (2012), MLife Theory Manual, NREL.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from windlang.stdlib import weibull
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Warn, WindlangError
from windlang.stdlib.series.fatigue import equivalent_load
from windlang.stdlib.series.run_fatigue import Counting, EquivalentLoad, equivalent_loads
from windlang.stdlib.series.runs import Picks, Run
from windlang.stdlib.series.statistics import moments_of
from windlang.stdlib.units.conversion import label_conversion
from windlang.stdlib.units.spelling import read_unit

_SECONDS_A_YEAR = 365.25 * 86400


class Exposure(NamedTuple):
    wind_speed: float  # as measured
    duration: float  # s


class Life(NamedTuple):
    """Years in a Weibull wind. `wind` is the runs' wind channel, or a speed for each run."""

    wind: Picks | Floats
    scale: float
    shape: float
    years: float
    edges: Floats | None  # of the bins of wind speed

    @property
    def seconds(self) -> float:
        return self.years * _SECONDS_A_YEAR

    def check(self, runs: int) -> None:
        if self.wind is None:
            hint = 'give the wind channel\'s title, or a speed for each run: wind="Wind1VelX"'
            raise WindlangError("these runs do not know their wind speeds", hint)
        if isinstance(self.wind, np.ndarray) and len(self.wind) != runs:
            raise WindlangError(f"there are {len(self.wind)} wind speeds for {runs} runs", argument="wind")
        if self.edges is not None and (len(self.edges) < 2 or (self.edges[1:] <= self.edges[:-1]).any()):
            raise WindlangError("edges must be two or more rising wind speeds", argument="edges")

    def exposure(self, run: Run, warn: Warn) -> Exposure:
        speed = 0.0
        if not isinstance(self.wind, np.ndarray):
            (channel,) = run.channels(self.wind)
            run.warn_of_missing([channel], warn)
            speed = moments_of(run.samples(channel)).mean
            in_si = label_conversion(channel.units, "m/s")
            if read_unit(channel.units) and not in_si:
                warn(f"{channel.title} is labelled {channel.units}, and is taken as a wind speed in m/s")
            speed = in_si(speed) if in_si else speed
            if not speed >= 0:
                message = f"the mean of {channel.title} is {speed:g}, which is no wind speed"
                raise WindlangError(message, argument="wind")
        return Exposure(speed, run.duration())

    def shares(self, runs: Mapping[int, Exposure], warn: Warn) -> Floats:
        """The share that each run, given by its position, stands for. The runs of a bin divide it by duration."""
        speeds, durations = np.array(list(runs.values())).T
        if isinstance(self.wind, np.ndarray):
            speeds = self.wind[list(runs)]
        elif self.edges is None:
            speeds = np.round(speeds)
        edges = _edges_between(speeds) if self.edges is None else self.edges
        if (outside := speeds[(speeds < edges[0]) | (speeds > edges[-1])]).size:
            message = f"a run's wind speed, {outside[0]:g} m/s, is outside the bins from {edges[0]:g} to {edges[-1]:g}"
            raise WindlangError(f"{message} m/s", "widen the edges, or leave the run out", argument="edges")
        bin_shares = weibull.time_between(edges, self.scale, self.shape)
        bins = np.searchsorted(edges[1:-1], speeds, side="right")
        shares: Floats = bin_shares[bins] * (durations / np.bincount(bins, durations)[bins])
        if (unserved := bin_shares.sum() - shares.sum()) > 1e-9:
            warn(f"wind bins without runs, {unserved:.2%} of the life, do no damage", "add runs, or widen the bins")
        return shares


class RunLoads(NamedTuple):
    exposure: Exposure
    loads: list[EquivalentLoad]  # at one cycle a second


def run_loads(life: Life, counting: Counting, run: Run, warn: Warn) -> RunLoads:
    return RunLoads(life.exposure(run, warn), equivalent_loads(counting, None, run, warn))


def lifetime_loads(
    life: Life, runs: Mapping[int, RunLoads], cycles: float | None, warn: Warn
) -> tuple[list[EquivalentLoad], float]:
    """Each channel's DEL, in `cycles` cycles or else one a second, and the share of the life that the runs cover."""
    shares = life.shares({position: run.exposure for position, run in runs.items()}, warn)
    number, loads = cycles or life.seconds, []
    for of_runs in zip(*(run.loads for run in runs.values()), strict=True):
        per_second, last = np.array([each.load for each in of_runs]), of_runs[-1]
        load = equivalent_load(per_second, shares, last.slope, number / life.seconds)
        loads.append(last._replace(cycles=number, load=load))
    return loads, float(shares.sum())


def _edges_between(speeds: Floats) -> Floats:
    """Bins round the distinct wind speeds: edges halfway between them, and as far beyond the first and last."""
    centres = np.unique(speeds)
    if len(centres) < 2:
        raise WindlangError(f"every run has a wind speed of {centres[0]:g} m/s", "give the bins: edges=[low, high]")
    middles = centres[:-1] / 2 + centres[1:] / 2
    with np.errstate(over="ignore"):
        return np.concatenate([[max(2 * centres[0] - middles[0], 0)], middles, [2 * centres[-1] - middles[-1]]])
