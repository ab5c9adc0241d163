"""The natural picture of a table, and of channels that are picked from one."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats, Ints
from windlang.stdlib.errors import WindlangError
from windlang.stdlib.limits import Limits
from windlang.stdlib.plots.figure import Curve, Figure, Matrix, Panel, Style, axis_label
from windlang.stdlib.table import Column, Table, View

_MOST_PANELS = 6
_MOST_CHANNELS_IN_A_PANEL = 4
_MOST_FAMILY_CURVES = 200
_MOST_TURNS_OF_A_LINE = 8
_MOST_NAMED_LEFT_OUT = 6
_TIME_TITLES = ("time", "t")


class AxisValues(NamedTuple):
    """Values with the name and units that an axis shows."""

    name: str
    units: str
    values: Column

    @property
    def label(self) -> str:
        return axis_label(self.name, self.units)


class Trace(NamedTuple):
    """One quantity against another, with a curve for each value of `family`. With no style, the values choose one."""

    x: AxisValues
    y: AxisValues
    family: AxisValues | None = None
    style: Style | None = None
    log_x: bool = False
    log_y: bool = False


def quantity(table: Table, channel: str | int) -> AxisValues:
    at = table.number(channel) - 1
    return AxisValues(table.titles[at], table.units[at], table.columns[at])


def row_numbers(count: int) -> AxisValues:
    return AxisValues("row", "", np.arange(1.0, count + 1))


def table_figure(table: Table, limits: Limits) -> Figure:
    """A table's views, or else its channels against time. `note` names those that there is no room for."""
    views = _usable_views(table)
    if views:
        return Figure(table.name, tuple(panel for view in views for panel in _view_panels(table, view, limits)))
    x = _abscissa(table)
    channels = [
        AxisValues(*each) for each in table.channels() if each[2].dtype.kind not in "UT" and each[2] is not x.values
    ]
    if not channels:
        raise WindlangError("this table has no channel of numbers to draw", "PRINT shows it")
    by_units: dict[object, list[Trace]] = {}
    left_out = []
    for number, y in enumerate(channels):
        # Channels without units need have nothing in common, and nor need the columns of a summary.
        key = y.units if y.units.strip("-") and x.values.dtype.kind not in "UT" else number
        if len(by_units.get(key, ())) < _MOST_CHANNELS_IN_A_PANEL and (key in by_units or len(by_units) < _MOST_PANELS):
            by_units.setdefault(key, []).append(Trace(x, y))
        else:
            left_out.append(y.name)
    return Figure(table.name, tuple(map(_panel, by_units.values())), _left_out_note(left_out, len(channels)))


def trace_in(table: Table, y: AxisValues, x: AxisValues | None = None) -> Trace:
    """How a table's views draw values that go with its rows: against what, in which family and in which style."""
    views = [view for view in _usable_views(table) if view.style not in ("matrix", "rose")]

    def has_x(view: View) -> bool:
        return x is None or table[view.x] is x.values

    def has_y(view: View) -> bool:
        return any(table[title] is y.values for title in view.y)

    view = max(views, key=lambda view: (has_x(view), has_y(view)), default=None)
    if x is None:
        natural = quantity(table, view.x) if view else _abscissa(table)
        if natural.values is y.values:
            return Trace(row_numbers(len(table)), y)
        x = natural
    if view is None:
        return Trace(x, y)
    family = quantity(table, view.family) if view.family else None
    if family and family.values is x.values:  # across the family: the old axis now tells the curves apart
        family = quantity(table, view.x)
    if not has_x(view):
        return Trace(x, y, family)
    assert view.style not in ("matrix", "rose")
    return Trace(x, y, family, view.style, view.log_x, view.log_y and has_y(view))


def panels_by_units(traces: Sequence[Trace]) -> tuple[Panel, ...]:
    """Traces share a panel where they share their horizontal axis and their units."""
    groups: dict[tuple[object, ...], list[Trace]] = {}
    for trace in traces:
        groups.setdefault((trace.x.label, _names(trace.x), trace.y.units), []).append(trace)
    return tuple(map(_panel, groups.values()))


def overlaid(figures: Sequence[Figure], names: Sequence[str]) -> Figure:
    """Several pictures in one. Panels with the same axes merge, and each curve takes the name of its picture."""
    merged: dict[object, Panel] = {}
    for figure, name in zip(figures, names, strict=True):
        for panel in figure.panels:
            if panel.matrix or panel.rose:
                merged[len(merged)] = panel._replace(y_label=f"{name}: {panel.y_label}")
                continue
            curves = tuple(curve._replace(label=": ".join(filter(None, (name, curve.label)))) for curve in panel.curves)
            key = (panel.x_label, panel.y_label, panel.x_names)
            merged[key] = panel._replace(curves=merged[key].curves + curves if key in merged else curves)
    notes = dict.fromkeys(figure.note for figure in figures if figure.note)
    return Figure("", tuple(merged.values()), " ".join(notes))


def _usable_views(table: Table) -> list[View]:
    """A view is of no use once a title that it needs is gone or is there twice."""
    return [
        view
        for view in table.views
        if all(len(table.matches(title)) == 1 for title in (view.x, *view.y, view.family or view.x))
    ]


def _abscissa(table: Table) -> AxisValues:
    """Time if a channel has that title, or else the first channel; a lone channel goes against its rows."""
    if len(table.columns) < 2:
        return row_numbers(len(table))
    timed = (number for name in _TIME_TITLES for number in table.matches(name) if _is_rising(table[number]))
    return quantity(table, next(timed, 1))


def _is_rising(values: Column) -> bool:
    return values.dtype.kind not in "UT" and bool((values[1:] > values[:-1]).all())


def _view_panels(table: Table, view: View, limits: Limits) -> list[Panel]:
    x, ys = quantity(table, view.x), [quantity(table, title) for title in view.y]
    if view.style == "matrix":
        return [Panel(x.label, ys[0].label, matrix=_matrix(x, ys[0], ys[1], limits))]
    if view.style == "rose":
        curves = tuple(Curve(x.values, y.values, y.name, "bars") for y in ys)
        return [Panel(x.label, axis_label("frequency", ys[0].units), curves, rose=True)]
    family = quantity(table, view.family) if view.family else None
    return [_panel([Trace(x, y, family, view.style, view.log_x, view.log_y)]) for y in ys]


def _matrix(x: AxisValues, y: AxisValues, depth: AxisValues, limits: Limits) -> Matrix:
    placed = np.isfinite(x.values) & np.isfinite(y.values)
    (across, columns), (up, rows) = (np.unique(each.values[placed], return_inverse=True) for each in (x, y))
    limits.check("array", len(across) * len(up), "cells")
    values = np.full((len(up), len(across)), np.nan)
    values[rows, columns] = depth.values[placed]
    return Matrix(across, up, values, depth.label)


def _panel(traces: Sequence[Trace]) -> Panel:
    first = traces[0]
    curves = tuple(curve for trace in traces for curve in _curves(trace, trace.y.name if len(traces) > 1 else ""))
    names = list(dict.fromkeys(trace.y.name for trace in traces))
    y_label = axis_label(", ".join(names), first.y.units)
    # A long list of names would not fit beside the axis, and the legend has them.
    y_label = first.y.units if len(names) > 1 and len(y_label) > 28 else y_label
    log_x, log_y = all(trace.log_x for trace in traces), all(trace.log_y for trace in traces)
    return Panel(first.x.label, y_label, curves, log_x=log_x, log_y=log_y, x_names=_names(first.x))


def _names(x: AxisValues) -> tuple[str, ...]:
    return tuple(dict.fromkeys(x.values.tolist())) if x.values.dtype.kind in "UT" else ()


def _curves(trace: Trace, name: str) -> list[Curve]:
    if trace.y.values.dtype.kind in "UT":
        raise WindlangError(f"{trace.y.name} holds strings, so it cannot be drawn", "strings can only label the x axis")
    x, y, style = trace.x.values, trace.y.values.astype(np.float64, copy=False), trace.style
    if names := _names(trace.x):
        places = {word: place for place, word in enumerate(names, start=1)}
        x, style = np.array([places[word] for word in x.tolist()]), style or "bars"
    x = x.astype(np.float64, copy=False)
    members = _members(trace.family) if trace.family else {}
    if not 1 <= len(members) <= _MOST_FAMILY_CURVES:
        return [Curve(x, y, name, "points" if members else style or _style_of(x))]
    return [
        Curve(x[rows], y[rows], ", ".join(filter(None, (name, member))), style or _style_of(x[rows]))
        for member, rows in members.items()
    ]


def _members(family: AxisValues) -> dict[str, Ints]:
    """The rows of each curve of a family under its label, in the order in which they appear."""
    values, firsts, counts = np.unique(family.values, return_index=True, return_counts=True)
    rows = np.split(np.argsort(family.values, kind="stable"), np.cumsum(counts)[:-1])
    if values.dtype.kind in "UT":
        return {str(values[at]): rows[at] for at in np.argsort(firsts)}
    digits = 6 if len({f"{value:.6g}" for value in values}) == len(values) else 17
    units = "" if family.units == "-" else family.units
    name = "" if family.name == units else family.name  # not "rpm 40 rpm"
    return {f"{name} {values[at]:.{digits}g} {units}".strip(): rows[at] for at in np.argsort(firsts)}


def _style_of(x: Floats) -> Style:
    """A line, unless x runs to and fro as one measured channel does against another."""
    moved = x[1:] != x[:-1]
    rising = (x[1:] > x[:-1])[moved & ~np.isnan(x[1:]) & ~np.isnan(x[:-1])]
    return "points" if np.count_nonzero(rising[1:] != rising[:-1]) > _MOST_TURNS_OF_A_LINE else "line"


def _left_out_note(names: Sequence[str], total: int) -> str:
    if not names:
        return ""
    listed = ", ".join(names[:_MOST_NAMED_LEFT_OUT]) + (", ..." if len(names) > _MOST_NAMED_LEFT_OUT else "")
    return f'Left out: {len(names)} of {total} channels ({listed}). PLOT table, ["title", ...] picks others.'
