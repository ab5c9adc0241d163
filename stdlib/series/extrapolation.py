"""The maximum of a steady random load over a longer time than was recorded.

It is Davenport's Gaussian peak factor with Winterstein's Hermite correction for skewness. References: A. G. Davenport
(1964), Proceedings of the Institution of Civil Engineers 28; S. R. Winterstein (1988), Journal of Engineering
Mechanics 114(10).
"""

import math
from collections import Counter
from collections.abc import Iterable

from windlang.stdlib.errors import Warn
from windlang.stdlib.series.statistics import Statistics

_EULER = 0.5772
_TOO_SHORT = ("those hours hold too few crossings of the mean", "")
_TOO_SKEWED = (
    "the skewness is so negative that the formula's maximum would fall as the time grows",
    "fit a distribution to the maxima of many runs instead",
)


def extrapolated_maxima(statistics: Statistics, duration: float, quantile: float) -> list[float]:
    """The expected maximum over `duration` s, and a quantile of that maximum. Each is NaN where the formula fails."""
    return [_maximum(statistics, duration, each)[0] for each in (None, quantile)]


def warn_of_undefined(cases: Iterable[tuple[Statistics, float, float]], rows: str, warn: Warn) -> None:
    """Say why `extrapolated_maxima` gives NaN for these arguments. `rows` is what to call them."""
    faults: Counter[tuple[str, str]] = Counter()
    for statistics, duration, quantile in cases:
        faults.update({fault for each in (None, quantile) if (fault := _maximum(statistics, duration, each)[1])})
    for (reason, hint), count in sorted(faults.items()):
        warn(f"{count} {rows} are NaN: {reason}", hint)


def _maximum(statistics: Statistics, duration: float, quantile: float | None) -> tuple[float, tuple[str, str] | None]:
    if statistics.std == 0:
        return statistics.mean, None
    crossings = statistics.crossing_rate * duration / (1 if quantile is None else -math.log(quantile))
    # Below the second bound, the expected peak factor would grow as the time shrinks.
    if not crossings > (1 if quantile else math.exp(_EULER / 2)):
        return math.nan, _TOO_SHORT
    root = math.sqrt(2 * math.log(crossings))
    peak_factor = root + _EULER / root if quantile is None else root
    hermite = statistics.skewness / 6
    if 1 + 2 * hermite * peak_factor < 0:  # past the top of the parabola
        return math.nan, _TOO_SKEWED
    corrected = (peak_factor + hermite * (peak_factor**2 - 1)) / math.sqrt(1 + 2 * hermite**2)
    return statistics.mean + statistics.std * corrected, None
