"""Power spectra."""

from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Warn, WindlangError, python_warning
from windlang.stdlib.limits import DEFAULT_LIMITS, Limits
from windlang.stdlib.series.screening import is_present, overflow_refused

_USUAL_SEGMENTS = 8
_SHORTEST_SEGMENT = 4  # samples


class Spectrum(NamedTuple):
    frequency: Floats  # Hz
    density: Floats  # the square of the samples' units, per Hz


@overflow_refused()
def welch(
    samples: Floats,
    step: float,
    *,
    segment: float | None = None,
    overlap: float = 0.5,
    limits: Limits = DEFAULT_LIMITS,
    warn: Warn = python_warning,
) -> Spectrum:
    """The one-sided power spectral density of samples `step` s apart, whose integral estimates their variance.

    It averages segments of `segment` s, each less its mean and under a Hann window. By default they are as long as
    fits eight of them at half overlap. A segment with a missing value is left out.

    Reference: P. D. Welch (1967), IEEE Transactions on Audio and Electroacoustics 15(2).
    """
    length = _segment_length(len(samples), step, segment)
    hop = max(1, length - int(overlap * length))
    starts = np.arange(0, len(samples) - length + 1, hop)
    limits.check("array", len(starts) * length // 2, "values")
    missing_before = np.concatenate([[0], np.cumsum(~is_present(samples))])
    whole = starts[missing_before[starts + length] == missing_before[starts]]
    if missing := missing_before[-1]:
        if not len(whole):
            raise WindlangError(f"{missing} values are missing, and no segment is without one", "shorten segment=")
        warn(f"{missing} values are missing, so {len(starts) - len(whole)} of {len(starts)} segments are left out")

    segments = np.lib.stride_tricks.sliding_window_view(samples, length)[whole]
    window = np.hanning(length + 1)[:-1]
    segments -= segments.mean(axis=1, keepdims=True)
    segments *= window
    density = np.mean(np.abs(np.fft.rfft(segments)) ** 2, axis=0) * step / np.sum(window**2)
    density[1 : (length + 1) // 2] *= 2  # only the mean and the Nyquist frequency have no negative twin
    return Spectrum(np.arange(len(density)) / length / step, density)


def _segment_length(count: int, step: float, segment: float | None) -> int:
    if count < _SHORTEST_SEGMENT:
        raise WindlangError(f"a spectrum needs at least {_SHORTEST_SEGMENT} values, and there are {count}")
    if segment is None:
        return max(_SHORTEST_SEGMENT, 2 * (count // (_USUAL_SEGMENTS + 1)))
    length = round(min(segment / step, count + 1))
    if not _SHORTEST_SEGMENT <= length <= count:
        message = f"segment must be from {_SHORTEST_SEGMENT * step:g} s to the {count * step:g} s of the record"
        raise WindlangError(f"{message}, not {segment:g}", "it is in s, not in samples", argument="segment")
    return length
