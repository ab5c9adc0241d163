"""Fatigue, of one run or many. Loads are ranges, peak to peak."""

from functools import partial
from typing import Any

import numpy as np

from windlang.runtime.declare.declarations import function
from windlang.runtime.declare.parameters import ANY_UNIT, Array, Number, Numbers
from windlang.runtime.declare.results import OWN, Like
from windlang.runtime.evaluate.context import Context
from windlang.runtime.library.series.file_sets import SAMPLE_FILES
from windlang.runtime.library.series.rainflow import HALF_WEIGHT, EquivalentCycles
from windlang.runtime.library.series.runs import CHANNELS, SAMPLE, SERIES, Runs, shared_units
from windlang.runtime.library.series.site_life import SITE, WIND_EDGES
from windlang.runtime.library.series.timing import TIME
from windlang.runtime.values.model import Value
from windlang.runtime.values.quantity import channel_of, quantity
from windlang.runtime.values.unit_algebra import range_of
from windlang.stdlib import weibull
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.series import fatigue, lifetime
from windlang.stdlib.series.rainflow import Cycles
from windlang.stdlib.series.run_fatigue import (
    Counting,
    EquivalentLoad,
    damages,
    equivalent_loads,
    item_for,
    plain_equivalent_load,
)
from windlang.stdlib.series.runs import Picks
from windlang.stdlib.table import Table, View

_SLOPES = Numbers(
    "m", unit="-", above=0, about="the Wöhler exponent, such as 4 for steel or 10 for blades; or one for each channel"
)
_FIXED_MEAN = Numbers(
    "fixed_mean",
    like="x",
    default=np.zeros(()),
    about="the mean load that Goodman's correction refers to; by default 0",
)
_COUNTING = (
    CHANNELS,
    Numbers(
        "ultimate", like="x", above=0, default=None, about="the ultimate load, which turns Goodman's correction on"
    ),
    _FIXED_MEAN,
    HALF_WEIGHT,
)


@function(
    "DEL",
    SERIES,
    _SLOPES,
    EquivalentCycles(
        "cycles", unit="-", above=0, default=None, about="the equivalent number of cycles; by default one a second"
    ),
    *_COUNTING,
    TIME,
    gives=OWN,
    example=f"{SAMPLE}\nPRINT DEL(Flap, m=10)\nPRINT DEL(Flap, m=[4, 10], cycles=1e7, ultimate=40)",
)
def damage_equivalent_load(
    context: Context,
    series: Any,
    slopes: Floats,
    cycles: float | None,
    picks: Picks,
    ultimates: Floats | None,
    fixed_means: Floats,
    half_weight: float,
    time: Floats | None,
) -> Value:
    """The damage-equivalent load: the range, peak to peak, that does the same damage in so many cycles.

    It is (sum of count * range^m / cycles)^(1/m) over unbinned rainflow cycles, with open ones counting a half.
    An array, or RAINFLOW's table, gives a number for each m. A table, a list of tables or FILES gives a table of
    `file` (for many runs), `channel`, `units`, `m`, `cycles` and `del`.
    """
    counting = _counting(context, picks, slopes, ultimates, fixed_means, half_weight)
    if cycles and isinstance(series, np.ndarray) and (load := plain_equivalent_load(series, counting, cycles)):
        return quantity(load, range_of(context.argument("x").unit))
    if counted := _given_cycles(series, counting):
        if cycles is None:
            raise WindlangError("counted cycles have no duration", "give the equivalent number of cycles: cycles=600")
        cases = (counting.corrected(counted, at) for at in range(_cases(context, counting, len(counted.counts))))
        loads = [
            fatigue.equivalent_load(c.ranges, c.counts, item_for(slopes, at), cycles) for at, c in enumerate(cases)
        ]
        return quantity(_plain(loads, counting), channel_of(series, "range").unit)
    runs = Runs(context, "DEL", series, time, max(len(picks or ()), counting.cases(1)), needs_time=not cycles)
    found = runs.map(partial(equivalent_loads, counting, cycles))
    rows = [(position, each) for position, loads_of_run in found for each in loads_of_run]
    if isinstance(series, np.ndarray):
        return quantity(_plain([each.load for _, each in rows], counting), range_of(context.argument("x").unit))
    return _table_of_loads(runs, rows, "damage-equivalent loads")


@function(
    "MINER",
    SERIES,
    _SLOPES,
    Numbers(
        "strength", like="x", above=0, about="a range on the S-N curve, in the channel's units; or one for each channel"
    ),
    Number("cycles", unit="-", above=0, about="the number of cycles to failure at that range"),
    Number("m2", unit="-", above=0, default=None, about="the exponent below that range, if the curve has a knee there"),
    *_COUNTING,
    gives="-",
    example=f"{SAMPLE}\nPRINT MINER(Flap, m=3, strength=9, cycles=5e6, m2=5)",
)
def miner(
    context: Context,
    series: Any,
    slopes: Floats,
    strengths: Floats,
    life: float,
    lower_slope: float | None,
    picks: Picks,
    ultimates: Floats | None,
    fixed_means: Floats,
    half_weight: float,
) -> Value:
    """Miner's sum of damage, where 1 is failure, on the S-N curve N = cycles * (strength / range)^m.

    An array, or RAINFLOW's table, gives a number. A table, a list of tables or FILES gives a table of `file` (for
    many runs), `channel`, `units`, `m` and `damage`.
    """
    counting = _counting(context, picks, slopes, ultimates, fixed_means, half_weight)
    measure = partial(_damage, slopes, strengths, life, lower_slope)
    if counted := _given_cycles(series, counting):
        cases = _cases(context, counting, len(counted.counts), strengths.size)
        return _plain([measure(counting.corrected(counted, at), at) for at in range(cases)], counting, strengths)
    cases = counting.cases(1, strengths.size)
    runs = Runs(context, "MINER", series, None, max(len(picks or ()), cases))
    found = runs.map(partial(damages, counting, measure, cases))
    rows = [(position, each) for position, of_run in found for each in of_run]
    damage = [sum(each.parts.tolist()) for _, each in rows]
    if isinstance(series, np.ndarray):
        return _plain(damage, counting, strengths)
    labels = runs.labels([(position, each.channel) for position, each in rows])
    columns = [("m", "", [each.slope for _, each in rows]), ("damage", "", damage)]
    return Table.of([*labels, *columns], "fatigue damage", [_view(labels[0][0], "damage")])


def _damage(
    slopes: Floats, strengths: Floats, life: float, lower_slope: float | None, cycles: Cycles, at: int
) -> float:
    return fatigue.miner_sum(cycles, item_for(slopes, at), item_for(strengths, at), life, lower_slope)


@function(
    "GOODMAN",
    Numbers("range", unit=ANY_UNIT, at_least=0),
    Numbers("mean", like="range"),
    Number("ultimate", like="range", above=0, about="the load at which the part fails at once"),
    Number("fixed_mean", like="range", default=0.0),
    gives=Like("range"),
    example="PRINT GOODMAN(10, 20, ultimate=100)",
)
def goodman(context: Context, ranges: Floats, means: Floats, ultimate: float, fixed_mean: float) -> Floats:
    """Goodman's correction: range * (ultimate - ABS(fixed_mean)) / (ultimate - ABS(mean)).

    That is the range about the fixed mean that does the same damage. DEL and MINER apply it when given `ultimate`.
    """
    if ranges.ndim and means.ndim and len(ranges) != len(means):
        raise WindlangError(f"there are {len(ranges)} ranges and {len(means)} means")
    return fatigue.goodman_ranges(ranges, means, ultimate, fixed_mean)


@function(
    "LIFETIME_DEL",
    SERIES,
    _SLOPES,
    *SITE,
    EquivalentCycles(
        "cycles",
        unit="-",
        above=0,
        default=None,
        about="the equivalent number in the whole life; by default one a second",
    ),
    WIND_EDGES,
    *_COUNTING,
    TIME,
    example=f'{SAMPLE_FILES}\nPRINT LIFETIME_DEL(FILES("runs/*.outb"), m=10, wind="Wind", mean=7.5, channels="Flap")',
)
def lifetime_load(
    context: Context,
    series: Any,
    slopes: Floats,
    wind: Picks | Floats,
    mean: float | None,
    shape: float,
    scale: float | None,
    years: float,
    cycles: float | None,
    edges: Floats | None,
    picks: Picks,
    ultimates: Floats | None,
    fixed_means: Floats,
    half_weight: float,
    time: Floats | None,
) -> Table:
    """The DEL of a whole life, from runs at several wind speeds weighted by a Weibull distribution.

    Each run belongs to a bin of wind speed, whose share of the life its runs divide by their durations. Without
    `edges`, a wind channel's mean is rounded to a whole m/s, and the bins meet halfway between the speeds found.
    Winds in no bin do no damage. The result has `channel`, `units`, `m`, `cycles`, `del`, and `coverage`: the share
    of the life that the runs stand for.
    """
    counting = _counting(context, picks, slopes, ultimates, fixed_means, half_weight)
    scale = weibull.site_scale(mean, scale, shape)
    runs = Runs(context, "LIFETIME_DEL", series, time, max(len(picks or ()), counting.cases(1)), needs_time=True)
    life = lifetime.Life(runs.wind_speeds if wind is None else wind, scale, shape, years, edges)
    life.check(len(runs.names))
    found = runs.map(partial(lifetime.run_loads, life, counting), lambda run: [each.channel for each in run.loads])
    loads, coverage = lifetime.lifetime_loads(life, dict(found), cycles, context.warn)
    table = _table_of_loads(runs, [(None, each) for each in loads], "lifetime damage-equivalent loads")
    return table.with_channel("coverage", "-", coverage)


def _counting(
    context: Context, picks: Picks, slopes: Floats, ultimates: Floats | None, fixed_means: Floats, half_weight: float
) -> Counting:
    if ultimates is None and "fixed_mean" in context.spans:
        raise WindlangError("Goodman's correction needs the ultimate load", "give it: ultimate=", argument="fixed_mean")
    return Counting(picks, slopes, half_weight, ultimates, fixed_means)


def _cases(context: Context, counting: Counting, rows: int, others: int = 1) -> int:
    """The number of results for counted cycles, refused if the work is beyond the limits."""
    cases = counting.cases(1, others)
    context.limits.check("array", max(rows, 1000) * cases if cases > 100 else 0, "values")
    return cases


def _given_cycles(series: Any, counting: Counting) -> Cycles | None:
    """The cycles in a table like RAINFLOW's."""
    if not (isinstance(series, Table) and counting.picks is None and "range" in series and "count" in series):
        return None
    if counting.ultimates is not None and "mean" not in series:
        raise WindlangError("Goodman's correction needs the cycles' means", "count them with mean_bins, or no bins")
    ranges, counts = (Array(title, at_least=0).convert(series[title]) for title in ("range", "count"))
    means = Array("mean", like="range").convert(series["mean"]) if "mean" in series else np.zeros(len(series))
    return Cycles(ranges[counts > 0], means[counts > 0], counts[counts > 0])


def _plain(results: list[float], counting: Counting, *others: Floats) -> float | Floats:
    """A number, or an array if any argument was one."""
    if not np.isfinite(results).all():
        raise WindlangError("there is no result: every value is missing, or it overflows")
    arguments = (counting.slopes, counting.ultimates, counting.fixed_means, *others)
    return np.array(results) if any(each is not None and each.ndim for each in arguments) else results[0]


def _table_of_loads(runs: Runs, rows: list[tuple[Any, EquivalentLoad]], name: str) -> Table:
    channels, slopes, cycles, loads = zip(*(each for _, each in rows), strict=True)
    labels = runs.labels([(position, each.channel) for position, each in rows])
    columns = [("m", "", slopes), ("cycles", "", cycles), ("del", shared_units(channels), loads)]
    return Table.of([*labels, *columns], name, [_view(labels[0][0], "del")])


def _view(x: str, y: str) -> View:
    return View(x, (y,), "channel" if x == "file" else None, "points" if x == "file" else "bars")
