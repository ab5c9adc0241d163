"""Rainflow counting, of one run or many. Ranges are peak to peak."""

from collections.abc import Callable
from functools import partial, reduce
from typing import Any, TypeAlias

import numpy as np

from windlang.runtime.declare.declarations import function
from windlang.runtime.declare.parameters import Number, Whole
from windlang.runtime.evaluate.context import Context
from windlang.runtime.library.series.runs import SAMPLE, SERIES, Channels, Runs
from windlang.runtime.values.quantity import Quantity
from windlang.stdlib.errors import Warn, WindlangError, no_warning
from windlang.stdlib.series.bins import Bins
from windlang.stdlib.series.cycle_bins import CycleLimits, CycleMatrix
from windlang.stdlib.series.rainflow import Count, Cycles
from windlang.stdlib.series.run_fatigue import cycles_of_channel
from windlang.stdlib.series.runs import Channel, Picks, Run
from windlang.stdlib.table import Table, View
from windlang.stdlib.units.conversion import same_unit

_Counter: TypeAlias = Callable[[Run, Warn], tuple[Channel, Count]]


class EquivalentCycles(Number):
    """One cycle a second is the custom, so a duration in s passes for their number."""

    def prepare(self, value: Quantity) -> Quantity:
        return Quantity(value.magnitude, None) if same_unit(value.label, "s") else value


HALF_WEIGHT = Number(
    "half_weight",
    unit="-",
    at_least=0,
    at_most=1,
    default=0.5,
    about="what an open cycle counts; 1 closes them, as in Crunch",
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
    count = partial(cycles_of_channel, picks, half_weight)
    if not bins:
        return _listed(context, runs, count)
    channels, found = zip(*(each for _, each in runs.map(partial(_limits, count), lambda each: each[:1])), strict=True)
    limits, units = reduce(CycleLimits.followed_by, found), channels[-1].units
    ranges, means = Bins(0, limits.largest_range or 1, bins), limits.mean_bins(mean_bins or 1, half_weight)
    matrices = (matrix for _, matrix in runs.map(partial(_matrix, count, ranges, means)))
    counts, name = reduce(CycleMatrix.followed_by, matrices).counts, f"rainflow cycles of {channels[-1].title}"
    columns = [("range", units, np.repeat(ranges.centres, means.number)), ("count", "", counts.ravel())]
    if not mean_bins:
        return Table.of(columns, name, [View("range", ("count",), style="bars", log_y=True)])
    columns.insert(1, ("mean", units, np.tile(means.centres, bins)))
    return Table.of(columns, name, [View("mean", ("range", "count"), style="matrix")])


def _listed(context: Context, runs: Runs, count: _Counter) -> Table:
    parts, size = [], 0
    for _, (channel, (cycles, _)) in runs.map(count, lambda found: found[:1]):
        name, units = f"rainflow cycles of {channel.title}", (channel.units, channel.units, "")
        parts.append(cycles)
        context.limits.check("array", size := size + 3 * len(cycles.counts), "values")
    view = View("mean", ("range",), style="points")
    return Table(("range", "mean", "count"), units, Cycles.joined(parts), name, (view,))


def _limits(count: _Counter, run: Run, warn: Warn) -> tuple[Channel, CycleLimits]:
    channel, counted = count(run, warn)
    return channel, CycleLimits().including(counted)


def _matrix(count: _Counter, ranges: Bins, means: Bins, run: Run, warn: Warn) -> CycleMatrix:
    return CycleMatrix.of(count(run, no_warning)[1], ranges, means)  # the first pass has warned
