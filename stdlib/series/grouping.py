"""Statistics of groups of samples: the method of bins, and blocks of time."""

from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats, Ints
from windlang.stdlib.errors import Warn, WindlangError, python_warning
from windlang.stdlib.series.screening import complete_rows, is_present, overflow_refused
from windlang.stdlib.series.time_base import describe_gaps, usual_step

_NUDGE = 1e-9  # of a group's width: it keeps a value on an edge from rounding into the group below
_MOST_GROUPS = 1e12  # beyond which a float no longer tells them apart


class GroupStatistics(NamedTuple):
    """One item for each group. The deviation is over N - 1, and what has too few samples is NaN."""

    samples: Floats
    minimum: Floats
    mean: Floats
    maximum: Floats
    std: Floats


class Binned(NamedTuple):
    centre: Floats
    mean_x: Floats
    y: GroupStatistics


class Blocks(NamedTuple):
    start: Floats  # s
    of_row: Ints  # the block, from 0, of each row up to the end of the last whole block

    def statistics(self, samples: Floats) -> GroupStatistics:
        return _statistics(samples[: len(self.of_row)], self.of_row, len(self.start))


@overflow_refused()
def method_of_bins(x: Floats, y: Floats, width: float, *, min_count: int = 1, warn: Warn = python_warning) -> Binned:
    """The means of `x` and statistics of `y` in bins of `x`, which are centred on the multiples of `width`.

    A bin includes its lower edge, and one with fewer than `min_count` rows is left out.

    Reference: IEC 61400-12-1, the measured power curve.
    """
    complete = complete_rows({"x": x, "y": y}, warn)
    x, y = x[complete], y[complete]
    multiples, bins = _groups(x / width + 0.5, "width")
    found = _statistics(y, bins, len(multiples))
    kept = found.samples >= min_count
    if not kept.any():
        raise WindlangError(f"no bin has {min_count} rows; the fullest has {found.samples.max():.0f}")
    if single := np.count_nonzero(found.samples[kept] == 1):
        warn(f"{single} bins have only one row, so their std is missing", "min_count=2 leaves them out")
    mean_x = np.bincount(bins, x) / found.samples
    return Binned(multiples[kept] * width, mean_x[kept], GroupStatistics(*(each[kept] for each in found)))


@overflow_refused()
def blocks_of(times: Floats, period: float, warn: Warn = python_warning) -> Blocks:
    """Blocks of `period` s from the first of the rising `times`. An unfilled last one is left out."""
    step = usual_step(times)
    if period < 1.99 * step:
        raise WindlangError(
            f"a period of {period:g} s holds no two rows, which are {step:g} s apart", argument="period"
        )
    numbers, of_row = _groups((times - times[0]) / period, "period")
    if times[-1] + 1.5 * step < times[0] + (numbers[-1] + 1) * period:
        if len(numbers) == 1:
            message = f"the record lasts {times[-1] + step - times[0]:g} s, which is less than a period of {period:g} s"
            raise WindlangError(message, argument="period")
        surplus = np.count_nonzero(of_row == of_row[-1])
        numbers, of_row = numbers[:-1], of_row[:-surplus]
        if surplus > 1:  # a run from 0 to 600 s ends with one row that belongs to the next ten minutes
            warn(f"the last {surplus} rows do not fill a block, and are left out")
    if gaps := describe_gaps(times):
        warn(f"the times have {gaps}", "count shows the blocks that lack rows, and those with none are left out")
    return Blocks(times[0] + numbers * period, of_row)


def _groups(places: Floats, argument: str) -> tuple[Floats, Ints]:
    """The whole numbers that `places` round down to, and which of them each does."""
    if np.abs(places).max() > _MOST_GROUPS:
        raise WindlangError(f"{argument} is too small beside these values", argument=argument)
    return np.unique(np.floor(places + _NUDGE) + 0.0, return_inverse=True)


@overflow_refused()
def _statistics(values: Floats, groups: Ints, number: int) -> GroupStatistics:
    present = is_present(values)
    values, groups = values[present], groups[present]
    count = np.bincount(groups, minlength=number).astype(np.float64)
    mean = np.bincount(groups, values, number) / count
    squares = np.bincount(groups, (values - mean[groups]) ** 2, number)
    minimum, maximum = np.full((2, number), np.nan)
    np.fmin.at(minimum, groups, values)
    np.fmax.at(maximum, groups, values)
    return GroupStatistics(count, minimum, mean, maximum, np.sqrt(squares / np.maximum(count - 1, 0)))
