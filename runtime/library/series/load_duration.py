"""Load-duration distributions, of one run, many runs or a whole life."""

from functools import partial
from typing import Any

import numpy as np

from windlang.runtime.declare.declarations import function
from windlang.runtime.declare.parameters import Number, Whole
from windlang.runtime.evaluate.context import Context
from windlang.runtime.library.series.runs import SAMPLE, SERIES, Channels, Runs
from windlang.runtime.library.series.site_life import SITE, WIND_EDGES
from windlang.runtime.library.series.timing import TIME
from windlang.stdlib import weibull
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.series.lifetime import Life
from windlang.stdlib.series.load_duration import durations_in, load_bins, load_range, run_weights
from windlang.stdlib.series.runs import Picks
from windlang.stdlib.table import Table, View

_SECONDS_AN_HOUR = 3600


@function(
    "LOAD_DURATION",
    SERIES,
    Channels("channel", default=None, about="the load's title or number, unless x is an array"),
    Whole("bins", unit="-", at_least=1, default=None, about="from the lowest load to the highest; by default 50"),
    Number(
        "width", like="x", above=0, default=None, about="in place of bins: edges at its multiples, in the load's units"
    ),
    Channels("rpm", default=None, about="the channel of a shaft's speed, to count its revolutions too"),
    *SITE,
    WIND_EDGES,
    TIME,
    example=f"{SAMPLE}\nPRINT LOAD_DURATION(Flap, width=1)\nPLOT LOAD_DURATION(Flap)",
)
def load_duration(
    context: Context,
    series: Any,
    load: Picks,
    number: int | None,
    width: float | None,
    shaft: Picks,
    wind: Picks | Floats,
    mean: float | None,
    shape: float,
    scale: float | None,
    years: float,
    edges: Floats | None,
    time: Floats | None,
) -> Table:
    """The time that a load spends at each level, as gears and bearings are sized by.

    A row is a bin: the `load` at its centre, its `hours`, and the `cumulative_hours` in it or above it. With `rpm` it
    also has `revolutions`. Many runs are added up as they are. With the site's `mean` or `scale` they are weighted
    into a whole life instead, as LIFETIME_DEL weighs them.
    """
    if number and width:
        raise WindlangError("give the bins once: as bins= or as width=", argument="width")
    runs, life = Runs(context, "LOAD_DURATION", series, time, needs_time=True), None
    if any(each.name in context.spans for each in (*SITE, WIND_EDGES)):
        scale = weibull.site_scale(mean, scale, shape)
        life = Life(runs.wind_speeds if wind is None else wind, scale, shape, years, edges)
        life.check(len(runs.names))
    ranges = dict(runs.map(partial(load_range, load, shaft, life), lambda found: found.channels))
    bins = load_bins(ranges.values(), number or 50, width, context.limits)
    weights = run_weights(ranges, life, context.warn)
    totals = np.zeros((2, bins.number))
    for position, durations in runs.map(partial(durations_in, bins, load, shaft)):
        totals += weights[position] * np.array(durations)
    _, title, units = next(iter(ranges.values())).channels[0]
    hours = totals[0] / _SECONDS_AN_HOUR
    columns = [
        ("load", units, bins.centres),
        ("hours", "h", hours),
        ("cumulative_hours", "h", hours[::-1].cumsum()[::-1]),
    ]
    columns += [("revolutions", "", totals[1])] if shaft else []
    views = [View("load", ("hours",), style="bars"), View("cumulative_hours", ("load",), log_x=True)]
    return Table.of(columns, f"load-duration distribution of {title}" + (f" in {years:g} years" if life else ""), views)
