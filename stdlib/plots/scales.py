"""The axes of a plot in the terminal: where values fall, and which round numbers to write beside them.

uniplot's own labels are rounded until they only just differ, so that 2.5, 5 and 7.5 would read 2, 5 and 8.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.plots.preparation import extent

_FINEST_SPAN = 1e-9  # of the values' size; anything flatter is drawn as a constant


class Scale(NamedTuple):
    """An axis from `low` to `high`. On a logarithmic one, those are powers of ten."""

    low: float
    high: float
    log: bool = False

    @classmethod
    def around(cls, arrays: Sequence[Floats], log: bool = False) -> "Scale":
        low, high = map(math.log10 if log else float, extent(arrays))
        size = max(abs(low), abs(high), 1.0 if log else 0.0)
        margin = 0.0 if high - low > _FINEST_SPAN * size else 1.0 if log or not size else size / 10
        return cls(low - margin, high + margin, log)

    @property
    def span(self) -> float:
        return self.high - self.low

    def widened(self, span: float) -> "Scale":
        margin = max(span - self.span, 0.0) / 2
        return self._replace(low=self.low - margin, high=self.high + margin)

    def fraction(self, values: Floats) -> Floats:
        """How far along the axis each value lies, from 0 to 1."""
        along = ((np.log10(values) if self.log else values) - self.low) / self.span
        return np.clip(along, 0.0, 1.0).round(9)  # uniplot's slopes overflow on finer differences

    def ticks(self, most: int) -> list[tuple[float, str]]:
        """About `most` round values or fewer, but at least two: each as its fraction of the axis and its text."""
        if self.log and self.span >= 2:
            values = [10.0**power for power in _round_numbers(self.low, self.high, most, finest=1.0)]
        elif self.log and self.span >= 1:
            decades = range(math.floor(self.low), math.floor(self.high) + 1)
            steps = (factor * 10.0**power for power in decades for factor in (1, 2, 5))
            values = [value for value in steps if self.low <= math.log10(value) <= self.high]
        elif self.log:
            values = _round_numbers(10**self.low, 10**self.high, most)
        else:
            values = _round_numbers(self.low, self.high, most)
        return list(zip(self.fraction(np.array(values)).tolist(), map(_written, values), strict=True))


def _round_numbers(low: float, high: float, most: int, finest: float = 0.0) -> list[float]:
    """The multiples, from `low` to `high`, of a step that is 1, 2 or 5 times a power of ten."""
    decade = 10.0 ** math.floor(math.log10((high - low) / max(most, 2)))
    found: list[float] = []
    for step in (max(decade * factor, finest) for factor in (0.5, 1, 2, 5, 10, 20)):
        counts = range(math.ceil(low / step - 1e-6), math.floor(high / step + 1e-6) + 1)
        if len(counts) >= 2 and (not found or len(found) > most):
            found = [count * step for count in counts]
    return found


def _written(value: float) -> str:
    plain = f"{value:.12g}"
    return plain if len(plain) <= 7 else min(plain, np.format_float_scientific(value, 11, trim="-"), key=len)
