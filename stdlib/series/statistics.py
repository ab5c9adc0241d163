"""Crunch's statistics of a channel, in a form that pools over files."""

import math
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.series.missing import present

_ROUNDING = 1e-12


class Statistics(NamedTuple):
    """The deviation is over N - 1. Skewness and kurtosis divide moments over N by it, and kurtosis has 3 taken off."""

    minimum: float
    mean: float
    maximum: float
    range: float
    std: float
    skewness: float
    kurtosis: float
    crossing_rate: float  # upward crossings of the mean, in Hz


class Moments(NamedTuple):
    """The sums are of powers of the distance from the mean, in units of the range so that none can overflow."""

    samples: int = 0
    missing: int = 0
    minimum: float = math.nan
    mean: float = math.nan
    maximum: float = math.nan
    squares: float = 0.0
    cubes: float = 0.0
    fourth_powers: float = 0.0

    @property
    def range(self) -> float:
        return self.maximum - self.minimum

    @property
    def varies(self) -> bool:
        """Whether it does so by more than rounding, as the average of a constant does not."""
        return self.range > _ROUNDING * abs(self.mean)

    def pooled(self, other: "Moments") -> "Moments":
        """The moments of both sets of samples together."""
        samples, missing = self.samples + other.samples, self.missing + other.missing
        if not (self.samples and other.samples):
            return (self if self.samples else other)._replace(missing=missing)
        minimum, maximum = min(self.minimum, other.minimum), max(self.maximum, other.maximum)
        mean = self.mean + (other.mean - self.mean) * (other.samples / samples)
        unit = maximum - minimum or 1.0
        squares = cubes = fourth_powers = 0.0
        for part in (self, other):
            scale, shift = part.range / unit, (part.mean - mean) / unit
            second, third, fourth = part.squares * scale**2, part.cubes * scale**3, part.fourth_powers * scale**4
            squares += second + part.samples * shift**2
            cubes += third + 3 * shift * second + part.samples * shift**3
            fourth_powers += fourth + 4 * shift * third + 6 * shift**2 * second + part.samples * shift**4
        return Moments(samples, missing, minimum, mean, maximum, squares, cubes, fourth_powers)

    def statistics(self, crossing_rate: float) -> Statistics:
        """A constant channel has zeros from the deviation on, and one without samples has NaN throughout."""
        if not self.samples:
            return Statistics(*[math.nan] * len(Statistics._fields))
        if not (self.varies and self.squares):
            return Statistics(self.minimum, self.mean, self.maximum, self.range, 0.0, 0.0, 0.0, 0.0)
        variance = self.squares / (self.samples - 1)
        skewness = self.cubes / self.samples / variance**1.5
        kurtosis = self.fourth_powers / self.samples / variance**2 - 3
        deviation = math.sqrt(variance) * self.range
        return Statistics(
            self.minimum, self.mean, self.maximum, self.range, deviation, skewness, kurtosis, crossing_rate
        )


@np.errstate(over="ignore", invalid="ignore")
def moments_of(samples: Floats) -> Moments:
    """The moments of the samples that are not missing."""
    kept = present(samples)
    missing = len(samples) - len(kept)
    if not len(kept):
        return Moments(missing=missing)
    minimum, maximum = float(kept.min()), float(kept.max())
    if minimum == maximum:
        return Moments(len(kept), missing, minimum, minimum, maximum)
    mean = min(max(float(kept.mean()), minimum), maximum)
    distance = kept - mean
    distance /= maximum - minimum
    squared = distance * distance
    # Unlike dot, einsum gives the same last bits whatever number of threads a worker has.
    cubes, fourth_powers = np.einsum("i,i", squared, distance), np.einsum("i,i", squared, squared)
    return Moments(len(kept), missing, minimum, mean, maximum, float(squared.sum()), float(cubes), float(fourth_powers))


class Crossings(NamedTuple):
    """Upward crossings of a level, and which side of it the record starts and ends on."""

    upward: int = 0
    starts_below: bool | None = None  # None: there are no samples
    ends_below: bool = False

    def followed_by(self, other: "Crossings") -> "Crossings":
        if self.starts_below is None or other.starts_below is None:
            return other if self.starts_below is None else self
        at_joint = self.ends_below and not other.starts_below
        return Crossings(self.upward + at_joint + other.upward, self.starts_below, other.ends_below)


def crossings_of(samples: Floats, level: float) -> Crossings:
    """Count the steps from below the level to it or above, passing over missing samples."""
    below = present(samples) < level
    if not len(below):
        return Crossings()
    return Crossings(int(np.count_nonzero(below[:-1] > below[1:])), bool(below[0]), bool(below[-1]))


def rate_of(events: float, duration: float, samples: int, missing: int) -> float:
    """Events a second, over the share of the duration that has samples."""
    observed = duration * (samples - 1) / (samples + missing - 1) if samples > 1 else 0.0
    return events / observed if observed > 0 else 0.0


def median_of(samples: Floats) -> float:
    """The median of the samples that are not missing. One partition is several times faster than numpy's two."""
    kept = present(samples)
    if not len(kept):
        return math.nan
    middle = len(kept) // 2
    parted = np.partition(kept, middle)
    return float(parted[middle] if len(kept) % 2 else parted[:middle].max() / 2 + parted[middle] / 2)
