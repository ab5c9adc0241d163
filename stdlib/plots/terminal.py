"""Draws a figure in characters. uniplot sets the dots; the axes, labels and legend are laid out here."""

import textwrap
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from windlang.stdlib.arrays import Floats
from windlang.stdlib.plots.figure import Curve, Figure, Matrix, Panel
from windlang.stdlib.plots.preparation import (
    bar_width,
    cell_edges,
    drawable,
    extent,
    has_whole_x,
    is_blank,
    legend_places,
    one_line,
    rose_rings,
    sector_width,
    share_a_legend,
    spans_decades,
)
from windlang.stdlib.plots.scales import Scale

_COLOURS = {"blue": 34, "yellow": 33, "green": 32, "red": 31, "magenta": 35, "cyan": 36}
_MARKS = "*+ox#@%=~&$:"
_MARGIN = 8  # columns for the numbers on the vertical axis, the same in every panel so that they line up
_NARROWEST, _WIDEST = 30, 140
_FEWEST_ROWS, _MOST_ROWS = 8, 19
_ROWS_ROUND_A_PANEL = 5


class _Look(NamedTuple):
    width: int
    rows: int
    colour: bool
    unicode: bool


class _Series(NamedTuple):
    """Places from 0 to 1 along each axis, and how they are drawn."""

    x: Floats
    y: Floats
    joined: bool


def draw(figure: Figure, width: int, height: int, colour: bool, unicode: bool) -> str:
    """Lay a figure out for a terminal of this size. Many panels run over its height rather than become unreadable.

    With `colour` the text holds ANSI colour codes, and without `unicode` it is all ASCII.
    """
    rows = (height - 3) // max(len(figure.panels), 1) - _ROWS_ROUND_A_PANEL
    look = _Look(min(max(width, _NARROWEST), _WIDEST), min(max(rows, _FEWEST_ROWS), _MOST_ROWS), colour, unicode)
    lines = [one_line(figure.title, look.width).center(look.width)] if figure.title else []
    drawn = [_panel(drawable(panel, 4 * look.width), look) for panel in figure.panels]
    one_legend = share_a_legend(figure.panels)
    for number, (picture, legend) in enumerate(drawn):
        lines += [""] if number else []
        lines += picture if one_legend else picture + legend
    if one_legend:
        lines += next((legend for _, legend in drawn if legend), [])
    lines += textwrap.wrap(one_line(figure.note, 4 * look.width), look.width)
    text = "\n".join(line.rstrip() for line in lines)
    return text if unicode else text.encode("ascii", "replace").decode()


def _panel(panel: Panel, look: _Look) -> tuple[list[str], list[str]]:
    """The lines of a panel, and those of its legend."""
    heading = one_line(panel.y_label, look.width)
    if is_blank(panel):
        return [heading, "  (no values to draw)"], []
    reach = "" if panel.matrix or panel.rose else _reach(panel)
    if panel.rose:
        heading, panel = f"{heading}, north up", _rose_outlines(panel)
    curves = [_outline(curve, panel) if curve.style == "bars" else curve for curve in panel.curves]
    xs, ys = [curve.x for curve in curves], [curve.y for curve in curves]
    if panel.matrix:
        xs, ys = [cell_edges(panel.matrix.x)], [cell_edges(panel.matrix.y)]
    across, up = Scale.around(xs, panel.log_x), Scale.around(ys, panel.log_y)
    if reach and len(heading) + len(reach) < look.width - 1:
        heading += reach.rjust(look.width - 1 - len(heading))
    margin = max(_MARGIN, *(len(text) + 1 for _, text in up.ticks((look.rows + 1) // 2)))
    columns = max(look.width - margin - 2, 10)
    if panel.equal_scales and not (panel.log_x or panel.log_y):
        shape = 2 * look.rows / columns  # a character is twice as high as it is wide
        across, up = across.widened(up.span / shape), up.widened(across.span * shape)
    if panel.matrix:
        body, key = _shaded(panel.matrix, across, up, columns, look)
    else:
        body, key = _dotted(curves, across, up, columns, look)
    x_ticks = across.ticks(min(columns // 9, int(across.span) + 1) if has_whole_x(panel) else columns // 9)
    if panel.x_names:
        places = across.fraction(np.arange(1.0, len(panel.x_names) + 1)).tolist()
        x_ticks = list(zip(places, (one_line(name, 12) for name in panel.x_names), strict=True))
    framed = _framed(body, x_ticks, up.ticks((look.rows + 1) // 2), margin, columns, look.unicode)
    return [heading, *framed, " " * margin + one_line(panel.x_label, columns).center(columns)], _legend(key, look)


def _reach(panel: Panel) -> str:
    """The least and greatest value, which a few rows of characters cannot show closely."""
    least, greatest = (f"{value + 0.0:.5g}" for value in extent([curve.y for curve in panel.curves]))
    return least if least == greatest else f"{least} to {greatest}"


def _outline(bars: Curve, panel: Panel) -> Curve:
    """Bars as a line that runs round each of them."""
    floor = Scale.around([bars.y], log=True).low - 0.3 if panel.log_y and np.isfinite(bars.y).any() else None
    base = np.where(np.isnan(bars.y), np.nan, 0.0 if floor is None else 10**floor)
    half = 0.0 if panel.log_x else bar_width(bars) * (0.35 if panel.x_names else 0.5)
    x = np.column_stack([bars.x - half, bars.x - half, bars.x + half, bars.x + half, bars.x * np.nan])
    y = np.column_stack([base, bars.y, bars.y, base, base])
    return Curve(x.ravel(), y.ravel(), bars.label)


def _rose_outlines(panel: Panel) -> Panel:
    """A rose on plain axes, as a line round each sector. Characters are too coarse for its rings."""
    across = np.linspace(-0.45, 0.45, 7)
    angles = np.radians(panel.curves[0].x)[:, None] + sector_width(panel) * np.concatenate([[0], across, [0]])
    radii = np.outer(rose_rings(panel)[-1], np.pad(np.ones(len(across)), 1))
    outline = Curve((radii * np.sin(angles)).ravel(), (radii * np.cos(angles)).ravel())
    return Panel("west to east", panel.y_label, (outline,), equal_scales=True)


def _dotted(
    curves: Sequence[Curve], across: Scale, up: Scale, columns: int, look: _Look
) -> tuple[list[str], list[tuple[str, str]]]:
    """The rows of a panel of curves, and its legend as pairs of a sample and a label."""
    series = [_Series(across.fraction(each.x), up.fraction(each.y), each.style == "line") for each in curves]
    # Braille dots are finer, but without colour only letters can tell curves apart.
    dots = look.unicode and (look.colour or len(curves) == 1)
    marks = "" if dots else "".join(_MARKS[place % len(_MARKS)] for place in range(len(curves)))
    codes = list(_COLOURS.values())
    key = []
    for place in legend_places(curves):
        sample = "──" if dots else marks[place] * 2
        key.append(
            (f"\x1b[{codes[place % len(codes)]}m{sample}\x1b[0m" if look.colour else sample, curves[place].label)
        )
    return _raster(series, columns, look.rows, marks, look.colour), key


def _shaded(
    matrix: Matrix, across: Scale, up: Scale, columns: int, look: _Look
) -> tuple[list[str], list[tuple[str, str]]]:
    """The rows of a matrix and its key. Where cells share a character, the greatest shows."""
    shades = "·░▒▓█" if look.unicode else ".:+*#"
    depth = Scale.around([matrix.values], spans_decades(matrix.values))
    levels = np.minimum(np.floor(depth.fraction(matrix.values) * len(shades)), len(shades) - 1)
    x, in_column = _samples(across, matrix.x, columns)
    y, in_row = _samples(up, matrix.y, look.rows)
    sampled = levels[np.ix_(in_row, in_column)]
    places = (np.nonzero(sampled == level) for level in range(len(shades)))
    series = [_Series(x[at_x], y[at_y], joined=False) for at_y, at_x in places]
    bounds = np.linspace(depth.low, depth.high, len(shades) + 1)
    bounds = 10**bounds if depth.log else bounds
    key = [(shade * 2, f"{bounds[level]:.3g} to {bounds[level + 1]:.3g}") for level, shade in enumerate(shades)]
    return _raster(series, columns, look.rows, shades, colour=False), [("", f"{matrix.label}:"), *key]


def _samples(scale: Scale, centres: Floats, characters: int) -> tuple[Floats, list[int]]:
    """Places along an axis that reach every character and every cell, and the cell at each."""
    edges = scale.fraction(cell_edges(centres))
    places = np.concatenate([np.linspace(0.0, 1.0, characters), scale.fraction(centres)])
    places = places[(places >= edges[0]) & (places <= edges[-1])]
    return places, np.searchsorted(edges[1:-1], places).tolist()


def _raster(series: Sequence[_Series], columns: int, rows: int, marks: str, colour: bool) -> list[str]:
    """Set the series as Braille dots, or each in its own one of `marks`. Later ones cover earlier ones."""
    from uniplot import plot_to_string

    # The axes end in the middle of the outer characters, where their numbers stand. A Braille character is 2 by 4 dots.
    beside, above = (0.0, 0.0) if marks else (0.25 / (columns - 1), 0.375 / (rows - 1))
    text = plot_to_string(
        # uniplot fails on a series with no value, so each ends with a gap and a point outside the picture.
        xs=[np.append(each.x, [np.nan, -1.0]) for each in series],
        ys=[np.append(each.y, [np.nan, -1.0]) for each in series],
        lines=[each.joined for each in series],
        x_min=-beside,
        x_max=1 + beside,
        y_min=-above,
        y_max=1 + above,
        width=columns,
        height=rows,
        x_labels=False,
        y_labels=False,
        x_gridlines=[],
        y_gridlines=[],
        color=list(_COLOURS) if colour else False,
        character_set="ascii" if marks else "braille",
        force_ascii_characters=list(marks),
    )
    return [line[1:-1] for line in text.split("\n")[1 : rows + 1]]


def _framed(
    body: Sequence[str],
    x_ticks: Sequence[tuple[float, str]],
    y_ticks: Sequence[tuple[float, str]],
    margin: int,
    columns: int,
    unicode: bool,
) -> list[str]:
    """Put the axes and their numbers to the left of a panel's rows and below them."""
    upright, y_tick, corner, level, x_tick = "│┤└─┬" if unicode else "|++-+"
    beside = {round((1 - place) * (len(body) - 1)): text for place, text in y_ticks}
    lines = [
        f"{beside.get(row, ''):>{margin - 1}} {y_tick if row in beside else upright}{text}"
        for row, text in enumerate(body)
    ]
    axis, numbers = [level] * columns, ""
    for place, text in x_ticks:
        column = round(place * (columns - 1))
        start = min(margin + 1 + column - len(text) // 2, margin + 2 + columns - len(text))
        if start > len(numbers):
            axis[column] = x_tick
            numbers = numbers.ljust(start) + text
    return [*lines, " " * margin + corner + "".join(axis), numbers]


def _legend(key: Sequence[tuple[str, str]], look: _Look) -> list[str]:
    """The entries side by side, on as many lines as they need."""
    lines: list[str] = []
    used = look.width
    for sample, label in key:
        text = one_line(label, look.width - 6)
        needed = len(text) + 6  # the sample's own length would count its colour codes
        if used + needed > look.width:
            lines.append("")
            used = 0
        lines[-1] += f"   {sample} {text}"
        used += needed
    return lines
