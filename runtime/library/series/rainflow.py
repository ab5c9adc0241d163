"""Rainflow counting, of one run or many. Ranges are peak to peak."""

from functools import partial
from typing import Any

import numpy as np

from windlang.runtime.declare.declarations import function
from windlang.runtime.declare.parameters import Number, Whole
from windlang.runtime.evaluate.context import Context
from windlang.runtime.library.series.runs import SAMPLE, SERIES, Channels, Runs
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Warn, WindlangError
from windlang.stdlib.series.digests import Channel, Picks, Run
from windlang.stdlib.series.missing import Bins
from windlang.stdlib.series.rainflow import Cycles, count_cycles
from windlang.stdlib.table import Table, View

HALF_WEIGHT = Number(
    "half_weight", at_least=0, at_most=1, default=0.5, about="what an open cycle counts; 1 closes them, as in Crunch"
)


@function(
    "RAINFLOW",
    SERIES,
    Channels("channel", default=None, about="its title or number, unless x is an array"),
    Whole("bins", at_least=1, default=None, about="of range, from 0 to the largest"),
    Whole("mean_bins", at_least=1, default=None),
    HALF_WEIGHT,
    example=f"{SAMPLE}\nPRINT RAINFLOW([-2, 1, -3, 5, -1, 3, -4, 4, -2])\nPLOT RAINFLOW(Flap, bins=12, mean_bins=8)",
)
def rainflow(
    context: Context, series: Any, picks: Picks, bins: int | None, mean_bins: int | None, half_weight: float
) -> Table:
    """The rainflow cycles of a channel, as in ASTM E1049: a table of `range`, `mean` and `count`, in no set order.

    With `bins` it has a row for each bin of range, and no mean. With `mean_bins` too it has a row for each cell of
    the matrix. Many runs are counted one by one and added up. DEL and MINER take the result in place of the series.
    """
    if mean_bins and not bins:
        raise WindlangError("a matrix needs bins of range too", f"give them: bins={mean_bins}", argument="mean_bins")
    context.limits.check("array", 3 * (bins or 0) * (mean_bins or 1), "values")
    runs = Runs(context, "RAINFLOW", series, None)
    parts, size = [], 0
    for _, (channel, cycles) in runs.map(partial(_cycles, picks, half_weight, bool(bins)), lambda found: found[:1]):
        title, units = channel.title, channel.units
        parts.append(cycles)
        context.limits.check("array", size := size + 3 * len(cycles.counts), "values")
    found = Cycles.joined(parts)
    name = f"rainflow cycles of {title}"
    if not bins:
        view = View("mean", ("range",), style="points")
        return Table(("range", "mean", "count"), (units, units, ""), found, name, (view,))
    ranges = Bins(0, float(found.ranges.max(initial=0)) or 1, bins)
    lowest, highest = (float(found.means.min()), float(found.means.max())) if len(found.means) else (0, 0)
    means = Bins.spanning(lowest, highest, mean_bins or 1)
    counts = np.zeros((ranges.number, means.number))
    for _, matrix in runs.map(partial(_matrix, picks, half_weight, ranges, means)):
        counts += matrix
    columns = [("range", units, np.repeat(ranges.centres, means.number)), ("count", "", counts.ravel())]
    if not mean_bins:
        return Table.of(columns, name, [View("range", ("count",), style="bars", log_y=True)])
    columns.insert(1, ("mean", units, np.tile(means.centres, bins)))
    return Table.of(columns, name, [View("mean", ("range", "count"), style="matrix")])


def _cycles(picks: Picks, half_weight: float, only_outermost: bool, run: Run, warn: Warn) -> tuple[Channel, Cycles]:
    channel, *more = run.channels(picks)
    if more:
        raise WindlangError("RAINFLOW counts one channel", f'name it: RAINFLOW(x, "{more[0].title}")')
    run.warn_of_missing([channel], warn)
    cycles = count_cycles(run.samples(channel), half_weight)
    if only_outermost and len(cycles.counts):
        outermost = [cycles.ranges.argmax(), cycles.means.argmin(), cycles.means.argmax()]
        cycles = Cycles(*(values[outermost] for values in cycles))
    return channel, cycles


def _matrix(picks: Picks, half_weight: float, ranges: Bins, means: Bins, run: Run, warn: Warn) -> Floats:
    return count_cycles(run.samples(run.channels(picks)[0]), half_weight).matrix(ranges, means)
