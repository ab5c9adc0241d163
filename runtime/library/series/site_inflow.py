"""The inflow analysis of the SWRT report, and the kind of value that it gives."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from windlang.runtime.declare.declarations import function, plots, saves, value_kind
from windlang.runtime.declare.parameters import Array, Number, Numbers
from windlang.runtime.evaluate.context import Context
from windlang.runtime.library.series.data_files import TABLE_SUFFIXES, save_table
from windlang.runtime.library.series.runs import run_of
from windlang.runtime.library.series.timing import TIME, times_of
from windlang.runtime.session.workspace import Workspace
from windlang.runtime.values.model import Value
from windlang.runtime.values.quantity import Quantity, channel_of
from windlang.stdlib.arrays import Floats
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.limits import DEFAULT_LIMITS
from windlang.stdlib.plots.figure import Figure
from windlang.stdlib.series import site_inflow
from windlang.stdlib.series.screening import complete_rows
from windlang.stdlib.table import Table, View

_MOST_LEVELS = 200
_STRESS = "m^2/s^2"
_SERIES = {"u": "m/s", "v": "m/s", "w": "m/s"} | dict.fromkeys(("uw", "uv", "vw", "tke", "cotke"), _STRESS)
_SUMMARY = {"beta": "deg", "phi": "deg", "speed": "m/s", "ustar": "m/s", "mean_tke": _STRESS, "max_cotke": _STRESS}
_SUMMARY |= {"shear_exponent": "-", "richardson": "-", "heat_flux": "K m/s"}

# Bounds that no air near the ground breaks, so that kelvins, pascals and kilopascals are refused.
_HEIGHT: dict[str, Any] = {"unit": "m", "above": 0, "at_most": 2000}
_TEMPERATURE: dict[str, Any] = {"unit": "degrees C", "above": -100, "below": 100, "missing": True}
_PRESSURE: dict[str, Any] = {"unit": "hPa", "above": 300, "below": 1200, "missing": True}


class Levels(Numbers):
    """A list with a number or a channel for each height, as a tuple of arrays."""

    expected = "a list with a number or a channel for each height"

    def convert(self, value: Value) -> Any:
        if not isinstance(value, np.ndarray | tuple) or len(value) > _MOST_LEVELS:
            raise self.refuse(value, hint=f"write {self.name}=[low, high]")
        convert_one = super().convert
        return tuple(map(convert_one, value.tolist() if isinstance(value, np.ndarray) else value))


@dataclass(frozen=True, eq=False)
class SiteInflow:
    summary: Table  # of one row
    series: Table

    def single(self, name: str) -> float:
        if name not in self.summary:
            raise WindlangError(f"this inflow has no {name}", "HELP INFLOW says which arguments give it")
        return float(self.summary[name][0])

    def channel(self, name: str) -> Quantity:
        return channel_of(self.series, name)


@value_kind(
    SiteInflow,
    "an inflow",
    fields={
        **{name: partial(SiteInflow.single, name=name) for name in _SUMMARY},
        **{name: partial(SiteInflow.channel, name=name) for name in _SERIES},
        "summary": lambda found: found.summary,
        "series": lambda found: found.series,
    },
    units=_SUMMARY,
)
def show_inflow(found: SiteInflow) -> list[Table]:
    return [found.summary]


@saves(SiteInflow, *TABLE_SUFFIXES)
def save_inflow(workspace: Workspace, found: SiteInflow, path: Path) -> None:
    """Its `series`."""
    save_table(workspace, found.series, path)


@plots(SiteInflow)
def plot_inflow(found: SiteInflow) -> Figure:
    from windlang.stdlib.plots.views import table_figure

    return table_figure(found.series, DEFAULT_LIMITS)


@function(
    "INFLOW",
    Array("u", unit="m/s", missing=True, about="along the anemometer's first horizontal axis"),
    Array("v", unit="m/s", missing=True, about="along its second"),
    Array("w", unit="m/s", missing=True, about="upward"),
    Array("heights", default=None, about="of the mast's levels", **_HEIGHT),
    Levels("speeds", unit="m/s", missing=True, default=None, about="at those heights; they give shear_exponent"),
    Levels("temperatures", default=None, about="in degrees C; with pressure they give richardson", **_TEMPERATURE),
    Numbers("pressure", default=None, about="in hPa, at the first height", **_PRESSURE),
    Array("sonic_temperature", default=None, about="in degrees C; it gives heat_flux", **_TEMPERATURE),
    Number("sonic_height", default=None, about="heat_flux needs it", **_HEIGHT),
    TIME,
    example="t = RANGE(0, 60, 0.1)\n"
    "flow = INFLOW(8 + SIN(t), 3 + COS(2*t), 0.4 - 0.2*SIN(t), heights=[2, 80], speeds=[5.1, 9.4])\n"
    "PRINT flow.beta, flow.ustar, MAX(flow.cotke), flow.shear_exponent",
)
def analyse_inflow(
    context: Context,
    u: Floats,
    v: Floats,
    w: Floats,
    heights: Floats | None,
    speeds: tuple[Floats, ...] | None,
    temperatures: tuple[Floats, ...] | None,
    pressure: Floats | None,
    sonic_temperature: Floats | None,
    sonic_height: float | None,
    time: Floats | None,
) -> SiteInflow:
    """A sonic anemometer's record turned into its mean flow, with its turbulence, as in NREL's SWRT report.

    The fields with a value for each row are `u`, `v` and `w` (the fluctuations), the Reynolds stresses `uw`, `uv` and
    `vw`, `tke` and `cotke`; `series` is their table. Those with one value are the flow angles `beta` and `phi`,
    `speed`, `ustar`, `mean_tke`, `max_cotke` and, given a mast, `shear_exponent`, `richardson` and `heat_flux`;
    `summary` is their table.
    """
    _check_together(sonic_temperature=sonic_temperature, sonic_height=sonic_height)
    _check_together(temperatures=temperatures, pressure=pressure)
    _check_together(heights=heights, speeds=speeds)
    if (temperatures is not None and heights is None) or (sonic_height is not None and temperatures is None):
        raise WindlangError(
            f"this also needs {'heights and speeds' if heights is None else 'temperatures and pressure'}"
        )
    flow = site_inflow.turbulence(u, v, w, context.warn)
    singles = {"beta": flow.beta, "phi": flow.phi, "speed": flow.speed, "ustar": flow.friction_velocity}
    singles |= {"mean_tke": float(np.nanmean(flow.tke)), "max_cotke": float(np.nanmax(flow.cotke))}
    if heights is not None and speeds is not None:
        singles["shear_exponent"] = shear_exponent(context, heights, speeds)
        if temperatures is not None and pressure is not None:
            singles["richardson"] = richardson_number(context, heights, speeds, temperatures, pressure)
            if sonic_temperature is not None and sonic_height is not None:
                base = _means(context, temperatures=temperatures[:1], pressure=(pressure,))
                potential = site_inflow.potential_temperature(sonic_temperature, sonic_height - heights[0], *base)
                singles["heat_flux"] = site_inflow.heat_flux(flow, potential, context.warn)
    summary = Table.of(((name, _SUMMARY[name], [value]) for name, value in singles.items()), "inflow")
    return SiteInflow(summary, _series(context, flow, time))


@function(
    "RICHARDSON",
    Array("heights", about="two of them", **_HEIGHT),
    Levels("speeds", unit="m/s", missing=True),
    Levels("temperatures", **_TEMPERATURE),
    Numbers("pressure", about="in hPa, at the first height", **_PRESSURE),
    gives="-",
    example="PRINT RICHARDSON(heights=[2, 80], speeds=[5.1, 9.4], temperatures=[12.0, 11.8], pressure=812)",
)
def richardson_number(
    context: Context, heights: Floats, speeds: tuple[Floats, ...], temperatures: tuple[Floats, ...], pressure: Floats
) -> float:
    """The gradient Richardson number between two heights: above 0 the air is stable. Of a channel it takes the mean."""
    *means, mean_pressure = _means(context, speeds=speeds, temperatures=temperatures, pressure=(pressure,))
    mean_speeds, mean_temperatures = means[: len(speeds)], means[len(speeds) :]
    return site_inflow.richardson_number(heights.tolist(), mean_speeds, mean_temperatures, mean_pressure, context.warn)


@function(
    "SHEAR_EXPONENT",
    Array("heights", **_HEIGHT),
    Levels("speeds", unit="m/s", missing=True),
    gives="-",
    example="PRINT SHEAR_EXPONENT(heights=[10, 40, 80], speeds=[6.1, 7.7, 8.6])",
)
def shear_exponent(context: Context, heights: Floats, speeds: tuple[Floats, ...]) -> float:
    """The exponent of the power law that fits speeds at two or more heights. Of a channel it takes the mean."""
    if len(speeds) != len(heights):
        hint = "write speeds=[low, high], with a number or a channel for each height"
        raise WindlangError(f"there are {len(speeds)} speeds for {len(heights)} heights", hint, argument="speeds")
    return site_inflow.shear_exponent(heights.tolist(), _means(context, speeds=speeds))


def _means(context: Context, **levels: tuple[Floats, ...]) -> list[float]:
    """The mean of each number or channel. Channels use the same rows, so that a gap in one biases no difference."""
    named = {f"{name}[{at}]": each for name, values in levels.items() for at, each in enumerate(values, start=1)}
    for name, value in named.items():
        if value.ndim == 0 and not np.isfinite(value):
            raise WindlangError(f"{name} is missing")
    channels = {name: values for name, values in named.items() if values.ndim}
    rows = complete_rows(channels, context.warn) if channels else None
    return [float(values[rows].mean() if values.ndim else values) for values in named.values()]


def _check_together(**pair: object) -> None:
    if len(missing := [name for name, value in pair.items() if value is None]) == 1:
        raise WindlangError(f"{' and '.join(pair)} go together, and {missing[0]} is not given")


def _series(context: Context, flow: site_inflow.RotatedFlow, time: Floats | None) -> Table:
    """With the times where they are known, though nothing here needs them."""
    times = (
        run_of(context, flow.u, None, needs_time=False, argument="u").time
        if time is None
        else times_of(context, time, len(flow.u))
    )
    channels = [(name, units, getattr(flow, name)) for name, units in _SERIES.items()]
    if times is None:
        return Table.of(channels, "inflow")
    return Table.of([("Time", "s", times), *channels], "inflow", [View("Time", ("u", "v", "w", "tke", "cotke"))])
