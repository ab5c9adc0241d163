"""A series between its samples: its slope, and its values at other times."""

import numpy as np

from windlang.stdlib.arrays import Floats, inclusive_range
from windlang.stdlib.errors import Warn, python_warning
from windlang.stdlib.limits import DEFAULT_LIMITS, Limits
from windlang.stdlib.series.screening import is_present, overflow_refused
from windlang.stdlib.series.time_base import describe_gaps, unrounded


@overflow_refused()
def derivative(samples: Floats, times: Floats, warn: Warn = python_warning) -> Floats:
    """The slope, per s, of the parabola through each sample and its two neighbours, at rising `times` in s.

    Steps may be uneven. A missing value leaves the slope missing there and beside it.
    """
    _warn_of_gaps(times, warn)
    present = is_present(samples)
    slope: Floats = np.gradient(
        np.where(present, samples, np.nan), unrounded(times), edge_order=2 if len(times) > 2 else 1
    )
    slope[~present] = np.nan
    if missing := np.count_nonzero(~present):
        warn(f"{missing} values are missing, which leaves {np.count_nonzero(np.isnan(slope))} slopes missing")
    return slope


def even_times(times: Floats, step: float, limits: Limits = DEFAULT_LIMITS, warn: Warn = python_warning) -> Floats:
    """Times `step` s apart from the first of the rising `times`, up to the last."""
    _warn_of_gaps(times, warn)
    return inclusive_range(float(times[0]), float(times[-1]), step, limits)


@overflow_refused()
def interpolated(samples: Floats, times: Floats, new_times: Floats) -> Floats:
    """The values at `new_times` on straight lines between the samples. A line to a missing one is missing."""
    present = is_present(samples)
    values = np.interp(new_times, times, np.where(present, samples, 0))
    if not present.all():
        # A time within rounding of a sample takes nothing from that sample's neighbours.
        values[np.interp(new_times, times, ~present) > 1e-9] = np.nan
    return values


@overflow_refused()
def variance_lost(samples: Floats, times: Floats, resampled: Floats, new_times: Floats) -> float:
    """The mean square of what lines between the new samples miss of the old, as a share of the variance."""
    misses = (np.interp(times, new_times, resampled) - samples)[times <= new_times[-1]]
    misses, present = misses[np.isfinite(misses)], samples[np.isfinite(samples)]
    return float(np.mean(misses**2) / np.var(present)) if len(misses) and np.ptp(present) else 0.0


def _warn_of_gaps(times: Floats, warn: Warn) -> None:
    if gaps := describe_gaps(times):
        warn(f"this bridges {gaps}")
