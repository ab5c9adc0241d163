"""Draws a figure to a PNG, SVG or PDF file. It uses matplotlib's objects alone: no pyplot, and no setting changes."""

import math
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from windlang.stdlib.errors import Warn, WindlangError, python_warning
from windlang.stdlib.formats.common.safe_writing import whole_file
from windlang.stdlib.plots.figure import Curve, Figure, Matrix, Panel
from windlang.stdlib.plots.matplotlib_import import Axes, FontProperties, Sheet, colormaps, findfont, get_font
from windlang.stdlib.plots.preparation import (
    bar_width,
    cell_edges,
    drawable,
    has_whole_x,
    is_blank,
    legend_places,
    one_line,
    rose_rings,
    sector_width,
    share_a_legend,
    spans_decades,
)

# Without a date in it, the same picture is the same file.
_METADATA: dict[str, dict[str, Any]] = {".png": {}, ".svg": {"Date": None}, ".pdf": {"CreationDate": None}}
_LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}  # a $ or \ in a title is only a character
_DOTS_PER_INCH = 130
_PIXELS = 2000
_MOST_STACKED = 6
_MOST_PANELS = 36
_MOST_BARS = 300
_MOST_NAMES = 60
_MOST_DRAWN_CELLS = 10_000  # more are stored as an image, even in an SVG or PDF


def write_image(figure: Figure, path: Path, *, warn: Warn = python_warning) -> None:
    """Write a figure whole, in the format that the extension names."""
    suffix = path.suffix.lower()
    if suffix not in _METADATA:
        raise WindlangError(f"a picture cannot be saved as {path.name!r}", f"end its name in {', '.join(_METADATA)}")
    sheet = lay_out(figure, warn)
    with whole_file(path) as file:
        sheet.savefig(file, format=suffix[1:], dpi=_DOTS_PER_INCH, metadata=_METADATA[suffix])


def lay_out(figure: Figure, warn: Warn = python_warning) -> Sheet:
    """Panels with one horizontal axis stand above one another, and others in a grid."""
    if len(figure.panels) > _MOST_PANELS:
        message = f"a picture holds {_MOST_PANELS} panels, and this needs {len(figure.panels)}"
        raise WindlangError(message, "draw fewer values at a time")
    lettering = _Lettering()
    panels = [drawable(panel, _PIXELS) for panel in figure.panels] or [Panel("", "")]
    one_axis = len({(panel.x_label, panel.log_x, panel.x_names) for panel in panels}) == 1
    stacked = one_axis and len(panels) <= _MOST_STACKED and not any(each.matrix or each.rose for each in panels)
    roses = all(panel.rose for panel in panels)
    columns = 1 if stacked or len(panels) < (2 if roses else 4) else 2 if len(panels) < 9 else 3
    rows = math.ceil(len(panels) / columns)
    size = (9, 2.9 + 1.7 * rows) if stacked else (4 + 4.5 * columns, 1.4 + 3 * rows)
    sheet = Sheet(figsize=(2 + 6 * columns, 0.5 + 6 * rows) if roses else size, layout="constrained")
    grid = sheet.add_gridspec(rows, columns)
    one_legend = len(panels) > 1 and share_a_legend(panels)
    for number, panel in enumerate(panels):
        is_rose = panel.rose and not is_blank(panel)
        axes = sheet.add_subplot(grid[number], polar=is_rose)
        drawn = (_draw_rose if is_rose else _draw_panel)(axes, panel, lettering)
        if drawn and not (one_legend and sheet.legends):
            _add_legend(sheet if one_legend else axes, panel, drawn, lettering)
    if stacked and not any(map(is_blank, panels)):
        _share_x(sheet.axes)
    sheet.suptitle(lettering(figure.title, 90), **_LITERAL)
    if figure.note:
        sheet.supxlabel(lettering(figure.note, 150), fontsize="small", color="0.35", **_LITERAL)
    if lettering.missing:
        hint = "set font.family in matplotlibrc to a font that has them"
        warn(f"the picture's font lacks {''.join(sorted(lettering.missing))[:20]}, so ? stands there", hint)
    return sheet


def _share_x(stack: Sequence[Axes]) -> None:
    for axes in stack[:-1]:
        axes.sharex(stack[-1])
        axes.set_xlabel("")
        axes.tick_params(labelbottom=False)
    stack[-1].autoscale(axis="x")


class _Lettering:
    """Makes text fit to draw, and notes the characters that the font lacks."""

    def __init__(self) -> None:
        self._font = get_font(findfont(FontProperties()))
        self.missing: set[str] = set()

    def __call__(self, text: str, width: int) -> str:
        line = one_line(text, width)
        self.missing.update(mark for mark in line if not self._font.get_char_index(ord(mark)))
        return "".join("?" if mark in self.missing else mark for mark in line)


def _draw_panel(axes: Axes, panel: Panel, lettering: _Lettering) -> list[Any]:
    """Returns what stands for each curve in a legend."""
    axes.set_xlabel(lettering(panel.x_label, 60), **_LITERAL)
    axes.set_ylabel(lettering(panel.y_label, 45), **_LITERAL)
    if is_blank(panel):
        axes.text(0.5, 0.5, "no values to draw", horizontalalignment="center", transform=axes.transAxes)
        axes.set(xticks=[], yticks=[])
        return []
    axes.ticklabel_format(useOffset=False)
    if panel.matrix:
        _draw_matrix(axes, panel.matrix, lettering)
    else:
        axes.grid(color="0.88", linewidth=0.6)
        axes.set_axisbelow(True)
    drawn = [_draw_curve(axes, panel, place, colour) for place, colour in enumerate(_colours(len(panel.curves)))]
    if panel.log_x:
        axes.set_xscale("log")
    if panel.log_y:
        axes.set_yscale("log")
    if has_whole_x(panel):
        axes.locator_params(axis="x", integer=True)
    if panel.x_names:
        places = range(1, len(panel.x_names) + 1, math.ceil(len(panel.x_names) / _MOST_NAMES))
        names = [lettering(panel.x_names[place - 1], 16) for place in places]
        axes.set_xticks(places, names, rotation=90 if sum(map(len, names)) > 50 else 0, **_LITERAL)
    return drawn


def _draw_rose(axes: Any, panel: Panel, lettering: _Lettering) -> list[Any]:
    """North is up, and each curve adds a ring to the sectors, from dark to light."""
    angles, rings, width = np.radians(np.nan_to_num(panel.curves[0].x)), rose_rings(panel), sector_width(panel)
    colours = colormaps["viridis"](np.linspace(0, 0.95, len(panel.curves)))
    axes.set(theta_zero_location="N", theta_direction=-1, axisbelow=True)
    axes.set_thetagrids(range(0, 360, 45), ["N", "NE", "E", "SE", "S", "SW", "W", "NW"])
    axes.set_xlabel(lettering(panel.y_label, 60), **_LITERAL)
    axes.grid(color="0.85", linewidth=0.6)
    axes.set_rlabel_position(math.degrees(angles[rings[-1].argmin()]))  # where the numbers cover least
    return [
        axes.bar(angles, outer - inner, 0.94 * width, inner, color=colour)
        for (inner, outer), colour in zip(pairwise(rings), colours, strict=True)
    ]


def _add_legend(owner: Axes | Sheet, panel: Panel, drawn: Sequence[Any], lettering: _Lettering) -> None:
    named = legend_places(panel.curves)
    if not named:
        return
    beside: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1, 1)}
    where = beside if isinstance(owner, Axes) else {"loc": "outside right center"}
    # Matplotlib would drop a label that starts with _, so the texts go in afterwards.
    legend = owner.legend([drawn[at] for at in named], ["-"] * len(named), frameon=False, fontsize="small", **where)
    for text, at in zip(legend.get_texts(), named, strict=True):
        text.set(text=lettering(panel.curves[at].label, 32), **_LITERAL)


def _colours(count: int) -> list[Any]:
    """Distinct colours while they last; a larger family runs from dark to light."""
    distinct = colormaps["tab10"]
    return list(distinct(np.arange(count)) if count <= distinct.N else colormaps["viridis"](np.linspace(0, 0.9, count)))


def _draw_curve(axes: Axes, panel: Panel, place: int, colour: Any) -> Any:
    curve = panel.curves[place]
    if curve.style == "points":
        return axes.plot(curve.x, curve.y, ".", color=colour, markersize=7 if len(curve.x) < 500 else 2)[0]
    if curve.style == "bars" and not np.isnan(curve.y).all():
        return _draw_bars(axes, panel, curve, colour)
    # A value between two gaps has no line to lie on.
    present = np.pad(~np.isnan(curve.y), 1)
    alone = np.flatnonzero(present[1:-1] & ~present[:-2] & ~present[2:]).tolist()
    marks: dict[str, Any] = {"marker": ".", "markevery": alone} if alone else {}
    return axes.plot(curve.x, curve.y, color=colour, linewidth=1.5 if len(curve.x) < 1000 else 0.8, **marks)[0]


def _draw_bars(axes: Axes, panel: Panel, curve: Curve, colour: Any) -> Any:
    present = ~np.isnan(curve.y)
    x, y = curve.x[present], curve.y[present]
    opacity = 1.0 if len(panel.curves) == 1 else 0.55
    if len(x) > _MOST_BARS or panel.log_x:
        return axes.vlines(x, 0, y, color=colour, alpha=opacity)
    share = 0.7 if panel.x_names else 0.94 if len(x) <= 40 else 1.0  # gaps under a pixel wide would make stripes
    return axes.bar(x, y, share * bar_width(curve), color=colour, alpha=opacity)


def _draw_matrix(axes: Axes, matrix: Matrix, lettering: _Lettering) -> None:
    cells = axes.pcolormesh(
        cell_edges(matrix.x),
        cell_edges(matrix.y),
        np.ma.masked_invalid(matrix.values),
        cmap="viridis",
        norm="log" if spans_decades(matrix.values) else "linear",
        rasterized=matrix.values.size > _MOST_DRAWN_CELLS,
    )
    axes.figure.colorbar(cells, ax=axes).set_label(lettering(matrix.label, 45), **_LITERAL)
