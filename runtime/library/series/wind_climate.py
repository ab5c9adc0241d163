"""A site's wind climate from measured speeds and directions: the wind rose, and the Weibull fit."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from windlang.runtime.declare.declarations import function, plots, value_kind
from windlang.runtime.declare.parameters import ANY_UNIT, Array, Choice, Whole
from windlang.runtime.evaluate.context import Context
from windlang.runtime.library.series.runs import heading_of
from windlang.runtime.values.quantity import labelled, quantity
from windlang.stdlib import weibull
from windlang.stdlib.arrays import Floats
from windlang.stdlib.plots.figure import Curve, Figure, Panel, axis_label
from windlang.stdlib.series.bins import Bins
from windlang.stdlib.series.weibull_fit import Weibull, energy_weibull, likeliest_weibull
from windlang.stdlib.series.wind_rose import wind_rose
from windlang.stdlib.table import Table, View

_SPEED = Array("speed", unit=ANY_UNIT, missing=True, about="in any unit, which the result keeps")
_MAST = """n = RANGE(1, 4000)
speed = 8*SQRT(-LOG(MOD(0.618034*n, 1)))
LOAD TABLE(Speed=speed, Vane=MOD(240 + 70*SIN(n) + 110*SIN(n^2)^3, 360), units=["m/s", "deg"])"""
_FITS = {"likelihood": likeliest_weibull, "energy": energy_weibull}
_BARS = 25
_CURVE_POINTS = 200


@function(
    "WIND_ROSE",
    _SPEED,
    Array("direction", unit="deg", missing=True, about="where the wind comes from, clockwise from north"),
    Whole("sectors", unit="-", at_least=1, at_most=360, default=12),
    Array(
        "edges",
        like="speed",
        at_least=0,
        default=None,
        about="where each class of speed starts; below the first is calm",
    ),
    example=f"{_MAST}\nPRINT WIND_ROSE(Speed, Vane, edges=[0.5, 4, 8, 12])\nPLOT WIND_ROSE(Speed, Vane)",
)
def frequency_table(context: Context, speeds: Floats, directions: Floats, sectors: int, edges: Floats | None) -> Table:
    """How often the wind comes from each sector at each speed. PLOT draws it as a rose.

    A row is a sector: its central `direction`, its `count`, its `mean` speed, its `frequency` in % of all the time,
    and that frequency split into a channel for each class of speed. The first sector is centred on north. A calm,
    with a speed of 0 or below the first edge, is in no sector, so the frequencies add up to 100 less the calms.
    """
    context.limits.check("array", (sectors + 100) * (0 if edges is None else len(edges)), "values")
    rose = wind_rose(speeds, directions, sectors, edges, context.warn)
    title, units = heading_of(context, "speed")
    bounds = [f"{edge:.10g}" for edge in rose.edges]
    classes = [f"{low} to {high} {units}".strip() for low, high in pairwise(bounds)]
    classes.append(f"from {bounds[-1]} {units}".strip())
    counts, percent = rose.counts.sum(axis=1), 100 / rose.rows
    columns = [
        ("direction", "deg", rose.directions),
        ("count", "", counts),
        ("mean", units, rose.mean_speeds),
        ("frequency", "%", counts * percent),
        *((name, "%", of_class * percent) for name, of_class in zip(classes, rose.counts.T, strict=True)),
    ]
    calms = rose.rows - counts.sum()
    name = f"wind rose of {title}" + (f", {calms * percent:.3g} % calm" if calms else "")
    return Table.of(columns, name, [View("direction", tuple(classes), style="rose")])


@dataclass(frozen=True, eq=False)
class WeibullFit:
    fit: Weibull
    title: str
    units: str
    method: str


@value_kind(
    WeibullFit,
    "a Weibull fit",
    fields={
        "shape": lambda named: named.fit.shape,
        "scale": lambda named: quantity(named.fit.scale, labelled(named.units)),
        "mean": lambda named: quantity(named.fit.mean, labelled(named.units)),
        "count": lambda named: len(named.fit.speeds),
    },
    units={"shape": "-", "count": "-"},
)
def show_weibull(named: WeibullFit) -> list[str]:
    fit, units = named.fit, f" {named.units}".rstrip()
    return [
        f"Weibull fit of {named.title} by {named.method}, over {len(fit.speeds)} values",
        f"shape = {fit.shape:.4g}, scale = {fit.scale:.4g}{units}",
        f"mean = {fit.mean:.4g}{units}, and {fit.speeds.mean():.4g}{units} as measured",
    ]


@plots(WeibullFit)
def plot_weibull(named: WeibullFit) -> Figure:
    fit, units = named.fit, named.units
    bars = Bins(0, float(fit.speeds.max()), _BARS)
    fine = bars._replace(number=_CURVE_POINTS)
    shares = weibull.time_between(np.linspace(0, fine.high, fine.number + 1), fit.scale, fit.shape)
    curves = (
        Curve(bars.centres, bars.density(bars.counts(fit.speeds)), "measured", "bars"),
        Curve(fine.centres, shares / fine.width, "Weibull"),
    )
    panel = Panel(axis_label(named.title, units), axis_label("density", units and f"1/({units})"), curves)
    return Figure(f"Weibull fit: shape {fit.shape:.3g}, scale {fit.scale:.3g} {units}".strip(), (panel,))


@function(
    "WEIBULL_FIT",
    _SPEED,
    Choice("method", *_FITS, default="likelihood", about="energy is the European Wind Atlas's, for yield"),
    example=f"{_MAST}\nsite = WEIBULL_FIT(Speed)\nPRINT site.shape, site.scale\nPLOT site",
)
def fit_weibull(context: Context, speeds: Floats, method: str) -> WeibullFit:
    """The Weibull distribution of wind speeds, with the fields `shape` (k), `scale` (c or A), `mean` and `count`.

    "likelihood" is the maximum-likelihood fit, which leaves out speeds of 0. "energy" keeps the mean cube of the
    speeds, and their share of time above their mean. AEP and LIFETIME_DEL take the shape and the scale, in m/s.
    """
    title, units = heading_of(context, "speed")
    return WeibullFit(_FITS[method](speeds, context.warn), title, units, method)
