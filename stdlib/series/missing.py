"""What every analysis does about missing samples, and the bins that several of them share."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats, Ints
from windlang.stdlib.errors import Warn

_MOST_LISTED = 12


def present(samples: Floats) -> Floats:
    """The samples that are finite, side by side in memory. It copies nothing if it need not."""
    finite = np.isfinite(samples)
    return np.ascontiguousarray(samples) if np.count_nonzero(finite) == len(samples) else samples[finite]


def count_missing(samples: Floats) -> int:
    return len(samples) - int(np.count_nonzero(np.isfinite(samples)))


def warn_of_missing(counts: Iterable[tuple[str, int]], rows: int, warn: Warn) -> None:
    """Say how many values of each titled channel an analysis leaves out."""
    gaps = [f"{missing} of {title}" for title, missing in counts if missing]
    if gaps:
        more = f", and some of {len(gaps) - _MOST_LISTED} more channels" if gaps[_MOST_LISTED:] else ""
        warn(f"missing values are left out: {', '.join(gaps[:_MOST_LISTED])}{more}, in {rows} rows")


def nearest_whole(value: float) -> int:
    """Fortran's NINT, where halves go away from zero. It saturates far beyond any number of rows."""
    return int(min(abs(value), 1e18) + 0.5) * (-1 if value < 0 else 1)


class Bins(NamedTuple):
    """Equal bins that include their lower edges. Whatever lies outside goes in the end bins."""

    low: float
    high: float
    number: int

    @classmethod
    def spanning(cls, low: float, high: float, number: int) -> "Bins":
        """Where there is nothing to span, bins of width 1 round the one value, as Crunch has them."""
        return cls(low, high, number) if high > low else cls(low - number / 2, low + number / 2, number)

    @property
    def width(self) -> float:
        return max(self.high / self.number - self.low / self.number, np.finfo(float).tiny)

    @property
    @np.errstate(over="ignore", invalid="ignore")
    def centres(self) -> Floats:
        return self.low + (np.arange(self.number, dtype=np.float64) + 0.5) * self.width

    @np.errstate(over="ignore", invalid="ignore")
    def positions(self, values: Floats) -> Ints:
        """The bin, from 0, of each finite value."""
        # The nudge keeps a value on an edge, such as 0.3 in bins of 0.1, from rounding into the bin below.
        places = (values - self.low) / self.width + 1e-12 * self.number
        return np.fmin(np.fmax(places, 0), self.number - 1).astype(np.intp)

    def counts(self, values: Floats, weights: Floats | None = None) -> Floats:
        return np.bincount(self.positions(values), weights, self.number).astype(np.float64)

    @np.errstate(all="ignore")
    def density(self, counts: Floats) -> Floats:
        """The probability density that these counts stand for."""
        density: Floats = counts / counts.sum() / self.width
        return density
