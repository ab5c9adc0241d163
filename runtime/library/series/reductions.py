"""Spectra, bins, blocks, slopes and resampling, as functions."""

import numpy as np

from windlang.runtime.declare.declarations import function
from windlang.runtime.declare.parameters import ANY_UNIT, Array, ArrayOrTable, Choice, Number, Whole
from windlang.runtime.declare.results import Like
from windlang.runtime.evaluate.context import Context
from windlang.runtime.library.series.runs import SAMPLE, SAMPLES, heading_of
from windlang.runtime.library.series.timing import TIME, step_of, times_of
from windlang.runtime.values.unit_algebra import rate_of
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError, listed
from windlang.stdlib.series import directions, grouping, resampling, spectra
from windlang.stdlib.series.clocks import find_clock
from windlang.stdlib.series.missing import count_missing, warn_of_missing
from windlang.stdlib.table import Table, View

_MOST_VARIANCE_LOST = 0.05
_ANGLES = Array("x", unit="deg", missing=True)


@function(
    "PSD",
    SAMPLES,
    Number("segment", unit="s", above=0, default=None, about="by default 2/9 of the record, which gives eight"),
    Number("overlap", unit="-", at_least=0, below=1, default=0.5, about="the share of a segment that the next repeats"),
    TIME,
    example=f"{SAMPLE}\nspectrum = PSD(Flap, segment=20)\nPRINT spectrum.frequency[ARGMAX(spectrum.psd)]",
)
def spectrum(context: Context, samples: Floats, segment: float | None, overlap: float, time: Floats | None) -> Table:
    """Welch's one-sided power spectral density: a table of `frequency` and `psd`, whose integral is the variance.

    Each segment loses its mean and takes a Hann window. The time steps must be even.
    """
    step = step_of(context, time, len(samples))
    found = spectra.welch(samples, step, segment=segment, overlap=overlap, limits=context.limits, warn=context.warn)
    title, units = heading_of(context)
    directions.warn_of_wraps([(title, units, samples)], context.warn)
    squared = f"{units if units.isalpha() else f'({units})'}^2/Hz" if units.strip("-") else "1/Hz" if units else ""
    channels = [("frequency", "Hz", found.frequency), ("psd", squared, found.density)]
    return Table.of(channels, f"spectrum of {title}", [View("frequency", ("psd",), log_x=True, log_y=True)])


@function(
    "BIN",
    SAMPLES,
    Array("y", unit=ANY_UNIT, missing=True),
    Number("width", like="x", above=0, default=0.5, about="in the units of x"),
    Whole("min_count", at_least=1, default=1, about="a bin with fewer rows is left out"),
    example="wind = RANGE(3.8, 6.2, 0.1)\nPRINT BIN(wind, 0.006*wind^3, width=0.5)",
)
def method_of_bins(context: Context, x: Floats, y: Floats, width: float, min_count: int) -> Table:
    """The method of bins, as for a measured power curve. Bins of x are centred on the multiples of width.

    Each row has the bin's `centre`, the mean `x`, the `count`, and the `minimum`, `mean`, `maximum` and `std` of y.
    """
    found = grouping.method_of_bins(x, y, width, min_count=min_count, warn=context.warn)
    (x_title, x_units), (y_title, y_units) = heading_of(context), heading_of(context, "y")
    directions.warn_of_wraps([(y_title, y_units, y)], context.warn)
    channels = [("centre", x_units, found.centre), ("x", x_units, found.mean_x), *_summary(found.y, y_units)]
    return Table.of(
        channels,
        f"{y_title if y_title != x_title else 'y'} in bins of {x_title}",
        [View("x", ("mean", "std", "count"))],
    )


@function(
    "BLOCK_STATS",
    ArrayOrTable("x", unit=ANY_UNIT, missing=True),
    Number("period", unit="s", above=0, default=600.0),
    TIME,
    example=f"{SAMPLE}\nPRINT BLOCK_STATS(Flap, 20)",
)
def block_statistics(context: Context, series: Floats | Table, period: float, time: Floats | None) -> Table:
    """Statistics of each whole period, such as ten-minute means. `Time` is where a block starts.

    An array gives `count`, `minimum`, `mean`, `maximum` and `std`. A table gives `count`, and for each channel its
    mean under its own title, with title_min, title_max and title_std.
    """
    times, channels = _timed_channels(context, series, time)
    blocks = grouping.blocks_of(times, period, context.warn)
    warn_of_missing(((title, count_missing(values)) for title, _, values in channels), len(times), context.warn)
    if not isinstance(series, Table):
        title, units, _ = channels[0]
        columns = [("Time", "s", blocks.start), *_summary(blocks.statistics(series), units)]
        return Table.of(columns, f"blocks of {title}", [View("Time", ("mean", "std"))])
    context.limits.check("array", 4 * len(blocks.start) * len(channels), "values")
    columns = [("Time", "s", blocks.start), ("count", "", np.bincount(blocks.of_row).astype(np.float64))]
    for title, units, values in channels:
        found = blocks.statistics(values)
        parts = {"": found.mean, "_min": found.minimum, "_max": found.maximum, "_std": found.std}
        columns += [(title + suffix, units, part) for suffix, part in parts.items()]
    view = View("Time", tuple(title for title, _, _ in channels))
    return Table.of(columns, f"blocks of {series.name or 'a table'}", [view])


@function(
    "DERIVATIVE",
    SAMPLES,
    TIME,
    gives=Like("x", rate_of),
    keeps_rows="x time",
    example=f'{SAMPLE}\nCHANNEL "FlapRate" "kN-m/s" = DERIVATIVE(Flap)',
)
def derivative(context: Context, samples: Floats, time: Floats | None) -> Floats:
    """The rate of change, per s, by central differences of second order. The time steps may be uneven."""
    directions.warn_of_wraps([(*heading_of(context), samples)], context.warn)
    return resampling.derivative(samples, times_of(context, time, len(samples)), context.warn)


@function(
    "RESAMPLE",
    ArrayOrTable("x", unit=ANY_UNIT, missing=True),
    Number("step", unit="s", above=0),
    TIME,
    example=f'{SAMPLE}\nLOAD RESAMPLE(SELECT(data, "Time", "Flap"), 0.02)',
)
def resample(context: Context, series: Floats | Table, step: float, time: Floats | None) -> Table:
    """A table of `Time` in even steps, and of each channel interpolated linearly. It does not filter."""
    times, channels = _timed_channels(context, series, time)
    new_times = resampling.even_times(times, step, context.limits, context.warn)
    context.limits.check("array", len(new_times) * (len(channels) + 1), "values")
    columns, gapped, thinned = [("Time", "s", new_times)], [], []
    for title, units, values in channels:
        resampled = resampling.interpolated(values, times, new_times)
        columns.append((title, units, resampled))
        if missing := count_missing(values):
            gapped.append(f"{missing} of {title}")
        if resampling.variance_lost(values, times, resampled, new_times) > _MOST_VARIANCE_LOST:
            thinned.append(title)
    if gapped:
        context.warn(f"missing values stay missing, as do the new rows beside them: {listed(gapped)}")
    if thinned:
        hint = "FILTER first, or take means with BLOCK_STATS"
        context.warn(f"steps of {step:g} s are too long to follow {listed(thinned)}", hint)
    return Table.of(columns, series.name if isinstance(series, Table) else "")


@function("CIRCULAR_MEAN", _ANGLES, gives="deg", example="PRINT CIRCULAR_MEAN([350, 10, 30])")
def circular_mean(context: Context, angles: Floats) -> float:
    """The mean of directions in degrees, from 0 up to 360: that of their unit vectors."""
    return directions.circular_mean(angles, context.warn)


@function(
    "CIRCULAR_STD",
    _ANGLES,
    Choice("method", "circular", "yamartino", default="circular", about="data loggers use Yamartino's"),
    gives="deg",
    example="PRINT CIRCULAR_STD([350, 10, 30])",
)
def circular_deviation(context: Context, angles: Floats, method: str) -> float:
    """The standard deviation of directions in degrees: SQRT(-2*LOG(R)) for a mean unit vector of length R."""
    deviation = directions.yamartino_deviation if method == "yamartino" else directions.circular_deviation
    return deviation(angles, context.warn)


def _summary(found: grouping.GroupStatistics, units: str) -> list[tuple[str, str, Floats]]:
    names = ("minimum", "mean", "maximum", "std")
    return [("count", "", found.samples), *((name, units, getattr(found, name)) for name in names)]


def _timed_channels(
    context: Context, series: Floats | Table, time: Floats | None
) -> tuple[Floats, list[tuple[str, str, Floats]]]:
    """The times of an array or a table, and its other channels of numbers."""
    if isinstance(series, Table):
        times = times_of(context, time, len(series))
        of_time = clock.numbers if (clock := find_clock(series)) else ()
        channels = [each for number, each in enumerate(series.channels(), 1) if number not in of_time]
        if labels := [title for title, _, values in channels if values.dtype.kind in "UT"]:
            context.warn(f"channels of text are left out: {listed(labels)}")
        channels = [
            each for each in channels if each[2].dtype.kind not in "UT" and each[0] != context.argument("time").title
        ]
        if not channels:
            raise WindlangError("this table has no channel of numbers besides its time", argument="x")
    else:
        times, channels = times_of(context, time, len(series)), [(*heading_of(context), series)]
    directions.warn_of_wraps(channels, context.warn)
    return times, channels
