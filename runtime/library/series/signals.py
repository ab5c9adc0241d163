"""Crunch's stages and analyses of single channels, as functions."""

import numpy as np

from windlang.runtime.declare.declarations import function
from windlang.runtime.declare.parameters import ANY_UNIT, Array, Number, Text, Whole
from windlang.runtime.declare.results import Like
from windlang.runtime.evaluate.context import Context
from windlang.runtime.library.series.runs import SAMPLE, SAMPLES, heading_of, run_of
from windlang.runtime.library.series.timing import TIME, step_of
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.series import azimuth, conditioning, directions, peaks
from windlang.stdlib.series.bins import Bins
from windlang.stdlib.series.missing import count_missing, present, warn_of_missing
from windlang.stdlib.series.statistics import moments_of
from windlang.stdlib.table import Table, View
from windlang.stdlib.units.conversion import same_unit

_AZIMUTH = (SAMPLES, Array("azimuth", unit="deg", missing=True), Whole("bins", at_least=1, default=36))


@function(
    "FILTER",
    SAMPLES,
    Number("low_pass", unit="Hz", above=0, default=None, about="keep what is slower than this"),
    Number("high_pass", unit="Hz", above=0, default=None, about="keep what is faster than this"),
    TIME,
    gives=Like("x"),
    keeps_rows="x",
    example=f'{SAMPLE}\nCHANNEL "Slow" "kN-m" = FILTER(Flap - MEAN(Flap), low_pass=0.1) + MEAN(Flap)',
)
def filtered(
    context: Context, samples: Floats, low_pass: float | None, high_pass: float | None, time: Floats | None
) -> Floats:
    """Crunch's filter: first-order Butterworth, forward and backward, so with no lag and a gain of 0.5 at the cut-off.

    Both cut-offs together pass the band between them. It starts from rest at each end, so take a large mean off
    first. Missing values are bridged, and stay missing.
    """
    if low_pass is None and high_pass is None:
        raise WindlangError("FILTER needs a cut-off", "give low_pass=, high_pass= or both, in Hz")
    if low_pass and high_pass and high_pass >= low_pass:
        raise WindlangError(f"no band is both above {high_pass:g} Hz and below {low_pass:g} Hz", "swap the cut-offs")
    step = step_of(context, time, len(samples))
    result = conditioning.filtered(samples, step, low_pass=low_pass, high_pass=high_pass)
    found = moments_of(samples).statistics(0)
    if abs(found.mean) > 2 * found.std:
        message = f"FILTER starts from rest, as in Crunch, so the mean of {found.mean:.4g} spoils both ends"
        context.warn(message, "filter x - MEAN(x), and after a low-pass add the mean again")
    _note_missing(context, samples)
    directions.warn_of_wraps([(*heading_of(context), samples)], context.warn)
    return result


@function(
    "MOVING_AVERAGE",
    SAMPLES,
    Number("period", unit="s", above=0),
    TIME,
    gives=Like("x"),
    keeps_rows="x",
    example=f'{SAMPLE}\nCHANNEL "Flap3s" "kN-m" = MOVING_AVERAGE(Flap, 3)',
)
def moving_average(context: Context, samples: Floats, period: float, time: Floats | None) -> Floats:
    """At each row, the mean of the last NINT(period/step) values up to it. At the start there are fewer."""
    step = step_of(context, time, len(samples))
    _note_missing(context, samples)
    directions.warn_of_wraps([(*heading_of(context), samples)], context.warn)
    return conditioning.moving_average(samples, step, period)


@function(
    "CROSSTALK",
    Array("first", unit=ANY_UNIT, missing=True),
    Array("second", unit=ANY_UNIT, missing=True),
    Array("matrix", unit=ANY_UNIT, about="[X11, X12, X21, X22]"),
    keeps_rows="first second",
    example="blade = CROSSTALK([1.0, 1.1], [0.2, 0.3], [-465, -48, -63, -894])\nPRINT blade.first, blade.second",
)
def crosstalk(context: Context, first: Floats, second: Floats, matrix: Floats) -> Table:
    """Two gauges without their crosstalk: a table of `first` = X11*first + X12*second, and `second` likewise."""
    _check_equally_long(first, second)
    if len(matrix) != 4:
        raise WindlangError(f"matrix has {len(matrix)} values", "write [X11, X12, X21, X22]", argument="matrix")
    return Table(("first", "second"), ("", ""), conditioning.without_crosstalk(first, second, matrix.tolist()))


@function(
    "LOAD_ROSE",
    Array("load_0", unit=ANY_UNIT, missing=True, about="the load at 0 degrees"),
    Array("load_90", unit=ANY_UNIT, missing=True, about="the load at 90 degrees"),
    Whole("sectors", at_least=1, at_most=99),
    Text("name", default="Sector"),
    keeps_rows="load_0 load_90",
    example="PRINT STATS(LOAD_ROSE([1, 0, -1, 0], [0, 2, 0, -2], 4))",
)
def load_rose(context: Context, load_0: Floats, load_90: Floats, sectors: int, name: str) -> Table:
    """The load in each of n directions over half a turn: a table with the channels Sector01, Sector02 and so on.

    Sector k is load_0*COSD(a) + load_90*SIND(a), where a = 180*(k - 0.5)/n.
    """
    _check_equally_long(load_0, load_90)
    context.limits.check("array", sectors * (len(load_0) + len(name)), "values")
    units = [context.argument(load).label for load in ("load_0", "load_90")]
    if all(units) and not same_unit(*units):
        raise WindlangError(f"the loads of a rose must have the same units, not {' and '.join(sorted(units))}")
    loads = conditioning.load_rose(load_0, load_90, sectors)
    return Table.of(((f"{name}{sector:02d}", min(units), load) for sector, load in enumerate(loads, 1)), "load rose")


@function("AZIMUTH_AVERAGE", *_AZIMUTH, example=f"{SAMPLE}\nPRINT AZIMUTH_AVERAGE(Flap, Azimuth, bins=12)")
def azimuth_average(context: Context, samples: Floats, angles: Floats, bins: int) -> Table:
    """The mean in each bin of rotor azimuth: a table of `azimuth` (the mean of the bin's own), `mean` and `count`."""
    sums = _azimuth_sums(context, samples, angles, bins, "their means are NaN")
    title, units = heading_of(context)
    columns = [("azimuth", "deg", sums.azimuths), ("mean", units, sums.means(np.nan)[0]), ("count", "", sums.counts[1])]
    return Table.of(columns, f"azimuth average of {title}", [View("azimuth", ("mean",))])


@function(
    "PERIODIC_PART",
    *_AZIMUTH,
    gives=Like("x"),
    keeps_rows="x azimuth",
    example=f"{SAMPLE}\nPRINT STD(Flap - PERIODIC_PART(Flap, Azimuth))",
)
def periodic_part(context: Context, samples: Floats, angles: Floats, bins: int) -> Floats:
    """The part of a signal that repeats with the rotor: its azimuth average at each row, Crunch's `aa` channel."""
    sums = _azimuth_sums(context, samples, angles, bins, "they are bridged")
    return azimuth.periodic_part(angles, sums.means(np.nan)[0])


def _azimuth_sums(context: Context, samples: Floats, angles: Floats, bins: int, then: str) -> azimuth.AzimuthSums:
    _check_equally_long(samples, angles)
    context.limits.check("array", 4 * bins, "values")
    _note_missing(context, samples, angles)
    sums = azimuth.azimuth_sums(angles, [samples], bins)
    if empty := np.count_nonzero(sums.counts[1] == 0):
        context.warn(f"{empty} of the {bins} azimuth bins are empty, and {then}", "the azimuth is in degrees")
    return sums


@function(
    "PEAKS",
    SAMPLES,
    Number("above", like="x", default=None, about="list the top of each run above this"),
    Number("below", like="x", default=None, about="list the bottom of each run below this"),
    TIME,
    example=f"{SAMPLE}\nPRINT PEAKS(Flap, above=7.5)",
)
def list_peaks(
    context: Context, samples: Floats, above: float | None, below: float | None, time: Floats | None
) -> Table:
    """Peaks and troughs in time order: a table of `row`, `time` (if there is one), `value` and `kind`.

    They are the turns of the slope, or with a threshold the extreme of each unbroken run beyond it. `kind` is "peak"
    or "trough".
    """
    if above is not None and below is not None and below > above:
        raise WindlangError("below may not exceed above", argument="below")
    _note_missing(context, samples)
    if above is None and below is None:
        turns = peaks.turns_of(samples)
    else:
        turns = peaks.turns_beyond(
            samples, above=np.inf if above is None else above, below=-np.inf if below is None else below
        )
    rows = np.sort(np.concatenate(turns))
    times = run_of(context, samples, time, needs_time=False).times()
    title, units = heading_of(context)
    columns = [
        ("row", "", rows + 1),
        *([] if times is None else [("time", "s", times[rows])]),
        ("value", units, samples[rows]),
        ("kind", "", np.where(np.isin(rows, turns.peaks), "peak", "trough")),
    ]
    return Table.of(columns, f"peaks of {title}", [View(columns[-3][0], ("value",), "kind", "points")])


@function("FIT_PEAKS", SAMPLES, gives=Like("x"), keeps_rows="x", example="PRINT FIT_PEAKS([0, 3, 2, 0])")
def fit_peaks(context: Context, samples: Floats) -> Floats:
    """Crunch's peak finder: each peak or trough becomes the vertex of the parabola through it and its neighbours."""
    return peaks.with_fitted_peaks(samples)


@function(
    "HISTOGRAM",
    SAMPLES,
    Whole("bins", at_least=1, default=20),
    Number("low", like="x", default=None, about="by default the minimum"),
    Number("high", like="x", default=None, about="by default the maximum"),
    example=f"{SAMPLE}\nPLOT HISTOGRAM(Flap, bins=16)",
)
def histogram(context: Context, samples: Floats, bins: int, low: float | None, high: float | None) -> Table:
    """Counts in equal bins, as in Crunch's PMF: a table of `centre`, `count` and `density`.

    A bin includes its lower edge. Values outside the limits count in the end bins, with a warning.
    """
    context.limits.check("array", 3 * bins, "values")
    kept = present(samples)
    if not len(kept):
        raise WindlangError("there are no values to count", argument="x")
    _note_missing(context, samples)
    limits = float(kept.min()) if low is None else low, float(kept.max()) if high is None else high
    if limits[0] >= limits[1] and (low, high) != (None, None):
        raise WindlangError(f"the bins cannot run from {limits[0]:g} to {limits[1]:g}", "low must be below high")
    if outside := np.count_nonzero((kept < limits[0]) | (kept > limits[1])):
        context.warn(f"{outside} values outside {limits[0]:g} to {limits[1]:g} count in the end bins")
    spanning = Bins.spanning(*limits, bins)
    counts = spanning.counts(kept)
    title, units = heading_of(context)
    density = ("density", f"1/({units})" if units else "", spanning.density(counts))
    columns = [("centre", units, spanning.centres), ("count", "", counts), density]
    return Table.of(columns, f"histogram of {title}", [View("centre", ("count",), style="bars")])


def _note_missing(context: Context, *channels: Floats) -> None:
    counts = (
        (heading_of(context, name)[0], count_missing(each))
        for name, each in zip(("x", "azimuth"), channels, strict=False)
    )
    warn_of_missing(counts, len(channels[0]), context.warn)


def _check_equally_long(first: Floats, second: Floats) -> None:
    if len(first) != len(second):
        raise WindlangError(f"one array has {len(first)} values, and the other has {len(second)}")
