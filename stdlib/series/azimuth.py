"""Averages over bins of rotor azimuth, and the periodic part of a signal that they give. Angles are in degrees."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.series.bins import Bins


class AzimuthSums(NamedTuple):
    """A row for the azimuth itself and then one for each channel, with a column for each bin."""

    sums: Floats
    counts: Floats
    lowest: Floats  # of each row's samples, in one column
    highest: Floats

    @np.errstate(over="ignore", invalid="ignore")
    def pooled(self, other: "AzimuthSums") -> "AzimuthSums":
        limits = np.minimum(self.lowest, other.lowest), np.maximum(self.highest, other.highest)
        return AzimuthSums(self.sums + other.sums, self.counts + other.counts, *limits)

    @property
    def azimuths(self) -> Floats:
        """The mean azimuth of each bin's samples, or the centre of an empty bin."""
        centres = Bins(0, 360, self.counts.shape[1]).centres
        return np.where(self.counts[0] > 0, self.sums[0] / np.maximum(self.counts[0], 1), centres)

    def means(self, empty: float) -> Floats:
        """A row of bin means for each channel, with `empty` where a bin has no samples."""
        # Clipping takes off the rounding, so that a constant channel leaves exactly nothing.
        means = np.clip(self.sums / np.maximum(self.counts, 1), self.lowest, self.highest)
        return np.where(self.counts > 0, means, empty)[1:]


def azimuth_sums(azimuth: Floats, channels: Sequence[Floats], bins: int) -> AzimuthSums:
    """Sum each channel by bin, leaving out the samples where it or the azimuth is missing."""
    known = np.isfinite(azimuth)
    wrapped = np.mod(azimuth[known], 360)
    positions = Bins(0, 360, bins).positions(wrapped)
    sums, counts = np.empty((2, len(channels) + 1, bins))
    lowest, highest = np.empty((2, len(channels) + 1, 1))
    for row, samples in enumerate((wrapped, *(channel[known] for channel in channels))):
        finite = np.isfinite(samples)
        sums[row] = np.bincount(positions[finite], samples[finite], bins)
        counts[row] = np.bincount(positions[finite], minlength=bins)
        lowest[row], highest[row] = samples[finite].min(initial=np.inf), samples[finite].max(initial=-np.inf)
    return AzimuthSums(sums, counts, lowest, highest)


@np.errstate(invalid="ignore")
def periodic_part(azimuth: Floats, means: Floats) -> Floats:
    """The bin means, placed at the bins' centres and interpolated round the circle. It bridges those that are NaN."""
    filled = np.isfinite(means)
    if not filled.any():
        return np.full(len(azimuth), np.nan)
    return np.interp(azimuth, Bins(0, 360, len(means)).centres[filled], means[filled], period=360)
