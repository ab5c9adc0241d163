"""What the terminal and the files both need before they draw: gaps, thinned curves, cell edges and safe labels."""

import math
from collections.abc import Sequence

import numpy as np

from windlang.stdlib.arrays import Floats, Ints
from windlang.stdlib.errors import printable
from windlang.stdlib.plots.figure import Curve, Matrix, Panel

_WIDEST_DECADES = 100  # beyond 1e±100, the sums and margins of drawing come near overflow
_MOST_LEGEND_ENTRIES = 12
_MOST_LINE_POINTS = 20_000  # a line that thins no further runs to and fro, and would overflow matplotlib's renderer


def one_line(text: str, width: int) -> str:
    """A user's text as a label: on one line, with nothing that a terminal obeys, and cut to fit."""
    line = printable(" ".join(text.split()))
    return line if len(line) <= width else f"{line[: max(width - 3, 0)]}..."


def drawable(panel: Panel, pixels: int) -> Panel:
    """A panel that holds only what its axes can show, and no more than `pixels` across can tell apart."""
    xs, x_label, log_x = _axis([curve.x for curve in panel.curves], panel.x_label, panel.log_x)
    ys, y_label, log_y = _axis([curve.y for curve in panel.curves], panel.y_label, panel.log_y)
    curves = []
    for curve, x, y in zip(panel.curves, xs, ys, strict=True):
        missing = np.isnan(x) | np.isnan(y)
        # An empty bar keeps its place, since the places give the bars their width.
        places = x if curve.style == "bars" else np.where(missing, np.nan, x)
        gapped = curve._replace(x=places, y=np.where(missing, np.nan, y))
        curves.append(_thinned(gapped, pixels, log_x, log_y))
    matrix = panel.matrix if panel.matrix and panel.matrix.values.size else None
    if matrix:
        (x,), x_label, log_x = _axis([matrix.x], x_label, log=False)
        (y,), y_label, log_y = _axis([matrix.y], y_label, log=False)
        (values,), label, _ = _axis([matrix.values], matrix.label, log=False)
        # In a matrix of counts, an empty cell must not look like a rare one.
        values = values if (values < 0).any() else np.where(values == 0, np.nan, values)
        matrix = Matrix(x, y, values, label) if np.isfinite(values).any() else None
    return panel._replace(
        x_label=x_label, y_label=y_label, curves=tuple(curves), matrix=matrix, log_x=log_x, log_y=log_y
    )


def is_blank(panel: Panel) -> bool:
    """Whether a drawable panel has no value to show."""
    return panel.matrix is None and all(np.isnan(curve.y).all() for curve in panel.curves)


def extent(arrays: Sequence[Floats]) -> tuple[float, float]:
    """The least and greatest value that is not missing; NaN if there is none."""
    every = np.concatenate([[np.nan], *(array.ravel() for array in arrays)])
    return float(np.fmin.reduce(every)), float(np.fmax.reduce(every))


def has_whole_x(panel: Panel) -> bool:
    """Whether x counts something, such as iterations, so that its axis should show no fractions."""
    return bool(panel.curves) and not panel.log_x and not any((curve.x % 1 > 0).any() for curve in panel.curves)


def spans_decades(values: Floats) -> bool:
    """Whether colours should follow the logarithm, as rainflow counts need: the rare large cycles do the damage."""
    least, greatest = extent([values])
    return least > 0 and greatest > 100 * least


def cell_edges(centres: Floats) -> Floats:
    """The bounds of cells or bars, half-way between their rising centres."""
    if len(centres) == 1:
        return np.asarray(centres[0] + np.array([-0.5, 0.5]) * (abs(centres[0]) or 1.0))
    middles = (centres[:-1] + centres[1:]) / 2
    return np.concatenate([[2 * centres[0] - middles[0]], middles, [2 * centres[-1] - middles[-1]]])


def bar_width(curve: Curve) -> float:
    gaps = np.diff(np.unique(curve.x[~np.isnan(curve.x)]))
    return float(gaps.min()) if gaps.size else 1.0


def rose_rings(panel: Panel) -> Floats:
    """The radii between which each curve of a rose is drawn: a row of zeros, and then one for each curve."""
    lengths = np.nan_to_num([curve.y for curve in panel.curves]).clip(min=0)
    return np.vstack([np.zeros(lengths.shape[1]), lengths.cumsum(axis=0)])


def sector_width(panel: Panel) -> float:
    """In radians. A rose of one sector is a circle."""
    gaps = np.diff(np.unique(np.nan_to_num(panel.curves[0].x) % 360))
    return math.radians(gaps.min(initial=360))


def legend_places(curves: Sequence[Curve]) -> list[int]:
    """Which curves a legend names: those with a label, and of a large family an even choice from first to last."""
    named = [place for place, curve in enumerate(curves) if curve.label]
    picks = np.linspace(0, len(named) - 1, min(len(named), _MOST_LEGEND_ENTRIES)).round().astype(int)
    return [named[pick] for pick in picks]


def share_a_legend(panels: Sequence[Panel]) -> bool:
    """Whether every panel has the same named curves, as those of one family do."""
    legends = {tuple((curve.label, curve.style) for curve in panel.curves) for panel in panels}
    return len(legends) == 1 and not any(panel.matrix for panel in panels)


def _axis(arrays: Sequence[Floats], label: str, log: bool) -> tuple[list[Floats], str, bool]:
    """The values that an axis can show, with NaN for the rest, and its label and scale."""
    shown = [np.where(np.isfinite(each) & (each > 0 if log else True), each, np.nan) for each in arrays]
    sizes = np.abs(extent(shown))
    decades = [np.log10(size) for size in (sizes if log else [sizes.max()]) if size > 0]
    if all(abs(decade) <= _WIDEST_DECADES for decade in decades):
        return shown, label, log
    if log:
        return [np.log10(each) for each in shown], f"log10 of {label}", False
    power = max(int(decades[0]), -300)
    return [each / 10.0**power for each in shown], f"{label} / 1e{power}", False


def _thinned(curve: Curve, pixels: int, log_x: bool, log_y: bool) -> Curve:
    """Drop the points that would not change the picture. Every extreme and every gap stays.

    A line keeps the first, least, greatest and last point of each stay in a column of pixels: the M4 rule of
    Jugel and others (2014). Points keep one for each pixel.
    """
    if len(curve.x) <= 4 * pixels:
        return curve
    columns = _pixels(curve.x, pixels, log_x)
    if curve.style == "points":
        kept = [np.unique(columns * (pixels + 2) + _pixels(curve.y, pixels, log_y), return_index=True)[1]]
        starts = np.zeros(1, dtype=np.intp)
    else:
        starts = np.flatnonzero(np.diff(columns, prepend=columns[0] - 1))
        kept = [starts, np.append(starts[1:], len(columns)) - 1]
    lengths = np.diff(starts, append=len(columns))
    for extreme in (np.fmin, np.fmax):
        reached = np.flatnonzero(curve.y == np.repeat(extreme.reduceat(curve.y, starts), lengths))
        kept.append(reached[np.minimum(np.searchsorted(reached, starts), len(reached) - 1)] if reached.size else starts)
    rows = np.unique(np.concatenate(kept))
    if len(rows) > _MOST_LINE_POINTS and curve.style != "points":
        return _thinned(curve._replace(style="points"), pixels, log_x, log_y)
    return curve._replace(x=curve.x[rows], y=curve.y[rows])


def _pixels(values: Floats, pixels: int, log: bool) -> Ints:
    """The pixel of each value, from 0 to `pixels`, or -1 where it is missing."""
    values = np.log10(values) if log else values
    least, greatest = extent([values])
    return np.nan_to_num((values - least) / (greatest - least or 1.0) * pixels, nan=-1).astype(np.intp)
