"""When the samples of a series were taken."""

import re

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.table import Column, Table

SECONDS_IN = {
    **dict.fromkeys(("", "s", "sec", "secs", "second", "seconds"), 1.0),
    **dict.fromkeys(("ms", "msec"), 1e-3),
    **dict.fromkeys(("min", "mins", "minute", "minutes"), 60.0),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 3600.0),
    **dict.fromkeys(("d", "day", "days"), 86400.0),
}
_TIME_TITLE = re.compile(r"(?i:time|(?:date[ _/]?time|time[ _]?stamp))(?:[ _](\w+))?|t")
_ISO_STAMP = re.compile(r"\d{4}-\d\d-\d\d")
# Times that were printed with few digits stray from their grid by less than this; a lost sample moves them more.
MOST_STRAY_IN_STEPS = 0.25
_GAP_IN_STEPS = 1.75  # so that one lost row is a gap, and jitter is not
_FEWEST_TO_UNROUND = 50  # rows; fewer can lie near a line by chance


def time_channel(table: Table) -> Floats | None:
    """A table's times in s: its channel called Time or the like, or else a first channel that is in s."""
    found = find_time(table)
    if found is None:
        return None
    values, seconds = table[found[0]], found[1]
    if values.dtype.kind == "U":
        return seconds_of_stamps(values)
    with np.errstate(over="ignore"):
        return values if seconds == 1 else values * seconds


def find_time(table: Table) -> tuple[int, float] | None:
    """The number of a table's time channel, and the seconds in its unit."""
    for number, (title, units, values) in enumerate(table.channels(), start=1):
        if match := _TIME_TITLE.fullmatch(title):
            seconds = 1.0 if values.dtype.kind == "U" else SECONDS_IN.get((units or match[1] or "").lower())
            if seconds:
                return number, seconds
    is_in_seconds = any(table.units[:1]) and SECONDS_IN.get(table.units[0].lower()) == 1
    return (1, 1.0) if is_in_seconds else None


def seconds_of_stamps(stamps: Column) -> Floats:
    """ISO 8601 time stamps as seconds since the first."""
    from datetime import datetime

    moments = []
    for row, stamp in enumerate(stamps.tolist(), start=1):
        try:
            moment = datetime.fromisoformat(stamp if _ISO_STAMP.match(stamp) else "")
            moments.append(moment)
            moment - moments[0]  # refuses a mix of stamps with and without a zone
        except (ValueError, TypeError):
            hint = "only stamps like 2024-02-01 13:50:00 are certain; for others give the step: time=600"
            raise WindlangError(
                f"cannot tell the time from {stamp[:40]!r} in row {row}", hint, argument="time"
            ) from None
    return np.array([(moment - moments[0]).total_seconds() for moment in moments])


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


def describe_gaps(times: Floats) -> str:
    """Words on the steps of rising times that are far longer than usual, or nothing if there are none."""
    step, steps = usual_step(times), np.diff(times)
    gaps = np.count_nonzero(steps > _GAP_IN_STEPS * step)
    longest = f"the longest being {steps.max():.6g} s after row {steps.argmax() + 1}"
    return f"{gaps} gaps among steps of {step:.6g} s, {longest}" if gaps else ""


def unrounded(times: Floats) -> Floats:
    """Rising times as they were before printing, if they are even steps rounded to a few decimals.

    FAST prints steps of 0.00625 s as 0.006, 0.013, 0.019, which would put an error of a tenth into a slope.
    """
    if len(times) < _FEWEST_TO_UNROUND or np.abs(times).max() > 1e12:
        return times
    rows = np.arange(len(times)) - (len(times) - 1) / 2
    step = rows @ (times - times[0]) / (rows @ rows)
    line: Floats = times.mean() + step * rows
    stray = np.abs(line - times).max()
    for resolution in (10.0**-decimals for decimals in range(7)):
        if np.abs(times / resolution - np.rint(times / resolution)).max() < 1e-3:
            is_rounded = 0.1 * resolution < stray <= min(0.6 * resolution, MOST_STRAY_IN_STEPS * step)
            return line if is_rounded else times
    return times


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
