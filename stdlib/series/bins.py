"""Equal bins and Fortran's rounding, which several analyses share."""

from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats, Ints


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
