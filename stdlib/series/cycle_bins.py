"""Bins the rainflow cycles of many runs in two passes: one finds the limits, and the next counts.

Runs that are counted each on its own leave no residue. Those of a Crunch aggregate do, and it closes cycles with the
residue of the next run, as if the runs were joined end to end.
"""

import math
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.series.bins import Bins
from windlang.stdlib.series.rainflow import Count, Cycles, close_cycles, residue_cycles


class CycleLimits(NamedTuple):
    largest_range: float = 0.0
    lowest_mean: float = math.inf
    highest_mean: float = -math.inf
    residue: Floats = np.empty(0)

    def including(self, count: Count) -> "CycleLimits":
        ranges, means, _ = count.closed
        lowest, highest = means.min(initial=self.lowest_mean), means.max(initial=self.highest_mean)
        return CycleLimits(float(ranges.max(initial=self.largest_range)), float(lowest), float(highest), count.residue)

    def followed_by(self, other: "CycleLimits") -> "CycleLimits":
        lowest, highest = min(self.lowest_mean, other.lowest_mean), max(self.highest_mean, other.highest_mean)
        both = CycleLimits(max(self.largest_range, other.largest_range), lowest, highest)
        return both.including(close_cycles(np.concatenate([self.residue, other.residue])))

    def mean_bins(self, number: int, half_weight: float) -> Bins:
        _, lowest, highest, _ = self.including(Count(residue_cycles(self.residue, half_weight), self.residue))
        return Bins.spanning(lowest, highest, number) if lowest <= highest else Bins.spanning(0, 0, number)


class CycleMatrix(NamedTuple):
    """Counts with a row for each bin of range and a column for each bin of mean."""

    ranges: Bins
    means: Bins
    counts: Floats
    outside: float  # cycles beyond the bins, which count in the end bins
    residue: Floats

    @classmethod
    def of(cls, count: Count, ranges: Bins, means: Bins) -> "CycleMatrix":
        empty = cls(ranges, means, np.zeros((ranges.number, means.number)), 0.0, count.residue)
        return empty._with(count.closed)

    def followed_by(self, other: "CycleMatrix") -> "CycleMatrix":
        across, residue = close_cycles(np.concatenate([self.residue, other.residue]))
        both = self._replace(counts=self.counts + other.counts, outside=self.outside + other.outside, residue=residue)
        return both._with(across)

    def finished(self, half_weight: float) -> "CycleMatrix":
        return self._with(residue_cycles(self.residue, half_weight))._replace(residue=np.empty(0))

    def _with(self, cycles: Cycles) -> "CycleMatrix":
        ranges, means = self.ranges, self.means
        cells = ranges.positions(cycles.ranges) * means.number + means.positions(cycles.means)
        counts = np.bincount(cells, cycles.counts, self.counts.size).reshape(self.counts.shape)
        beyond = cycles.ranges > ranges.high
        if means.number > 1:
            beyond |= (cycles.means < means.low) | (cycles.means > means.high)
        return self._replace(counts=self.counts + counts, outside=self.outside + float(cycles.counts[beyond].sum()))
