"""When the samples of a series were taken."""

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.series.clocks import find_clock
from windlang.stdlib.series.stamps import read_stamps
from windlang.stdlib.table import Column, Table

# Times that were printed with few digits stray from their grid by less than this; a lost sample moves them more.
MOST_STRAY_IN_STEPS = 0.25
_GAP_IN_STEPS = 1.75  # so that one lost row is a gap, and jitter is not
_STEPS_OF_A_RATE = 10
_FEWEST_TO_UNROUND = 50  # rows; fewer can lie near a line by chance


def time_channel(table: Table) -> Floats | None:
    """A table's times in s, or None if it has none. Stamps count from the first, and those that are unclear raise."""
    clock = find_clock(table)
    return clock.read().seconds if clock else None


def find_time(table: Table) -> tuple[int, float] | None:
    """The number of a table's time channel, or of the first of several, and the seconds in its unit."""
    clock = find_clock(table)
    return (clock.numbers[0], clock.seconds) if clock else None


def seconds_of_stamps(stamps: Column) -> Floats:
    """Time stamps as seconds since the first."""
    return read_stamps(stamps).seconds


def check_rising(times: Floats) -> None:
    """Refuse times that are missing, stand still or run backwards."""
    if not (finite := np.isfinite(times)).all():
        raise WindlangError(f"the time is missing in row {np.argmin(finite) + 1}", argument="time")
    if (stalled := times[1:] <= times[:-1]).any():
        row = int(np.argmax(stalled)) + 1
        message = f"time must rise, but goes from {times[row - 1]:.10g} s to {times[row]:.10g} s in row {row + 1}"
        raise WindlangError(message, "if the rows are evenly spaced, give their step: time=0.05", argument="time")
    if len(times) and float(times[-1]) - float(times[0]) == np.inf:
        raise WindlangError("the time from the first row to the last overflows", argument="time")


def usual_step(times: Floats) -> float:
    """The median step of rising times, in s, which gaps do not move."""
    _check_enough(times)
    return float(np.median(np.diff(times)))


def steps_with_rows(times: Floats) -> Floats:
    """The steps of rising times, where a gap of rows that were lost or taken out counts as one usual step.

    Ten long steps in a row are a slower rate and no gap, and nor is the unevenness of times printed with few digits.
    """
    steps = np.diff(times)
    if steps.max() <= _GAP_IN_STEPS * steps.min():
        return steps
    even = np.linspace(times[0], times[-1], len(times))
    if len(times) >= _FEWEST_TO_UNROUND and np.abs(times - even).max() < 0.75 * (even[1] - even[0]):
        return steps
    step, window = usual_step(times), np.ones(_STEPS_OF_A_RATE)
    is_long = steps > _GAP_IN_STEPS * step
    if len(steps) >= _STEPS_OF_A_RATE:
        is_long &= np.convolve(np.convolve(is_long, window, "valid") == _STEPS_OF_A_RATE, window) == 0
    return np.where(is_long, step, steps)


def describe_gaps(times: Floats) -> str:
    """Words on the steps of rising times that are far longer than usual, or nothing if there are none."""
    step, steps = usual_step(times), np.diff(times)
    gaps = np.count_nonzero(steps > _GAP_IN_STEPS * step)
    longest = f"the longest being {steps.max():.6g} s after row {steps.argmax() + 1}"
    return f"{gaps} gaps among steps of {step:.6g} s, {longest}" if gaps else ""


def unrounded(times: Floats) -> Floats:
    """Rising times as they were before printing or packing, if they are even steps that were rounded.

    FAST prints steps of 0.00625 s as 0.006, 0.013, 0.019, which would put an error of a tenth into a slope.
    """
    if len(times) < _FEWEST_TO_UNROUND or np.abs(times).max() > 1e12:
        return times
    rows = np.arange(len(times)) - (len(times) - 1) / 2
    step = rows @ (times - times[0]) / (rows @ rows)
    line: Floats = times.mean() + step * rows
    stray = np.abs(line - times).max()
    resolution = _resolution(times)
    is_rounded = 0.1 * resolution < stray <= min(0.6 * resolution, MOST_STRAY_IN_STEPS * step)
    return line if is_rounded else times


def _resolution(times: Floats) -> float:
    """What all the times are multiples of: a power of ten if they were printed, or else the level of their packing."""
    steps = np.diff(times)
    level = float(steps.max() - steps.min())
    if level > 1e-6 * steps.max() and np.abs(steps / level - np.rint(steps / level)).max() < 1e-3:
        return level
    printed = (10.0**-decimals for decimals in range(7))
    return next((each for each in printed if np.abs(times / each - np.rint(times / each)).max() < 1e-3), 0.0)


def unpacked_times(levels: Floats) -> Floats:
    """Times that were packed into whole levels, as the even steps that they were if rounding has spoilt those.

    At under 2 levels a step they would be taken for uneven, and at under 1 some would repeat.
    """
    if len(levels) < _FEWEST_TO_UNROUND or not 0 < levels[-1] - levels[0] < 2 * (len(levels) - 1):
        return levels
    line = np.linspace(levels[0], levels[-1], len(levels))
    return line if np.abs(line - levels).max() <= 1 else levels


def even_step(times: Floats) -> float:
    """The step of evenly spaced times, in s."""
    _check_enough(times)
    check_rising(times)
    step = float(times[-1] - times[0]) / (len(times) - 1)
    if np.abs(times - times[0] - step * np.arange(len(times))).max() > MOST_STRAY_IN_STEPS * step:
        steps = np.diff(times)
        usual = np.median(steps)
        row = int(np.argmax(np.abs(steps - usual)))
        message = f"the time steps are uneven: {steps[row]:.6g} s after row {row + 1}, and {usual:.6g} s as a rule"
        raise WindlangError(message, "RESAMPLE the table first, or give the step to assume: time=0.05", argument="time")
    return step


def _check_enough(times: Floats) -> None:
    if len(times) < 2:
        raise WindlangError(f"a time step needs at least 2 rows, and there are {len(times)}")
