"""Statistics, extreme events and extrapolated maxima, of one run or many."""

import math
from functools import partial, reduce
from typing import Any

import numpy as np

from windlang.runtime.declare.declarations import function
from windlang.runtime.declare.parameters import Flag, Number, Numbers
from windlang.runtime.evaluate.context import Context
from windlang.runtime.library.series.rainflow import EquivalentCycles
from windlang.runtime.library.series.runs import CHANNELS, SAMPLE, SERIES, Channels, Runs, shared_units
from windlang.runtime.library.series.timing import TIME
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import Warn, WindlangError
from windlang.stdlib.series.extrapolation import extrapolated_maxima, warn_of_undefined
from windlang.stdlib.series.peaks import Extremes, more_extreme
from windlang.stdlib.series.run_fatigue import Counting
from windlang.stdlib.series.run_statistics import Description, describe, describe_with_loads, find_events
from windlang.stdlib.series.runs import Channel, Picks, Run
from windlang.stdlib.series.statistics import Statistics
from windlang.stdlib.table import Table, View


@function(
    "STATS",
    SERIES,
    CHANNELS,
    Flag("aggregate", default=False, about="pool all the runs into one row for each channel"),
    Numbers("m", unit="-", above=0, default=None, about="the Wöhler exponent, or one for each fatigue channel"),
    Channels("fatigue", default=None, about="the channels that get a DEL; by default all"),
    EquivalentCycles(
        "cycles", unit="-", above=0, default=None, about="the DELs' number of cycles; by default one a second"
    ),
    TIME,
    example=f'{SAMPLE}\nPRINT STATS(data)\nPRINT STATS(data, m=10, fatigue="Flap")',
)
def statistics(
    context: Context,
    series: Any,
    picks: Picks,
    aggregate: bool,
    slopes: Floats | None,
    fatigue: Picks,
    cycles: float | None,
    time: Floats | None,
) -> Table:
    """Crunch's statistics, with a row for each channel of each run.

    The result has `file` (for many runs), `channel`, `units`, `minimum`, `mean`, `maximum`, `range`, `std` (over
    N - 1), `skewness`, `kurtosis` (less 3), `crossing_rate` (upward through the mean, if there is a time) and
    `median`, and `missing` if any values were left out. An aggregate has no crossing rate or median.

    With `m` it also has `del`, as DEL gives it, from the same read of each file. Other channels have NaN there.
    """
    if slopes is None and (fatigue or cycles):
        raise WindlangError("a DEL needs the Wöhler exponent", "give it: m=4")
    counting = None if slopes is None else Counting(fatigue or picks, slopes, 0.5, None, np.zeros(()))
    runs = Runs(
        context, "STATS", series, time, max(len(picks or ()), len(fatigue or ()), 0 if slopes is None else slopes.size)
    )
    rows: list[tuple[int | None, Description]]
    analyse = partial(describe_with_loads, picks, counting, cycles) if counting else partial(describe, picks)
    if aggregate:
        each_run = (found for _, found in runs.map(analyse, lambda found: [each.channel for each in found]))
        pooled = reduce(lambda ours, theirs: [a.pooled(b, cycles) for a, b in zip(ours, theirs, strict=True)], each_run)
        rows = [(None, row) for row in pooled]
    else:
        rows = [(position, row) for position, found in runs.map(analyse) for row in found]
    described = [each for _, each in rows]
    units = shared_units(each.channel for each in described)
    values = np.array([(*each.statistics, each.median) for each in described]).T
    columns = list(zip((*Statistics._fields, "median"), (*[units] * 5, "", "", "Hz", units), values, strict=True))
    if aggregate:
        del columns[-2:]
    elif np.isnan(values[-2]).all():
        del columns[-2]
    if counting:
        columns.append(("del", units, np.array([each.load.load if each.load else math.nan for each in described])))
    if (missing := np.array([each.moments.missing for each in described])).any():
        columns.append(("missing", "", missing))
    labels = runs.labels([(position, each.channel) for position, each in rows])
    by = labels[0][0]
    view = View(by, ("minimum", "mean", "maximum", "std"), "channel" if by == "file" else None, "points")
    return Table.of([*labels, *columns], "statistics", [view])


@function(
    "EXTREMES",
    SERIES,
    CHANNELS,
    Channels("others", default=None, about="more channels whose values at each event are wanted"),
    TIME,
    example=f'{SAMPLE}\nPRINT EXTREMES(data, "Flap", others="Azimuth")',
)
def extreme_events(context: Context, series: Any, picks: Picks, others: Picks, time: Floats | None) -> Table:
    """Each channel's minimum and maximum over all the runs, with where it first came and the other channels then.

    The result has `file` (for many runs), `channel`, `units`, `extreme` ("minimum" or "maximum"), `value`, `row`,
    `time` (if there is one), and then the value of each of `channels` and `others` in that row. Runs that know
    their mean `wind_speed`, as OPENFAST's do, give that too.
    """
    runs = Runs(context, "EXTREMES", series, time, len(picks or ()) + len(others or ()))
    for table in series if isinstance(series, tuple) else (series,):
        if isinstance(table, Table):
            channels = len(picks or table.titles)
            context.limits.check("array", 20 * channels * (channels + len(others or ())), "values")
    overall: list[Extremes | None] = []
    for position, events in runs.map(partial(find_events, picks, others), lambda e: [*e.channels, *e.others]):
        found = [each and Extremes(*(e._replace(source=position) for e in each)) for each in events.extremes]
        overall = list(map(more_extreme, overall, found)) or found
    rows = [
        (channel, kind, event)
        for channel, extremes in zip(events.channels, overall, strict=True)
        for kind, event in zip(Extremes._fields, extremes or (), strict=False)
    ]
    if not rows:
        raise WindlangError("every value is missing")
    speeds = runs.wind_speeds
    *beside, times = np.array([event.record for _, _, event in rows]).T
    columns = [
        *runs.labels([(event.source, channel) for channel, _, event in rows]),
        *([] if speeds is None else [("wind_speed", "m/s", [speeds[event.source] for _, _, event in rows])]),
        ("extreme", "", [kind for _, kind, _ in rows]),
        ("value", shared_units(events.channels), [event.value for _, _, event in rows]),
        ("row", "", [event.row for _, _, event in rows]),
        *([] if np.isnan(times).all() else [("time", "s", times)]),
        *((each.title, each.units, at) for each, at in zip((*events.channels, *events.others), beside, strict=True)),
    ]
    return Table.of(columns, "extreme events", [View("channel", ("value",), "extreme", "points")])


@function(
    "EXTRAPOLATE",
    SERIES,
    Number("hours", unit="h", above=0),
    Number("quantile", unit="-", above=0, below=1, default=0.5),
    CHANNELS,
    TIME,
    example=f"{SAMPLE}\nPRINT EXTRAPOLATE(Flap, hours=10, quantile=0.99)",
)
def extrapolate(
    context: Context, series: Any, hours: float, quantile: float, picks: Picks, time: Floats | None
) -> Table:
    """The maximum to expect in so many hours like each run, and the one that is not passed with a given probability.

    It is a Gaussian peak factor with a Hermite correction for skewness, so it suits a steady random load and not
    a periodic one. Where the formula fails, as it does for a strongly negative skewness, it gives NaN and a warning.
    The result has `file` (for many runs), `channel`, `units`, `maximum` (as found), `expected` and
    `quantile`.
    """
    runs = Runs(context, "EXTRAPOLATE", series, time, len(picks or ()), needs_time=True)
    rows: list[tuple[int | None, Channel]] = []
    found = []
    for position, described in runs.map(partial(_describe_in_time, picks)):
        rows += [(position, each.channel) for each in described]
        found += [each.statistics for each in described]
    maxima = [[each.maximum, *extrapolated_maxima(each, hours * 3600, quantile)] for each in found]
    warn_of_undefined([(each, hours * 3600, quantile) for each in found], "rows", context.warn)
    titles, units = ("maximum", "expected", "quantile"), shared_units(channel for _, channel in rows)
    labels = runs.labels(rows)
    columns = [(title, units, values) for title, values in zip(titles, np.transpose(maxima), strict=True)]
    return Table.of([*labels, *columns], "extrapolation", [View(labels[0][0], titles, style="points")])


def _describe_in_time(picks: Picks, run: Run, warn: Warn) -> list[Description]:
    run.duration()
    return describe(picks, run, warn)
