"""The stages that turn channels into others: crosstalk, filter, moving average and load rose."""

import math
from collections.abc import Sequence

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.series.bins import nearest_whole


@np.errstate(over="ignore", invalid="ignore")
def without_crosstalk(first: Floats, second: Floats, matrix: Sequence[float]) -> tuple[Floats, Floats]:
    """Multiply a pair of channels by the matrix X11, X12, X21, X22. It is used as given, not inverted."""
    return matrix[0] * first + matrix[1] * second, matrix[2] * first + matrix[3] * second


@np.errstate(over="ignore", invalid="ignore")
def filtered(samples: Floats, step: float, *, low_pass: float | None, high_pass: float | None) -> Floats:
    """Crunch's filter: first-order Butterworth edges, run forward and then backward, each time from rest.

    `step` is in s and the cut-offs in Hz; with both it passes the band between them. Gaps are bridged by straight
    lines while it runs, and stay missing in the result.
    """
    from scipy.signal import lfilter

    numerator, denominator = _filter_coefficients(step, low_pass, high_pass)
    finite = np.isfinite(samples)
    if not finite.any():
        return np.full(len(samples), np.nan)
    if not finite.all():
        samples = np.interp(np.arange(len(samples)), np.flatnonzero(finite), samples[finite])
    forward = lfilter(numerator, denominator, samples)
    return np.where(finite, lfilter(numerator, denominator, forward[::-1])[::-1], np.nan)


def _filter_coefficients(
    step: float, low_pass: float | None, high_pass: float | None
) -> tuple[Sequence[float], Sequence[float]]:
    def warped(cut_off: float | None) -> float:
        if cut_off is not None and cut_off * step > 0.5 + 1e-9:
            message = f"the cut-off of {cut_off:g} Hz is above the Nyquist frequency, {0.5 / step:g} Hz"
            raise WindlangError(message, "lower it to at most half the sampling rate")
        return math.tan(math.pi * min((cut_off or 0) * step, 0.5))

    lower, upper = warped(high_pass), warped(low_pass)
    if high_pass is None:
        return (upper, upper), (1 + upper, upper - 1)
    if low_pass is None:
        return (1, -1), (1 + lower, lower - 1)
    return (upper, 0, -upper), ((1 + lower) * (1 + upper), 2 * (lower * upper - 1), (1 - lower) * (1 - upper))


@np.errstate(all="ignore")
def moving_average(samples: Floats, step: float, period: float) -> Floats:
    """The mean of the last NINT(period/step) samples up to each one, or of those that there are. Times are in s."""
    window = max(1, min(nearest_whole(period / step), len(samples)))
    finite = np.isfinite(samples)
    average: Floats = _trailing_sums(np.where(finite, samples, 0), window) / _trailing_sums(finite * 1.0, window)
    return average


def _trailing_sums(values: Floats, window: int) -> Floats:
    """Each sum is the head of one block and the tail of the block before, so a spike spoils no later window."""
    blocks = np.pad(values, (0, -len(values) % window)).reshape(-1, window)
    sums = np.cumsum(blocks, axis=1)
    sums[1:, :-1] += np.cumsum(blocks[:-1, :0:-1], axis=1)[:, ::-1]
    return sums.ravel()[: len(values)]


def rose_angles(sectors: int) -> Floats:
    """The middle of each sector, in degrees. They cover half a turn, since the other half only changes the sign."""
    return (np.arange(sectors, dtype=np.float64) + 0.5) * 180 / sectors


@np.errstate(over="ignore", invalid="ignore")
def load_rose(load_0: Floats, load_90: Floats, sectors: int) -> list[Floats]:
    """The load in the direction of each sector, from the loads at 0 and 90 degrees."""
    return [load_0 * math.cos(angle) + load_90 * math.sin(angle) for angle in np.radians(rose_angles(sectors))]
